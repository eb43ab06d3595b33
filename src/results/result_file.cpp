#include "guardband/results/result_file.hpp"

#include <fmt/core.h>

#include <cmath>
#include <ostream>
#include <sstream>

#include "guardband/core/error.hpp"
#include "results/file_layout.hpp"

namespace guardband::results {
namespace {

template <class Action>
auto reading(const std::filesystem::path& path, const Action& action) {
  try {
    return action();
  } catch (const hdf5::Hdf5Error& error) {
    throw core::InputError(
        {path},
        fmt::format(
            "is not a whole Guardband result: it is damaged, cut off or of another kind ({})",
            error.what()));
  }
}

void expect(bool is_sound, const std::string& fault) {
  if (!is_sound) throw hdf5::Hdf5Error(fault);
}

hdf5::Node open_result(const std::filesystem::path& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored))
    throw core::InputError({path}, "no such file");
  hdf5::Node root = hdf5::Node::open_file(path, hdf5::Access::read);
  expect(root.has_attribute("format") && root.text("format") == result_format_name,
         "it is HDF5 from another program");
  if (root.whole_number("format_version") > result_format_version) {
    throw core::InputError(
        {path},
        fmt::format("has format version {}, from a later release; this one reads up to version {}",
                    root.whole_number("format_version"), result_format_version));
  }
  return root;
}

Column read_column(const hdf5::Node& group, const std::string& name) {
  const hdf5::Node dataset = group.child(dataset_name(name));
  const auto* type = std::ranges::find(column_type_names, dataset.text("type"));
  expect(type != column_type_names.end(), "a column has an unknown type");
  Column column{
      {name, dataset.text("unit"), static_cast<ColumnType>(type - column_type_names.begin())}};
  if (column.holds_text()) {
    column.texts = dataset.texts();
  } else {
    column.numbers = dataset.numbers<double>();
  }
  return column;
}

std::size_t read_case_index(const hdf5::Node& root, const hdf5::Node& node) {
  const auto index = static_cast<std::size_t>(node.whole_number("case_index"));
  const hdf5::Shape cases = root.child("tables/cases/case_index").shape();
  expect(cases.size() == 1 && index < cases[0], "a case is missing");
  return index;
}

std::vector<float> read_map_tile(const hdf5::Node& dataset, TileIndex tile) {
  const hdf5::Slice slice = tile_slice(tile, dataset.shape());
  std::vector<float> cropped(slice.count[0] * slice.count[1]);
  dataset.read(H5T_NATIVE_FLOAT, slice, cropped.data());
  return padded_cells(cropped, slice.count);
}

}  // namespace

struct ResultFile::Open {
  std::filesystem::path path;
  hdf5::Node root;
};

ResultFile::ResultFile(const std::filesystem::path& path)
    : open_(std::make_shared<Open>(Open{path, reading(path, [&] { return open_result(path); })})) {}

RunRecord ResultFile::run() const {
  return reading(open_->path, [&root = open_->root] {
    const std::vector<std::string> job = root.child("job").texts();
    expect(job.size() == 1, "it has no job");
    return RunRecord{
        root.text("study"),
        root.text("title"),
        job.front(),
        root.text("kernel"),
        root.text("instruction_set"),
        root.whole_number("ranks"),
        root.whole_number("threads"),
        root.number("elapsed_s"),
        root.child("summary").texts(),
        root.child("warnings").texts(),
        root.has_attribute("model_revision") ? root.whole_number("model_revision") : 1};
  });
}

std::vector<std::string> ResultFile::table_names() const {
  return reading(open_->path, [&] { return open_->root.child("tables").child_names(); });
}

StoredTable ResultFile::table(const std::string& name) const {
  return reading(open_->path, [&] {
    const hdf5::Node group = open_->root.child("tables").child(name);
    std::vector<Column> columns;
    std::istringstream names(group.text("columns"));
    for (std::string column_name; std::getline(names, column_name);) {
      columns.push_back(read_column(group, column_name));
      expect(columns.back().size() == columns.front().size(), "columns differ in length");
    }
    const auto swept_columns = static_cast<std::size_t>(group.whole_number("swept_columns"));
    expect(swept_columns <= columns.size(), "columns are missing");
    return StoredTable{Table::from_columns(name, std::move(columns)), swept_columns};
  });
}

std::vector<OfCase<Distribution>> ResultFile::distributions() const {
  return reading(open_->path, [&root = open_->root] {
    const hdf5::Node all = root.child("distributions");
    std::vector<OfCase<Distribution>> found;
    while (all.has(std::to_string(found.size()))) {
      const hdf5::Node group = all.child(std::to_string(found.size()));
      const std::int64_t first_bin = group.whole_number("first_bin");
      expect(std::abs(static_cast<double>(first_bin)) <=
                 core::Histogram::max_magnitude * core::Histogram::bins_per_unit,
             "a bin is out of range");
      found.push_back(
          {read_case_index(root, group),
           {group.text("quantity"),
            group.text("unit"),
            group.text("subject"),
            {static_cast<int>(first_bin), group.child("counts").numbers<std::uint64_t>(),
             static_cast<std::uint64_t>(group.whole_number("minus_infinity_count"))}}});
      expect(found.back().finding.histogram.total() ==
                 static_cast<std::uint64_t>(group.whole_number("total")),
             "counts do not add up");
    }
    return found;
  });
}

std::vector<OfCase<Map>> ResultFile::maps() const {
  return reading(open_->path, [this] {
    const hdf5::Node all = open_->root.child("maps");
    std::vector<OfCase<Map>> found;
    while (all.has(std::to_string(found.size()))) {
      const std::string number = std::to_string(found.size());
      const hdf5::Node dataset = all.child(number);
      const hdf5::Shape shape = dataset.shape();
      expect(shape.size() == 2, "a map is not a raster");
      Map map{dataset.text("name"),
              dataset.text("unit"),
              dataset.text("layer"),
              {dataset.text("crs"), dataset.number("left"), dataset.number("top"),
               dataset.number("cell_width"), dataset.number("cell_height"),
               static_cast<std::int64_t>(shape[0]), static_cast<std::int64_t>(shape[1])}};
      const std::vector<std::int32_t> pairs = all.child(number + "_tiles").numbers<std::int32_t>();
      for (std::size_t i = 0; i + 1 < pairs.size(); i += 2)
        map.tiles.push_back({pairs[i], pairs[i + 1]});
      map.read_tile = [open = open_, dataset](TileIndex tile) {
        return reading(open->path, [&] { return read_map_tile(dataset, tile); });
      };
      found.push_back({read_case_index(open_->root, dataset), std::move(map)});
    }
    return found;
  });
}

void ResultFile::copy_state(std::ostream& out) const {
  reading(open_->path, [&] {
    const hdf5::Node dataset = open_->root.child("state");
    const hdf5::Shape shape = dataset.shape();
    expect(shape.size() == 1, "its state is not a list of bytes");
    std::string block(state_block_bytes, '\0');
    for (hsize_t start = 0; start < shape[0] && out; start += state_block_bytes) {
      const hsize_t count = std::min(shape[0] - start, state_block_bytes);
      dataset.read(H5T_NATIVE_UINT8, {{start}, {count}}, block.data());
      out.write(block.data(), static_cast<std::streamsize>(count));
    }
  });
}

}  // namespace guardband::results
