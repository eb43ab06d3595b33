#pragma once

// Small rasters made on the spot.

#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include "geo/gdal.hpp"
#include "guardband/geo/terrain.hpp"

namespace guardband::testing {

using Surface = std::function<double(geo::LatLon)>;

/// The bytes of an SRTM tile.
inline std::string hgt_bytes(geo::LatLon corner, const Surface& height_m, int steps = 1200) {
  std::string bytes;
  for (int row = 0; row <= steps; ++row) {
    for (int column = 0; column <= steps; ++column) {
      const long value = std::lround(height_m(
          {corner.lat_deg + 1.0 - 1.0 * row / steps, corner.lon_deg + 1.0 * column / steps}));
      bytes += static_cast<char>(value >> 8);
      bytes += static_cast<char>(value);
    }
  }
  return bytes;
}

struct RasterShape {
  int epsg;
  double left;
  double top;
  double cell;
  int side;
};

inline void write_tiff(const std::filesystem::path& file, const RasterShape& shape,
                       const Surface& value) {
  geo::start_gdal();
  const GDALDatasetUniquePtr dataset(GetGDALDriverManager()->GetDriverByName("GTiff")->Create(
      file.c_str(), shape.side, shape.side, 1, GDT_Float32, nullptr));
  OGRSpatialReference system;
  system.importFromEPSG(shape.epsg);
  system.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  std::array placement{shape.left, shape.cell, 0.0, shape.top, 0.0, -shape.cell};
  dataset->SetSpatialRef(&system);
  dataset->SetGeoTransform(placement.data());

  const OGRSpatialReference lon_lat = geo::wgs84();
  const std::unique_ptr<OGRCoordinateTransformation> to_wgs84(
      OGRCreateCoordinateTransformation(&system, &lon_lat));
  std::vector<double> values;
  for (int row = 0; row < shape.side; ++row) {
    for (int column = 0; column < shape.side; ++column) {
      double x = shape.left + (column + 0.5) * shape.cell;
      double y = shape.top - (row + 0.5) * shape.cell;
      to_wgs84->Transform(1, &x, &y);
      values.push_back(value({y, x}));
    }
  }
  ASSERT_EQ(
      dataset->GetRasterBand(1)->RasterIO(GF_Write, 0, 0, shape.side, shape.side, values.data(),
                                          shape.side, shape.side, GDT_Float64, 0, 0, nullptr),
      CE_None);
}

inline geo::Terrain terrain_of(const std::filesystem::path& source,
                               std::vector<job::Setting> settings = {}) {
  settings.push_back({"source", source.string(), {}});
  return geo::Terrain(job::Section::from_settings(geo::Terrain::keys(), settings));
}

}  // namespace guardband::testing
