#include "guardband/results/geographic.hpp"

#include <fmt/core.h>
#include <ogrsf_frmts.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <tuple>

#include "geo/gdal.hpp"
#include "guardband/core/code_page.hpp"
#include "guardband/core/error.hpp"
#include "guardband/core/text_file.hpp"
#include "guardband/geo/geodesy.hpp"
#include "results/layer_fields.hpp"

namespace guardband::results {
namespace {

struct FeatureFormat {
  std::string_view ending;
  const char* driver;
  FieldLimits limits;
  std::array<const char*, 2> layer_options{};
  bool has_typed_layers = false;  ///< They state their coordinate system and their kind of shape.
};

constexpr FieldLimits kml_limits{.is_xml = true, .labels_by_name = true};

constexpr std::array feature_formats{
    FeatureFormat{".geojson", "GeoJSON", {}, {"COORDINATE_PRECISION=8"}},
    FeatureFormat{".json", "GeoJSON", {}, {"COORDINATE_PRECISION=8"}},
    FeatureFormat{".kml", "KML", kml_limits},
    FeatureFormat{".kmz", "KML", kml_limits},
    FeatureFormat{".gpkg", "GPKG", {.holds_infinity = true}, {}, true},
    FeatureFormat{".shp",
                  "ESRI Shapefile",
                  {.text_bytes = 254, .is_dbase = true},
                  {"ENCODING=UTF-8", "2GB_LIMIT=YES"},
                  true}};

const FeatureFormat* find_feature_format(const std::filesystem::path& file) {
  const auto* found =
      std::ranges::find(feature_formats, core::lower_ending(file), &FeatureFormat::ending);
  return found == feature_formats.end() ? nullptr : found;
}

/// Where the rows of a table lie.
class RowGeometry {
 public:
  explicit RowGeometry(const Table& table) : row_count_(table.row_count()) {
    for (const Column& column : table.columns()) {
      const Heading& heading = column.heading;
      if (heading.type == ColumnType::geometry) wkt_ = &column.texts;
      if (column.holds_text()) continue;
      if (heading.name == "lat_deg") lat_deg_ = &column.numbers;
      if (heading.name == "lon_deg") lon_deg_ = &column.numbers;
      if (heading.name == "azimuth_deg") azimuth_deg_ = &column.numbers;
      if (heading.name == "distance_km") distance_km_ = &column.numbers;
    }
    if (wkt_ == nullptr && (lat_deg_ == nullptr || lon_deg_ == nullptr)) {
      throw core::InputError(fmt::format("{} has no places in it; export it as CSV", table.name()));
    }
    if (wkt_ != nullptr) return;
    for (std::size_t row = 0; row < row_count_; ++row)
      placeless_rows_ += std::isfinite((*lat_deg_)[row] + (*lon_deg_)[row]) ? 0 : 1;
    if (row_count_ > 0 && placeless_rows_ == row_count_) {
      throw core::InputError(fmt::format(
          "{} has no latitudes and longitudes, since its job has no place on the Earth; give it "
          "one, or export it as CSV",
          table.name()));
    }
  }

  [[nodiscard]] std::size_t placeless_rows() const { return placeless_rows_; }

  /// The kind of shape that all rows have, or can be given; wkbUnknown if there is none.
  [[nodiscard]] OGRwkbGeometryType common_type() const {
    if (wkt_ == nullptr) return wkbPoint;
    OGRwkbGeometryType common = wkbNone;
    for (std::size_t row = 0; row < row_count_; ++row) {
      const std::unique_ptr<OGRGeometry> geometry = at(row);
      const OGRwkbGeometryType type = geometry ? geometry->getGeometryType() : common;
      if (type == wkbGeometryCollection) return wkbUnknown;
      if (common == wkbNone || type == OGR_GT_GetCollection(common)) {
        common = type;
      } else if (type != common && OGR_GT_GetCollection(type) != common) {
        return wkbUnknown;
      }
    }
    return common == wkbNone ? wkbMultiPolygon : common;  // Only areas can be empty.
  }

  /// Null for a row that lies nowhere, such as an empty area.
  [[nodiscard]] std::unique_ptr<OGRGeometry> at(std::size_t row) const {
    if (wkt_ != nullptr) {
      OGRGeometry* parsed = nullptr;
      OGRGeometryFactory::createFromWkt((*wkt_)[row].c_str(), nullptr, &parsed);
      std::unique_ptr<OGRGeometry> geometry(parsed);
      return geometry && geometry->IsEmpty() == FALSE ? std::move(geometry) : nullptr;
    }
    geo::LatLon point{(*lat_deg_)[row], (*lon_deg_)[row]};
    if (azimuth_deg_ != nullptr && distance_km_ != nullptr) {
      point = geo::destination(point, {(*distance_km_)[row], (*azimuth_deg_)[row]});
    }
    if (!std::isfinite(point.lat_deg + point.lon_deg)) return nullptr;
    return std::make_unique<OGRPoint>(std::remainder(point.lon_deg, 360.0), point.lat_deg);
  }

