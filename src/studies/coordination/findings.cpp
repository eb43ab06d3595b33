#include "studies/coordination/findings.hpp"

#include <fmt/core.h>

#include <utility>

#include "studies/coordination/interference.hpp"
#include "studies/coordination/survey.hpp"
#include "studies/coordination/tables.hpp"
#include "studies/coordination/tallies.hpp"

namespace guardband::studies::coordination {
namespace {

void summarise_areas(const Scenario& scenario, const std::vector<CoordinationArea>& areas,
                     const Sampling& sampling, results::Findings& findings) {
  const results::Table& table = findings.table("areas");
  for (std::size_t i = 0; i < areas.size(); ++i) {
    const scene::Criterion& criterion = scenario.criteria[i];
    const double longest_km = table.column("longest_km").numbers[i];
    const double truncated_count = table.column("truncated_radials").numbers[i];
    const std::string_view bound = truncated_count > 0 ? "at least " : "";
    const double area_km2 = areas[i].whole.total_km2;
    findings.summary.push_back(
        fmt::format("{} ({}): {} {}{:.{}f} km², reaching {}{:.1f} km", criterion.name,
                    scene::describe(criterion),
                    scenario.stations.receives() ? "protection zone" : "coordination area", bound,
                    area_km2, area_km2 < 100.0 ? 2 : 0, bound, longest_km));
    const double error_km2 = areas[i].error_km2;
    if (std::isfinite(error_km2))
      findings.summary.back() +=
          fmt::format("; finer sampling may add {:.{}f} km²", error_km2, area_km2 < 100.0 ? 2 : 0);
    constexpr double coarse_share = 0.05;
    if (error_km2 > coarse_share * area_km2) {
      findings.warnings.push_back(
          fmt::format("{}: the sampling is so coarse that the area may be {:.0f} % too small, and "
                      "a power limit too high; {}lower {}radials.azimuth_step_deg",
                      criterion.name, 100.0 * error_km2 / area_km2,
                      scenario.refines ? "" : "set refine = true, or ",
                      scenario.service_area.spacing_km > 0.0 ? "station.spacing_km and " : ""));
    }
    if (truncated_count > 0) {
      findings.warnings.push_back(fmt::format(
          "{}: {:.0f} of {} radials are truncated, still above the level at {} km; the area is too "
          "small until radials.max_distance_km is larger",
          criterion.name, truncated_count, sampling.radial_count, scenario.radials.length_km));
    }
    constexpr std::size_t few_cells = 400;
    if (longest_km > 0.0 && areas[i].cell_count < few_cells) {
      findings.warnings.push_back(
          fmt::format("{}: the area has only {} cells, so it is rough; lower output.cell_m",
                      criterion.name, areas[i].cell_count));
    }
  }
}

/// The knee of a ROC curve is taken where detection most exceeds false alarm (Youden's index).
void summarise_fixed_distances(const Scenario& scenario, results::Findings& findings) {
  const std::vector<double>& distances_km = scenario.fixed.distances_km;
  const std::vector<double>& detection = findings.table("roc").column("detection").numbers;
  const std::vector<double>& false_alarm = findings.table("roc").column("false_alarm").numbers;
  for (std::size_t criterion = 0; criterion < scenario.criteria.size(); ++criterion) {
    std::size_t knee = criterion * distances_km.size();
    for (std::size_t row = knee; row < (criterion + 1) * distances_km.size(); ++row) {
      if (detection[row] - false_alarm[row] > detection[knee] - false_alarm[knee]) knee = row;
    }
    if (std::isnan(detection[knee] - false_alarm[knee])) continue;
    std::string line = fmt::format(
        "{}: the best fixed distance is {} km, with {:.1f} % detection and {:.1f} % false alarm",
        scenario.criteria[criterion].name, distances_km[knee % distances_km.size()],
        100.0 * detection[knee], 100.0 * false_alarm[knee]);
    if (scenario.keeps_power &&
        distances_km[knee % distances_km.size()] < scenario.radials.length_km) {
      const std::size_t count = scenario.service_area.positions.size();
      const double drop_db =
          std::ranges::max(std::span(findings.table("power").column("reduction_db").numbers)
                               .subspan(knee * count, count));
      line += drop_db > 0.0 ? fmt::format("; the power must then drop by up to {:.1f} dB", drop_db)
                            : "; the power need not drop";
    }
    findings.summary.push_back(line);
  }
  if (std::ranges::max(findings.table("roc").column("covered_km2").numbers) == 0.0)
    findings.warnings.emplace_back(
        "fixed_distance.region lies beyond all the fixed distances, so none has a false alarm; is "
        "a sign wrong?");
  const geo::Bounds& region = scenario.fixed.region;
  findings.summary.push_back(fmt::format(
      "False alarms are shares of the region from latitude {:g} to {:g} and longitude {:g} to {:g}",
      region.south_deg, region.north_deg, region.west_deg, region.east_deg));
}

std::string describe_terrain(const Scenario& scenario, const engine::Partial& partial) {
  if (!scenario.terrain().is_smooth()) {
    return fmt::format("Terrain: {} profile samples rest on voids, filled from their neighbours",
                       partial.sums(tallies::void_samples)[0]);
  }
  return describe_smooth_earth(scenario.ground);
}

void summarise_inputs(const Scenario& scenario, const engine::Partial& partial,
                      results::Findings& findings) {
  const std::vector<RadioPair>& stations = scenario.stations.all();
  if (const RadioPair& station = stations.front(); stations.size() == 1 && station.s524_limit) {
    findings.summary.push_back(
        fmt::format("S.524-9 allows this antenna {:.2f} dBW/MHz; the job uses {} dBW/MHz",
                    station.s524_limit->power_dbw_mhz, station.power_dbw_mhz()));
  }
  findings.summary.push_back(describe_work(scenario));
  findings.summary.push_back(describe_terrain(scenario, partial));

  scenario.stations.add_editions(findings.models);
}

/// The tiles within reach of any position.
std::size_t count_reached_tiles(const Scenario& scenario) {
  const CellGrid& grid = scenario.grid;
  const std::int64_t column_count = grid.map.columns / tile_cells + 1;
  std::vector<bool> is_reached((grid.map.rows / tile_cells + 1) * column_count);
  const auto tile_at = [](double cell, std::int64_t count) {
    return std::clamp<std::int64_t>(std::llround(cell), 0, count - 1) / tile_cells;
  };
  for (const scene::Position& position : scenario.service_area.positions) {
    const geo::Bounds box = geo::bounds_within(position.point, scenario.radials.length_km);
    const double shift_deg = grid.unrolled(position.point).lon_deg - position.point.lon_deg;
    const auto first = tile_at(grid.column_at(box.west_deg + shift_deg), grid.map.columns);
    const auto last = tile_at(grid.column_at(box.east_deg + shift_deg), grid.map.columns);
    const auto last_row = tile_at(grid.row_at(box.south_deg), grid.map.rows);
    for (auto row = tile_at(grid.row_at(box.north_deg), grid.map.rows); row <= last_row; ++row)
      std::fill_n(is_reached.begin() + row * column_count + first, last - first + 1, true);
  }
  return std::ranges::count(is_reached, true);
}

void add_sizes(const Scenario& scenario, engine::Workload& workload) {
  // Measured: rough ground leaves less to compress.
  const double cell_bytes = scenario.terrain().is_smooth() ? 0.7 : 2.0;
  constexpr double row_bytes = 4.0;
  const auto cell_count =
      static_cast<double>(count_reached_tiles(scenario) * tile_cells * tile_cells);
  workload.maps_mb = 1e-6 * cell_count * cell_bytes * (scenario.stations.receives() ? 2.0 : 1.0);
  const std::size_t rows_per_position =
      (scenario.keeps_contours ? scenario.criteria.size() * scenario.radials.count : 0) +
      (scenario.keeps_power ? scenario.power_limit_count() : 0) + 1;
  workload.result_mb +=
      workload.maps_mb +
      1e-6 * row_bytes *
          static_cast<double>(rows_per_position * scenario.service_area.positions.size());
  // Those of the round in hand, and those of the rounds before.
  constexpr double open_tiles_mb = 160.0;
  workload.rank_memory_mb += std::min(
      4e-6 * cell_count * static_cast<double>(scenario.criteria.size() + 1), open_tiles_mb);
}

}  // namespace

std::string describe_smooth_earth(const scene::Ground& ground) {
  const double level_m = ground.height_m({});
  return fmt::format(
      "Terrain: none. This is a smooth Earth at {}; set terrain.source for real heights",
      level_m == 0.0 ? "sea level" : fmt::format("{:g} m", level_m));
}

std::string describe_work(const Scenario& scenario) {
  const std::size_t position_count = scenario.service_area.positions.size();
  const Radials& radials = scenario.radials;
  return fmt::format("{} position{}, {} radials each, steps of {:.2f} m out to {} km: {} {}",
                     position_count, position_count == 1 ? "" : "s", radials.count,
                     1000.0 * radials.distance_km(1), radials.length_km,
                     position_count * radials.count * radials.step_count,
                     scenario.stations.receives() ? "transmitters" : "receivers");
}

results::Findings make_findings(const Scenario& scenario, Sampling sampling,
                                const engine::Partial& partial) {
  auto [areas, region, maps] = conclude_survey(scenario, partial);
  for (std::size_t i = 0; scenario.refines && i < areas.size(); ++i)
    areas[i].error_km2 = sampling.error_shares[i] * areas[i].whole.total_km2;
  const bool has_fixed_distances = !scenario.fixed.distances_km.empty();

  results::Findings findings;
  findings.tables.push_back(areas_table(scenario, partial, areas));
  if (has_fixed_distances) findings.tables.push_back(roc_table(scenario, areas, region));
  if (scenario.keeps_power) findings.tables.push_back(power_table(scenario, partial));
  if (sampling.contours) findings.tables.push_back(std::move(*sampling.contours));
  findings.tables.push_back(density_table(scenario));
  findings.tables.push_back(positions_table(scenario.service_area, scenario.stations));
  findings.tables.push_back(service_area_table(scenario.service_area.shapes));
  if (scenario.budget) findings.tables.push_back(budget_table(scenario, *scenario.budget));
  findings.maps = std::move(maps);

  summarise_areas(scenario, areas, sampling, findings);
  if (scenario.stations.receives())
    findings.summary.push_back(
        fmt::format("That is for a transmitter of {:.2f} dBW/MHz. The map max_power has the most "
                    "that it may send at each place, with any unwanted emissions in proportion",
                    scenario.stations.at(0).power_dbw_mhz()));
  if (has_fixed_distances) summarise_fixed_distances(scenario, findings);
  summarise_inputs(scenario, partial, findings);
  if (scenario.refines) findings.summary.push_back(sampling.refinement);
  return findings;
}

std::vector<engine::Margin> margins_outside(const Scenario& scenario,
                                            const engine::Partial& partial) {
  const std::size_t distance_count = scenario.fixed.distances_km.size();
  std::vector<engine::Margin> margins;
  for (std::size_t criterion = 0; criterion < scenario.criteria.size(); ++criterion) {
    double worst_db = -HUGE_VAL;
    for (std::size_t position = 0; position < scenario.service_area.positions.size(); ++position)
      worst_db = std::max(
          worst_db, tallies::outside_excess_db(scenario, position,
                                               partial)[(criterion + 1) * distance_count - 1]);
    // Radials that end within the distance say nothing of what lies beyond it.
    margins.push_back({core::exactly(std::isinf(worst_db) ? std::nan("") : -worst_db)});
  }
  return margins;
}

engine::Workload sector_workload(const Scenario& scenario, std::uint64_t item_count) {
  // An item's sector touches these map tiles at most, and a range's items may share none.
  const Radials& radials = scenario.radials;
  const double radius_tiles = radials.length_km / scenario.cell_km / tile_cells;
  const double opening_rad = core::to_radians(radials.azimuth_deg(radials.per_block));
  const double item_mb = (0.5 * opening_rad * square(radius_tiles) + 2.0 * radius_tiles + 2.0) *
                         static_cast<double>(scenario.criteria.size() + 1) * tile_cells *
                         tile_cells * sizeof(float) * 1e-6;
  constexpr double range_mb = 64.0;
  engine::Workload workload{
      .item_count = item_count,
      .item_noun = "sector",
      .max_range = static_cast<std::uint64_t>(std::max(range_mb / item_mb, 1.0)),
      .rank_memory_mb = scenario.terrain().cache_mb(),
      .thread_memory_mb = std::max(item_mb, range_mb),
      .notes = {describe_work(scenario)},
      .is_regional = true};
  add_sizes(scenario, workload);
  if (scenario.terrain().is_smooth()) workload.notes.emplace_back("Terrain: none, a smooth Earth");
  workload.notes.insert(workload.notes.end(), scenario.terrain_notes.begin(),
                        scenario.terrain_notes.end());
  if (scenario.keeps_power) workload.criteria = job::names_of(scenario.criteria);
  return workload;
}

}  // namespace guardband::studies::coordination
