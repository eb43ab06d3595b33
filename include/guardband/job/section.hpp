#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "guardband/core/error.hpp"
#include "guardband/core/revision.hpp"
#include "guardband/job/keys.hpp"

namespace guardband::job {

struct Document;
struct Value;

/// A key and its value as text, from the command line or from a cell of a file. The text is a TOML
/// value or a bare word; the key may be dotted. A path is relative to the working folder.
struct Setting {
  std::string key;
  std::string text;
  core::Location where;
};

/// Splits "KEY=VALUE". `source` names it in messages, such as "--set".
[[nodiscard]] Setting parse_setting(std::string_view assignment, std::string_view source);

/// Values for keys that a job may leave out. A key may be dotted.
using Preset = std::vector<std::pair<std::string, std::variant<double, std::string>>>;

/// Values that a job asks for by name. Both lists are TOML.
struct NamedPreset {
  std::string name;
  std::string source;
  std::string values;
  std::string unverified{};  ///< More values, for which no source has been read.
};

/// A correction of the model that bears on a job.
struct NotedCorrection {
  core::Correction correction;
  /// If not, it touches earlier work only where that has other values for the correction's keys.
  bool is_certain = true;

  bool operator==(const NotedCorrection&) const = default;
};

/// One table of a job whose types and ranges have been checked against its declarations.
///
/// A getter gives the key's value, or else its default, and throws core::InputError if there is
/// neither. Asking for an undeclared key is a programming error. What is read goes into the
/// resolved job; what is given and never read draws a warning. Not thread-safe: copy what you need.
class Section {
 public:
  /// A table by itself, outside any job. Later settings win.
  [[nodiscard]] static Section from_settings(Keys keys, const std::vector<Setting>& settings);
  [[nodiscard]] static Section from_toml(Keys keys, std::string_view toml);

  /// Whether the job, or a preset, gives the key. A default does not count.
  [[nodiscard]] bool has(std::string_view key) const;
  /// Which of the forms of an `either` key its value has.
  [[nodiscard]] Kind kind(std::string_view key) const;

  [[nodiscard]] double number(std::string_view key) const;
  /// Nothing unless the job or a preset gives the key.
  [[nodiscard]] std::optional<double> optional_number(std::string_view key) const;
  /// These four are for a default that depends on other keys.
  [[nodiscard]] double number_or(std::string_view key, double fallback) const;
  [[nodiscard]] std::int64_t whole_number_or(std::string_view key, std::int64_t fallback) const;
  [[nodiscard]] bool flag_or(std::string_view key, bool fallback) const;
  [[nodiscard]] std::string text_or(std::string_view key, std::string_view fallback) const;
  [[nodiscard]] std::int64_t whole_number(std::string_view key) const;
  [[nodiscard]] bool flag(std::string_view key) const;
  /// Text, or a choice spelt as it is declared.
  [[nodiscard]] std::string text(std::string_view key) const;
  [[nodiscard]] std::vector<std::string> texts(std::string_view key) const;
  /// An absolute path. Throws if nothing is there.
  [[nodiscard]] std::filesystem::path path(std::string_view key) const;
  [[nodiscard]] std::vector<double> numbers(std::string_view key) const;
  [[nodiscard]] std::vector<std::array<double, 2>> points(std::string_view key) const;
  /// An absent table reads as an empty one, so that its defaults apply.
  [[nodiscard]] Section table(std::string_view key) const;
  [[nodiscard]] std::vector<Section> tables(std::string_view key) const;

  /// Fails with this cause unless the table has one of the keys. It is then reported together with
  /// the other keys that the job lacks.
  void require_any(const std::vector<std::string_view>& keys, std::string_view cause) const;

  /// Sets those keys that the job leaves out. Call it before any key of this table is read.
  void apply_preset(const Preset& preset) const;
  /// The same for a preset that is TOML text.
  void fill_from(std::string_view toml) const;
  /// The same for a named one, less the dotted keys `without`. The summary gives its source, and
  /// the job warns of each unverified value that it takes.
  void apply_named(const NamedPreset& preset, const std::vector<std::string>& without = {}) const;

  /// For a table that several readers share: the defaults and presets that one applies to its copy
  /// reach neither the others nor the resolved job. What is read of the copy counts as read here.
  [[nodiscard]] Section own_copy() const;

  /// Such a copy, in which these values replace the table's own, and these keys are absent.
  /// Messages about the values name `where`.
  [[nodiscard]] Section with_values(const Preset& values, const core::Location& where,
                                    const std::vector<std::string_view>& without = {}) const;

  /// All that the table holds by now, less these dotted keys, as TOML. Nothing counts as read.
  [[nodiscard]] std::string contents(const std::vector<std::string_view>& without = {}) const;

  /// The key's line, or this table's if the key is absent.
  [[nodiscard]] core::Location location(std::string_view key) const;
  /// Throws core::InputError: "file:line: table.key: cause". An empty key means this table.
  [[noreturn]] void fail(std::string_view key, std::string_view cause) const;
  /// Adds a warning of the same form, which `check`, `run` and the result all show.
  void warn(std::string_view key, std::string_view cause) const;

  /// Adds a warning that is about a file, and not about a key.
  void warn_at(const core::Location& where, std::string_view cause) const;
  /// The same for a likely mistake, which any later error of the job then quotes.
  void suspect(const core::Location& where, std::string_view cause) const;

  /// Adds a line to the summary about how a file was read.
  void inform(std::string_view sentence) const;
  /// Adds a sentence to the summary about a default that can move the verdict.
  void assume(std::string sentence) const;
  /// Records that an earlier revision of the model gave other numbers for this job.
  void note_correction(const core::Correction& correction, bool is_certain = true) const;
  /// The warnings of the whole document so far, with one for each key that was never read.
  [[nodiscard]] std::vector<std::string> warnings() const;
  /// The sentences that `assume` has added to the whole document so far.
  [[nodiscard]] const std::vector<std::string>& assumptions() const;

  /// Those that `inform` has added.
  [[nodiscard]] const std::vector<std::string>& readings() const;

 private:
  friend class Job;
  /// The root of a document, which it validates.
  explicit Section(const std::shared_ptr<Document>& document);
  Section(std::shared_ptr<Document> document, Value& table, const Keys& keys, std::string prefix);

  [[nodiscard]] const Key& declared(std::string_view key) const;
  [[nodiscard]] Value& take(std::string_view key) const;
  /// Throws, unless the document is being read for all its missing keys; then it puts in a guess.
  Value& lack(const Key& key, std::string message) const;
  void set_default(std::string_view key, Value value) const;
  void fill_from(Value preset) const;
  [[nodiscard]] std::string full_name(std::string_view key) const;
  [[nodiscard]] std::string message(std::string_view key, std::string_view cause) const;

  std::shared_ptr<Document> document_;
  Value* table_;
  const Keys* keys_;
  std::string prefix_;
};

}  // namespace guardband::job
