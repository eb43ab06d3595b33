#include "scene/sources/airport/layout.hpp"

#include <fmt/core.h>

#include <cmath>

#include "guardband/radio/antenna/direction.hpp"
#include "scene/sources/shapes.hpp"

namespace guardband::scene {
namespace {

constexpr double max_sectors = 100'000;
constexpr job::Range ground_range_m{-1e6, 1e6};
constexpr job::Range mast_range_m{0, 1000};
constexpr job::Range sector_range_deg{-360, 360};

Rectangle read_zone(const job::Section& runway, std::string_view name) {
  const job::Section zone = runway.table(name);
  const double beyond_m = zone.number("beyond_ends_m");
  return {-beyond_m, runway.number("length_m") + beyond_m, zone.number("half_width_m")};
}

geo::Quantities sector_quantities() {
  geo::Quantities quantities = transmitter_quantities("azimuth az azi");
  quantities.push_back({"bearing_deg", "bearing trueazimuth heading", sector_range_deg});
  return quantities;
}

job::Keys zone_keys(std::string_view beyond_ends_m, std::string_view half_width_m) {
  return {job::number("beyond_ends_m", {0, 100'000}, "Past each end of the runway.")
              .with_default(beyond_ends_m),
          job::number("half_width_m", {0, 100'000}, "On each side of its centre line.")
              .with_default(half_width_m)};
}

}  // namespace

job::Keys AirportLayout::runway_keys() {
  using namespace job;
  return {
      number("length_m", {0, 10'000}, "From the threshold to the far end.").with_default("3000"),
      number("touchdown_m", {0, 10'000}, "Where the glide path meets it.").with_default("300"),
      number("bearing_deg", {-360, 360}, "The direction of landing, clockwise from north.")
          .with_default("90"),
      number("lat_deg", {-90, 90}, "The latitude of its threshold, for terrain."),
      number("lon_deg", {-180, 180}, "The longitude of its threshold."),
      table("rule", zone_keys("2100", "910"),
            "Where the rule keeps beams at or below the horizon."),
      table("clear", zone_keys("900", "150"), "Where the grid has no sites.")};
}

job::Keys AirportLayout::station_keys() {
  using namespace job;
  const Keys station{
      text("name", "For overrides, such as network.station.NAME.x_m."),
      number("x_m", ground_range_m,
             "Along the runway from its threshold; negative under the approach."),
      number("y_m", ground_range_m, "To the left of the centre line."),
      numbers("azimuth_deg", sector_range_deg, "The azimuth of each sector, anticlockwise from x."),
      numbers("bearing_deg", sector_range_deg,
              "The same, clockwise from north, in place of azimuth_deg."),
      number("height_m", mast_range_m, "The height of its antennas; by default network.height_m."),
      height_amsl_key()};
  return {
      tables("station", station, "Listed base stations."),
      geo::shape_key(
          "stations_file",
          "A file with a row for each sector: x_m and y_m, or its latitude and longitude; "
          "azimuth_deg or bearing_deg; and optionally its own height, tilt and radio.",
          sector_quantities()),
      number("height_m", mast_range_m, "The height of the stations' antennas.").with_default("25"),
      number("intersite_m", {10, 100'000}, "Adds a hexagonal grid of three-sector sites."),
      number("extent_m", {0, 100'000}, "How far the grid reaches from glide path and runway.")
          .with_default("3000")};
}

AirportLayout::AirportLayout(const job::Section& job, Ground ground, double glide_slope_deg,
                             double top_altitude_m)
    : runway_(job.table("runway")),
      ground_(std::move(ground)),
      glide_path_{job.table("runway").number("touchdown_m"),
                  tan(core::to_radians(glide_slope_deg))},
      bearing_deg_(job.table("runway").number("bearing_deg")),
      rule_zone_(read_zone(job.table("runway"), "rule")),
      height_m_(job.table("network").number("height_m")),
      downtilt_deg_(job.table("network").table("antenna").number("downtilt_deg")) {
  const job::Section& runway = runway_;
  const job::Section network = job.table("network");
  if (glide_slope_deg < 0.1) {
    job.table("flight").fail("glide_slope_deg", "an approach to a runway needs at least 0.1");
  }
  if (glide_path_.touchdown_m > runway.number("length_m"))
    runway.fail("touchdown_m", "is past the runway's end");

  if (runway.has("lat_deg") || runway.has("lon_deg") || ground_.has_relief())
    plane_.emplace(runway.number("lat_deg"), runway.number("lon_deg"));

  if (ground_.has_relief()) name_bearing();

  network.require_any({"intersite_m", "station", "stations_file"},
                      "give intersite_m, or list stations");
  for (const job::Section& station : network.tables("station")) {
    add_listed(station);
    if (listed_.size() > static_cast<std::size_t>(max_sectors)) break;
  }
  radios_.index_of({}, network.location(""));
  if (network.has("stations_file")) add_file(network);

  auto count = static_cast<double>(listed_.size());
  if (network.has("intersite_m")) {
    intersite_m_ = network.number("intersite_m");
    const double extent_m = network.number("extent_m");
    covered_ = {min(glide_path_.x_m(top_altitude_m), 0.0) - extent_m,
                runway.number("length_m") + extent_m, extent_m};
    kept_clear_ = read_zone(runway, "clear");
    count += cell_azimuths_deg.size() * most_hexagonal_sites(covered_, intersite_m_);
  }
  if (count == 0.0) network.fail("", "it lists no stations");
  if (count > max_sectors) {
    network.fail("",
                 fmt::format("{:.0f} sectors are more than the limit of {}", count, max_sectors));
  }
}

void AirportLayout::name_bearing() const {
  if (!runway_.has("bearing_deg"))
    runway_.assume("aircraft land towards the east; give runway.bearing_deg");
}

Pose AirportLayout::aircraft_at(double altitude_m) const {
  Pose pose = glide_path_.pose_at(altitude_m);
  if (!ground_.has_relief()) return pose;
  pose.height_m += ground_.height_m(place_on_earth({0.0, 0.0})) -
                   ground_.height_m(place_on_earth({pose.point.x_m, pose.point.y_m}));
  if (pose.height_m <= 0.0) {
    runway_.fail(
        "bearing_deg",
        fmt::format("at an altitude of {:g} m the glide path is {:.0f} m under the terrain",
                    altitude_m, -pose.height_m));
  }
  runway_.assume(
      "altitudes are above the runway's threshold, and the echo comes from level ground at that "
      "height");
  return pose;
}

void AirportLayout::add(const Point& place_m, double anticlockwise_deg, double height_m,
                        std::vector<BaseStation>& stations) const {
  stations.push_back({place_m, 90.0 - anticlockwise_deg, height_m, downtilt_deg_});
}

void AirportLayout::add_listed(const job::Section& table) {
  const Point place_m{table.number("x_m"), table.number("y_m")};
  const double height_m =
      table.has("height_amsl_m")
          ? checked_height_m(table, read_antenna_height(table), ground_, place_on_earth(place_m))
          : table.number_or("height_m", height_m_);
  const bool has_bearings = table.has("bearing_deg");
  if (has_bearings) name_bearing();
  for (const double angle_deg : table.numbers(has_bearings ? "bearing_deg" : "azimuth_deg")) {
    add(place_m, has_bearings ? bearing_deg_ - angle_deg : angle_deg, height_m, listed_);
  }
}

void AirportLayout::add_file(const job::Section& network) {
  const geo::SiteTable sites = read_station_list(network, "stations_file", sector_quantities(),
                                                 {"x_m", "y_m", "azimuth_deg", "height_m"}, true);
  if (sites.size() > static_cast<std::size_t>(max_sectors))
    network.fail("stations_file", fmt::format("{} sectors are more than the limit of {}",
                                              sites.size(), max_sectors));
  const bool is_on_earth = !sites.points().empty();
  if (is_on_earth && !plane_) plane_.emplace(runway_.number("lat_deg"), runway_.number("lon_deg"));
  const std::string_view angle_key =
      sites.has("bearing_deg") && !sites.has("azimuth_deg") ? "bearing_deg" : "azimuth_deg";
  if (sites.has("bearing_deg") && sites.has("azimuth_deg"))
    network.warn("stations_file", "its bearings are not used, as it has azimuths");
  const bool is_from_north = is_on_earth || angle_key == "bearing_deg";
  if (is_from_north) name_bearing();
  if (!is_from_north)
    network.inform(
        "Beside x and y, azimuths are anticlockwise from x; a column bearing_deg is clockwise from "
        "north");

  for (std::size_t site = 0; site < sites.size(); ++site) {
    double angle_deg = sites.required_number(site, angle_key);
    Point place_m{};
    if (is_on_earth) {
      const geo::PlanePoint point =
          plane_.value().of_ground(sites.points()[site].lat_deg, sites.points()[site].lon_deg);
      const auto [x_m, y_m] =
          turned<double>({point.x_m, point.y_m}, radio::sin_cos_deg(bearing_deg_ - 90.0));
      place_m = {x_m, y_m};
      angle_deg += point.north_deg;
    } else {
      place_m = {sites.required_number(site, "x_m"), sites.required_number(site, "y_m")};
    }
    if (max(abs(place_m[0]), abs(place_m[1])) > ground_range_m.max)
      throw core::InputError(sites.location(site), "is over 1,000 km from the runway");
    const AntennaHeight height = own_height(sites, site).value_or(AntennaHeight{height_m_});
    add(place_m, is_from_north ? bearing_deg_ - angle_deg : angle_deg,
        mast_height_m(network, height, ground_, place_on_earth(place_m), sites.location(site)),
        listed_);
    listed_.back().downtilt_deg = -own_elevation_deg(sites, site).value_or(-downtilt_deg_);
    listed_.back().radio = radios_.index_of(own_radio(sites, site), sites.location(site));
  }
}

geo::LatLon AirportLayout::place_on_earth(const Point& place_m) const {
  const auto [east_m, north_m] = on_plane(place_m);
  return plane_ ? place_of(*plane_, east_m, north_m) : geo::LatLon{};
}

HeightRange AirportLayout::station_heights() const {
  HeightRange heights;
  if (intersite_m_ > 0.0) heights.add(height_m_);
  for (const BaseStation& station : listed_) heights.add(station.height_m);
  return heights;
}

double AirportLayout::farthest_station_m(double x_m) const {
  double farthest_m =
      intersite_m_ > 0.0
          ? std::hypot(max(x_m - covered_.from_x_m, covered_.to_x_m - x_m), covered_.half_width_m)
          : 0.0;
  for (const BaseStation& station : listed_)
    farthest_m = max(farthest_m, std::hypot(station.place_m[0] - x_m, station.place_m[1]));
  return farthest_m;
}

Point AirportLayout::on_plane(const Point& place_m) const {
  const auto [east_m, north_m] =
      turned<double>({place_m[0], place_m[1]}, radio::sin_cos_deg(90.0 - bearing_deg_));
  return {east_m, north_m};
}

std::vector<BaseStation> AirportLayout::draw_stations(core::RandomSequence& random) const {
  std::vector<BaseStation> stations = listed_;
  if (intersite_m_ == 0.0) return stations;
  for (const Point& site_m : draw_hexagonal_sites(covered_, intersite_m_, random)) {
    if (kept_clear_.holds(site_m)) continue;
    for (const double azimuth_deg : cell_azimuths_deg)
      add(site_m, azimuth_deg, height_m_, stations);
  }
  return stations;
}

}  // namespace guardband::scene
