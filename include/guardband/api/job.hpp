#pragma once

// Loading a job, and looking at it without running it. Bad input throws core::InputError. A job
// keeps the warnings of every check and run, so load it again after mending its data files.

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "guardband/api/sharc.hpp"
#include "guardband/job/job.hpp"
#include "guardband/results/table.hpp"

namespace guardband::api {

/// Reads a TOML job, or a parameter file of SHARC if the name ends in .ini, .yaml or .yml. A
/// TOML job must have no stray keys, whatever `strays` says.
[[nodiscard]] job::Job load_job(const std::filesystem::path& file,
                                const std::vector<job::Setting>& overrides = {},
                                sharc::StrayKeys strays = sharc::StrayKeys::refuse);

/// Makes a job of TOML text. `file` need not exist: it names the text in messages, and paths in the
/// text are relative to its folder.
[[nodiscard]] job::Job parse_job(std::string_view toml, const std::filesystem::path& file,
                                 const std::vector<job::Setting>& overrides = {});

/// What a valid job would do, and what it would need.
struct CheckedJob {
  std::string resolved_toml;  ///< The job with its overrides, defaults and presets written out.
  std::size_t case_count = 0;
  std::uint64_t item_count = 0;      ///< In all cases together.
  std::string item_noun;             ///< Singular: "snapshot".
  double rank_memory_mb = 0.0;       ///< An estimate for the largest case, with the program itself.
  double thread_memory_mb = 0.0;     ///< What each thread adds to that.
  std::vector<std::string> notes{};  ///< Such as the terrain files that the job needs.
  std::vector<std::string> assumptions{};  ///< Defaults that can move the verdict.
  std::vector<std::string> warnings{};
  double result_mb = 0.0;   ///< An estimate.
  double scratch_mb = 0.0;  ///< The same for the files in TMPDIR, of all ranks together.
  /// About how long one core of this machine would take, if that was timed and can be told.
  std::optional<double> core_s{};
};

/// Whether to time a few items, which takes a fraction of a second.
enum class Timing { none, measured };

/// Reads and checks every case and its data files.
[[nodiscard]] CheckedJob check(const job::Job& job, Timing timing = Timing::none);

/// Every term of the link budget of one snapshot, counted from 0, in each case of the job. Its
/// warnings are then those of `job`, as copies of a job share them.
[[nodiscard]] results::Table replay(const job::Job& job, std::uint64_t snapshot);

}  // namespace guardband::api
