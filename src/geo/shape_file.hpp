#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "geo/columns.hpp"
#include "guardband/geo/shapes.hpp"

class OGRSpatialReference;

namespace guardband::geo {

/// Shapes, each with its row of a table.
template <class Shape>
struct ShapeRows {
  std::vector<Shape> shapes;
  std::vector<std::size_t> rows;

  void add(Shape shape, std::size_t row) {
    shapes.push_back(std::move(shape));
    rows.push_back(row);
  }
};

/// All that a file holds, in WGS 84, with every point checked.
struct ShapeFile {
  std::optional<Columns> columns{};  ///< Absent for points that a job lists itself.
  ShapeRows<LatLon> points{};
  ShapeRows<std::vector<LatLon>> lines{};
  ShapeRows<std::vector<Ring>> polygons{};
  bool has_altitudes = false;  ///< Whether any of its points has a third coordinate.
  std::shared_ptr<OGRSpatialReference> grid{};  ///< Its own system, if that is projected.
};

/// With more points along its long edges, which are straight in that system.
[[nodiscard]] Ring with_edges_on_grid(const Ring& corners, const OGRSpatialReference& grid,
                                      const TableFile& file);

/// The columns of a place, `name` and `part`; then these.
[[nodiscard]] Quantities with_place(const Quantities& more);

[[nodiscard]] ShapeFile read_map_layers(const TableFile& file, const Quantities& quantities);

/// Each row is a point. With `may_be_local`, a table with x and y and no `crs` gives no points.
[[nodiscard]] ShapeFile read_point_table(const TableFile& file, const Quantities& quantities,
                                         bool may_be_local);

/// The system that the key's `crs` states, with x first; null if it has none.
[[nodiscard]] std::shared_ptr<OGRSpatialReference> stated_crs(const TableFile& file);

/// Where other columns suggest that its points should not be joined just as they come.
void check_joins(const ShapeFile& shapes, const TableFile& file);

/// Empty unless these lines seem to make other polygons, each closed on itself, than are meant.
[[nodiscard]] std::string doubt_of_outlines(const std::vector<std::vector<LatLon>>& lines);

/// Has the job suspect the points that lie far from all the others: by `least_km` or more.
void name_far_points(const ShapeFile& shapes, const TableFile& file, double least_km);

}  // namespace guardband::geo
