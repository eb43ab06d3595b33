#pragma once

#include <cstddef>
#include <filesystem>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "guardband/core/error.hpp"

namespace guardband::core {

/// A table as people and spreadsheets save it: with commas, semicolons or tabs, decimal points or
/// commas, a title above the header, empty rows and comments. Every fault is a located InputError.
class CsvFile {
 public:
  static constexpr std::size_t max_columns = 1000;
  static constexpr std::size_t max_cells = 20'000'000;

  /// `expected` are headings that the file may have. They help to tell its header from a title.
  explicit CsvFile(const std::filesystem::path& path,
                   const std::vector<std::string>& expected = {});

  /// As the file spells them. All are empty if it starts with numbers.
  [[nodiscard]] const std::vector<std::string>& headings() const { return headings_; }
  /// The column whose heading folds to the same as one of these names. Two such are an error.
  [[nodiscard]] std::optional<std::size_t> find_column(const std::vector<std::string>& names) const;
  /// The same, but that a missing column is an error too.
  [[nodiscard]] std::size_t column(const std::vector<std::string>& names) const;

  [[nodiscard]] std::size_t row_count() const { return lines_.size(); }
  [[nodiscard]] Location location(std::size_t row) const { return {header_.file, lines_.at(row)}; }
  [[nodiscard]] const Location& header_location() const { return header_; }

  /// Trimmed; empty where the row is short.
  [[nodiscard]] const std::string& text(std::size_t row, std::size_t column) const;
  /// The same, but a number is spelt with a decimal point, for a cell that may hold either.
  [[nodiscard]] std::string plain_text(std::size_t row, std::size_t column) const;
  /// Finite, and within the range.
  [[nodiscard]] double number(std::size_t row, std::size_t column,
                              double min = std::numeric_limits<double>::lowest(),
                              double max = std::numeric_limits<double>::max()) const;

  /// Throws "file:line: heading: cause".
  [[noreturn]] void fail(std::size_t row, std::size_t column, std::string_view cause) const;

 private:
  void add_row(std::vector<std::string> cells, int line);

  Location header_;
  char delimiter_ = ',';
  std::vector<std::string> headings_;
  std::vector<std::string> cells_;  // row by row
  std::vector<int> lines_;
  // Whether some number can only be read with that decimal mark.
  bool has_decimal_point_ = false;
  bool has_decimal_comma_ = false;
};

}  // namespace guardband::core
