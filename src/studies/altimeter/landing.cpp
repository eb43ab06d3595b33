#include "studies/altimeter/landing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "studies/altimeter/tally.hpp"

namespace guardband::studies::altimeter {

Landing::Landing(const job::Section& interference, const Flight& flight)
    : levels_db_(interference.numbers("desensitisation_db")) {
  constexpr std::size_t max_rows = 100'000;
  const std::size_t rows = levels_db_.size() * flight.altitudes_m().size();
  if (rows > max_rows) {
    interference.fail("desensitisation_db",
                      fmt::format("{} pairs of level and altitude are more than the limit of {}",
                                  rows, max_rows));
  }
}

void Landing::add_trial(const Flight& flight, std::uint64_t seed, std::uint64_t trial,
                        engine::Partial& partial) const {
  std::span<std::int64_t> tallies =
      partial.sums("landing", flight.altitudes_m().size() * levels_db_.size() * tally_size);
  std::array<RampReading, 2> ramps;
  for (std::size_t altitude = 0; altitude < flight.altitudes_m().size(); ++altitude) {
    const Flight::Draw draw = flight.draw(seed, trial, altitude);
    for (const double level_db : levels_db_) {
      add_to_tally(flight.measure(draw, level_db, ramps), tallies);
      tallies = tallies.subspan(tally_size);
    }
  }
}

void Landing::report(const Flight& flight, std::uint64_t seed, const engine::Partial& partial,
                     results::Findings& findings) const {
  results::Table table("landing", {{"altitude_m", "m"},
                                   {"desensitisation_db", "dB"},
                                   {"detected_pct", "%"},
                                   {"bias_m", "m"},
                                   {"rms_error_m", "m"},
                                   {"ramp_detected_pct", "%"},
                                   {"wrong_pct", "%"},
                                   {"false_alarm_rate", ""},
                                   {"first_estimate_m", "m"}});
  const std::vector<double>& altitudes_m = flight.altitudes_m();
  const double cell_m = flight.chain().sweep().cell_m();
  std::span<const std::int64_t> tallies = partial.sums("landing");
  std::array<RampReading, 2> ramps;
  double failing_db = INFINITY;
  for (std::size_t altitude = 0; altitude < altitudes_m.size(); ++altitude) {
    const Flight::Draw first = flight.draw(seed, 0, altitude);
    for (const double level_db : levels_db_) {
      const SweepStatistics found = statistics_of(tallies, cell_m);
      tallies = tallies.subspan(tally_size);
      const double error_cells = flight.measure(first, level_db, ramps).error_cells.value_or(NAN);
      table.add_row({altitudes_m[altitude], level_db, found.detected_pct, found.bias_m,
                     found.rms_error_m, found.ramp_detected_pct, found.wrong_pct,
                     found.false_alarm_rate, altitudes_m[altitude] + cell_m * error_cells});
      if (found.detected_pct < 99.0) failing_db = min(failing_db, level_db);
    }
  }

  const std::vector<double>& detected_pct = table.column("detected_pct").numbers;
  const auto worst =
      static_cast<std::size_t>(std::ranges::min_element(detected_pct) - detected_pct.begin());
  if (std::isinf(failing_db)) {
    findings.summary.emplace_back("At least 99 % of sweeps give an altitude, in every condition.");
  } else {
    findings.summary.push_back(fmt::format(
        "Over 1 % of sweeps are missed at some altitude from {:g} dB of desensitisation.",
        failing_db));
    findings.summary.push_back(fmt::format(
        "At worst {:.1f} % give an altitude: at {:g} m and {:g} dB.", detected_pct[worst],
        altitudes_m[worst / levels_db_.size()], levels_db_[worst % levels_db_.size()]));
  }
  findings.tables.push_back(std::move(table));

  const auto top =
      static_cast<std::size_t>(std::ranges::max_element(altitudes_m) - altitudes_m.begin());
  const auto [least_db, most_db] = std::ranges::minmax(levels_db_);
  findings.tables.push_back(flight.profile_table(
      flight.draw(seed, 0, top),
      least_db < most_db ? std::vector{least_db, most_db} : std::vector{most_db}));
}

}  // namespace guardband::studies::altimeter
