#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "scene/study_area.hpp"
#include "studies/coordination/refine/places.hpp"

namespace guardband::studies::coordination {

/// One criterion's area as the radials so far give it, on a grid small enough to hold whole.
class AreaSketch {
 public:
  /// The grid holds all that the radials so far come near to reaching, and stays as it is.
  AreaSketch(const Places& places, std::size_t criterion);

  void redraw(const Places& places);

  [[nodiscard]] double area_km2() const;

  [[nodiscard]] bool is_covered_by_another(const scene::Point& point, std::size_t place) const;

 private:
  static constexpr std::int32_t nobody = -1;
  static constexpr std::int32_t several = -2;

  /// In cells, with their centres at whole numbers.
  [[nodiscard]] scene::Point on_grid(const scene::Point& point) const {
    return {(point[0] - corner_[0]) / cell_m_, (point[1] - corner_[1]) / cell_m_};
  }
  void draw_triangle(const std::array<scene::Point, 3>& corners, std::int32_t place);

  std::size_t criterion_;
  scene::Point corner_{};
  double cell_m_ = 1.0;
  std::int64_t columns_ = 1;
  std::int64_t rows_ = 1;
  std::vector<std::int32_t> owners_;
};

}  // namespace guardband::studies::coordination
