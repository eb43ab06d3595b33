#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <utility>
#include <vector>

#include "guardband/core/instruction_set.hpp"
#include "guardband/core/lookup.hpp"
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

std::array<double, 9> functions_on_doubles(double x) { return every_function(x); }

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

/// The names of the operations that give a number although one lane of their argument is a NaN.
template <class Real>
HWY_FLATTEN std::string operations_that_lose_a_nan(const Lookup& table) {
  std::string names;
  for (std::size_t lane = 0; lane < lane_count<Real>; ++lane) {
    const Real x =
        select(lane_indices<Real>() == static_cast<double>(lane), Real(std::nan("")), Real(0.25));
    const Real half = 0.5;
    // A sum of lanes is a NaN if any of them is.
    const std::initializer_list<std::pair<const char*, double>> results{
        {"min", sum_of_lanes(min(x, half))},
        {"max", sum_of_lanes(max(x, half))},
        {"clamp_to", sum_of_lanes(clamp_to(x, 0.0, 1.0))},
        {"abs", sum_of_lanes(abs(x))},
        {"sqrt", sum_of_lanes(sqrt(x))},
        {"floor", sum_of_lanes(floor(x))},
        {"round_to_even", sum_of_lanes(round_to_even(x))},
        {"exp", sum_of_lanes(exp(x))},
        {"log", sum_of_lanes(log(x))},
        {"sin", sum_of_lanes(sin(x))},
        {"cos", sum_of_lanes(cos(x))},
        {"tan", sum_of_lanes(tan(x))},
        {"asin", sum_of_lanes(asin(x))},
        {"acos", sum_of_lanes(acos(x))},
        {"atan", sum_of_lanes(atan(x))},
        {"tanh", sum_of_lanes(tanh(x))},
        {"atan2 of y", sum_of_lanes(atan2(x, half))},
        {"atan2 of x", sum_of_lanes(atan2(half, x))},
        {"sin_pi_unsigned", sum_of_lanes(sin_pi_unsigned(x))},
        {"sine of turns", sum_of_lanes(sin_cos_turns(x).sin)},
        {"cosine of turns", sum_of_lanes(sin_cos_turns(x).cos)},
        {"normal_quantile", sum_of_lanes(normal_quantile(x))},
        {"interpolate", sum_of_lanes(interpolate(table, x))},
        {"max_of_lanes", max_of_lanes(x)}};
    for (const auto& [name, result] : results) {
      if (!std::isnan(result))
        names += std::string(name) + " in lane " + std::to_string(lane) + "; ";
    }
  }
  return names;
}

std::array<std::string, 2> lost_nans_on_lanes(const Lookup& table) {
  return {operations_that_lose_a_nan<Floats>(table), operations_that_lose_a_nan<Doubles>(table)};
}

/// The lesser and the greater in single precision, and then in double.
HWY_FLATTEN std::array<double, 4> min_and_max_on_lanes(double x, double limit) {
  return {to_array(min(Floats(x), limit))[0], to_array(max(Floats(x), limit))[0],
          to_array(min(Doubles(x), limit))[0], to_array(max(Doubles(x), limit))[0]};
}

