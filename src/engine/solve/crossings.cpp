#include "engine/solve/crossings.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace guardband::engine {
namespace {

/// One of the three curves of a margin, and the side of zero on which a search is to end.
struct Goal {
  double core::Estimate::*curve;
  bool is_met;

  [[nodiscard]] double margin_db(const Trial& trial) const { return trial.margin.db.*curve; }
  [[nodiscard]] bool holds_at(const Trial& trial) const {
    return (margin_db(trial) >= 0.0) == is_met;
  }
};

/// How near zero a margin must come. More digits than its interval has would be noise.
double tolerance_db(const Trial& trial) {
  constexpr double exact_db = 0.002;
  constexpr double one_bin_db = 0.011;
  const double width_db = trial.margin.db.high - trial.margin.db.low;
  if (width_db == 0.0) return exact_db;
  return std::isfinite(width_db) ? std::max(0.1 * width_db, one_bin_db) : 10.0 * one_bin_db;
}

bool rises_and_falls(const std::vector<Trial>& scan) {
  constexpr double slight_db = 0.5;
  bool rises = false;
  bool falls = false;
  for (std::size_t i = 1; i < scan.size(); ++i) {
    rises = rises || scan[i].margin.db.low > scan[i - 1].margin.db.high + slight_db;
    falls = falls || scan[i].margin.db.high < scan[i - 1].margin.db.low - slight_db;
  }
  return rises && falls;
}

class CrossingSearch {
 public:
  CrossingSearch(const job::Unknown& unknown, const std::function<Trial(double)>& try_value)
      : unknown_(unknown),
        try_value_(try_value),
        is_logarithmic_(unknown.from > 0.0 && unknown.to >= 20.0 * unknown.from) {}

  std::vector<Trial> scan() {
    for (std::size_t step = 0; step <= unknown_.step_count; ++step) {
      trial_at(between(unknown_.from, unknown_.to,
                       static_cast<double>(step) / static_cast<double>(unknown_.step_count)));
    }
    return trials();
  }

  Crossing narrow_crossing(const Trial& met, const Trial& exceeded) {
    Crossing crossing{narrow({&core::Estimate::value, true}, met, exceeded),
                      met.value > exceeded.value};
    crossing.surely_met =
        find_beside(crossing.just_met, crossing.is_met_above, {&core::Estimate::low, true});
    crossing.surely_exceeded =
        find_beside(crossing.just_met, !crossing.is_met_above, {&core::Estimate::high, false});
    return crossing;
  }

  [[nodiscard]] std::vector<Trial> trials() const {
    std::vector<Trial> all;
    all.reserve(trials_.size());
    for (const auto& [value, trial] : trials_) all.push_back(trial);
    return all;
  }

 private:
  /// Rounded to what the summary prints, so that a user can run the very same case.
  [[nodiscard]] double between(double from, double to, double share) const {
    if (share == 0.0 || share == 1.0) return share == 0.0 ? from : to;
    const double value =
        is_logarithmic_ ? from * std::pow(to / from, share) : std::lerp(from, to, share);
    if (unknown_.is_whole) return std::round(value);
    const double scale = is_logarithmic_ ? value : unknown_.to - unknown_.from;
    const double per_unit = std::pow(10.0, 4.0 - std::floor(std::log10(scale)));
    return std::round(value * per_unit) / per_unit;
  }

  const Trial& trial_at(double value) {
    const auto known = trials_.find(value);
    return known != trials_.end() ? known->second
                                  : trials_.emplace(value, try_value_(value)).first->second;
  }

  /// The goal holds at `inside` and not at `outside`. Gives a trial at which it only just holds.
  Trial narrow(Goal goal, Trial inside, Trial outside) {
    for (int step = 0; std::abs(goal.margin_db(inside)) > tolerance_db(inside); ++step) {
      // Aiming a little inside keeps the secant from creeping up to the root from outside.
      const double aim_db = (goal.is_met ? 0.5 : -0.5) * tolerance_db(inside);
      const double secant =
          (goal.margin_db(inside) - aim_db) / (goal.margin_db(inside) - goal.margin_db(outside));
      const bool bisects = step % 3 == 2 || !(secant > 0.0 && secant < 1.0);
      const auto is_within = [&](double value) {
        return (value - inside.value) * (value - outside.value) < 0.0;
      };
      double value = between(inside.value, outside.value, bisects ? 0.5 : secant);
      if (!is_within(value)) value = between(inside.value, outside.value, 0.5);
      if (!is_within(value)) break;  // The margin jumps here.
      const Trial& trial = trial_at(value);
      (goal.holds_at(trial) ? inside : outside) = trial;
    }
    return inside;
  }

  /// The nearest place on one side of `start` at which the goal holds.
  std::optional<Trial> find_beside(const Trial& start, bool is_above, Goal goal) {
    if (goal.holds_at(start)) return start;
    std::vector<Trial> all = trials();
    if (!is_above) std::ranges::reverse(all);
    const auto first = std::ranges::find(all, start.value, &Trial::value);
    const auto found =
        std::find_if(first, all.end(), [&](const Trial& trial) { return goal.holds_at(trial); });
    if (found == all.end()) return std::nullopt;
    return narrow(goal, *found, *(found - 1));
  }

  const job::Unknown& unknown_;
  const std::function<Trial(double)>& try_value_;
  bool is_logarithmic_;
  std::map<double, Trial> trials_;
};

}  // namespace

Crossings find_crossings(const job::Unknown& unknown,
                         const std::function<Trial(double value)>& try_value) {
  constexpr std::size_t most_narrowed = 4;
  CrossingSearch search(unknown, try_value);
  std::vector<Trial> scan = search.scan();
  Crossings found{.is_uneven = rises_and_falls(scan)};
  if (scan.back().is_met()) std::ranges::reverse(scan);
  for (std::size_t i = 1; i < scan.size(); ++i) {
    if (scan[i].is_met() == scan[i - 1].is_met() || ++found.count > most_narrowed) continue;
    found.narrowed.push_back(scan[i].is_met() ? search.narrow_crossing(scan[i], scan[i - 1])
                                              : search.narrow_crossing(scan[i - 1], scan[i]));
  }
  found.trials = search.trials();
  return found;
}

}  // namespace guardband::engine
