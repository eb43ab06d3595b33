#include "guardband/results/geographic.hpp"

#include <fmt/core.h>
#include <ogrsf_frmts.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <tuple>

#include "geo/gdal.hpp"
#include "guardband/core/error.hpp"
#include "guardband/geo/geodesy.hpp"
#include "guardband/results/staged_file.hpp"

namespace guardband::results {
namespace {

std::string lower_ending(const std::filesystem::path& file) {
  return CPLString(file.extension().string()).tolower();
}

/// A file that GDAL writes, and that takes its name only once it is whole.
class DraftDataset {
 public:
  DraftDataset(const std::filesystem::path& file, const char* driver, int columns, int rows,
               int bands, const CPLStringList& options)
      : file_(file), staged_(file) {
    geo::start_gdal();
    std::filesystem::remove(staged_.path());  // The drivers refuse to overwrite.
    CPLErrorReset();
    dataset_.reset(GetGDALDriverManager()->GetDriverByName(driver)->Create(
        std::filesystem::absolute(staged_.path()).c_str(), columns, rows, bands,
        bands == 0 ? GDT_Unknown : GDT_Float32, options.List()));
    check(dataset_ != nullptr);
  }

  GDALDataset* operator->() { return dataset_.get(); }

  void check(bool succeeded) const {
    if (succeeded) return;
    throw std::runtime_error(fmt::format("cannot write {}: {}", file_.string(), geo::gdal_error()));
  }

  void finish() {
    CPLErrorReset();
    dataset_.reset();
    check(CPLGetLastErrorType() != CE_Failure);
    staged_.commit();
  }

 private:
  std::filesystem::path file_;
  StagedFile staged_;
  GDALDatasetUniquePtr dataset_;
};

/// Where the rows of a table lie.
class RowGeometry {
 public:
  explicit RowGeometry(const Table& table) {
    for (const Column& column : table.columns()) {
      const Heading& heading = column.heading;
      if (heading.type == ColumnType::geometry) wkt_ = &column.texts;
      if (heading.type != ColumnType::number) continue;
      if (heading.name == "lat_deg") lat_deg_ = &column.numbers;
      if (heading.name == "lon_deg") lon_deg_ = &column.numbers;
      if (heading.name == "azimuth_deg") azimuth_deg_ = &column.numbers;
      if (heading.name == "distance_km") distance_km_ = &column.numbers;
    }
    if (wkt_ == nullptr && (lat_deg_ == nullptr || lon_deg_ == nullptr)) {
      throw core::InputError(fmt::format("{} has no places in it; export it as CSV", table.name()));
    }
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
  const std::vector<std::string>* wkt_ = nullptr;
  const std::vector<double>* lat_deg_ = nullptr;
  const std::vector<double>* lon_deg_ = nullptr;
  const std::vector<double>* azimuth_deg_ = nullptr;
  const std::vector<double>* distance_km_ = nullptr;
};

/// KML labels a placemark by its field `name`.
std::vector<std::pair<std::string, const Column*>> fields_of(const Table& table, bool is_kml) {
  std::vector<std::pair<std::string, const Column*>> fields;
  for (const Column& column : table.columns()) {
    if (column.heading.type == ColumnType::geometry) continue;
    fields.emplace_back(column.heading.name, &column);
    if (is_kml && column.heading.name == "criterion") fields.emplace_back("name", &column);
  }
  return fields;
}

void set_field(OGRFeature& feature, int field, const Column& column, std::size_t row) {
  if (column.heading.type == ColumnType::text) {
    feature.SetField(field, column.texts[row].c_str());
  } else if (std::isfinite(column.numbers[row])) {
    feature.SetField(field, column.numbers[row]);
  }
}

auto tied(const MapGrid& grid) {
  return std::tie(grid.crs, grid.left, grid.top, grid.cell_width, grid.cell_height, grid.rows,
                  grid.columns);
}

}  // namespace

GeographicFormat geographic_format(const std::filesystem::path& file) {
  const std::string ending = lower_ending(file);
  if (ending == ".tif" || ending == ".tiff") return GeographicFormat::raster;
  return ending == ".geojson" || ending == ".json" || ending == ".kml" ? GeographicFormat::features
                                                                       : GeographicFormat::none;
}

void write_features(const Table& table, const std::filesystem::path& file) {
  const RowGeometry geometry(table);
  const bool is_kml = lower_ending(file) == ".kml";
  DraftDataset dataset(file, is_kml ? "KML" : "GeoJSON", 0, 0, 0, {});
  CPLStringList options;
  if (!is_kml) options.SetNameValue("COORDINATE_PRECISION", "8");
  OGRLayer* layer = dataset->CreateLayer(table.name().c_str(), nullptr, wkbUnknown, options.List());
  dataset.check(layer != nullptr);

  const auto fields = fields_of(table, is_kml);
  for (const auto& [name, column] : fields) {
    const ColumnType type = column->heading.type;
    OGRFieldDefn field(name.c_str(), type == ColumnType::text      ? OFTString
                                     : type == ColumnType::integer ? OFTInteger64
                                                                   : OFTReal);
    dataset.check(layer->CreateField(&field) == OGRERR_NONE);
  }
  // The KML driver starts each layer with fields of its own.
  const int first_field = layer->GetLayerDefn()->GetFieldCount() - static_cast<int>(fields.size());
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    OGRFeature feature(layer->GetLayerDefn());
    int field = first_field;
    for (const auto& [name, column] : fields) set_field(feature, field++, *column, row);
    feature.SetGeometryDirectly(geometry.at(row).release());
    dataset.check(layer->CreateFeature(&feature) == OGRERR_NONE);
  }
  dataset.finish();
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
  DraftDataset dataset(file, "GTiff", static_cast<int>(grid.columns), static_cast<int>(grid.rows),
                       static_cast<int>(maps.size()), options);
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
    band.SetDescription((map.layer.empty() ? map.name : map.layer).c_str());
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
