#include "guardband/geo/shapes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <span>

#include "geo/site_table.hpp"
#include "guardband/core/corrections.hpp"

namespace guardband::geo {
namespace {

using Lines = ShapeRows<std::vector<LatLon>>;

/// Whether some site takes its height from the job.
bool lacks_some_height(const Columns& columns) {
  for (std::size_t row = 0; row < columns.table().row_count(); ++row) {
    if (columns.text(row, "height_m").empty() && columns.text(row, "height_amsl_m").empty())
      return true;
  }
  return false;
}

/// A key's shapes, and the file that they came from if it names one.
struct ShapeSource {
  ShapeSource(const job::Section& table, std::string_view key, const Quantities& more,
              bool may_be_local = false) {
    if (table.kind(key) != job::Kind::points) {
      const TableFile& opened = file.emplace(table, key);
      found = opened.is_table() ? read_point_table(opened, with_place(more), may_be_local)
                                : read_map_layers(opened, with_place(more));
      return;
    }
    for (const auto& [lat_deg, lon_deg] : table.points(key)) {
      if (const std::string fault = fault_of({lat_deg, lon_deg}); !fault.empty())
        table.fail(key, fault);
      found.points.add({lat_deg, lon_deg}, 0);
    }
  }

  [[nodiscard]] std::string name_of(std::size_t row, std::string_view key = "name") const {
    return found.columns ? std::string(found.columns->text(row, key)) : "";
  }

  /// Warns that the shapes of these rows are of another kind than the key takes.
  void leave_out(const std::vector<std::size_t>& rows, std::string_view kind,
                 std::string_view wanted) const {
    if (rows.empty()) return;
    std::vector<std::string> names;
    for (const std::size_t row : std::span(rows).first(std::min<std::size_t>(rows.size(), 5))) {
      const std::string name = name_of(row);
      names.push_back(name.empty() ? found.columns.value().table().row_name(row)
                                   : fmt::format("\"{:.40}\"", name));
    }
    file.value().warn(fmt::format("{} {} left out, as this key takes its {}: {}{}",
                                  counted(rows.size(), kind), rows.size() == 1 ? "is" : "are",
                                  wanted, core::listed(names),
                                  names.size() < rows.size() ? ", among others" : ""));
  }

  void report(std::size_t count, std::string_view kind, Columns::Unused warned) const {
    if (file) found.columns.value().report(*file, counted(count, kind), warned);
  }

  static std::string counted(std::size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
  }

  /// Its lines; or if it has none, its points in order, with a line for each `part`.
  [[nodiscard]] Lines take_lines(std::string_view wanted) {
    if (!found.lines.shapes.empty()) {
      leave_out(found.points.rows, "point", wanted);
      return std::move(found.lines);
    }
    // A route's legs may be long, but not as long as a lost sign makes them.
    constexpr double far_km = 3000.0;
    if (file) name_far_points(found, *file, far_km);
    if (file) check_joins(found, *file);
    name_key = "part";
    Lines lines;
    std::map<std::string, std::size_t> line_of_part;
    for (std::size_t i = 0; i < found.points.shapes.size(); ++i) {
      const auto [line, is_new] =
          line_of_part.emplace(name_of(found.points.rows[i], "part"), lines.shapes.size());
      if (is_new) lines.add({}, found.points.rows[i]);
      lines.shapes[line->second].push_back(found.points.shapes[i]);
    }
    return lines;
  }

