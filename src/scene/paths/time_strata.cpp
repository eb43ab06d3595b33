#include "scene/paths/time_strata.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace guardband::scene::time_strata {
namespace {

// These are in checkpoints and shards: they must not change.
constexpr std::array<double, count + 1> edges{1.0,  0.3,  0.1,  0.03, 0.01, 3e-3,
                                              1e-3, 3e-4, 1e-4, 3e-5, 1e-5, 0.0};
// Over half of the snapshots stay in the first three strata, for criteria that weather hardly
// moves. Each of the others has two, but the last, in which the models hold their end values, has
// one; its other goes to the stratum below 0.1 %.
constexpr std::array<std::size_t, 34> cycle{0, 1, 2, 0, 3, 4, 0, 5, 6, 0, 7, 8, 0, 9, 10, 0, 1,
                                            0, 1, 2, 0, 3, 4, 0, 5, 6, 0, 7, 8, 0, 9, 6,  0, 1};

}  // namespace

std::size_t stratum_of(std::uint64_t snapshot) { return cycle[snapshot % cycle.size()]; }

double share_of(std::size_t stratum) { return edges[stratum] - edges[stratum + 1]; }

double weight_of(std::uint64_t snapshot) {
  const std::size_t stratum = stratum_of(snapshot);
  return share_of(stratum) * cycle.size() / static_cast<double>(std::ranges::count(cycle, stratum));
}

double share_of_time(std::uint64_t snapshot, double draw) {
  const std::size_t stratum = stratum_of(snapshot);
  return std::lerp(edges[stratum + 1], edges[stratum], draw);
}

}  // namespace guardband::scene::time_strata
