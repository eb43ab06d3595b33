#pragma once

#include "studies/coordination/scenario.hpp"

namespace guardband::studies::coordination {

/// The interference along one radial after another, about one position.
class RadialInterference {
 public:
  /// The station is as it is at `position`, but may stand somewhere near it.
  RadialInterference(const Scenario& scenario, std::size_t position, geo::LatLon station,
                     core::Kernel kernel);

  /// Throws if any receiver's interference is not a number.
  void sweep(double azimuth_deg);

  /// How far the interference is above a criterion's level, by sample, from sample 1 on.
  [[nodiscard]] const std::vector<double>& excess_db(std::size_t criterion) const {
    return excess_db_[criterion];
  }
  /// The last sample above the level, or within so much of it; 0 if none is.
  [[nodiscard]] std::size_t last_exceeded(std::size_t criterion, double within_db = 0.0) const;

  [[nodiscard]] const geo::Track& track() const { return track_; }
  [[nodiscard]] std::size_t void_count() const { return profile_.void_count; }

 private:
  /// Puts in, or adds to, each criterion's excess what one signal brings.
  void add_signal(scene::Signal signal, const scene::Radial& radial, bool is_first);

  const Scenario& scenario_;
  const RadioPair& radios_;
  const Mounting& mounting_;
  core::Kernel kernel_;
  std::vector<scene::TimeShare> times_;
  geo::Track track_;
  geo::Profile profile_;
  scene::RadialLosses losses_;
  std::vector<std::vector<double>> excess_db_;
};

/// The table `budget`: the terms at each receiver that the job asks about, for each criterion.
[[nodiscard]] results::Table budget_table(const Scenario& scenario, const BudgetRequest& request);

}  // namespace guardband::studies::coordination
