#include "scene/link.hpp"

#include <algorithm>

#include "api/calculators/calculators.hpp"
#include "scene/criterion.hpp"
#include "scene/study_area.hpp"

namespace guardband::api {
namespace {

constexpr std::string_view usual_model = "free-space";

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

scene::Antenna read_end_antenna(const job::Section& end, double freq_mhz) {
  return scene::read_antenna_or(end, freq_mhz, end.has("antenna") ? 0.0 : end.number("gain_dbi"));
}

struct Placement {
  scene::PathSetting setting;
  scene::PathQuery<double> geometry;
};

Placement read_placement(const job::Section& in) {
  const job::Section path = in.table("path");
  std::array ends{in.table("transmitter"), in.table("receiver")};
  const std::array given_m{scene::read_antenna_height(ends[0]).value_m,
                           scene::read_antenna_height(ends[1]).value_m};
  const bool remote_transmits =
      in.text_or("clutter_at", given_m[0] <= given_m[1] ? "transmitter" : "receiver") == "receiver";
  if (remote_transmits) std::swap(ends[0], ends[1]);

  scene::PathSetting setting{
      .remote_transmits = remote_transmits,
      .ground = scene::InterferencePath::read_ground(in, path, usual_model, scene::Remote::ground),
      .place_keys = "lat_deg and lon_deg at both ends",
      .usual_model = usual_model};
  std::array<geo::LatLon, 2> places;
  geo::Course course;
  if (in.has("distance_km") || !ends[0].has("lat_deg")) {
    course = {in.number("distance_km"), 90.0};
  } else {
    for (std::size_t i = 0; i < ends.size(); ++i)
      places[i] = {ends[i].number("lat_deg"), ends[i].number("lon_deg")};
    course = geo::course(places[0], places[1]);
    setting.plane.emplace(places[0].lat_deg, places[0].lon_deg);
    setting.mid_path = geo::destination(places[0], {course.distance_km / 2.0, course.azimuth_deg});
  }
  const auto height_m = [&](std::size_t i) {
    return scene::checked_height_m(ends[i], scene::read_antenna_height(ends[i]), setting.ground,
                                   places[i]);
  };
  setting.local_heights = scene::HeightRange::of(height_m(0));
  setting.remote_height_m = height_m(1);
  if (setting.remote_height_m > scene::tallest_mast_m) {
    setting.remote = scene::Remote::platform;
  } else if (scene::InterferencePath::is_slant(path, usual_model)) {
    setting.remote = scene::Remote::aircraft;
  }
  return {setting, scene::level_path(1000.0 * course.distance_km, course.azimuth_deg,
                                     setting.local_heights.lowest_m, setting.remote_height_m)};
}

Terms evaluate_link(const job::Section& in) {
  const job::Section sender = in.table("transmitter");
  const job::Section victim = in.table("receiver");
  const scene::Carrier channel = scene::read_carrier(
      sender, {sender.number("freq_mhz"), sender.number("bandwidth_mhz")}, "power_dbm");
  const radio::Band band{victim.number_or("freq_mhz", channel.band.centre_mhz),
                         victim.number_or("bandwidth_mhz", channel.band.width_mhz)};
  scene::Receiver receiver{band.centre_mhz, scene::read_selectivity(victim, band),
                           read_end_antenna(victim, band.centre_mhz)};
  if (scene::has_noise(victim)) scene::read_noise(victim, receiver);
  scene::check_selectivity(victim, receiver.selectivity, channel.band);
  const scene::CoupledPower power = scene::coupled_power(
      {{channel}, scene::read_optional_unwanted(sender, channel)}, receiver.selectivity);

  auto [setting, geometry] = read_placement(in);
  if (geometry.slant_m == 0.0) in.fail("distance_km", "puts both antennas in one place");
  const scene::Antenna antenna = read_end_antenna(sender, channel.band.centre_mhz);
  setting.local_gain_dbi =
      (setting.remote_transmits ? receiver.antenna : antenna).pattern->peak_gain_dbi();
  const scene::Link link{{antenna, scene::read_aim(sender)},
                         {receiver.antenna, scene::read_aim(victim)},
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
  if (shown == budgets.end())
    in.fail("terms_of",
            "with these bands no such power passes; give a mask, aclr_db, a filter or acs_db");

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
