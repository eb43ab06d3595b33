#include "scene/sources/airport/steered_sectors.hpp"

#include <cmath>

#include "guardband/radio/antenna/m2101_keys.hpp"

namespace guardband::scene {
namespace {

SectorUse read_use(const job::Section& network) {
  const job::Section users = network.table("users");
  const SectorUse use{.load = network.number("load"),
                      .user_count = users.whole_number("count"),
                      .spread = {.distance = UserSpread::Distance::uniform_area,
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

Emission read_sector_emission(const job::Section& network) {
  const Carrier channel = read_carrier(
      network, {network.number("freq_mhz"), network.number("bandwidth_mhz")}, "power_dbm");
  network.require_any({"aclr_db", "mask", "spurious_dbm_mhz"},
                      "give its spurious_dbm_mhz, a mask or aclr_db");
  return {{channel}, read_optional_unwanted(network, channel)};
}

SteeredSectors::Radio read_radio(const job::Section& network, const OwnRadio& own,
                                 const core::Location& row) {
  const job::Section table =
      with_antenna(with_channel(network, own.channel, row), own.antenna, row);
  radio::Array array =
      read_steered_array(table.table("antenna"), table.number("freq_mhz"), "base stations'");
  const double peak_dbi = boresight_gain_dbi(array);
  check_own_gain(network, own.antenna, peak_dbi);
  const bool unwanted_is_beamformed = is_beamformed(network, "spurious_pattern", array);
  return {read_sector_emission(
              with_power(table, own.power, peak_dbi - network.number("feeder_loss_db"), row)),
          std::move(array), unwanted_is_beamformed};
}

PathDraws<double> draw_path(core::RandomSequence& random) {
  return {random.uniform(), random.uniform(), random.uniform(),
          random.uniform(), random.uniform(), random.uniform()};
}

radio::Facing<double> draw_user(const BaseStation& station, const SinCos<double>& azimuth,
                                const SectorUse& use, core::RandomSequence& random) {
  const double bearing_draw = random.uniform();
  const Offset<double> offset_m =
      turned(user_offset_m(use.spread, use.radius_m, {}, random.uniform(), bearing_draw), azimuth);
  const double elevated_m = std::lerp(use.user_height_m, use.max_height_m, random.uniform());
  const double rise_m =
      (random.uniform() < use.elevated_share ? elevated_m : use.user_height_m) - station.height_m;
  const double ground_m = std::hypot(offset_m.x, offset_m.y);
  const double slant_m = std::hypot(ground_m, rise_m);
  return {{offset_m.y / ground_m, offset_m.x / ground_m}, {rise_m / slant_m, ground_m / slant_m}};
}

/// How many of a sector's beams share this signal.
std::size_t beam_count(Signal signal, const SteeredSectors::Sector& sector) {
  // As in an IMT network, unwanted power counts once, on the first.
  return signal == Signal::carrier ? sector.beams.size() : 1;
}

}  // namespace

job::Keys SteeredSectors::keys() {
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
  return {table("runway", AirportLayout::runway_keys(), "The runway, for a job with a network."),
          table("network",
                joined(joined(network, AirportLayout::station_keys()),
                       joined(power_keys(), optional_unwanted_keys())),
                "Asks for an approach among base stations. Each power is that of a sector, whose "
                "beams share it equally.")};
}

SteeredSectors::SteeredSectors(const job::Section& network, AirportLayout layout)
    : layout_(std::move(layout)),
      use_(read_use(network)),
      feeder_loss_db_(network.number("feeder_loss_db")) {
  Distinct<OwnChannel> channels(max_listed_channels, "channels");
  for (const auto& [own, row] : layout_.radios().entries()) {
    channels.index_of(own.channel, row);
    radios_.push_back(read_radio(network, own, row));
  }
}

std::vector<SteeredSectors::Sector> SteeredSectors::draw(std::uint64_t seed,
                                                         std::uint64_t item) const {
  core::RandomSequence random({seed, "altimeter network"}, item);
  core::RandomSequence path_random({seed, "altimeter paths"}, item);
  const double time_draw = draw_share_of_time(seed, item);
  std::vector<Sector> sectors;
  std::vector<radio::Facing<double>> users(static_cast<std::size_t>(use_.user_count));
  for (const BaseStation& station : layout_.draw_stations(random)) {
    const bool is_active = random.uniform() < use_.load;
    const radio::Facing<double> panel =
        radio::facing_deg(90.0 - station.azimuth_deg.value(), -station.downtilt_deg);
    // Idle sectors draw their users too, so that another load moves nobody.
    for (radio::Facing<double>& user : users)
      user = draw_user(station, panel.azimuth, use_, random);
    if (!is_active) continue;

    Sector& sector =
        sectors.emplace_back(Sector{station, panel, {}, draw_path(path_random), time_draw});
    const radio::Array& array = radios_[station.radio].array;
    const bool is_ruled = layout_.rule_zone().holds(station.place_m);
    for (radio::Facing<double> user : users) {
      const radio::Beam<double> free = radio::steer(array, panel, radio::along(user));
      if (is_ruled && user.elevation.sin > 0.0) user.elevation = {0.0, 1.0};
      sector.beams.push_back({free, radio::steer(array, panel, radio::along(user))});
    }
  }
  return sectors;
}

template <class Visit>
void SteeredSectors::for_each_path(const Sector& sector, const Target& target,
                                   const Visit& visit) const {
  const InterferencePath& first = target.paths.first();
  const Point target_m{target.pose.point.x_m, target.pose.point.y_m};
  const Point& place_m = sector.station.place_m;
  // The nudge gives an azimuth to a station right below the receiver.
  const radio::Direction<double> apart_m{target_m[0] - place_m[0] + 1e-9, target_m[1] - place_m[1],
                                         target.pose.height_m - sector.station.height_m};
  PathQuery<double> query =
      first.completed({.height_m = sector.station.height_m,
                       .ground_m = sqrt(square(apart_m.x) + square(apart_m.y)),
                       .draws = sector.draws,
                       .remote_height_m = target.pose.height_m});
  if (layout_.plane()) {
    const Point local_m = layout_.on_plane(place_m);
    const Point remote_m = layout_.on_plane(target_m);
    query.x_m = local_m[0];
    query.y_m = local_m[1];
    query.remote_x_m = remote_m[0];
    query.remote_y_m = remote_m[1];
  }
  draw_straight_line(apart_m.z, false, query);
  const SinCos<double> straight{apart_m.z / query.slant_m, query.ground_m / query.slant_m};
  // A glide path through an antenna is absurd, but must not give an infinite power.
  query.slant_m = max(query.slant_m, 1.0);
  query.time_pct = first.time().pct(sector.item_time_draw, sector.draws.variation);

  const SinCos<double> azimuth{apart_m.y / query.ground_m, apart_m.x / query.ground_m};
  SectorPath path{{.distance_km = query.ground_m / 1000.0,
                   .tx_feeder_loss_db = feeder_loss_db_,
                   .polarisation_loss_db = first.polarisation_loss_db(),
                   .rx_feeder_loss_db = target.antenna.feeder_loss_db}};
  // For a ray that leaves the sector and the receiver at these elevations.
  const auto take_gains = [&](SinCos<double> out, SinCos<double> back) {
    path.seen = radio::seen_from(sector.panel, radio::along(radio::Facing<double>{azimuth, out}));
    path.element_dbi = radio::element_gain_dbi(radios_[sector.station.radio].array, path.seen);
    const radio::Facing<double> to_station{{-azimuth.sin, -azimuth.cos}, back};
    path.budget.rx_gain_dbi = target.antenna.gain_dbi(target.pose.seen(radio::along(to_station)));
  };
  if (!first.has_own_ray()) take_gains(straight, {-straight.sin, straight.cos});
  for (const Signal signal : signals) {
    if (target.power.of(signal) == 0.0) continue;
    Budget& budget = path.budget;
    budget.signal = signal;
    budget.freq_mhz = target.paths.of(signal).setting().freq_mhz;
    budget.loss = target.paths.of(signal).loss(query);
    budget.tx_elevation_deg = budget.loss.local_ray_deg;
    budget.rx_elevation_deg = budget.loss.remote_ray_deg;
    if (first.has_own_ray())
      take_gains(radio::sin_cos_deg(budget.tx_elevation_deg),
                 radio::sin_cos_deg(budget.rx_elevation_deg));
    visit(path);
  }
}

radio::Gain<double> SteeredSectors::gain_of(const Sector& sector, const SectorPath& path,
                                            const radio::Beam<double>& beam) const {
  const Radio& own = radios_[sector.station.radio];
  if (path.budget.signal == Signal::unwanted && !own.unwanted_is_beamformed)
    return {radio::unfocused_gain_dbi(own.array, path.element_dbi), 1.0};
  return radio::beam_gain(own.array, beam, path.seen, path.element_dbi);
}

ByRule<std::array<double, signals.size()>> SteeredSectors::couplings(const Sector& sector,
                                                                     const Target& target) const {
  ByRule<std::array<double, signals.size()>> found{};
  for_each_path(sector, target, [&](const SectorPath& path) {
    const double coupling_db = path.budget.coupling_db();
    const std::size_t count = beam_count(path.budget.signal, sector);
    for (std::size_t rule = 0; rule < found.size(); ++rule) {
      double& ratio = found[rule][static_cast<std::size_t>(path.budget.signal)];
      for (std::size_t beam = 0; beam < count; ++beam) {
        const radio::Gain<double> gain = gain_of(sector, path, sector.beams[beam][rule]);
        ratio += path.budget.loss.scatter_weight > 0.0
                     ? core::from_db(path.budget.with_tx_gain(radio::total_dbi(gain)).coupling_db())
                     : core::from_db(coupling_db + gain.db) * gain.ratio;
      }
      ratio /= static_cast<double>(count);
    }
  });
  return found;
}

ByRule<std::vector<Budget>> SteeredSectors::budgets(const Sector& sector,
                                                    const Target& target) const {
  ByRule<std::vector<Budget>> found;
  for_each_path(sector, target, [&](const SectorPath& path) {
    const std::size_t count = beam_count(path.budget.signal, sector);
    const double beam_mw = target.power.of(path.budget.signal) / static_cast<double>(count);
    for (std::size_t rule = 0; rule < found.size(); ++rule) {
      for (std::size_t beam = 0; beam < count; ++beam) {
        Budget& budget = found[rule].emplace_back(path.budget.with_tx_gain(
            radio::total_dbi(gain_of(sector, path, sector.beams[beam][rule]))));
        budget.power_dbm = core::to_db(beam_mw);
      }
    }
  });
  return found;
}

}  // namespace guardband::scene
