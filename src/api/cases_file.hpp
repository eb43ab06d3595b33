#pragma once

#include <vector>

#include "api/calculators/calculator.hpp"
#include "geo/table_file.hpp"
#include "guardband/api/evaluate.hpp"

namespace guardband::api {

/// A cell of a file of cases, under the calculator's own key if it has one.
struct CaseCell {
  job::Setting setting;
  bool is_input = true;  ///< If not, it only labels its case or is passed through.
};

class CasesReader {
 public:
  /// Warnings about the file go to `listener`.
  CasesReader(const Calculator& calculator, const CasesFile& cases, const job::Section& listener);

  [[nodiscard]] std::size_t size() const { return table_.row_count(); }
  /// The empty cells too, in an order that does not depend on the file's.
  [[nodiscard]] std::vector<CaseCell> row(std::size_t index) const;

 private:
  struct Meaning {
    std::string key;
    const geo::Unit* unit = nullptr;  ///< Set if that is not the key's own.
  };

  [[nodiscard]] Meaning meaning_of(std::size_t column, const geo::Quantities& quantities) const;
  [[nodiscard]] bool is_input(const std::string& key) const;

  const Calculator& calculator_;
  bool keeps_other_columns_;
  std::filesystem::path folder_;
  core::CsvFile table_;
  std::vector<Meaning> meanings_;
};

}  // namespace guardband::api
