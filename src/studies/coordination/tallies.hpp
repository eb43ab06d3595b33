#pragma once

// What the items leave in a partial, by name.

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "guardband/engine/partial.hpp"
#include "studies/coordination/interference.hpp"
#include "studies/coordination/outside_excess.hpp"
#include "studies/coordination/scenario.hpp"

namespace guardband::studies::coordination::tallies {

/// Tiles: the worst excess over any criterion, in dB.
inline constexpr std::string_view excess_map = "excess";

/// Tiles: within a criterion's area, how each cell was `Found`.
[[nodiscard]] inline std::string area_map(std::size_t criterion) {
  return "area/" + std::to_string(criterion);
}

/// Sums: the truncated radials of each criterion.
inline constexpr std::string_view truncated_radials = "truncated";

/// Sums: one count, of the profile samples that rest on a filled void.
inline constexpr std::string_view void_samples = "voids";

/// Records: the last exceeded sample of an item's radials, by radial and then by criterion.
inline constexpr std::string_view contours = "contours";

/// Records: for each criterion, the worst position for a listed receiver and the error of its
/// margin.
inline constexpr std::string_view worst_positions = "worst positions";

/// Maxima are kept for groups of positions, so that a partial holds only those near its items.
inline constexpr std::size_t positions_per_group = 64;

/// Maxima: the last exceeded sample on any radial, by position and then by criterion.
[[nodiscard]] inline std::string reach(std::size_t position) {
  return "reach/" + std::to_string(position / positions_per_group);
}

/// Maxima: OutsideExcess::worst_db, by position.
[[nodiscard]] inline std::string outside_excess(std::size_t position) {
  return "outside/" + std::to_string(position / positions_per_group);
}

/// One position's `count` values within its group.
template <class Span>
[[nodiscard]] Span share_of(std::size_t position, Span group, std::size_t count) {
  return group.subspan(position % positions_per_group * count, count);
}

/// Adds the radial's voids, truncation and reach. Gives the last exceeded sample of each criterion.
std::vector<double> add_radial(const Scenario& scenario, std::size_t position,
                               const RadialInterference& radial, engine::Partial& partial);

void add_outside_excess(std::size_t position, const OutsideExcess& outside,
                        engine::Partial& partial);

[[nodiscard]] std::span<const double> outside_excess_db(const Scenario& scenario,
                                                        std::size_t position,
                                                        const engine::Partial& partial);

}  // namespace guardband::studies::coordination::tallies
