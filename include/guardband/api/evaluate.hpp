#pragma once

// Single formulas, outside any job. Bad input throws core::InputError.

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "guardband/job/section.hpp"
#include "guardband/results/table.hpp"

namespace guardband::api {

struct ModelDescription {
  std::string name;
  std::string summary;
  std::string example;  ///< Inputs that work: "freq_mhz=3500 distance_m=1000".
  job::Keys keys;
};

/// All the models that `evaluate` knows.
[[nodiscard]] std::vector<ModelDescription> describe_models();
/// Letter case and dots in the name do not matter, so "P.452" finds p452.
[[nodiscard]] ModelDescription describe_model(std::string_view model);

struct Evaluation {
  /// A row for each case: the columns of the file of cases, then the results, the main one first.
  results::Table table;
  std::vector<std::string> warnings;       ///< One for each cause, however many cases have it.
  std::vector<std::string> assumptions{};  ///< Defaults that can move a result.
  std::vector<std::string> readings{};     ///< How the files of a single case were read.
};

/// Works out one case, or each row of a CSV file whose headings are the model's keys. `inputs` hold
/// for all cases, and override the file's columns.
[[nodiscard]] Evaluation evaluate(std::string_view model, const std::vector<job::Setting>& inputs,
                                  const std::filesystem::path& cases_file = {});

struct CasesFile {
  std::filesystem::path path;  ///< A CSV file or a workbook; "-" is standard input.
  bool keeps_other_columns =
      false;  ///< Whether those that are no keys are passed through, not refused.
};
[[nodiscard]] Evaluation evaluate_cases(std::string_view model,
                                        const std::vector<job::Setting>& inputs,
                                        const CasesFile& cases);

}  // namespace guardband::api
