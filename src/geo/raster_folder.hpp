#pragma once

// Finding the rasters in a folder as it was downloaded.

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "guardband/geo/geodesy.hpp"

namespace guardband::geo {

struct RasterName {
  std::filesystem::path file;
  std::string
      member{};  ///< If the file is an archive. A zipped tile's is looked up when it is opened.
  std::optional<LatLon> tile_corner{};  ///< The south-west one, if it is an SRTM tile.

  /// For messages: the whole path, and the same without its folder.
  [[nodiscard]] std::string text() const {
    return member.empty() ? file.string() : (file / member).string();
  }
  [[nodiscard]] std::string short_text() const {
    return text().substr(file.string().size() - file.filename().string().size());
  }
  /// By which GDAL opens it.
  [[nodiscard]] std::string gdal_name() const;
};

struct RasterList {
  std::vector<RasterName> rasters;  ///< In the order of their paths.
  /// Rasters that come with tiles and hold something else, such as masks and previews.
  std::vector<std::string> passed_over;
};

/// `source` is a raster, an archive of rasters, or a folder of either.
[[nodiscard]] RasterList list_rasters(const std::filesystem::path& source);

}  // namespace guardband::geo
