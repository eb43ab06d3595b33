#include "engine/parallel_output.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <optional>
#include <span>
#include <stdexcept>

#include "engine/decisions.hpp"
#include "engine/stopped.hpp"
#include "results/chunks.hpp"
#include "results/collective_file.hpp"

namespace guardband::engine {
namespace {

/// A rank's chunks, by the number of their map.
using ChunksByMap = std::vector<std::vector<const MapChunk*>>;

template <class Step>
std::string fault_of(const Step& step) {
  try {
    step();
  } catch (const std::runtime_error& error) {
    return error.what();
  }
  return "";
}

std::filesystem::path agree_on_path(const Ranks& ranks, const std::filesystem::path& file) {
  return decide(ranks, [&] { return std::filesystem::absolute(file).string(); });
}

void expect_room(const Ranks& ranks, const std::filesystem::path& file,
                 const std::vector<MapChunk>& chunks) {
  std::uintmax_t own_bytes = 0;
  for (const MapChunk& chunk : chunks) own_bytes += chunk.bytes.size();
  const std::vector<std::uintmax_t> bytes = gathered(ranks, own_bytes);
  ranks.on_leader([&] {
    // HDF5 compresses the tiles again, and not as well.
    constexpr std::uintmax_t spare_bytes = 1 << 20;
    if (std::filesystem::space(file).available <
        2 * std::reduce(bytes.begin(), bytes.end()) + spare_bytes)
      throw std::runtime_error("the disk is nearly full");
  });
}

/// For each map, the most chunks that any rank has.
std::vector<std::size_t> count_rounds(const Ranks& ranks, const ChunksByMap& own) {
  std::vector<std::size_t> counts(own.size());
  std::ranges::transform(own, counts.begin(), [](const auto& chunks) { return chunks.size(); });
  for (const std::vector<std::size_t>& other : gathered(ranks, counts)) {
    std::ranges::transform(counts, other, counts.begin(),
                           [](std::size_t a, std::size_t b) { return std::max(a, b); });
  }
  return decide(ranks, [&] { return counts; });
}

/// A rank that fails within a collective call cannot tell the others, so it ends them.
template <class Step>
void collectively(const Ranks& ranks, const std::filesystem::path& file, const Step& step) {
  try {
    step();
  } catch (const std::exception& error) {
    ranks.abort(
        fmt::format("cannot write {} in parallel: {}. Run again with --resume --write serial",
                    file.string(), error.what()));
  }
}

void write_own_chunks(const RoundContext& context, const std::filesystem::path& file,
                      const std::vector<results::MapGrid>& grids, const ChunksByMap& own) {
  const Ranks& ranks = context.ranks;
  const std::vector<std::size_t> round_counts = count_rounds(ranks, own);
  bool goes_on = true;
  collectively(ranks, file, [&] {
    results::CollectiveFile shared(ranks, file);
    for (std::size_t map = 0; map < own.size(); ++map) {
      for (std::size_t round = 0; goes_on && round < round_counts[map]; ++round) {
        if (round < own[map].size()) {
          const auto& [place, bytes] = *own[map][round];
          shared.write_tile(map, place.tile, results::tile_of_chunk(grids[map], bytes.read()));
        } else {
          shared.write_tile(map, {}, {});
        }
        goes_on = ranks.common_bits(context.monitor.should_stop() ? 0 : 1) == 1;
      }
    }
    shared.close();
  });
  if (!goes_on) throw Stopped();
}

/// MPI-IO can lose a write to a full disk without a word.
void read_back(const std::filesystem::path& file, const ChunksByMap& own, Monitor& monitor) {
  const std::vector<results::OfCase<results::Map>> maps = results::ResultFile(file).maps();
  for (std::size_t number = 0; number < own.size(); ++number) {
    const results::Map& map = maps.at(number).finding;
    for (const MapChunk* chunk : own[number]) {
      monitor.heed_stop();
      const auto [row, column] = chunk->place.tile;
      const std::vector<float> found = map.read_tile(chunk->place.tile);
      const std::vector<float> wanted = results::tile_of_chunk(map.grid, chunk->bytes.read());
      const auto side = static_cast<std::int64_t>(results::tile_side);
      const std::int64_t width = std::min(side, map.grid.columns - column * side);
      for (std::int64_t line = 0; line < std::min(side, map.grid.rows - row * side); ++line) {
        if (!std::ranges::equal(std::as_bytes(std::span(found).subspan(line * side, width)),
                                std::as_bytes(std::span(wanted).subspan(line * side, width))))
          throw std::runtime_error("what the ranks wrote does not read back");
      }
    }
  }
}

}  // namespace

std::string try_parallel_output(const Ranks& ranks, const std::filesystem::path& file) {
  const std::filesystem::path path = agree_on_path(ranks, file);
  if (std::string fault = results::fault_of_collective_path(path); !fault.empty()) return fault;
  return fault_of([&] {
    ranks.on_leader([&] {
      results::ResultDraft draft(path, results::ResultDraft::Opening::afresh);
      draft.add_map({0, {.grid = {.rows = 1, .columns = 1}}}, results::Filling::by_all_ranks);
      draft.close();
    });
    ranks.together([&] {
      if (access(path.c_str(), R_OK | W_OK) != 0)
        throw std::runtime_error("not all hosts can write in its folder");
    });
    expect_room(ranks, path, {});
    // MPI-IO opens a file on all ranks or on none.
    std::optional<results::CollectiveFile> shared;
    ranks.together([&] { shared.emplace(ranks, path); });
    collectively(ranks, path, [&] {
      shared->write_tile(0, {}, std::vector<float>(ranks.leads() ? 1 : 0));
      shared->close();
    });
  });
}

std::string write_maps_in_parallel(const RoundContext& context, const std::filesystem::path& file,
                                   const Report::MapNumbers& numbers,
                                   const std::vector<MapChunk>& chunks) {
  const Ranks& ranks = context.ranks;
  const std::filesystem::path path = agree_on_path(ranks, file);
  ChunksByMap own(numbers.grids.size());
  for (const MapChunk& chunk : chunks) own[numbers.of(chunk.place)].push_back(&chunk);
  return fault_of([&] {
    expect_room(ranks, path, chunks);
    write_own_chunks(context, path, numbers.grids, own);
    ranks.together([&] { read_back(path, own, context.monitor); });
  });
}

}  // namespace guardband::engine
