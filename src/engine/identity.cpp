#include "engine/identity.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "engine/decisions.hpp"
#include "guardband/core/provenance.hpp"

namespace guardband::engine {
namespace {

using Values = std::map<std::string, std::string>;

/// The values of a resolved job by their dotted keys; the entries of a list are numbered.
Values values_of_job(const std::string& job, const std::string& free_key) {
  Values values;
  std::map<std::string, int> repeats;
  std::string prefix;
  std::istringstream lines(job);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with('[')) {
      const std::size_t brackets = line.find_first_not_of('[');
      prefix = line.substr(brackets, line.size() - 2 * brackets);
      const int repeat = ++repeats[prefix];
      prefix += repeat > 1 ? fmt::format("[{}].", repeat) : ".";
    } else if (const std::size_t equals = line.find(" = "); equals != std::string::npos) {
      // 20 and 20.0 are one value.
      const std::string text = line.substr(equals + 3);
      values[prefix + line.substr(0, equals)] =
          text.ends_with(".0") ? text.substr(0, text.size() - 2) : text;
    }
  }
  values.erase(free_key);
  values.erase("title");
  return values;
}

void list_differences(Values saved, Values now, std::vector<Difference>& differences) {
  for (const auto& [key, value] : now) saved.try_emplace(key, "absent");
  for (const auto& [key, value] : saved) {
    const std::string& other = now.try_emplace(key, "absent").first->second;
    if (other != value) differences.push_back({key, value, other});
  }
}

std::string unquoted(std::string value) {
  std::erase(value, '"');
  return value;
}

/// Gives the saved job's keys, in whichever table, the defaults that a correction brought. Returns
/// whether any of them differed.
bool update_defaults(const core::Correction& correction, bool bears_on_job, Values& saved,
                     const Values& now) {
  bool has_differed = false;
  for (const auto& [key, value] : Values(saved)) {
    const auto* changed = std::ranges::find(
        correction.changed_defaults, key.substr(key.rfind('.') + 1), &core::ChangedDefault::key);
    if (changed == correction.changed_defaults.end()) continue;
    const bool is_from_file = bears_on_job && changed->before.empty() &&
                              saved.contains(key.substr(0, key.rfind('.') + 1) + "file");
    if (!is_from_file && unquoted(value) != changed->before) continue;
    const auto present = now.find(key);
    if (present == now.end()) {
      saved.erase(key);
    } else if (is_from_file ? present->second != value
                            : unquoted(present->second) == changed->after) {
      saved[key] = present->second;
    } else {
      continue;
    }
    has_differed = true;
  }
  return has_differed;
}

std::string checksum_name(const std::string& path) { return "the checksum of " + path; }

Values checksums_of(const RunIdentity& identity) {
  Values named;
  for (const auto& [path, sha256] : identity.sha256_by_input)
    named[checksum_name(path)] = sha256.substr(0, 12);
  return named;
}

Comparison compare_jobs(const RunIdentity& saved, const std::filesystem::path& source,
                        const RunIdentity& now, const Cases& cases, const std::string& free_key) {
  Values saved_values = values_of_job(saved.job, free_key);
  Values values = values_of_job(now.job, free_key);
  std::vector<job::NotedCorrection> corrections = cases.job().corrections();
  if (saved_values != values) {
    // This release fills in the defaults of keys that were added after the work was saved.
    try {
      const job::Job reread = cases.read_other(saved.job, source.string() + ":/job");
      saved_values = values_of_job(reread.resolved_toml(), free_key);
      // A correction that touches only the saved job may explain a changed default, but draws no
      // warning.
      for (const job::NotedCorrection& noted : reread.corrections())
        corrections.push_back({noted.correction, false});
    } catch (const core::InputError&) {
      // Its files may be gone. The differences below then say more than this error would.
    }
  }

  Comparison comparison;
  for (const auto& [correction, is_certain] : corrections) {
    if (correction.revision <= saved.model_revision) continue;

    const bool bears_on_job = std::ranges::count(cases.job().corrections(), correction,
                                                 &job::NotedCorrection::correction) > 0;
    const bool keys_differ = update_defaults(correction, bears_on_job, saved_values, values);
    const std::string warning = fmt::format(
        "some of this work was computed by revision {} of the model, without the correction "
        "\"{}\": {}. Run the job afresh for a result that has it throughout",
        saved.model_revision, correction.name, correction.effect);
    if ((is_certain || (keys_differ && bears_on_job)) &&
        std::ranges::count(comparison.warnings, warning) == 0) {
      comparison.warnings.push_back(warning);
    }
  }
  list_differences(saved_values, values, comparison.differences);
  return comparison;
}

}  // namespace

std::string Difference::sentence() const {
  return fmt::format("{} was {:.100}, and is now {:.100}", thing, before, after);
}

RunIdentity identity_of(const Ranks& ranks, const Cases& cases, core::Kernel kernel,
                        const std::string& instruction_set) {
  RunIdentity identity{cases.job().resolved_toml(),
                       kernel == core::Kernel::scalar ? "scalar" : "auto", instruction_set};
  const std::vector<std::string> paths = decide(ranks, [] { return core::input_paths(); });
  Values taken;
  ranks.together([&] {
    for (std::size_t i = ranks.rank(); i < paths.size(); i += ranks.size()) {
      if (std::filesystem::exists(paths[i])) taken[paths[i]] = core::file_sha256(paths[i]);
    }
  });
  for (Values& more : gathered(ranks, taken)) taken.merge(more);
  ranks.on_leader([&] {
    for (const core::InputChecksum& input : core::input_checksums(taken))
      identity.sha256_by_input[input.path] = input.sha256;
  });
  return identity;
}

Comparison compare(const RunIdentity& saved, const std::filesystem::path& source,
                   const RunIdentity& now, const Cases& cases, const std::string& free_key) {
  Comparison comparison = compare_jobs(saved, source, now, cases, free_key);
  std::vector<Difference>& found = comparison.differences;
  list_differences({{"--kernel", saved.kernel}}, {{"--kernel", now.kernel}}, found);
  // The scalar kernel is the same code on every instruction set.
  if (now.kernel != "scalar") {
    list_differences({{"the instruction set", saved.instruction_set}},
                     {{"the instruction set", now.instruction_set}}, found);
  }
  Values saved_checksums = checksums_of(saved);
  Values checksums = checksums_of(now);
  if (saved.model_revision < now.model_revision) {
    // Revisions differ in which files they count, such as sidecars, and the tiles that no path
    // reaches.
    std::erase_if(checksums,
                  [&](const auto& file) { return !saved_checksums.contains(file.first); });
    for (const auto& [path, sha256] : saved.sha256_by_input) {
      if (!now.sha256_by_input.contains(path) && std::filesystem::exists(path))
        saved_checksums.erase(checksum_name(path));
    }
  }
  list_differences(saved_checksums, checksums, found);
  if (saved.model_revision > now.model_revision) {
    found.push_back({"the revision of the model", std::to_string(saved.model_revision),
                     std::to_string(now.model_revision)});
  }
  return comparison;
}

}  // namespace guardband::engine
