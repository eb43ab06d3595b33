#include "guardband/results/table.hpp"

#include <algorithm>
#include <stdexcept>

namespace guardband::results {

Table::Table(std::string name, const std::vector<Heading>& headings) : name_(std::move(name)) {
  for (const Heading& heading : headings) columns_.push_back({heading});
}

Table Table::from_columns(std::string name, std::vector<Column> columns) {
  Table table(std::move(name), {});
  table.columns_ = std::move(columns);
  return table;
}

void Table::add_cells(std::span<const Cell> cells) {
  if (cells.size() != columns_.size()) throw std::logic_error("a row does not fit table " + name_);
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (columns_[i].holds_text()) {
      columns_[i].texts.push_back(std::get<std::string>(cells[i]));
    } else {
      columns_[i].numbers.push_back(std::get<double>(cells[i]));
    }
  }
}

const Column& Table::column(std::string_view name) const {
  const auto found = std::ranges::find_if(
      columns_, [&](const Column& column) { return column.heading.name == name; });
  if (found == columns_.end())
    throw std::out_of_range("table " + name_ + " has no column " + std::string(name));
  return *found;
}

std::size_t Table::row_count() const { return columns_.empty() ? 0 : columns_.front().size(); }

}  // namespace guardband::results
