#pragma once

// A criterion against sampled levels.

#include <string>
#include <vector>

#include "guardband/core/exceedance_curve.hpp"
#include "scene/criterion.hpp"
#include "scene/paths/path_time.hpp"

namespace guardband::scene {

/// Uniform draws have 23 bits, so each model's tail ends near one in 10^7. A share must be some ten
/// times that for the cut not to show.
inline constexpr double rarest_share_pct = 1e-4;

/// The levels that a run has drawn.
struct Samples {
  const core::Histogram& levels;
  double offset_db = 0.0;  ///< Turns them into the criterion's measure.
  std::uint64_t independent_count = 0;
  std::uint64_t item_count = 0;
  /// It speaks in place of `levels`, where those are not a plain sample.
  const core::ExceedanceCurve* curve = nullptr;
};

struct Judgement {
  core::Estimate level;
  core::Estimate margin_db;  ///< The limit less the level.
  std::string verdict;
  bool is_too_short = false;
  bool is_too_rare = false;  ///< Whether the share is below what the random draws resolve.
  /// If more items could decide it: how many bound the interval at all, or else about how many
  /// clear the limit. Otherwise NaN.
  double items_needed = std::numeric_limits<double>::quiet_NaN();

  core::Estimate failing_pct{};  ///< The share of the samples that are over the limit.

  [[nodiscard]] double half_width_db() const {
    return level.high == level.low ? 0.0 : (level.high - level.low) / 2.0;
  }
};

/// "met", "exceeded" or "undecided", by the whole interval.
[[nodiscard]] std::string verdict_on(const core::Estimate& margin_db);

[[nodiscard]] Judgement judge(const Criterion& criterion, const Samples& samples);

/// The first columns of the table `criteria`. `item_noun` is plural.
[[nodiscard]] std::vector<results::Heading> judgement_headings(std::string_view item_noun);
[[nodiscard]] std::vector<results::Cell> judgement_cells(const Criterion& criterion,
                                                         const Judgement& judgement);

/// Its last columns.
[[nodiscard]] std::vector<results::Heading> failing_headings();
[[nodiscard]] std::vector<results::Cell> failing_cells(const Judgement& judgement);

/// What a run's items are a sample of.
struct Population {
  std::string_view item_noun;  ///< Plural: "snapshots".
  /// The times at which the paths that reach the receiver are taken.
  std::vector<PathTime> path_times{};
  bool counts_links = false;  ///< Whether an item has a sample for each link of a network.
  bool redraws_places =
      false;  ///< Or clutter, or anything else that in nature does not change with time.
};

/// Requires a share of time, and warns if these items cannot speak for it.
void check_criterion(const Criterion& criterion, const Population& population);
/// Adds the verdict to the summary. `heading` names the criterion, and its victim if need be.
void summarise(const std::string& heading, const Criterion& criterion, const Judgement& judgement,
               const Population& population, results::Findings& findings);

}  // namespace guardband::scene
