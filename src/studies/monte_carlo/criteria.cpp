#include "studies/monte_carlo/criteria.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace guardband::studies::monte_carlo {
namespace {

constexpr std::array limited_quantities{Quantity::interference, Quantity::inr, Quantity::pfd,
                                        Quantity::throughput_loss};

Quantity read_limited_quantity(const job::Section& section, const Scenario& scenario) {
  std::vector<Quantity> given;
  std::vector<std::string_view> keys;
  for (const Quantity quantity : limited_quantities) {
    keys.push_back(info_of(quantity).name);
    if (section.has(keys.back())) given.push_back(quantity);
  }
  const auto has_own_limit = [](const OtherSystem& system) {
    return system.own_limit_dbw.has_value();
  };
  if (given.empty() && std::ranges::any_of(scenario.systems, has_own_limit))
    return Quantity::interference;
  if (given.size() != 1)
    section.fail("", fmt::format("give exactly one of {}", fmt::join(keys, ", ")));
  return given.front();
}

bool has_quantity(const Scenario& scenario, std::size_t subject, Quantity quantity) {
  if (subject == scenario.systems.size())
    return scenario.has_interferers() && quantity != Quantity::pfd;
  if (subject >= scenario.victim_count || quantity == Quantity::throughput_loss) return false;
  return quantity != Quantity::pfd || scenario.systems[subject].effective_area_db_m2.has_value();
}

}  // namespace

job::Key criteria_key() {
  const job::Range level{-400, 200};
  return job::tables(
      "criterion",
      {job::text("name", "Names it in the results and in --set"),
       job::text("victim", "The name of a victim, or \"network\"; by default it holds for each"),
       job::number("interference_dbw", level,
                   "The limit, in the victim's band; by default an altimeter's own"),
       job::number("inr_db", level, "The limit, as I/N"),
       job::number("pfd_dbw_m2", level, "The limit, as a power flux density"),
       job::number("throughput_loss_pct", {0, 100}, "The limit, for the network as the victim"),
       job::number("exceeded_pct", {1e-7, 99.9}, "How often the limit may be exceeded")},
      "What protects a victim");
}

std::vector<Criterion> read_criteria(const job::Section& job, const Scenario& scenario) {
  std::vector<Criterion> criteria;
  for (const job::Section& section : job.tables("criterion")) {
    const Quantity quantity = read_limited_quantity(section, scenario);
    const std::string_view key = info_of(quantity).name;
    const std::size_t earlier_count = criteria.size();
    for (std::size_t subject = 0; subject <= scenario.systems.size(); ++subject) {
      if (!has_quantity(scenario, subject, quantity)) continue;
      if (section.has("victim") && section.text("victim") != scenario.name_of(subject)) continue;
      std::optional<double> limit;
      if (subject < scenario.victim_count) limit = scenario.systems[subject].own_limit_dbw;
      if (section.has(key)) limit = section.number(key);
      if (!limit) continue;
      criteria.push_back({section.has("name") ? section.text("name") : std::string(key), quantity,
                          subject, *limit, section.number("exceeded_pct")});
    }
    if (criteria.size() > earlier_count) continue;
    if (section.has("victim")) {
      section.fail("victim",
                   fmt::format("no victim named \"{}\" has {}", section.text("victim"), key));
    }
    section.fail(key, "no victim has this quantity");
  }
  return criteria;
}

Judgement judge(const Criterion& criterion, const Recording& recording) {
  const std::uint64_t independent =
      recording.independent_count(criterion.quantity, criterion.subject);
  const std::uint64_t needed = core::samples_needed(criterion.exceeded_pct);
  const core::Estimate level =
      core::value_exceeded(recording.histogram(criterion.quantity, criterion.subject),
                           criterion.exceeded_pct, independent);
  // Levels are whole hundredths; so is the margin, where the limit is.
  const auto margin_db = [&](double value) {
    return round_to_even((criterion.limit - value) * 1e6) / 1e6;
  };
  Judgement judgement{
      .level = level,
      .margin_db = {margin_db(level.value), margin_db(level.high), margin_db(level.low)},
      .verdict = "undecided",
      .is_too_short = independent < needed};
  const auto snapshots = static_cast<double>(recording.snapshot_count());
  if (judgement.is_too_short) {
    judgement.snapshots_needed = std::ceil(
        static_cast<double>(needed) * (snapshots / max(static_cast<double>(independent), 1.0)));
  } else if (judgement.margin_db.low >= 0.0) {
    judgement.verdict = "met";
  } else if (judgement.margin_db.high < 0.0) {
    judgement.verdict = "exceeded";
  } else {
    // The interval narrows with the square root of the count, and cannot get below a bin.
    const double reach_db =
        judgement.margin_db.value >= 0.0 ? level.high - level.value : level.value - level.low;
    const double excess = max(reach_db / max(abs(judgement.margin_db.value), 0.01), 1.0);
    judgement.snapshots_needed =
        std::isfinite(excess) ? std::ceil(2.0 * snapshots * square(excess)) : 4.0 * snapshots;
  }
  return judgement;
}

}  // namespace guardband::studies::monte_carlo