/// The largest of -1, -2 and so on, after one lane is set to the peak.
HWY_FLATTEN double peak_on_lanes(std::size_t lane, double peak) {
  const Floats indices = lane_indices<Floats>();
  return max_of_lanes(
      select(indices == static_cast<double>(lane % lane_count<Floats>), peak, -1.0 - indices));
}

}  // namespace guardband::core::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace guardband::core {
namespace {

HWY_EXPORT(functions_on_lanes);
HWY_EXPORT(uniforms_on_lanes);
HWY_EXPORT(lost_nans_on_lanes);
HWY_EXPORT(min_and_max_on_lanes);
HWY_EXPORT(peak_on_lanes);

using ::testing::ElementsAre;

/// Runs a test on each instruction set that is compiled and that this processor has.
class OnLanes : public ::testing::TestWithParam<std::int64_t> {
 protected:
  void SetUp() override { use_instruction_sets(GetParam()); }
  void TearDown() override { use_instruction_sets(available_instruction_sets()); }
};

std::vector<std::int64_t> each_instruction_set() {
  std::vector<std::int64_t> sets;
  for (std::int64_t rest = available_instruction_sets(); rest != 0; rest &= rest - 1) {
    sets.push_back(rest & -rest);
  }
  return sets;
}

INSTANTIATE_TEST_SUITE_P(EveryInstructionSet, OnLanes, ::testing::ValuesIn(each_instruction_set()),
                         [](const auto& set) { return instruction_set_name(set.param); });

TEST_P(OnLanes, FunctionsMatchTheCLibrary) {
  for (int step = 1; step < 4096; step += 3) {
    const double x = step / 4096.0;
    const std::vector<double> values = HWY_DYNAMIC_DISPATCH(functions_on_lanes)(x);
    const auto expected = HWY_NAMESPACE::functions_on_doubles(x);
    for (std::size_t i = 0; i < expected.size(); ++i) {
      ASSERT_NEAR(values[i], expected[i], 1e-6 * (1.0 + abs(expected[i])))
          << "function " << i << " of " << x;
    }
  }
}

TEST_P(OnLanes, DrawsAreThoseOfRandom123) {
  const StreamKey key(101, "test");
  const std::uint64_t item = 0x5'0000'0003;
  const std::vector<double> values = HWY_DYNAMIC_DISPATCH(uniforms_on_lanes)(key, item);
  for (std::uint32_t i = 0; i < values.size(); ++i) {
    EXPECT_EQ(values[i], to_uniform(random_words(key, item, 1000 + i / 4, 7)[i % 4]));
  }
}

TEST_P(OnLanes, EveryOperationPassesOnANan) {
  const Lookup table(Axis(0.0, 1.0, 4), [](double x) { return x; });
  EXPECT_THAT(HWY_DYNAMIC_DISPATCH(lost_nans_on_lanes)(table), ElementsAre("", ""));
  EXPECT_EQ(HWY_NAMESPACE::operations_that_lose_a_nan<double>(table), "");
}

TEST_P(OnLanes, MinAndMaxChooseAsForPlainNumbers) {
  const auto min_and_max = HWY_DYNAMIC_DISPATCH(min_and_max_on_lanes);
  EXPECT_THAT(min_and_max(-3.0, 2.0), ElementsAre(-3.0, 2.0, -3.0, 2.0));
  EXPECT_THAT(min_and_max(HUGE_VAL, 2.0), ElementsAre(2.0, HUGE_VAL, 2.0, HUGE_VAL));
  EXPECT_THAT(min_and_max(2.0, std::nan("")), ElementsAre(2.0, 2.0, 2.0, 2.0));
}

TEST_P(OnLanes, TheLargestIsFoundInAnyLane) {
  for (std::size_t lane = 0; lane < max_lane_count; ++lane) {
    EXPECT_EQ(HWY_DYNAMIC_DISPATCH(peak_on_lanes)(lane, -0.5), -0.5) << lane;
    EXPECT_EQ(HWY_DYNAMIC_DISPATCH(peak_on_lanes)(lane, HUGE_VAL), HUGE_VAL) << lane;
  }
}

TEST_P(OnLanes, LogAndExpReachInfinityAndZero) {
  EXPECT_EQ(HWY_DYNAMIC_DISPATCH(functions_on_lanes)(0.0)[0], -HUGE_VAL);
  EXPECT_EQ(HWY_DYNAMIC_DISPATCH(functions_on_lanes)(100.0)[1], HUGE_VAL);
  EXPECT_EQ(HWY_DYNAMIC_DISPATCH(functions_on_lanes)(-100.0)[1], 0.0);
}

}  // namespace
}  // namespace guardband::core
#endif
