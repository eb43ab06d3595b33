#include "engine/solve/solution.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "guardband/core/error.hpp"

namespace guardband::engine {
namespace {

/// Some figure of the trials that bound a crossing, the lower first. An open end is infinite.
template <class Figure>
std::array<double, 2> interval_of(const Crossing& crossing, bool rises_to_met,
                                  const Figure& figure) {
  const std::optional<Trial>& low = rises_to_met ? crossing.surely_exceeded : crossing.surely_met;
  const std::optional<Trial>& high = rises_to_met ? crossing.surely_met : crossing.surely_exceeded;
  return {low ? figure(*low) : -HUGE_VAL, high ? figure(*high) : HUGE_VAL};
}

std::array<double, 2> value_interval(const Crossing& crossing) {
  return interval_of(crossing, crossing.is_met_above,
                     [](const Trial& trial) { return trial.value; });
}

/// NaN unless the key moves the victim or the network.
core::Estimate from_edge_m(const Crossing& crossing, const Solution& solution) {
  const std::vector<Trial>& trials = solution.crossings.trials;
  // With any other key the distance changes only where another victim becomes the worst.
  const bool is_of_place = std::ranges::any_of(
      std::array{"_m", "_km", "_km2", "lat_deg", "lon_deg"},
      [&](const char* ending) { return solution.unknown.key.ends_with(ending); });
  const auto distance_m = [](const Trial& trial) { return trial.margin.from_edge_m; };
  const bool moves = std::ranges::any_of(trials, [&](const Trial& trial) {
    return std::abs(distance_m(trial) - distance_m(trials.front())) > 1e-3;
  });
  if (!is_of_place || !moves) return {std::nan(""), std::nan(""), std::nan("")};
  const auto [one_m, other_m] = interval_of(crossing, true, distance_m);
  return {distance_m(crossing.just_met), std::min(one_m, other_m), std::max(one_m, other_m)};
}

std::string note_on(const Crossings& crossings) {
  if (crossings.count == 1) return "";
  if (crossings.count > 1) return fmt::format("one of {} crossings", crossings.count);
  return crossings.trials.front().is_met() ? "no crossing: met throughout"
                                           : "no crossing: exceeded throughout";
}

results::Table solution_table(const Solution& solution) {
  using results::ColumnType;
  results::Table table("solution", {{"key", "", ColumnType::text},
                                    {"criterion", "", ColumnType::text},
                                    {"value", "as key"},
                                    {"low", "as key"},
                                    {"high", "as key"},
                                    {"met", "", ColumnType::text},
                                    {"from_edge_m", "m"},
                                    {"from_edge_low_m", "m"},
                                    {"from_edge_high_m", "m"},
                                    {"note", "", ColumnType::text}});
  const Crossings& crossings = solution.crossings;
  for (const Crossing& crossing : crossings.narrowed) {
    const auto [low, high] = value_interval(crossing);
    const core::Estimate edge_m = from_edge_m(crossing, solution);
    table.add_row({solution.unknown.key, solution.criteria[crossing.just_met.criterion],
                   crossing.just_met.value, low, high, crossing.is_met_above ? "above" : "below",
                   edge_m.value, edge_m.low, edge_m.high, note_on(crossings)});
  }
  if (crossings.count > 0) return table;
  const double none = std::nan("");
  table.add_row({solution.unknown.key, solution.criteria[solution.chosen().criterion], none, none,
                 none, "", none, none, none, note_on(crossings)});
  return table;
}

results::Table trials_table(const Solution& solution) {
  results::Table table("solve_trials", {{"value", "as key"},
                                        {"criterion", "", results::ColumnType::text},
                                        {"margin_db", "dB"},
                                        {"margin_low_db", "dB"},
                                        {"margin_high_db", "dB"}});
  for (const auto& [value, margin, criterion] : solution.crossings.trials)
    table.add_row(
        {value, solution.criteria[criterion], margin.db.value, margin.db.low, margin.db.high});
  return table;
}

std::vector<std::string> describe_crossings(const Solution& solution) {
  std::vector<std::string> lines;
  for (const Crossing& crossing : solution.crossings.narrowed) {
    const auto [low, high] = value_interval(crossing);
    lines.push_back(
        fmt::format("{} = {:.9g} just meets {}, as do {} values (interval {:.9g} to {:.9g})",
                    solution.unknown.key, crossing.just_met.value,
                    solution.criteria[crossing.just_met.criterion],
                    crossing.is_met_above ? "higher" : "lower", low, high));
    const core::Estimate edge_m = from_edge_m(crossing, solution);
    if (std::isfinite(edge_m.value))
      lines.push_back(fmt::format(
          "  the victim is then {:.0f} m from the network's edge (interval {:.0f} to {:.0f})",
          edge_m.value, edge_m.low, edge_m.high));
  }
  return lines;
}

std::string describe_no_crossing(const Solution& solution) {
  const job::Unknown& unknown = solution.unknown;
  const Trial& nearest = solution.chosen();
  return fmt::format(
      "There is no crossing: {} is {} at every {} tried from {:g} to {:g}; the margin comes "
      "nearest "
      "to 0 at {:g}, with {:+.2f} dB",
      solution.criteria[nearest.criterion], nearest.is_met() ? "met" : "exceeded", unknown.key,
      unknown.from, unknown.to, nearest.value, nearest.margin.db.value);
}

std::vector<std::string> doubts_of(const Solution& solution) {
  const Crossings& crossings = solution.crossings;
  std::vector<std::string> doubts;
  const bool is_flat = std::ranges::all_of(crossings.trials, [&](const Trial& trial) {
    return trial.margin.db.value == crossings.trials.front().margin.db.value;
  });
  if (crossings.count == 0)
    doubts.push_back(note_on(crossings) +
                     (is_flat ? " the range, and the key does not change the margin at all"
                              : " the range; solve.from and solve.to set that"));
  if (crossings.count > 1)
    doubts.push_back(fmt::format(
        "there is more than one crossing: the margin changes its sign {} times in the range",
        crossings.count));
  if (crossings.is_uneven)
    doubts.emplace_back(
        "the margin both rises and falls, so it may cross again between the values tried; raise "
        "solve.steps");
  if (std::ranges::all_of(crossings.trials,
                          [](const Trial& trial) { return trial.margin.db.low == -HUGE_VAL; })) {
    doubts.emplace_back(
        "the interval is open, as no margin has a lower bound: the run is too short for its "
        "criterion, or an altimeter has no exceeded_pct");
  } else if (std::ranges::any_of(crossings.narrowed, [](const Crossing& crossing) {
               return !crossing.surely_met || !crossing.surely_exceeded;
             })) {
    doubts.emplace_back(
        "the interval is open, as the margin is not sure of its sign at that end of the range; "
        "widen the range, or run longer");
  }
  return doubts;
}

}  // namespace

const Trial& Solution::chosen() const {
  if (!crossings.narrowed.empty()) return crossings.narrowed.front().just_met;
  return *std::ranges::min_element(
      crossings.trials, {}, [](const Trial& trial) { return std::abs(trial.margin.db.value); });
}

void Solution::add_to(results::Findings& findings) const {
  findings.tables.push_back(solution_table(*this));
  findings.tables.push_back(trials_table(*this));
  std::vector<std::string> lines =
      crossings.count > 0 ? describe_crossings(*this) : std::vector{describe_no_crossing(*this)};
  lines.push_back(fmt::format("{} values were tried. What follows is for {} = {:.9g}",
                              crossings.trials.size(), unknown.key, chosen().value));
  findings.summary.insert(findings.summary.begin(), lines.begin(), lines.end());
  for (const std::string& doubt : doubts_of(*this))
    findings.warnings.push_back(core::locate(unknown.where, "solve: " + doubt));
}

}  // namespace guardband::engine
