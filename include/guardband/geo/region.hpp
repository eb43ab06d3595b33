#pragma once

#include <vector>

#include "guardband/geo/shapes.hpp"

namespace guardband::geo {

/// A polygon, indexed for testing many points. Threads may share it.
class Region {
 public:
  explicit Region(const Polygon& polygon);

  [[nodiscard]] const Bounds& bounds() const { return bounds_; }
  /// The longitude may be in any turn.
  [[nodiscard]] bool contains(LatLon point) const;
  /// The longitudes at which a parallel enters and leaves the polygon, from west to east.
  [[nodiscard]] std::vector<double> crossings_deg(double lat_deg) const;

 private:
  struct Edge {
    LatLon south;
    LatLon north;
  };

  [[nodiscard]] std::size_t band_of(double lat_deg) const;

  Bounds bounds_;
  std::vector<std::vector<Edge>> bands_;  ///< The edges in each band of latitude.
};

/// Points along a ring, its corners among them, so close that geodesics between them follow its
/// edges to within a few metres. The last repeats the first.
[[nodiscard]] std::vector<LatLon> trace(const Ring& ring);

}  // namespace guardband::geo
