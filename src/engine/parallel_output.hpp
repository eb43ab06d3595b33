#pragma once

// The owners of the maps' tiles write them with parallel HDF5. All ranks call each of these, and
// those that give a fault give all ranks the same: why that cannot be done, or nothing.

#include <filesystem>
#include <string>
#include <vector>

#include "engine/report.hpp"

namespace guardband::engine {

/// Writes a small map in this way, to a file that rank 0 names.
[[nodiscard]] std::string try_parallel_output(const Ranks& ranks,
                                              const std::filesystem::path& file);

/// Fills the maps that rank 0 has laid out in the file, and reads them back. A failure within a
/// collective call cannot be told to the other ranks, and ends them all.
[[nodiscard]] std::string write_maps_in_parallel(const RoundContext& context,
                                                 const std::filesystem::path& file,
                                                 const Report::MapNumbers& numbers,
                                                 const std::vector<MapChunk>& chunks);

}  // namespace guardband::engine
