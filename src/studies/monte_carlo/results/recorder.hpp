#pragma once

#include <array>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "guardband/core/exceedance_curve.hpp"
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

  /// Whether it wants each station's power into a victim.
  [[nodiscard]] bool takes_stations() const {
    return contributors_ != nullptr || scenario_.thinning;
  }
  /// Takes those of one block of stations, by their numbers.
  template <class Number>
  void add_stations(std::size_t victim, double weight, std::span<const Number> stations,
                    std::span<const Number> powers_mw);

  [[nodiscard]] Trace* trace() const { return trace_; }

 private:
  void add_level(std::size_t victim, double level_dbw);
  /// `name` is asked for only the first time.
  template <class Number, class Name>
  void count(std::size_t slot, const Name& name, Quantity quantity, std::span<const Number> values);

  const Scenario& scenario_;
  engine::Partial& partial_;
  bool keeps_samples_;
  ContributorTally* contributors_;
  Trace* trace_;
  std::uint64_t snapshot_ = 0;
  std::array<std::int64_t, 2> snapshot_bits_{};  ///< Without interferers, and with them.
  std::vector<core::Histogram*> histograms_;     ///< By subject, and then by quantity or stratum.
  std::span<std::int64_t> totals_;
  std::span<std::int64_t> carries_;
  std::span<std::int64_t> batches_;  ///< Empty without interferers.
  /// What turns each victim's interference into its I/N, and into its power flux density.
  std::vector<std::array<double, 2>> offsets_db_;
  std::vector<double> sample_dbw_;
  std::vector<std::array<double, Thinning::units_drawn>> units_mw_;  ///< By victim.
};

/// Reads back what recorders put into a partial.
class Recording {
 public:
  Recording(const Scenario& scenario, const engine::Partial& partial)
      : scenario_(scenario), partial_(partial) {}

  [[nodiscard]] const core::Histogram& histogram(Quantity quantity, std::size_t subject) const;
  /// In place of that, for the levels at a victim whose snapshots are not a plain sample.
  [[nodiscard]] std::optional<core::ExceedanceCurve> curve(Quantity quantity,
                                                           std::size_t subject) const;
  /// Either of those, and `pfd_0dbi` too, which is the interference moved by a constant.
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
  mutable std::map<std::size_t, core::ExceedanceCurve> interference_curves_;  ///< By victim.
};

}  // namespace guardband::studies::monte_carlo
