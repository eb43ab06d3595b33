#pragma once

// The job keys and the ranges that every user of P.1812 has.

#include <string_view>

#include "guardband/job/section.hpp"
#include "guardband/radio/propagation/p1812.hpp"

namespace guardband::radio::p1812 {

inline constexpr job::Range freq_range_mhz{30.0, 6000.0};
inline constexpr job::Range time_range_pct{1.0, 50.0};
inline constexpr job::Range location_range_pct{1.0, 99.0};
inline constexpr job::Range antenna_height_range_m{1.0, 3000.0};
inline constexpr job::Range length_range_km{0.25, 3000.0};

/// delta_n, n0, polarisation, location_sigma_db and location_width_m.
[[nodiscard]] job::Keys model_keys();

/// Refuses a frequency outside the model's range.
[[nodiscard]] Model read_model(const job::Section& path, double freq_mhz);
[[nodiscard]] LocationSpread read_location_spread(const job::Section& path, double freq_mhz);

// Each of these warns, under `key`, of a value outside the model's range.
void check_length(const job::Section& table, std::string_view key, double length_km);
void check_height(const job::Section& table, std::string_view key, double height_m);
void check_latitude(const job::Section& table, std::string_view key, double lat_deg);

}  // namespace guardband::radio::p1812
