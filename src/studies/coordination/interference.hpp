#pragma once

#include "guardband/radio/propagation/p452/sweep.hpp"
#include "studies/coordination/scenario.hpp"

namespace guardband::studies::coordination {

/// The interference along one radial after another, about one position.
class RadialInterference {
 public:
  RadialInterference(const Scenario& scenario, geo::LatLon station, core::Kernel kernel);

  /// Throws if any receiver's interference is not a number.
  void sweep(double azimuth_deg);

  /// How far the interference is above a criterion's level, by sample, from sample 1 on.
  [[nodiscard]] const std::vector<double>& excess_db(std::size_t criterion) const {
    return levels_.loss_db[criterion];
  }
  /// The last sample above the level; 0 if none is.
  [[nodiscard]] std::size_t last_exceeded(std::size_t criterion) const;

  [[nodiscard]] const geo::Track& track() const { return track_; }
  [[nodiscard]] std::size_t void_count() const { return profile_.void_count; }

 private:
  void find_mid_latitudes();

  const Scenario& scenario_;
  core::Kernel kernel_;
  std::vector<radio::p452::TimeShare> times_;
  radio::p452::Link link_;
  geo::Track track_;
  geo::Profile profile_;
  std::vector<double> mid_lat_deg_;
  radio::p452::RadialLosses levels_;  ///< Losses, which `sweep` turns into excesses in place.
};

}  // namespace guardband::studies::coordination
