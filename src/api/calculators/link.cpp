#include "scene/link.hpp"

#include <algorithm>

#include "api/calculators/calculators.hpp"
#include "scene/criterion.hpp"
#include "scene/study_area.hpp"

namespace guardband::api {
namespace {

job::Keys end_keys(const job::Keys& more) {
  const job::Keys own{
      job::number("freq_mhz", {1, 1e6},
                  "The centre of its band. The receiver's is by default the transmitter's."),
      job::number("bandwidth_mhz", {1e-6, 1e5},
                  "The width of its band. The receiver's is by default the transmitter's."),
      job::number("height_m", {0, 1e9}, "Above the ground."),
      scene::height_amsl_key(),
      job::number("lat_deg", {-90, 90},
                  "Its latitude. The places of both ends stand for distance_km."),
      job::number("lon_deg", {-180, 180}, "Its longitude."),
      scene::satellite_key(),
      job::number("gain_dbi", {-80, 80}, "Its gain towards the other end, in place of an antenna.")
          .with_default("0")};
  return job::joined(job::joined(own, scene::aim_keys()), more);
}

job::Keys link_keys() {
  const job::Keys sending =
      job::joined(job::joined(scene::power_keys(), scene::optional_unwanted_keys()),
                  scene::antenna_keys("Its antenna."));
  return {job::number("distance_km", {0, 20'000}, "Between the ends, along the ground."),
          job::choice("terms_of", {"carrier", "unwanted"},
                      "The signal whose terms are printed. By default it is the stronger."),
          job::choice(
              "clutter_at", {"transmitter", "receiver"},
              "The end that has the path's clutter and building. By default it is the lower one."),
          job::table("transmitter", end_keys(sending), "The interferer."),
          job::table("receiver", end_keys(scene::receiver_keys("Its antenna.")), "The victim."),
          scene::SignalPaths::key("The loss between them, by default free space."),
          scene::Ground::terrain_key()};
}

/// Where one end stands, and which way the other lies from there.
struct EndPlace {
  geo::LatLon place{};
  double bearing_deg = 90.0;
  double height_m = 0.0;
};

struct Placement {
  scene::PathSetting setting;
  scene::PathQuery<double> geometry{};
  EndPlace transmitter{};
  EndPlace receiver{};
};

/// A sphere would put a satellite up to 0.2 degrees away from where a dish finds it.
void sight_over_ellipsoid(EndPlace& local, EndPlace& remote, scene::PathQuery<double>& geometry) {
  const geo::SightLine up =
      geo::sight_line(local.place, local.height_m, remote.place, remote.height_m);
  const geo::SightLine down =
      geo::sight_line(remote.place, remote.height_m, local.place, local.height_m);
  local.bearing_deg = up.look.azimuth_deg;
  remote.bearing_deg = down.look.azimuth_deg;
  geometry.slant_m = up.length_m;
  geometry.elevation_deg = up.look.elevation_deg;
  geometry.remote_elevation_deg = down.look.elevation_deg;
}

Placement read_placement(const job::Section& in) {
  const job::Section path = in.table("path");
  const job::Section sender = in.table("transmitter");
  const job::Section victim = in.table("receiver");
  Placement placed{{.ground = scene::InterferencePath::read_ground(
                        in, path, scene::plain_path_model, scene::Remote::ground),
                    .place_keys = "lat_deg and lon_deg at both ends",
                    .usual_model = scene::plain_path_model}};
  auto& [setting, geometry, tx, rx] = placed;

  const bool has_places = !in.has("distance_km") && sender.has("lat_deg");
  geo::Course course{has_places ? 0.0 : in.number("distance_km"), tx.bearing_deg};
  if (has_places) {
    tx.place = {sender.number("lat_deg"), sender.number("lon_deg")};
    rx.place = {victim.number("lat_deg"), victim.number("lon_deg")};
    course = geo::course(tx.place, rx.place);
    tx.bearing_deg = course.azimuth_deg;
    rx.bearing_deg = geo::course(rx.place, tx.place).azimuth_deg;
    setting.mid_path = geo::destination(tx.place, {course.distance_km / 2.0, course.azimuth_deg});
    static_cast<void>(setting.ground.require_along(tx.place, course, 0.0));
  }
  tx.height_m =
      scene::checked_height_m(sender, scene::read_antenna_height(sender), setting.ground, tx.place);
  rx.height_m =
      scene::checked_height_m(victim, scene::read_antenna_height(victim), setting.ground, rx.place);

  setting.remote_transmits =
      in.text_or("clutter_at", tx.height_m <= rx.height_m ? "transmitter" : "receiver") ==
      "receiver";
  EndPlace& local = setting.remote_transmits ? rx : tx;
  if (has_places) setting.plane.emplace(local.place.lat_deg, local.place.lon_deg);
  setting.local_heights = scene::HeightRange::of(local.height_m);
  setting.remote_height_m = (setting.remote_transmits ? tx : rx).height_m;
  geometry = scene::level_path(1000.0 * course.distance_km, local.bearing_deg, local.height_m,
                               setting.remote_height_m);
  if (geometry.slant_m == 0.0) in.fail("distance_km", "puts both antennas in one place");

  if (has_places && setting.remote_height_m > scene::dense_air_m)
    sight_over_ellipsoid(local, setting.remote_transmits ? tx : rx, geometry);

  // Below the height of a platform, an end counts as an aircraft only under a slant model.
  constexpr double least_slant_deg = 5.0;
  if (setting.remote_height_m > scene::tallest_mast_m) {
    setting.remote = scene::Remote::platform;
  } else if (scene::InterferencePath::is_slant(path, scene::plain_path_model) &&
             setting.remote_height_m > local.height_m) {
    setting.remote = scene::Remote::aircraft;
    if (geometry.elevation_deg < least_slant_deg)
      path.warn("model",
                "this model is for a slant path, so the higher end is taken for an aircraft");
  }
  return placed;
}

scene::Aim read_end_aim(const job::Section& end, const EndPlace& at,
                        const scene::PathSetting& setting) {
  if (!end.has("satellite_lon_deg")) return scene::read_aim(end);
  if (!setting.plane) end.fail("satellite_lon_deg", "needs lat_deg and lon_deg at both ends");
  const geo::LookAngles look =
      scene::read_look_at_satellite(end, at.place, setting.ground.height_m(at.place) + at.height_m);
  return {look.azimuth_deg - at.bearing_deg, look.elevation_deg};
}

Terms evaluate_link(const job::Section& in) {
  const job::Section sender = in.table("transmitter");
  const job::Section victim = in.table("receiver");
  const scene::Carrier channel = scene::read_carrier(
      sender, {sender.number("freq_mhz"), sender.number("bandwidth_mhz")}, "power_dbm");
  const radio::Band band{victim.number_or("freq_mhz", channel.band.centre_mhz),
                         victim.number_or("bandwidth_mhz", channel.band.width_mhz)};
  scene::Receiver receiver{band.centre_mhz, scene::read_selectivity(victim, band),
                           scene::read_antenna_or_gain(victim, band.centre_mhz)};
  if (scene::has_noise(victim)) scene::read_noise(victim, receiver);
  scene::check_selectivity(victim, receiver.selectivity, channel.band);
  const scene::Emission emission{{channel}, scene::read_optional_unwanted(sender, channel)};
  scene::name_missing_mask(sender, emission, band);
  const scene::CoupledPower power = scene::coupled_power(emission, receiver.selectivity);

  auto [setting, geometry, tx, rx] = read_placement(in);
  const scene::Antenna antenna = scene::read_antenna_or_gain(sender, channel.band.centre_mhz);
  setting.local_gain_dbi =
      (setting.remote_transmits ? receiver.antenna : antenna).pattern->peak_gain_dbi();
  const scene::Link link{{antenna, read_end_aim(sender, tx, setting)},
                         {receiver.antenna, read_end_aim(victim, rx, setting)},
                         scene::read_signal_paths(in.table("path"), setting,
                                                  channel.band.centre_mhz, band.centre_mhz, power)};
  link.paths.first().check_length(in.table("path"), geometry.ground_m);

  const std::vector<scene::Budget> budgets = link.budgets(power, geometry);
  const double total_dbw = scene::interference_dbw(budgets);
  const auto shown = in.has("terms_of")
                         ? std::ranges::find(budgets, in.text("terms_of"),
                                             [](const scene::Budget& budget) {
                                               return scene::name_of(budget.signal);
                                             })
                         : std::ranges::max_element(budgets, {}, &scene::Budget::interference_dbw);
  if (budgets.empty())
    victim.fail("freq_mhz",
                "with these bands no power passes; give a mask, aclr_db, a filter or acs_db");
  if (shown == budgets.end()) in.fail("terms_of", "with these bands no such power passes");

  if (shown->loss.basic_db >= scene::blocked_loss_db)
    in.table("path").warn("",
                          "the Earth stands between the ends, which counts as a loss of 9999 dB");
  Terms terms{{"total_dbw", total_dbw},
              {"inr_db", receiver.noise_dbw_mhz
                             ? total_dbw + scene::offset_db(scene::Measure::inr, receiver)
                             : std::nan("")}};
  const std::vector<results::Cell> cells = shown->cells();
  for (const results::Heading& heading : scene::Budget::headings()) {
    // A file of cases has its own distance_km.
    terms.emplace_back(heading.name == "distance_km" ? "length_km" : heading.name,
                       cells[terms.size() - 2]);
  }
  return terms;
}

}  // namespace

Calculator link_calculator() {
  return {"link", "One transmitter into one receiver over any path model, term by term",
          "distance_km=20 transmitter.freq_mhz=3600 transmitter.bandwidth_mhz=100 "
          "transmitter.power_dbm=46 transmitter.height_m=30 receiver.height_m=10",
          link_keys(), evaluate_link};
}

}  // namespace guardband::api
