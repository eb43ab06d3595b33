#include "geo/cell_rings.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <iterator>
#include <limits>
#include <map>
#include <numeric>
#include <stdexcept>
#include <tuple>
#include <utility>

namespace guardband::geo {
namespace {

constexpr std::size_t on_no_ring = std::numeric_limits<std::size_t>::max();

std::pair<std::int64_t, std::int64_t> point_of(const CellCorner& corner) {
  return {corner.row, corner.column};
}

/// In reading order, each with a weight of 1 or -1. Where two cells touch at a point, both have a
/// corner there. Corners 0 and 1 then end an edge that runs east, and so do 2 and 3, and so on.
std::vector<CellCorner> single_corners(std::vector<CellCorner> given) {
  std::ranges::sort(given, {}, point_of);
  std::vector<CellCorner> corners;
  int step = 0;  // Across the edge that runs east from here.
  for (std::size_t i = 0; i < given.size();) {
    CellCorner sum = given[i];
    while (++i < given.size() && point_of(given[i]) == point_of(sum)) sum.weight += given[i].weight;
    if (std::abs(step += sum.weight) > 1)
      throw std::invalid_argument("the tiles of an outline overlap");
    corners.insert(corners.end(), std::abs(sum.weight),
                   {sum.row, sum.column, sum.weight > 0 ? 1 : -1});
  }
  return corners;
}

/// For each corner, the other end of its edge that runs north or south.
std::vector<std::size_t> ends_in_columns(const std::vector<CellCorner>& corners) {
  std::vector<std::size_t> order(corners.size());
  std::iota(order.begin(), order.end(), 0);
  // Of two at one point, the northern cell's comes first. That is the western if the weight is 1.
  std::ranges::sort(order, {}, [&](std::size_t i) {
    return std::tuple{corners[i].column, corners[i].row,
                      corners[i].weight * static_cast<std::int64_t>(i)};
  });
  std::vector<std::size_t> ends(corners.size());
  for (std::size_t i = 0; i < order.size(); ++i) ends[order[i]] = order[i ^ 1U];
  return ends;
}

/// Calls visit(corner) all the way round a ring.
template <class Visit>
void walk_ring(const std::vector<std::size_t>& ends, std::size_t first, const Visit& visit) {
  std::size_t corner = first;
  do {
    visit(corner);
    visit(corner ^ 1U);
    corner = ends[corner ^ 1U];
  } while (corner != first);
}

/// Where a ring touches itself, joins the four edges the other way, which cuts it in two.
void part_touching_rings(const std::vector<CellCorner>& corners, std::vector<std::size_t>& ends) {
  std::vector<std::size_t> ring_of(corners.size(), on_no_ring);
  for (std::size_t i = 0; i < corners.size(); ++i) {
    if (ring_of[i] == on_no_ring) walk_ring(ends, i, [&](std::size_t own) { ring_of[own] = i; });
  }
  for (std::size_t i = 1; i < corners.size(); ++i) {
    if (point_of(corners[i]) != point_of(corners[i - 1]) || ring_of[i] != ring_of[i - 1]) continue;
    std::swap(ends[i], ends[i - 1]);
    ends[ends[i]] = i;
    ends[ends[i - 1]] = i - 1;
  }
}

}  // namespace

void add_cell_corners(std::int64_t first_row, std::int64_t first_column, int side,
                      std::span<const std::uint8_t> marks, std::vector<CellCorner>& corners) {
  const auto width = static_cast<std::size_t>(side);
  const std::vector<std::uint8_t> clear(width);
  std::span above(clear);
  for (int row = 0; row <= side; ++row) {
    const std::span below = row < side ? marks.subspan(row * width, width) : std::span(clear);
    if (std::ranges::equal(above, below)) continue;
    int last_step = 0;
    for (int column = 0; column <= side; ++column) {
      const int step =
          column < side ? (below[column] != 0 ? 1 : 0) - (above[column] != 0 ? 1 : 0) : 0;
      if (step != last_step)
        corners.push_back({first_row + row, first_column + column, step - last_step});
      last_step = step;
    }
    above = below;
  }
}

std::vector<CellPolygon> cell_polygons(std::vector<CellCorner> corners) {
  corners = single_corners(std::move(corners));
  std::vector<std::size_t> ends = ends_in_columns(corners);
  part_touching_rings(corners, ends);

  std::vector<CellPolygon> polygons;
  std::vector<std::size_t> polygon_of(corners.size(), on_no_ring);
  std::map<std::int64_t, std::size_t> crossing;  // The tops of the edges that cross this row.
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const std::int64_t column = corners[i].column;
    if (polygon_of[i] == on_no_ring) {
      // This is a ring's top left corner. A hole belongs with the first edge to the west of it.
      const bool is_hole = corners[i].weight < 0;
      if (!is_hole) polygons.emplace_back();
      const std::size_t polygon = is_hole
                                      ? polygon_of[std::prev(crossing.lower_bound(column))->second]
                                      : polygons.size() - 1;
      CellRing& ring = polygons[polygon].emplace_back();
      walk_ring(ends, i, [&](std::size_t own) {
        polygon_of[own] = polygon;
        ring.push_back(corners[own]);
      });
    }
    if (ends[i] > i) {
      crossing[column] = i;
    } else if (crossing.at(column) == ends[i]) {
      crossing.erase(column);
    }
  }
  return polygons;
}

}  // namespace guardband::geo
