#include "guardband/results/findings.hpp"

#include <algorithm>
#include <stdexcept>

namespace guardband::results {

const Table& Findings::table(std::string_view name) const {
  const auto found = std::ranges::find(tables, name, &Table::name);
  if (found == tables.end()) throw std::out_of_range("there is no table " + std::string(name));
  return *found;
}

}  // namespace guardband::results
