#include "studies/coordination/interference.hpp"

#include <fmt/core.h>

#include <stdexcept>

namespace guardband::studies::coordination {
namespace {

/// The gain, along one azimuth, of an antenna that is aimed at a satellite and not rolled.
class GainAlongAzimuth {
 public:
  GainAlongAzimuth(const radio::Pattern& antenna, geo::LookAngles aim, double azimuth_deg)
      : antenna_(antenna),
        lift_(sin_cos_turns(aim.elevation_deg / 360.0)),
        turn_(sin_cos_turns((aim.azimuth_deg - azimuth_deg) / 360.0)) {}

  double operator()(double elevation_deg) const {
    const SinCos<double> ray = sin_cos_turns(elevation_deg / 360.0);
    const double ahead = ray.cos * turn_.cos * lift_.cos + ray.sin * lift_.sin;
    const double left = ray.cos * turn_.sin;
    const double up = ray.sin * lift_.cos - ray.cos * turn_.cos * lift_.sin;
    if (antenna_.is_symmetric()) {
      return antenna_.off_axis_gain_dbi(
          core::to_degrees(atan2(sqrt(square(left) + square(up)), ahead)));
    }
    return antenna_.gain_dbi(core::to_degrees(atan2(left, ahead)),
                             core::to_degrees(atan2(up, std::hypot(ahead, left))));
  }

 private:
  const radio::Pattern& antenna_;
  SinCos<double> lift_;
  SinCos<double> turn_;
};

}  // namespace

RadialInterference::RadialInterference(const Scenario& scenario, geo::LatLon station,
                                       core::Kernel kernel)
    : scenario_(scenario),
      kernel_(kernel),
      link_{scenario.station.terminal, scenario.receiver, scenario.refractivity.at(station)},
      track_{station, {scenario.radials.length_km, 0.0}, scenario.radials.step_count} {
  for (const Criterion& criterion : scenario.criteria) times_.push_back(criterion.time);
}

/// Straight between exact values 10 km apart, which is right to 0.001 degrees.
void RadialInterference::find_mid_latitudes() {
  const auto stride = static_cast<std::size_t>(std::max(10.0 / profile_.distance_km[1], 1.0));
  mid_lat_deg_.assign(track_.step_count + 1, track_.from.lat_deg);
  for (std::size_t first = 0; first < track_.step_count; first += stride) {
    const std::size_t last = std::min(first + stride, track_.step_count);
    const double end_deg =
        radio::p452::path_centre(scenario_.model.constants().conditions.edition, track_.from,
                                 track_.at(static_cast<double>(last)), profile_.distance_km[last])
            .lat_deg;
    const double step_deg = (end_deg - mid_lat_deg_[first]) / static_cast<double>(last - first);
    for (std::size_t i = first; i < last; ++i) mid_lat_deg_[i + 1] = mid_lat_deg_[i] + step_deg;
  }
}

void RadialInterference::sweep(double azimuth_deg) {
  track_.way.azimuth_deg = azimuth_deg;
  scenario_.terrain.sample(track_, profile_);
  find_mid_latitudes();
  const Station& station = scenario_.station;
  const GainAlongAzimuth gain(*station.antenna,
                              station.look_from(track_.from, profile_.height_m[0]), azimuth_deg);
  const radio::p452::Radial radial{profile_, link_, mid_lat_deg_, std::cref(gain)};
  if (scenario_.radials.is_path_by_path) {
    radio::p452::sweep_path_by_path(scenario_.model, radial, times_, levels_);
  } else {
    radio::p452::sweep(scenario_.model, radial, times_, kernel_, levels_);
  }

  for (std::size_t criterion = 0; criterion < times_.size(); ++criterion) {
    const double budget_db =
        station.power_dbw_mhz + link_.rx.gain_dbi - scenario_.criteria[criterion].level_dbw_mhz;
    std::vector<double>& values_db = levels_.loss_db[criterion];
    for (std::size_t sample = 1; sample < values_db.size(); ++sample) {
      values_db[sample] = budget_db + levels_.tx_gain_dbi[sample] - values_db[sample];  // Eq. (3)
      if (!std::isnan(values_db[sample])) continue;
      throw std::runtime_error(fmt::format(
          "the interference is not a number {} km from {}, {} at azimuth {} degrees",
          profile_.distance_km[sample], track_.from.lat_deg, track_.from.lon_deg, azimuth_deg));
    }
  }
}

std::size_t RadialInterference::last_exceeded(std::size_t criterion) const {
  std::size_t sample = track_.step_count;
  while (sample > 0 && excess_db(criterion)[sample] <= 0.0) --sample;
  return sample;
}

}  // namespace guardband::studies::coordination
