#include "geo/raster_file.hpp"

#include <cpl_minixml.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "geo/gdal.hpp"
#include "guardband/core/error.hpp"
#include "guardband/core/provenance.hpp"

namespace guardband::geo {
namespace {

/// A point just on the edge of a file is within it, however it was rounded.
constexpr double edge_slack_samples = 1e-6;

[[noreturn]] void refuse_raster(const std::filesystem::path& path, std::string_view cause) {
  const std::string detail = gdal_error();
  throw core::InputError(
      {path.string()}, detail.empty() ? std::string(cause) : fmt::format("{} ({})", cause, detail));
}

std::string lower_name(const std::filesystem::path& path) {
  return CPLString(path.filename().string()).tolower();
}

/// The name by which GDAL opens a file: for a zipped tile, that of the tile within it.
std::string gdal_name(const std::filesystem::path& path) {
  if (!tile_corner(path) || !lower_name(path).ends_with(".zip")) return path.string();
  const std::string archive = "/vsizip/{" + path.string() + "}/";
  const CPLStringList members(VSIReadDirRecursive(archive.c_str()));
  for (int index = 0; index < members.size(); ++index) {
    if (tile_corner(members[index]) == tile_corner(path)) return archive + members[index];
  }
  refuse_raster(path, "this tile is cut short, or is no zip archive of a .hgt file of its name");
}

std::shared_ptr<GDALDataset> open_raster(const std::filesystem::path& path) {
  start_gdal();
  CPLErrorReset();
  const std::string name = gdal_name(path);
  std::shared_ptr<GDALDataset> dataset =
      GDALDatasetUniquePtr(GDALDataset::Open(name.c_str(), GDAL_OF_RASTER | GDAL_OF_VERBOSE_ERROR));
  if (dataset && dataset->GetRasterCount() > 0) return dataset;
  if (VSIStatBufL status; tile_corner(path) && VSIStatL(name.c_str(), &status) == 0) {
    CPLErrorReset();
    refuse_raster(path,
                  fmt::format("this tile is truncated or damaged: it has {} bytes, not 2884802 "
                              "(3 arc-seconds) or 25934402 (1 arc-second)",
                              status.st_size));
  }
  refuse_raster(path, "cannot be read as a raster");
}

/// A file that is cut short fails at its last sample.
void read_last_sample(GDALDataset& dataset, const std::filesystem::path& path) {
  float value = 0.0F;
  CPLErrorReset();
  if (dataset.GetRasterBand(1)->RasterIO(GF_Read, dataset.GetRasterXSize() - 1,
                                         dataset.GetRasterYSize() - 1, 1, 1, &value, 1, 1,
                                         GDT_Float32, 0, 0, nullptr) != CE_None) {
    refuse_raster(path, "is truncated or damaged");
  }
}

/// The file on disk behind the name of a VRT's source, which may be an archive.
std::filesystem::path source_on_disk(const std::filesystem::path& vrt, const CPLXMLNode& node) {
  std::string name = CPLGetXMLValue(&node, nullptr, "");
  const bool is_relative = CPLTestBool(CPLGetXMLValue(&node, "relativeToVRT", "0"));
  const std::string given = name;
  bool is_archive = false;
  for (const std::string_view prefix : {"/vsizip/", "/vsigzip/", "/vsitar/"}) {
    if (name.starts_with(prefix)) {
      name.erase(0, prefix.size());
      is_archive = true;
    }
  }
  std::filesystem::path file = is_relative ? vrt.parent_path() / name : std::filesystem::path(name);
  std::error_code error;
  while (is_archive && file.has_relative_path() && !std::filesystem::exists(file, error)) {
    file = file.parent_path();
  }
  if (!std::filesystem::exists(file, error)) {
    throw core::InputError({vrt.string()},
                           fmt::format("its source {} is missing, or is not a local file", given));
  }
  return file;
}

void collect_sources(const std::filesystem::path& vrt, const CPLXMLNode* node,
                     std::vector<std::filesystem::path>& sources, std::vector<Box>& filled) {
  for (; node != nullptr; node = node->psNext) {
    if (node->eType != CXT_Element) continue;
    if (EQUAL(node->pszValue, "SourceFilename") || EQUAL(node->pszValue, "SourceDataset")) {
      sources.push_back(source_on_disk(vrt, *node));
    } else if (EQUAL(node->pszValue, "DstRect")) {
      const auto number = [&](const char* name) {
        return CPLAtof(CPLGetXMLValue(node, name, "0"));
      };
      const Point low{number("xOff") - edge_slack_samples, number("yOff") - edge_slack_samples};
      filled.push_back({low,
                        {low.x + number("xSize") + 2.0 * edge_slack_samples,
                         low.y + number("ySize") + 2.0 * edge_slack_samples}});
    }
    collect_sources(vrt, node->psChild, sources, filled);
  }
}

RasterFile::Layout layout_of(GDALDataset& dataset, const std::filesystem::path& path,
                             bool is_tile) {
  RasterFile::Layout layout{.columns = dataset.GetRasterXSize(), .rows = dataset.GetRasterYSize()};
  if (dataset.GetGeoTransform(layout.to_map.data()) != CE_None ||
      GDALInvGeoTransform(layout.to_map.data(), layout.to_samples.data()) == FALSE) {
    refuse_raster(path, "does not say where it lies on the Earth");
  }
  if (!is_tile) {
    layout.crs_wkt = dataset.GetProjectionRef();
    if (layout.crs_wkt.empty()) {
      refuse_raster(path, "has no coordinate system; give it one with gdal_edit.py -a_srs");
    }
  }
  // Neighbouring tiles repeat their common edge, so each ends at the middle of its outer samples.
  const double inset = (is_tile ? 0.5 : 0.0) - edge_slack_samples;
  layout.extent = {{inset, inset}, {layout.columns - inset, layout.rows - inset}};
  return layout;
}

double metres_per_unit(GDALRasterBand& band) {
  const std::string unit = CPLString(band.GetUnitType()).tolower();
  if (unit == "us survey foot" || unit == "ftus") return 1200.0 / 3937.0;
  return unit == "ft" || unit == "foot" || unit == "feet" ? 0.3048 : 1.0;
}

}  // namespace

std::optional<LatLon> tile_corner(const std::filesystem::path& path) {
  const std::string name = lower_name(path);
  const bool is_zip = name.ends_with(".zip");
  if (name.size() < 11 || name[7] != '.' || !(is_zip || name.ends_with(".hgt"))) return {};
  const std::string digits = name.substr(1, 2) + name.substr(4, 3);
  if (digits.find_first_not_of("0123456789") != std::string::npos ||
      (name[0] != 'n' && name[0] != 's') || (name[3] != 'e' && name[3] != 'w')) {
    return {};
  }
  return LatLon{std::stoi(digits.substr(0, 2)) * (name[0] == 'n' ? 1.0 : -1.0),
                std::stoi(digits.substr(2)) * (name[3] == 'e' ? 1.0 : -1.0)};
}

RasterFile::RasterFile(std::filesystem::path path) : path_(std::move(path)) {
  if (const std::optional<LatLon> corner = tile_corner(path_)) {
    constexpr double slack_deg = 1e-10;
    is_tile_ = true;
    bounds_ = {{corner->lon_deg - slack_deg, corner->lat_deg - slack_deg},
               {corner->lon_deg + 1.0 + slack_deg, corner->lat_deg + 1.0 + slack_deg}};
    return;
  }
  const Layout& grid = layout();
  bounds_.low = bounds_.high = transformed(grid.to_map, grid.extent.low);
  for (const Point sample : {grid.extent.high, Point{grid.extent.low.x, grid.extent.high.y},
                             Point{grid.extent.high.x, grid.extent.low.y}}) {
    const Point corner = transformed(grid.to_map, sample);
    bounds_.low = {std::min(bounds_.low.x, corner.x), std::min(bounds_.low.y, corner.y)};
    bounds_.high = {std::max(bounds_.high.x, corner.x), std::max(bounds_.high.y, corner.y)};
  }
  close();
}

bool RasterFile::covers(Point point) const {
  if (!bounds_.holds(point)) return false;
  if (is_tile_) return true;
  const Point sample = transformed(layout_->to_samples, point);
  return layout_->extent.holds(sample) && any_holds(layout_->filled, sample);
}

std::vector<Box> RasterFile::Layout::filled_within(const Window& window) const {
  std::vector<Box> parts;
  for (const Box& whole : filled) {
    const Box part{{whole.low.x - window.column, whole.low.y - window.row},
                   {whole.high.x - window.column, whole.high.y - window.row}};
    if (part.high.x > 0.0 && part.low.x < window.columns && part.high.y > 0.0 &&
        part.low.y < window.rows) {
      parts.push_back(part);
    }
  }
  return parts;
}

const RasterFile::Layout& RasterFile::layout() {
  if (layout_) return *layout_;
  std::vector<Box> filled;
  start_gdal();
  const std::array<const char*, 2> vrt_alone{"VRT", nullptr};
  if (!is_tile_ &&
      GDALIdentifyDriverEx(path_.c_str(), GDAL_OF_RASTER, vrt_alone.data(), nullptr) != nullptr) {
    const CPLXMLTreeCloser tree(CPLParseXMLFile(path_.c_str()));
    collect_sources(path_, tree.get(), sources_, filled);
  }
  layout_ = layout_of(open(), path_, is_tile_);
  const bool has_parts = !filled.empty() && filled.size() >= sources_.size();
  layout_->filled = has_parts ? filled : std::vector{layout_->extent};
  return *layout_;
}

GDALDataset& RasterFile::open() {
  if (!dataset_) dataset_ = open_raster(path_);
  return *dataset_;
}

std::vector<float> RasterFile::read(const Window& window) {
  constexpr float nan = std::numeric_limits<float>::quiet_NaN();
  const Layout& grid = layout();
  std::vector<float> values(static_cast<std::size_t>(window.columns) * window.rows, nan);
  const int column = std::max(window.column, 0);
  const int row = std::max(window.row, 0);
  const int columns = std::min(window.column + window.columns, grid.columns) - column;
  const int rows = std::min(window.row + window.rows, grid.rows) - row;
  if (columns <= 0 || rows <= 0) return values;

  GDALRasterBand& band = *open().GetRasterBand(1);
  float* first = &values[(row - window.row) * window.columns + (column - window.column)];
  CPLErrorReset();
  if (band.RasterIO(GF_Read, column, row, columns, rows, first, columns, rows, GDT_Float32, 0,
                    static_cast<GSpacing>(sizeof(float)) * window.columns, nullptr) != CE_None ||
      CPLGetLastErrorType() == CE_Failure) {
    refuse_raster(path_, "is truncated or damaged");
  }

  int has_no_data = FALSE;
  const double stated = band.GetNoDataValue(&has_no_data);
  constexpr double largest = std::numeric_limits<float>::max();
  const float no_data =
      has_no_data != FALSE ? static_cast<float>(std::clamp(stated, -largest, largest)) : nan;
  const double scale = band.GetScale() * metres_per_unit(band);
  const double offset = band.GetOffset() * metres_per_unit(band);
  for (float& value : values) {
    value = value == no_data ? nan : static_cast<float>(value * scale + offset);
  }

  if (sources_.empty()) return values;
  // Without a no-data value, a VRT reads as 0 where it has no source.
  const std::vector<Box> parts = grid.filled_within(window);
  for (int y = 0; y < window.rows; ++y) {
    for (int x = 0; x < window.columns; ++x) {
      float& value = values[y * window.columns + x];
      if (value == 0.0F && !any_holds(parts, {x + 0.5, y + 0.5})) {
        value = nan;
      }
    }
  }
  return values;
}

void RasterFile::verify() {
  layout();
  // A tile's size tells that it is whole, and spares unpacking it.
  if (!is_tile_) read_last_sample(open(), path_);
  close();
  core::note_input_file(path_);
  for (const std::filesystem::path& source : sources_) {
    const bool is_raster =
        tile_corner(source) || GDALIdentifyDriver(source.c_str(), nullptr) != nullptr;
    if (is_raster) read_last_sample(*open_raster(source), source);
    if (std::filesystem::is_regular_file(source)) core::note_input_file(source);
  }
}

}  // namespace guardband::geo
