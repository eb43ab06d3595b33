#pragma once

// The job keys that every user of P.452 has.

#include <memory>
#include <string_view>
#include <vector>

#include "guardband/job/section.hpp"
#include "guardband/radio/propagation/p452/inputs.hpp"

namespace guardband::radio::p452 {

inline constexpr job::Range freq_range_mhz{100.0, 50'000.0};
inline constexpr job::Range time_range_pct{TimeShare::min_pct, TimeShare::max_pct};
inline constexpr job::Range antenna_height_range_m{0.01, 30'000.0};

/// "P.452-16" and so on, for a job::choice.
[[nodiscard]] std::vector<std::string> model_names();
[[nodiscard]] Edition edition_of(std::string_view model_name);

/// delta_n, n0, pressure_hpa, temp_c and polarisation.
[[nodiscard]] job::Keys climate_keys();

[[nodiscard]] Polarisation read_polarisation(const job::Section& path);

/// Refuses a frequency outside the model's range.
[[nodiscard]] Conditions read_conditions(const job::Section& path, Edition edition,
                                         double freq_mhz);

/// Delta N and N0, each as one number or from the user's copy of the ITU's map.
class RefractivityMaps {
 public:
  explicit RefractivityMaps(const job::Section& path);

  [[nodiscard]] bool is_uniform() const { return delta_n_.size() == 1 && n0_.size() == 1; }
  [[nodiscard]] Refractivity at(geo::LatLon point) const;

 private:
  std::vector<double> delta_n_;
  std::vector<double> n0_;
};

/// height_m, clutter_height_m and clutter_distance_km, each after `prefix`, such as "tx_".
[[nodiscard]] job::Keys terminal_keys(const std::string& prefix = "");
/// Refuses clutter at the terminal in edition 18, which has none.
[[nodiscard]] Terminal read_terminal(const job::Section& table, Edition edition,
                                     const std::string& prefix = "");

/// The same without its height.
[[nodiscard]] Terminal read_terminal_clutter(const job::Section& table, Edition edition,
                                             const std::string& prefix = "");

/// Refuses a share of the worst month whose annual share lies outside the model's range.
void check_time_share(const job::Section& table, std::string_view key, TimeShare time,
                      double lat_deg, double sea_fraction);

}  // namespace guardband::radio::p452
