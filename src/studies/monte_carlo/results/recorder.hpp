#pragma once

#include <span>
#include <vector>

#include "guardband/core/intervals.hpp"
#include "guardband/engine/partial.hpp"
#include "studies/monte_carlo/results/quantities.hpp"
#include "studies/monte_carlo/results/trace.hpp"
#include "studies/monte_carlo/scenario.hpp"

namespace guardband::studies::monte_carlo {

// A quantity belongs to a subject: the index of a neighbour, or one past the last for the
// network.

class ContributorTally;

/// Puts what the kernels find into a partial.
class Recorder {
 public:
  Recorder(const Scenario& scenario, engine::Partial& partial, bool keeps_samples,
           ContributorTally* contributors, Trace* trace = nullptr);

  void begin_snapshot(std::uint64_t number) { snapshot_ = number; }
  /// Takes each victim's interference.
  void end_snapshot(std::span<const double> interference_mw);
  void count_stations(std::size_t count);

  template <class Number>
  void add(Quantity quantity, std::size_t subject, std::span<const Number> values);
  template <class Number>
  void add(Quantity quantity, std::span<const Number> values) {
    add(quantity, scenario_.neighbours.size(), values);
  }

  [[nodiscard]] ContributorTally* contributors() const { return contributors_; }
  [[nodiscard]] Trace* trace() const { return trace_; }

 private:
  const Scenario& scenario_;
  engine::Partial& partial_;
  bool keeps_samples_;
  ContributorTally* contributors_;
  Trace* trace_;
  std::uint64_t snapshot_ = 0;
  std::array<std::int64_t, 2> snapshot_bits_{};  ///< Without interferers, and with them.
  std::vector<core::Histogram*> histograms_;
  std::span<std::int64_t> totals_;
  std::span<std::int64_t> carries_;
  std::span<std::int64_t> batches_;  ///< Empty without interferers.
  /// What turns each victim's interference into its I/N, and into its power flux density.
  std::vector<std::array<double, 2>> offsets_db_;
  std::vector<double> sample_dbw_;
};

/// Reads back what recorders put into a partial.
class Recording {
 public:
  Recording(const Scenario& scenario, const engine::Partial& partial)
      : scenario_(scenario), partial_(partial) {}

  [[nodiscard]] const core::Histogram& histogram(Quantity quantity, std::size_t subject) const;
  /// The same, and `pfd_0dbi` too, which is the interference moved by a constant.
  [[nodiscard]] core::Histogram distribution(Quantity quantity, std::size_t subject) const;
  [[nodiscard]] std::uint64_t snapshot_count() const;
  [[nodiscard]] std::uint64_t active_station_count() const;
  /// How many of a quantity's samples count as independent.
  [[nodiscard]] std::uint64_t independent_count(Quantity quantity, std::size_t subject) const;
  /// Of `throughput` or `interfered_throughput`, over all links.
  [[nodiscard]] double mean_bps_hz(Quantity quantity) const;
  /// The share of the mean throughput that interferers take.
  [[nodiscard]] core::Estimate throughput_loss_pct() const;

  /// With keep_samples: each snapshot's interference into each victim, in dBW.
  void for_each_sample(
      const std::function<void(std::uint64_t, std::span<const double>)>& visit) const;

 private:
  const Scenario& scenario_;
  const engine::Partial& partial_;
};

}  // namespace guardband::studies::monte_carlo
