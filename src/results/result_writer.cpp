#include "guardband/results/result_writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <istream>

#include "results/collective_file.hpp"
#include "results/file_layout.hpp"
#include "results/result_draft.hpp"

namespace guardband::results {
namespace {

void copy_state(std::istream& state, ResultDraft& draft) {
  const auto size = static_cast<std::uint64_t>(state.seekg(0, std::ios::end).tellg());
  state.seekg(0);
  draft.add_state(size, [&, left = size]() mutable {
    std::string block(std::min<std::uint64_t>(left, state_block_bytes), '\0');
    if (!state.read(block.data(), std::ssize(block)))
      throw hdf5::Hdf5Error("its state cannot be read back");
    left -= block.size();
    return block;
  });
}

/// Numbers travel between ranks as their bytes.
template <class Number>
std::string bytes_of(const std::vector<Number>& numbers) {
  return {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(Number)};
}

template <class Number>
std::vector<Number> numbers_in(const std::string& bytes) {
  std::vector<Number> numbers(bytes.size() / sizeof(Number));
  if (!numbers.empty()) std::memcpy(static_cast<void*>(numbers.data()), bytes.data(), bytes.size());
  return numbers;
}

/// In each round, rank 0 deals a tile to each of the first ranks, which compress and write them.
void fill_map(const Team& team, std::size_t number, const Map& map, CollectiveFile& file) {
  constexpr std::size_t max_tiles_in_round = 64;
  const auto rank = static_cast<std::size_t>(team.rank());
  const std::size_t round_size =
      std::min(static_cast<std::size_t>(team.size()), max_tiles_in_round);
  const auto tiles = numbers_in<TileIndex>(team.broadcast(bytes_of(map.tiles)));
  for (std::size_t first = 0; first < tiles.size(); first += round_size) {
    const std::size_t count = std::min(round_size, tiles.size() - first);
    std::vector<std::string> parts(static_cast<std::size_t>(team.size()));
    for (std::size_t i = 0; i < count && rank == 0; ++i)
      parts[i] = bytes_of(map.read_tile(tiles[first + i]));
    file.write_tile(number, rank < count ? tiles[first + rank] : TileIndex{},
                    numbers_in<float>(team.scatter(parts)));
  }
}

}  // namespace

void start_hdf5() { hdf5::start(); }

void lay_out_result(const std::filesystem::path& path, const Result& result) {
  ResultDraft draft(path, ResultDraft::Opening::afresh);
  draft.describe(result.run);
  for (const StoredTable& table : result.tables) draft.add_table(table);
  for (const auto& stored : result.distributions)
    draft.add_distribution(stored, Filling::by_all_ranks);
  for (const auto& stored : result.maps) draft.add_map(stored, Filling::by_all_ranks);
  if (result.state != nullptr) copy_state(*result.state, draft);
  draft.close();
}

void fill_result(const Team& team, const std::filesystem::path& path, const Result& result) {
  const auto sizes = numbers_in<std::size_t>(
      team.broadcast(bytes_of(std::vector{result.distributions.size(), result.maps.size()})));
  if (sizes[0] + sizes[1] == 0) return;
  const bool leads = team.rank() == 0;
  CollectiveFile file(team, path);
  for (std::size_t i = 0; i < sizes[0]; ++i) {
    file.write_cdf(i,
                   numbers_in<double>(team.broadcast(
                       leads ? bytes_of(cdf_of(result.distributions[i].finding.histogram)) : "")));
  }
  for (std::size_t i = 0; i < sizes[1]; ++i)
    fill_map(team, i, leads ? result.maps[i].finding : Map(), file);
  file.close();
}

void complete_result(const std::filesystem::path& path, const Result& result,
                     const Table& timings) {
  ResultDraft draft(path, ResultDraft::Opening::to_go_on);
  draft.add_table({timings});
  draft.add_warnings(result.run.warnings);
  draft.close();
  // MPI-IO can lose a write to a full disk without a word.
  const hdf5::Node root = hdf5::Node::open_file(path, hdf5::Access::read);
  for (std::size_t i = 0; i < result.distributions.size(); ++i) {
    if (root.child(fmt::format("distributions/{}/cdf", i)).numbers<double>() !=
        cdf_of(result.distributions[i].finding.histogram)) {
      throw hdf5::Hdf5Error("what the ranks wrote does not read back");
    }
  }
  for (const OfCase<Map>& stored : ResultFile(path).maps()) {
    for (const TileIndex tile : stored.finding.tiles) stored.finding.read_tile(tile);
  }
}

}  // namespace guardband::results
