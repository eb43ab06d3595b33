#include "guardband/api/evaluate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "api/calculators/calculator.hpp"
#include "api/cases_file.hpp"
#include "guardband/core/provenance.hpp"
#include "guardband/core/text_file.hpp"
#include "guardband/job/job.hpp"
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

  void add(const std::vector<CaseCell>& cells) {
    Settings settings = common_;
    Terms row;
    for (const auto& [cell, is_input] : cells) {
      const auto common = std::ranges::find(common_, cell.key, &job::Setting::key);
      if (common != common_.end()) {
        warn_once(core::locate(cell.where, cell.key + ": the command line overrides this column"));
      } else if (!cell.text.empty() && is_input) {
        settings.push_back(cell);
      }
      const std::string& text = (common != common_.end() ? *common : cell).text;
      // A label such as 007 must come out as it went in.
      const std::optional<double> number = core::parse_number(text);
      const bool is_number = number && (is_input || results::csv_cell(*number) == text);
      row.emplace_back(cell.key, is_number ? results::Cell(*number) : results::Cell(text));
    }
    const job::Section inputs = job::Section::from_settings(calculator_.keys, settings);
    const Terms terms = calculator_.evaluate(inputs);
    for (const std::string& warning : inputs.warnings()) warn_once(warning);
    assumptions_.insert(inputs.assumptions().begin(), inputs.assumptions().end());

    if (cells.empty()) readings_ = inputs.readings();

    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (!cells[i].is_input &&
          std::ranges::count(terms, row[i].first, &Terms::value_type::first) > 0)
        row[i].first.insert(0, "given_");
    }
    row.insert(row.end(), terms.begin(), terms.end());
    append_row(row);
  }

  [[nodiscard]] Evaluation take() {
    return {results::Table::from_columns(calculator_.name, std::move(columns_)),
            std::move(warnings_),
            {assumptions_.begin(), assumptions_.end()},
            std::move(readings_)};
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
  std::vector<std::string> readings_;
};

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
  return evaluate_cases(model, inputs, {cases_file});
}

Evaluation evaluate_cases(std::string_view model, const std::vector<job::Setting>& inputs,
                          const CasesFile& cases) {
  const core::InputScope files;
  const Calculator calculator = calculator_named(model);
  Settings common;
  Settings of_files;
  for (const job::Setting& input : inputs)
    (input.key == "code_page" ? of_files : common).push_back(input);
  const job::Section about_files = job::Section::from_settings({job::code_page_key()}, of_files);
  const core::CodePageScope code_page(of_files.empty() ? "" : about_files.text("code_page"),
                                      about_files.location("code_page"));

  CaseTable table(calculator, common);
  if (cases.path.empty()) {
    table.add({});
  } else {
    const CasesReader reader(calculator, cases, about_files);
    for (std::size_t row = 0; row < reader.size(); ++row) table.add(reader.row(row));
  }
  Evaluation evaluation = table.take();
  for (const std::vector<std::string>& more : {about_files.warnings(), code_page.warnings()})
    evaluation.warnings.insert(evaluation.warnings.begin(), more.begin(), more.end());
  return evaluation;
}

}  // namespace guardband::api
