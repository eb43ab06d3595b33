#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "engine/checkpoint.hpp"
#include "engine/finishing.hpp"
#include "guardband/engine/cases.hpp"
#include "results/result_draft.hpp"

namespace guardband::engine {

/// Gathers the findings of the cases on rank 0. What is large is put aside as it comes, so memory
/// does not grow with the cases.
class Report {
 public:
  explicit Report(const Cases& cases);

  void add_warnings(const std::vector<std::string>& warnings);
  /// The cases may come in any order.
  void add_case(std::size_t case_index, results::Findings findings, std::uint64_t item_count);
  void add_packed_case(std::size_t case_index, std::string findings, std::uint64_t item_count);

  /// The cells of the maps that this rank has finished.
  [[nodiscard]] std::vector<MapChunk>& chunks() { return chunks_; }

  [[nodiscard]] results::RunRecord record(const RunState& state) const;

  /// Where the maps are in the file.
  struct MapNumbers {
    std::vector<std::size_t> first_of_case;
    std::vector<results::MapGrid> grids;

    [[nodiscard]] std::size_t of(const MapChunk::Place& place) const {
      return first_of_case.at(place.case_index) + place.map;
    }
    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
      archive& first_of_case& grids;
    }
  };
  /// Writes the tables and the distributions, and the maps without their cells.
  [[nodiscard]] MapNumbers write_findings(const RunState& state, results::Filling maps_filling,
                                          Monitor& monitor, results::ResultDraft& draft) const;

 private:
  /// Takes in the next case, and those after it that have been waiting.
  void take_in_turn(results::Findings findings, std::uint64_t item_count);
  void take_next(results::Findings findings, std::uint64_t item_count);
  void add_tables(std::size_t case_index, const std::vector<results::Table>& tables);
  void add_summary(const std::string& label, const std::vector<std::string>& lines);
  void write_tables(Monitor& monitor, results::ResultDraft& draft) const;

  const Cases& cases_;
  std::vector<std::string> readings_;
  std::vector<std::string> summary_;
  std::vector<std::string> warnings_;
  std::set<std::pair<std::string, std::string>> models_;
  std::size_t cases_left_out_ = 0;
  std::size_t warnings_left_out_ = 0;

  /// The packed findings and the count of items of the cases that have come before their turn.
  std::map<std::size_t, std::pair<StoredBytes, std::uint64_t>> waiting_;
  std::vector<StoredBytes> figures_;          ///< The distributions and maps of each case so far.
  std::vector<results::StoredTable> tables_;  ///< The latest rows.
  std::size_t cells_in_tables_ = 0;
  std::map<std::string, std::vector<StoredBytes>> earlier_rows_;  ///< By the name of their table.
  std::vector<MapChunk> chunks_;
};

}  // namespace guardband::engine
