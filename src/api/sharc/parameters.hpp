#pragma once

#include <array>
#include <filesystem>
#include <initializer_list>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "api/sharc/layout.hpp"
#include "guardband/core/error.hpp"

namespace guardband::api::sharc {

/// What a translation has left of a file.
struct Leftovers {
  std::vector<Remark> faults;
  std::vector<Remark> strays;  ///< Keys that nothing knows.
  std::vector<Entry> without_effect;
};

/// A parameter file of any SHARC version, addressed by the names of its 2025 schema. It remembers
/// which keys were looked at, so that none is dropped in silence.
///
/// A getter's `fallback` is the default of SHARC 2025. The .ini files have no defaults, so there a
/// missing key is a fault. Faults are noted and not thrown, so that one run finds them all: the
/// getter then gives NaN, false, or nothing.
class Parameters {
 public:
  explicit Parameters(const std::filesystem::path& file);

  [[nodiscard]] bool is_ini() const { return layout_ == Layout::ini; }
  [[nodiscard]] bool is_flat() const { return is_ini() || layout_ == Layout::flat_yaml; }
  [[nodiscard]] bool is_early_yaml() const { return layout_ == Layout::early_yaml; }
  [[nodiscard]] bool is_current_yaml() const { return layout_ == Layout::current_yaml; }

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
  /// The two ends of a range. Absent if the key is, or has a fault.
  [[nodiscard]] std::optional<std::array<double, 2>> angles_deg(const std::string& key);

  /// Accepts keys under `prefix`, which have no effect unless they are read. A name covers all that
  /// lies below it.
  void ignore(const std::string& prefix, std::initializer_list<std::string_view> names);
  /// Accepts a key that was read only to be checked.
  void discard(const std::string& key);
  /// Forgets all other sections, and gives one entry for each of those, under the section's name.
  std::vector<Entry> keep_only_sections(const std::vector<std::string>& kept);
  /// Of values that may not be what their writer meant.
  [[nodiscard]] const std::vector<Remark>& remarks() const { return remarks_; }
  /// `is_lenient` says whether the strays will be passed over.
  [[nodiscard]] Leftovers leftovers(bool is_lenient) const;

  [[nodiscard]] core::Location location(const std::string& key) const;
  /// The key's name as the file has it.
  [[nodiscard]] std::string spelling(const std::string& key) const;
  /// Notes a fault, unless the key has one already.
  void refuse(const std::string& key, std::string_view cause);
  [[nodiscard]] bool has_fault(const std::string& key) const;
  [[nodiscard]] bool has_faults() const { return !faults_.empty(); }
  /// Throws at once, for a file of which the rest cannot be judged.
  [[noreturn]] void give_up(const std::string& key, std::string_view cause) const;

 private:
  [[nodiscard]] std::string own_name(const std::string& key) const;
  [[nodiscard]] const Entry* take(const std::string& key, bool has_fallback);
  /// Absent if the fallback holds, or the key has a fault.
  [[nodiscard]] std::optional<std::string> single_text(const std::string& key, bool has_fallback);
  [[nodiscard]] double to_number(const std::string& key, std::string_view text);
  /// Says what the first strays are near. One that is near a missing key goes into that fault.
  void explain_strays(Leftovers& left, bool is_lenient) const;

  std::string file_;
  Layout layout_ = Layout::ini;
  EntryMap entries_;
  std::vector<Remark> remarks_;
  std::set<std::string> known_;  ///< Names that were asked for, whether present or not.
  std::set<std::string> ignored_;
  std::set<std::string> repeated_;
  std::vector<Remark> faults_;
};

}  // namespace guardband::api::sharc
