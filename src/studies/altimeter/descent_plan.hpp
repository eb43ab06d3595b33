#pragma once

#include <fmt/core.h>

#include <cstddef>
#include <vector>

#include "guardband/job/section.hpp"

namespace guardband::studies::altimeter {

/// Where on its glide path the aircraft is tried.
struct DescentPlan {
  static constexpr std::size_t max_altitudes = 2000;

  explicit DescentPlan(const job::Section& flight)
      : altitudes_m(flight.numbers("altitude_m")),
        glide_slope_deg(flight.number("glide_slope_deg")) {
    require_at_most(flight, max_altitudes);
  }

  void require_at_most(const job::Section& flight, std::size_t limit) const {
    if (altitudes_m.size() > limit)
      flight.fail("altitude_m", fmt::format("{} altitudes are more than the limit of {}",
                                            altitudes_m.size(), limit));
  }

  std::vector<double> altitudes_m;
  double glide_slope_deg;
};

}  // namespace guardband::studies::altimeter
