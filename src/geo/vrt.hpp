#pragma once

// The sources of a VRT. GDAL would pass on their numbers without their masks, scales and units.

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "geo/raster_folder.hpp"
#include "geo/raster_grid.hpp"

namespace guardband::geo {

struct VrtSource {
  RasterName name;
  int band = 1;
  Box from{};  ///< In its own samples.
  Box to{};    ///< In those of the VRT; empty if the VRT does not say.
  std::vector<float> no_data{};
  std::string resampling = "near";  ///< In lower case.
};

struct Vrt {
  enum class Kind {
    mosaic,    ///< It only places its sources, so they can be read one by one.
    smoothed,  ///< GDAL resamples them, but their numbers keep their meaning.
    warped,    ///< The same, from one source in any coordinates.
    computed
  };

  Kind kind = Kind::mosaic;
  std::vector<VrtSource> sources;
  bool converts_heights = false;  ///< Whether its warp changes their unit.
  /// Where its warp takes a box of its source's samples; nothing if a part of that has no place.
  std::function<std::optional<Box>(const Box&)> warped{};
};

/// Refuses a source that is not a local file. One that is missing is left to be refused when it is
/// needed.
[[nodiscard]] Vrt read_vrt(const RasterName& name, int band);

}  // namespace guardband::geo
