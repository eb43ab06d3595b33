#pragma once

#include <gdal_priv.h>
#include <ogr_spatialref.h>

#include <filesystem>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "guardband/core/text_file.hpp"

namespace guardband::geo {

/// Readies GDAL, once, for local files alone. A raster or a map layer can name other files and
/// servers, so the whole process loses GDAL's network drivers, its network file systems and HTTP.
void start_gdal();

/// GDAL's last error in this thread, on one line.
[[nodiscard]] std::string gdal_error();

[[nodiscard]] bool is_colour_image(GDALDataset& dataset);

/// The layer of this name, or all if there is no name.
[[nodiscard]] std::vector<OGRLayer*> chosen_layers(GDALDataset& dataset, const std::string& name,
                                                   const std::filesystem::path& file);
/// The files in an archive, in order. `inside` is GDAL's name for it, with a slash at its end.
[[nodiscard]] std::set<std::string> members_of(const std::string& inside);

/// Empty if it cannot be read.
[[nodiscard]] std::string text_of_member(const std::string& gdal_name);
/// An archive counts as what it holds.
void refuse_if_larger(const std::filesystem::path& file, core::TextLimit limit);

/// Longitude first.
[[nodiscard]] OGRSpatialReference wgs84();

}  // namespace guardband::geo
