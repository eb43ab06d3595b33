#include "api/exports.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "api/overwriting.hpp"
#include "guardband/results/csv_writer.hpp"
#include "guardband/results/geographic.hpp"
#include "guardband/results/joining.hpp"
#include "guardband/results/staged_file.hpp"

namespace guardband::api {
namespace {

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

void export_file(const std::filesystem::path& result, const std::string& name,
                 const std::filesystem::path& output) {
  const results::ResultFile file = open_for_export(result, name);
  refuse_to_replace(result, output);
  const results::GeographicFormat format = results::geographic_format(output);
  if (format == results::GeographicFormat::raster) {
    results::write_geotiff(maps_named(file, name), output);
  } else if (format == results::GeographicFormat::features) {
    results::write_features(table_named(file, name), output);
  } else {
    const results::Table table = table_named(file, name);
    results::write_whole_file(output, [&](std::ostream& out) { results::write_csv(table, out); });
  }
}

}  // namespace guardband::api
