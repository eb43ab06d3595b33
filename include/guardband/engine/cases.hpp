#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "guardband/core/instruction_set.hpp"
#include "guardband/engine/ranks.hpp"
#include "guardband/engine/study.hpp"
#include "guardband/job/job.hpp"

namespace guardband::engine {

using StudyReader = std::function<std::unique_ptr<Study>(job::Job& job, std::size_t case_index,
                                                         core::Kernel kernel)>;

/// The cases of a job, all read and checked before any runs.
class Cases {
 public:
  Cases(job::Job job, StudyReader reader, core::Kernel kernel);
  /// All ranks call it, and share the cases of a large sweep. Each calls `before_case` before it
  /// reads one; an error from that, or from a case, is thrown on all.
  Cases(job::Job job, StudyReader reader, core::Kernel kernel, const Ranks& ranks,
        const std::function<void()>& before_case);

  [[nodiscard]] const job::Job& job() const { return job_; }
  [[nodiscard]] const std::vector<Workload>& workloads() const { return workloads_; }
  [[nodiscard]] std::uint64_t item_count() const;
  /// The key by which a finished run can be extended; or empty.
  [[nodiscard]] std::string extension_key() const;
  /// "key = value, key = value"; empty if nothing is swept.
  [[nodiscard]] std::string label(std::size_t case_index) const;

  /// Parses another job, and reads all its cases with the same reader and kernel.
  [[nodiscard]] job::Job read_other(std::string_view toml, const std::filesystem::path& file) const;
  /// Hands over a case's study. The first few are kept from the check; the others are built again.
  [[nodiscard]] std::unique_ptr<Study> take_study(std::size_t case_index);

 private:
  /// Reads and checks a case. True if that told the job something new, such as a warning.
  bool check(std::size_t case_index);

  job::Job job_;
  StudyReader reader_;
  core::Kernel kernel_;
  std::vector<Workload> workloads_;
  std::vector<std::unique_ptr<Study>> kept_;
  std::unique_ptr<Study> last_;  ///< Keeps its terrain open for the next.
};

}  // namespace guardband::engine
