#include "api/exports.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "api/overwriting.hpp"
#include "guardband/core/code_page.hpp"
#include "guardband/core/text_file.hpp"
#include "guardband/results/csv_writer.hpp"
#include "guardband/results/geographic.hpp"
#include "guardband/results/joining.hpp"
#include "guardband/results/staged_file.hpp"
#include "guardband/results/workbook.hpp"

namespace guardband::api {
namespace {

/// The endings of well-known formats that we do not write. Other programs would choke on CSV so
/// named.
constexpr std::array unwritten_endings{
    // Sheets and tables.
    " .xls .xlsm .xlsb .xlt .xltx .ods .fods .numbers .tsv .tab .dbf .parquet .pq .geoparquet "
    ".feather .arrow .orc .avro .sqlite .sqlite3 .db .duckdb .mdb .accdb .sql ",
    // Other data.
    " .h5 .hdf .hdf5 .he5 .nc .nc4 .cdf .zarr .mat .npy .npz .pkl .pickle .rds .rdata .sav .dta "
    ".fits .grib .grb .grib2 .xml .yaml .yml .toml .jsonl .ndjson ",
    // Maps.
    " .gpx .gml .fgb .gdb .mif .mid .dxf .dwg .topojson .geojsonl .geojsons .osm .pbf .mvt "
    ".mbtiles "
    ".pmtiles .wkt .wkb .czml .shx .prj .cpg .shz .qgs .qgz .geotiff .gtiff .cog .vrt .img .asc "
    ".grd .bil .hgt .dem .jp2 .ecw .las .laz ",
    // Pictures and documents.
    " .png .jpg .jpeg .gif .bmp .webp .svg .eps .ps .pdf .html .htm .md .tex .rtf .doc .docx .odt "
    ".ppt .pptx .odp .ipynb ",
    // Archives.
    " .zip .gz .tgz .bz2 .xz .zst .lz4 .7z .rar .tar "};

void refuse_unwritten_format(const std::filesystem::path& output, const std::string& ending) {
  for (const std::string_view endings : unwritten_endings) {
    if (endings.find(" " + ending + " ") == std::string_view::npos) continue;
    throw core::InputError(
        {output},
        fmt::format(
            "{} is a format that export does not write; it writes tables as .csv and .xlsx, "
            "places as .geojson, .kml, .kmz, .gpkg and .shp, and maps as .tif",
            ending));
  }
}

results::ResultFile open_for_export(const std::filesystem::path& result, const std::string& name) {
  results::ResultFile file(result);
  const std::vector<std::string> names = export_names(file);
  if (std::ranges::count(names, name) == 0) {
    throw core::InputError({result}, fmt::format("has nothing named \"{}\" to export; it has {}",
                                                 name, fmt::join(names, ", ")));
  }
  return file;
}

results::Table table_named(const results::ResultFile& file, const std::string& name) {
  if (name == "ccdf") return results::ccdf_table(file.distributions(), file.table("cases"));
  if (std::ranges::count(file.table_names(), name) == 0) {
    throw core::InputError(fmt::format("{0} is a map: export it with -o {0}.tif", name));
  }
  return file.table(name).table;
}

std::vector<results::Map> maps_named(const results::ResultFile& file, const std::string& name) {
  const bool has_cases = file.table("cases").table.row_count() > 1;
  std::vector<results::Map> bands;
  for (auto& [case_index, map] : file.maps()) {
    if (map.name != name) continue;
    if (has_cases)
      map.layer = fmt::format("case {}: {}", case_index, map.layer.empty() ? name : map.layer);
    bands.push_back(std::move(map));
  }
  if (bands.empty()) {
    throw core::InputError(fmt::format("{} is a table, not a map, so it makes no GeoTIFF", name));
  }
  return bands;
}

}  // namespace

std::vector<std::string> export_names(const results::ResultFile& file) {
  const std::vector<std::string> tables = file.table_names();
  std::set<std::string> names(tables.begin(), tables.end());
  if (!file.distributions().empty()) names.insert("ccdf");
  for (const auto& map : file.maps()) names.insert(map.finding.name);
  return {names.begin(), names.end()};
}

results::Table export_table(const std::filesystem::path& result, const std::string& name) {
  return table_named(open_for_export(result, name), name);
}

std::vector<std::string> warnings_of_text(const results::Table& table) {
  std::vector<std::string> warnings;
  for (const results::Column& column : table.columns()) {
    if (std::ranges::all_of(column.texts, core::is_utf8)) continue;
    warnings.push_back(fmt::format(
        "{}: the result holds text that is not UTF-8, which is taken for Latin-1; if its letters "
        "come out wrong, run the job again with code_page",
        column.heading.name));
  }
  return warnings;
}

std::vector<std::string> export_file(const std::filesystem::path& result, const std::string& name,
                                     const std::filesystem::path& output) {
  const results::ResultFile file = open_for_export(result, name);
  refuse_to_replace(result, output);
  const std::string ending = core::fold_name(output.extension().string());
  refuse_unwritten_format(output, ending);
  const results::GeographicFormat format = results::geographic_format(output);
  if (format == results::GeographicFormat::raster) {
    results::write_geotiff(maps_named(file, name), output);
    return {};
  }

  const results::Table table = table_named(file, name);
  std::vector<std::string> warnings;
  if (format == results::GeographicFormat::features) {
    warnings = results::write_features(table, output);
  } else if (ending == ".xlsx") {
    warnings = results::write_workbook(table, output);
  } else {
    results::write_whole_file(output, [&](std::ostream& out) { results::write_csv(table, out); });
  }
  for (std::string& warning : warnings) warning = fmt::format("{}: {}", output.string(), warning);
  std::ranges::move(warnings_of_text(table), std::back_inserter(warnings));
  return warnings;
}

}  // namespace guardband::api
