#pragma once

// The two ways to visit the receivers of a radial, with the antennas' gains towards their horizons.

#include <algorithm>
#include <limits>

#include "guardband/radio/propagation/p452/sweep.hpp"
#include "radio/propagation/p452/survey_kernel.hpp"
#include "radio/propagation/p452/zone_runs.hpp"

namespace guardband::radio::p452 {

[[nodiscard]] inline double elevation_deg_of(double horizon_tan) {
  return core::to_degrees(std::atan(horizon_tan));
}

[[nodiscard]] inline double receiver_gain_dbi(const Radial& radial, double horizon_tan) {
  return radial.rx_gain_dbi ? radial.rx_gain_dbi(elevation_deg_of(horizon_tan))
                            : radial.link.rx.gain_dbi;
}

inline void set_gains(const Radial& radial, const Geometry<double>& path, std::size_t sample,
                      RadialLosses& losses) {
  losses.tx_elevation_deg[sample] = elevation_deg_of(path.tx_horizon_tan);
  losses.tx_gain_dbi[sample] = radial.tx_gain_dbi(losses.tx_elevation_deg[sample]);
  losses.rx_gain_dbi[sample] = receiver_gain_dbi(radial, path.rx_horizon_tan);
}

/// Calls visit(profile, link) for the path to each receiver before sample `end`.
template <class Visit>
void for_each_path(const Radial& radial, std::size_t end, const Visit& visit) {
  const Profile& whole = radial.profile;
  Profile part;
  Link link = radial.link;
  for (std::size_t sample = 0; sample < end; ++sample) {
    part.distance_km.push_back(whole.distance_km[sample]);
    part.height_m.push_back(whole.height_m[sample]);
    if (!whole.cover_m.empty()) part.cover_m.push_back(whole.cover_m[sample]);
    part.zones.push_back(zone_at(whole, sample));
    link.lat_deg = radial.mid_lat_deg[sample];
    if (sample > 0) visit(part, link);
  }
}

/// Sets the gains of the receivers that the survey gives, and calls visit(batch) for each batch.
template <class Number, class Visit>
void for_each_batch(const Radial& radial, const SurveyedRadial& surveyed, RadialLosses& losses,
                    const Visit& visit) {
  double gain_tan = std::numeric_limits<double>::infinity();
  double elevation_deg = 0.0;
  double gain_dbi = 0.0;
  const BatchTaker<Number> take = [&](ReceiverBatch<Number>& batch) {
    for (std::size_t place = 0; place < batch.count; ++place) {
      const std::size_t sample = batch.first_sample + place;
      // Beyond the horizon the angle is the same, but for rounding, from one receiver to the next.
      if (std::abs(batch.tx_horizon_tan[place] - gain_tan) > 1e-12) {
        gain_tan = batch.tx_horizon_tan[place];
        elevation_deg = elevation_deg_of(gain_tan);
        gain_dbi = radial.tx_gain_dbi(elevation_deg);
      }
      losses.tx_gain_dbi[sample] = gain_dbi;
      losses.tx_elevation_deg[sample] = elevation_deg;
      losses.rx_gain_dbi[sample] = receiver_gain_dbi(radial, batch.rx_horizon_tan[place]);
      batch.gains_dbi[place] = static_cast<Number>(gain_dbi + losses.rx_gain_dbi[sample]);
      batch.lat_deg[place] = static_cast<Number>(radial.mid_lat_deg[sample]);
    }
    for (auto* column : {&batch.gains_dbi, &batch.lat_deg})
      std::fill(column->begin() + batch.count, column->end(), (*column)[batch.count - 1]);
    visit(batch);
  };
  survey(surveyed, take);
}

/// Single precision cannot tell a lower antenna from the mountain that it stands on.
[[nodiscard]] inline bool needs_doubles(const SurveyedRadial& radial, core::Kernel kernel) {
  constexpr double least_single_m = 1.0;
  return kernel == core::Kernel::scalar ||
         std::min(radial.link.tx.height_m, radial.link.rx.height_m) < least_single_m;
}

}  // namespace guardband::radio::p452
