#pragma once

// Ground coordinates: x runs along the runway from its threshold, in the direction of landing, and
// y to the left. The aircraft comes from negative x.

#include <vector>

#include "guardband/core/random.hpp"
#include "guardband/core/units.hpp"
#include "guardband/job/section.hpp"
#include "scene/paths/path_setting.hpp"
#include "scene/sources/sectors.hpp"

namespace guardband::studies::altimeter {

inline constexpr std::string_view usual_path_model = "free-space";

/// The runway, and the stations around it: those listed, and a hexagonal grid.
class Layout {
 public:
  Layout(const job::Section& job, double glide_slope_deg, double top_altitude_m);
  [[nodiscard]] static job::Keys runway_keys();
  /// Its share of the keys of [network].
  [[nodiscard]] static job::Keys station_keys();

  [[nodiscard]] double aircraft_x_m(double altitude_m) const {
    return touchdown_m_ - altitude_m / slope_;
  }
  /// Where the airport rule holds.
  [[nodiscard]] const scene::Rectangle& rule_zone() const { return rule_zone_; }

  [[nodiscard]] scene::HeightRange station_heights() const;
  /// How far a station can be from this point of the centre line.
  [[nodiscard]] double farthest_station_m(double x_m) const;
  [[nodiscard]] const scene::Ground& ground() const { return ground_; }
  /// About the runway's threshold, if the job puts that on the Earth.
  [[nodiscard]] const std::optional<geo::EqualAreaPlane>& plane() const { return plane_; }
  /// Turns x and y into east and north.
  [[nodiscard]] scene::Point on_plane(const scene::Point& place_m) const;

  /// The grid lies anywhere with equal chance.
  [[nodiscard]] std::vector<scene::BaseStation> draw_stations(core::RandomSequence& random) const;

 private:
  void add_listed(const job::Section& table);
  void add_file(const std::filesystem::path& file);
  void add(const scene::Point& place_m, double anticlockwise_deg, double height_m,
           std::vector<scene::BaseStation>& stations) const;

  scene::Ground ground_;
  std::optional<geo::EqualAreaPlane> plane_;
  double touchdown_m_;
  double slope_;
  double bearing_deg_;
  scene::Rectangle rule_zone_;
  std::vector<scene::BaseStation> listed_;
  double height_m_;
  double downtilt_deg_;
  double intersite_m_ = 0.0;  // 0 without a grid
  scene::Rectangle covered_{};
  scene::Rectangle kept_clear_{};
};

}  // namespace guardband::studies::altimeter
