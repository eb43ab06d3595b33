#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "guardband/job/section.hpp"
#include "guardband/results/table.hpp"

namespace guardband::cli {

/// Named results, the main one first.
using Terms = std::vector<std::pair<std::string, results::Cell>>;

/// One model of `guardband eval`.
struct Calculator {
  std::string name;
  std::string summary;
  std::string example;  ///< Settings that run: "freq_mhz=3500 distance_km=1".
  job::Keys keys;
  std::function<Terms(const job::Section& inputs)> evaluate;
};

}  // namespace guardband::cli
