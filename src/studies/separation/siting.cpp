#include "studies/separation/siting.hpp"

namespace guardband::studies::separation {
namespace {

constexpr double usual_mast_m = 30.0;

/// The boresight; its azimuth is known only if the job gives one or a satellite.
geo::LookAngles read_pointing(const job::Section& victim, double height_m, bool needs_azimuth) {
  if (!victim.has("satellite_lon_deg")) {
    return {needs_azimuth ? victim.number("azimuth_deg") : 0.0,
            victim.has("antenna") ? victim.number("elevation_deg") : 0.0};
  }
  return scene::read_look_at_satellite(victim, {victim.number("lat_deg"), victim.number("lon_deg")},
                                       height_m);
}

double read_interferer_height_m(const job::Section& interferer, const scene::Ground& ground,
                                bool is_needed) {
  if (interferer.has("height_amsl_m") && ground.has_relief()) {
    interferer.fail("height_amsl_m", "needs one place on the terrain; give height_m");
  }
  // A default that went into the resolved job would there look like a height that the user knows.
  return is_needed ? scene::checked_height_m(interferer, scene::read_antenna_height(interferer),
                                             ground, {})
                   : usual_mast_m;
}

}  // namespace

scene::PathQuery<double> Siting::geometry(double distance_km) const {
  scene::PathQuery<double> query = scene::level_path(
      1000.0 * distance_km, bearing_deg, setting.local_heights.lowest_m, setting.remote_height_m);
  if (!has_heights) scene::draw_straight_line(0.0, false, query);
  return query;
}

scene::DistanceSearch Siting::search(const scene::Link& link) const {
  if (terrain_length_km) {
    const double step_km = setting.ground.terrain()->step_m() / 1000.0;
    return {*terrain_length_km, 1e-3, [step_km](double distance_km) {
              return max(distance_km - step_km, distance_km / 1.01);
            }};
  }
  return scene::level_search(link.paths.first(),
                             has_heights && (link.receiver.antenna.is_directional ||
                                             link.transmitter.antenna.is_directional));
}

job::Keys victim_siting_keys() {
  return {
      job::number("height_m", {0.1, 30'000}, "Above the ground.").with_default("6"),
      scene::height_amsl_key(),
      job::number("lat_deg", {-90, 90}, "Its latitude, for terrain or a satellite."),
      job::number("lon_deg", {-180, 180}, "Its longitude."),
      scene::satellite_key(),
      job::number("azimuth_deg", {-360, 360},
                  "Over terrain, in place of a satellite: where it points, clockwise from north."),
      job::number("elevation_deg", {0, 90}, "The elevation of the antenna's boresight."),
      job::number("azimuth_offset_deg", {-180, 180},
                  "How far to the left of the boresight the interferer lies.")
          .with_default("0")};
}

Siting read_siting(const job::Section& job, const scene::Antenna& victim_antenna) {
  const job::Section victim = job.table("victim");
  const job::Section interferer = job.table("interferer");
  const job::Section path = job.table("path");
  const scene::Ground ground = scene::InterferencePath::read_ground(
      job, path, scene::plain_path_model, scene::Remote::ground);
  const bool has_terrain = ground.terrain() != nullptr;
  Siting siting{
      .setting = {.remote_transmits = true,
                  .ground = ground,
                  .place_keys = "victim.lat_deg and lon_deg",
                  .usual_model = scene::plain_path_model,
                  .usual_lat_deg = 45.0},
      .has_heights = interferer.has("height_m") || interferer.has("height_amsl_m") ||
                     ground.has_relief() ||
                     scene::InterferencePath::needs_heights(path, scene::plain_path_model)};
  scene::PathSetting& setting = siting.setting;

  geo::LatLon place;
  if (has_terrain || victim.has("lat_deg")) {
    place = {victim.number("lat_deg"), victim.number("lon_deg")};
    setting.plane.emplace(place.lat_deg, place.lon_deg);
    setting.mid_path = place;
  }
  const double height_m =
      scene::checked_height_m(victim, scene::read_antenna_height(victim), ground, place);
  setting.local_heights = scene::HeightRange::of(height_m);
  setting.remote_height_m = read_interferer_height_m(interferer, ground, siting.has_heights);

  const geo::LookAngles boresight = read_pointing(victim, height_m, has_terrain);
  const double left_deg =
      victim.has("antenna") || has_terrain ? victim.number("azimuth_offset_deg") : 0.0;
  siting.victim_aim = {left_deg, boresight.elevation_deg};
  siting.bearing_deg = boresight.azimuth_deg - left_deg;
  if (has_terrain) {
    siting.terrain_length_km = job.number("max_distance_km");
    static_cast<void>(
        ground.require_along(place, {*siting.terrain_length_km, siting.bearing_deg}, 0.0));
  }
  if (!siting.has_heights && victim_antenna.is_directional) {
    victim.assume(
        "the interferer is on the earth station's horizon; give interferer.height_m, as a near "
        "mast stands above it");
  }
  return siting;
}

}  // namespace guardband::studies::separation
