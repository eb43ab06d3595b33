#pragma once

// The tables and maps of a result, in the formats of other programs.

#include <filesystem>
#include <string>
#include <vector>

#include "guardband/results/result_file.hpp"

namespace guardband::api {

/// The names that the functions below accept for this result.
[[nodiscard]] std::vector<std::string> export_names(const results::ResultFile& file);

[[nodiscard]] results::Table export_table(const std::filesystem::path& result,
                                          const std::string& name);

/// Results of revision 1 may hold text that is not UTF-8. This names each column that does.
[[nodiscard]] std::vector<std::string> warnings_of_text(const results::Table& table);

/// Writes the format that the ending of `output` names, and CSV if it names none. Returns a warning
/// for each thing that had to be changed or left out.
[[nodiscard]] std::vector<std::string> export_file(const std::filesystem::path& result,
                                                   const std::string& name,
                                                   const std::filesystem::path& output);

}  // namespace guardband::api
