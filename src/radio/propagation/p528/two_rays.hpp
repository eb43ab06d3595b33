#pragma once

// The direct ray, and the one that the ground reflects: P.528-5, §7 to §9.

#include "radio/propagation/p528/constants.hpp"

namespace guardband::radio::p528 {

/// The rays of one grazing angle, on an Earth whose radius depends on that angle.
class TwoRays {
 public:
  TwoRays(const Terminal& low, const Terminal& high, double tan_grazing);
  /// The distance must be within the horizon.
  [[nodiscard]] static TwoRays at_distance(const Terminal& low, const Terminal& high,
                                           double distance_km);
  /// The rays whose lengths differ by this much, which is less than those of `nearer` do.
  [[nodiscard]] static TwoRays at_detour(const Terminal& low, const Terminal& high,
                                         double detour_km, const TwoRays& nearer);

  [[nodiscard]] double distance_km() const {  // (7-11)
    return radius_km_ * (low_.angle_rad + high_.angle_rad);
  }
  [[nodiscard]] double direct_km() const;
  /// How much longer the reflected ray is.
  [[nodiscard]] double detour_km() const;
  /// The elevation of the direct ray at the low end and at the high one.
  [[nodiscard]] std::array<double, 2> elevations_rad() const;

  /// The reflected field, as a share of the direct one.
  [[nodiscard]] double reflected_share(const Model& model) const;
  /// What the reflected ray takes from the direct one. It never adds.
  [[nodiscard]] double loss_db(const Model& model) const;

 private:
  /// From the point of reflection to one end.
  struct Leg {
    double length_km;
    double angle_rad;  ///< At the centre of the Earth.
  };

  [[nodiscard]] Leg leg_to(const Terminal& end) const;

  double tan_grazing_;
  double cos_grazing_;
  double sin_grazing_;
  double radius_km_;
  Leg low_;
  Leg high_;
  bool is_overhead_ = false;
};

}  // namespace guardband::radio::p528
