#pragma once

#include <optional>

#include "scene/study_area.hpp"

namespace guardband::scene {

/// One sector, on its mast.
struct BaseStation {
  Point place_m{};
  std::optional<double> azimuth_deg;  ///< Clockwise from the y axis; drawn afresh if absent.
  double height_m = 0.0;
  double downtilt_deg = 0.0;
  double floor_m = 0.0;
  std::size_t radio = 0;  ///< Which of its list's different radios it has.
};

}  // namespace guardband::scene
