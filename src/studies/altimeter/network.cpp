#include "studies/altimeter/network.hpp"

#include <cmath>
#include <utility>

#include "guardband/radio/antenna/m2101_keys.hpp"
#include "guardband/radio/propagation/free_space.hpp"

namespace guardband::studies::altimeter {

job::Keys Network::keys() {
  using namespace job;
  const Keys users{
      whole_number("count", {1, 64}, "For each active sector; each has a beam.").with_default("3"),
      number("min_distance_m", {1, 100'000}, "From the station.").with_default("35"),
      number("max_distance_m", {1, 100'000}, "They are uniform in area up to it.")
          .with_default("500"),
      number("height_m", {0, 1000}, "Of those at street level.").with_default("1.5"),
      number("elevated_pct", {0, 100}, "The share on upper floors.").with_default("0"),
      number("max_height_m", {0, 1000}, "Those are uniform in height up to it.")
          .with_default("60")};
  const Key downtilt =
      number("downtilt_deg", {-90, 90}, "The panel's mechanical tilt.").with_default("0");
  const Keys network{
      number("freq_mhz", {100, 50'000}, "The carrier's centre."),
      number("bandwidth_mhz", {0.001, 2000}, "The carrier's width."),
      number("power_dbm", {-50, 100}, "Radiated by a sector, shared equally by its beams."),
      number("spurious_dbm_mhz", {-150, 50}, "Radiated by a sector in the altimeter's band."),
      choice("spurious_pattern", {"beamforming", "element"}, "How that leaves the array.")
          .with_default("beamforming"),
      number("load", {0, 1}, "The chance that a sector is active.").with_default("1"),
      number("polarisation_loss_db", {0, 50}, "On the path.").with_default("0"),
      table("antenna", joined(radio::array_keys(), {downtilt}), "Of each sector."),
      table("users", users, "Where the beams point.")};
  return {table("runway", Layout::runway_keys(), "The runway, for a job with a network."),
          table("network", joined(network, Layout::station_keys()),
                "Asks for an approach among base stations.")};
}

Network::Users Network::read_users(const job::Section& users) {
  const Users read{users.whole_number("count"),          users.number("min_distance_m"),
                   users.number("max_distance_m"),       users.number("height_m"),
                   users.number("elevated_pct") / 100.0, users.number("max_height_m")};
  if (read.max_distance_m < read.min_distance_m)
    users.fail("max_distance_m", "is below min_distance_m");
  if (read.elevated_share > 0.0 && read.max_height_m < read.height_m) {
    users.fail("max_height_m", "is below height_m");
  }
  return read;
}

Network::Network(const job::Section& job, radio::Altimeter altimeter, Layout layout)
    : altimeter_(std::move(altimeter)), layout_(std::move(layout)) {
  const job::Section network = job.table("network");
  carrier_ = {network.number("freq_mhz"), network.number("bandwidth_mhz")};
  array_ = radio::read_array(network.table("antenna"), carrier_.centre_mhz);
  downtilt_deg_ = network.table("antenna").number("downtilt_deg");
  load_ = network.number("load");
  users_ = read_users(network.table("users"));
  spurious_is_beamformed_ = network.text("spurious_pattern") == "beamforming";

  const double loss_db = altimeter_.cable_loss_db + network.number("polarisation_loss_db");
  const auto at_1_m = [&](std::string_view key, double freq_mhz) {
    return core::from_db(network.number(key) - loss_db - radio::free_space_loss_db(1.0, freq_mhz));
  };
  at_1_m_ = {.carrier_mw = at_1_m("power_dbm", carrier_.centre_mhz),
             .spurious_mw_mhz = at_1_m("spurious_dbm_mhz", altimeter_.freq_mhz)};
}

radio::Facing<double> Network::draw_user(const Station& station,
                                         core::RandomSequence& random) const {
  const double bearing_deg = station.azimuth_deg + 120.0 * (random.uniform() - 0.5);
  const double distance_m = sqrt(
      std::lerp(square(users_.min_distance_m), square(users_.max_distance_m), random.uniform()));
  const double elevated_m = std::lerp(users_.height_m, users_.max_height_m, random.uniform());
  const double height_m = random.uniform() < users_.elevated_share ? elevated_m : users_.height_m;
  return radio::facing_deg(bearing_deg,
                           core::to_degrees(atan2(height_m - station.height_m, distance_m)));
}

std::vector<Network::Transmitter> Network::draw(std::uint64_t seed, std::uint64_t trial) const {
  core::RandomSequence random({seed, "altimeter network"}, trial);
  std::vector<Transmitter> transmitters;
  for (const Station& station : layout_.draw_stations(random)) {
    // Idle stations draw their users too, so that a sweep of the load moves nobody.
    const bool is_active = random.uniform() < load_;
    Transmitter transmitter{station, radio::facing_deg(station.azimuth_deg, -downtilt_deg_)};
    const bool is_ruled = layout_.rule_zone().holds(station.x_m, station.y_m);
    for (std::int64_t user = 0; user < users_.count; ++user) {
      radio::Facing<double> target = draw_user(station, random);
      if (!is_active) continue;
      const radio::Beam<double> free =
          radio::steer(array_, transmitter.panel, radio::along(target));
      if (is_ruled && target.elevation.sin > 0.0) target.elevation = {0.0, 1.0};
      transmitter.beams.push_back(
          {free, radio::steer(array_, transmitter.panel, radio::along(target))});
    }
    if (is_active) transmitters.push_back(std::move(transmitter));
  }
  return transmitters;
}

ByRule<Stress> Network::stress_at(double altitude_m,
                                  const std::vector<Transmitter>& transmitters) const {
  ByRule<Exposure> sum;
  for (const auto& [station, panel, beams] : transmitters) {
    const double x_m = layout_.aircraft_x_m(altitude_m) - station.x_m;
    const double z_m = altitude_m - station.height_m;
    // A glide path through an antenna is absurd, but must not divide by zero.
    const double range_m = max(std::hypot(x_m, station.y_m, z_m), 1.0);
    const radio::Direction<double> to_aircraft{x_m / range_m, -station.y_m / range_m,
                                               z_m / range_m};
    const double off_nadir_deg = 90.0 - radio::elevation_deg_of(to_aircraft);
    const double coupling =
        core::from_db(altimeter_.antenna.gain_dbi(off_nadir_deg)) / square(range_m);

    const radio::Direction<double> seen = radio::seen_from(panel, to_aircraft);
    const double element_dbi = radio::element_gain_dbi(array_, seen);
    const auto gain_of = [&](const radio::Beam<double>& beam) {
      const radio::Gain<double> gain = radio::beam_gain(array_, beam, seen, element_dbi);
      return core::from_db(gain.db) * gain.ratio;
    };
    for (std::size_t rule = 0; rule < sum.size(); ++rule) {
      double beam_sum = 0.0;
      for (const auto& beam : beams) beam_sum += gain_of(beam[rule]);
      sum[rule].carrier_mw +=
          at_1_m_.carrier_mw * coupling * beam_sum / static_cast<double>(beams.size());
      // As in the Monte Carlo study, unwanted power counts once, on the first beam.
      sum[rule].spurious_mw_mhz +=
          at_1_m_.spurious_mw_mhz * coupling *
          (spurious_is_beamformed_ ? gain_of(beams.front()[rule])
                                   : core::from_db(radio::unfocused_gain_dbi(array_, element_dbi)));
    }
  }
  return {stress_of(altimeter_, carrier_, sum[0]), stress_of(altimeter_, carrier_, sum[1])};
}

}  // namespace guardband::studies::altimeter
