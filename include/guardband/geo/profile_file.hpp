#pragma once

#include <filesystem>

#include "guardband/geo/profile.hpp"
#include "guardband/job/section.hpp"

namespace guardband::geo {

/// A CSV file of distance_km and height_m, and optionally cover_m and zone; or a profile of the
/// ITU's validation sets for P.452. Distances are taken from the first. Throws core::InputError.
[[nodiscard]] Profile read_profile(const std::filesystem::path& file);

/// A key that takes such a file or a workbook, perhaps with a map of its columns.
[[nodiscard]] job::Key profile_key(std::string_view name, std::string_view help);
/// The table must also have the key of ZoneCodes. It is warned of the columns that are not used.
[[nodiscard]] Profile read_profile(const job::Section& table, std::string_view key);

}  // namespace guardband::geo
