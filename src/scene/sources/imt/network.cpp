#include "scene/sources/imt/network.hpp"

#include "guardband/radio/antenna/m2101_keys.hpp"
#include "scene/paths/models/street.hpp"
#include "scene/paths/models/tvro.hpp"
#include "scene/presets/networks.hpp"
#include "scene/receiver.hpp"

namespace guardband::scene {
namespace {

constexpr job::Range loss_range{0, 100};
constexpr job::Range power_range{-100, 100};

job::Keys link_model_keys() {
  return job::joined(
      {job::choice("model",
                   {"UMi", "UMa", "RMa", "indoor-office", "ABG", "CI", "TVRO-urban",
                    "TVRO-suburban", "free-space"},
                   "The model of the paths between stations and users")
           .with_default("UMi"),
       job::number("indoor_loss_db", loss_range,
                   "Added on the links of indoor users: by default 20 with TVRO, and else 0")},
      street_law_keys());
}

job::Key throughput_key(std::string_view name, std::string_view attenuation,
                        std::string_view max_sinr_db) {
  return job::table(
      name,
      {job::number("attenuation", {0, 1}, "The share of the Shannon bound")
           .with_default(attenuation),
       job::number("min_sinr_db", power_range, "The SINR below which there is no throughput")
           .with_default("-10"),
       job::number("max_sinr_db", power_range, "The SINR above which the throughput rises no more")
           .with_default(max_sinr_db)},
      "Throughput from SINR");
}

job::Keys channel_and_load_keys() {
  return {
      job::choice(
          "preset", job::names_of(network_presets()),
          "Fills in what the job leaves out of [network], [topology], [bs], [ue] and [emission]"),
      job::choice("link", {"downlink", "uplink", "tdd"}, "The direction that is studied")
          .with_default("downlink"),
      job::number("downlink_pct", {0, 100}, "TDD: the base stations' activity factor")
          .with_default("80"),
      job::choice("tdd", {"average", "snapshot"},
                  "TDD: the victim averages over many frames, or sees one direction in a snapshot")
          .with_default("average"),
      job::number("freq_mhz", {100, 100'000}, "The centre of the channel"),
      job::number("bandwidth_mhz", {0.1, 5000}, "The width of the channel"),
      job::number("guard_ratio", {0, 0.9}, "The share of it that carries nothing")
          .with_default("0.1"),
      job::number("resource_block_mhz", {0.001, 100}, "The width of one block")
          .with_default("0.18"),
      job::number("load", {0, 1}, "The chance that a base station is active in a snapshot"),
      job::whole_number("users_per_bs", {1, 1000}, "Users, and so beams, of an active station"),
      job::table("path_loss", link_model_keys(), "The loss within the network"),
      job::flag("kpis", "Adds the network's own SINR and throughput").with_default("false"),
      job::number("noise_temp_k", {1, 10'000},
                  "The temperature of the thermal noise, before the noise figure")
          .with_default("290"),
      throughput_key("downlink_throughput", "0.6", "30"),
      throughput_key("uplink_throughput", "0.4", "22"),
  };
}

job::Keys equipment_keys() {
  const job::Keys own{
      job::number("height_m", {0, 1000}, "Above the ground, or above its floor indoors"),
      job::number("ohmic_loss_db", loss_range, "The loss in the antenna and its feed")
          .with_default("0"),
      job::number("feeder_loss_db", loss_range, "The loss in a feeder, which adds to ohmic_loss_db")
          .with_default("0"),
      job::number("noise_figure_db", loss_range,
                  "The receiver's noise figure, over network.noise_temp_k")
          .with_default("10")};
  return job::joined(job::united(own, noise_keys()), selectivity_keys());
}

job::Keys base_station_keys() {
  const job::Key downtilt =
      job::number("downtilt_deg", {-90, 90}, "The mechanical tilt of the panel").with_default("0");
  return job::joined(
      equipment_keys(),
      {height_amsl_key(),
       job::number("element_power_dbm", power_range, "Conducted, for each row and column"),
       job::number("power_dbm", power_range, "Conducted, in all; in place of element_power_dbm"),
       job::table("antenna", job::joined(radio::array_keys(), {downtilt}),
                  "The station's antenna")});
}

job::Keys user_keys() {
  return job::joined(
      equipment_keys(),
      {job::choice("distance", {"rayleigh", "uniform", "uniform-area", "hexagon"},
                   "How far users are from their station; `hexagon` fills a macrocell")
           .with_default("rayleigh"),
       job::number("min_distance_m", {0, 1e5}, "The least distance of a user from its station")
           .with_default("0"),
       job::choice("azimuth", {"normal", "uniform"}, "How they spread about the panel's azimuth")
           .with_default("normal"),
       job::number("half_angle_deg", {0, 180},
                   "The limit of that spread, and of the turn of a user's panel, either way")
           .with_default("60"),
       job::numbers("azimuth_range_deg", {-180, 180},
                    "In place of half_angle_deg for the spread: its two ends, clockwise from the "
                    "panel's azimuth"),
       job::numbers("turn_range_deg", {-180, 180},
                    "In place of half_angle_deg for the turn: its two ends, clockwise from the way "
                    "to the station"),
       job::choice(
           "cell", {"own", "central"},
           "`central` puts the users of every station into the cells of the site at the centre")
           .with_default("own"),
       job::number("indoor_pct", {0, 100}, "The share of users in buildings").with_default("0"),
       job::number("body_loss_db", loss_range, "The loss in the user's body").with_default("0"),
       job::table(
           "power_control",
           {job::number("max_dbm", power_range, "The most that a user conducts").with_default("23"),
            job::flag("enabled", "If not, every user sends max_dbm").with_default("true"),
            job::number("target_dbm", {-200, 100}, "To be received in one resource block")
                .with_default("-95"),
            job::number("alpha", {0, 1}, "The share of the coupling loss that is made up")
                .with_default("1"),
            job::number("range_db", {0, 200}, "How far below max_dbm it can go")
                .with_default("63")},
           "The uplink's power"),
       job::table("antenna", radio::array_keys(), "The user's antenna")});
}

void read_link_model(const job::Section& path, Network& network) {
  const std::string model = path.text("model");
  const double freq_mhz = network.channel.centre_mhz;
  const std::optional<radio::TvroTown> town = tvro_town(model);
  if (town) {
    network.link_model = radio::free_space_model(freq_mhz);
    network.tvro_links.emplace(*town, network.ue.height_m, freq_mhz);
    network.link_model_edition = tvro_edition;
  } else if (model == "free-space") {
    network.link_model = radio::free_space_model(freq_mhz);
    network.link_model_edition = model;
  } else {
    const StreetLaw law =
        read_street_law(path, model, freq_mhz, min(network.bs.height_m, network.ue.height_m),
                        network.needs_user_links());
    if (model == "RMa")
      radio::check_rural_heights(path, "model", network.ue.height_m, network.bs.height_m);
    network.link_model = law.between(network.bs.height_m, network.ue.height_m);
    network.link_model_edition = law.edition;
  }
  network.has_shadowing = model != "free-space" && path.flag("shadowing");
  network.indoor_user_loss_db =
      path.number_or("indoor_loss_db", town ? radio::tvro_indoor_loss_db : 0.0);
}

Equipment read_equipment(const job::Section& section, const Network& network,
                         double thermal_noise_dbm) {
  return {
      .ohmic_loss_db = section.number("ohmic_loss_db") + section.number("feeder_loss_db"),
      .noise_dbm = has_noise_other_than_figure(section)
                       ? read_noise_dbw_mhz(section, network.channel.width_mhz, "noise_figure_db") +
                             core::to_db(network.user_bandwidth_mhz) + core::dbm_per_dbw
                       : thermal_noise_dbm + section.number("noise_figure_db"),
      .selectivity = read_selectivity(section, network.channel)};
}

void read_station_height(const job::Section& bs, const GroundReader& ground,
                         std::optional<geo::LatLon> first_site, Network& network) {
  const AntennaHeight height = read_antenna_height(bs);
  network.bs.height_m = height.value_m;
  if (!height.is_above_sea_level) return;

  if (ground().has_relief() && !first_site)
    bs.fail("height_amsl_m", "on terrain it needs topology.kind = \"sites\"; give height_m");
  network.bs_height_amsl_m = height.value_m;
  network.bs.height_m = checked_height_m(bs, height, ground(), first_site.value_or(geo::LatLon{}));
}

void read_base_station(const job::Section& bs, Network& network) {
  const job::Section antenna = bs.table("antenna");
  radio::Array& array = network.bs.array;
  array = read_steered_array(antenna, network.channel.centre_mhz, "base stations'");
  network.downtilt_deg = antenna.number("downtilt_deg");
  network.bs.max_power_dbm = bs.has("power_dbm")
                                 ? bs.number("power_dbm")
                                 : bs.number("element_power_dbm") +
                                       core::to_db(array.horizontal.count * array.vertical.count);
  // Users are anywhere from the horizon to the foot of the mast.
  const AngleSpan sector =
      network.spread.is_at_central_site ? AngleSpan{0.0, 180.0} : network.spread.sector;
  radio::warn_of_grating_lobes(antenna, array,
                               {{sector.first_deg(), sector.last_deg()}, {-90.0, 0.0}},
                               network.downtilt_deg);
}

AngleSpan read_angle_span(const job::Section& ue, std::string_view key) {
  if (!ue.has(key)) return {0.0, ue.number("half_angle_deg")};
  const std::vector<double> ends_deg = ue.numbers(key);
  if (ends_deg.size() != 2 || ends_deg[0] > ends_deg[1])
    ue.fail(key, "give its two ends, the lower first, such as [-30, 60]");
  return {-(ends_deg[0] + ends_deg[1]) / 2.0, (ends_deg[1] - ends_deg[0]) / 2.0};
}

UserSpread read_spread(const job::Section& ue) {
  using Distance = UserSpread::Distance;
  const std::string distance = ue.text("distance");
  const UserSpread spread{.distance = distance == "rayleigh"  ? Distance::rayleigh
                                      : distance == "uniform" ? Distance::uniform
                                      : distance == "hexagon" ? Distance::hexagon
                                                              : Distance::uniform_area,
                          .min_distance_m = ue.number("min_distance_m"),
                          .is_bearing_normal = ue.text("azimuth") == "normal",
                          .sector = read_angle_span(ue, "azimuth_range_deg"),
                          .panel_turn = read_angle_span(ue, "turn_range_deg"),
                          .indoor_share = ue.number("indoor_pct") / 100.0,
                          .is_at_central_site = ue.text("cell") == "central"};
  if (ue.has("azimuth_range_deg") && spread.distance == Distance::hexagon)
    ue.fail("azimuth_range_deg", "cannot narrow distance = \"hexagon\", which fills the cell");
  if (spread.is_bearing_normal && abs(spread.sector.middle_deg) > spread.sector.half_deg)
    ue.fail("azimuth_range_deg", "must hold 0, the peak of azimuth = \"normal\"");
  return spread;
}

void read_user(const job::Section& ue, double blocks_per_user, Network& network) {
  network.ue.body_loss_db = ue.number("body_loss_db");
  if (network.needs_user_links()) {
    network.ue.array =
        read_steered_array(ue.table("antenna"), network.channel.centre_mhz, "users'");
    radio::warn_of_grating_lobes(ue.table("antenna"), network.ue.array, {}, 0.0);
  } else if (ue.has("antenna")) {
    network.ue.array = radio::read_array(ue.table("antenna"), network.channel.centre_mhz);
  }

  const job::Section control = ue.table("power_control");
  const double max_dbm = network.ue.max_power_dbm = control.number("max_dbm");
  network.power_control = {max_dbm, 0.0, max_dbm};
  if (control.flag("enabled")) {
    // Rec. ITU-R M.2101-0, §4.1.
    network.power_control = {core::to_db(blocks_per_user) + control.number("target_dbm"),
                             control.number("alpha"), max_dbm - control.number("range_db")};
  }
}

ThroughputModel read_throughput(const job::Section& section) {
  const ThroughputModel model{section.number("attenuation"), section.number("min_sinr_db"),
                              section.number("max_sinr_db")};
  if (model.min_sinr_db > model.max_sinr_db) section.fail("min_sinr_db", "is above max_sinr_db");
  return model;
}

}  // namespace

job::Keys network_keys() {
  return {job::table("network", channel_and_load_keys(), "The channel and its use"),
          job::table("bs", base_station_keys(), "The base stations"),
          job::table("ue", user_keys(), "The users")};
}

Network read_network(const job::Section& job, const job::Section& section,
                     const GroundReader& ground, std::optional<geo::LatLon> first_site) {
  Network network{.channel = {section.number("freq_mhz"), section.number("bandwidth_mhz")},
                  .load = section.number("load"),
                  .users_per_bs = static_cast<std::size_t>(section.whole_number("users_per_bs")),
                  .has_kpis = section.flag("kpis") || job.has("interferer")};
  const std::string link = section.text("link");
  network.downlink_share = link == "downlink" ? 1.0 : 0.0;
  if (link == "tdd") {
    network.downlink_share = section.number("downlink_pct") / 100.0;
    network.averages_links = section.text("tdd") == "average";
  }

  // The nudge keeps a count that is whole on paper from being rounded down.
  const double block_mhz = section.number("resource_block_mhz");
  const double blocks =
      floor((1.0 - section.number("guard_ratio")) * network.channel.width_mhz / block_mhz + 1e-9);
  const double blocks_per_user = floor(blocks / static_cast<double>(network.users_per_bs));
  if (blocks_per_user < 1.0) {
    section.fail("users_per_bs", "the channel has fewer resource blocks than users");
  }
  network.user_bandwidth_mhz = blocks_per_user * block_mhz;
  const double thermal_noise_dbm =
      core::thermal_noise_dbw(section.number("noise_temp_k"), network.user_bandwidth_mhz) +
      core::dbm_per_dbw;

  network.bs = read_equipment(job.table("bs"), network, thermal_noise_dbm);
  network.ue = read_equipment(job.table("ue"), network, thermal_noise_dbm);
  read_station_height(job.table("bs"), ground, first_site, network);
  network.ue.height_m = job.table("ue").number("height_m");
  network.spread = read_spread(job.table("ue"));
  read_base_station(job.table("bs"), network);
  read_user(job.table("ue"), blocks_per_user, network);
  read_link_model(section.table("path_loss"), network);
  if (network.has_kpis) {
    network.downlink_throughput = read_throughput(section.table("downlink_throughput"));
    network.uplink_throughput = read_throughput(section.table("uplink_throughput"));
  }
  return network;
}

}  // namespace guardband::scene
