#include "studies/coordination/scenario.hpp"

#include <fmt/core.h>

#include <cmath>

namespace guardband::studies::coordination {
namespace {

// Stated in docs/limits.md.
constexpr std::size_t max_criteria = 16;
constexpr std::size_t max_radial_steps = 200'000;
constexpr std::size_t max_fixed_distances = 200;
constexpr double max_radial_cells = 10'000;
constexpr double max_distance_rim_cells = 2e6;
constexpr std::size_t max_default_table_rows = 1'500'000;
constexpr std::size_t max_table_rows = 20'000'000;
constexpr double max_lat_deg = 89.0;

radio::p452::Edition read_edition(const job::Section& job) {
  return radio::p452::edition_of(job.table("path").text("model"));
}

Station read_station(const job::Section& job, const ServiceArea& service_area) {
  const job::Section table = job.table("station");
  const double freq_mhz = job.number("freq_mhz");
  Station station{.terminal = radio::p452::read_terminal(table, read_edition(job)),
                  .antenna = radio::read_pattern(table.table("antenna"), freq_mhz),
                  .power_dbw_mhz = table.number("power_dbw_mhz"),
                  .satellite_lon_deg = table.number("satellite_lon_deg")};
  station.s524_limit = radio::s524_density_limit(*station.antenna, freq_mhz);
  // The mask is stated in whole decibels, so a few hundredths are no breach.
  if (station.s524_limit && station.power_dbw_mhz > station.s524_limit->power_dbw_mhz + 0.05) {
    table.warn("power_dbw_mhz",
               fmt::format("with this antenna, the off-axis mask of S.524-9 allows {:.2f} dBW/MHz",
                           station.s524_limit->power_dbw_mhz));
  }
  for (const Position& position : service_area.positions) {
    const geo::LatLon point = position.point;
    const double elevation_deg = station.look_from(point, 0.0).elevation_deg;
    if (elevation_deg >= 0.0) continue;
    const bool looks_swapped =
        std::abs(point.lon_deg) <= 90.0 &&
        station.look_from({point.lon_deg, point.lat_deg}, 0.0).elevation_deg > 0.0;
    table.fail("satellite_lon_deg",
               fmt::format("the satellite is {:.1f} degrees below the horizon at latitude {:.4f}, "
                           "longitude {:.4f}{}",
                           -elevation_deg, point.lat_deg, point.lon_deg,
                           looks_swapped ? "; are those two swapped?" : ""));
  }
  return station;
}

std::vector<Criterion> read_criteria(const job::Section& job, const ServiceArea& service_area,
                                     const geo::Terrain& terrain) {
  const std::vector<job::Section> tables = job.tables("criterion");
  if (tables.empty() || tables.size() > max_criteria) {
    job.fail("criterion", fmt::format("give 1 to {} [[criterion]] tables", max_criteria));
  }
  std::vector<Criterion> criteria;
  for (const job::Section& table : tables) {
    const Criterion criterion{table.text("name"),
                              table.number("interference_dbw_mhz"),
                              {table.number("exceeded_pct"), table.flag("worst_month")}};
    for (const Position& position : service_area.positions) {
      for (const double sea_fraction : {0.0, terrain.may_have_sea() ? 1.0 : 0.0}) {
        radio::p452::check_time_share(table, "exceeded_pct", criterion.time, position.point.lat_deg,
                                      sea_fraction);
      }
    }
    if (std::ranges::count(criteria, criterion.name, &Criterion::name) > 0) {
      table.fail("name", "another criterion has this name");
    }
    criteria.push_back(criterion);
  }
  return criteria;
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

std::vector<geo::LatLon> points_of(const ServiceArea& service_area) {
  std::vector<geo::LatLon> points;
  points.reserve(service_area.positions.size());
  for (const Position& position : service_area.positions) points.push_back(position.point);
  return points;
}

CellGrid lay_grid(const job::Section& job, const ServiceArea& service_area, double reach_km,
                  double cell_km) {
  if (reach_km / cell_km > max_radial_cells) {
    job.table("output").fail("cell_m", fmt::format("a radial crosses {:.0f} cells; the limit is {}",
                                                   reach_km / cell_km, max_radial_cells));
  }
  CellGrid grid = CellGrid::around(points_of(service_area), reach_km, cell_km);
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

FixedDistances read_fixed_distances(const job::Section& job, const CellGrid& grid, double cell_km,
                                    double reach_km) {
  if (!job.has("fixed_distance")) return {};
  const job::Section table = job.table("fixed_distance");
  FixedDistances fixed{table.numbers("distance_km"),
                       table.has("region") ? read_region(table.table("region")) : grid.bounds()};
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

Scenario::Scenario(const job::Section& job)
    : service_area(read_service_area(job.table("station"))),
      station(read_station(job, service_area)),
      model(radio::p452::read_conditions(job.table("path"), read_edition(job),
                                         job.number("freq_mhz"))),
      refractivity(job.table("path")),
      receiver(radio::p452::read_terminal(job.table("receiver"), read_edition(job))),
      terrain(job.table("terrain")),
      criteria(read_criteria(job, service_area, terrain)),
      radials(read_radials(job.table("radials"), terrain)),
      cell_km(job.table("output").number("cell_m") / 1000.0),
      grid(lay_grid(job, service_area, radials.length_km, cell_km)),
      fixed(read_fixed_distances(job, grid, cell_km, radials.length_km)),
      to_service_area(service_area.shapes) {
  const auto antenna =
      radio::read_pattern(job.table("receiver").table("antenna"), job.number("freq_mhz"));
  receiver.gain_dbi = antenna->peak_gain_dbi();
  receiver_pattern = antenna->edition();
  if (terrain.has_cover() && read_edition(job) != radio::p452::Edition::p452_18) {
    job.table("terrain").fail("cover",
                              "ground cover counts in P.452-18 alone; earlier editions take "
                              "clutter_height_m at the station and the receiver");
  }

  const std::size_t pair_count = service_area.positions.size() * criteria.size();
  keeps_contours = keeps_table(job.table("output"), "contours", pair_count * radials.count);
  keeps_power = !fixed.distances_km.empty() &&
                keeps_table(job.table("output"), "power", pair_count * fixed.distances_km.size());
  try {
    terrain_notes = terrain.require(points_of(service_area), radials.length_km);
  } catch (const core::InputError& error) {
    job.fail("terrain", error.what());
  }
}

}  // namespace guardband::studies::coordination
