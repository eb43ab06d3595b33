#include "guardband/radio/propagation/p528.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <regex>

#include "guardband/core/random.hpp"
#include "support/reference.hpp"

namespace guardband::radio::p528 {
namespace {

using P528Reference = testing::WithSharedData;
using testing::reference_rows;
using testing::ReferenceRow;

constexpr double allowed_db = 0.1;

Prediction predicted(const ReferenceRow& row) {
  const Model model(
      row["freq_mhz"],
      row.text("polarisation") == "vertical" ? Polarisation::vertical : Polarisation::horizontal,
      Tracing::by_layers);
  return Path(model, row["low_height_m"], row["high_height_m"]).at(row["distance_km"]);
}

TEST_F(P528Reference, ThePlainCalculationGivesCellsOfTheOfficialTables) {
  for (const ReferenceRow& row : reference_rows("p528/cases.csv"))
    EXPECT_NEAR(predicted(row).loss_db(TimeTerms(row["time_pct"])), row["loss_db"], allowed_db)
        << row;
}

/// The cells that are missed, each as "file column distance".
std::vector<std::string> missed_cells(const std::string& file, int& cell_count) {
  std::smatch name;
  std::regex_match(file, name, std::regex(R"(f(\d+)_p(\d+)\.csv)"));
  const Model model(std::stod(name[1]), Polarisation::horizontal, Tracing::by_tables);
  const TimeTerms time(std::stod(name[2]));
  const std::vector<ReferenceRow> rows = reference_rows("p528/tables/" + file);
  std::vector<std::string> missed;
  for (const auto& cell : rows.front().cells) {
    const std::string& heights = cell.first;
    if (heights == "distance_km") continue;
    Path path(model, std::stod(heights), std::stod(heights.substr(heights.find('_') + 1)));
    for (const ReferenceRow& row : rows) {
      if (row[heights] == 0.0) continue;  // Both antennas are in one place.
      ++cell_count;
      const auto is_met_at = [&](double distance_km) {
        return std::abs(path.at(distance_km).loss_db(time) - row[heights]) <= allowed_db;
      };
      if (is_met_at(row["distance_km"])) continue;
      missed.push_back(file);
      missed.back() += " " + heights + " " + row.text("distance_km");
      // The tables' own program finds a ray only to within a metre of the distance.
      EXPECT_TRUE(is_met_at(row["distance_km"] - 0.001)) << missed.back();
    }
  }
  return missed;
}

TEST_F(P528Reference, TablesGiveEveryOfficialCellButOneThatLiesOnAStep) {
  int cell_count = 0;
  std::vector<std::string> missed;
  for (const auto& entry :
       std::filesystem::directory_iterator(testing::shared_path("reference/p528/tables"))) {
    for (const std::string& cell : missed_cells(entry.path().filename(), cell_count))
      missed.push_back(cell);
  }
  EXPECT_EQ(cell_count, 612'510);
  EXPECT_EQ(missed, std::vector<std::string>{"f30000_p95.csv 60_10000 432"});
}

/// From the method's own table. NTIA's program has a slip between two percentages, which its
/// authors have acknowledged: in one corner it takes 1 from the value, and not from the column's
/// number.
double fade_db(const std::vector<ReferenceRow>& table, double ratio_db, double time_pct,
               bool has_slip) {
  const std::vector<int> times{1, 2, 5, 10, 15, 20, 30, 40, 50, 60, 70, 80, 85, 90, 95, 98, 99};
  std::size_t row = 1;
  while (row + 1 < table.size() && table[row]["k_db"] < ratio_db) ++row;
  std::size_t column = 1;
  while (times[column] < time_pct) ++column;
  const auto cell = [&](std::size_t i, std::size_t j) {
    return table[i]["p" + std::to_string(times[j])];
  };
  const double down =
      (ratio_db - table[row - 1]["k_db"]) / (table[row]["k_db"] - table[row - 1]["k_db"]);
  const double corner_db =
      has_slip && time_pct > 1.0 ? cell(row - 1, column) - 1.0 : cell(row - 1, column - 1);
  return std::lerp(std::lerp(corner_db, cell(row, column - 1), down),
                   std::lerp(cell(row - 1, column), cell(row, column), down),
                   (time_pct - times[column - 1]) / (times[column] - times[column - 1]));
}

TEST_F(P528Reference, AnyFrequencyHeightAndTimeAgreeWithNtiasProgramButForItsSlip) {
  const std::vector<ReferenceRow> fades = reference_rows("p528/nakagami_rice.csv");
  const std::array modes{"line-of-sight", "diffraction", "troposcatter"};
  for (const ReferenceRow& row : reference_rows("p528/computed.csv")) {
    const Prediction found = predicted(row);
    // The program's error of a metre in the distance.
    const double slack = 0.001 / row["distance_km"];
    EXPECT_EQ(modes.at(static_cast<std::size_t>(found.mode)), row.text("mode")) << row;
    EXPECT_NEAR(found.free_space_db, row["free_space_db"], 0.001 + 8.7 * slack) << row;
    EXPECT_NEAR(found.gas_db, row["gas_db"], 0.01) << row;
    EXPECT_NEAR(found.low_ray_rad, row["elevation_rad"], 1e-6 + slack) << row;

    const double time_pct = row["time_pct"];
    const double median_db = found.loss_db(TimeTerms(50.0));
    const double weather_db2 = square(found.loss_db(TimeTerms(time_pct)) - median_db) -
                               square(fade_db(fades, found.multipath_db, time_pct, false));
    const double spread_db = std::sqrt(max(weather_db2, 0.0) +
                                       square(fade_db(fades, found.multipath_db, time_pct, true)));
    EXPECT_NEAR(median_db + std::copysign(spread_db, time_pct - 50.0), row["loss_db"], allowed_db)
        << row;
  }
}

TEST(P528, TheLossPassesSmoothlyThroughEachTabulatedShareOfTime) {
  const Model model(1200.0, Polarisation::vertical, Tracing::by_tables);
  Path path(model, 15.0, 10'000.0);
  for (const double distance_km : {5.0, 200.0, 430.0, 700.0}) {
    const Prediction found = path.at(distance_km);
    for (const double time_pct : {2, 5, 15, 20, 30, 40, 50, 60, 70, 80, 85, 90, 95, 98}) {
      EXPECT_NEAR(found.loss_db(TimeTerms(time_pct + 1e-4)),
                  found.loss_db(TimeTerms(time_pct - 1e-4)), 0.001);
    }
    EXPECT_EQ(found.loss_db(TimeTerms(0.01)), found.loss_db(TimeTerms(1.0)));
    EXPECT_EQ(found.loss_db(TimeTerms(99.99)), found.loss_db(TimeTerms(99.0)));
  }
}

TEST(P528, TablesEqualThePlainCalculation) {
  core::RandomSequence random({528, "tables"}, 0);
  const auto log_uniform = [&](double from, double to) {
    return from * std::pow(to / from, random.uniform());
  };
  for (int model_index = 0; model_index < 16; ++model_index) {
    // The line of water vapour is the hardest test of the rays.
    const double freq_mhz = model_index % 4 == 0 ? 22'235.0 : log_uniform(100.0, 30'000.0);
    const Polarisation polarisation =
        random.uniform() < 0.5 ? Polarisation::vertical : Polarisation::horizontal;
    const Model plain(freq_mhz, polarisation, Tracing::by_layers);
    const Model tabulated(freq_mhz, polarisation, Tracing::by_tables);
    for (int pair = 0; pair < 40; ++pair) {
      const double one_m = log_uniform(1.5, 20'000.0);
      const double other_m =
          pair % 10 == 0 ? one_m : log_uniform(pair % 2 == 0 ? 1.5 : 1000.0, greatest_height_m);
      Path exact(plain, min(one_m, other_m), max(one_m, other_m));
      Path quick(tabulated, min(one_m, other_m), max(one_m, other_m));
      for (int draw = 0; draw < 4; ++draw) {
        for (const double distance_km :
             {log_uniform(1e-4, greatest_distance_km), exact.horizon_km() * random.uniform(),
              exact.horizon_km() * log_uniform(0.9, 1.1)}) {
          const TimeTerms time(100.0 * random.uniform());
          const Prediction wanted = exact.at(distance_km);
          const Prediction found = quick.at(distance_km);
          ASSERT_NEAR(found.loss_db(time), wanted.loss_db(time), allowed_db)
              << freq_mhz << " MHz, " << one_m << " and " << other_m << " m, " << distance_km;
          ASSERT_NEAR(found.high_ray_rad, wanted.high_ray_rad, 1e-6);
        }
      }
    }
  }
}

TEST(P528, WhatAPathHasBeenAskedBeforeChangesNothing) {
  const Model model(300.0, Polarisation::horizontal, Tracing::by_tables);
  Path used(model, 30.0, 3000.0);
  for (int distance_km = 400; distance_km > 0; distance_km -= 3) {
    EXPECT_EQ(used.at(distance_km).loss_db(TimeTerms(5.0)),
              Path(model, 30.0, 3000.0).at(distance_km).loss_db(TimeTerms(5.0)));
  }
}

}  // namespace
}  // namespace guardband::radio::p528
