#include "studies/gso_arc/study.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "support/errors.hpp"
#include "support/study.hpp"

namespace guardband::studies::gso_arc {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

results::Findings run_arc(const std::vector<std::string>& overrides) {
  job::Job job = testing::load_job(kind(), "jobs/gso-arc-7ghz.toml", overrides);
  engine::Partial partial;
  return testing::run_study(*testing::read_case(kind(), job), partial);
}

double first_cell(const results::Findings& findings, std::string_view column) {
  return findings.table("grid").column(column).numbers.at(0);
}

// Rocha and Fortes, section III, recomputed from their formulas to more digits.
TEST(GsoArc, CellsOfThePaper) {
  const results::Findings findings = run_arc({"grid.lat_deg=[-6,-30]", "grid.azimuth_deg=[10,60]"});
  const auto& deterministic_db = findings.table("grid").column("inr_deterministic_db").numbers;
  const auto& probability = findings.table("grid").column("exceedance_probability").numbers;
  EXPECT_NEAR(deterministic_db[0], -10.39, 0.005);
  EXPECT_NEAR(deterministic_db[1], -9.70, 0.005);
  EXPECT_NEAR(deterministic_db[3], -8.43, 0.005);
  EXPECT_NEAR(probability[1] / 1.85e-11, 1.0, 0.01);
  EXPECT_NEAR(probability[3] / 6.19e-5, 1.0, 0.01);
}

TEST(GsoArc, ForbiddenAzimuthsOfThePaper) {
  const results::Findings findings = run_arc({"grid.lat_deg=[-30,-15]"});
  const results::Table& forbidden = findings.table("forbidden");
  EXPECT_THAT(forbidden.column("from_deg").numbers,
              ElementsAre(40, 258, 62, 268, 52, 250, 72, 264));
  EXPECT_THAT(forbidden.column("to_deg").numbers,
              ElementsAre(102, 320, 92, 298, 110, 308, 96, 288));
  EXPECT_EQ(forbidden.column("method").texts[2], "probabilistic");
  EXPECT_DOUBLE_EQ(findings.table("freed").column("freed_pct").numbers[0], 50.0);
}

TEST(GsoArc, LooksAcrossNorthFromFarSouth) {
  const results::Findings findings = run_arc({"grid.lat_deg=-78"});
  const results::Table& forbidden = findings.table("forbidden");
  ASSERT_EQ(forbidden.row_count(), 2);
  EXPECT_EQ(forbidden.column("from_deg").numbers[0], 360.0 - forbidden.column("to_deg").numbers[0]);
  EXPECT_GT(forbidden.column("from_deg").numbers[0], 270.0);
}

TEST(GsoArc, OneListedSatelliteOnTheBoresight) {
  const results::Findings findings = run_arc(
      {"grid.lat_deg=0", "grid.azimuth_deg=0", "receiver.elevation_deg=90",
       "satellites.longitudes_deg=[-45,135]", "receiver.lon_deg=-45", "criterion.probability=0.5"});
  const double aperture_m2 = std::pow(299.792458 / 7200.0, 2) / (4.0 * std::numbers::pi);
  const double expected_db = -178.0 + 10.0 * std::log10(aperture_m2) + 30.0 - 3.0 + 201.5;
  EXPECT_NEAR(first_cell(findings, "inr_deterministic_db"), expected_db, 1e-9);
  EXPECT_NEAR(first_cell(findings, "inr_at_probability_db"),
              expected_db + 10.0 * std::log10(0.5 + 0.5 * std::pow(10.0, -0.2)), 1e-3);
}

TEST(GsoArc, OneSideLobeIsAboveItsReferenceAsOftenAsAsked) {
  std::vector<std::string> overrides{"grid.lat_deg=-30", "grid.azimuth_deg=180",
                                     "satellites.spacing_deg=360", "satellites.pfd_spread_db=0",
                                     "criterion.probability=0.1"};
  const results::Findings findings = run_arc(overrides);
  EXPECT_NEAR(first_cell(findings, "inr_at_probability_db"),
              first_cell(findings, "inr_deterministic_db"), 1e-3);
}

TEST(GsoArc, NoSatelliteIsVisibleBeyond81Degrees) {
  const results::Findings findings = run_arc({"grid.lat_deg=[81.4,81.2]", "grid.azimuth_deg=180"});
  EXPECT_EQ(first_cell(findings, "inr_deterministic_db"), -INFINITY);
  EXPECT_EQ(first_cell(findings, "inr_at_probability_db"), -INFINITY);
  EXPECT_EQ(first_cell(findings, "exceedance_probability"), 0.0);
  EXPECT_GT(findings.table("grid").column("inr_deterministic_db").numbers[1], 0.0);
}

TEST(GsoArc, SamplingAgreesOnBothSidesOfTheMean) {
  const results::Findings findings =
      run_arc({"grid.lat_deg=-30", "grid.azimuth_deg=[62,76]", "criterion.inr_db=-11.9",
               "monte_carlo.trials=30000"});
  const results::Table& check = findings.table("monte_carlo");
  EXPECT_LT(check.column("exceedance_probability").numbers[0], 0.45);
  EXPECT_GT(check.column("exceedance_probability").numbers[1], 0.55);
  for (const double sigma : check.column("deviation_sigma").numbers)
    EXPECT_LT(std::abs(sigma), 4.0);
}

TEST(GsoArc, RefusesBadInput) {
  const auto error = [](const std::string& setting) {
    return testing::input_error_of([&] { return run_arc({setting}); });
  };
  EXPECT_THAT(error("satellites.pfd_mask.arrival_deg=[0,90]"), HasSubstr("4 levels for 2 angles"));
  EXPECT_THAT(error("satellites.pfd_mask.arrival_deg=[0,25,5,90]"), HasSubstr("must rise"));
  EXPECT_THAT(error("grid.lat_deg={from=-60,to=0,step=0.005}"), HasSubstr("limit of 2000000"));
  EXPECT_THAT(error("report.cells=[95,0]"), HasSubstr("not a latitude"));
}

}  // namespace
}  // namespace guardband::studies::gso_arc
