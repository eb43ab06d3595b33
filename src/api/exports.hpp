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

/// Writes CSV, or GeoTIFF, GeoJSON or KML if the ending of `output` says so.
void export_file(const std::filesystem::path& result, const std::string& name,
                 const std::filesystem::path& output);

}  // namespace guardband::api
