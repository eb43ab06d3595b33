#pragma once

#include <filesystem>

namespace guardband::api::sharc {

/// Writes the CDF files that SHARC 2020 would for a Monte Carlo result. Each case of a sweep, and
/// each of several victims, gets a folder of its own within `folder`.
void export_result(const std::filesystem::path& result, const std::filesystem::path& folder);

}  // namespace guardband::api::sharc
