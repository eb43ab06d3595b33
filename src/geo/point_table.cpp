#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "geo/degrees.hpp"
#include "geo/gdal.hpp"
#include "geo/shape_file.hpp"
#include "guardband/core/units.hpp"

namespace guardband::geo {
namespace {

constexpr std::array lat_keys{"lat_deg", "lat_minutes", "lat_seconds", "lat_direction"};
constexpr std::array lon_keys{"lon_deg", "lon_minutes", "lon_seconds", "lon_direction"};

void add_axis(const std::array<const char*, 4>& keys, const std::vector<std::string>& words,
              Quantities& quantities) {
  const auto names = [&](std::initializer_list<std::string_view> endings) {
    std::string all;
    for (const std::string& word : words) {
      for (const std::string_view ending : endings) all += word + std::string(ending) + ' ';
    }
    return all;
  };
  // "Lat S" is seconds beside minutes, and else a latitude south.
  quantities.push_back(
      {keys[1], names({"minutes", "min", "mins", "minute", "m", "mm"}), job::Range{0, 60}});
  quantities.push_back({keys[2], names({"seconds", "sec", "secs", "second", "s", "ss"}),
                        job::Range{0, 60}, false, keys[1]});
  quantities.push_back(
      {keys[3], names({"direction", "dir", "hemisphere", "hem", "ns", "ew", "ref"}) +
                    (words.front() == "lat" ? "ns" : "ew")});
  quantities.push_back({keys[0], names({""}), job::Range{-360, 360}});
}

double read_angle(const Columns& columns, std::size_t row, Axis axis) {
  const std::array<const char*, 4>& keys = axis == Axis::latitude ? lat_keys : lon_keys;
  std::string text = columns.plain_text(row, keys[0]);
  if (text.empty()) columns.fail(row, keys[0], "the cell is empty");
  for (std::size_t part = 1; part < keys.size(); ++part) {
    if (!columns.has(keys[part])) continue;
    const std::string cell = columns.plain_text(row, keys[part]);
    if (cell.empty() && part != 2) columns.fail(row, keys[part], "the cell is empty");
    if (cell.starts_with('-')) columns.fail(row, keys[part], "only the degrees may have a sign");
    if (!cell.empty()) text += ' ' + cell;
  }
  // A heading such as "Longitude (W)" gives its letter to each number.
  if (const Unit* unit = columns.stated_unit(keys[0]);
      unit != nullptr && unit->scale < 0.0 && text.find_first_of("NSEWnsew") == std::string::npos)
    text.append(" ").append(unit->name);
  const ParsedDegrees angle = parse_degrees(text, axis);
  if (!angle.fault.empty())
    columns.fail(row, keys[0], fmt::format("\"{:.40}\" {}", text, angle.fault));
  return angle.value_deg;
}

/// "45.5, 10.5" or 45°30'N 10°30'E.
LatLon read_pair(const Columns& columns, std::size_t row) {
  const std::string_view text = columns.text(row, "lat_lon");
  std::optional<LatLon> found;
  constexpr std::size_t longest = 100;
  for (const std::string_view marks : {";/", ",", " "}) {
    for (std::size_t at = text.find_first_of(marks); at < longest;
         at = text.find_first_of(marks, at + 1)) {
      const ParsedDegrees lat = parse_degrees(core::trimmed(text.substr(0, at)), Axis::latitude);
      const ParsedDegrees lon = parse_degrees(core::trimmed(text.substr(at + 1)), Axis::longitude);
      if (!lat.fault.empty() || !lon.fault.empty()) continue;
      const LatLon point{lat.value_deg, lon.value_deg};
      if (found && *found != point)
        columns.fail(
            row, "lat_lon",
            fmt::format("\"{:.60}\" can be parted in several ways; give two columns", text));
      found = point;
    }
    if (found) return *found;
  }
  columns.fail(row, "lat_lon", fmt::format("\"{:.60}\" is no latitude and longitude", text));
}

/// Leaves the columns of one way to give a place. Returns whether that is by x and y.
bool choose_place_columns(Columns& columns, const OGRSpatialReference* system, bool may_be_local) {
  const bool has_angles = columns.has("lat_deg") || columns.has("lon_deg");
  const bool has_plane = columns.has("x_m") && columns.has("y_m");
  // An easting is of some map's grid, and never of the study's own frame.
  may_be_local =
      may_be_local && has_plane &&
      core::fold_name(columns.table().headings()[columns.column("x_m")]).starts_with('x');
  const bool is_by_plane =
      system != nullptr
          ? system->IsGeographic() == FALSE || (has_plane && !has_angles && !columns.has("lat_lon"))
          : has_plane && (may_be_local || !(has_angles || columns.has("lat_lon")));
  if (is_by_plane && system == nullptr && !may_be_local) {
    throw core::InputError(columns.table().header_location(),
                           "has x and y, so the job must state their system: { file = ..., crs = "
                           "\"EPSG:32632\" }, or \"EPSG:4326\" for degrees");
  }
  const auto drop = [&](std::string_view key) {
    if (columns.has(key)) columns.pass_over(columns.column(key));
    columns.drop(key);
  };
  for (const std::string_view key : {"x_m", "y_m"}) is_by_plane ? columns.require(key) : drop(key);
  if (is_by_plane || has_angles) drop("lat_lon");
  for (const auto& keys : {lat_keys, lon_keys}) {
    if (!is_by_plane && !columns.has("lat_lon")) columns.require(keys[0]);
    if (columns.has(keys[2]) && !is_by_plane) columns.require(keys[1]);
    if (is_by_plane || columns.has("lat_lon")) std::ranges::for_each(keys, drop);
  }
  return is_by_plane;
}

/// A point far outside the land that its system is for has its axes swapped, or another system.
void check_area_of_use(const OGRSpatialReference& system, const ShapeFile& found,
                       const TableFile& file) {
  constexpr double slack_deg = 6.0;
  Bounds area;
  if (!system.GetAreaOfUse(&area.west_deg, &area.south_deg, &area.east_deg, &area.north_deg,
                           nullptr) ||
      area.west_deg < -360.0 || !file.listener())
    return;
  if (area.east_deg < area.west_deg) area.east_deg += 360.0;
  const auto is_outside = [&](LatLon point) {
    return point.lat_deg < area.south_deg - slack_deg ||
           point.lat_deg > area.north_deg + slack_deg ||
           std::abs(std::remainder(point.lon_deg - (area.west_deg + area.east_deg) / 2.0, 360.0)) >
               (area.east_deg - area.west_deg) / 2.0 + slack_deg;
  };
  const std::vector<LatLon>& points = found.points.shapes;
  if (const auto first = std::ranges::find_if(points, is_outside); first != points.end()) {
    file.listener()->suspect(found.columns.value().table().location(first - points.begin()),
                             fmt::format("it comes to {:.3f}, {:.3f}, far outside the area that "
                                         "its crs is for; are x and y swapped?",
                                         first->lat_deg, first->lon_deg));
  }
}

}  // namespace

Quantities with_place(const Quantities& more) {
  constexpr job::Range anywhere{-1e9, 1e9};
  Quantities quantities{{"name", "name siteid id callsign sitename stationname site station label"},
                        {"part", "part"}};
  add_axis(lat_keys, {"lat", "latitude", "sitelatitude"}, quantities);
  add_axis(lon_keys, {"lon", "longitude", "long", "lng", "sitelongitude"}, quantities);
  quantities.push_back({"lat_lon", "latlon latlong latlng latitudelongitude coordinates"});
  quantities.push_back({"x_m", "x easting east xcoord utmx utmeasting", anywhere});
  quantities.push_back({"y_m", "y northing north ycoord utmy utmnorthing", anywhere});
  quantities.insert(quantities.end(), more.begin(), more.end());
  return quantities;
}

std::shared_ptr<OGRSpatialReference> stated_crs(const TableFile& file) {
  const std::string given = file.option("crs");
  if (given.empty()) return nullptr;
  start_gdal();
  auto system = std::make_shared<OGRSpatialReference>();
  const std::string name = core::parse_number(given) ? "EPSG:" + given : given;
  if (system->SetFromUserInput(name.c_str(),
                               OGRSpatialReference::SET_FROM_USER_INPUT_LIMITATIONS_get()) !=
          OGRERR_NONE ||
      (system->IsGeographic() == FALSE && system->IsProjected() == FALSE)) {
    file.options().value().fail("crs",
                                "is no known coordinate system; write one such as \"EPSG:32632\"");
  }
  system->SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  return system;
}

ShapeFile read_point_table(const TableFile& file, const Quantities& quantities, bool may_be_local) {
  ShapeFile found;
  Columns& columns =
      found.columns.emplace(file, file.read_table(quantities, max_shape_points), quantities);
  const core::CsvFile& table = columns.table();
  if (table.row_count() > max_shape_points)
    throw core::InputError(
        {file.path().string()},
        fmt::format("has {} points; the limit is {}", table.row_count(), max_shape_points));
  const std::shared_ptr<OGRSpatialReference> system = stated_crs(file);
  const bool is_by_plane = choose_place_columns(columns, system.get(), may_be_local);
  if (is_by_plane && !system) return found;
  if (const char* unit = nullptr;
      system && !is_by_plane &&
      std::abs(system->GetAngularUnits(&unit) - core::to_radians(1.0)) > 1e-9)
    file.options().value().fail(
        "crs", fmt::format("counts angles in the unit \"{}\", and latitudes are in degrees; head "
                           "the columns x and y if they are in that unit",
                           unit));

  std::unique_ptr<OGRCoordinateTransformation> to_wgs84;
  if (system) {
    const OGRSpatialReference lon_lat = wgs84();
    to_wgs84.reset(OGRCreateCoordinateTransformation(system.get(), &lon_lat));
  }
  // Without a unit in its heading, a coordinate is in that of its system.
  const auto coordinate = [&](std::size_t row, std::string_view key) {
    const bool is_in_metres = columns.stated_unit(key) != nullptr && system->IsProjected() != FALSE;
    return columns.required_number(row, key) / (is_in_metres ? system->GetLinearUnits() : 1.0);
  };
  found.points.shapes.reserve(table.row_count());
  found.points.rows.reserve(table.row_count());
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    LatLon point = is_by_plane              ? LatLon{coordinate(row, "y_m"), coordinate(row, "x_m")}
                   : columns.has("lat_lon") ? read_pair(columns, row)
                                            : LatLon{read_angle(columns, row, Axis::latitude),
                                                     read_angle(columns, row, Axis::longitude)};
    if (system && (!to_wgs84 || to_wgs84->Transform(1, &point.lon_deg, &point.lat_deg) == FALSE))
      throw core::InputError(table.location(row),
                             "its coordinates cannot be turned into latitude and longitude");
    if (const std::string fault = fault_of(point); !fault.empty())
      throw core::InputError(table.location(row), fault);
    found.points.add(point, row);
  }
  if (system && system->IsProjected() != FALSE) found.grid = system;
  if (system) check_area_of_use(*system, found, file);
  return found;
}

}  // namespace guardband::geo
