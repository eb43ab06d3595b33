#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "guardband/job/section.hpp"
#include "guardband/job/unknown.hpp"

namespace guardband::job {

/// The keys of each study, by the study's name.
using StudyKeys = std::map<std::string, std::function<Keys()>, std::less<>>;

/// A swept value as it appears in a table: a number, or else text.
using SweptValue = std::variant<double, std::string>;

[[nodiscard]] Key code_page_key();

/// The keys that every job has, whatever its study, besides [sweep] and [[case]].
[[nodiscard]] Keys common_keys();

/// A job file with its overrides, as one or more cases: every combination of the values under
/// [sweep], for each [[case]].
class Job {
 public:
  static constexpr std::size_t max_cases = 100'000;

  /// `file` names the text in messages, and paths in the text are relative to its folder.
  Job(std::string_view toml, const std::filesystem::path& file,
      const std::vector<Setting>& overrides, const StudyKeys& studies);

  /// Another job, of any of the same studies.
  [[nodiscard]] Job with_text(std::string_view toml, const std::filesystem::path& file) const;

  [[nodiscard]] const std::string& study() const;
  [[nodiscard]] const std::string& title() const;

  [[nodiscard]] std::size_t case_count() const;
  /// In the order of the file; the last one varies fastest. [[case]] comes first, as "case".
  [[nodiscard]] std::vector<std::string> swept_keys() const;
  [[nodiscard]] std::vector<SweptValue> swept_values(std::size_t case_index) const;

  /// Hands one case to `reader`, and notes what it read.
  void read_case(std::size_t case_index, const std::function<void(const Section&)>& reader);

  /// What the case's [solve] asks for, if it has one.
  [[nodiscard]] std::optional<Unknown> unknown(std::size_t case_index) const;

  /// Like `read_case`, with the unknown at this value. The warnings come back, and are not kept.
  [[nodiscard]] std::vector<std::string> read_trial(
      std::size_t case_index, const Unknown& unknown, double value,
      const std::function<void(const Section&)>& reader);

  /// The job as TOML that runs from any folder: with the overrides, absolute paths, and the
  /// defaults and presets that all cases read so far have in common.
  [[nodiscard]] std::string resolved_toml() const;

  /// Adds a warning about the job as a whole, such as from the program that wrote it.
  void warn(std::string message);

  /// The warnings of the cases read so far, each once, and one for each key that none of them read.
  [[nodiscard]] std::vector<std::string> warnings() const;
  /// What the cases read so far have assumed, and the corrections that bear on them; each once.
  [[nodiscard]] const std::vector<std::string>& assumptions() const;
  [[nodiscard]] const std::vector<NotedCorrection>& corrections() const;
  /// How they have read their files.
  [[nodiscard]] const std::vector<std::string>& readings() const;
  /// It grows whenever a case changes any of those, or the resolved job.
  [[nodiscard]] std::size_t note_count() const;

 private:
  struct State;

  /// `amend` changes the case before it is read. Keeps all but the warnings.
  std::shared_ptr<Document> read_amended(std::size_t case_index,
                                         const std::function<void(Value& root)>& amend,
                                         const std::function<void(const Section&)>& reader);

  std::shared_ptr<State> state_;
};

}  // namespace guardband::job
