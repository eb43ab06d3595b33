#pragma once

#include <cstddef>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace guardband::results {

using Cell = std::variant<double, std::string>;

enum class ColumnType {
  number,    ///< NaN means "no value", and is exported as an empty cell.
  integer,   ///< Held as a double, exported without a decimal point.
  text,      ///< UTF-8.
  geometry,  ///< Well-known text in WGS 84, longitude first. For GeoJSON and KML; CSV leaves it
             ///< out.
};

struct Heading {
  std::string name;
  std::string unit;  ///< Empty for text and for pure numbers.
  ColumnType type = ColumnType::number;
};

struct Column {
  Heading heading;
  std::vector<double> numbers;     ///< Of a number or integer column.
  std::vector<std::string> texts;  ///< Of a text or geometry column.

  [[nodiscard]] bool holds_text() const {
    return heading.type == ColumnType::text || heading.type == ColumnType::geometry;
  }
  [[nodiscard]] std::size_t size() const { return holds_text() ? texts.size() : numbers.size(); }
  [[nodiscard]] Cell cell(std::size_t row) const {
    return holds_text() ? Cell(texts[row]) : Cell(numbers[row]);
  }
};

/// Named columns of equal length: what `guardband export` prints.
class Table {
 public:
  Table(std::string name, const std::vector<Heading>& headings);
  [[nodiscard]] static Table from_columns(std::string name, std::vector<Column> columns);

  /// One cell for each column, of that column's type.
  void add_row(const std::vector<Cell>& cells) { add_cells(cells); }
  void add_row(std::initializer_list<Cell> cells) { add_cells(cells); }

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
  [[nodiscard]] std::vector<Column> take_columns() && { return std::move(columns_); }
  [[nodiscard]] const Column& column(std::string_view name) const;
  [[nodiscard]] std::size_t row_count() const;

 private:
  void add_cells(std::span<const Cell> cells);

  std::string name_;
  std::vector<Column> columns_;
};

}  // namespace guardband::results
