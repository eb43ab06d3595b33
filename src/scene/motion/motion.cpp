#include "scene/motion/motion.hpp"

#include <fmt/core.h>

#include <Eigen/Geometry>

#include "scene/antenna.hpp"
#include "scene/sources/shapes.hpp"

namespace guardband::scene {
namespace {

using Eigen::AngleAxisd;
using Eigen::Matrix3d;
using Eigen::Vector3d;
using geo::sphere_radius_m;

const geo::EqualAreaPlane& plane_for(const job::Section& section, std::string_view key,
                                     const StudyArea& area) {
  if (!area.plane) section.fail(key, "needs the network's place: topology.lat_deg and lon_deg");
  return *area.plane;
}

/// The angle at the Earth's centre between a satellite and the point that it sees at this nadir
/// angle.
double central_angle_rad(double height_m, double nadir_deg) {
  const double nadir_rad = core::to_radians(nadir_deg);
  return asin((1.0 + height_m / sphere_radius_m) * sin(nadir_rad)) - nadir_rad;
}

void read_scanner(const job::Section& section, Motion& motion) {
  motion.kind = Motion::Kind::scanner;
  motion.nadir_deg = read_uniform(section, "nadir_deg");
  motion.bearing_deg = section.number("bearing_deg");
  const double limb_deg = core::to_degrees(asin(1.0 / (1.0 + motion.height_m / sphere_radius_m)));
  if (motion.nadir_deg.max >= limb_deg) {
    section.fail(
        "nadir_deg",
        fmt::format("the beam misses the Earth, whose limb is at {:.2f} degrees", limb_deg));
  }
}

void read_geographic(const job::Section& section, const StudyArea& area, Motion& motion) {
  const geo::EqualAreaPlane& plane =
      plane_for(section, section.has("lon_deg") ? "lon_deg" : "lat_deg", area);
  if (!motion.has_altitude) {
    motion.point = plane.of_ground(section.number("lat_deg"), section.number("lon_deg"));
    return;
  }
  motion.kind = Motion::Kind::satellite;
  motion.point =
      plane.below_satellite(section.number_or("lat_deg", 0.0), section.number("lon_deg"));
  const auto angle_rad = [](double chord_m) {
    return 2.0 * asin(min(chord_m / (2.0 * sphere_radius_m), 1.0));
  };
  if (angle_rad(std::hypot(motion.point.x_m, motion.point.y_m)) - angle_rad(area.radius_m) >
      acos(1.0 / (1.0 + motion.height_m / sphere_radius_m))) {
    section.fail("lon_deg", "it is below the horizon of the whole network");
  }
}

void read_random_place(const job::Section& section, const StudyArea& area, Motion& motion) {
  const std::string kind = section.text("placing");
  if (kind == "ring") {
    motion.kind = Motion::Kind::ring;
    motion.ring_m = {section.number("min_distance_m"), section.number("max_distance_m")};
    if (motion.ring_m.min > motion.ring_m.max)
      section.fail("min_distance_m", "is above max_distance_m");
    return;
  }
  if (area.hexagons.empty()) section.fail("placing", "needs a macrocell or hotspot topology");
  motion.kind = kind == "cell" ? Motion::Kind::cell : Motion::Kind::network;
  motion.ring_m.min = section.number("min_distance_m");
  if (motion.ring_m.min > area.hexagon_radius_m) {
    section.fail("min_distance_m", "must be under a third of the intersite distance");
  }
}

void read_pointing(const job::Section& section, const StudyArea& area, Motion& motion) {
  if (section.has("satellite_lon_deg")) {
    static_cast<void>(plane_for(section, "satellite_lon_deg", area));
    motion.satellite_lon_deg = section.number("satellite_lon_deg");
  } else if (section.has("azimuth_deg") || section.has("elevation_deg")) {
    motion.pointing = {read_uniform(section, "azimuth_deg"),
                       read_uniform(section, "elevation_deg")};
  } else if (section.has("aim")) {
    const auto points = section.points("aim");
    if (points.size() != 1 || abs(points[0][0]) > 90.0 || abs(points[0][1]) > 180.0) {
      section.fail("aim", "give one [latitude, longitude]");
    }
    motion.aim = plane_for(section, "aim", area).of_ground(points[0][0], points[0][1]);
  }
}

geo::PlanePoint draw_within_cell(const StudyArea& area, std::size_t cell, double min_distance_m,
                                 core::RandomSequence& numbers) {
  const double radius_m = area.hexagon_radius_m;
  // The site is at the corner that the cell's azimuth points away from.
  const SinCos<double> azimuth =
      radio::sin_cos_deg(cell_azimuths_deg[cell % cell_azimuths_deg.size()]);
  while (true) {
    const std::array draws{numbers.uniform(), numbers.uniform(), numbers.uniform()};
    const Offset<double> unit = within_hexagon(draws[0], draws[1], draws[2]);
    if (radius_m * std::hypot(unit.x + azimuth.cos, unit.y + azimuth.sin) < min_distance_m)
      continue;
    const Point& centre = area.hexagons[cell];
    return {centre[0] + radius_m * unit.x, centre[1] + radius_m * unit.y};
  }
}

geo::PlanePoint draw_point(const Motion& motion, const StudyArea& area,
                           core::RandomSequence& numbers) {
  const std::array draws{numbers.uniform(), numbers.uniform()};
  const auto polar = [](double radius_m, double bearing_deg) {
    const SinCos<double> bearing = radio::sin_cos_deg(bearing_deg);
    return geo::PlanePoint{radius_m * bearing.sin, radius_m * bearing.cos};
  };
  switch (motion.kind) {
    case Motion::Kind::fixed:
    case Motion::Kind::satellite:
      return motion.point;
    case Motion::Kind::scanner: {
      const double angle_rad = central_angle_rad(motion.height_m, motion.nadir_deg.at(draws[0]));
      return polar(2.0 * sphere_radius_m * sin(angle_rad / 2.0), motion.bearing_deg);
    }
    case Motion::Kind::ring: {
      const UniformRange squared_m2{square(motion.ring_m.min), square(motion.ring_m.max)};
      return polar(sqrt(squared_m2.at(draws[0])), 360.0 * draws[1]);
    }
    case Motion::Kind::cell:
    case Motion::Kind::network:
      break;
  }
  const std::size_t choices = motion.kind == Motion::Kind::cell ? 3 : area.hexagons.size();
  return draw_within_cell(area, static_cast<std::size_t>(draws[0] * static_cast<double>(choices)),
                          motion.ring_m.min, numbers);
}

/// The frame at a point: its origin, and its x, y and up as columns.
Eigen::Isometry3d frame_at(const geo::PlanePoint& point, double height_m, bool is_curved) {
  Eigen::Isometry3d frame(Eigen::Translation3d(point.x_m, point.y_m, height_m));
  if (!is_curved) return frame;
  const geo::LocalAxes<double> axes = geo::local_axes(point.x_m, point.y_m);
  frame.linear() << Vector3d(axes.x.data()), Vector3d(axes.y.data()), Vector3d(axes.up.data());
  frame.translation() = Vector3d(geo::on_sphere_m(point.x_m, point.y_m, height_m, axes).data());
  return frame;
}

double ground_height_m(const Motion& motion, const StudyArea& area, const geo::PlanePoint& point) {
  return motion.ground.has_relief()
             ? motion.ground.height_m(place_of(area.plane.value(), point.x_m, point.y_m))
             : 0.0;
}

/// The azimuth is from the plane's y axis.
geo::LookAngles look_at_satellite(const Motion& motion, const StudyArea& area,
                                  const geo::PlanePoint& point) {
  const geo::EqualAreaPlane& plane = area.plane.value();
  const geo::LatLon place = place_of(plane, point.x_m, point.y_m);
  geo::LookAngles look =
      geo::look_at_geostationary(place, ground_height_m(motion, area, point) + motion.height_m,
                                 motion.satellite_lon_deg.value());
  look.azimuth_deg += plane.of_ground(place.lat_deg, place.lon_deg).north_deg;
  return look;
}

}  // namespace

job::Key uniform_key(std::string_view name, job::Range range, std::string_view help) {
  const job::Keys ends{
      job::number("min", range,
                  "The least value. One is drawn afresh for each snapshot or landing"),
      job::number("max", range, "The greatest value")};
  return job::either(name, {job::number("", range, ""), job::table("", ends, "")}, help);
}

UniformRange read_uniform(const job::Section& section, std::string_view key) {
  if (!section.has(key)) return {section.number_or(key, 0.0), 0.0};
  if (section.kind(key) == job::Kind::number) return {section.number(key), section.number(key)};
  const UniformRange range{section.table(key).number("min"), section.table(key).number("max")};
  if (range.min > range.max) section.fail(key, "min is above max");
  return range;
}

Remote Motion::remote() const {
  if (is_in_space()) return Remote::satellite;
  return has_altitude || height_m > tallest_mast_m ? Remote::platform : Remote::ground;
}

bool Motion::moves() const {
  return kind == Kind::ring || kind == Kind::cell || kind == Kind::network || nadir_deg.varies();
}

bool Motion::varies() const {
  return moves() ||
         (pointing && (pointing->azimuth_deg.varies() || pointing->elevation_deg.varies()));
}

double Motion::reach_m() const {
  return is_in_space() ? 0.0 : max(std::hypot(point.x_m, point.y_m), ring_m.max);
}

job::Keys motion_keys() {
  const job::Range far{-1e9, 1e9};
  return {
      job::number("altitude_km", {0.001, 1e6},
                  "The altitude of a satellite or a platform, above the network"),
      job::number("height_m", {0, 1e9}, "Above the ground, in place of altitude_km"),
      height_amsl_key(),
      uniform_key("nadir_deg", {0, 90},
                  "Places a satellite so that it sees the centre at this angle"),
      job::number("bearing_deg", {-360, 360},
                  "The bearing of that satellite from the network, clockwise from north")
          .with_default("0"),
      job::number("lat_deg", {-90, 90}, "Places it on the Earth; 0 for a satellite if left out"),
      job::number("lon_deg", {-180, 180}, "Places it on the Earth"),
      job::number("x_m", far, "Places it east of the network's centre, on the equal-area plane")
          .with_default("0"),
      job::number("y_m", far,
                  "Places it north of that centre. The distance along the ground exceeds that on "
                  "the plane, by 0.4 % at 2,000 km")
          .with_default("0"),
      job::choice("placing", {"ring", "cell", "network"},
                  "Places it afresh in each snapshot: in a ring about the centre, in a cell of the "
                  "central site, or in any cell"),
      job::number("min_distance_m", {0, 1e6},
                  "The inner radius of the ring, or from the site of its cell")
          .with_default("0"),
      job::number("max_distance_m", {0, 1e6}, "The outer radius of the ring"),
      uniform_key("azimuth_deg", {-360, 360}, "Points it, clockwise from north"),
      uniform_key("elevation_deg", {-90, 90}, "Points it, above its own horizontal"),
      satellite_key(),
      job::points("aim", "Points it at [latitude, longitude]; by default it aims at the centre"),
  };
}

Motion read_motion(const job::Section& section, const StudyArea& area) {
  Motion motion;
  section.require_any({"height_m", "height_amsl_m", "altitude_km"},
                      "give its height_m or its altitude_km");
  motion.has_altitude = !section.has("height_m") && !section.has("height_amsl_m");
  motion.height_m = motion.has_altitude ? 1000.0 * section.number("altitude_km")
                                        : read_antenna_height(section).value_m;

  if (section.has("placing")) {
    read_random_place(section, area, motion);
  } else if (section.has("lat_deg") || section.has("lon_deg")) {
    read_geographic(section, area, motion);
  } else if (section.has("nadir_deg") && !section.has("x_m") && !section.has("y_m")) {
    read_scanner(section, motion);
  } else {
    motion.point = {section.number("x_m"), section.number("y_m")};
  }
  read_pointing(section, area, motion);
  return motion;
}

void stand_on(Ground ground, const job::Section& section, const StudyArea& area, Motion& motion) {
  motion.ground = std::move(ground);
  if (motion.ground.terrain() != nullptr && !area.plane) {
    motion.ground.terrain_table().fail("",
                                       "needs the network's place: topology.lat_deg and lon_deg");
  }
  if (section.has("height_amsl_m")) {
    if (motion.moves() && motion.ground.has_relief())
      section.fail("height_amsl_m", "needs one place on the terrain; give height_m");
    const geo::LatLon place =
        area.plane ? place_of(*area.plane, motion.point.x_m, motion.point.y_m) : geo::LatLon{};
    motion.height_m = checked_height_m(section, read_antenna_height(section), motion.ground, place);
  }
  if (motion.satellite_lon_deg) {
    static_cast<void>(read_look_at_satellite(
        section, place_of(area.plane.value(), motion.point.x_m, motion.point.y_m),
        motion.height_m));
  }
}

Pose draw_pose(const Motion& motion, const StudyArea& area, core::RandomSequence numbers) {
  const geo::PlanePoint point = draw_point(motion, area, numbers);
  const Eigen::Isometry3d frame =
      frame_at(point, motion.height_m, area.is_curved || motion.is_in_space());

  double azimuth_rad = 0.0;
  double elevation_rad = 0.0;
  if (motion.satellite_lon_deg) {
    const geo::LookAngles look = look_at_satellite(motion, area, point);
    azimuth_rad = core::to_radians(90.0 - look.azimuth_deg);
    elevation_rad = core::to_radians(look.elevation_deg);
  } else if (motion.pointing) {
    const double compass_deg = motion.pointing->azimuth_deg.at(numbers.uniform()) + point.north_deg;
    azimuth_rad = core::to_radians(90.0 - compass_deg);
    elevation_rad = core::to_radians(motion.pointing->elevation_deg.at(numbers.uniform()));
  } else {
    const double rise_m =
        ground_height_m(motion, area, motion.aim) - ground_height_m(motion, area, point);
    const Vector3d aim =
        frame.inverse() * frame_at(motion.aim, rise_m, area.is_curved).translation();
    azimuth_rad = atan2(aim.y(), aim.x());
    elevation_rad = atan2(aim.z(), aim.head<2>().norm());
  }
  const Matrix3d axes = frame.linear() * (AngleAxisd(azimuth_rad, Vector3d::UnitZ()) *
                                          AngleAxisd(-elevation_rad, Vector3d::UnitY()));

  Pose pose{.point = point,
            .height_m = motion.height_m,
            .azimuth_deg = core::to_degrees(atan2(axes(1, 0), axes(0, 0))),
            .elevation_deg = core::to_degrees(asin(clamp_to(axes(2, 0), -1.0, 1.0)))};
  Vector3d::Map(pose.position_m.data()) = frame.translation();
  Vector3d::Map(pose.up.data()) = frame.linear().col(2);
  for (std::size_t axis = 0; axis < pose.axes.size(); ++axis) {
    Vector3d::Map(pose.axes[axis].data()) = axes.col(static_cast<Eigen::Index>(axis));
  }
  return pose;
}

}  // namespace guardband::scene
