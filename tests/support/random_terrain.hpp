#pragma once

// Seeded profiles, for the sweeps along a radial.

#include <array>
#include <cmath>

#include "guardband/core/random.hpp"
#include "guardband/radio/propagation/p452/inputs.hpp"

namespace guardband::testing {

class SweepDraws {
 public:
  explicit SweepDraws(std::uint64_t trial) : sequence_({452, "sweep"}, trial) {}

  double between(double low, double high) { return std::lerp(low, high, sequence_.uniform()); }
  double log_between(double low, double high) { return low * std::pow(high / low, between(0, 1)); }
  bool chance(double probability) { return between(0, 1) < probability; }
  int below(int count) { return static_cast<int>(between(0, count)); }

 private:
  core::RandomSequence sequence_;
};

/// Level ground, a bowl, a dome, terraces, spikes or a rough walk.
inline geo::Profile random_terrain(SweepDraws& draw) {
  const int step_count = 20 + draw.below(280);
  const double step_km =
      draw.chance(0.3) ? 0.01 * (1 + draw.below(5)) : draw.log_between(0.003, 3.0);
  geo::Profile profile = radio::p452::flat_profile(step_count * step_km, step_count);
  const int shape = draw.below(6);
  const double relief_m = draw.log_between(0.1, 60.0);
  double walk_m = draw.between(0, 2000);
  for (int i = 0; i <= step_count; ++i) {
    walk_m += draw.between(-relief_m, relief_m);
    const double arch_m = 80.0 * relief_m * i * (step_count - i) / (step_count * step_count);
    profile.height_m[i] = std::array{0.0,
                                     2000.0 - arch_m,
                                     arch_m,
                                     20.0 * std::round(walk_m / 20.0),
                                     draw.chance(0.03) ? 5.0 * relief_m : 0.0,
                                     walk_m}[shape];
  }
  return profile;
}

inline void add_zones_and_cover(SweepDraws& draw, geo::Profile& profile) {
  const double change = draw.chance(0.5) ? 0.0 : draw.log_between(0.003, 0.3);
  auto zone = static_cast<geo::Zone>(1 + draw.below(3));
  for (geo::Zone& sample : profile.zones) {
    if (draw.chance(change)) zone = static_cast<geo::Zone>(1 + draw.below(3));
    sample = zone;
  }
  if (draw.chance(0.3)) return;
  for (std::size_t i = 0; i < profile.zones.size(); ++i) {
    profile.cover_m.push_back(draw.chance(0.3) ? draw.between(0, 30) : 0.0);
  }
}

}  // namespace guardband::testing
