#pragma once

// SHARC's parameter files as jobs. docs/guide/sharc.md says what becomes of each key.

#include <filesystem>
#include <string>
#include <vector>

#include "api/sharc/entries.hpp"
#include "guardband/api/sharc.hpp"
#include "guardband/job/job.hpp"

namespace guardband::api::sharc {

struct ImportedJob {
  std::filesystem::path file;
  /// The job's keys, each located at the line that it came from.
  std::vector<job::Setting> settings;
  std::vector<std::string> warnings;
  std::vector<std::string> without_effect;  ///< "name = value", of the sections that are in use.
  std::vector<std::string> left_out;        ///< The names of the strays that were passed over.
  /// With any of these the settings are incomplete, and `to_job` throws.
  std::vector<Remark> faults;
  std::vector<Remark> strays;
};

/// By its ending: .ini, .yaml or .yml.
[[nodiscard]] bool is_parameter_file(const std::filesystem::path& file);

[[nodiscard]] ImportedJob import_parameters(const std::filesystem::path& file,
                                            StrayKeys strays = StrayKeys::refuse);

/// The job, ready to run, with these overrides on top. Throws one error for all the faults of
/// the file, and all its values that are out of range.
[[nodiscard]] job::Job to_job(const ImportedJob& imported,
                              const std::vector<job::Setting>& overrides);

/// The job as a file of its own, with the warnings and the idle keys as comments.
[[nodiscard]] std::string to_toml(const ImportedJob& job);

}  // namespace guardband::api::sharc
