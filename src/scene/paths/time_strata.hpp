#pragma once

// Snapshots that each have one weather for all paths can take the rare weathers more often than
// nature does, and count for less. The stratum of a snapshot follows from its number alone.

#include <cstddef>
#include <cstdint>

namespace guardband::scene::time_strata {

/// Half a decade of the share of time each, from the commonest weather down to 0.001 %, and then
/// all below that.
inline constexpr std::size_t count = 11;

[[nodiscard]] std::size_t stratum_of(std::uint64_t snapshot);
/// Of all time.
[[nodiscard]] double share_of(std::size_t stratum);
/// What a snapshot counts for, where a plain one counts for 1.
[[nodiscard]] double weight_of(std::uint64_t snapshot);
/// Moves a draw from within 0 to 1 into the snapshot's stratum.
[[nodiscard]] double share_of_time(std::uint64_t snapshot, double draw);

}  // namespace guardband::scene::time_strata
