#pragma once

// What PyYAML, with which SHARC reads its files, makes of the text itself.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace guardband::api::sharc {

/// A number that YAML 1.1 does not read as a decimal one: 010, 0x10, 0b10 or 1:30.
struct OtherBaseNumber {
  double value = 0.0;
  int base = 0;
};

[[nodiscard]] std::optional<OtherBaseNumber> other_base_number(std::string_view text);

/// The lines at which something stands that looks like a blank, and is none to YAML.
struct FalseBlanks {
  std::vector<int> tab_lines;  ///< In the indentation.
  std::vector<int> no_break_lines;

  /// With the first line of either kind. There must be one.
  [[nodiscard]] std::pair<int, std::string> fault() const;
};

[[nodiscard]] FalseBlanks find_false_blanks(std::string_view text);

}  // namespace guardband::api::sharc
