#include "studies/coordination/earth_station.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

namespace guardband::studies::coordination {
namespace {

scene::PathSetting path_setting(const job::Section& job, geo::LatLon first,
                                const scene::Ground& ground, double far_height_m) {
  const bool receives = station_receives(job);
  std::array tables{job.table("station"), far_table(job)};
  if (receives) std::swap(tables[0], tables[1]);
  return {.sampling = scene::Sampling::time_by_criteria,
          .local_heights = {},
          .remote_height_m = far_height_m,
          .remote_transmits = receives,
          .ground = ground,
          .plane = geo::EqualAreaPlane(first.lat_deg, first.lon_deg),
          .mid_path = first,
          .end_tables = tables,
          .usual_model = "P.452-18"};
}

/// A model that varies with time takes its share from each criterion, so each must have one.
void check_criteria(const std::vector<scene::Criterion>& criteria, const scene::PathModel& model,
                    const scene::ServiceArea& service_area) {
  if (!model.traits().time_range_pct) return;
  for (const scene::Criterion& criterion : criteria)
    static_cast<void>(criterion.table.value().number("exceeded_pct"));
  for (const scene::Position& position : service_area.positions)
    scene::check_shares_of_time(criteria, model, position.point.lat_deg);
}

/// A profile runs from the transmitter to the receiver. Its steps are equal.
void turn_round(scene::GroundProfile& profile) {
  std::ranges::reverse(profile.samples.height_m);
  std::ranges::reverse(profile.samples.cover_m);
  std::ranges::reverse(profile.samples.zones);
  std::ranges::reverse(profile.ends.value());
}

}  // namespace

EarthStations::EarthStations(const job::Section& job, const scene::ServiceArea& service_area,
                             const scene::Ground& ground, const FarEnds& far_ends)
    : ground_(ground), far_radio_count_(far_ends.radios.size()) {
  const job::Section table = job.table("station");
  const std::size_t site_count = service_area.shapes.sites.size();
  scene::PathSetting setting =
      path_setting(job, service_area.positions.front().point, ground, far_ends.highest_m);

  scene::Distinct<scene::OwnRadio> radios(
      std::min(scene::max_listed_radios, max_radio_pairs / far_radio_count_), "radios");
  scene::Distinct<scene::OwnChannel> channels(scene::max_listed_channels, "channels");
  for (std::size_t position = 0; position < service_area.positions.size(); ++position) {
    const ListedRow row{position < site_count ? &service_area.site_list.value() : nullptr,
                        position};
    if (position <= site_count) {
      const bool is_listed = row.sites != nullptr;
      const scene::OwnRadio own =
          is_listed ? scene::own_radio(*row.sites, position) : scene::OwnRadio{};
      const core::Location where = is_listed ? row.sites->location(position) : table.location("");
      channels.index_of(own.channel, where);
      places_.push_back({read_mounting(table, row, ground, setting.remote_transmits),
                         radios.index_of(own, where)});
    }
    setting.local_heights.add(check_mounting(table, row, places_.back().mounting, ground,
                                             service_area.positions[position].point));
  }

  RadioReader reader(job);
  for (const ListedRadio& radio : radios.entries()) {
    for (const ListedRadio& far : far_ends.radios) {
      scene::Link& link = pairs_.emplace_back(reader.read(radio, far)).link;
      (setting.remote_transmits ? link.transmitter : link.receiver).aim = far_ends.aim;
    }
  }
  criteria_ = reader.criteria();
  for (const scene::Criterion& criterion : criteria_) times_.push_back(criterion.time());
  read_paths(job.table("path"), setting, pairs_);
  check_criteria(criteria_, pairs_.front().link.paths.first().model(), service_area);
  if (!receives()) check_off_axis_mask(table);
}

void EarthStations::check_off_axis_mask(const job::Section& table) {
  std::set<std::size_t> checked;
  bool has_warned = false;
  for (const auto& [mounting, radio] : places_) {
    if (!mounting.pointing.satellite_lon_deg || !checked.insert(radio).second) continue;
    RadioPair& pair = pairs_[radio * far_radio_count_];
    const scene::Antenna& antenna = pair.link.transmitter.antenna;
    pair.s524_limit = radio::s524_density_limit(*antenna.pattern, pair.channel.band.centre_mhz);
    if (!pair.s524_limit) continue;
    const double limit_dbw_mhz = pair.s524_limit->power_dbw_mhz += antenna.feeder_loss_db;
    // The mask is stated in whole decibels, so a few hundredths are no breach.
    if (pair.power_dbw_mhz() <= limit_dbw_mhz + 0.05 || std::exchange(has_warned, true)) continue;
    table.warn("power_dbw_mhz",
               fmt::format("with {}, the off-axis mask of S.524-9 allows {:.2f} dBW/MHz",
                           pairs_.size() == far_radio_count_ ? "this antenna"
                                                             : "the antennas of some sites",
                           limit_dbw_mhz));
  }
}

std::vector<std::vector<scene::Budget>> EarthStations::budgets(std::size_t position,
                                                               geo::LatLon point,
                                                               const FarPlace& far) const {
  const RadioPair& pair = at(position, far.radio);
  if (pair.power.is_none()) return std::vector<std::vector<scene::Budget>>(times_.size());
  thread_local scene::GroundProfile profile;
  profile.ends = {point, far.point};
  ground_.sample(
      {point, far.course, geo::count_steps(far.course.distance_km, ground_.terrain()->step_m())},
      profile.samples);

  const Mounting& mounting = mounting_at(position);
  const double ground_m = profile.samples.height_m.front();
  scene::PathQuery<double> query =
      scene::level_path(1000.0 * far.course.distance_km, far.course.azimuth_deg,
                        mounting.height.above(ground_m), far.height_m);
  query.profile = &profile;
  scene::Aims aims{mounting.aim_along(far.course.azimuth_deg, point, ground_m), far.aim};
  if (pair.station_receives) {
    turn_round(profile);
    std::swap(aims.transmitter, aims.receiver);
  }
  return pair.link.budgets_by_time(pair.power, query, aims, times_);
}

void EarthStations::add_editions(std::vector<results::ModelEdition>& editions) const {
  for (const RadioPair& pair : pairs_) {
    const std::size_t first = editions.size();
    pair.link.add_editions(receives() ? "transmitter" : "station",
                           receives() ? "station" : "receiver", editions);
    editions[first].role = "propagation";
    pair.receiver.selectivity.add_edition(editions);
    if (pair.s524_limit) editions.push_back({"off-axis mask", "ITU-R S.524-9"});
  }
}

}  // namespace guardband::studies::coordination
