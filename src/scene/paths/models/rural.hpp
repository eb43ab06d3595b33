#pragma once

#include <optional>

#include "guardband/core/normal.hpp"
#include "guardband/radio/propagation/rma.hpp"
#include "scene/paths/path_query.hpp"

namespace guardband::scene {

/// RMa beyond a network. The higher end stands for the base station.
struct RuralPath {
  radio::Countryside land;
  bool has_shadowing = true;
  std::optional<bool> is_clear{};  ///< Absent where line of sight is drawn.
};

template <class Real>
[[nodiscard]] GUARDBAND_INLINE PathLoss<Real> loss_of(const RuralPath& path,
                                                      const PathQuery<Real>& query) {
  // A job with a lower end is refused, but a search along a slant may try one.
  const Real lower_m = max(min(query.height_m, query.remote_height_m), 1.0);
  const Real higher_m = max(max(query.height_m, query.remote_height_m), 1.0);
  const Real slant_m = max(query.slant_m, 1.0);
  const Real deviate =
      path.has_shadowing ? core::normal_quantile(query.draws.variation) : Real(0.0);
  const Real clear_chance = path.is_clear ? Real(*path.is_clear ? 1.0 : 0.0)
                                          : radio::rural_los_probability(query.ground_m);
  const Real sight = path.is_clear ? Real(0.5) : query.draws.sight;
  return {radio::rural_loss_db(
      radio::rural_losses(slant_m, log10(slant_m), radio::rural_link(higher_m, lower_m, path.land)),
      sight < clear_chance, deviate)};
}

}  // namespace guardband::scene
