#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "geo/table_file.hpp"

namespace guardband::geo {

/// A table, and which of its columns holds which quantity. All studies read their lists through it.
class Columns {
 public:
  /// By the job's `columns`, and else by the headings. Refuses two columns for one quantity.
  Columns(const TableFile& file, core::CsvFile table, const Quantities& quantities);

  [[nodiscard]] const core::CsvFile& table() const { return *table_; }
  [[nodiscard]] bool has(std::string_view key) const { return find(key) != nullptr; }
  /// Refuses a table without it, and says how to map it.
  void require(std::string_view key) const;
  /// That which the heading or the job states; null if neither does.
  [[nodiscard]] const Unit* stated_unit(std::string_view key) const;
  /// Takes a column for a text whose heading only the caller knows.
  void take(std::size_t column, const Quantity& quantity) {
    uses_.push_back({quantity, column, nullptr});
  }
  /// Takes a column for unused after all.
  void drop(std::string_view key);
  /// Counts a column as no loss, because it repeats another.
  void pass_over(std::size_t column) { passed_over_.push_back(column); }

  /// Whether the job names it in `ignore`.
  [[nodiscard]] bool is_ignored_by_name(std::size_t column) const;

  /// Empty if there is no such column.
  [[nodiscard]] std::string_view text(std::size_t row, std::string_view key) const;
  /// The same, but that a number is spelt with a decimal point.
  [[nodiscard]] std::string plain_text(std::size_t row, std::string_view key) const;
  /// In the key's unit; nothing if the column is absent or the cell is blank. A cell may have a
  /// unit of its own.
  [[nodiscard]] std::optional<double> number(std::size_t row, std::string_view key) const;
  /// The same, but that a blank is refused.
  [[nodiscard]] double required_number(std::size_t row, std::string_view key) const;
  [[nodiscard]] std::size_t column(std::string_view key) const;
  [[noreturn]] void fail(std::size_t row, std::string_view key, std::string_view cause) const;

  /// Which unused columns draw a warning. The others are only named.
  enum class Unused { all_but_labels, quantities };
  /// Says which column became what, and warns of the unused. `contents` is such as "120 sites".
  void report(const TableFile& file, std::string_view contents, Unused warned) const;
  /// Whether it uses any but these keys, or any under another heading than its key.
  [[nodiscard]] bool uses_more_than(const std::vector<std::string_view>& keys) const;

 private:
  struct Use {
    Quantity quantity;
    std::size_t column;
    const Unit* unit;  ///< Null if none is stated.
    const Unit* wanted_unit = quantity.unit();
    bool has_units_in_cells = false;
  };

  [[nodiscard]] const Use* find(std::string_view key) const;
  [[nodiscard]] std::size_t column_headed(const job::Section& table, std::string_view key,
                                          const std::string& heading) const;
  [[nodiscard]] bool is_taken(std::size_t column) const;
  [[nodiscard]] std::string_view first_cell(std::size_t column) const;
  void add_mapped(const job::Section& columns, const Quantity& quantity);
  void add_by_heading(const Quantity& quantity, const std::filesystem::path& folder);
  void name_guesses(const TableFile& file, const Use& use) const;
  void name_swallowed_rows(const TableFile& file) const;

  std::shared_ptr<const core::CsvFile> table_;
  std::vector<Use> uses_;
  std::vector<std::size_t> ignored_;
  std::vector<std::size_t> passed_over_;
  bool ignores_all_ = false;
};

}  // namespace guardband::geo
