#include "engine/finishing.hpp"

#include <omp.h>

#include <atomic>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>
#include <utility>

#include "engine/tile_owners.hpp"
#include "results/chunks.hpp"

namespace guardband::engine {
namespace {

/// Calls `step` with each number below `count`, on the rank's threads, until a stop or an error.
void on_threads(const RoundContext& context, std::size_t count,
                const std::function<void(std::size_t)>& step) {
  std::atomic<std::size_t> next = 0;
  std::mutex mutex;
  std::exception_ptr error;
#pragma omp parallel num_threads(context.threads)
  {
    try {
      for (std::size_t index = next++; index < count; index = next++) {
        if (omp_get_thread_num() == 0) context.monitor.heed_stop();
        step(index);
      }
    } catch (...) {
      next = count;
      const std::scoped_lock lock(mutex);
      if (!error) error = std::current_exception();
    }
  }
  if (error) std::rethrow_exception(error);
}

/// Has the owners survey their tiles, and brings the records into rank 0's partial.
void survey_tiles(const RoundContext& context, const Survey& survey, std::size_t case_index,
                  Partial& partial, std::vector<MapChunk>& chunks) {
  const Ranks& ranks = context.ranks;
  std::vector<results::TileIndex> tiles;
  ranks.on_leader([&] { tiles = survey.further_tiles(); });
  tiles = send_tiles_to_owners(ranks, partial, tiles);

  Partial records;
  std::mutex mutex;
  const auto survey_one = [&](std::size_t index) {
    const SurveyedTile found = survey.survey_tile(partial, tiles[index]);
    for (std::size_t map = 0; map < found.maps.size(); ++map) {
      if (found.maps[map].empty()) continue;
      StoredBytes chunk(results::chunk_of_tile(survey.grid, found.maps[map]));
      const std::scoped_lock lock(mutex);
      chunks.push_back({{case_index, map, tiles[index]}, std::move(chunk)});
    }
    const std::scoped_lock lock(mutex);
    records.add_record(Survey::records, Survey::item_of(tiles[index]), found.record);
  };
  ranks.together([&] {
    const Stopwatch stopwatch;
    on_threads(context, tiles.size(), survey_one);
    context.times.computing_s += stopwatch.elapsed_s();
  });
  ranks.funnel([&](const Ranks::Delivery& deliver) { records.for_each_piece(deliver); },
               [&](const std::string& piece) { partial.merge_piece(piece); });
}

/// Keeps the records of a survey out of any checkpoint.
class SurveyScope {
 public:
  explicit SurveyScope(Partial& partial) : partial_(partial) {}
  SurveyScope(const SurveyScope&) = delete;
  SurveyScope& operator=(const SurveyScope&) = delete;
  ~SurveyScope() { partial_.erase_records(Survey::records); }

 private:
  Partial& partial_;
};

}  // namespace

results::Findings finish_case(const RoundContext& context, const Study& study,
                              std::size_t case_index, CaseState& state,
                              std::vector<MapChunk>& chunks) {
  Partial& partial = state.tallies.unpacked();
  const SurveyScope scope(partial);
  std::optional<Survey> survey;
  context.ranks.together([&] { survey = study.survey(); });
  if (survey) survey_tiles(context, *survey, case_index, partial, chunks);

  results::Findings findings;
  context.ranks.on_leader([&] {
    const Stopwatch stopwatch;
    findings = study.finish(partial, state.done);
    for (std::size_t number = 0; number < findings.maps.size(); ++number) {
      results::Map& map = findings.maps[number];
      const auto read_tile = std::exchange(map.read_tile, {});
      if (survey && number < survey->map_count) continue;
      for (const results::TileIndex tile : map.tiles) {
        context.monitor.heed_stop();
        chunks.push_back({{case_index, number, tile},
                          StoredBytes(results::chunk_of_tile(map.grid, read_tile(tile)))});
      }
    }
    context.times.finishing_s += stopwatch.elapsed_s();
  });
  return findings;
}

}  // namespace guardband::engine
