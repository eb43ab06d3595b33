#pragma once

#include <string_view>

namespace guardband::geo {

enum class Axis { latitude, longitude };

struct ParsedDegrees {
  double value_deg = 0.0;
  std::string_view fault{};  ///< Empty if there is a value.
};

/// From degrees with decimals, or with minutes and seconds; with a sign or a letter. It takes
/// -45.5, 45.5S, S 45 30, 45°30'00"S, 45:30:00 S, 45d30m00s, 453000S and 45S3000.
[[nodiscard]] ParsedDegrees parse_degrees(std::string_view text, Axis axis);

}  // namespace guardband::geo
