#include "studies/altimeter/airport_network.hpp"

#include <algorithm>
#include <iterator>

namespace guardband::studies::altimeter {
namespace {

scene::AirportLayout read_layout(const job::Section& job, const DescentPlan& plan) {
  return {job,
          scene::InterferencePath::read_ground(job, job.table("path"), scene::plain_path_model,
                                               scene::Remote::aircraft),
          plan.glide_slope_deg, std::ranges::max(plan.altitudes_m)};
}

/// For all altitudes up to this one.
scene::PathSetting read_setting(const job::Section& job, const scene::SteeredSectors& sectors,
                                double top_altitude_m) {
  const scene::AirportLayout& layout = sectors.layout();
  scene::PathSetting setting{
      .sampling = scene::Sampling::drawn,
      .local_heights = layout.station_heights(),
      .local_gain_dbi = radio::peak_gain_dbi(sectors.radios().front().array),
      .remote = scene::Remote::aircraft,
      .ground = layout.ground(),
      .is_curved = false,
      .plane = layout.plane(),
      .place_keys = "runway.lat_deg and lon_deg",
      .more_polarisation_loss_db = job.table("network").number("polarisation_loss_db"),
      .usual_model = scene::plain_path_model,
      .is_usually_worst_month = scene::has_worst_month_criterion(job)};
  if (setting.plane) {
    const geo::LatLon threshold =
        setting.mid_path.emplace(scene::place_of(*setting.plane, 0.0, 0.0));
    const double reach_m =
        max(layout.farthest_station_m(0.0), abs(layout.glide_path().x_m(top_altitude_m)));
    static_cast<void>(setting.ground.require_along(threshold, {}, reach_m / 1000.0));
  }

  return setting;
}

}  // namespace

AirportNetwork::AirportNetwork(const job::Section& job, const Aircraft& aircraft,
                               const DescentPlan& plan)
    : sectors_(job.table("network"), read_layout(job, plan)),
      attitude_(aircraft.attitude),
      antenna_(aircraft.receiver.antenna) {
  // Radios on one channel share their paths, which the first of them stands for.
  std::vector<std::size_t> first_radios;
  const auto band_of = [&](std::size_t radio) {
    return sectors_.radios()[radio].emission.carriers.front().band;
  };
  for (std::size_t radio = 0; radio < sectors_.radios().size(); ++radio) {
    exposures_.push_back(expose(aircraft, sectors_.radios()[radio].emission));
    channels_.push_back(
        std::ranges::find_if(first_radios,
                             [&](std::size_t other) {
                               return band_of(other).centre_mhz == band_of(radio).centre_mhz &&
                                      band_of(other).width_mhz == band_of(radio).width_mhz;
                             }) -
        first_radios.begin());
    if (channels_.back() == first_radios.size()) first_radios.push_back(radio);
  }

  scene::PathSetting setting = read_setting(job, sectors_, std::ranges::max(plan.altitudes_m));
  for (const double altitude_m : plan.altitudes_m) {
    Altitude& altitude =
        altitudes_.emplace_back(Altitude{sectors_.layout().aircraft_at(altitude_m)});
    setting.remote_height_m = altitude.pose.height_m;
    for (const std::size_t radio : first_radios) {
      // Defaults that depend on the frequency must not reach the resolved job.
      const job::Section path =
          first_radios.size() > 1 ? job.table("path").own_copy() : job.table("path");
      altitude.paths.push_back(scene::read_signal_paths(path, setting, band_of(radio).centre_mhz,
                                                        aircraft.altimeter.freq_mhz,
                                                        exposures_[radio].overload.power));
      altitude.paths.back().first().check_length(
          path, sectors_.layout().farthest_station_m(altitude.pose.point.x_m));
    }
  }
}

ByRule<ByLimit<double>> AirportNetwork::powers_at(std::size_t altitude_index,
                                                  const Trial& trial) const {
  const Altitude& altitude = altitudes_[altitude_index];
  const scene::Pose pose = pose_in(trial, altitude);
  ByRule<ByLimit<double>> sums_mw{};
  for (const scene::SteeredSectors::Sector& sector : trial.sectors) {
    const ByLimit<Exposure>& exposures = exposures_[sector.station.radio];
    const auto couplings = sectors_.couplings(sector, target(altitude, pose, sector.station.radio));
    for (std::size_t rule = 0; rule < sums_mw.size(); ++rule) {
      for (const scene::Signal signal : scene::signals) {
        const double ratio = couplings[rule][static_cast<std::size_t>(signal)];
        sums_mw[rule].desensitisation += ratio * exposures.desensitisation.power.of(signal);
        sums_mw[rule].overload += ratio * exposures.overload.power.of(signal);
        sums_mw[rule].false_altitude += ratio * exposures.false_altitude.power.of(signal);
      }
    }
  }
  return sums_mw;
}

results::Table AirportNetwork::budget_table(const Trial& trial) const {
  constexpr std::size_t max_rows = 2'000'000;
  std::vector<results::Heading> headings{{"altitude_m", "m"},
                                         {"airport_rule", "", results::ColumnType::text},
                                         {"x_m", "m"},
                                         {"y_m", "m"}};
  std::ranges::move(scene::Budget::headings(), std::back_inserter(headings));
  headings.push_back({"desensitising_dbw", "dBW"});
  results::Table table("replay", headings);

  for (const Altitude& altitude : altitudes_) {
    const scene::Pose pose = pose_in(trial, altitude);
    for (const scene::SteeredSectors::Sector& sector : trial.sectors) {
      const scene::SteeredSectors::Target target =
          this->target(altitude, pose, sector.station.radio);
      const ByRule<std::vector<scene::Budget>> budgets = sectors_.budgets(sector, target);
      for (std::size_t rule = 0; rule < budgets.size(); ++rule) {
        for (const scene::Budget& budget : budgets[rule]) {
          std::vector<results::Cell> cells{target.pose.position_m[2], rule_names[rule],
                                           sector.station.place_m[0], sector.station.place_m[1]};
          std::ranges::move(budget.cells(), std::back_inserter(cells));
          cells.emplace_back(
              budget.interference_dbw() +
              core::to_db(exposures_[sector.station.radio].desensitisation.power.of(budget.signal) /
                          target.power.of(budget.signal)));
          table.add_row(cells);
        }
      }
      if (table.row_count() > max_rows)
        throw core::InputError(
            "this trial has more than 2 million links, the limit of a replay; give fewer "
            "altitudes");
    }
  }
  return table;
}

}  // namespace guardband::studies::altimeter
