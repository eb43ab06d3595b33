#include "results/collective_file.hpp"

#include <fmt/core.h>

#include <optional>

#include "results/file_layout.hpp"

namespace guardband::results {

struct CollectiveFile::Open {
  hdf5::Node root;
  std::string dataset_path{};
  std::optional<hdf5::Node> dataset{};

  const hdf5::Node& child(const std::string& path) {
    if (!dataset || path != dataset_path) dataset = root.child(dataset_path = path);
    return *dataset;
  }
};

CollectiveFile::CollectiveFile(const Team& team, const std::filesystem::path& path)
    : team_(team),
      open_(new Open{hdf5::Node::open_file(
          path, team.size() > 1 ? hdf5::Access::update_together : hdf5::Access::update)}) {}

CollectiveFile::~CollectiveFile() {
  if (team_.size() == 1) return;
  if (open_->dataset) open_->dataset->abandon();
  open_->root.abandon();
}

void CollectiveFile::write_cdf(std::size_t distribution_number, std::span<const double> cdf) {
  if (cdf.empty()) return;
  const auto boundary = [&](int rank) {
    return cdf.size() * static_cast<std::size_t>(rank) / static_cast<std::size_t>(team_.size());
  };
  const std::size_t start = boundary(team_.rank());
  open_->child(fmt::format("distributions/{}/cdf", distribution_number))
      .write(H5T_NATIVE_DOUBLE, {{start}, {boundary(team_.rank() + 1) - start}}, cdf.data() + start,
             team_.size() > 1);
}

void CollectiveFile::write_tile(std::size_t map_number, TileIndex tile,
                                std::span<const float> cells) {
  const hdf5::Node& dataset = open_->child(fmt::format("maps/{}", map_number));
  const hdf5::Slice slice =
      cells.empty() ? hdf5::Slice{{0, 0}, {0, 0}} : tile_slice(tile, dataset.shape());
  dataset.write(H5T_NATIVE_FLOAT, slice, cropped_cells(cells, slice.count).data(),
                team_.size() > 1);
}

void CollectiveFile::close() {
  open_->dataset.reset();
  open_->root.close();
}

std::string fault_of_collective_path(const std::filesystem::path& path) {
  // Open MPI 4 overruns a buffer of 256 bytes with the path and an ending of its own.
  constexpr std::size_t longest = 200;
  if (path.native().find(':') != std::string::npos)
    return "MPI-IO may take the colon in its path for the name of a file system";
  if (path.native().size() > longest)
    return fmt::format("MPI-IO may fail on a path of over {} bytes", longest);
  return "";
}

}  // namespace guardband::results
