#pragma once

// Ground coordinates: x runs along the runway from its threshold, in the direction of landing, and
// y to the left. The aircraft comes from negative x.

#include <vector>

#include "guardband/core/random.hpp"
#include "guardband/core/units.hpp"
#include "guardband/job/section.hpp"
#include "scene/motion/glide_path.hpp"
#include "scene/paths/path_setting.hpp"
#include "scene/sources/base_station.hpp"
#include "scene/sources/hexagonal_grid.hpp"
#include "scene/sources/listed.hpp"

namespace guardband::scene {

/// The runway, and the stations around it: those listed, and a hexagonal grid.
class AirportLayout {
 public:
  AirportLayout(const job::Section& job, Ground ground, double glide_slope_deg,
                double top_altitude_m);
  [[nodiscard]] static job::Keys runway_keys();
  /// Its share of the keys of [network].
  [[nodiscard]] static job::Keys station_keys();

  [[nodiscard]] const GlidePath& glide_path() const { return glide_path_; }
  /// The first is the job's own, which the grid has.
  [[nodiscard]] const Distinct<OwnRadio>& radios() const { return radios_; }
  /// Where the airport rule holds.
  [[nodiscard]] const Rectangle& rule_zone() const { return rule_zone_; }

  [[nodiscard]] HeightRange station_heights() const;
  /// How far a station can be from this point of the centre line.
  [[nodiscard]] double farthest_station_m(double x_m) const;
  [[nodiscard]] const Ground& ground() const { return ground_; }
  /// About the runway's threshold, if the job puts that on the Earth.
  [[nodiscard]] const std::optional<geo::EqualAreaPlane>& plane() const { return plane_; }
  /// Turns x and y into east and north.
  [[nodiscard]] Point on_plane(const Point& place_m) const;

  /// Where an aircraft is at this altitude above the runway's threshold. Its `height_m` is above
  /// the ground below it. Refuses a glide path that runs into the terrain.
  [[nodiscard]] Pose aircraft_at(double altitude_m) const;

  /// The grid lies anywhere with equal chance.
  [[nodiscard]] std::vector<BaseStation> draw_stations(core::RandomSequence& random) const;

 private:
  /// Has the summary name the default of the runway's bearing, where that turns anything.
  void name_bearing() const;
  void add_listed(const job::Section& table);
  void add_file(const job::Section& network);
  [[nodiscard]] geo::LatLon place_on_earth(const Point& place_m) const;
  void add(const Point& place_m, double anticlockwise_deg, double height_m,
           std::vector<BaseStation>& stations) const;

  job::Section runway_;
  Ground ground_;
  std::optional<geo::EqualAreaPlane> plane_;
  GlidePath glide_path_;
  double bearing_deg_;
  Rectangle rule_zone_;
  std::vector<BaseStation> listed_;
  Distinct<OwnRadio> radios_{max_listed_radios, "radios"};
  double height_m_;
  double downtilt_deg_;
  double intersite_m_ = 0.0;  // 0 without a grid
  Rectangle covered_{};
  Rectangle kept_clear_{};
};

}  // namespace guardband::scene
