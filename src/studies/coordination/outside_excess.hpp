#pragma once

#include <span>

#include "studies/coordination/interference.hpp"

namespace guardband::studies::coordination {

/// For each criterion and fixed distance, the worst excess among the receivers farther than that
/// from the whole service area: eq. (18) of Leyva and Fortes.
class OutsideExcess {
 public:
  OutsideExcess(const Scenario& scenario, geo::LatLon station);

  void add(const RadialInterference& radial);

  /// By criterion, then by distance. Minus infinity where there was no such receiver.
  [[nodiscard]] std::span<const double> worst_db() const { return worst_db_; }

  /// How far from the station each of those is.
  [[nodiscard]] std::span<const double> distances_km() const { return distances_km_; }

 private:
  [[nodiscard]] bool is_new_worst(const RadialInterference& radial, std::size_t sample,
                                  std::size_t distance) const;

  const Scenario& scenario_;
  double station_gap_km_;
  std::vector<double> worst_db_;
  std::vector<double> distances_km_ = std::vector<double>(worst_db_.size());
};

}  // namespace guardband::studies::coordination
