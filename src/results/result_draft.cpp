#include "results/result_draft.hpp"

#include <fmt/chrono.h>

#include <algorithm>
#include <cmath>
#include <ctime>
#include <optional>
#include <tuple>

#include "guardband/core/provenance.hpp"
#include "results/file_layout.hpp"
#include "results/hdf5_list.hpp"

namespace guardband::results {
namespace {

using hdf5::List;
using hdf5::Node;
using Gaps = hdf5::Layout::Gaps;

std::int64_t whole(std::size_t count) { return static_cast<std::int64_t>(count); }

/// What a table needs of the file, as seen from all its parts.
struct TablePlan {
  std::string name;
  std::size_t swept_columns = 0;
  std::size_t row_count = 0;
  std::vector<Column> columns;  ///< Empty, in the order in which they first appear.
  std::vector<std::size_t> text_widths;

  void add(const StoredTable& part) {
    name = part.table.name();
    swept_columns = part.swept_columns;
    row_count += part.table.row_count();
    for (const Column& column : part.table.columns()) {
      const std::size_t index = index_of(column);
      if (index == columns.size()) {
        columns.push_back({column.heading});
        text_widths.push_back(0);
      }
      text_widths[index] = std::max(text_widths[index], hdf5::stored_width(column.texts));
    }
  }

  [[nodiscard]] std::size_t index_of(const Column& column) const {
    return std::ranges::find(columns, column.heading.name,
                             [](const Column& own) { return own.heading.name; }) -
           columns.begin();
  }
};

std::vector<List> lay_out_columns(const Node& group, const TablePlan& plan) {
  std::vector<List> lists;
  std::string names;
  for (std::size_t i = 0; i < plan.columns.size(); ++i) {
    const Heading& heading = plan.columns[i].heading;
    names += (names.empty() ? "" : "\n") + heading.name;
    const std::string name = dataset_name(heading.name);
    const Node& dataset =
        lists
            .emplace_back(plan.columns[i].holds_text()
                              ? List::of_texts(group, name, plan.row_count, plan.text_widths[i])
                              : List::of_numbers<double>(group, name, plan.row_count))
            .dataset();
    dataset.set("unit", heading.unit);
    dataset.set("type", std::string(column_type_names[static_cast<std::size_t>(heading.type)]));
  }
  group.set("columns", names);
  group.set("swept_columns", whole(plan.swept_columns));
  return lists;
}

void append_rows(const TablePlan& plan, const Table& part, std::vector<List>& lists) {
  std::vector<const Column*> given(lists.size());
  for (const Column& column : part.columns()) given[plan.index_of(column)] = &column;
  for (std::size_t i = 0; i < lists.size(); ++i) {
    const bool holds_text = plan.columns[i].holds_text();
    Column blank;
    if (given[i] == nullptr || given[i]->holds_text() != holds_text) {
      blank.texts.resize(holds_text ? part.row_count() : 0);
      blank.numbers.resize(holds_text ? 0 : part.row_count(), std::nan(""));
      given[i] = &blank;
    }
    if (holds_text) {
      lists[i].append(given[i]->texts);
    } else {
      lists[i].append<double>(given[i]->numbers);
    }
  }
}

}  // namespace

struct ResultDraft::Open {
  Node root;
  std::optional<Node> distributions{};
  std::size_t distribution_count = 0;
  std::size_t map_count = 0;
  /// The map that took the last chunk, and is likely to take the next.
  std::optional<std::pair<std::size_t, Node>> last_map{};
};

ResultDraft::ResultDraft(const std::filesystem::path& path, Opening opening)
    : open_(new Open{Node::open_file(
          path, opening == Opening::afresh ? hdf5::Access::create : hdf5::Access::update)}) {
  if (opening != Opening::afresh) return;
  const Node& root = open_->root;
  root.set("format", std::string(result_format_name));
  root.set("format_version", std::int64_t{result_format_version});
  for (const char* name : {"tables", "distributions", "maps"}) std::ignore = root.add_group(name);
}

ResultDraft::~ResultDraft() = default;

void ResultDraft::describe(const RunRecord& run) {
  const Node& root = open_->root;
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
  hdf5::add_texts(root, "summary", run.summary);
}

void ResultDraft::add_warnings(const std::vector<std::string>& warnings) {
  hdf5::add_texts(open_->root, "warnings", warnings);
}

void ResultDraft::add_table(const StoredTable& table) {
  add_table([&](const auto& visit) { visit(table); });
}

void ResultDraft::add_table(const TableParts& parts) {
  TablePlan plan;
  parts([&](const StoredTable& part) { plan.add(part); });
  std::vector<List> lists = lay_out_columns(open_->root.child("tables").add_group(plan.name), plan);
  parts([&](const StoredTable& part) { append_rows(plan, part.table, lists); });
}

void ResultDraft::add_distribution(const OfCase<Distribution>& stored, Filling filling) {
  if (!open_->distributions) open_->distributions = open_->root.child("distributions");
  const Node group = open_->distributions->add_group(std::to_string(open_->distribution_count++));
  const core::Histogram& histogram = stored.finding.histogram;
  group.set("quantity", stored.finding.quantity);
  group.set("unit", stored.finding.unit);
  group.set("subject", stored.finding.subject);
  group.set("case_index", whole(stored.case_index));
  group.set("first_bin", std::int64_t{histogram.first_bin()});
  group.set("bin_width", core::Histogram::bin_centre(1));
  group.set("minus_infinity_count", whole(histogram.minus_infinity_count()));
  group.set("total", whole(histogram.total()));
  const std::size_t bin_count = histogram.counts().size();
  List counts = List::of_numbers<std::uint64_t>(group, "counts", bin_count);
  counts.append(histogram.counts());
  counts.dataset().set("unit", "");
  const bool waits = filling == Filling::by_all_ranks;
  const Node cdf =
      group.add_dataset("cdf", H5T_NATIVE_DOUBLE,
                        {.shape = {bin_count}, .gaps = waits ? Gaps::are_reserved : Gaps::none});
  cdf.set("unit", "");
  if (!waits) cdf.write(H5T_NATIVE_DOUBLE, {{0}, {bin_count}}, cdf_of(histogram).data());
}

void ResultDraft::add_map(const OfCase<Map>& stored, Filling filling) {
  const Map& map = stored.finding;
  const Node maps = open_->root.child("maps");
  const std::string number = std::to_string(open_->map_count++);
  const Node dataset = maps.add_dataset(
      number, H5T_NATIVE_FLOAT,
      {map_shape(map.grid), chunk_shape(map.grid),
       filling == Filling::by_all_ranks ? Gaps::are_reserved : Gaps::take_no_space});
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

void ResultDraft::add_chunk(std::size_t map_number, TileIndex tile, std::string_view chunk) {
  auto& last = open_->last_map;
  if (!last || last->first != map_number)
    last.emplace(map_number, open_->root.child(fmt::format("maps/{}", map_number)));
  last->second.write_chunk(tile_slice(tile, last->second.shape()).start, chunk);
}

void ResultDraft::add_state(std::uint64_t size, const std::function<std::string()>& next_block) {
  const Node dataset = open_->root.add_dataset("state", H5T_NATIVE_UINT8, {{size}});
  dataset.set("unit", "");
  for (hsize_t start = 0; start < size;) {
    const std::string block = next_block();
    dataset.write(H5T_NATIVE_UINT8, {{start}, {block.size()}}, block.data());
    start += block.size();
  }
}

void ResultDraft::close() {
  open_->last_map.reset();
  open_->distributions.reset();
  open_->root.close();
}

}  // namespace guardband::results
