// The points of a table make one line for each `part`, in the order of their rows, and each line
// may then make a polygon. Here is what makes that doubtful.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>
#include <utility>

#include "geo/shape_file.hpp"

namespace guardband::geo {
namespace {

/// Those with one of these headings, unless the job leaves them out by name.
std::vector<std::size_t> columns_headed(const Columns& columns, const std::string& names) {
  const std::vector<std::string>& headings = columns.table().headings();
  std::vector<std::size_t> found;
  for (std::size_t column = 0; column < headings.size(); ++column) {
    if (match(headings[column], {"part", names}) && !columns.is_ignored_by_name(column))
      found.push_back(column);
  }
  return found;
}

void warn_of_unused_parts(const Columns& columns, const TableFile& file) {
  const core::CsvFile& table = columns.table();
  for (const std::size_t column : columns_headed(
           columns, "route routeid routename road roadname track trackid polygon polygonid ring")) {
    for (std::size_t row = 1; row < table.row_count(); ++row) {
      if (table.cell(row, column) == table.cell(0, column)) continue;
      return file.warn(
          fmt::format("all its points are joined, though \"{0:.40}\" changes at {1}; `columns = {{ "
                      "part = \"{0:.40}\" }}` parts them",
                      table.headings()[column], table.row_name(row)));
    }
  }
}

void check_parts(const Columns& columns, const TableFile& file) {
  for (std::size_t row = 1; row < columns.table().row_count(); ++row) {
    const bool is_blank = columns.text(row, "part").empty();
    if (is_blank != columns.text(0, "part").empty())
      columns.fail(is_blank ? row : 0, "part",
                   "the cell is empty; name the part in each of its rows");
  }
  std::set<std::string_view> seen{columns.text(0, "part")};
  for (std::size_t row = 1; row < columns.table().row_count(); ++row) {
    const std::string_view part = columns.text(row, "part");
    if (part == columns.text(row - 1, "part")) continue;
    if (!seen.insert(part).second)
      return file.warn(fmt::format(
          "the part \"{:.40}\" comes again at {}, and is joined to its earlier rows; name it "
          "otherwise if it is a stretch of its own",
          part, columns.table().row_name(row)));
  }
}

void warn_of_disorder(const Columns& columns, const std::vector<LatLon>& points,
                      const TableFile& file) {
  const core::CsvFile& table = columns.table();
  for (const std::size_t column :
       columns_headed(columns, "seq sequence order vertex vertexindex")) {
    for (std::size_t row = 1, first = 0; row < std::min(table.row_count(), points.size()); ++row) {
      if (columns.text(row, "part") != columns.text(row - 1, "part")) first = row;
      const std::optional<double> number = core::parse_number(table.cell(row, column));
      // A ring may end with its first row again.
      if (!number || row == first || points[row] == points[first] ||
          number >= core::parse_number(table.cell(row - 1, column)))
        continue;
      return file.warn(fmt::format(
          "its points are joined in the order of their rows, though \"{:.40}\" falls at {}",
          table.headings()[column], table.row_name(row)));
    }
  }
}

/// It tries only as few corners as people put in order by hand.
bool crosses_itself(const std::vector<LatLon>& ring) {
  constexpr std::size_t most_corners = 200;
  if (ring.size() > most_corners) return false;
  const auto turn = [](LatLon from, LatLon to, LatLon point) {
    return std::remainder(to.lon_deg - from.lon_deg, 360.0) * (point.lat_deg - from.lat_deg) -
           std::remainder(point.lon_deg - from.lon_deg, 360.0) * (to.lat_deg - from.lat_deg);
  };
  const auto parts = [&](std::size_t edge, std::size_t other) {
    constexpr double rounding_deg2 = 1e-12;
    const LatLon to = ring[(edge + 1) % ring.size()];
    const auto [low, high] = std::minmax(
        {turn(ring[edge], to, ring[other]), turn(ring[edge], to, ring[(other + 1) % ring.size()])});
    return low < -rounding_deg2 && high > rounding_deg2;
  };
  for (std::size_t edge = 0; edge < ring.size(); ++edge) {
    for (std::size_t other = edge + 2; other < ring.size(); ++other) {
      if (parts(edge, other) && parts(other, edge)) return true;
    }
  }
  return false;
}

}  // namespace

std::string doubt_of_outlines(const std::vector<std::vector<LatLon>>& lines) {
  std::set<std::pair<double, double>> open_ends;
  std::size_t open_count = 0;
  for (const std::vector<LatLon>& line : lines) {
    if (line.front() == line.back()) continue;
    ++open_count;
    for (const LatLon end : {line.front(), line.back()})
      open_ends.emplace(end.lat_deg, end.lon_deg);
  }
  // Lines that make rings together have no more ends than there are lines.
  if (open_count > 1 && open_ends.size() <= open_count)
    return "its lines meet end to end, but each is closed on itself as a polygon; if they make one "
           "border, join them first";
  return std::ranges::any_of(lines, crosses_itself)
             ? "a polygon crosses itself; give its corners in their order round it"
             : "";
}

void check_joins(const ShapeFile& shapes, const TableFile& file) {
  if (shapes.points.shapes.empty()) return;
  const Columns& columns = shapes.columns.value();
  (columns.has("part") ? check_parts : warn_of_unused_parts)(columns, file);
  warn_of_disorder(columns, shapes.points.shapes, file);
}

}  // namespace guardband::geo
