#pragma once

// Exports for geographic information systems. Each file is written under another name and renamed
// when whole.

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "guardband/results/map.hpp"
#include "guardband/results/table.hpp"

namespace guardband::results {

enum class GeographicFormat { none, features, raster };

/// By the file's ending: .geojson, .json, .kml, .kmz, .gpkg and .shp hold features, .tif and .tiff
/// a raster.
[[nodiscard]] GeographicFormat geographic_format(const std::filesystem::path& file);

/// A feature for each row. Without a geometry column it is the point at lat_deg and lon_deg, or the
/// end of the radial from there if the table also has azimuth_deg and distance_km. Returns a
/// warning for each thing that the format cannot hold.
std::vector<std::string> write_features(const Table& table, const std::filesystem::path& file);

/// A band for each map, one tile at a time. The maps must share their grid.
void write_geotiff(std::span<const Map> maps, const std::filesystem::path& file);

}  // namespace guardband::results
