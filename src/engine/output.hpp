#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "engine/cores.hpp"
#include "engine/report.hpp"
#include "guardband/results/staged_file.hpp"

namespace guardband::engine {

/// The result file of a run, which no other process can write while this lives. All ranks call its
/// members, and an error is thrown on all.
class Output {
 public:
  Output(const Ranks& ranks, std::filesystem::path path);

  /// From now on the maps are to be written in parallel, if a trial of that succeeds.
  void prefer_parallel();
  [[nodiscard]] bool is_parallel() const { return is_parallel_; }
  /// Of a fall back to a serial write.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

  /// The time that it takes is added to the state's.
  void write(const RoundContext& context, Report& report, const RunState& state, bool with_partials,
             const ThreadAllocation& cores);

 private:
  void fall_back(const std::string& fault);
  /// Leaves the draft open on rank 0.
  void write_findings(const RoundContext& context, Report& report, const RunState& state);
  void write_state_into_draft(Monitor& monitor, const RunState& state, bool with_partials);
  /// A failure to write names the result, and is never the user's fault.
  void writing(const std::function<void()>& step) const;

  const Ranks& ranks_;
  std::filesystem::path path_;
  std::optional<results::StagedFile> staged_;
  std::optional<results::ResultDraft> draft_;
  bool is_parallel_ = false;
  std::vector<std::string> warnings_;
};

}  // namespace guardband::engine
