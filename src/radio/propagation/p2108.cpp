#include "guardband/radio/propagation/p2108.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "guardband/radio/propagation/p526.hpp"

namespace guardband::radio {
namespace {

/// One column of Tables 7 and 8 of edition 2, under the Recommendation's symbols.
struct RiseCoefficients {
  double a_k, b_k, c_k, a_c, b_c, a_v, b_v;
  double a_kp, b_kp, a_cp, b_c1p, b_c2p, b_c3p, b_c4p, c_cp, a_vp, b_vp;
};

constexpr std::array<RiseCoefficients, 3> low_mid_and_high_rise{{
    {4.9, 6.7, 2.6, 0.19, 0, 1.4, 74, 6.0, 0.07, 0.15, 5.4, -0.3, 3.2, 0.07, -27, 1.6, -17},
    {-2.6, 6.6, 2.0, 0.42, -6.7, 0.15, 97, 3.6, 0.05, 0.17, 13, -0.2, 3.7, 0.05, -41, 1, -21},
    {2.4, 7.0, 1.0, 0.19, -2.7, 0.15, 98, 5.0, 0.003, 0.17, 32.6, 0.012, -23.9, -0.07, -41, 1, -18},
}};

HeightAwareClutter::Share rising_share(double at_zenith_pct, double k, double offset_deg) {
  const double rate_per_deg = std::max(k, 0.01) / 90.0;
  return {at_zenith_pct / 100.0 / -std::expm1(-rate_per_deg * (90.0 + offset_deg)), rate_per_deg,
          offset_deg};
}

}  // namespace

double height_gain_loss_db(double freq_ghz, double height_m, double clutter_height_m,
                           double street_width_m, bool is_open_ground) {
  if (height_m >= clutter_height_m) return 0.0;
  if (is_open_ground) {
    return -(21.8 + 6.2 * log10(freq_ghz)) * log10(height_m / clutter_height_m);  // eq. (2b)
  }
  const double depth_m = clutter_height_m - height_m;
  const double angle_deg = core::to_degrees(atan(depth_m / street_width_m));
  return knife_edge_loss_db(0.342 * sqrt(freq_ghz * depth_m * angle_deg)) - 6.03;  // eq. (2a)
}

TerrestrialClutter::TerrestrialClutter(double freq_ghz, int edition) {
  const double log_freq = log10(freq_ghz);
  const double long_path_db =  // eq. (4)
      edition == 0 ? 23.5 + 9.6 * log_freq
                   : -2.0 * log10(std::pow(10.0, -5.0 * log_freq - 12.5) + std::pow(10.0, -16.5));
  long_path_weight = std::pow(10.0, -0.2 * long_path_db);
  weight_at_1_km = std::pow(10.0, -0.2 * (32.98 + 3.0 * log_freq));  // eq. (5)
  long_path_sigma_db = edition == 0 ? 6.0 : 4.0;
  median_at_2_km_db = terrestrial_clutter_db(2.0, 0.0, *this);
  sigma_at_2_km_db = terrestrial_clutter_db(2.0, 1.0, *this) - median_at_2_km_db;
  has_ceiling = edition != 0;
}

HeightAwareClutter::HeightAwareClutter(double freq_ghz, double station_height_m,
                                       double median_clutter_height_m)
    : zenith_mean_db(8.54 + std::pow(freq_ghz, 0.63)),  // eq. (13)
      zenith_sigma_db(0.056 + std::pow(freq_ghz, 0.19)) {
  const RiseCoefficients& c = low_mid_and_high_rise.at(median_clutter_height_m <= 8.0    ? 0
                                                       : median_clutter_height_m <= 20.0 ? 1
                                                                                         : 2);
  const double h_m = station_height_m;
  line_of_sight = rising_share(std::min(c.a_v * h_m + c.b_v, 100.0),  // eq. (8)
                               std::pow((h_m + c.a_k) / c.b_k, c.c_k), c.a_c * h_m + c.b_c);
  fresnel_clear = rising_share(  // eq. (10)
      std::min(c.a_vp * h_m + c.b_vp, 0.0) * std::pow(freq_ghz, -0.55) + 100.0,
      c.a_kp * exp(c.b_kp * h_m),
      std::pow(freq_ghz * 1e9, c.a_cp) + c.b_c1p * exp(c.b_c2p * h_m) +
          c.b_c3p * exp(c.b_c4p * h_m) + c.c_cp);
}

}  // namespace guardband::radio
