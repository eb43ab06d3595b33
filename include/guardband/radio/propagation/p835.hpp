#pragma once

// Reference atmospheres: Rec. ITU-R P.835-6, Annex 1.

#include <functional>

#include "guardband/job/section.hpp"

namespace guardband::radio {

struct Air {
  double pressure_hpa = 1013.25;  ///< Of dry air and water vapour together.
  double temp_k = 288.15;
  double water_vapour_g_m3 = 7.5;
};

/// Rec. ITU-R P.676-13, eq. (4).
[[nodiscard]] constexpr double vapour_pressure_hpa(double water_vapour_g_m3, double temp_k) {
  return water_vapour_g_m3 * temp_k / 216.7;
}

/// N = (n - 1) 1e6: Rec. ITU-R P.453-14, eq. (6).
[[nodiscard]] double refractivity(const Air& air);
/// Its wet term: Rec. ITU-R P.453-14, eq. (4).
[[nodiscard]] double wet_refractivity(const Air& air);

inline constexpr double top_of_atmosphere_km = 100.0;

/// The air at a height above sea level, from 0 to 100 km.
using Atmosphere = std::function<Air(double height_km)>;

/// The mean annual global atmosphere (§1), scaled to this water vapour at the ground.
[[nodiscard]] Atmosphere mean_global_atmosphere(double water_vapour_g_m3, double ground_km);

enum class Season { summer, winter };

/// The low-, mid- or high-latitude atmosphere (§2 to §4), in either hemisphere.
[[nodiscard]] Atmosphere regional_atmosphere(double lat_deg, Season season);

/// `ground_m`, and either `water_vapour_g_m3` or `lat_deg` and `season`.
[[nodiscard]] job::Keys atmosphere_keys();
[[nodiscard]] Atmosphere read_atmosphere(const job::Section& section);

}  // namespace guardband::radio
