#include "guardband/api/evaluate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "api/calculators/calculator.hpp"
#include "guardband/core/csv.hpp"
#include "guardband/core/provenance.hpp"
#include "guardband/core/text_file.hpp"
#include "guardband/results/csv_writer.hpp"

namespace guardband::api {
namespace {

using Settings = std::vector<job::Setting>;

Calculator calculator_named(std::string_view name) {
  std::vector<std::string> names;
  for (Calculator& calculator : calculators()) {
    std::string wanted = core::fold_name(name);
    std::erase(wanted, '.');  // So that P.452 is p452.
    if (core::fold_name(calculator.name) == wanted) return std::move(calculator);
    names.push_back(calculator.name);
  }
  throw core::InputError(
      fmt::format("there is no model \"{}\"; the nearest is {}. `guardband eval` lists them", name,
                  job::nearest(name, names)));
}

ModelDescription description_of(Calculator calculator) {
  return {std::move(calculator.name), std::move(calculator.summary), std::move(calculator.example),
          std::move(calculator.keys)};
}

/// Columns that only label a case. Any other unknown column is refused, as it may be a misspelt
/// key.
bool is_label(const job::Setting& cell) {
  constexpr std::array headings{"name", "id", "label", "note", "notes", "remarks", "comment"};
  return std::ranges::count(headings, core::fold_name(cell.key)) > 0;
}

/// A row's cells under the calculator's own keys, the empty ones too.
Settings settings_of_row(const Calculator& calculator, const core::CsvFile& file, std::size_t row) {
  Settings cells;
  for (std::size_t column = 0; column < file.headings().size(); ++column) {
    job::Setting cell{file.headings()[column], file.plain_text(row, column), file.location(row)};
    if (cell.key.empty() && !cell.text.empty()) file.fail(row, column, "its column has no heading");
    if (!cell.key.empty()) cells.push_back(std::move(cell));
  }
  if (calculator.translate_row) cells = calculator.translate_row(std::move(cells));

  const std::filesystem::path folder =
      std::filesystem::path(file.header_location().file).parent_path();
  for (job::Setting& cell : cells) {
    const auto key =
        std::ranges::find(calculator.keys, core::fold_name(cell.key),
                          [](const job::Key& known) { return core::fold_name(known.name); });
    if (key == calculator.keys.end()) continue;
    cell.key = key->name;
    const bool may_be_file =
        key->kind == job::Kind::path ||
        std::ranges::count(key->children, job::Kind::path, &job::Key::kind) > 0;
    std::error_code absent;
    if (may_be_file && !cell.text.empty() && std::filesystem::exists(folder / cell.text, absent)) {
      cell.text = folder / cell.text;
    }
  }
  // The output does not depend on the order of the file's columns.
  std::ranges::stable_sort(cells, {}, [&](const job::Setting& cell) {
    if (is_label(cell)) return std::ptrdiff_t{-1};
    return std::ranges::find(calculator.keys, cell.key, &job::Key::name) - calculator.keys.begin();
  });
  return cells;
}

/// A column holds numbers, with NaN for an empty cell, until it is given other text.
void append_cell(results::Column& column, const results::Cell& cell) {
  const auto* text = std::get_if<std::string>(&cell);
  if (text != nullptr && !text->empty() && !column.holds_text()) {
    column.heading.type = results::ColumnType::text;
    for (const double number : column.numbers) column.texts.push_back(results::csv_cell(number));
    column.numbers.clear();
  }
  if (column.holds_text()) {
    column.texts.push_back(text != nullptr ? *text : results::csv_cell(cell));
  } else {
    column.numbers.push_back(text != nullptr ? std::nan("") : std::get<double>(cell));
  }
}

/// Works out cases one by one, and gathers their rows and warnings.
class CaseTable {
 public:
  CaseTable(const Calculator& calculator, Settings common)
      : calculator_(calculator), common_(std::move(common)) {}

  void add(const Settings& cells) {
    Settings settings = common_;
    Terms row;
    for (const job::Setting& cell : cells) {
      const auto common = std::ranges::find(common_, cell.key, &job::Setting::key);
      if (common != common_.end()) {
        warn_once(core::locate(cell.where, cell.key + ": the command line overrides this column"));
      } else if (!cell.text.empty() && !is_label(cell)) {
        settings.push_back(cell);
      }
      const std::string& text = (common != common_.end() ? *common : cell).text;
      const std::optional<double> number = core::parse_number(text);
      row.emplace_back(cell.key, number ? results::Cell(*number) : results::Cell(text));
    }
    const job::Section inputs = job::Section::from_settings(calculator_.keys, settings);
    const Terms terms = calculator_.evaluate(inputs);
    for (const std::string& warning : inputs.warnings()) warn_once(warning);
    assumptions_.insert(inputs.assumptions().begin(), inputs.assumptions().end());

    row.insert(row.end(), terms.begin(), terms.end());
    append_row(row);
  }

  [[nodiscard]] Evaluation take() {
    return {results::Table::from_columns(calculator_.name, std::move(columns_)),
            std::move(warnings_),
            {assumptions_.begin(), assumptions_.end()}};
  }

 private:
  void append_row(const Terms& row) {
    if (columns_.empty()) {
      for (const auto& [name, cell] : row) columns_.push_back({{name}});
    }
    const auto heading_of = [](const results::Column& column) -> const std::string& {
      return column.heading.name;
    };
    if (!std::ranges::equal(row, columns_, {}, &Terms::value_type::first, heading_of)) {
      throw core::InputError(fmt::format(
          "{} gives other results for case {} than for the first, so they need separate files",
          calculator_.name, columns_.front().size() + 1));
    }
    for (std::size_t i = 0; i < row.size(); ++i) append_cell(columns_[i], row[i].second);
  }

  /// Warnings that differ only in their line count as one.
  void warn_once(const std::string& warning) {
    if (causes_.insert(warning.substr(warning.find(": ") + 1)).second) warnings_.push_back(warning);
  }

  const Calculator& calculator_;
  Settings common_;
  std::vector<results::Column> columns_;
  std::vector<std::string> warnings_;
  std::set<std::string> causes_;
  std::set<std::string> assumptions_;
};

void add_cases(const Calculator& calculator, const std::filesystem::path& path, CaseTable& table) {
  std::vector<std::string> names;
  names.reserve(calculator.keys.size());
  for (const job::Key& key : calculator.keys) names.push_back(key.name);
  const core::CsvFile file(path, names);
  // Looking a column up refuses one that is there twice.
  for (const std::string& name : names) static_cast<void>(file.find_column({name}));
  if (file.row_count() == 0) throw core::InputError(file.header_location(), "there are no cases");
  for (std::size_t row = 0; row < file.row_count(); ++row) {
    table.add(settings_of_row(calculator, file, row));
  }
}

}  // namespace

std::vector<ModelDescription> describe_models() {
  std::vector<ModelDescription> models;
  for (Calculator& calculator : calculators())
    models.push_back(description_of(std::move(calculator)));
  return models;
}

ModelDescription describe_model(std::string_view model) {
  return description_of(calculator_named(model));
}

Evaluation evaluate(std::string_view model, const std::vector<job::Setting>& inputs,
                    const std::filesystem::path& cases_file) {
  const core::InputScope files;
  const Calculator calculator = calculator_named(model);
  CaseTable table(calculator, inputs);
  if (cases_file.empty()) {
    table.add({});
  } else {
    add_cases(calculator, cases_file, table);
  }
  return table.take();
}

}  // namespace guardband::api
