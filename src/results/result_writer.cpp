#include "guardband/results/result_writer.hpp"

#include <fmt/chrono.h>

#include <cmath>
#include <cstring>
#include <istream>

#include "guardband/core/provenance.hpp"
#include "results/file_layout.hpp"

namespace guardband::results {
namespace {

using hdf5::Node;

std::int64_t whole(std::size_t count) { return static_cast<std::int64_t>(count); }

void write_run(const Node& root, const RunRecord& run) {
  root.set("format", std::string(result_format_name));
  root.set("format_version", std::int64_t{result_format_version});
  root.set("program_version", std::string(core::program_version()));
  root.set("model_revision", run.model_revision);
  root.set("study", run.study);
  root.set("title", run.title);
  root.set("created", fmt::format("{:%Y-%m-%dT%H:%M:%SZ}", fmt::gmtime(std::time(nullptr))));
  root.set("kernel", run.kernel);
  root.set("instruction_set", run.instruction_set);
  root.set("ranks", run.ranks);
  root.set("threads", run.threads);
  root.set("elapsed_s", run.elapsed_s);
  root.add_text("job", run.job);
  root.add_texts("summary", run.summary);
}

void write_table(const Node& tables, const Table& table, std::size_t swept_columns) {
  const Node group = tables.add_group(table.name());
  std::string names;
  for (const Column& column : table.columns()) {
    const Heading& heading = column.heading;
    names += (names.empty() ? "" : "\n") + heading.name;
    const std::string name = dataset_name(heading.name);
    const Node dataset = column.holds_text() ? group.add_texts(name, column.texts)
                                             : group.add_numbers(name, column.numbers);
    dataset.set("unit", heading.unit);
    dataset.set("type", std::string(column_type_names[static_cast<std::size_t>(heading.type)]));
  }
  group.set("columns", names);
  group.set("swept_columns", whole(swept_columns));
}

void lay_out_distribution(const Node& group, const OfCase<Distribution>& stored) {
  const core::Histogram& histogram = stored.finding.histogram;
  group.set("quantity", stored.finding.quantity);
  group.set("unit", stored.finding.unit);
  group.set("subject", stored.finding.subject);
  group.set("case_index", whole(stored.case_index));
  group.set("first_bin", std::int64_t{histogram.first_bin()});
  group.set("bin_width", core::Histogram::bin_centre(1));
  group.set("minus_infinity_count", whole(histogram.minus_infinity_count()));
  group.set("total", whole(histogram.total()));
  const std::vector<std::uint64_t> counts(histogram.counts().begin(), histogram.counts().end());
  group.add_numbers("counts", counts).set("unit", "");
  group.add_dataset("cdf", H5T_NATIVE_DOUBLE, {.shape = {counts.size()}, .is_reserved = true})
      .set("unit", "");
}

void lay_out_map(const Node& maps, const std::string& number, const OfCase<Map>& stored) {
  const Map& map = stored.finding;
  const hdf5::Shape shape{static_cast<hsize_t>(map.grid.rows),
                          static_cast<hsize_t>(map.grid.columns)};
  const hdf5::Shape chunk{std::min<hsize_t>(shape[0], tile_side),
                          std::min<hsize_t>(shape[1], tile_side)};
  const Node dataset = maps.add_dataset(number, H5T_NATIVE_FLOAT, {shape, chunk, true});
  dataset.set("name", map.name);
  dataset.set("layer", map.layer);
  dataset.set("unit", map.unit);
  dataset.set("case_index", whole(stored.case_index));
  dataset.set("crs", map.grid.crs);
  dataset.set("left", map.grid.left);
  dataset.set("top", map.grid.top);
  dataset.set("cell_width", map.grid.cell_width);
  dataset.set("cell_height", map.grid.cell_height);

  const hdf5::Shape pairs{map.tiles.size(), 2};
  const Node tiles = maps.add_dataset(number + "_tiles", H5T_NATIVE_INT32, {pairs});
  tiles.write(H5T_NATIVE_INT32, {{0, 0}, pairs}, map.tiles.data());
  tiles.set("unit", "");
}

void write_state(const Node& root, std::istream& state) {
  const auto size = static_cast<hsize_t>(state.seekg(0, std::ios::end).tellg());
  const Node dataset =
      root.add_dataset("state", H5T_NATIVE_UINT8, {{size}, {std::min(size, state_block_bytes)}});
  dataset.set("unit", "");
  std::string block(state_block_bytes, '\0');
  state.seekg(0);
  for (hsize_t start = 0; start < size; start += state_block_bytes) {
    const hsize_t count = std::min(size - start, state_block_bytes);
    if (!state.read(block.data(), static_cast<std::streamsize>(count)))
      throw hdf5::Hdf5Error("its state cannot be read back");
    dataset.write(H5T_NATIVE_UINT8, {{start}, {count}}, block.data());
  }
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

/// The count at minus infinity, then those of the bins.
std::vector<std::uint64_t> all_counts(const core::Histogram& histogram) {
  std::vector<std::uint64_t> counts{histogram.minus_infinity_count()};
  counts.insert(counts.end(), histogram.counts().begin(), histogram.counts().end());
  return counts;
}

std::vector<double> cdf_of(const std::vector<std::uint64_t>& counts) {
  std::vector<double> shares;
  std::uint64_t passed = counts.front();
  for (std::size_t bin = 1; bin < counts.size(); ++bin)
    shares.push_back(static_cast<double>(passed += counts[bin]));
  for (double& share : shares) share /= static_cast<double>(passed);
  return shares;
}

void fill_cdf(const Team& team, const Node& dataset, const std::vector<std::uint64_t>& counts) {
  const std::vector<double> cdf =
      cdf_of(numbers_in<std::uint64_t>(team.broadcast(bytes_of(counts))));
  if (cdf.empty()) return;
  const auto boundary = [&](int rank) {
    return cdf.size() * static_cast<std::size_t>(rank) / static_cast<std::size_t>(team.size());
  };
  const std::size_t start = boundary(team.rank());
  dataset.write(H5T_NATIVE_DOUBLE, {{start}, {boundary(team.rank() + 1) - start}},
                cdf.data() + start, team.size() > 1);
}

/// The rows of a tile that lie within the map, side by side.
std::vector<float> cropped_tile(const Map& map, TileIndex tile, const hdf5::Shape& count) {
  const std::vector<float> cells = map.read_tile(tile);
  std::vector<float> cropped;
  for (hsize_t row = 0; row < count[0]; ++row) {
    cropped.insert(cropped.end(), cells.data() + row * tile_side,
                   cells.data() + row * tile_side + count[1]);
  }
  return cropped;
}

/// In each round, rank 0 deals a tile to each of the first ranks, which compress and write them.
void fill_map(const Team& team, const Node& dataset, const Map& map) {
  constexpr std::size_t max_tiles_in_round = 64;
  const auto rank = static_cast<std::size_t>(team.rank());
  const std::size_t round_size =
      std::min(static_cast<std::size_t>(team.size()), max_tiles_in_round);
  const auto tiles = numbers_in<TileIndex>(team.broadcast(bytes_of(map.tiles)));
  const hdf5::Shape shape = dataset.shape();
  for (std::size_t first = 0; first < tiles.size(); first += round_size) {
    const std::size_t count = std::min(round_size, tiles.size() - first);
    std::vector<std::string> parts(static_cast<std::size_t>(team.size()));
    for (std::size_t i = 0; i < count && rank == 0; ++i) {
      parts[i] =
          bytes_of(cropped_tile(map, tiles[first + i], tile_slice(tiles[first + i], shape).count));
    }
    const std::string own = team.scatter(parts);
    const hdf5::Slice slice =
        rank < count ? tile_slice(tiles[first + rank], shape) : hdf5::Slice{{0, 0}, {0, 0}};
    dataset.write(H5T_NATIVE_FLOAT, slice, own.data(), team.size() > 1);
  }
}

}  // namespace

void start_hdf5() { hdf5::start(); }

void lay_out_result(const std::filesystem::path& path, const Result& result) {
  Node root = Node::open_file(path, hdf5::Access::create);
  {
    write_run(root, result.run);
    const Node tables = root.add_group("tables");
    for (const StoredTable& stored : result.tables)
      write_table(tables, stored.table, stored.swept_columns);
    const Node distributions = root.add_group("distributions");
    for (std::size_t i = 0; i < result.distributions.size(); ++i) {
      lay_out_distribution(distributions.add_group(std::to_string(i)), result.distributions[i]);
    }
    const Node maps = root.add_group("maps");
    for (std::size_t i = 0; i < result.maps.size(); ++i)
      lay_out_map(maps, std::to_string(i), result.maps[i]);
    if (result.state != nullptr) write_state(root, *result.state);
  }
  root.close();
}

void fill_result(const Team& team, const std::filesystem::path& path, const Result& result) {
  const auto sizes = numbers_in<std::size_t>(
      team.broadcast(bytes_of(std::vector{result.distributions.size(), result.maps.size()})));
  if (sizes[0] + sizes[1] == 0) return;
  const bool leads = team.rank() == 0;
  Node root =
      Node::open_file(path, team.size() > 1 ? hdf5::Access::update_together : hdf5::Access::update);
  for (std::size_t i = 0; i < sizes[0]; ++i) {
    fill_cdf(team, root.child(fmt::format("distributions/{}/cdf", i)),
             leads ? all_counts(result.distributions[i].finding.histogram)
                   : std::vector<std::uint64_t>());
  }
  for (std::size_t i = 0; i < sizes[1]; ++i) {
    fill_map(team, root.child(fmt::format("maps/{}", i)), leads ? result.maps[i].finding : Map());
  }
  root.close();
}

void complete_result(const std::filesystem::path& path, const Result& result,
                     const Table& timings) {
  Node root = Node::open_file(path, hdf5::Access::update);
  write_table(root.child("tables"), timings, 0);
  root.add_texts("warnings", result.run.warnings);
  // MPI-IO can lose a write to a full disk without a word.
  for (std::size_t i = 0; i < result.distributions.size(); ++i) {
    if (root.child(fmt::format("distributions/{}/cdf", i)).numbers<double>() !=
        cdf_of(all_counts(result.distributions[i].finding.histogram))) {
      throw hdf5::Hdf5Error("what the ranks wrote does not read back");
    }
  }
  root.close();
  for (const OfCase<Map>& stored : ResultFile(path).maps()) {
    for (const TileIndex tile : stored.finding.tiles) stored.finding.read_tile(tile);
  }
}

}  // namespace guardband::results
