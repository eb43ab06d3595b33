#pragma once

#include <string>
#include <vector>

#include "guardband/results/result_file.hpp"

namespace guardband::results {

/// Appends one case's table to the joined table of that name, after the case's swept values.
/// Columns that either lacks are left empty.
void append_case_table(std::vector<StoredTable>& joined, const std::vector<std::string>& swept_keys,
                       const std::vector<Cell>& swept_values, const Table& table);

/// The `ccdf` export. `cases` is the table of that name.
[[nodiscard]] Table ccdf_table(const std::vector<OfCase<Distribution>>& distributions,
                               const StoredTable& cases);

}  // namespace guardband::results
