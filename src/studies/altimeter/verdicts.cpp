#include "studies/altimeter/verdicts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "guardband/core/units.hpp"
#include "scene/judgement.hpp"

namespace guardband::studies::altimeter {
namespace {

/// Of how far each landing is over the limit at its worst. It is in checkpoints.
std::string excess_name(std::size_t member, scene::AltimeterLimit limit, std::size_t rule) {
  return fmt::format("excess {} {} {}", member, scene::name_of(limit), rule);
}

}  // namespace

LimitVerdicts::LimitVerdicts(const job::Section& job, std::span<const Aircraft> fleet,
                             std::span<const AirportNetwork> networks)
    : allowed_pct_(job.table("altimeter").optional_number("exceeded_pct").value_or(0.0)) {
  for (std::size_t i = 0; i < fleet.size(); ++i) {
    const ByLimit<Exposure>& exposures = networks[i].exposures();
    members_.push_back(
        {fleet[i].name,
         {exposures.desensitisation.limited.limit_dbw, exposures.overload.limited.limit_dbw,
          exposures.false_altitude.limited.limit_dbw}});
  }
  const job::Section table = job.table("altimeter");
  name_level_flight(table);
  if (fleet.size() == 1 && table.has("preset"))
    table.assume(
        "one type of altimeter is judged, and others may fare worse; altimeter.fleet = \"M.2059\" "
        "judges all ten");
}

bool LimitVerdicts::has(std::size_t member, scene::AltimeterLimit limit) const {
  const auto is_limited = [&](const Member& one) { return std::isfinite(one.limits_dbw[limit]); };
  return member < members_.size() ? is_limited(members_[member])
                                  : std::ranges::any_of(members_, is_limited);
}

void LimitVerdicts::add_landing(std::span<const LandingPowers> powers_mw,
                                engine::Partial& partial) const {
  for (const scene::AltimeterLimit limit : scene::altimeter_limits) {
    for (std::size_t rule = 0; rule < rule_names.size(); ++rule) {
      double fleet_db = -HUGE_VAL;
      for (std::size_t member = 0; member < members_.size(); ++member) {
        double most_mw = 0.0;
        for (const ByRule<ByLimit<double>>& at_altitude : powers_mw[member])
          most_mw = std::max(most_mw, at_altitude[rule][limit]);
        const double excess_db =
            core::to_db(most_mw) - core::dbm_per_dbw - members_[member].limits_dbw[limit];
        partial.histogram(excess_name(member, limit, rule)).add(excess_db);
        fleet_db = std::max(fleet_db, excess_db);
      }
      partial.histogram(excess_name(members_.size(), limit, rule)).add(fleet_db);
    }
  }
}

LimitVerdicts::Verdict LimitVerdicts::verdict_of(const engine::Partial& partial, std::size_t member,
                                                 scene::AltimeterLimit limit,
                                                 std::size_t rule) const {
  const core::Histogram& excesses = partial.histogram(excess_name(member, limit, rule));
  const core::Estimate failing_pct = core::share_above_pct(excesses, 0.0, excesses.total());
  if (allowed_pct_ == 0.0) {
    // More landings can only find a worse one.
    const double margin_db = 0.0 - excesses.nth_largest(1);
    return {failing_pct, {margin_db, -HUGE_VAL, margin_db}, margin_db < 0.0 ? "exceeded" : "met"};
  }
  const core::Estimate excess_db = core::value_exceeded(excesses, allowed_pct_);
  const core::Estimate margin_db{0.0 - excess_db.value, 0.0 - excess_db.high, 0.0 - excess_db.low};
  return {failing_pct, margin_db, scene::verdict_on(margin_db)};
}

std::string LimitVerdicts::describe(const engine::Partial& partial, scene::AltimeterLimit limit,
                                    std::size_t rule) const {
  const auto [failing_pct, margin_db, word] = verdict_of(partial, members_.size(), limit, rule);
  std::string line = fmt::format(
      "  {}: {}; over the limit in {:.1f} % of landings (95 % interval {:.2f} to {:.2f}); ",
      scene::name_of(limit), word, failing_pct.value, failing_pct.low, failing_pct.high);
  line += allowed_pct_ == 0.0 ? fmt::format("least margin {:+.2f} dB", margin_db.value)
                              : fmt::format("margin {:+.2f} dB ({:+.2f} to {:+.2f})",
                                            margin_db.value, margin_db.low, margin_db.high);
  if (members_.size() == 1) return line;
  std::size_t worst = 0;
  const auto own_db = [&](std::size_t member) {
    return verdict_of(partial, member, limit, rule).margin_db.value;
  };
  for (std::size_t member = 1; member < members_.size(); ++member) {
    if (own_db(member) < own_db(worst)) worst = member;
  }
  return fmt::format("{}; {} fares worst", line, members_[worst].name);
}

void LimitVerdicts::report(const engine::Partial& partial, std::uint64_t trial_count,
                           results::Findings& findings) const {
  using results::ColumnType;
  if (partial.histogram(excess_name(0, scene::AltimeterLimit::overload, 0)).total() < trial_count) {
    findings.warnings.emplace_back(
        "`verdicts` is left out: some trials are of revision 1, which kept too little for it");
    return;
  }
  results::Table table("verdicts", {{"altimeter", "", ColumnType::text},
                                    {"limit", "", ColumnType::text},
                                    {"airport_rule", "", ColumnType::text},
                                    {"verdict", "", ColumnType::text},
                                    {"failing_pct", "%"},
                                    {"failing_low_pct", "%"},
                                    {"failing_high_pct", "%"},
                                    {"margin_db", "dB"},
                                    {"margin_low_db", "dB"},
                                    {"margin_high_db", "dB"}});
  const std::size_t subject_count = members_.size() + (members_.size() > 1 ? 1 : 0);
  for (std::size_t rule = 0; rule < rule_names.size(); ++rule) {
    findings.summary.push_back(fmt::format(
        "{} with the airport rule {}, where a limit may be exceeded in {}:",
        members_.size() > 1 ? fmt::format("A fleet of {}", members_.size()) : members_.front().name,
        rule_names[rule],
        allowed_pct_ == 0.0 ? "no landing" : fmt::format("{:g} % of landings", allowed_pct_)));
    for (const scene::AltimeterLimit limit : scene::altimeter_limits) {
      if (has(members_.size(), limit)) findings.summary.push_back(describe(partial, limit, rule));
      for (std::size_t member = 0; member < subject_count; ++member) {
        if (!has(member, limit)) continue;
        const auto [failing_pct, margin_db, word] = verdict_of(partial, member, limit, rule);
        table.add_row({member < members_.size() ? members_[member].name : "fleet",
                       std::string(scene::name_of(limit)), rule_names[rule], word,
                       failing_pct.value, failing_pct.low, failing_pct.high, margin_db.value,
                       margin_db.low, margin_db.high});
      }
    }
  }
  findings.tables.push_back(std::move(table));
}

std::vector<std::string> LimitVerdicts::limit_names() const {
  std::vector<std::string> names;
  for (const scene::AltimeterLimit limit : scene::altimeter_limits) {
    if (has(members_.size(), limit)) names.emplace_back(scene::name_of(limit));
  }
  return names;
}

std::vector<engine::Margin> LimitVerdicts::margins(const engine::Partial& partial,
                                                   std::size_t rule) const {
  std::vector<engine::Margin> found;
  for (const scene::AltimeterLimit limit : scene::altimeter_limits) {
    if (has(members_.size(), limit))
      found.push_back({verdict_of(partial, members_.size(), limit, rule).margin_db});
  }
  return found;
}

}  // namespace guardband::studies::altimeter
