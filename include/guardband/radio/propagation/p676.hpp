#pragma once

// Attenuation by atmospheric gases, line by line: Rec. ITU-R P.676-13, Annex 1. Editions 11 and 12
// have the same lines and formulas. Valid up to 1000 GHz.

#include <vector>

#include "guardband/radio/propagation/p835.hpp"

namespace guardband::radio {

struct GasAttenuation {
  double oxygen_db_km = 0.0;
  double water_vapour_db_km = 0.0;

  [[nodiscard]] double total_db_km() const { return oxygen_db_km + water_vapour_db_km; }
};

/// §1, eqs. (1) to (9).
[[nodiscard]] GasAttenuation specific_attenuation(double freq_ghz, double dry_pressure_hpa,
                                                  double temp_k, double water_vapour_g_m3);

/// Rays through the layers of §2.2.1, from a station up to a greater height. Building it takes a
/// few milliseconds, and each elevation a few microseconds.
class SlantPath {
 public:
  SlantPath(double freq_ghz, const Atmosphere& atmosphere, double station_km,
            double top_km = top_of_atmosphere_km);

  /// A ray that leaves below the horizontal dips first (§2.2.2), but not below sea level.
  [[nodiscard]] double gas_loss_db(double apparent_elevation_deg) const;

 private:
  struct Layer {
    double bottom_radius_km;
    double top_radius_km;
    double refractive_index;
    double attenuation_db_km;
  };

  static std::vector<Layer> layers_between(double freq_ghz, const Atmosphere& atmosphere,
                                           double bottom_km, double top_km);
  static double crossing_loss_db(const std::vector<Layer>& layers, double snell_constant_km);

  std::vector<Layer> above_;
  std::vector<Layer> below_;
};

}  // namespace guardband::radio
