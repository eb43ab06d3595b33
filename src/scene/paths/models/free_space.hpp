#pragma once

#include "guardband/radio/propagation/free_space.hpp"
#include "scene/paths/path_query.hpp"

namespace guardband::scene {

struct FreeSpace {
  explicit FreeSpace(double freq_mhz, double fixed_atmosphere_db = 0.0)
      : at_1_m_db(radio::free_space_loss_db(1.0, freq_mhz)), atmosphere_db(fixed_atmosphere_db) {}

  double at_1_m_db;
  double atmosphere_db;
};

template <class Real>
[[nodiscard]] GUARDBAND_INLINE PathLoss<Real> loss_of(const FreeSpace& model,
                                                      const PathQuery<Real>& query) {
  return {2.0 * core::to_db(query.slant_m) + model.at_1_m_db, model.atmosphere_db};
}

}  // namespace guardband::scene
