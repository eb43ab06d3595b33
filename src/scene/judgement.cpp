#include "scene/judgement.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace guardband::scene {
namespace {

constexpr std::string_view too_rare_cause =
    "the random draws have 23 bits, which cut each model's tail short, so no share below 0.0001 % "
    "can be shown to be met";

std::string first_cause(const Population& population, double exceeded_pct,
                        std::string (PathTime::*cause_of)(double) const) {
  for (const PathTime& time : population.path_times) {
    std::string cause = (time.*cause_of)(exceeded_pct);
    if (!cause.empty()) return cause;
  }
  return "";
}

std::string cannot_speak(double exceeded_pct, std::string_view cause) {
  return fmt::format("this run cannot speak for {:g} % of the time: {}", exceeded_pct, cause);
}

}  // namespace

std::string verdict_on(const core::Estimate& margin_db) {
  if (margin_db.high < 0.0) return "exceeded";
  return margin_db.low >= 0.0 ? "met" : "undecided";
}

Judgement judge(const Criterion& criterion, const Samples& samples) {
  const double exceeded_pct = criterion.exceeded_pct.value();
  const std::uint64_t needed = core::samples_needed(exceeded_pct);
  core::Estimate level =
      samples.curve != nullptr
          ? samples.curve->value_exceeded(exceeded_pct)
          : core::value_exceeded(samples.levels, exceeded_pct, samples.independent_count);
  // Levels are whole hundredths; so is the margin, where the limit is.
  const double offset_db = round_to_even(samples.offset_db * 100.0) / 100.0;
  level = {level.value + offset_db, level.low + offset_db, level.high + offset_db};
  const auto margin_db = [&](double value) {
    return round_to_even((criterion.limit - value) * 1e6) / 1e6;
  };
  Judgement judgement{
      .level = level,
      .margin_db = {margin_db(level.value), margin_db(level.high), margin_db(level.low)},
      .verdict = "undecided",
      .is_too_short = samples.independent_count < needed,
      .is_too_rare = exceeded_pct < rarest_share_pct,
      .failing_pct = samples.curve != nullptr
                         ? samples.curve->share_above_pct(criterion.limit - offset_db)
                         : core::share_above_pct(samples.levels, criterion.limit - offset_db,
                                                 samples.independent_count)};

  const auto items = static_cast<double>(samples.item_count);
  if (judgement.is_too_short) {
    judgement.items_needed =
        std::ceil(static_cast<double>(needed) *
                  (items / max(static_cast<double>(samples.independent_count), 1.0)));
  } else if (const std::string verdict = verdict_on(judgement.margin_db); verdict != "undecided") {
    if (verdict == "exceeded" || !judgement.is_too_rare) judgement.verdict = verdict;
  } else {
    // The interval narrows with the square root of the count, and cannot get below a bin.
    const double reach_db =
        judgement.margin_db.value >= 0.0 ? level.high - level.value : level.value - level.low;
    const double excess = max(reach_db / max(abs(judgement.margin_db.value), 0.01), 1.0);
    judgement.items_needed =
        std::isfinite(excess) ? std::ceil(2.0 * items * square(excess)) : 4.0 * items;
  }
  return judgement;
}

std::vector<results::Heading> judgement_headings(std::string_view item_noun) {
  using results::ColumnType;
  return {{"name", "", ColumnType::text},
          {"exceeded_pct", "%"},
          {"limit", "as quantity"},
          {"value", "as quantity"},
          {"margin_db", "dB"},
          {"margin_low_db", "dB"},
          {"margin_high_db", "dB"},
          {"verdict", "", ColumnType::text},
          {"quantity", "", ColumnType::text},
          {fmt::format("{}_needed", item_noun), "", ColumnType::integer}};
}

std::vector<results::Cell> judgement_cells(const Criterion& criterion, const Judgement& judgement) {
  const core::Estimate& margin_db = judgement.margin_db;
  return {criterion.name,
          criterion.exceeded_pct.value(),
          criterion.limit,
          judgement.level.value,
          margin_db.value,
          margin_db.low,
          margin_db.high,
          judgement.verdict,
          std::string(name_of(criterion.measure).key),
          judgement.items_needed};
}

