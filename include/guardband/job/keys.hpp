#pragma once

// Declarations of job keys. They validate a job, suggest the nearest key for a misspelt one, give
// the defaults, and make the job reference.

#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace guardband::job {

/// Both ends are allowed.
struct Range {
  double min = 0.0;
  double max = 0.0;
};

enum class Kind {
  number,
  whole_number,
  flag,
  text,
  choice,
  path,
  numbers,
  points,
  table,
  tables,
  either,
  texts
};

struct Key;
using Keys = std::vector<Key>;

struct Key {
  std::string name;
  Kind kind = Kind::number;
  std::string help;
  Range range;
  std::vector<std::string> choices;
  Keys children;             ///< The keys of a table, or the forms of an `either`.
  std::string default_toml;  ///< Empty when there is no default.

  /// Other spellings of a choice, each with the choice that it stands for.
  std::vector<std::pair<std::string, std::string>> aliases{};

  /// The default as a job would spell it, but that a word needs no quotes: "0.5", "true", "none".
  [[nodiscard]] Key with_default(std::string_view toml) const;
};

[[nodiscard]] Key number(std::string_view name, Range range, std::string_view help);
[[nodiscard]] Key whole_number(std::string_view name, Range range, std::string_view help);
[[nodiscard]] Key flag(std::string_view name, std::string_view help);
[[nodiscard]] Key text(std::string_view name, std::string_view help);
/// One text, or a list of them.
[[nodiscard]] Key texts(std::string_view name, std::string_view help);
/// One of some names, whatever the letter case and spacing.
[[nodiscard]] Key choice(std::string_view name, std::vector<std::string> choices,
                         std::string_view help);
/// A file or folder.
[[nodiscard]] Key path(std::string_view name, std::string_view help);
/// A number, a list of numbers, or { from, to, step }.
[[nodiscard]] Key numbers(std::string_view name, Range range, std::string_view help);
/// A pair of numbers, or a list of pairs.
[[nodiscard]] Key points(std::string_view name, std::string_view help);
[[nodiscard]] Key table(std::string_view name, Keys keys, std::string_view help);
/// One table, or a list of them that are addressed by their `name`.
[[nodiscard]] Key tables(std::string_view name, Keys keys, std::string_view help);
/// The first of these forms that fits the value. The forms need no names and no help.
[[nodiscard]] Key either(std::string_view name, Keys forms, std::string_view help);

/// Both lists, in order.
[[nodiscard]] Keys joined(Keys first, const Keys& second);

/// All the lists, in order.
[[nodiscard]] Keys joined(std::initializer_list<Keys> groups);

/// The keys of both lists. Where both have a name, the first list's declaration holds.
[[nodiscard]] Keys united(Keys first, const Keys& second);

/// The `name` of each entry of a registry, for a choice.
template <class Registry>
[[nodiscard]] std::vector<std::string> names_of(const Registry& registry) {
  std::vector<std::string> names;
  names.reserve(registry.size());
  for (const auto& entry : registry) names.emplace_back(entry.name);
  return names;
}

/// What a key takes, in words: "a number from 0 to 1".
[[nodiscard]] std::string describe(const Key& key);

/// The candidate that the fewest edits separate from `name`.
[[nodiscard]] std::string nearest(std::string_view name,
                                  const std::vector<std::string>& candidates);

}  // namespace guardband::job
