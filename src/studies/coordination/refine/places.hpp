#pragma once

// The places of a run that refines: the job's positions, and others between them.

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <vector>

#include "guardband/geo/equal_area_plane.hpp"
#include "scene/motion/service_area.hpp"
#include "studies/coordination/scenario.hpp"

namespace guardband::studies::coordination {

/// An azimuth, in parts of the job's step, so that any wedge can be halved some ten times.
using Bearing = std::int32_t;
inline constexpr Bearing bearings_per_step = 1024;

/// A reach is taken at the criterion's level, and at these depths below it. A near miss shows where
/// a neighbouring radial may hit.
inline constexpr std::array reach_depths_db{0.0, 8.0, 20.0};
using Reaches = std::array<float, reach_depths_db.size()>;

/// The worst excess of a radial outside a fixed distance.
struct Peak {
  std::uint32_t pair = 0;  ///< Of a criterion and a fixed distance.
  float excess_db = -HUGE_VALF;
  float distance_km = 0.0F;
};

/// What is kept of a radial.
struct SweptRadial {
  std::vector<Reaches> reaches_km;  ///< By criterion.
  std::array<Peak, 3> peaks{};      ///< Those that came nearest to setting a power limit.
};

struct Place {
  scene::Position position;
  std::size_t origin;  ///< The job's position that it stands for.
  double gap_km;       ///< To the places beside it when it was made; 0 for a site.
  geo::PlanePoint on_plane;
  std::map<Bearing, SweptRadial> radials{};
};

class Places {
 public:
  using Ways = std::vector<std::vector<std::size_t>>;

  explicit Places(const Scenario& scenario);

  /// The job's positions come first. References stay valid.
  [[nodiscard]] const std::deque<Place>& all() const { return places_; }
  [[nodiscard]] Place& operator[](std::size_t index) { return places_[index]; }

  /// For each way along the service area, the places at half the gap, a quarter, and so on down to
  /// the terrain's step. It makes them, without radials, if they are new.
  [[nodiscard]] const Ways& beside(std::size_t index);
  /// The same from four of the terrain's steps down to a quarter of one, whatever the gap.
  [[nodiscard]] Ways close_to(std::size_t index);

  /// The highest crests of the service area around one of the job's positions. It makes them too.
  [[nodiscard]] std::vector<std::size_t> crests_near(std::size_t index);

  [[nodiscard]] Bearing full_turn() const;
  /// The same direction, from 0 up to a full turn.
  [[nodiscard]] Bearing wrapped(Bearing bearing) const;
  [[nodiscard]] double azimuth_deg(Bearing bearing) const;
  [[nodiscard]] Bearing bearing_of(double azimuth_deg) const;

 private:
  struct Line {
    std::vector<geo::LatLon> points;
    std::vector<double> distances_km{0.0};
  };

  [[nodiscard]] std::optional<scene::Position> along_line(const scene::Position& from,
                                                          double offset_km) const;
  [[nodiscard]] std::optional<scene::Position> within_area(const scene::Position& from,
                                                           geo::Course way) const;
  [[nodiscard]] bool is_of_polygon(const Place& place) const;
  Ways ways_from(const Place& place, double longest_km, double shortest_km);
  std::vector<std::size_t> crests_about(const Place& place, bool is_along_line);
  std::size_t find_or_add(scene::Position position, std::size_t origin, double gap_km);
  void add(const scene::Position& position, std::size_t origin, double gap_km);

  const Scenario& scenario_;
  geo::EqualAreaPlane plane_;
  std::vector<Line> lines_;
  std::deque<Place> places_;
  std::map<std::array<std::int64_t, 2>, std::size_t> by_point_;
  std::map<std::size_t, Ways> ways_beside_;
};

}  // namespace guardband::studies::coordination