  std::optional<TableFile> file;
  ShapeFile found;
  std::string_view name_key = "name";  ///< The column that names its lines and polygons.
};

Properties properties_of(const ShapeFile& file, std::size_t row, const Quantities& first) {
  if (!file.columns) return {};
  const core::CsvFile& table = file.columns->table();
  Properties properties(table.location(row), "");
  for (const Quantity& quantity : first)
    properties.add(quantity.key, std::string(file.columns->text(row, quantity.key)),
                   file.columns->number(row, quantity.key));
  for (std::size_t column = 0; column < table.headings().size(); ++column)
    properties.add(table.headings()[column], std::string(table.cell(row, column)),
                   core::parse_number(table.plain_text(row, column)));
  return properties;
}

bool has_three_points(Ring ring) {
  ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
  return ring.size() >= (ring.front() == ring.back() ? 4 : 3);
}

/// Starts within half a turn of `near_deg`. Returns whether it comes back to where it started.
bool unroll(Ring& ring, double near_deg) {
  for (LatLon& point : ring) {
    point.lon_deg -= 360.0 * std::nearbyint((point.lon_deg - near_deg) / 360.0);
    near_deg = point.lon_deg;
  }
  ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
  if (ring.size() > 1 && ring.front() == ring.back()) ring.pop_back();
  return ring.empty() || std::abs(ring.back().lon_deg - ring.front().lon_deg) <= 180.0;
}

}  // namespace

void Properties::add(std::string_view name, std::string text, std::optional<double> value) {
  if (!text.empty()) entries_.push_back({core::fold_name(name), std::move(text), value});
}

std::optional<double> Properties::number(std::string_view name, job::Range allowed) const {
  const auto entry = std::ranges::find(entries_, core::fold_name(name), &Entry::folded_name);
  if (entry == entries_.end()) return std::nullopt;
  if (entry->value >= allowed.min && entry->value <= allowed.max) return entry->value;
  throw core::InputError(where_, fmt::format("{}{} = {} is not a number from {} to {}", subject_,
                                             name, entry->text, allowed.min, allowed.max));
}

std::string fault_of(LatLon point) {
  if (std::abs(point.lat_deg) <= 90.0 && std::abs(point.lon_deg) <= 360.0) return "";
  const bool looks_swapped = std::abs(point.lon_deg) <= 90.0 && std::abs(point.lat_deg) <= 360.0;
  return fmt::format("latitude {}, longitude {} is not on the Earth{}", point.lat_deg,
                     point.lon_deg, looks_swapped ? ": latitude and longitude look swapped" : "");
}

job::Key shape_key(std::string_view name, std::string_view help) {
  return shape_key(name, help, {});
}

job::Key shape_key(std::string_view name, std::string_view help, const Quantities& quantities) {
  const job::Key crs = job::text(
      "crs", "The system of its coordinates, such as \"EPSG:32632\", if the file does not say.");
  return job::either(
      name, job::joined({job::points("", "")}, table_file_forms(with_place(quantities), {crs})),
      help);
}

SiteTable::SiteTable(const job::Section& table, std::string_view key, const Quantities& quantities,
                     bool may_be_local)
    : where_(table.location(key)) {
  ShapeSource source(table, key, quantities, may_be_local);
  const bool is_local = source.found.columns && source.found.columns->has("x_m");
  if (source.found.points.shapes.empty() && !is_local) table.fail(key, "the file has no points");
  if (source.file) {
    where_ = {source.file->path().string()};
    Columns& columns = source.found.columns.value();
    columns.drop("part");
    source.leave_out(source.found.lines.rows, "line", "points");
    source.leave_out(source.found.polygons.rows, "polygon", "points");
    if (source.found.has_altitudes && !quantities.empty() && lacks_some_height(columns))
      source.file->warn(
          "the third coordinate of its points is not used; give heights as a column height_m or "
          "height_amsl_m");
    constexpr double far_km = 100.0;
    name_far_points(source.found, *source.file, far_km);
    source.report(is_local ? columns.table().row_count() : source.found.points.shapes.size(),
                  "site", Columns::Unused::all_but_labels);
  }
  file_ = std::move(source.found);
}

std::size_t SiteTable::size() const {
  return points().empty() ? file_.columns.value().table().row_count() : points().size();
}

core::Location SiteTable::location(std::size_t site) const {
  return file_.columns ? file_.columns->table().location(row_of(site)) : where_;
}

std::string_view SiteTable::text(std::size_t site, std::string_view key) const {
  return file_.columns ? file_.columns->text(row_of(site), key) : "";
}

std::optional<double> SiteTable::number(std::size_t site, std::string_view key) const {
  return has(key) ? file_.columns.value().number(row_of(site), key) : std::nullopt;
}

double SiteTable::required_number(std::size_t site, std::string_view key) const {
  if (!file_.columns)
    throw core::InputError(where_,
                           fmt::format("each site needs its {}, so give them in a file", key));
  return file_.columns->required_number(row_of(site), key);
}

Site SiteTable::site(std::size_t index) const {
  return {name(index), points()[index], properties_of(file_, row_of(index), {})};
}

std::vector<Site> read_sites(const job::Section& table, std::string_view key) {
  const SiteTable listed(table, key, {});
  std::vector<Site> sites;
  sites.reserve(listed.size());
  for (std::size_t index = 0; index < listed.size(); ++index) sites.push_back(listed.site(index));
  return sites;
}

std::vector<Route> read_routes(const job::Section& table, std::string_view key) {
  ShapeSource source(table, key, {});
  Lines lines = source.take_lines("lines");
  if (lines.shapes.empty()) table.fail(key, "the file has no lines and no points");
  source.leave_out(source.found.polygons.rows, "polygon", "lines");
  source.report(lines.shapes.size(), "route", Columns::Unused::quantities);
  std::vector<Route> routes;
  for (std::size_t i = 0; i < lines.shapes.size(); ++i) {
    std::vector<LatLon>& points = lines.shapes[i];
    // A track may hold a lone fix, which is a place on it all the same.
    points.resize(std::max<std::size_t>(points.size(), 2), points.front());
    routes.push_back({source.name_of(lines.rows[i], source.name_key), std::move(points)});
  }
  return routes;
}

std::vector<Polygon> read_polygons(const job::Section& table, std::string_view key) {
  return read_polygons(table, key, {});
}

std::vector<Polygon> read_polygons(const job::Section& table, std::string_view key,
                                   const Quantities& quantities) {
  ShapeSource source(table, key, quantities);
  ShapeRows<std::vector<Ring>>& found = source.found.polygons;
  if (found.shapes.empty()) {
    Lines lines = source.take_lines("lines as polygons");
    if (const std::string doubt = doubt_of_outlines(lines.shapes); !doubt.empty())
      table.warn(key, doubt);
    for (std::size_t i = 0; i < lines.shapes.size(); ++i) {
      const Ring& corners = lines.shapes[i];
      const bool is_on_grid = source.found.grid && has_three_points(corners);
      Ring ring =
          is_on_grid ? with_edges_on_grid(corners, *source.found.grid, *source.file) : corners;
      if (ring.size() != corners.size()) table.note_correction(core::corrections::projected_edges);
      found.add({std::move(ring)}, lines.rows[i]);
    }
  } else {
    source.leave_out(source.found.points.rows, "point", "polygons");
    source.leave_out(source.found.lines.rows, "line", "polygons");
  }
  if (found.shapes.empty()) table.fail(key, "the file has no polygons, lines or points");
  source.report(found.shapes.size(), "polygon", Columns::Unused::quantities);

  std::vector<Polygon> polygons;
  for (std::size_t i = 0; i < found.shapes.size(); ++i) {
    Polygon& polygon = polygons.emplace_back(
        Polygon{source.name_of(found.rows[i], source.name_key), std::move(found.shapes[i]),
                properties_of(source.found, found.rows[i], quantities)});
    double middle_deg = 0.0;
    for (Ring& ring : polygon.rings) {
      if (!unroll(ring, middle_deg)) table.fail(key, "a polygon must not circle a pole");
      if (ring.size() < 3) table.fail(key, "a polygon needs three different points or more");
      if (&ring != &polygon.rings.front()) continue;
      const auto [west, east] = std::ranges::minmax(ring, {}, &LatLon::lon_deg);
      middle_deg = 0.5 * (west.lon_deg + east.lon_deg);
    }
  }
  return polygons;
}

}  // namespace guardband::geo
