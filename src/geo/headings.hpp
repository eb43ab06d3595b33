#pragma once

// What the heading of a column says: a quantity, and perhaps its unit.

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "guardband/job/keys.hpp"

namespace guardband::geo {

enum class Dimension { length, angle, latitude, longitude, power, density, gain, frequency };

struct Unit {
  std::string_view name;  ///< As the end of a key spells it.
  Dimension dimension;
  double scale = 1.0;
  double offset_db = 0.0;
  bool is_linear_power = false;

  [[nodiscard]] double converted(double value, const Unit& to) const;
};

/// Null if the text is no unit of that dimension.
[[nodiscard]] const Unit* find_unit(std::string_view text, Dimension dimension);
/// That which a key ends in; null if it is none that we convert.
[[nodiscard]] const Unit* unit_of_key(std::string_view key);

/// Something that a table may have a column for.
struct Quantity {
  std::string key;  ///< It ends in the unit that its values are given out in.
  /// What people call it, without blanks or units, parted by blanks. Earlier ones are preferred.
  std::string names{};
  std::optional<job::Range> range{};  ///< Absent for text.
  /// Whether a heading without a unit is too doubtful to use, as "Power" is.
  bool needs_unit = false;
  std::string follows{};  ///< The key of a column without which its heading means something else.
  /// If set, a column is taken for it only if some cell passes. The path is the table's folder.
  std::function<bool(std::string_view cell, const std::filesystem::path&)> recognises{};

  [[nodiscard]] const Unit* unit() const { return unit_of_key(key); }
  /// Its key in each of the usual units, its own first.
  [[nodiscard]] std::vector<std::string> spellings() const;
};
using Quantities = std::vector<Quantity>;

struct HeadingMatch {
  std::size_t rank = 0;        ///< 0 for the key itself, and more for later names.
  const Unit* unit = nullptr;  ///< Null if the heading has none.
};

[[nodiscard]] std::optional<HeadingMatch> match(std::string_view heading, const Quantity& quantity);
/// The unit that is a word of its own anywhere in a heading, as in "h_ant (ft) above ground".
[[nodiscard]] const Unit* unit_within(std::string_view heading, Dimension dimension);
/// Whether it states a power in a way that we cannot convert, such as "MW" or "dBm/5MHz".
[[nodiscard]] bool has_unknown_power_unit(std::string_view heading);

/// Splits "43 dBm". The unit is null if the cell has none of this dimension.
[[nodiscard]] std::pair<std::string_view, const Unit*> split_unit(std::string_view cell,
                                                                  const Unit* wanted);

/// Whether it has a word or a unit of the trade in it.
[[nodiscard]] bool might_be_quantity(std::string_view heading);
/// Whether it only names or numbers its row, as "ID" and "Notes" do.
[[nodiscard]] bool is_label(std::string_view heading);

}  // namespace guardband::geo
