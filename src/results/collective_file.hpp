#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <span>
#include <string>

#include "guardband/results/result_writer.hpp"

namespace guardband::results {

/// A result that all ranks have open with parallel HDF5. Every call is collective. If one throws,
/// the other ranks may never return from it, so the caller must end them.
class CollectiveFile {
 public:
  CollectiveFile(const Team& team, const std::filesystem::path& path);
  CollectiveFile(const CollectiveFile&) = delete;
  CollectiveFile& operator=(const CollectiveFile&) = delete;
  ~CollectiveFile();

  /// Each rank writes its own slice of it.
  void write_cdf(std::size_t distribution_number, std::span<const double> cdf);
  /// A rank with no tile to write gives no cells.
  void write_tile(std::size_t map_number, TileIndex tile, std::span<const float> cells);
  void close();

 private:
  struct Open;
  const Team& team_;
  std::unique_ptr<Open> open_;
};

/// Why MPI-IO may refuse this path or crash on it; or nothing.
[[nodiscard]] std::string fault_of_collective_path(const std::filesystem::path& path);

}  // namespace guardband::results
