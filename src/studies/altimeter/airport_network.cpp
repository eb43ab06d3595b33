#include "studies/altimeter/airport_network.hpp"

#include <algorithm>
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
  constexpr std::string_view usual_model = "free-space";
  const job::Section path = job.table("path");
  const job::Section runway = job.table("runway");
  scene::PathSetting setting{
      .sampling = scene::Sampling::drawn,
      .local_heights = layout_.station_heights(),
      .local_gain_dbi = radio::peak_gain_dbi(array_),
      .remote = scene::Remote::aircraft,
      .ground =
          scene::InterferencePath::read_ground(job, path, usual_model, scene::Remote::aircraft),
      .is_curved = false,
      .place_keys = "runway.lat_deg and lon_deg",
      .more_polarisation_loss_db = job.table("network").number("polarisation_loss_db"),
      .usual_model = usual_model,
      .is_usually_worst_month = scene::has_worst_month_criterion(job)};
  if (runway.has("lat_deg") || runway.has("lon_deg")) {
    const geo::LatLon threshold =
        setting.mid_path.emplace(geo::LatLon{runway.number("lat_deg"), runway.number("lon_deg")});
    setting.plane.emplace(threshold.lat_deg, threshold.lon_deg);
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
    sector.draws = path().fixed_draws().value_or(draw_path(path_random));
    const bool is_ruled = layout_.rule_zone().holds(active.station.place_m);
    for (radio::Facing<double> target : active.users) {
      const radio::Beam<double> free = radio::steer(array_, sector.panel, radio::along(target));
      if (is_ruled && target.elevation.sin > 0.0) target.elevation = {0.0, 1.0};
      sector.beams.push_back({free, radio::steer(array_, sector.panel, radio::along(target))});
    }
  }
  return drawn;
}

ByRule<double> AirportNetwork::coupling(scene::Signal signal, const scene::InterferencePath& path,
                                        scene::PathQuery<double> query,
                                        const SinCos<double>& azimuth, const SteeredSector& sector,
                                        double time_draw) const {
  query.draws = sector.draws;
  query.time_pct = path.time().pct(time_draw, sector.draws.variation);
  const scene::PathLoss<double> loss = path.loss(query);

  // The nose is along x, and the station lies opposite to where it sees the aircraft.
  const radio::Facing<double> back{{-azimuth.sin, -azimuth.cos},
                                   radio::sin_cos_deg(loss.remote_ray_deg)};
  const radio::Facing<double> down{{0.0, 1.0}, {-1.0, 0.0}};
  const double altimeter_dbi =
      altimeter_antenna_.gain_dbi(radio::seen_from(down, radio::along(back)));
  const double common_db = altimeter_dbi - scene::total_db(loss) - path.polarisation_loss_db() -
                           altimeter_antenna_.feeder_loss_db - feeder_loss_db_;

  const radio::Direction<double> seen = radio::seen_from(
      sector.panel,
      radio::along(radio::Facing<double>{azimuth, radio::sin_cos_deg(loss.local_ray_deg)}));
  const double element_dbi = radio::element_gain_dbi(array_, seen);
  const auto with_gain = [&](const radio::Gain<double>& gain) {
    const double scatter_db = loss.scatter_weight > 0.0
                                  ? scene::scatter_coupling_db(
                                        loss.scatter_weight, radio::total_dbi(gain) + altimeter_dbi)
                                  : 0.0;
    return core::from_db(common_db + gain.db - scatter_db) * gain.ratio;
  };
  if (signal == scene::Signal::unwanted && !unwanted_is_beamformed_) {
    const double ratio = with_gain({radio::unfocused_gain_dbi(array_, element_dbi), 1.0});
    return {ratio, ratio};
  }
  // The beams share the carrier. As in the Monte Carlo study, unwanted power counts once, on the
  // first.
  const std::span beams =
      std::span(sector.beams).first(signal == scene::Signal::carrier ? sector.beams.size() : 1);
  ByRule<double> mean{};
  for (std::size_t rule = 0; rule < mean.size(); ++rule) {
    for (const auto& beam : beams)
      mean[rule] += with_gain(radio::beam_gain(array_, beam[rule], seen, element_dbi)) /
                    static_cast<double>(beams.size());
  }
  return mean;
}

ByRule<ByLimit<double>> AirportNetwork::powers_at(std::size_t altitude_index,
                                                  const Trial& trial) const {
  const double altitude_m = altitudes_m_[altitude_index];
  const double aircraft_x_m = layout_.aircraft_x_m(altitude_m);
  const scene::Point aircraft_m = layout_.on_plane({aircraft_x_m, 0.0});
  const scene::SignalPaths& paths = paths_[altitude_index];

  ByRule<ByLimit<double>> sums_mw{};
  for (const SteeredSector& sector : trial.sectors) {
    const scene::Point& place_m = sector.station.place_m;
    const scene::Point on_plane_m = layout_.on_plane(place_m);
    const scene::Offset<double> apart_m{aircraft_x_m - place_m[0], -place_m[1]};
    scene::PathQuery<double> query =
        paths.first().completed({.x_m = on_plane_m[0],
                                 .y_m = on_plane_m[1],
                                 .height_m = sector.station.height_m,
                                 .ground_m = sqrt(square(apart_m.x) + square(apart_m.y)),
                                 .remote_x_m = aircraft_m[0],
                                 .remote_y_m = aircraft_m[1],
                                 .remote_height_m = altitude_m});
    scene::draw_straight_line(altitude_m - sector.station.height_m, false, query);
    // A glide path through an antenna is absurd, but must not divide by zero.
    query.slant_m = max(query.slant_m, 1.0);
    const SinCos<double> azimuth = query.ground_m > 0.0 ? SinCos<double>{apart_m.y / query.ground_m,
                                                                         apart_m.x / query.ground_m}
                                                        : SinCos<double>{0.0, 1.0};

    for (const scene::Signal signal : scene::signals) {
      if (exposures_.overload.power.of(signal) == 0.0) continue;
      const ByRule<double> ratios =
          coupling(signal, paths.of(signal), query, azimuth, sector, trial.time_draw);
      for (std::size_t rule = 0; rule < ratios.size(); ++rule) {
        sums_mw[rule].desensitisation += ratios[rule] * exposures_.desensitisation.power.of(signal);
        sums_mw[rule].overload += ratios[rule] * exposures_.overload.power.of(signal);
        sums_mw[rule].false_altitude += ratios[rule] * exposures_.false_altitude.power.of(signal);
      }
    }
  }
  return sums_mw;
}

}  // namespace guardband::studies::altimeter
