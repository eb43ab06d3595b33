#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

namespace guardband::radio {

/// A place among the uneven nodes of a Recommendation's table.
struct NodePlace {
  std::size_t below = 0;
  double fraction = 0.0;  ///< Outside 0 to 1 beyond the first and the last node.

  [[nodiscard]] double between(double at_below, double at_above) const {
    return at_below + (at_above - at_below) * fraction;
  }
  template <std::size_t count>
  [[nodiscard]] double of(const std::array<double, count>& values) const {
    return between(values[below], values[below + 1]);
  }
  /// The same place, but that the ends of the table hold beyond it.
  [[nodiscard]] NodePlace held() const { return {below, std::clamp(fraction, 0.0, 1.0)}; }
};

/// The nodes rise.
template <std::size_t count>
[[nodiscard]] NodePlace place_among(const std::array<double, count>& nodes, double x) {
  const auto below = static_cast<std::size_t>(
      std::upper_bound(nodes.begin() + 1, nodes.end() - 1, x) - nodes.begin() - 1);
  return {below, (x - nodes[below]) / (nodes[below + 1] - nodes[below])};
}

}  // namespace guardband::radio
