#include "studies/altimeter/airport_network.hpp"

#include <algorithm>
#include <iterator>
#include <span>

#include "guardband/radio/antenna/m2101_keys.hpp"
#include "scene/link.hpp"

namespace guardband::studies::altimeter {
namespace {

scene::SectorUse read_use(const job::Section& network) {
  const job::Section users = network.table("users");
  const scene::SectorUse use{.load = network.number("load"),
                             .user_count = users.whole_number("count"),
                             .spread = {.distance = scene::UserSpread::Distance::uniform_area,
                                        .min_distance_m = users.number("min_distance_m"),
                                        .is_bearing_normal = false},
                             .radius_m = users.number("max_distance_m"),
                             .user_height_m = users.number("height_m"),
                             .elevated_share = users.number("elevated_pct") / 100.0,
                             .max_height_m = users.number("max_height_m")};
  if (use.radius_m < use.spread.min_distance_m)
    users.fail("max_distance_m", "is below min_distance_m");
  if (use.elevated_share > 0.0 && use.max_height_m < use.user_height_m)
    users.fail("max_height_m", "is below height_m");
  return use;
}

scene::Emission read_sector_emission(const job::Section& network) {
  const scene::Carrier channel = scene::read_carrier(
      network, {network.number("freq_mhz"), network.number("bandwidth_mhz")}, "power_dbm");
  std::optional<radio::Mask> mask = scene::read_optional_unwanted(network, channel);
  if (!mask) network.fail("", "give its spurious_dbm_mhz, a mask or aclr_db");
  return {{channel}, std::move(mask)};
}

scene::PathDraws<double> draw_path(core::RandomSequence& random) {
  return {random.uniform(), random.uniform(), random.uniform(),
          random.uniform(), random.uniform(), random.uniform()};
}

}  // namespace

job::Keys AirportNetwork::keys() {
  using namespace job;
  const Keys users{
      whole_number("count", {1, 64}, "For each active sector; each has a beam.").with_default("3"),
      number("min_distance_m", {1, 100'000}, "The least distance of a user from its station.")
          .with_default("35"),
      number("max_distance_m", {1, 100'000}, "Users are uniform in area up to this distance.")
          .with_default("500"),
      number("height_m", {0, 1000}, "The height of the users at street level.").with_default("1.5"),
      number("elevated_pct", {0, 100}, "The share on upper floors.").with_default("0"),
      number("max_height_m", {0, 1000},
             "The users on upper floors are uniform in height up to this.")
          .with_default("60")};
  const Key downtilt =
      number("downtilt_deg", {-90, 90}, "The panel's mechanical tilt.").with_default("0");
  const Keys network{
      number("freq_mhz", {100, 50'000}, "The carrier's centre."),
      number("bandwidth_mhz", {0.001, 2000}, "The carrier's width."),
      number("feeder_loss_db", {0, 100}, "Comes off all that a sector sends.").with_default("0"),
      choice("spurious_pattern", {"beamforming", "element"},
             "How unwanted emissions leave the array.")
          .with_default("beamforming"),
      number("load", {0, 1}, "The chance that a sector is active.").with_default("1"),
      number("polarisation_loss_db", {0, 50}, "Adds to that of [path].").with_default("0"),
      table("antenna", joined(radio::array_keys(), {downtilt}), "The antenna of each sector."),
      table("users", users, "The users, at whom the beams point.")};
  return {table("runway", Layout::runway_keys(), "The runway, for a job with a network."),
          table("network",
                joined(joined(network, Layout::station_keys()),
                       joined(scene::power_keys(), scene::optional_unwanted_keys())),
                "Asks for an approach among base stations. Each power is that of a sector, whose "
                "beams share it equally.")};
}

AirportNetwork::AirportNetwork(const job::Section& job, const Aircraft& aircraft, Layout layout,
                               std::vector<double> altitudes_m)
    : layout_(std::move(layout)),
      altitudes_m_(std::move(altitudes_m)),
      altimeter_antenna_(aircraft.receiver.antenna) {
  const job::Section network = job.table("network");
  const scene::Emission emission = read_sector_emission(network);
  const double carrier_mhz = emission.carriers.front().band.centre_mhz;
  array_ = scene::read_steered_array(network.table("antenna"), carrier_mhz, "base stations'");
  use_ = read_use(network);
  unwanted_is_beamformed_ = scene::is_beamformed(network, "spurious_pattern", array_);
  feeder_loss_db_ = network.number("feeder_loss_db");
  exposures_ = expose(aircraft, emission);
  read_paths(job, carrier_mhz, aircraft.altimeter.freq_mhz);
}

void AirportNetwork::read_paths(const job::Section& job, double carrier_mhz, double receiver_mhz) {
  const job::Section path = job.table("path");
  scene::PathSetting setting{
      .sampling = scene::Sampling::drawn,
      .local_heights = layout_.station_heights(),
      .local_gain_dbi = radio::peak_gain_dbi(array_),
      .remote = scene::Remote::aircraft,
      .ground = layout_.ground(),
      .is_curved = false,
      .plane = layout_.plane(),
      .place_keys = "runway.lat_deg and lon_deg",
      .more_polarisation_loss_db = job.table("network").number("polarisation_loss_db"),
      .usual_model = usual_path_model,
      .is_usually_worst_month = scene::has_worst_month_criterion(job)};
  if (setting.plane) {
    const geo::LatLon threshold =
        setting.mid_path.emplace(scene::place_of(*setting.plane, 0.0, 0.0));
    const double reach_m = max(layout_.farthest_station_m(0.0),
                               abs(layout_.aircraft_x_m(std::ranges::max(altitudes_m_))));
    static_cast<void>(setting.ground.require_along(threshold, {}, reach_m / 1000.0));
  }
  for (const double altitude_m : altitudes_m_) {
    setting.remote_height_m = altitude_m;
    paths_.push_back(scene::read_signal_paths(path, setting, carrier_mhz, receiver_mhz,
                                              exposures_.overload.power));
    paths_.back().first().check_length(
        path, layout_.farthest_station_m(layout_.aircraft_x_m(altitude_m)));
  }
}

AirportNetwork::Trial AirportNetwork::draw(std::uint64_t seed, std::uint64_t trial) const {
  core::RandomSequence random({seed, "altimeter network"}, trial);
  core::RandomSequence path_random({seed, "altimeter paths"}, trial);
  Trial drawn{{}, scene::draw_share_of_time(seed, trial)};
  for (const scene::ActiveSector& active :
       scene::draw_active_sectors(layout_.draw_stations(random), use_, random)) {
    SteeredSector& sector = drawn.sectors.emplace_back(SteeredSector{active.station, active.panel});
    const scene::PathDraws<double> draws = draw_path(path_random);
    sector.draws = path().fixed_draws().value_or(draws);
    sector.time_draw = draws.variation;
    const bool is_ruled = layout_.rule_zone().holds(active.station.place_m);
    for (radio::Facing<double> target : active.users) {
      const radio::Beam<double> free = radio::steer(array_, sector.panel, radio::along(target));
      if (is_ruled && target.elevation.sin > 0.0) target.elevation = {0.0, 1.0};
      sector.beams.push_back({free, radio::steer(array_, sector.panel, radio::along(target))});
    }
  }
  return drawn;
}

void AirportNetwork::take_gains(const SteeredSector& sector, SinCos<double> azimuth,
                                SinCos<double> out, SinCos<double> back, SectorPath& path) const {
  path.seen = radio::seen_from(sector.panel, radio::along(radio::Facing<double>{azimuth, out}));
  path.element_dbi = radio::element_gain_dbi(array_, path.seen);
  // The nose is along x, and the station lies opposite to where it sees the aircraft.
  const radio::Facing<double> down{{0.0, 1.0}, {-1.0, 0.0}};
  const radio::Facing<double> to_station{{-azimuth.sin, -azimuth.cos}, back};
  path.budget.rx_gain_dbi =
      altimeter_antenna_.gain_dbi(radio::seen_from(down, radio::along(to_station)));
}

template <class Visit>
void AirportNetwork::for_each_path(const SteeredSector& sector, std::size_t altitude_index,
                                   double time_draw, const Visit& visit) const {
  const scene::SignalPaths& paths = paths_[altitude_index];
  const scene::InterferencePath& first = paths.first();
  const double altitude_m = altitudes_m_[altitude_index];
  const scene::Point aircraft_m{layout_.aircraft_x_m(altitude_m), 0.0};
  const scene::Point& place_m = sector.station.place_m;
  // The nudge gives an azimuth to a station right below the aircraft.
  const radio::Direction<double> apart_m{aircraft_m[0] - place_m[0] + 1e-9, -place_m[1],
                                         altitude_m - sector.station.height_m};
  scene::PathQuery<double> query =
      first.completed({.height_m = sector.station.height_m,
                       .ground_m = sqrt(square(apart_m.x) + square(apart_m.y)),
                       .remote_height_m = altitude_m});
  if (layout_.plane()) {
    const scene::Point local_m = layout_.on_plane(place_m);
    const scene::Point remote_m = layout_.on_plane(aircraft_m);
    query.x_m = local_m[0];
    query.y_m = local_m[1];
    query.remote_x_m = remote_m[0];
    query.remote_y_m = remote_m[1];
  }
  scene::draw_straight_line(apart_m.z, false, query);
  const SinCos<double> straight{apart_m.z / query.slant_m, query.ground_m / query.slant_m};
  // A glide path through an antenna is absurd, but must not give an infinite power.
  query.slant_m = max(query.slant_m, 1.0);
  query.draws = sector.draws;
  query.time_pct = first.time().pct(time_draw, sector.time_draw);

  const SinCos<double> azimuth{apart_m.y / query.ground_m, apart_m.x / query.ground_m};
  SectorPath path{{.distance_km = query.ground_m / 1000.0,
                   .tx_feeder_loss_db = feeder_loss_db_,
                   .polarisation_loss_db = first.polarisation_loss_db(),
                   .rx_feeder_loss_db = altimeter_antenna_.feeder_loss_db}};
  if (!first.has_own_ray())
    take_gains(sector, azimuth, straight, {-straight.sin, straight.cos}, path);
  for (const scene::Signal signal : scene::signals) {
    if (exposures_.overload.power.of(signal) == 0.0) continue;
    scene::Budget& budget = path.budget;
    budget.signal = signal;
    budget.freq_mhz = paths.of(signal).setting().freq_mhz;
    budget.loss = paths.of(signal).loss(query);
    budget.tx_elevation_deg = budget.loss.local_ray_deg;
    budget.rx_elevation_deg = budget.loss.remote_ray_deg;
    if (first.has_own_ray()) {
      take_gains(sector, azimuth, radio::sin_cos_deg(budget.tx_elevation_deg),
                 radio::sin_cos_deg(budget.rx_elevation_deg), path);
    }
    visit(path);
  }
}

radio::Gain<double> AirportNetwork::gain_of(const SectorPath& path,
                                            const radio::Beam<double>& beam) const {
  if (path.budget.signal == scene::Signal::unwanted && !unwanted_is_beamformed_)
    return {radio::unfocused_gain_dbi(array_, path.element_dbi), 1.0};
  return radio::beam_gain(array_, beam, path.seen, path.element_dbi);
}

ByRule<ByLimit<double>> AirportNetwork::powers_at(std::size_t altitude_index,
                                                  const Trial& trial) const {
  ByRule<ByLimit<double>> sums_mw{};
  for (const SteeredSector& sector : trial.sectors) {
    for_each_path(sector, altitude_index, trial.time_draw, [&](const SectorPath& path) {
      const scene::Signal signal = path.budget.signal;
      const double coupling_db = path.budget.coupling_db();
      const std::size_t count = beam_count(signal, sector);
      for (std::size_t rule = 0; rule < sums_mw.size(); ++rule) {
        double ratio = 0.0;
        for (std::size_t beam = 0; beam < count; ++beam) {
          const radio::Gain<double> gain = gain_of(path, sector.beams[beam][rule]);
          ratio +=
              path.budget.loss.scatter_weight > 0.0
                  ? core::from_db(path.budget.with_tx_gain(radio::total_dbi(gain)).coupling_db())
                  : core::from_db(coupling_db + gain.db) * gain.ratio;
        }
        ratio /= static_cast<double>(count);
        sums_mw[rule].desensitisation += ratio * exposures_.desensitisation.power.of(signal);
        sums_mw[rule].overload += ratio * exposures_.overload.power.of(signal);
        sums_mw[rule].false_altitude += ratio * exposures_.false_altitude.power.of(signal);
      }
    });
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
  const auto add_rows = [&](const SteeredSector& sector, std::size_t altitude,
                            const SectorPath& path) {
    const scene::Signal signal = path.budget.signal;
    const std::size_t count = beam_count(signal, sector);
    const double input_mw = exposures_.overload.power.of(signal);
    for (std::size_t rule = 0; rule < rule_names.size(); ++rule) {
      for (std::size_t beam = 0; beam < count; ++beam) {
        scene::Budget budget =
            path.budget.with_tx_gain(radio::total_dbi(gain_of(path, sector.beams[beam][rule])));
        budget.power_dbm = core::to_db(input_mw / static_cast<double>(count));
        std::vector<results::Cell> cells{altitudes_m_[altitude], rule_names[rule],
                                         sector.station.place_m[0], sector.station.place_m[1]};
        std::ranges::move(budget.cells(), std::back_inserter(cells));
        cells.emplace_back(budget.interference_dbw() +
                           core::to_db(exposures_.desensitisation.power.of(signal) / input_mw));
        table.add_row(cells);
      }
    }
  };
  for (std::size_t altitude = 0; altitude < altitudes_m_.size(); ++altitude) {
    for (const SteeredSector& sector : trial.sectors) {
      for_each_path(sector, altitude, trial.time_draw,
                    [&](const SectorPath& path) { add_rows(sector, altitude, path); });
      if (table.row_count() > max_rows)
        throw core::InputError(
            "this trial has more than 2 million links, the limit of a replay; give fewer "
            "altitudes");
    }
  }
  return table;
}

}  // namespace guardband::studies::altimeter
