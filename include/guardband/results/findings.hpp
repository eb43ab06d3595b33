#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "guardband/core/histogram.hpp"
#include "guardband/results/map.hpp"
#include "guardband/results/table.hpp"

namespace guardband::results {

/// The distribution of one quantity. Together they make the `ccdf` export.
struct Distribution {
  std::string quantity;
  std::string unit;
  std::string subject;  ///< Which victim it belongs to, where a job has several; else empty.
  core::Histogram histogram;
};

/// A model that a result rests on, such as {"gases", "ITU-R P.676-13"}.
struct ModelEdition {
  std::string role;
  std::string edition;
};

/// All that one case of a job found. The cases of a sweep are joined table by table, with the swept
/// keys as the first columns; a case may lack a table or a column that others have.
struct Findings {
  std::vector<std::string> summary;  ///< Lines for people, the verdict first.
  std::vector<std::string> warnings;
  std::vector<ModelEdition> models;
  std::vector<Table> tables;
  std::vector<Distribution> distributions;
  std::vector<Map> maps;

  [[nodiscard]] const Table& table(std::string_view name) const;
};

}  // namespace guardband::results
