#include "guardband/radio/antenna/m2101.hpp"

#include <complex>

#include "guardband/core/random.hpp"
#include "support/reference.hpp"

namespace guardband::radio {
namespace {

using ArrayTables = testing::WithSharedData;

Direction<double> towards_deg(double azimuth_deg, double elevation_deg) {
  return along(facing_deg(azimuth_deg, elevation_deg));
}

Array eight_by_eight() { return {.horizontal = {8, 0.5}, .vertical = {8, 0.5}}; }

Array array_of(const testing::ReferenceRow& row) {
  return {.element = {row["element_max_dbi"], row["element_3db_deg"], row["element_3db_deg"],
                      row["am_and_sla_db"], row["am_and_sla_db"], row["k"]},
          .horizontal = {row["n_columns"], row["spacing_h"]},
          .vertical = {row["n_rows"], row["spacing_v"]}};
}

/// The double sum of Table 4, term by term.
double summed_gain(const Array& array, const Direction<double>& beam,
                   const Direction<double>& way) {
  std::complex<double> sum;
  for (int m = 0; m < array.horizontal.count; ++m) {
    for (int n = 0; n < array.vertical.count; ++n) {
      sum += std::polar(1.0, 2.0 * core::pi *
                                 (m * array.horizontal.spacing * (way.y - beam.y) +
                                  n * array.vertical.spacing * (way.z - beam.z)));
    }
  }
  return std::norm(sum) / (array.horizontal.count * array.vertical.count);
}

TEST(M2101, ASteeredBeamHasItsPeakAndItsNull) {
  const Array array = eight_by_eight();
  const Beam<double> beam = beam_along(array, towards_deg(30, 0));
  EXPECT_NEAR(total_dbi(beam_gain(array, beam, towards_deg(30, 0))), 20.51, 0.005);
  EXPECT_LT(total_dbi(beam_gain(array, beam, towards_deg(-30, 0))), -100.0);
}

TEST(M2101, SteeringLimitsWrapAroundTheBack) {
  Array array = eight_by_eight();
  array.steering = {{-60, 60}, {-30, 0}};
  const Facing<double> panel = facing_deg(170.0, 0.0);
  EXPECT_NEAR(steer(array, panel, towards_deg(-170, 0)).y, sin_cos_deg(20.0).sin, 1e-12);
  EXPECT_NEAR(steer(array, panel, towards_deg(-100, 0)).y, sin_cos_deg(60.0).sin, 1e-12);
  // The limit in elevation is from the horizon: 30 degrees below it is 20 below a tilted panel.
  EXPECT_NEAR(steer(array, facing_deg(170.0, -10.0), towards_deg(170, -70)).z,
              sin_cos_deg(-20.0).sin, 1e-12);
}

TEST(M2101, TheClosedFormEqualsTheDoubleSumAtAnySpacing) {
  core::RandomSequence numbers({5, "arrays"}, 0);
  for (int trial = 0; trial < 300; ++trial) {
    const auto line = [&] {
      return ArrayLine{1.0 + floor(12.0 * numbers.uniform()), 0.1 + 2.0 * numbers.uniform()};
    };
    const auto way = [&] {
      return towards_deg(360.0 * numbers.uniform(), 180.0 * numbers.uniform() - 90.0);
    };
    const Array array{.horizontal = line(), .vertical = line()};
    const Direction<double> beam = way();
    const Direction<double> target = way();
    EXPECT_NEAR(beam_gain(array, beam_along(array, beam), target).ratio,
                summed_gain(array, beam, target), 1e-9);
  }
}

TEST(M2101, AGratingLobeIsAsStrongAsTheMainLobe) {
  const ArrayLine line{8, 0.9};
  EXPECT_NEAR(line_factor(line, 1.0 / 0.9), 8.0, 1e-9);
  EXPECT_FALSE(has_grating_lobe({8, 0.5}, 1.0));
  EXPECT_TRUE(has_grating_lobe(line, 0.2));
}

TEST(M2101, IsFiniteAtTheAwkwardAngles) {
  Array array = eight_by_eight();
  normalise(array);
  for (const double angle_deg : {0.0, 1e-9, 90.0, 180.0}) {
    for (const Direction<double>& way : {towards_deg(angle_deg, 0), towards_deg(0, angle_deg)}) {
      EXPECT_TRUE(std::isfinite(total_dbi(beam_gain(array, beam_along(array, way), way))));
      EXPECT_TRUE(
          std::isfinite(total_dbi(beam_gain(array, beam_along(array, towards_deg(0, 0)), way))));
    }
  }
}

TEST(M2101, ANormalisedBeamWithSubarraysRadiatesWhatItIsFed) {
  Array array{.horizontal = {8, 0.5},
              .vertical = {4, 2.1},
              .subarray = {3, 0.7},
              .subarray_sin_downtilt = 0.05};
  normalise(array);
  const Beam<double> beam = beam_along(array, towards_deg(-37, -11));
  double sum = 0.0;
  constexpr int steps = 400;
  for (int i = 0; i < steps; ++i) {
    for (int j = 0; j < steps; ++j) {
      const double elevation_deg = core::to_degrees(asin((i + 0.5) * 2.0 / steps - 1.0));
      sum += core::from_db(
          total_dbi(beam_gain(array, beam, towards_deg((j + 0.5) * 360.0 / steps, elevation_deg))));
    }
  }
  EXPECT_NEAR(core::to_db(sum / (steps * steps)), 0.0, 0.01);
}

TEST(M2101, ASubarrayIsAColumnWithAFixedTilt) {
  const Array tiled{.subarray = {3, 0.7}, .subarray_sin_downtilt = sin_cos_deg(6.0).sin};
  const Direction<double> way = towards_deg(10, 25);
  EXPECT_NEAR(beam_gain(tiled, beam_along(tiled, way), way).ratio,
              summed_gain({.vertical = {3, 0.7}}, towards_deg(0, -6), way), 1e-12);
}

TEST_F(ArrayTables, GainsMatchSharc) {
  for (const auto& row : testing::reference_rows("sharc/points/m2101_composite_gain.csv")) {
    const Array array = array_of(row);
    const Facing<double> panel = facing_deg(row["panel_azimuth_deg"], row["panel_elevation_deg"]);
    const Beam<double> beam =
        steer(array, panel, towards_deg(row["beam_phi_deg"], 90.0 - row["beam_theta_deg"]));
    const Direction<double> way =
        seen_from(panel, towards_deg(row["phi_deg"], 90.0 - row["theta_deg"]));
    EXPECT_NEAR(element_gain_dbi(array, way), row["element_gain_dbi"], 0.001) << row;
    EXPECT_NEAR(max(total_dbi(beam_gain(array, beam, way)), -120.0),
                max(row["composite_gain_dbi"], -120.0), 0.001)
        << row;
  }
}

TEST_F(ArrayTables, NormalisationMatchesSharc) {
  for (const auto& row : testing::reference_rows("sharc/points/m2101_normalisation.csv")) {
    Array array = array_of(row);
    normalise(array);
    const double correction_db =
        row.text("pattern") == "element"
            ? array.element_correction_db
            : beam_along(array,
                         towards_deg(row["beam_local_phi_deg"], 90.0 - row["beam_local_theta_deg"]))
                  .correction_db;
    EXPECT_NEAR(correction_db, row["fine_grid_check_db"], 0.01) << row;
  }
}

}  // namespace
}  // namespace guardband::radio
