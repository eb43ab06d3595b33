#include "studies/altimeter/approach.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "guardband/core/intervals.hpp"
#include "studies/altimeter/tally.hpp"

namespace guardband::studies::altimeter {
namespace {

constexpr ByRule<const char*> rule_names{"off", "on"};

/// Counts of trials, which follow the tally of each altitude and rule.
enum ApproachField {
  desensitised_count = tally_size,
  false_altitude_count,
  overloaded_count,
  lost_count,
  approach_tally_size
};

std::string histogram_name(std::string_view quantity, std::size_t altitude, std::size_t rule) {
  return fmt::format("{} {} {}", quantity, altitude, rule);
}

}  // namespace

Approach::Approach(const job::Section& job, const radio::Altimeter& altimeter, const Flight& flight)
    : network_(job, altimeter,
               Layout(job, flight.glide_slope_deg(), std::ranges::max(flight.altitudes_m()))),
      limit_{core::from_db(altimeter.max_inr_db), core::from_db(altimeter.overload_dbm),
             core::from_db(altimeter.false_altitude_dbm)} {}

void Approach::add_trial(const Flight& flight, std::uint64_t seed, std::uint64_t trial,
                         engine::Partial& partial) const {
  const std::vector<double>& altitudes_m = flight.altitudes_m();
  const std::vector<Network::Transmitter> transmitters = network_.draw(seed, trial);
  std::span<std::int64_t> tally =
      partial.sums("approach", altitudes_m.size() * rule_names.size() * approach_tally_size);
  std::array<RampReading, 2> ramps;
  for (std::size_t altitude = 0; altitude < altitudes_m.size(); ++altitude) {
    const Flight::Draw draw = flight.draw(seed, trial, altitude);
    const ByRule<Stress> stresses = network_.stress_at(altitudes_m[altitude], transmitters);
    for (std::size_t rule = 0; rule < stresses.size(); ++rule) {
      const Stress& stress = stresses[rule];
      if (!std::isfinite(stress.inr + stress.input_mw)) {
        throw std::runtime_error(fmt::format("trial {}: the interference at {} m is not a number",
                                             trial, altitudes_m[altitude]));
      }
      const double level_db = radio::desensitisation_db(stress.inr);
      partial.histogram(histogram_name("desensitisation", altitude, rule)).add(level_db);
      partial.histogram(histogram_name("input", altitude, rule)).add(core::to_db(stress.input_mw));

      const Flight::Outcome outcome = flight.measure(draw, level_db, ramps);
      add_to_tally(outcome, tally);
      const bool is_overloaded = stress.input_mw > limit_.input_mw;
      if (stress.inr > limit_.inr) ++tally[desensitised_count];
      if (stress.detector_mw > limit_.detector_mw) ++tally[false_altitude_count];
      if (is_overloaded) ++tally[overloaded_count];
      if (is_overloaded || !outcome.error_cells) ++tally[lost_count];
      tally = tally.subspan(approach_tally_size);
    }
  }
}

void Approach::report(const Flight& flight, const engine::Partial& partial,
                      results::Findings& findings) const {
  results::Table table("approach", {{"altitude_m", "m"},
                                    {"airport_rule", "", results::ColumnType::text},
                                    {"x_m", "m"},
                                    {"lost_pct", "%"},
                                    {"missed_pct", "%"},
                                    {"overloaded_pct", "%"},
                                    {"desensitised_pct", "%"},
                                    {"false_altitude_pct", "%"},
                                    {"desensitisation_50_pct_db", "dB"},
                                    {"desensitisation_10_pct_db", "dB"},
                                    {"desensitisation_1_pct_db", "dB"},
                                    {"input_1_pct_dbm", "dBm"},
                                    {"bias_m", "m"},
                                    {"rms_error_m", "m"}});
  const std::vector<double>& altitudes_m = flight.altitudes_m();
  std::span<const std::int64_t> tally = partial.sums("approach");
  ByRule<double> mean_lost_pct{};
  ByRule<double> mean_desensitised_pct{};
  for (std::size_t altitude = 0; altitude < altitudes_m.size(); ++altitude) {
    const double altitude_m = altitudes_m[altitude];
    for (std::size_t rule = 0; rule < rule_names.size(); ++rule) {
      const core::Histogram& levels =
          partial.histogram(histogram_name("desensitisation", altitude, rule));
      const core::Histogram& inputs = partial.histogram(histogram_name("input", altitude, rule));
      const auto pct = [&](ApproachField field) {
        return 100.0 * static_cast<double>(tally[field]) / static_cast<double>(levels.total());
      };
      const SweepStatistics sweeps = statistics_of(tally, flight.receiver().sweep().cell_m());
      table.add_row({altitude_m, rule_names[rule], network_.layout().aircraft_x_m(altitude_m),
                     pct(lost_count), 100.0 - sweeps.detected_pct, pct(overloaded_count),
                     pct(desensitised_count), pct(false_altitude_count),
                     core::value_exceeded(levels, 50.0).value,
                     core::value_exceeded(levels, 10.0).value,
                     core::value_exceeded(levels, 1.0).value,
                     core::value_exceeded(inputs, 1.0).value, sweeps.bias_m, sweeps.rms_error_m});
      findings.distributions.push_back({"desensitisation_db", "dB",
                                        fmt::format("{} m, rule {}", altitude_m, rule_names[rule]),
                                        levels});
      mean_lost_pct[rule] += pct(lost_count) / static_cast<double>(altitudes_m.size());
      mean_desensitised_pct[rule] +=
          pct(desensitised_count) / static_cast<double>(altitudes_m.size());
      tally = tally.subspan(approach_tally_size);
    }
  }
  findings.tables.push_back(std::move(table));
  findings.summary.push_back(
      fmt::format("Over all altitudes {:.2f} % of sweeps are lost without the airport rule, and "
                  "{:.2f} % with it.",
                  mean_lost_pct[0], mean_lost_pct[1]));
  findings.summary.push_back(fmt::format(
      "The desensitisation limit is exceeded in {:.1f} % without it, and {:.1f} % with it.",
      mean_desensitised_pct[0], mean_desensitised_pct[1]));
  findings.models.push_back({"base station antenna", "ITU-R M.2101-0"});
}

}  // namespace guardband::studies::altimeter
