#include "studies/coordination/interference.hpp"

#include <fmt/core.h>

#include <cmath>
#include <stdexcept>
#include <utility>

namespace guardband::studies::coordination {

RadialInterference::RadialInterference(const Scenario& scenario, std::size_t position,
                                       geo::LatLon station, core::Kernel kernel)
    : scenario_(scenario),
      radios_(scenario.stations.at(position)),
      mounting_(scenario.stations.mounting_at(position)),
      kernel_(kernel),
      track_{station, {scenario.radials.length_km, 0.0}, scenario.radials.step_count},
      excess_db_(scenario.criteria.size()) {
  for (const scene::Criterion& criterion : scenario.criteria)
    times_.push_back(criterion.time().value_or(scene::TimeShare{}));
}

void RadialInterference::sweep(double azimuth_deg) {
  track_.way.azimuth_deg = azimuth_deg;
  scenario_.ground.sample(track_, profile_);

  const scene::LinkEnd& far_end = radios_.far_end();
  const double ground_m = profile_.height_m.front();
  const scene::Aim aim = mounting_.aim_along(azimuth_deg, track_.from, ground_m);
  scene::Radial radial{
      .track = track_,
      .profile = profile_,
      .ends = radios_.link.paths.first().completed({.height_m = mounting_.height.above(ground_m),
                                                    .remote_height_m = scenario_.far_height_m}),
      .times = times_,
      .tx_gain_dbi = radios_.station_end().antenna.gain_by_elevation(aim),
      .rx_peak_dbi = far_end.antenna.pattern->peak_gain_dbi(),
      .kernel = kernel_,
      .is_path_by_path = scenario_.radials.is_path_by_path};
  if (!far_end.aim.is_along_ray())
    radial.rx_gain_dbi = far_end.antenna.gain_by_elevation(far_end.aim);

  bool is_first = true;
  for (const scene::Signal signal : scene::signals) {
    if (radios_.power.of(signal) != 0.0) add_signal(signal, radial, std::exchange(is_first, false));
  }
  if (!is_first) return;
  for (std::vector<double>& excess_db : excess_db_)
    excess_db.assign(profile_.distance_km.size(), -scene::blocked_loss_db);
}

void RadialInterference::add_signal(scene::Signal signal, const scene::Radial& radial,
                                    bool is_first) {
  const scene::Link& link = radios_.link;
  const scene::InterferencePath& path = link.paths.of(signal);
  path.loss_along(radial, losses_);
  const double sent_dbw = core::to_db(radios_.power.of(signal)) - core::dbm_per_dbw -
                          link.transmitter.antenna.feeder_loss_db - path.polarisation_loss_db() -
                          link.receiver.antenna.feeder_loss_db;

  for (std::size_t criterion = 0; criterion < times_.size(); ++criterion) {
    const double budget_db = sent_dbw - radios_.limits_dbw[criterion];
    const std::vector<double>& loss_db = losses_.loss_db[criterion];
    std::vector<double>& excess_db = excess_db_[criterion];
    excess_db.resize(loss_db.size());
    for (std::size_t sample = 1; sample < loss_db.size(); ++sample) {
      const double own_db = budget_db + losses_.rx_gain_dbi[sample] + losses_.tx_gain_dbi[sample] -
                            loss_db[sample];  // Eq. (3)
      if (std::isnan(own_db)) {
        throw std::runtime_error(
            fmt::format("the interference is not a number {} km from {}, {} at azimuth {} degrees",
                        profile_.distance_km[sample], track_.from.lat_deg, track_.from.lon_deg,
                        track_.way.azimuth_deg));
      }
      excess_db[sample] = is_first ? own_db : core::power_sum_db(excess_db[sample], own_db);
    }
  }
}

std::size_t RadialInterference::last_exceeded(std::size_t criterion, double within_db) const {
  std::size_t sample = track_.step_count;
  while (sample > 0 && excess_db(criterion)[sample] <= -within_db) --sample;
  return sample;
}

results::Table budget_table(const Scenario& scenario, const BudgetRequest& request) {
  const geo::LatLon station = scenario.service_area.positions[request.position].point;
  const scene::Aim aim = scenario.stations.at(request.position).far_end().aim;
  results::Table table = scene::budget_table("criterion");
  for (const double distance_km : request.distances_km) {
    const geo::Course course{distance_km, request.azimuth_deg};
    const auto budgets = scenario.stations.budgets(
        request.position, station,
        {geo::destination(station, course), course, scenario.far_height_m, aim});
    for (std::size_t criterion = 0; criterion < budgets.size(); ++criterion)
      scene::add_budgets(scenario.criteria[criterion].name, budgets[criterion], table);
  }
  return table;
}

}  // namespace guardband::studies::coordination
