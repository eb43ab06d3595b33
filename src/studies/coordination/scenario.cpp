#include "studies/coordination/scenario.hpp"

#include <fmt/core.h>

#include <cmath>

namespace guardband::studies::coordination {
namespace {

// Stated in docs/limits.md.

constexpr std::size_t max_radial_steps = 200'000;
constexpr std::size_t max_fixed_distances = 200;
constexpr double max_map_cells = 2e10;
constexpr double max_radial_cells = 10'000;
constexpr double max_distance_rim_cells = 2e6;
constexpr std::size_t max_default_table_rows = 1'500'000;
constexpr std::size_t max_table_rows = 20'000'000;
constexpr double max_lat_deg = 89.0;

/// The one that stands at every sample.
FarEnds read_far_end(const job::Section& table) {
  return {{{{}, table.location("")}}, table.number("height_m"), scene::read_aim(table)};
}

BudgetRequest read_budget_request(const job::Section& table, const Scenario& scenario) {
  constexpr std::size_t max_distances = 10'000;
  BudgetRequest request{static_cast<std::size_t>(table.whole_number("position")),
                        table.number("azimuth_deg"), table.numbers("distance_km")};
  const std::size_t position_count = scenario.service_area.positions.size();
  if (request.position >= position_count)
    table.fail("position",
               fmt::format("the positions are numbered from 0 to {}", position_count - 1));
  if (request.distances_km.size() > max_distances)
    table.fail("distance_km", fmt::format("has more than {} distances", max_distances));
  if (std::ranges::max(request.distances_km) > scenario.radials.length_km)
    table.fail("distance_km", "lies beyond radials.max_distance_km");
  return request;
}

Radials read_radials(const job::Section& table, const geo::Terrain& terrain) {
  Radials radials{.azimuth_step_deg = table.number("azimuth_step_deg"),
                  .length_km = table.number("max_distance_km"),
                  .is_path_by_path = table.text("method") == "path-by-path"};
  radials.count = static_cast<std::size_t>(std::ceil(360.0 / radials.azimuth_step_deg - 1e-6));
  radials.step_count = geo::count_steps(radials.length_km, terrain.step_m());
  if (radials.step_count > max_radial_steps) {
    table.fail("max_distance_km",
               fmt::format("at terrain.step_m = {}, a radial has {} steps; the limit is {}",
                           terrain.step_m(), radials.step_count, max_radial_steps));
  }
  // Each block sweeps one radial of the next again, to close its last wedge; so they are not small.
  radials.per_block =
      static_cast<std::size_t>(std::clamp(45.0 / radials.azimuth_step_deg, 1.0, 45.0));
  return radials;
}

CellGrid lay_grid(const job::Section& job, const scene::ServiceArea& service_area, double reach_km,
                  double cell_km) {
  if (reach_km / cell_km > max_radial_cells) {
    job.table("output").fail("cell_m", fmt::format("a radial crosses {:.0f} cells; the limit is {}",
                                                   reach_km / cell_km, max_radial_cells));
  }
  CellGrid grid = CellGrid::around(service_area.points(), reach_km, cell_km);
  if (const double cells =
          static_cast<double>(grid.map.rows) * static_cast<double>(grid.map.columns);
      cells > max_map_cells) {
    job.table("output").fail(
        "cell_m", fmt::format("the map would have {:.2g} cells; the limit is {:.0g}, so this area "
                              "needs cells of {:.0f} m or more",
                              cells, max_map_cells,
                              std::ceil(1000.0 * cell_km * std::sqrt(cells / max_map_cells))));
  }
  const geo::Bounds bounds = grid.bounds();
  if (std::max(bounds.north_deg, -bounds.south_deg) > max_lat_deg) {
    job.table("radials").fail("max_distance_km",
                              fmt::format("the radials pass latitude {} degrees", max_lat_deg));
  }
  if (bounds.east_deg - bounds.west_deg > 360.0) {
    job.fail("station", "the service area and its radials circle the globe; split the job");
  }
  return grid;
}

/// The map is laid round the positions and their radials.
void warn_of_bends_off_the_map(const job::Section& station, const scene::ServiceArea& service_area,
                               const CellGrid& grid) {
  const geo::Bounds bounds = grid.bounds();
  for (const std::vector<geo::LatLon>& line : service_area.lines()) {
    for (const geo::LatLon corner : line) {
      const auto [lat_deg, lon_deg] = grid.unrolled(corner);
      if (lat_deg < bounds.south_deg || lat_deg > bounds.north_deg || lon_deg < bounds.west_deg ||
          lon_deg > bounds.east_deg)
        return station.warn("spacing_km",
                            "is so wide that a part of the service area lies beyond all radials, "
                            "and is in no area");
    }
  }
}

geo::Bounds read_region(const job::Section& table) {
  geo::Bounds region{table.number("south"), table.number("north"), table.number("west"),
                     table.number("east")};
  if (region.east_deg < region.west_deg) region.east_deg += 360.0;
  if (region.north_deg <= region.south_deg) table.fail("north", "must lie north of `south`");
  if (region.east_deg <= region.west_deg || region.east_deg > region.west_deg + 360.0) {
    table.fail("east", "must lie east of `west`, by one turn at most");
  }
  return region;
}

/// An area's error is judged by leaving out half the positions, which takes two of them.
void warn_of_lone_positions(const job::Section& station, const scene::ServiceArea& area) {
  const std::size_t first_polygon = area.shapes.sites.size() + area.shapes.routes.size();
  std::vector<std::size_t> counts(area.shapes.polygons.size());
  for (const scene::Position& position : area.positions) {
    if (position.shape >= first_polygon) ++counts[position.shape - first_polygon];
  }
  if (std::ranges::count(counts, 1) > 0)
    station.warn("spacing_km",
                 "a polygon has only one position, so in hills the area may be far smaller than it "
                 "should be, by more than its stated error; set refine = true, or lower this");
}

FixedDistances read_fixed_distances(const job::Section& job, const scene::ServiceArea& service_area,
                                    double cell_km, double reach_km) {
  if (!job.has("fixed_distance")) return {};
  const job::Section table = job.table("fixed_distance");
  // Refining widens the map, which must not change the false alarms.
  FixedDistances fixed{table.numbers("distance_km"),
                       table.has("region")
                           ? read_region(table.table("region"))
                           : CellGrid::around(service_area.points(), reach_km, cell_km).bounds()};
  std::vector<double>& distances_km = fixed.distances_km;
  std::ranges::sort(distances_km);
  distances_km.erase(std::unique(distances_km.begin(), distances_km.end()), distances_km.end());
  if (distances_km.size() > max_fixed_distances) {
    table.fail("distance_km", fmt::format("has {} distances; the limit is {}", distances_km.size(),
                                          max_fixed_distances));
  }
  double rim_cells = 0.0;
  for (const double distance_km : distances_km) rim_cells += 2.0 * core::pi * distance_km / cell_km;
  if (rim_cells > max_distance_rim_cells) {
    table.fail("distance_km",
               fmt::format("circles of these radii cross {:.0f} cells; the limit is {:.0f}. Give "
                           "fewer, or a larger output.cell_m",
                           rim_cells, max_distance_rim_cells));
  }
  if (distances_km.back() >= reach_km) {
    table.warn("distance_km",
               fmt::format("no receiver is swept beyond radials.max_distance_km = {}, so the power "
                           "limits for that distance or more are inf",
                           reach_km));
  }
  return fixed;
}

bool keeps_table(const job::Section& output, std::string_view key, std::size_t row_count) {
  if (!output.has(key)) {
    if (row_count <= max_default_table_rows) return true;
    output.warn(
        key,
        fmt::format("the table would have {} rows, and is left out unless you set this to true",
                    row_count));
    return false;
  }
  if (output.flag(key) && row_count > max_table_rows) {
    output.fail(key, fmt::format("the table would have {} rows; the limit is {}", row_count,
                                 max_table_rows));
  }
  return output.flag(key);
}

}  // namespace

Scenario::Scenario(const job::Section& job, scene::ServiceArea area, scene::Ground its_ground)
    : service_area(std::move(area)),
      ground(std::move(its_ground)),
      far_height_m(far_table(job).number("height_m")),
      stations(job, service_area, ground, read_far_end(far_table(job))),
      refines(job.has("refine") && job.flag("refine")),
      radials(read_radials(job.table("radials"), terrain())),
      cell_km(job.table("output").number("cell_m") / 1000.0),
      grid(lay_grid(job, service_area,
                    radials.length_km + (refines ? service_area.spacing_km / 2.0 : 0.0), cell_km)),
      fixed(read_fixed_distances(job, service_area, cell_km, radials.length_km)),
      to_service_area(service_area.shapes) {
  if (std::ranges::any_of(stations.all(),
                          [](const RadioPair& pair) { return pair.power.is_none(); }))
    scene::warn_that_nothing_passes(job.table("path"));
  stations.all().front().link.paths.first().check_length(job.table("path"),
                                                         1000.0 * radials.length_km);
  warn_of_bends_off_the_map(job.table("station"), service_area, grid);
  if (ground.has_relief() && !refines) warn_of_lone_positions(job.table("station"), service_area);
  if (job.has("solve") && ground.has_relief() && !refines)
    job.warn("solve",
             "the answer is for these radials alone, which may miss a ridge by 10 dB; set refine = "
             "true");
  if (job.has("budget")) budget = read_budget_request(job.table("budget"), *this);

  const std::size_t pair_count = service_area.positions.size() * criteria.size();
  keeps_contours = keeps_table(job.table("output"), "contours", pair_count * radials.count);
  keeps_power = !fixed.distances_km.empty() &&
                keeps_table(job.table("output"), "power", pair_count * fixed.distances_km.size());
  terrain_notes = ground.require(service_area.points(), radials.length_km);
}

}  // namespace guardband::studies::coordination
