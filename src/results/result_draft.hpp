#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "guardband/results/result_file.hpp"

namespace guardband::results {

/// Who writes the large dataset of a distribution or a map.
enum class Filling {
  by_this_process,
  by_all_ranks  ///< Later, with collective calls. The dataset takes all its space at once.
};

/// A result file that one process writes bit by bit, so that nothing need be held whole.
class ResultDraft {
 public:
  enum class Opening { afresh, to_go_on };
  /// Shows each part of a table to a visitor, in order. It is called more than once.
  using TableParts = std::function<void(const std::function<void(const StoredTable&)>& visit)>;

  ResultDraft(const std::filesystem::path& path, Opening opening);
  ResultDraft(const ResultDraft&) = delete;
  ResultDraft& operator=(const ResultDraft&) = delete;
  ~ResultDraft();

  /// All of the record but its warnings.
  void describe(const RunRecord& run);
  void add_warnings(const std::vector<std::string>& warnings);

  void add_table(const StoredTable& table);
  /// A column is left empty in the rows of a part that lacks it.
  void add_table(const TableParts& parts);

  // These two are numbered from 0 as they come, and only a fresh draft takes them.
  void add_distribution(const OfCase<Distribution>& stored, Filling filling);
  /// Without its cells, which come through `add_chunk`.
  void add_map(const OfCase<Map>& stored, Filling filling);
  void add_chunk(std::size_t map_number, TileIndex tile, std::string_view chunk);

  /// `next_block` is called until it has given that many bytes.
  void add_state(std::uint64_t size, const std::function<std::string()>& next_block);

  /// Only here is a failure to flush the file seen.
  void close();

 private:
  struct Open;
  std::unique_ptr<Open> open_;
};

}  // namespace guardband::results
