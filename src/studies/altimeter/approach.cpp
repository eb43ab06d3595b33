#include "studies/altimeter/approach.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <optional>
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

std::vector<AirportNetwork> read_networks(const job::Section& job, std::span<const Aircraft> fleet,
                                          const DescentPlan& plan) {
  std::vector<AirportNetwork> networks;
  networks.reserve(fleet.size());
  for (const Aircraft& aircraft : fleet) networks.emplace_back(job, aircraft, plan);
  return networks;
}

}  // namespace

Approach::Approach(const job::Section& job, std::span<const Aircraft> fleet,
                   const DescentPlan& plan, const Flight* flight)
    : altitudes_m_(plan.altitudes_m),
      flight_(flight),
      networks_(read_networks(job, fleet, plan)),
      verdicts_(job, fleet, networks_),
      criteria_(read_added_criteria(job, network().exposures().desensitisation)),
      population_{
          .item_noun = "trials", .path_times = {network().path().time()}, .redraws_places = true} {
  if (fleet.size() > 1 && !criteria_.empty())
    job.fail("criterion", "is for one altimeter; sweep altimeter.preset in place of a fleet");
  for (const scene::Criterion& criterion : criteria_)
    scene::check_criterion(criterion, population_);
}

void Approach::add_trial(std::uint64_t seed, std::uint64_t trial, engine::Partial& partial) const {
  const AirportNetwork::Trial drawn = network().draw(seed, trial);
  std::vector<LandingPowers> powers_mw(networks_.size());
  for (std::size_t member = 0; member < networks_.size(); ++member) {
    for (std::size_t altitude = 0; altitude < altitudes_m_.size(); ++altitude) {
      for (const ByLimit<double>& power_mw :
           powers_mw[member].emplace_back(networks_[member].powers_at(altitude, drawn))) {
        if (!std::isfinite(power_mw.desensitisation + power_mw.overload))
          throw std::runtime_error(fmt::format("trial {}: the interference at {} m is not a number",
                                               trial, altitudes_m_[altitude]));
      }
    }
  }
  verdicts_.add_landing(powers_mw, partial);
  if (networks_.size() == 1) add_altitudes(powers_mw.front(), seed, trial, partial);
}

void Approach::add_altitudes(const LandingPowers& powers_mw, std::uint64_t seed,
                             std::uint64_t trial, engine::Partial& partial) const {
  const ByLimit<Exposure>& exposures = network().exposures();
  const auto exceeds = [](double power_mw, const Exposure& exposure) {
    return core::to_db(power_mw) - core::dbm_per_dbw > exposure.limited.limit_dbw;
  };
  const double inr_per_mw = core::from_db(
      scene::offset_db(scene::Measure::inr, exposures.desensitisation.limited.receiver) -
      core::dbm_per_dbw);
  std::span<std::int64_t> tally =
      partial.sums("approach", altitudes_m_.size() * rule_names.size() * approach_tally_size);
  std::array<RampReading, 2> ramps;
  for (std::size_t altitude = 0; altitude < altitudes_m_.size(); ++altitude) {
    const std::optional<Flight::Draw> draw =
        flight_ != nullptr ? std::optional(flight_->draw(seed, trial, altitude)) : std::nullopt;
    for (std::size_t rule = 0; rule < rule_names.size(); ++rule) {
      const ByLimit<double>& power_mw = powers_mw[altitude][rule];
      const double level_db = radio::desensitisation_db(power_mw.desensitisation * inr_per_mw);
      partial.histogram(histogram_name("desensitisation", altitude, rule)).add(level_db);
      partial.histogram(histogram_name("input", altitude, rule))
          .add(core::to_db(power_mw.overload));
      if (!criteria_.empty()) {
        partial.histogram(histogram_name("interference", altitude, rule))
            .add(core::to_db(power_mw.desensitisation) - core::dbm_per_dbw);
      }

      const bool is_overloaded = exceeds(power_mw.overload, exposures.overload);
      if (exceeds(power_mw.desensitisation, exposures.desensitisation)) ++tally[desensitised_count];
      if (exceeds(power_mw.false_altitude, exposures.false_altitude)) ++tally[false_altitude_count];
      if (is_overloaded) ++tally[overloaded_count];
      if (draw) {
        const Flight::Outcome outcome = flight_->measure(*draw, level_db, ramps);
        add_to_tally(outcome, tally);
        if (is_overloaded || !outcome.error_cells) ++tally[lost_count];
      }
      tally = tally.subspan(approach_tally_size);
    }
  }
}

void Approach::report(const engine::Partial& partial, std::uint64_t trial_count,
                      results::Findings& findings) const {
  verdicts_.report(partial, trial_count, findings);
  if (networks_.size() == 1) report_altitudes(partial, findings);
  if (!criteria_.empty()) report_criteria(partial, findings);
  findings.models.push_back({"base station antenna", "ITU-R M.2101-0"});
  const std::vector<results::ModelEdition>& editions = network().path().editions();
  findings.models.insert(findings.models.end(), editions.begin(), editions.end());
}

