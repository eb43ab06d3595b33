#pragma once

#include <gdal_priv.h>
#include <ogr_spatialref.h>

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

namespace guardband::geo {

/// Readies GDAL, once, for local files alone. A raster or a map layer can name other files and
/// servers, so the whole process loses GDAL's network drivers, its network file systems and HTTP.
void start_gdal();

/// GDAL's last error in this thread, on one line.
[[nodiscard]] std::string gdal_error();

[[nodiscard]] bool is_colour_image(GDALDataset& dataset);

[[nodiscard]] std::vector<OGRLayer*> layers_of(GDALDataset& dataset);

/// The layer of this name, or all if there is no name.
[[nodiscard]] std::vector<OGRLayer*> chosen_layers(const std::vector<OGRLayer*>& all,
                                                   const std::string& name,
                                                   const std::filesystem::path& file);
/// Longitude first.
[[nodiscard]] OGRSpatialReference wgs84();

}  // namespace guardband::geo
