#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <filesystem>
#include <functional>
#include <limits>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "guardband/core/error.hpp"
#include "guardband/core/text_file.hpp"

namespace guardband::core {

/// A table as people and spreadsheets save it: with commas, semicolons or tabs, decimal points or
/// commas, a title above the header, empty rows and comments. Every fault is a located InputError.
class CsvFile {
 public:
  static constexpr std::size_t max_columns = 1000;
  static constexpr std::size_t max_cells = 20'000'000;
  static constexpr std::size_t max_rows = 4'000'000;
  static constexpr TextLimit usual_limit{max_text_file_mb, "a table", max_rows};

  /// `expected` are headings that the file may have. They help to tell its header from a title.
  explicit CsvFile(const std::filesystem::path& path, const std::vector<std::string>& expected = {},
                   TextLimit limit = usual_limit);

  /// Whether a cell is a heading that the file may have.
  using HeadingTest = std::function<bool(const std::string&)>;
  /// From text that read_text_file gave, or that is as clean.
  CsvFile(const std::string& file, std::string text, const HeadingTest& is_expected);

  /// A table without lines, such as the attributes of a map's features, for add_feature to fill.
  [[nodiscard]] static CsvFile of_features(const std::string& file,
                                           std::vector<std::string> headings);
  /// `number` names the feature in messages.
  void add_feature(const std::vector<std::string>& cells, int number);

  /// As the file spells them. All are empty if it starts with numbers.
  [[nodiscard]] const std::vector<std::string>& headings() const { return headings_; }
  /// The column whose heading folds to the same as one of these names. Two such are an error.
  [[nodiscard]] std::optional<std::size_t> find_column(const std::vector<std::string>& names) const;
  /// The same, but that a missing column is an error too.
  [[nodiscard]] std::size_t column(const std::vector<std::string>& names) const;

  [[nodiscard]] std::size_t row_count() const { return rows_.size(); }
  [[nodiscard]] Location location(std::size_t row) const;
  /// "line 4", or "feature 4".
  [[nodiscard]] std::string row_name(std::size_t row) const;
  /// A comment that looks like a row, whose name may just start with "# ".
  [[nodiscard]] std::optional<Location> first_commented_row() const;
  /// Those that run over several lines.
  [[nodiscard]] const std::vector<std::size_t>& wrapped_rows() const { return wrapped_rows_; }
  [[nodiscard]] const Location& header_location() const { return header_; }

  /// Trimmed; empty where the row is short.
  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const;
  /// The same, but that the first call copies the whole table.
  [[nodiscard]] const std::string& text(std::size_t row, std::size_t column) const;
  /// The same, but a number is spelt with a decimal point, for a cell that may hold either.
  [[nodiscard]] std::string plain_text(std::size_t row, std::size_t column) const;
  /// Whether it is in a dialect that parts thousands by points.
  [[nodiscard]] bool may_have_thousands_points() const {
    return delimiter_ == ';' || has_decimal_comma_;
  }
  /// Whether the point in a number such as 1.640 may part thousands, in a file of this dialect.
  [[nodiscard]] bool may_have_thousands_point(std::string_view number) const;
  /// Finite, and within the range.
  [[nodiscard]] double number(std::size_t row, std::size_t column,
                              double min = std::numeric_limits<double>::lowest(),
                              double max = std::numeric_limits<double>::max()) const;

  /// Throws "file:line: heading: cause".
  [[noreturn]] void fail(std::size_t row, std::size_t column, std::string_view cause) const;

 private:
  struct Row {
    std::uint32_t end;  ///< In `cells_`.
    int line;
  };
  struct Copies {
    std::once_flag made;
    std::vector<std::string> cells;
  };

  CsvFile() = default;
  void add_row(const std::vector<std::string>& cells, int line);
  void set_headings(std::vector<std::string> headings);

  Location header_;
  bool has_lines_ = true;
  int commented_row_line_ = 0;
  char delimiter_ = ',';
  std::vector<std::string> headings_;
  /// Each cell ends in a zero byte. They are written over the file's own text, as it is read.
  std::string cells_;
  std::deque<Row> rows_;
  std::vector<std::size_t> wrapped_rows_;
  std::shared_ptr<Copies> copies_ = std::make_shared<Copies>();
  // Whether some number can only be read with that decimal mark.
  bool has_decimal_point_ = false;
  bool has_decimal_comma_ = false;
};

}  // namespace guardband::core
