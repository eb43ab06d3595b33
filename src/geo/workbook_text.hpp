#pragma once

#include <string>

#include "geo/table_file.hpp"

namespace guardband::geo {

/// The chosen sheet, as CSV. It warns of cells that a spreadsheet shows with other values.
[[nodiscard]] std::string read_workbook(const TableFile& file);

}  // namespace guardband::geo
