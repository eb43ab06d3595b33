#pragma once

// What Rec. ITU-R P.452 needs to know of a path. Sections and equations in this folder are numbered
// as in editions 16 and 17.

#include <optional>

#include "guardband/geo/profile.hpp"

namespace guardband::radio::p452 {

using geo::Profile;
using geo::Zone;

enum class Edition { p452_16 = 16, p452_17 = 17, p452_18 = 18 };

enum class Polarisation { horizontal, vertical };

/// What holds for every path of a study.
struct Conditions {
  Edition edition = Edition::p452_18;
  double freq_ghz = 0.0;  ///< 0.1 to 50.
  Polarisation polarisation = Polarisation::horizontal;
  double pressure_hpa = 1013.0;
  double temp_c = 15.0;
  /// If so, `pressure_hpa` is that at sea level, and each path has the pressure of P.835's mean
  /// atmosphere at the mean height of its ground.
  bool pressure_follows_ground = false;
};

/// Level ground in `step_count` equal steps.
[[nodiscard]] Profile flat_profile(double length_km, int step_count = 100, Zone zone = Zone::inland,
                                   double height_m = 0.0);

struct Terminal {
  double height_m = 0.0;  ///< Above the ground; positive.
  double gain_dbi = 0.0;  ///< Towards the horizon. It enters the troposcatter coupling loss alone.
  double clutter_height_m = 0.0;     ///< h_a of §4.5, for editions 16 and 17.
  double clutter_distance_km = 0.0;  ///< d_k.
  /// Over land to the coast, along the path; taken from the profile's zones if absent.
  std::optional<double> coast_km{};
};

struct Refractivity {
  double delta_n = 0.0;  ///< Lapse rate in the lowest kilometre, N-units/km; 0 to below 157.
  double n0 = 0.0;       ///< At sea level, N-units.
};

struct Link {
  Terminal tx;
  Terminal rx;
  Refractivity refractivity;
  double lat_deg = 0.0;  ///< At mid-path.
};

/// The share of time for which a loss is not exceeded.
struct TimeShare {
  static constexpr double min_pct = 0.001;
  static constexpr double max_pct = 50.0;

  double pct = max_pct;
  bool of_worst_month = false;  ///< Else of an average year.
};

}  // namespace guardband::radio::p452
