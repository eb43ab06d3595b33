#include "studies/coordination/survey.hpp"

#include <set>
#include <span>
#include <utility>

#include "studies/coordination/maps.hpp"
#include "studies/coordination/tallies.hpp"

namespace guardband::studies::coordination {
namespace {

// A tile's record is a list of parts, each after its length: whether each fine map has the tile,
// the samples of the relief, the count of the region, and that of each criterion's area.

void add_part(const std::vector<double>& part, std::vector<double>& record) {
  record.push_back(static_cast<double>(part.size()));
  record.insert(record.end(), part.begin(), part.end());
}

std::span<const double> cut_part(std::span<const double>& record) {
  const std::span part = record.subspan(1, static_cast<std::size_t>(record.front()));
  record = record.subspan(1 + part.size());
  return part;
}

std::vector<float> excess_at(const engine::Partial& partial, results::TileIndex tile) {
  return partial.has_tile(tallies::excess_map, tile) ? partial.read_tile(tallies::excess_map, tile)
                                                     : std::vector<float>();
}

engine::SurveyedTile survey_tile(const Scenario& scenario, const engine::Partial& partial,
                                 results::TileIndex tile) {
  const std::vector<float> excess_db = excess_at(partial, tile);
  const std::vector<std::vector<Found>> areas = area_cells(scenario, partial, tile);
  engine::SurveyedTile found{.maps = fine_tiles(scenario, excess_db, areas)};

  std::vector<double> has_tile;
  for (const std::vector<float>& cells : found.maps) has_tile.push_back(cells.empty() ? 0.0 : 1.0);
  add_part(has_tile, found.record);
  const bool has_relief = !excess_db.empty() && !scenario.terrain().is_smooth();
  add_part(has_relief ? Relief::sample_tile(scenario, tile, excess_db) : std::vector<double>(),
           found.record);
  add_part(RegionCensus::count_tile(scenario, tile), found.record);
  for (const std::vector<Found>& cells : areas)
    add_part(cells.empty() ? std::vector<double>() : AreaCensus::count_tile(scenario, tile, cells),
             found.record);
  return found;
}

template <class Visit>
void for_each_tile_record(const Scenario& scenario, const engine::Partial& partial,
                          const Visit& visit) {
  bool is_surveyed = false;
  partial.for_each_record(engine::Survey::records,
                          [&](std::uint64_t item, std::span<const double> record) {
                            is_surveyed = true;
                            visit(engine::Survey::tile_of(item), record);
                          });
  if (is_surveyed) return;
  std::set<results::TileIndex> tiles;
  for (const auto& some : {partial.tile_indices(), served_tiles(scenario)})
    tiles.insert(some.begin(), some.end());
  for (const results::TileIndex tile : tiles)
    visit(tile, survey_tile(scenario, partial, tile).record);
}

}  // namespace

engine::Survey make_survey(const Scenario& scenario) {
  return {scenario.grid.map, fine_maps(scenario).size(), [&] { return served_tiles(scenario); },
          [&](const engine::Partial& partial, results::TileIndex tile) {
            return survey_tile(scenario, partial, tile);
          }};
}

SurveyFindings conclude_survey(const Scenario& scenario, const engine::Partial& partial) {
  SurveyFindings found{.maps = fine_maps(scenario)};
  Relief relief(scenario);
  RegionCensus region(scenario);
  std::vector<AreaCensus> censuses;
  while (censuses.size() < scenario.criteria.size()) censuses.emplace_back(scenario);
  for_each_tile_record(scenario, partial,
                       [&](results::TileIndex tile, std::span<const double> record) {
                         const std::span<const double> has_tile = cut_part(record);
                         for (std::size_t map = 0; map < has_tile.size(); ++map) {
                           if (has_tile[map] != 0.0) found.maps[map].tiles.push_back(tile);
                         }
                         relief.add(cut_part(record));
                         region.add(tile, cut_part(record));
                         for (AreaCensus& census : censuses) {
                           if (const std::span counted = cut_part(record); !counted.empty())
                             census.add(counted);
                         }
                       });

  for (const AreaCensus& census : censuses) found.areas.push_back(census.area());
  found.region = region.area();
  for (std::size_t map = 0; map < found.maps.size(); ++map) {
    found.maps[map].read_tile = [&scenario, &partial, map](results::TileIndex tile) {
      return fine_tiles(scenario, excess_at(partial, tile),
                        area_cells(scenario, partial, tile))[map];
    };
  }
  found.maps.push_back(service_distance_map(scenario));
  if (!scenario.terrain().is_smooth()) found.maps.push_back(relief.map());
  return found;
}

}  // namespace guardband::studies::coordination
