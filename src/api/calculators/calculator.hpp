#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "guardband/job/section.hpp"
#include "guardband/results/table.hpp"

namespace guardband::api {

/// Named results, the main one first.
using Terms = std::vector<std::pair<std::string, results::Cell>>;

/// One model of `guardband eval`.
struct Calculator {
  std::string name;
  std::string summary;
  std::string example;  ///< Settings that run: "freq_mhz=3500 distance_km=1".
  job::Keys keys;
  /// It gives the same terms in the same order for every case.
  std::function<Terms(const job::Section& inputs)> evaluate;
  /// If set, it rewrites each row of a `--cases` file, whose keys are the file's headings. It lets
  /// a model read the files of other programs as they are.
  std::function<std::vector<job::Setting>(std::vector<job::Setting> row)> translate_row;
};

/// Each call makes them anew, so `evaluate` may keep data from one case to the next.
[[nodiscard]] std::vector<Calculator> calculators();

}  // namespace guardband::api