 private:
  std::size_t row_count_;
  std::size_t placeless_rows_ = 0;
  const std::vector<std::string>* wkt_ = nullptr;
  const std::vector<double>* lat_deg_ = nullptr;
  const std::vector<double>* lon_deg_ = nullptr;
  const std::vector<double>* azimuth_deg_ = nullptr;
  const std::vector<double>* distance_km_ = nullptr;
};

auto tied(const MapGrid& grid) {
  return std::tie(grid.crs, grid.left, grid.top, grid.cell_width, grid.cell_height, grid.rows,
                  grid.columns);
}

}  // namespace

GeographicFormat geographic_format(const std::filesystem::path& file) {
  const std::string ending = core::lower_ending(file);
  if (ending == ".tif" || ending == ".tiff") return GeographicFormat::raster;
  return find_feature_format(file) != nullptr ? GeographicFormat::features : GeographicFormat::none;
}

std::vector<std::string> write_features(const Table& table, const std::filesystem::path& file) {
  const FeatureFormat* named = find_feature_format(file);
  const FeatureFormat& format = named != nullptr ? *named : feature_formats.front();
  const RowGeometry geometry(table);
  const OGRwkbGeometryType type = format.has_typed_layers ? geometry.common_type() : wkbUnknown;
  if (format.limits.is_dbase && type == wkbUnknown) {
    throw core::InputError({file}, fmt::format("{} has shapes of several kinds, and a Shapefile "
                                               "holds one; export it as .gpkg",
                                               table.name()));
  }

  geo::start_gdal();
  OGRSpatialReference system = geo::wgs84();
  DraftDataset dataset(file, format.driver);
  CPLStringList options;
  for (const char* option : format.layer_options) {
    if (option != nullptr) options.AddString(option);
  }
  OGRLayer* layer = dataset->CreateLayer(
      table.name().c_str(), format.has_typed_layers ? &system : nullptr, type, options.List());
  dataset.check(layer != nullptr);
  LayerFields fields(dataset, *layer, table, format.limits);
  // Without a transaction, a GeoPackage commits each row by itself.
  const bool is_database = dataset->TestCapability(ODsCTransactions) == TRUE;
  if (is_database) dataset.check(dataset->StartTransaction() == OGRERR_NONE);
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    std::unique_ptr<OGRGeometry> shape = geometry.at(row);
    if (shape && type != wkbUnknown)
      shape.reset(OGRGeometryFactory::forceTo(shape.release(), type));
    fields.add_feature(row, std::move(shape));
  }
  if (is_database) dataset.check(dataset->CommitTransaction() == OGRERR_NONE);
  dataset.finish();

  std::vector<std::string> warnings = fields.warnings();
  if (geometry.placeless_rows() > 0) {
    warnings.push_back(fmt::format("{} of the {} rows have no place, and are written without one",
                                   geometry.placeless_rows(), table.row_count()));
  }
  return warnings;
}

void write_geotiff(std::span<const Map> maps, const std::filesystem::path& file) {
  const MapGrid& grid = maps.front().grid;
  if (std::ranges::any_of(maps, [&](const Map& map) { return tied(map.grid) != tied(grid); })) {
    throw core::InputError(fmt::format(
        "the cases of {} lie on different grids, and cannot share a GeoTIFF; run the one you need "
        "by itself",
        maps.front().name));
  }
  CPLStringList options;
  for (const char* option :
       {"TILED=YES", "COMPRESS=DEFLATE", "INTERLEAVE=BAND", "SPARSE_OK=YES", "BIGTIFF=IF_SAFER"}) {
    options.AddString(option);
  }
  options.SetNameValue("BLOCKXSIZE", std::to_string(tile_side).c_str());
  options.SetNameValue("BLOCKYSIZE", std::to_string(tile_side).c_str());
  DraftDataset dataset(
      file, "GTiff",
      {static_cast<int>(grid.columns), static_cast<int>(grid.rows), static_cast<int>(maps.size())},
      options);
  std::array placement{grid.left, grid.cell_width, 0.0, grid.top, 0.0, -grid.cell_height};
  OGRSpatialReference system;
  dataset.check(system.SetFromUserInput(
                    grid.crs.c_str(), OGRSpatialReference::SET_FROM_USER_INPUT_LIMITATIONS_get()) ==
                    OGRERR_NONE &&
                dataset->SetSpatialRef(&system) == CE_None &&
                dataset->SetGeoTransform(placement.data()) == CE_None);

  for (std::size_t index = 0; index < maps.size(); ++index) {
    GDALRasterBand& band = *dataset->GetRasterBand(static_cast<int>(index) + 1);
    const Map& map = maps[index];
    band.SetDescription(core::valid_utf8(map.layer.empty() ? map.name : map.layer).c_str());
    band.SetUnitType(map.unit.c_str());
    band.SetNoDataValue(std::numeric_limits<double>::quiet_NaN());
  }
  for (std::size_t index = 0; index < maps.size(); ++index) {
    GDALRasterBand& band = *dataset->GetRasterBand(static_cast<int>(index) + 1);
    for (const TileIndex tile : maps[index].tiles) {
      dataset.check(band.WriteBlock(tile.column, tile.row, maps[index].read_tile(tile).data()) ==
                    CE_None);
    }
  }
  dataset.finish();
}

}  // namespace guardband::results
