#include <gtest/gtest.h>

#include <vector>

#include "guardband/core/instruction_set.hpp"
#include "guardband/core/normal.hpp"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/lanes_kernel_test.cpp"
#include <hwy/foreach_target.h>
#include "guardband/core/random-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace guardband::core::HWY_NAMESPACE {

template <class Real>
GUARDBAND_INLINE std::array<Real, 9> every_function(Real x) {
  const SinCos<Real> turn = sin_cos_turns(x * 8.0);
  return {log10(x), exp(x * 16.0),      turn.sin,         turn.cos, atan2(turn.sin - 2.0, x - 0.5),
          asin(x),  normal_quantile(x), min(tan(x), 1.0), tanh(x)};
}

HWY_FLATTEN std::vector<double> functions_on_lanes(double x) {
  std::vector<double> values;
  for (const Floats value : every_function(Floats(x))) {
    values.push_back(sum_of_lanes(value) / lane_count<Floats>);
  }
  return values;
}

/// The four numbers of each lane in turn, for things from 1000 up.
HWY_FLATTEN std::vector<double> uniforms_on_lanes(StreamKey key, std::uint64_t item) {
  const std::array<Floats, 4> draws = uniforms(key, item, lane_indices<Floats>() + 1000.0, 7);
  std::vector<double> values;
  for (std::size_t i = 0; i < 4 * lane_count<Floats>; ++i) {
    values.push_back(to_array(draws[i % 4])[i / 4]);
  }
  return values;
}

}  // namespace guardband::core::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace guardband::core {
namespace {

HWY_EXPORT(functions_on_lanes);
HWY_EXPORT(uniforms_on_lanes);

std::vector<std::int64_t> each_instruction_set() {
  std::vector<std::int64_t> sets;
  for (std::int64_t rest = available_instruction_sets(); rest != 0; rest &= rest - 1) {
    sets.push_back(rest & -rest);
  }
  return sets;
}

TEST(Lanes, MatchTheCLibraryOnEveryInstructionSet) {
  for (const std::int64_t set : each_instruction_set()) {
    use_instruction_sets(set);
    for (int step = 1; step < 4096; step += 3) {
      const double x = step / 4096.0;
      const std::vector<double> values = HWY_DYNAMIC_DISPATCH(functions_on_lanes)(x);
      const auto expected = HWY_NAMESPACE::every_function(x);
      for (std::size_t i = 0; i < expected.size(); ++i) {
        ASSERT_NEAR(values[i], expected[i], 1e-6 * (1.0 + abs(expected[i])))
            << instruction_set_name(set) << ", function " << i << " of " << x;
      }
    }
  }
  use_instruction_sets(available_instruction_sets());
}

TEST(Lanes, DrawTheNumbersOfRandom123) {
  const StreamKey key(101, "test");
  const std::uint64_t item = 0x5'0000'0003;
  for (const std::int64_t set : each_instruction_set()) {
    use_instruction_sets(set);
    const std::vector<double> values = HWY_DYNAMIC_DISPATCH(uniforms_on_lanes)(key, item);
    for (std::uint32_t i = 0; i < values.size(); ++i) {
      EXPECT_EQ(values[i], to_uniform(random_words(key, item, 1000 + i / 4, 7)[i % 4]));
    }
  }
  use_instruction_sets(available_instruction_sets());
}

TEST(Lanes, PassOnNanAndInfinity) {
  const std::vector<double> of_nan = HWY_DYNAMIC_DISPATCH(functions_on_lanes)(std::nan(""));
  for (const std::size_t function : {0, 1, 2, 3, 4, 6, 7}) {
    EXPECT_TRUE(std::isnan(of_nan[function])) << function;
  }
  EXPECT_EQ(HWY_DYNAMIC_DISPATCH(functions_on_lanes)(0.0)[0], -HUGE_VAL);
  EXPECT_EQ(HWY_DYNAMIC_DISPATCH(functions_on_lanes)(100.0)[1], HUGE_VAL);
  EXPECT_EQ(HWY_DYNAMIC_DISPATCH(functions_on_lanes)(-100.0)[1], 0.0);
}

}  // namespace
}  // namespace guardband::core
#endif
