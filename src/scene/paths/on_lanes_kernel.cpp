#include <type_traits>

#include "scene/paths/loss_table.hpp"
#include "scene/paths/models/free_space.hpp"
#include "scene/paths/models/hata.hpp"
#include "scene/paths/models/p619.hpp"
#include "scene/paths/models/rooftop.hpp"
#include "scene/paths/models/rural.hpp"
#include "scene/paths/on_lanes.hpp"
#include "scene/paths/surroundings.hpp"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "scene/paths/on_lanes_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// clang-format on

#include "guardband/core/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace guardband::scene::HWY_NAMESPACE {

using core::HWY_NAMESPACE::Floats;
using core::HWY_NAMESPACE::lane_count;
using core::HWY_NAMESPACE::load;
using core::HWY_NAMESPACE::store;

struct LoadFloats {
  Floats operator()(const float* from) const { return load<Floats>(from); }
};

template <class Formula>
HWY_NOINLINE HWY_FLATTEN void fill_lanes(const Formula& formula, const PathBlock<float>& block) {
  const PathLoss<float*> out = block.losses;
  for (std::size_t row = 0; row < block.count; row += lane_count<Floats>) {
    const PathLoss<Floats> loss = loss_of(formula, query_at<Floats>(block, row, LoadFloats()));
    store(loss.basic_db, out.basic_db + row);
    store(loss.atmosphere_db, out.atmosphere_db + row);
    store(loss.clutter_db, out.clutter_db + row);
    store(loss.building_db, out.building_db + row);
    if constexpr (std::is_same_v<Formula, LossTable>) {
      store(loss.local_ray_deg, out.local_ray_deg + row);
      store(loss.remote_ray_deg, out.remote_ray_deg + row);
      store(loss.scatter_weight, out.scatter_weight + row);
    }
  }
}

HWY_NOINLINE HWY_FLATTEN void fill_lanes(const Surroundings& surroundings,
                                         const PathBlock<float>& block) {
  const PathLoss<float*> out = block.losses;
  for (std::size_t row = 0; row < block.count; row += lane_count<Floats>) {
    PathLoss<Floats> loss{.basic_db = load<Floats>(out.basic_db + row),
                          .clutter_db = load<Floats>(out.clutter_db + row),
                          .building_db = load<Floats>(out.building_db + row),
                          .local_ray_deg = load<Floats>(out.local_ray_deg + row)};
    add_surroundings(surroundings, query_at<Floats>(block, row, LoadFloats()), loss);
    store(loss.basic_db, out.basic_db + row);
    store(loss.clutter_db, out.clutter_db + row);
    store(loss.building_db, out.building_db + row);
  }
}

void fill_block(LaneFormula formula, const PathBlock<float>& block) {
  std::visit([&block](const auto* chosen) { fill_lanes(*chosen, block); }, formula);
}

}  // namespace guardband::scene::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace guardband::scene {

HWY_EXPORT(fill_block);

void loss_on_lanes(LaneFormula formula, const PathBlock<float>& block) {
  HWY_DYNAMIC_DISPATCH(fill_block)(formula, block);
}

}  // namespace guardband::scene
#endif