void Approach::report_altitudes(const engine::Partial& partial, results::Findings& findings) const {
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
  std::span<const std::int64_t> tally = partial.sums("approach");
  ByRule<double> mean_lost_pct{};
  ByRule<double> mean_desensitised_pct{};
  for (std::size_t altitude = 0; altitude < altitudes_m_.size(); ++altitude) {
    const double altitude_m = altitudes_m_[altitude];
    for (std::size_t rule = 0; rule < rule_names.size(); ++rule) {
      const core::Histogram& levels =
          partial.histogram(histogram_name("desensitisation", altitude, rule));
      const core::Histogram& inputs = partial.histogram(histogram_name("input", altitude, rule));
      const auto pct = [&](ApproachField field) {
        return 100.0 * static_cast<double>(tally[field]) / static_cast<double>(levels.total());
      };
      const SweepStatistics sweeps = statistics_of(
          tally, flight_ != nullptr ? flight_->chain().sweep().cell_m() : std::nan(""));
      table.add_row(
          {altitude_m, rule_names[rule], network().sectors().layout().glide_path().x_m(altitude_m),
           flight_ != nullptr ? pct(lost_count) : std::nan(""), 100.0 - sweeps.detected_pct,
           pct(overloaded_count), pct(desensitised_count), pct(false_altitude_count),
           core::value_exceeded(levels, 50.0).value, core::value_exceeded(levels, 10.0).value,
           core::value_exceeded(levels, 1.0).value, core::value_exceeded(inputs, 1.0).value,
           sweeps.bias_m, sweeps.rms_error_m});
      findings.distributions.push_back({"desensitisation_db", "dB",
                                        fmt::format("{} m, rule {}", altitude_m, rule_names[rule]),
                                        levels});
      mean_lost_pct[rule] += pct(lost_count) / static_cast<double>(altitudes_m_.size());
      mean_desensitised_pct[rule] +=
          pct(desensitised_count) / static_cast<double>(altitudes_m_.size());
      tally = tally.subspan(approach_tally_size);
    }
  }
  findings.tables.push_back(std::move(table));
  if (flight_ != nullptr)
    findings.summary.push_back(
        fmt::format("Over all altitudes {:.2f} % of sweeps are lost without the airport rule, and "
                    "{:.2f} % with it.",
                    mean_lost_pct[0], mean_lost_pct[1]));
  findings.summary.push_back(
      fmt::format("At one altitude, on average, the desensitisation limit is exceeded in {:.1f} % "
                  "without the rule, and {:.1f} % with it.",
                  mean_desensitised_pct[0], mean_desensitised_pct[1]));
}

std::vector<scene::Judgement> Approach::judge_altitudes(const scene::Criterion& criterion,
                                                        std::size_t rule,
                                                        const engine::Partial& partial) const {
  const double offset_db =
      scene::offset_db(criterion.measure, network().exposures().desensitisation.limited.receiver);
  std::vector<scene::Judgement> judgements;
  for (std::size_t altitude = 0; altitude < altitudes_m_.size(); ++altitude) {
    const core::Histogram& levels =
        partial.histogram(histogram_name("interference", altitude, rule));
    judgements.push_back(
        scene::judge(criterion, {levels, offset_db, levels.total(), levels.total()}));
  }
  return judgements;
}

std::vector<std::string> Approach::criterion_names() const {
  std::vector<std::string> names = verdicts_.limit_names();
  for (const scene::Criterion& criterion : criteria_) names.push_back(criterion.name);
  for (const std::string& name : std::vector(names)) names.push_back(name + " with the rule");
  return names;
}

std::vector<engine::Margin> Approach::margins(const engine::Partial& partial) const {
  std::vector<engine::Margin> found;
  for (std::size_t rule = 0; rule < rule_names.size(); ++rule) {
    std::ranges::copy(verdicts_.margins(partial, rule), std::back_inserter(found));
    for (const scene::Criterion& criterion : criteria_) {
      core::Estimate least_db = core::exactly(HUGE_VAL);
      for (const scene::Judgement& judgement : judge_altitudes(criterion, rule, partial))
        least_db = core::least_of(least_db, judgement.margin_db);
      found.push_back({least_db});
    }
  }
  return found;
}

void Approach::report_criteria(const engine::Partial& partial, results::Findings& findings) const {
  std::vector<results::Heading> headings = scene::judgement_headings(population_.item_noun);
  headings.insert(headings.end(),
                  {{"altitude_m", "m"}, {"airport_rule", "", results::ColumnType::text}});
  std::ranges::move(scene::failing_headings(), std::back_inserter(headings));
  results::Table table("criteria", headings);

  for (const scene::Criterion& criterion : criteria_) {
    for (std::size_t rule = 0; rule < rule_names.size(); ++rule) {
      const std::vector<scene::Judgement> judgements = judge_altitudes(criterion, rule, partial);
      for (std::size_t altitude = 0; altitude < altitudes_m_.size(); ++altitude) {
        std::vector<results::Cell> cells = scene::judgement_cells(criterion, judgements[altitude]);
        cells.insert(cells.end(), {altitudes_m_[altitude], rule_names[rule]});
        std::ranges::move(scene::failing_cells(judgements[altitude]), std::back_inserter(cells));
        table.add_row(cells);
      }
      // A limit that is surely exceeded anywhere decides; else the altitude that is least sure to
      // meet it.
      const auto worst =
          std::ranges::min_element(judgements, {}, [](const scene::Judgement& judgement) {
            return std::pair{judgement.verdict != "exceeded", judgement.margin_db.low};
          });
      const double altitude_m = altitudes_m_[static_cast<std::size_t>(worst - judgements.begin())];
      scene::summarise(fmt::format("{} at {:g} m, its worst altitude, with the airport rule {}",
                                   criterion.name, altitude_m, rule_names[rule]),
                       criterion, *worst, population_, findings);
    }
  }
  findings.tables.push_back(std::move(table));
}

}  // namespace guardband::studies::altimeter