std::vector<results::Heading> failing_headings() {
  return {{"failing_pct", "%"}, {"failing_low_pct", "%"}, {"failing_high_pct", "%"}};
}

std::vector<results::Cell> failing_cells(const Judgement& judgement) {
  const core::Estimate& failing_pct = judgement.failing_pct;
  return {failing_pct.value, failing_pct.low, failing_pct.high};
}

void check_criterion(const Criterion& criterion, const Population& population) {
  const job::Section& table = criterion.table.value();
  const double exceeded_pct = table.number("exceeded_pct");
  if (exceeded_pct < rarest_share_pct) table.warn("exceeded_pct", too_rare_cause);
  const std::string cause = first_cause(population, exceeded_pct, &PathTime::cause_of_understating);
  if (!cause.empty()) table.warn("exceeded_pct", cannot_speak(exceeded_pct, cause));

  for (const PathTime& time : population.path_times) {
    // The worst month is the harder test, so a path taken in it can only overstate a yearly share.
    if (time.kind == PathTime::Kind::steady || time.is_local ||
        time.is_worst_month == criterion.is_worst_month)
      continue;
    table.warn("worst_month",
               criterion.is_worst_month
                   ? "this run cannot speak for the worst month, as path.worst_month is false"
                   : "this criterion is of the year and the path of the worst month, which "
                     "overstates the interference");
  }
}

void summarise(const std::string& heading, const Criterion& criterion, const Judgement& judgement,
               const Population& population, results::Findings& findings) {
  const double exceeded_pct = criterion.exceeded_pct.value();
  const std::string_view unit = name_of(criterion.measure).unit;
  std::vector<std::string>& summary = findings.summary;
  if (judgement.is_too_short) {
    summary.push_back(fmt::format("{}: {}; the run is too short: {:g} % needs at least {:.0f} {}",
                                  heading, judgement.verdict, exceeded_pct, judgement.items_needed,
                                  population.item_noun));
    return;
  }
  const core::Estimate& margin = judgement.margin_db;
  summary.push_back(fmt::format("{}: {}; margin {:+.2f} {} (95 % interval {:+.2f} to {:+.2f})",
                                heading, judgement.verdict, margin.value,
                                unit == "%" ? "points" : "dB", margin.low, margin.high));

  const bool may_understate =
      !first_cause(population, exceeded_pct, &PathTime::cause_of_understating).empty();
  const bool is_of_time = !population.redraws_places && !may_understate &&
                          std::ranges::all_of(population.path_times, &PathTime::samples_time);
  const bool is_worst_month = std::ranges::any_of(population.path_times, &PathTime::is_worst_month);
  const std::string how_often =
      population.counts_links
          ? fmt::format("on {:g} % of the links of all {}", exceeded_pct, population.item_noun)
      : is_of_time
          ? fmt::format("{:g} % of the {}", exceeded_pct, is_worst_month ? "worst month" : "time")
          : fmt::format("in {:g} % of {}", exceeded_pct, population.item_noun);
  summary.push_back(fmt::format("  {0:.2f} {1} is exceeded {2}; the limit is {3:g} {1}",
                                judgement.level.value, unit, how_often, criterion.limit));

  if (may_understate)
    summary.push_back(
        fmt::format("  that holds for these {} only, not for the criterion: see the warning",
                    population.item_noun));
  if (judgement.is_too_rare && judgement.verdict == "undecided") {
    summary.push_back(fmt::format("  {}", too_rare_cause));
  } else if (judgement.verdict == "undecided") {
    summary.push_back(fmt::format("  about {:.0f} {} should decide it", judgement.items_needed,
                                  population.item_noun));
  }
  // A limit that is met even so is met, and needs no warning.
  const std::string cause = first_cause(population, exceeded_pct, &PathTime::cause_of_overstating);
  if (!cause.empty() && judgement.verdict != "met")
    findings.warnings.push_back(heading + ": " + cannot_speak(exceeded_pct, cause));
}

}  // namespace guardband::scene
