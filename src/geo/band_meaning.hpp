#pragma once

// What the numbers in a raster stand for.

#include <optional>
#include <string>
#include <vector>

class GDALRasterBand;

namespace guardband::geo {

enum class RasterKind {
  heights,  ///< Interpolated, and with their voids filled.
  lengths,  ///< Such as the heights of cover. The nearest sample counts.
  codes     ///< Such as zones. They have no unit.
};

struct BandMeaning {
  struct Scaling {
    double scale = 1.0;
    double offset = 0.0;

    bool operator==(const Scaling&) const = default;
  };

  std::vector<float> no_data{};
  std::optional<Scaling> scaling{};
  std::optional<double> metres_per_unit{};  ///< Negative for depths.
};

struct DescribedBand {
  BandMeaning meaning;
  std::vector<std::string> warnings;
  bool was_misread = false;  ///< By revision 1 of the model.
};

/// What `outer` says, which is from the job or from a VRT, comes before what the file does. Throws
/// core::InputError for a picture, and for a unit that is unknown.
[[nodiscard]] DescribedBand describe_band(GDALRasterBand& band, const std::string& name,
                                          RasterKind kind, const BandMeaning& outer);

/// Nothing if it names no length.
[[nodiscard]] std::optional<double> metres_in(const std::string& unit);

}  // namespace guardband::geo
