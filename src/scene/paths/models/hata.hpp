#pragma once

#include "guardband/core/normal.hpp"
#include "guardband/radio/propagation/hata.hpp"
#include "scene/paths/path_query.hpp"

namespace guardband::scene {

struct HataPath {
  radio::hata::Model model;
  bool has_shadowing = true;
  double indoor_ends = 0.0;  ///< On every path.
  bool walls_indoor_ends =
      false;  ///< Whether a local end that is indoors has the model's own wall.
};

template <class Real>
[[nodiscard]] GUARDBAND_INLINE PathLoss<Real> loss_of(const HataPath& path,
                                                      const PathQuery<Real>& query) {
  namespace hata = radio::hata;
  const Real indoor_ends =
      path.walls_indoor_ends ? min(query.indoors + path.indoor_ends, 2.0) : Real(path.indoor_ends);
  PathLoss<Real> loss{
      .basic_db = hata::median_loss_db(
          hata::link_of(query.ground_m, query.height_m, Real(query.remote_height_m)), path.model),
      .building_db = indoor_ends * hata::wall_loss_db};
  if (path.has_shadowing) {
    loss.basic_db += core::normal_quantile(query.draws.variation) *
                     hata::shadowing_db(query.ground_m, indoor_ends, path.model);
  }
  return loss;
}

}  // namespace guardband::scene
