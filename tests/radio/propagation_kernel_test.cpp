// The formulas on single-precision lanes, against the same formulas on `double`.

#include <gtest/gtest.h>

#include <array>

#include "guardband/radio/antenna/f1336.hpp"
#include "guardband/radio/propagation/p2108.hpp"
#include "guardband/radio/propagation/p2109.hpp"
#include "guardband/radio/propagation/p619.hpp"
#include "guardband/radio/propagation/rooftop.hpp"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "radio/propagation_kernel_test.cpp"
#include <hwy/foreach_target.h>
#include "guardband/core/lanes-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace guardband::radio::HWY_NAMESPACE {

using Losses = std::array<double, 12>;

template <class Real>
GUARDBAND_INLINE std::array<Real, 12> every_loss_db(Real distance_m, Real elevation_deg,
                                                    Real probability) {
  const LinkModel uma = uma_model({26'000, 25, 20}, LinkForm::tr38901);
  const CityBlock block(ShortPath::over_roofs, 26'000);
  const Real deviate = core::normal_quantile(probability);
  return {
      link_loss_db(log10(distance_m), probability < 0.5, deviate, uma),
      los_probability(distance_m, uma) + los_probability(distance_m, indoor_office_model(26'000)),
      beam_spreading_db(elevation_deg, 0.5) + apparent_elevation_deg(elevation_deg, 0.5),
      scintillation_sigma_db(sin(core::to_radians(elevation_deg)), distance_m, {26.0, 100.0}) *
          scintillation_deviate(probability),
      terrestrial_clutter_db(distance_m * 0.001, deviate, {26.0, 1}),
      slant_clutter_db(slant_clutter_at(elevation_deg, slant_clutter_k1(26.0)), probability),
      slant_clutter_db(elevation_deg, probability, {26.0, 6.0, 25.0}),
      building_entry_db(elevation_deg, deviate, {26.0, Building::thermally_efficient}),
      over_roofs_loss_db(distance_m, deviate, block),
      roof_edge_loss_db(distance_m + 70.0, distance_m, Real(10.0), block),
      wall_mounted_loss_db(Real(0.0), distance_m, distance_m, deviate, block),
      sector_gain_dbi(probability * 180.0, elevation_deg, Sector({.gain_dbi = 18.0}))};
}

Losses losses_on_doubles_db(double distance_m, double elevation_deg, double probability) {
  return every_loss_db(distance_m, elevation_deg, probability);
}

HWY_FLATTEN Losses losses_on_lanes_db(double distance_m, double elevation_deg, double probability) {
  using core::HWY_NAMESPACE::Floats;
  const auto lanes = every_loss_db<Floats>(distance_m, elevation_deg, probability);
  Losses losses_db{};
  for (std::size_t i = 0; i < lanes.size(); ++i) {
    losses_db[i] =
        core::HWY_NAMESPACE::sum_of_lanes(lanes[i]) / core::HWY_NAMESPACE::lane_count<Floats>;
  }
  return losses_db;
}

}  // namespace guardband::radio::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace guardband::radio {
namespace {

HWY_EXPORT(losses_on_lanes_db);

TEST(PropagationOnLanes, SinglePrecisionHoldsToAHundredthOfADecibelAtTheExtremes) {
  for (const double distance_m : {0.5, 18.0, 45.0, 200.0, 3e3, 4e7}) {
    for (const double elevation_deg : {-90.0, -1.0, 0.0, 1e-6, 5.0, 35.0, 89.999, 90.0}) {
      for (const double probability : {0x1p-24, 0x1p-10, 0.25, 0.5, 0.875, 1.0 - 0x1p-24}) {
        const auto expected =
            HWY_NAMESPACE::losses_on_doubles_db(distance_m, elevation_deg, probability);
        const auto losses_db =
            HWY_DYNAMIC_DISPATCH(losses_on_lanes_db)(distance_m, elevation_deg, probability);
        for (std::size_t i = 0; i < expected.size(); ++i) {
          ASSERT_NEAR(losses_db[i], expected[i], 0.01)
              << "formula " << i << " at " << distance_m << " m, " << elevation_deg << ", "
              << probability;
        }
      }
    }
  }
}

}  // namespace
}  // namespace guardband::radio
#endif
