#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "guardband/geo/shapes.hpp"

namespace guardband::geo {

struct CellCorner;

/// The outline of the marked cells of a raster that arrives one square tile at a time.
class CellOutline {
 public:
  CellOutline();

  /// Row by row from the north-west, `side` cells a side; non-zero marks a cell. Tiles must not
  /// overlap.
  void add_tile(std::int64_t first_row, std::int64_t first_column, int side,
                std::span<const std::uint8_t> marks);

  /// What has been added, as numbers that `add_corners` of another outline takes.
  [[nodiscard]] std::vector<double> corners() const;
  void add_corners(std::span<const double> corners);

  /// A valid MULTIPOLYGON in well-known text, cut at the antimeridian, with outer rings
  /// anticlockwise. `corner` is the north-west corner of cell (0, 0).
  [[nodiscard]] std::string wkt(LatLon corner, double cell_height_deg, double cell_width_deg) const;

 private:
  std::shared_ptr<std::vector<CellCorner>> corners_;
};

/// Well-known text, cut at the antimeridian.
[[nodiscard]] std::string wkt(LatLon point);
[[nodiscard]] std::string wkt(const Route& route);
[[nodiscard]] std::string wkt(const Polygon& polygon);

}  // namespace guardband::geo
