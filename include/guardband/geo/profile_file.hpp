#pragma once

#include <filesystem>

#include "guardband/geo/profile.hpp"

namespace guardband::geo {

/// A CSV file of distance_km and height_m, and optionally cover_m and zone; or a profile of the
/// ITU's validation sets for P.452. Distances are taken from the first. Throws core::InputError.
[[nodiscard]] Profile read_profile(const std::filesystem::path& file);

}  // namespace guardband::geo
