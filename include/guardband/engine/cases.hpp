#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "guardband/core/instruction_set.hpp"
#include "guardband/engine/study.hpp"
#include "guardband/job/job.hpp"

namespace guardband::engine {

using StudyReader = std::function<std::unique_ptr<Study>(job::Job& job, std::size_t case_index,
                                                         core::Kernel kernel)>;

/// The cases of a job, all read and checked before any runs.
class Cases {
 public:
  Cases(job::Job job, StudyReader reader, core::Kernel kernel);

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
  job::Job job_;
  StudyReader reader_;
  core::Kernel kernel_;
  std::vector<Workload> workloads_;
  std::vector<std::unique_ptr<Study>> kept_;
};

}  // namespace guardband::engine
