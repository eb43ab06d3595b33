#include "api/evaluate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "api/calculators/calculator.hpp"
#include "api/key_reference.hpp"
#include "guardband/core/csv.hpp"
#include "guardband/core/text_file.hpp"
#include "guardband/results/csv_writer.hpp"

namespace guardband::api {
namespace {

using Settings = std::vector<job::Setting>;

const Calculator& calculator_named(const std::string& name) {
  std::vector<std::string> names;
  for (const Calculator& calculator : calculators()) {
    std::string wanted = core::fold_name(name);
    std::erase(wanted, '.');  // So that P.452 is p452.
    if (core::fold_name(calculator.name) == wanted) return calculator;
    names.push_back(calculator.name);
  }
  throw core::InputError(
      fmt::format("there is no model \"{}\"; the nearest is {}. `guardband eval` lists them", name,
                  job::nearest(name, names)));
}

/// Any other unknown column is refused, as it may be a misspelt key.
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

/// Gathers the output, so that a bad case leaves none.
class CaseWriter {
 public:
  CaseWriter(const Calculator& calculator, Settings common, std::ostream& messages)
      : calculator_(calculator), common_(std::move(common)), messages_(messages) {}

  void add(const Settings& cells) {
    Settings settings = common_;
    Terms columns;
    for (const job::Setting& cell : cells) {
      const auto common = std::ranges::find(common_, cell.key, &job::Setting::key);
      if (common != common_.end()) {
        warn_once(core::locate(cell.where, cell.key + ": the command line overrides this column"));
      } else if (!cell.text.empty() && !is_label(cell)) {
        settings.push_back(cell);
      }
      const std::string& text = (common != common_.end() ? *common : cell).text;
      const std::optional<double> number = core::parse_number(text);
      columns.emplace_back(cell.key, number ? results::Cell(*number) : results::Cell(text));
    }
    const job::Section inputs = job::Section::from_settings(calculator_.keys, settings);
    const Terms terms = calculator_.evaluate(inputs);
    for (const std::string& warning : inputs.warnings()) warn_once(warning);

    columns.insert(columns.end(), terms.begin(), terms.end());
    if (csv_.empty()) add_line(columns, [](const auto& column) { return column.first; });
    add_line(columns, [](const auto& column) { return column.second; });
  }

  [[nodiscard]] const std::string& csv() const { return csv_; }

 private:
  template <class CellOf>
  void add_line(const Terms& columns, const CellOf& cell_of) {
    for (const auto& column : columns) csv_ += results::csv_cell(cell_of(column)) + ',';
    csv_.back() = '\n';
  }

  /// Every row would repeat it, but for the line.
  void warn_once(const std::string& warning) {
    if (causes_.insert(warning.substr(warning.find(": ") + 1)).second) {
      messages_ << "warning: " << warning << '\n';
    }
  }

  const Calculator& calculator_;
  Settings common_;
  std::ostream& messages_;
  std::string csv_;
  std::set<std::string> causes_;
};

void add_cases(const Calculator& calculator, const std::filesystem::path& path,
               CaseWriter& writer) {
  std::vector<std::string> names;
  names.reserve(calculator.keys.size());
  for (const job::Key& key : calculator.keys) names.push_back(key.name);
  const core::CsvFile file(path, names);
  // Looking a column up refuses one that is there twice.
  for (const std::string& name : names) static_cast<void>(file.find_column({name}));
  if (file.row_count() == 0) throw core::InputError(file.header_location(), "there are no cases");
  for (std::size_t row = 0; row < file.row_count(); ++row) {
    writer.add(settings_of_row(calculator, file, row));
  }
}

}  // namespace

void run_eval(const EvalRequest& request, std::ostream& out, std::ostream& messages) {
  if (request.model.empty()) {
    if (!request.cases.empty()) throw core::InputError("name the model before --cases");
    for (const Calculator& calculator : calculators()) {
      out << fmt::format("{:<20}{}\n", calculator.name, calculator.summary);
    }
    return;
  }
  const Calculator& calculator = calculator_named(request.model);
  if (request.assignments.empty() && request.cases.empty()) {
    out << fmt::format("{}\n\n{}\nExample:\n  guardband eval {} {}\n", calculator.summary,
                       key_tables(calculator.keys), calculator.name, calculator.example);
    return;
  }

  Settings common;
  for (const std::string& assignment : request.assignments) {
    common.push_back(job::parse_setting(assignment, "eval " + calculator.name));
  }
  CaseWriter writer(calculator, std::move(common), messages);
  if (request.cases.empty()) {
    writer.add({});
  } else {
    add_cases(calculator, request.cases, writer);
  }
  out << writer.csv();
}

}  // namespace guardband::api
