#pragma once

#include <memory>
#include <set>

#include "engine/checkpoint.hpp"
#include "engine/cores.hpp"
#include "engine/dispatch.hpp"
#include "guardband/engine/cases.hpp"
#include "guardband/results/result_file.hpp"

namespace guardband::engine {

/// Gathers the findings of the cases on rank 0, and writes the result with all ranks.
class Report {
 public:
  explicit Report(const Cases& cases);

  void add_warnings(const std::vector<std::string>& warnings);
  /// The case's partial must stay until the result is written, as maps refer to it.
  void add_case(std::size_t case_index, std::unique_ptr<Study> study, const CaseState& state);

  /// All ranks call it.
  void write(const Ranks& ranks, const std::filesystem::path& path, const RunState& state,
             const ThreadAllocation& cores, RankTimes times);

 private:
  void add_summary(const std::string& label, const std::vector<std::string>& lines);
  void describe_run(const RunState& state);

  const Cases& cases_;
  results::Result result_;
  std::vector<std::unique_ptr<Study>> studies_of_maps_;
  std::set<std::pair<std::string, std::string>> models_;
  std::size_t cases_left_out_ = 0;
};

}  // namespace guardband::engine
