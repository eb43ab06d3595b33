#include "scene/paths/ground.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "guardband/radio/propagation/p452/inputs.hpp"

namespace guardband::scene {
namespace {

/// Keeps the first point in each cell of the finest grid that leaves no more than `most`.
std::vector<geo::LatLon> thinned(std::span<const geo::LatLon> points, std::size_t most) {
  std::vector<geo::LatLon> kept(points.begin(), points.end());
  // Cells never straddle a whole degree until they are that large, so no tile is lost.
  for (int level = -10; kept.size() > most; ++level) {
    std::map<std::pair<double, double>, geo::LatLon> by_cell;
    for (const geo::LatLon point : kept)
      by_cell.try_emplace({std::floor(std::ldexp(point.lat_deg, -level)),
                           std::floor(std::ldexp(point.lon_deg, -level))},
                          point);
    kept.clear();
    for (const auto& cell : by_cell) kept.push_back(cell.second);
  }
  return kept;
}

}  // namespace

job::Keys Ground::keys() {
  return {terrain_key(),
          job::choice("zone", {"inland", "coastal", "sea"},
                      "The radio-climatic zone of a path over level ground.")
              .with_default("inland"),
          job::number("ground_m", {-500, 9000}, "The height of level ground above sea level.")
              .with_default("0")};
}

job::Key Ground::terrain_key() {
  return job::table("terrain", geo::Terrain::keys(),
                    "Real ground. It may stand at the top of the job or under [path].");
}

Ground::Ground(const job::Section& path, bool has_profiles)
    : level_m_(path.optional_number("ground_m").value_or(0.0)) {
  if (!has_profiles) return;
  const std::string zone = path.text("zone");
  zone_ = zone == "sea"       ? geo::Zone::sea
          : zone == "coastal" ? geo::Zone::coastal
                              : geo::Zone::inland;
}

Ground::Ground(const job::Section& job, const job::Section& path, bool has_profiles) {
  if (path.has("terrain") || job.has("terrain")) {
    read_terrain(job, path);
  } else {
    *this = Ground(path, has_profiles);
  }
}

Ground Ground::with_terrain(const job::Section& job, const job::Section& path) {
  Ground ground;
  ground.read_terrain(job, path);
  if (!ground.has_relief()) ground.level_m_ = path.optional_number("ground_m").value_or(0.0);
  return ground;
}

void Ground::read_terrain(const job::Section& job, const job::Section& path) {
  const job::Section& table = table_.emplace((path.has("terrain") ? path : job).table("terrain"));
  if (path.has("zone") && !table.has("zone")) {
    // Other paths may share the table, so the zone of this one goes into a copy.
    const job::Section copy = table.own_copy();
    copy.apply_preset({{"zone", path.text("zone")}});
    terrain_.emplace(copy);
    return;
  }
  terrain_.emplace(table);
}

double Ground::height_m(geo::LatLon place) const {
  if (!has_relief()) return level_m_;
  // A profile, unlike a single height, refuses a gap or takes it for the sea as the job says.
  return level_m_ + terrain_->profile_along(place, {}).height_m.front();
}

void Ground::sample(const geo::Track& track, geo::Profile& profile) const {
  terrain_.value().sample(track, profile);
  if (level_m_ != 0.0) std::ranges::fill(profile.height_m, level_m_);
}

geo::Profile Ground::level_profile(double length_km) const {
  constexpr double step_m = 90.0;
  constexpr std::size_t max_steps = 20'000;
  const std::size_t steps = std::min(geo::count_steps(length_km, step_m), max_steps);
  return radio::p452::flat_profile(length_km, static_cast<int>(steps), zone_, level_m_);
}

std::vector<std::string> Ground::require(std::span<const geo::LatLon> centres,
                                         double radius_km) const {
  if (!terrain_) return {};
  std::vector<geo::Terrain::Note> notes;
  try {
    notes = terrain_->survey(centres, radius_km);
  } catch (const core::InputError& error) {
    terrain_table().fail("", error.what());
  }
  return geo::report(notes, terrain_table());
}

std::vector<std::string> Ground::require_along(geo::LatLon from, geo::Course course,
                                               double width_km) const {
  if (!terrain_) return {};
  // Discs as far apart as their radius cover a strip of 0.87 radii on each side.
  const double spacing_km = std::max({width_km, course.distance_km / 100.0, 0.001});
  const int count = 1 + static_cast<int>(course.distance_km / spacing_km);
  std::vector<geo::LatLon> centres;
  for (int i = 0; i <= count; ++i)
    centres.push_back(geo::destination(from, {course.distance_km * i / count, course.azimuth_deg}));
  return require(centres, 1.12 * spacing_km + terrain_->step_m() / 1000.0);
}

std::vector<std::string> Ground::require_between(std::span<const geo::LatLon> from,
                                                 std::span<const geo::LatLon> to) const {
  if (!terrain_) return {};
  std::vector<geo::LatLon> centres(from.begin(), from.end());
  centres.insert(centres.end(), to.begin(), to.end());
  const std::vector<geo::LatLon> ends = thinned(to, 200);
  for (const geo::LatLon start : thinned(from, 16)) {
    for (const geo::LatLon end : ends) {
      const geo::Course course = geo::course(start, end);
      const int count = static_cast<int>(std::clamp(course.distance_km / 5.0, 10.0, 100.0));
      for (int i = 1; i < count; ++i)
        centres.push_back(
            geo::destination(start, {course.distance_km * i / count, course.azimuth_deg}));
    }
  }
  // Wide discs would ask for tiles that no path reaches.
  constexpr double radius_km = 0.01;
  return require(thinned(centres, 20'000), radius_km);
}

job::Key height_amsl_key() {
  return job::number("height_amsl_m", {-500, 1e9},
                     "The antenna's height above sea level, in place of height_m.");
}

AntennaHeight read_antenna_height(const job::Section& station) {
  const bool is_above_sea_level = station.has("height_amsl_m");
  return {station.number(is_above_sea_level ? "height_amsl_m" : "height_m"), is_above_sea_level};
}

double read_level_height_m(const job::Section& station, const job::Section& path) {
  const AntennaHeight height = read_antenna_height(station);
  return height.is_above_sea_level ? checked_height_m(station, height, Ground(path, false), {})
                                   : height.value_m;
}

double checked_height_m(const job::Section& station, AntennaHeight height, const Ground& ground,
                        geo::LatLon place) {
  if (!height.is_above_sea_level) return height.value_m;
  const double ground_m = ground.height_m(place);
  if (height.value_m < ground_m) {
    station.fail("height_amsl_m",
                 fmt::format("is below the ground, which is at {:.1f} m there", ground_m));
  }
  if (!ground.has_relief() && ground_m == 0.0) {
    station.assume(
        "heights above sea level are taken over ground at sea level; give terrain or path.ground_m "
        "for higher ground");
  }
  return height.above(ground_m);
}

}  // namespace guardband::scene
