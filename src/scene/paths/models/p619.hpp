#pragma once

#include <optional>

#include "guardband/core/lookup.hpp"
#include "guardband/radio/propagation/p619.hpp"
#include "scene/paths/models/free_space.hpp"

namespace guardband::scene {

/// Rec. ITU-R P.619-5 up to one height.
struct SlantAtmosphere {
  /// The table's nodes are even in sqrt(elevation + this): finest at the horizon, where the losses
  /// change fastest.
  static constexpr double table_offset_deg = 2.0;

  FreeSpace free_space;
  core::Lookup gases_and_spreading_db{};
  std::optional<radio::Scintillation> scintillation{};
  double aperture_gain = 1.0;
};

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real scintillation_db(const SlantAtmosphere& model,
                                                     const PathQuery<Real>& query) {
  if (!model.scintillation) return 0.0;
  return radio::scintillation_sigma_db(sin_cos_turns(query.elevation_deg * (1.0 / 360.0)).sin,
                                       Real(model.aperture_gain), *model.scintillation) *
         radio::scintillation_deviate(query.time_pct * 0.01);
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE PathLoss<Real> loss_of(const SlantAtmosphere& model,
                                                      const PathQuery<Real>& query) {
  const Real node = sqrt(max(query.elevation_deg + SlantAtmosphere::table_offset_deg, 0.0));
  return {loss_of(model.free_space, query).basic_db,
          core::interpolate(model.gases_and_spreading_db, node) + scintillation_db(model, query)};
}

}  // namespace guardband::scene
