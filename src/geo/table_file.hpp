#pragma once

// How a job names a file of rows, and opening one that is a table.

#include <filesystem>
#include <optional>

#include "geo/headings.hpp"
#include "guardband/core/code_page.hpp"
#include "guardband/core/csv.hpp"
#include "guardband/job/section.hpp"

namespace guardband::geo {

/// The forms of such a key: a path, or a table with `file`, `columns` for these quantities, and
/// `more`.
[[nodiscard]] job::Keys table_file_forms(const Quantities& quantities, const job::Keys& more = {});

void warn_of_commented_rows(const core::CsvFile& table, const job::Section& listener);

/// Where every point in a column could as well part thousands. Its cells may end in a unit like
/// this.
void warn_of_thousands_point(const core::CsvFile& table, std::size_t column, const Unit* unit,
                             const job::Section& listener);

/// While it lives, text is read in the code page that the key states.
class TableFile {
 public:
  TableFile(const job::Section& table, std::string_view key);
  /// Outside any job, so that nothing is said of it.
  explicit TableFile(std::filesystem::path file) : path_(std::move(file)) {}
  /// One whose warnings go to this table, though no key of it names the file.
  TableFile(std::filesystem::path file, const job::Section& listener)
      : path_(std::move(file)), listener_(listener) {}

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  /// The key's own table, if it has that form.
  [[nodiscard]] const std::optional<job::Section>& options() const { return options_; }
  [[nodiscard]] const std::optional<job::Section>& listener() const { return listener_; }
  /// Empty unless the job gives it.
  [[nodiscard]] std::string option(std::string_view key) const;
  void warn(std::string_view cause) const;

  /// Whether it is text or a workbook, and not a map's layers.
  [[nodiscard]] bool is_table() const;
  /// The quantities tell its header from a title.
  [[nodiscard]] core::CsvFile read_table(const Quantities& quantities,
                                         std::size_t max_rows = core::CsvFile::max_rows) const;

 private:
  std::filesystem::path path_;
  std::optional<job::Section> listener_;
  std::optional<job::Section> options_;
  std::optional<core::CodePageScope> code_page_;
};

}  // namespace guardband::geo
