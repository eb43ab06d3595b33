#include "studies/coordination/tables.hpp"

#include <limits>
#include <set>

#include "guardband/geo/outline.hpp"
#include "studies/coordination/tallies.hpp"

namespace guardband::studies::coordination {
namespace {

using results::ColumnType;
using results::Heading;

Heading text_heading(const std::string& name) { return {name, "", ColumnType::text}; }
Heading integer_heading(const std::string& name) { return {name, "", ColumnType::integer}; }
Heading geometry_heading() { return {"geometry", "", ColumnType::geometry}; }

/// The last exceeded sample on any radial of a position.
std::size_t reach_of(const Scenario& scenario, const engine::Partial& partial, std::size_t position,
                     std::size_t criterion) {
  return static_cast<std::size_t>(tallies::share_of(
      position, partial.maxima(tallies::reach(position)), scenario.criteria.size())[criterion]);
}

double truncation_flag(const Scenario& scenario, std::size_t sample) {
  return sample == scenario.radials.step_count ? 1.0 : 0.0;
}

/// The part as a fraction of the whole. It is NaN if the whole has no area.
double share(double part_km2, double whole_km2) {
  constexpr double rounding_km2 = 1e-6;
  if (whole_km2 < rounding_km2) return std::numeric_limits<double>::quiet_NaN();
  return part_km2 < rounding_km2 ? 0.0 : std::min(part_km2 / whole_km2, 1.0);
}

}  // namespace

results::Table areas_table(const Scenario& scenario, const engine::Partial& partial,
                           const std::vector<CoordinationArea>& areas) {
  results::Table table("areas", {text_heading("criterion"),
                                 {"area_km2", "km2"},
                                 {"longest_km", "km"},
                                 integer_heading("truncated_radials"),
                                 {"area_error_km2", "km2"},
                                 geometry_heading()});
  for (std::size_t criterion = 0; criterion < areas.size(); ++criterion) {
    std::size_t reach = 0;
    for (std::size_t position = 0; position < scenario.service_area.positions.size(); ++position) {
      reach = std::max(reach, reach_of(scenario, partial, position, criterion));
    }
    table.add_row({scenario.criteria[criterion].name, areas[criterion].whole.total_km2,
                   scenario.radials.distance_km(reach),
                   static_cast<double>(partial.sums(tallies::truncated_radials)[criterion]),
                   areas[criterion].error_km2, areas[criterion].outline_wkt});
  }
  return table;
}

results::Table roc_table(const Scenario& scenario, const std::vector<CoordinationArea>& areas,
                         const CoveredArea& region) {
  results::Table table("roc", {text_heading("criterion"),
                               {"distance_km", "km"},
                               {"detection"},
                               {"false_alarm"},
                               {"covered_km2", "km2"},
                               {"region_km2", "km2"}});
  for (std::size_t criterion = 0; criterion < areas.size(); ++criterion) {
    const CoveredArea& whole = areas[criterion].whole;
    const CoveredArea& in_region = areas[criterion].in_region;
    for (std::size_t i = 0; i < region.within_km2.size(); ++i) {
      table.add_row({scenario.criteria[criterion].name, scenario.fixed.distances_km[i],
                     share(whole.within_km2[i], whole.total_km2),  // Eq. (17)
                     share(region.within_km2[i] - in_region.within_km2[i],
                           region.total_km2 - in_region.total_km2),  // Eq. (16)
                     region.within_km2[i], region.total_km2});
    }
  }
  return table;
}

results::Table contours_table() {
  return {"contours",
          {integer_heading("position"),
           {"lat_deg", "deg"},
           {"lon_deg", "deg"},
           {"azimuth_deg", "deg"},
           text_heading("criterion"),
           {"distance_km", "km"},
           integer_heading("truncated")}};
}

void add_contour(const Scenario& scenario, std::size_t position, double azimuth_deg,
                 std::size_t criterion, std::size_t last_sample, results::Table& table) {
  const geo::LatLon point = scenario.service_area.positions[position].point;
  table.add_row({static_cast<double>(position), point.lat_deg, point.lon_deg, azimuth_deg,
                 scenario.criteria[criterion].name, scenario.radials.distance_km(last_sample),
                 truncation_flag(scenario, last_sample)});
}

results::Table power_table(const Scenario& scenario, const engine::Partial& partial) {
  results::Table table("power", {text_heading("criterion"),
                                 {"distance_km", "km"},
                                 integer_heading("position"),
                                 {"max_power_dbw_mhz", "dBW/MHz"},
                                 {"reduction_db", "dB"},
                                 integer_heading("truncated")});
  const std::vector<double>& distances_km = scenario.fixed.distances_km;
  std::vector<std::span<const double>> excesses_db(scenario.service_area.positions.size());
  for (std::size_t position = 0; position < excesses_db.size(); ++position)
    excesses_db[position] = tallies::outside_excess_db(scenario, position, partial);
  std::vector<double> flags(excesses_db.size());
  for (std::size_t criterion = 0; criterion < scenario.criteria.size(); ++criterion) {
    for (std::size_t position = 0; position < flags.size(); ++position)
      flags[position] = truncation_flag(scenario, reach_of(scenario, partial, position, criterion));
    for (std::size_t i = 0; i < distances_km.size(); ++i) {
      for (std::size_t position = 0; position < flags.size(); ++position) {
        const double excess_db = excesses_db[position][criterion * distances_km.size() + i];
        table.add_row({scenario.criteria[criterion].name, distances_km[i],
                       static_cast<double>(position),
                       scenario.stations.at(position).power_dbw_mhz() - excess_db,
                       std::max(excess_db, 0.0), flags[position]});
      }
    }
  }
  return table;
}

results::Table positions_table(const scene::ServiceArea& service_area,
                               const EarthStations& stations) {
  results::Table table("positions", {integer_heading("position"),
                                     text_heading("name"),
                                     {"lat_deg", "deg"},
                                     {"lon_deg", "deg"},
                                     {"along_km", "km"},
                                     {"satellite_azimuth_deg", "deg"},
                                     {"satellite_elevation_deg", "deg"},
                                     geometry_heading()});
  for (const scene::Position& position : service_area.positions) {
    const geo::LookAngles look =
        stations.mounting_at(table.row_count()).look_from(position.point, 0.0);
    table.add_row({static_cast<double>(table.row_count()), service_area.name_of(position),
                   position.point.lat_deg, position.point.lon_deg, position.along_km,
                   look.azimuth_deg, look.elevation_deg, geo::wkt(position.point)});
  }
  return table;
}

results::Table service_area_table(const geo::Shapes& shapes) {
  results::Table table("service_area",
                       {text_heading("kind"), text_heading("name"), geometry_heading()});

  for (const geo::Site& site : shapes.sites)
    table.add_row({"site", site.name, geo::wkt(site.point)});
  for (const geo::Route& route : shapes.routes)
    table.add_row({"route", route.name, geo::wkt(route)});
  for (const geo::Polygon& area : shapes.polygons)
    table.add_row({"area", area.name, geo::wkt(area)});
  return table;
}

results::Table density_table(const Scenario& scenario) {
  constexpr double none = std::numeric_limits<double>::quiet_NaN();
  results::Table table("density", {{"power_dbw_mhz", "dBW/MHz"},
                                   {"s524_limit_dbw_mhz", "dBW/MHz"},
                                   {"off_axis_deg", "deg"},
                                   integer_heading("position")});
  std::set<const RadioPair*> listed;
  for (std::size_t position = 0; position < scenario.service_area.positions.size(); ++position) {
    const RadioPair& station = scenario.stations.at(position);
    if (!listed.insert(&station).second) continue;
    const radio::DensityLimit limit = station.s524_limit.value_or(radio::DensityLimit{none, none});
    table.add_row({station.power_dbw_mhz(), limit.power_dbw_mhz, limit.off_axis_deg,
                   static_cast<double>(position)});
  }
  return table;
}

}  // namespace guardband::studies::coordination
