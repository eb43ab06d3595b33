#pragma once

// Loss over terrain from a point to an area: Rec. ITU-R P.1812-8. Valid for 30 MHz to 6 GHz, 0.25
// to 3,000 km, 1 to 50 % of an average year and 1 to 99 % of locations. It takes P.452's inputs,
// but for the terminals' gains and clutter.

#include <span>
#include <string_view>

#include "guardband/radio/propagation/p1812/locations.hpp"
#include "guardband/radio/propagation/p1812/losses.hpp"
#include "guardband/radio/propagation/p452/sweep.hpp"

namespace guardband::radio::p1812 {

inline constexpr std::string_view edition_name = "ITU-R P.1812-8";

/// One analysed path, from which the loss for any share of time or of locations costs little.
struct Path {
  p452::Geometry<double> geometry;
  p452::PathTerms<double> terms;

  /// At the median over locations. Their total is L_bc of eq. (63).
  [[nodiscard]] p452::Losses<double> losses(double time_pct) const {
    return p452::losses(terms, time_terms(time_pct));
  }
};

/// The share of locations at each receiver of a radial.
struct RadialLocations {
  LocationSpread spread{};
  double pct = 50.0;
  /// Whether the receiver stands at the start of the radial, and the transmitters along it.
  bool is_at_start = false;
};

/// Threads may share it.
class Model {
 public:
  Model(double freq_ghz, p452::Polarisation polarisation)
      : constants_({.freq_ghz = freq_ghz, .polarisation = polarisation}) {}

  /// Scans the whole profile. One of fewer than four samples is resampled, and one shorter than 1 m
  /// is taken as 1 m long.
  [[nodiscard]] Path path(const geo::Profile& profile, const p452::Link& link) const;

  /// L_b for each receiver and each share of the year, as p452::sweep finds it.
  void sweep(const p452::Radial& radial, std::span<const p452::TimeShare> times,
             const RadialLocations& locations, core::Kernel kernel,
             p452::RadialLosses& losses) const;
  /// The same, path by path.
  void sweep_path_by_path(const p452::Radial& radial, std::span<const p452::TimeShare> times,
                          const RadialLocations& locations, p452::RadialLosses& losses) const;

  [[nodiscard]] double freq_ghz() const { return constants_.conditions.freq_ghz; }

 private:
  p452::Constants constants_;
};

}  // namespace guardband::radio::p1812
