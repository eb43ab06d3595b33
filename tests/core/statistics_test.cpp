#include <gtest/gtest.h>

#include "guardband/core/intervals.hpp"
#include "guardband/core/lookup.hpp"
#include "guardband/core/normal.hpp"
#include "guardband/core/provenance.hpp"
#include "guardband/core/random.hpp"

namespace guardband::core {
namespace {

Histogram one_to(int count) {
  Histogram histogram;
  for (int value = 1; value <= count; ++value) histogram.add(value);
  return histogram;
}

TEST(Histogram, MergesToWhatOneWouldHaveCounted) {
  RandomSequence numbers({1, "histogram"}, 0);
  std::array<Histogram, 3> parts;
  Histogram whole;
  for (std::size_t i = 0; i < 3000; ++i) {
    const double value =
        i % 100 == 0 ? -HUGE_VAL : numbers.uniform() * 50.0 * static_cast<double>(i % 3) - 30.0;
    parts[i % 3].add(value);
    whole.add(value);
  }
  parts[2].merge(parts[0]);
  parts[1].merge(parts[2]);
  EXPECT_EQ(parts[1], whole);
  EXPECT_EQ(whole.total(), 3000);
  EXPECT_EQ(whole.minus_infinity_count(), 30);
  EXPECT_EQ(whole.nth_largest(2971), -HUGE_VAL);
}

TEST(Histogram, RefusesNan) {
  EXPECT_THROW(Histogram().add(std::nan("")), std::domain_error);
  EXPECT_THROW(Histogram().add(HUGE_VAL), std::domain_error);
}

// The textbook interval for the median of 100 runs from the 40th to the 61st value.
TEST(Intervals, MatchTheBinomialTables) {
  const Estimate median = value_exceeded(one_to(100), 50.0);
  EXPECT_EQ(median.low, 40);
  EXPECT_EQ(median.value, 50);
  EXPECT_EQ(median.high, 61);
  const Estimate grouped = value_exceeded(one_to(1000), 50.0, 100);
  EXPECT_EQ(grouped.high - grouped.low, 210);
}

TEST(Intervals, AreOpenUntilThereAreEnoughSamples) {
  EXPECT_EQ(samples_needed(1.0), 368);  // 0.99^367 is 0.02501.
  EXPECT_EQ(samples_needed(99.0), 368);
  EXPECT_EQ(value_exceeded(one_to(367), 1.0).high, HUGE_VAL);
  EXPECT_EQ(value_exceeded(one_to(368), 1.0).high, 368);
}

TEST(Intervals, CoverTheTrueQuantileNineteenTimesInTwenty) {
  int covered = 0;
  for (std::uint64_t run = 0; run < 400; ++run) {
    RandomSequence numbers({7, "coverage"}, run);
    Histogram samples;
    for (int i = 0; i < 500; ++i) samples.add(numbers.uniform() * 100.0);
    const Estimate tenth = value_exceeded(samples, 10.0);
    covered += tenth.low <= 90.0 && 90.0 <= tenth.high ? 1 : 0;
  }
  EXPECT_GE(covered, 368);
  EXPECT_LE(covered, 396);
}

TEST(NormalQuantile, InvertsTheErrorFunction) {
  for (int tenths = -80; tenths <= 50; ++tenths) {
    EXPECT_NEAR(normal_quantile(normal_cdf(tenths / 10.0)), tenths / 10.0, 2e-6);
  }
}

TEST(Random, GivesPhiloxKnownAnswer) {
  StreamKey key(0, "");
  key.low = 0xa4093822;
  key.high = 0x299f31d0;
  EXPECT_EQ(random_words(key, 0x03707344'13198a2e, 0x243f6a88, 0x85a308d3),
            (RandomWords{0xd16cfe09, 0x94fdcceb, 0x5001e420, 0x24126ea1}));
}

TEST(Lookup, InterpolatesHoldsItsEndsAndPassesOnNan) {
  const Lookup line({-1.0, 3.0, 8}, [](double x) { return 2.0 * x + 1.0; });
  EXPECT_DOUBLE_EQ(interpolate(line, 0.3), 1.6);
  EXPECT_DOUBLE_EQ(interpolate(line, 99.0), 7.0);
  EXPECT_DOUBLE_EQ(interpolate(line, -99.0), -1.0);
  EXPECT_TRUE(std::isnan(interpolate(line, std::nan(""))));
}

TEST(Checksums, GiveTheFipsExample) {
  EXPECT_EQ(sha256_hex("abc"), "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

}  // namespace
}  // namespace guardband::core
