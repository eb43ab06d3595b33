#pragma once

#include <ostream>
#include <string>

#include "guardband/results/table.hpp"

namespace guardband::results {

/// A number to 12 digits, with NaN as nothing; or text, quoted as in RFC 4180. Text that a
/// spreadsheet would take for a formula gets an apostrophe before it.
[[nodiscard]] std::string csv_cell(const Cell& cell);

/// Leaves out geometry columns.
void write_csv(const Table& table, std::ostream& out);

}  // namespace guardband::results
