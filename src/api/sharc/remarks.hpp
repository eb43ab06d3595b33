#pragma once

// Many remarks on one file, within a screen.

#include <filesystem>
#include <string>
#include <vector>

#include "api/sharc/entries.hpp"
#include "guardband/core/error.hpp"

namespace guardband::api::sharc {

/// No more than these are given with their causes. The rest are named, and then counted.
inline constexpr std::size_t max_whole_remarks = 12;

/// Those without a line, which are of missing keys, come last.
void sort_by_line(std::vector<Remark>& remarks);

/// One error for all the faults. There must be one at least.
[[nodiscard]] core::InputError error_of(const std::filesystem::path& file,
                                        const std::vector<Remark>& faults);

/// A warning for each of the first remarks, and one that calls all the others `rest`.
[[nodiscard]] std::vector<std::string> warnings_of(const std::filesystem::path& file,
                                                   const std::vector<Remark>& remarks,
                                                   std::string_view rest);

}  // namespace guardband::api::sharc
