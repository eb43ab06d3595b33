#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "guardband/results/table.hpp"

namespace guardband::results {

/// An XLSX file of one sheet, in which no text is a formula. Like CSV, it leaves out geometry
/// columns. Returns a warning for each thing that a sheet cannot hold.
std::vector<std::string> write_workbook(const Table& table, const std::filesystem::path& file);

}  // namespace guardband::results
