#pragma once

#include <map>
#include <ostream>
#include <sstream>
#include <string>
#include <vector>

#include "support/files.hpp"

namespace guardband::testing {

/// One row of a table of reference values, by its headings.
struct ReferenceRow {
  [[nodiscard]] const std::string& text(const std::string& heading) const {
    return cells.at(heading);
  }
  [[nodiscard]] double operator[](const std::string& heading) const {
    return std::stod(text(heading));
  }

  std::map<std::string, std::string> cells;
};

inline std::ostream& operator<<(std::ostream& out, const ReferenceRow& row) {
  for (const auto& [heading, text] : row.cells) out << heading << '=' << text << ' ';
  return out;
}

/// A plain CSV file below `reference/`. Fails the test if it has no rows.
inline std::vector<ReferenceRow> reference_rows(const std::string& name) {
  std::ifstream file(shared_path("reference/" + name));
  std::string headings;
  std::getline(file >> std::ws, headings);
  std::vector<ReferenceRow> rows;
  for (std::string line; std::getline(file, line);) {
    std::istringstream names(headings.substr(0, headings.find('\r')));
    std::istringstream cells(line.substr(0, line.find('\r')));
    ReferenceRow& row = rows.emplace_back();
    for (std::string heading; std::getline(names, heading, ',');) {
      std::getline(cells, row.cells[heading], ',');
    }
  }
  EXPECT_FALSE(rows.empty()) << name;
  return rows;
}

}  // namespace guardband::testing
