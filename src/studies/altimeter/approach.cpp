#include "studies/altimeter/approach.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "guardband/core/intervals.hpp"
#include "studies/altimeter/tally.hpp"

namespace guardband::studies::altimeter {
namespace {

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

Approach::Approach(const job::Section& job, const Aircraft& aircraft, const Flight& flight)
    : network_(job, aircraft, flight),
      criteria_(read_added_criteria(job, network_.exposures().desensitisation)),
      population_{
          .item_noun = "trials", .path_times = {network_.path().time()}, .redraws_places = true} {
  const std::vector<job::Section> tables = job.tables("criterion");
  for (std::size_t i = 0; i < criteria_.size(); ++i)
    scene::check_criterion(tables[i], criteria_[i], population_);
}

void Approach::add_trial(const Flight& flight, std::uint64_t seed, std::uint64_t trial,
                         engine::Partial& partial) const {
  const std::vector<double>& altitudes_m = flight.altitudes_m();
  const AirportNetwork::Trial drawn = network_.sectors().draw(seed, trial);
  const ByLimit<Exposure>& exposures = network_.exposures();
  const auto exceeds = [](double power_mw, const Exposure& exposure) {
    return core::to_db(power_mw) - core::dbm_per_dbw > exposure.limited.limit_dbw;
  };
  const double inr_per_mw = core::from_db(
      scene::offset_db(scene::Measure::inr, exposures.desensitisation.limited.receiver) -
      core::dbm_per_dbw);
  std::span<std::int64_t> tally =
      partial.sums("approach", altitudes_m.size() * rule_names.size() * approach_tally_size);
  std::array<RampReading, 2> ramps;
  for (std::size_t altitude = 0; altitude < altitudes_m.size(); ++altitude) {
    const Flight::Draw draw = flight.draw(seed, trial, altitude);
    const ByRule<ByLimit<double>> powers_mw = network_.powers_at(altitude, drawn);
    for (std::size_t rule = 0; rule < powers_mw.size(); ++rule) {
      const ByLimit<double>& power_mw = powers_mw[rule];
      if (!std::isfinite(power_mw.desensitisation + power_mw.overload)) {
        throw std::runtime_error(fmt::format("trial {}: the interference at {} m is not a number",
                                             trial, altitudes_m[altitude]));
      }
      const double level_db = radio::desensitisation_db(power_mw.desensitisation * inr_per_mw);
      partial.histogram(histogram_name("desensitisation", altitude, rule)).add(level_db);
      partial.histogram(histogram_name("input", altitude, rule))
          .add(core::to_db(power_mw.overload));
      if (!criteria_.empty()) {
        partial.histogram(histogram_name("interference", altitude, rule))
            .add(core::to_db(power_mw.desensitisation) - core::dbm_per_dbw);
      }

      const Flight::Outcome outcome = flight.measure(draw, level_db, ramps);
      add_to_tally(outcome, tally);
      const bool is_overloaded = exceeds(power_mw.overload, exposures.overload);
      if (exceeds(power_mw.desensitisation, exposures.desensitisation)) ++tally[desensitised_count];
      if (exceeds(power_mw.false_altitude, exposures.false_altitude)) ++tally[false_altitude_count];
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
      const SweepStatistics sweeps = statistics_of(tally, flight.chain().sweep().cell_m());
      table.add_row({altitude_m, rule_names[rule],
                     network_.sectors().layout().glide_path().x_m(altitude_m), pct(lost_count),
                     100.0 - sweeps.detected_pct, pct(overloaded_count), pct(desensitised_count),
                     pct(false_altitude_count), core::value_exceeded(levels, 50.0).value,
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
  const std::vector<results::ModelEdition>& editions = network_.path().editions();
  findings.models.insert(findings.models.end(), editions.begin(), editions.end());
  if (!criteria_.empty()) report_criteria(flight, partial, findings);
}

void Approach::report_criteria(const Flight& flight, const engine::Partial& partial,
                               results::Findings& findings) const {
  std::vector<results::Heading> headings = scene::judgement_headings(population_.item_noun);
  headings.insert(headings.end(),
                  {{"altitude_m", "m"}, {"airport_rule", "", results::ColumnType::text}});
  results::Table table("criteria", headings);
  const std::vector<double>& altitudes_m = flight.altitudes_m();

  for (const scene::Criterion& criterion : criteria_) {
    const double offset_db =
        scene::offset_db(criterion.measure, network_.exposures().desensitisation.limited.receiver);
    for (std::size_t rule = 0; rule < rule_names.size(); ++rule) {
      std::vector<scene::Judgement> judgements;
      for (std::size_t altitude = 0; altitude < altitudes_m.size(); ++altitude) {
        const core::Histogram& levels =
            partial.histogram(histogram_name("interference", altitude, rule));
        judgements.push_back(
            scene::judge(criterion, {levels, offset_db, levels.total(), levels.total()}));
        std::vector<results::Cell> cells = scene::judgement_cells(criterion, judgements.back());
        cells.insert(cells.end(), {altitudes_m[altitude], rule_names[rule]});
        table.add_row(cells);
      }
      // A limit that is surely exceeded anywhere decides; else the altitude that is least sure to
      // meet it.
      const auto worst =
          std::ranges::min_element(judgements, {}, [](const scene::Judgement& judgement) {
            return std::pair{judgement.verdict != "exceeded", judgement.margin_db.low};
          });
      const double altitude_m = altitudes_m[static_cast<std::size_t>(worst - judgements.begin())];
      scene::summarise(fmt::format("{} at {:g} m, its worst altitude, with the airport rule {}",
                                   criterion.name, altitude_m, rule_names[rule]),
                       criterion, *worst, population_, findings);
    }
  }
  findings.tables.push_back(std::move(table));
}

}  // namespace guardband::studies::altimeter
