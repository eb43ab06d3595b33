#include "studies/coordination/maps.hpp"

#include <algorithm>
#include <cmath>

namespace guardband::studies::coordination {
namespace {

Picture blank_relief(const Scenario& scenario) { return {scenario.grid, 1200}; }

}  // namespace

std::vector<results::Map> fine_maps(const Scenario& scenario) {
  std::vector<results::Map> maps{{"margin", "dB", "", scenario.grid.map}};
  if (scenario.stations.receives()) maps.push_back({"max_power", "dBW/MHz", "", scenario.grid.map});
  for (const scene::Criterion& criterion : scenario.criteria)
    maps.push_back({"areas", "", criterion.name, scenario.grid.map});
  return maps;
}

std::vector<std::vector<float>> fine_tiles(const Scenario& scenario,
                                           std::span<const float> excess_db,
                                           const std::vector<std::vector<Found>>& areas) {
  std::vector<float> margin_db(excess_db.size());
  std::ranges::transform(excess_db, margin_db.begin(),
                         [](float value) { return std::isfinite(value) ? -value : no_value; });
  std::vector<std::vector<float>> tiles{margin_db};
  if (scenario.stations.receives()) {
    const auto power_dbw_mhz = static_cast<float>(scenario.stations.at(0).power_dbw_mhz());
    for (float& value : tiles.emplace_back(margin_db)) value += power_dbw_mhz;
  }
  for (const std::vector<Found>& found : areas) {
    std::vector<float>& cells =
        tiles.emplace_back(std::max(found.size(), margin_db.size()), no_value);
    for (std::size_t i = 0; i < margin_db.size(); ++i)
      cells[i] = std::isnan(margin_db[i]) ? no_value : 0.0F;
    for (std::size_t i = 0; i < found.size(); ++i)
      cells[i] = found[i] == Found::not_at_all ? cells[i] : 1.0F;
  }
  return tiles;
}

Relief::Relief(const Scenario& scenario) : picture_(blank_relief(scenario)) {}

std::vector<double> Relief::sample_tile(const Scenario& scenario, results::TileIndex tile,
                                        std::span<const float> excess_db) {
  const std::int64_t factor = blank_relief(scenario).factor();
  const std::int64_t top = tile.row * tile_cells;
  const std::int64_t left = tile.column * tile_cells;
  const auto first_centre = [&](std::int64_t start) {
    return start + (factor / 2 - start % factor + factor) % factor;
  };
  std::vector<double> samples;
  std::vector<geo::LatLon> points;
  for (std::int64_t row = first_centre(top); row < top + tile_cells; row += factor) {
    for (std::int64_t column = first_centre(left); column < left + tile_cells; column += factor) {
      if (!std::isfinite(excess_db[(row - top) * tile_cells + column - left])) continue;
      for (const std::int64_t coarse : {row / factor, column / factor, std::int64_t{0}})
        samples.push_back(static_cast<double>(coarse));
      points.push_back(scenario.grid.centre_of(row, column));
    }
  }
  const std::vector<double> heights_m = scenario.terrain().heights_m(points);
  for (std::size_t i = 0; i < points.size(); ++i) samples[3 * i + 2] = heights_m[i];
  return samples;
}

void Relief::add(std::span<const double> samples) {
  for (; !samples.empty(); samples = samples.subspan(3))
    picture_.set(static_cast<std::int64_t>(samples[0]), static_cast<std::int64_t>(samples[1]),
                 samples[2]);
}

results::Map service_distance_map(const Scenario& scenario) {
  Picture distances(scenario.grid, 200);
  const CellGrid& grid = distances.grid();
  for (std::int64_t row = 0; row < grid.map.rows; ++row) {
    for (std::int64_t column = 0; column < grid.map.columns; ++column) {
      const geo::LatLon centre = grid.centre_of(row, column);
      if (centre.lat_deg < -90.0) continue;
      distances.set(row, column, std::max(scenario.to_service_area.distance_km(centre), 0.0));
    }
  }
  return distances.map("service_distance", "km");
}

}  // namespace guardband::studies::coordination
