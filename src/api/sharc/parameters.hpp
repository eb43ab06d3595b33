#pragma once

#include <filesystem>
#include <initializer_list>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "guardband/core/error.hpp"

namespace guardband::api::sharc {

/// One value of a SHARC file, as it is written.
struct Entry {
  std::string name;                ///< With its section, joined by dots.
  std::vector<std::string> texts;  ///< One, or those of a list; none for a null.
  int line = 0;
};

[[nodiscard]] std::vector<Entry> read_ini_entries(const std::filesystem::path& file);
[[nodiscard]] std::vector<Entry> read_yaml_entries(const std::filesystem::path& file);

[[nodiscard]] std::string lower_case(std::string_view text);

/// A parameter file of any SHARC version, addressed by the names of its 2025 schema. It remembers
/// which keys were looked at, so that none is dropped in silence.
///
/// A getter's `fallback` is the default of SHARC 2025. The .ini files have no defaults, so there a
/// missing key is an error.
class Parameters {
 public:
  explicit Parameters(const std::filesystem::path& file);

  [[nodiscard]] bool is_ini() const { return is_ini_; }
  /// A YAML file from before the antenna keys moved under `array`.
  [[nodiscard]] bool is_early_yaml() const { return is_early_yaml_; }
  [[nodiscard]] bool is_current_yaml() const { return !is_ini_ && !is_early_yaml_; }

  [[nodiscard]] bool has(const std::string& key) const;
  [[nodiscard]] double number(const std::string& key, std::optional<double> fallback = {});
  [[nodiscard]] bool flag(const std::string& key, bool fallback);
  /// One of `choices`, in any letter case; all else is refused. An empty fallback means none.
  [[nodiscard]] std::string choice(const std::string& key, const std::vector<std::string>& choices,
                                   std::string_view fallback = "");
  /// Whether the value is this word, such as RANDOM, in place of a number.
  [[nodiscard]] bool is_word(const std::string& key, std::string_view word);
  /// A list, or numbers parted by commas.
  [[nodiscard]] std::vector<double> numbers(const std::string& key);

  /// Accepts keys under `prefix`, which have no effect unless they are read. A name covers all that
  /// lies below it.
  void ignore(const std::string& prefix, std::initializer_list<std::string_view> names);
  /// Accepts a key that was read only to be checked.
  void discard(const std::string& key);
  /// Forgets all other sections, and gives one entry for each of those, under the section's name.
  std::vector<Entry> keep_only_sections(const std::vector<std::string>& kept);
  /// The entries that were ignored, in the file's order. Throws for any that was not read either.
  [[nodiscard]] std::vector<Entry> without_effect() const;

  [[nodiscard]] core::Location location(const std::string& key) const;
  /// The key's name as the file has it.
  [[nodiscard]] std::string spelling(const std::string& key) const;
  [[noreturn]] void refuse(const std::string& key, std::string_view cause) const;

 private:
  [[nodiscard]] std::string own_name(const std::string& key) const;
  [[nodiscard]] const Entry* take(const std::string& key, bool has_fallback);
  [[nodiscard]] std::string single_text(const std::string& key, const Entry& entry) const;
  [[nodiscard]] double to_number(const std::string& key, std::string_view text) const;

  std::string file_;
  bool is_ini_ = false;
  bool is_early_yaml_ = false;
  std::map<std::string, Entry> entries_;  ///< By their names in lower case.
  std::vector<std::string> known_;        ///< Names that were asked for, whether present or not.
  std::vector<std::string> ignored_;
  std::set<std::string> repeated_;
};

}  // namespace guardband::api::sharc
