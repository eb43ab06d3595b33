#pragma once

// To and from the files of SHARC. api::load_job runs its parameter files without converting them.

#include <filesystem>
#include <string>
#include <vector>

namespace guardband::api::sharc {

/// What becomes of keys that no version of SHARC known to us has.
enum class StrayKeys { refuse, warn };

struct ConvertedJob {
  std::string toml;
  std::vector<std::string> warnings;
};

/// The job that a parameter file stands for. Throws core::InputError if it would not run.
[[nodiscard]] ConvertedJob convert(const std::filesystem::path& parameter_file,
                                   StrayKeys strays = StrayKeys::refuse);

/// Writes the CDF files that SHARC 2020 would for a Monte Carlo result. Each case of a sweep, and
/// each of several victims, gets a folder of its own within `folder`.
void export_result(const std::filesystem::path& result, const std::filesystem::path& folder);

}  // namespace guardband::api::sharc
