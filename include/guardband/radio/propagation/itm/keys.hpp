#pragma once

// ITM's keys and limits, for a [path] and for the calculator alike.

#include "guardband/job/section.hpp"
#include "guardband/radio/propagation/itm.hpp"

namespace guardband::radio::itm {

// NTIA's program refuses what lies outside these.
inline constexpr job::Range freq_range_mhz{20.0, 20'000.0};
inline constexpr job::Range height_range_m{0.5, 3000.0};

/// Shares beyond this are more than 3.1 deviations from the median, where it warns.
inline constexpr job::Range sound_range_pct{0.1, 99.9};
inline constexpr job::Range sound_range_m{1000.0, 1e6};
inline constexpr double steepest_rad = 0.2;

/// The air, the ground, `mdvar` and `situation_pct`.
[[nodiscard]] job::Keys condition_keys();
/// The terrain's irregularity and the siting of both ends.
[[nodiscard]] job::Keys area_keys();

[[nodiscard]] Conditions read_conditions(const job::Section& table, double freq_mhz,
                                         bool has_profile);
[[nodiscard]] Area read_area(const job::Section& table, double ground_m);

// Each of these warns under `key` of what the model is not meant for, or refuses it.
void check_height(const job::Section& table, std::string_view key, double height_m);
void check_share(const job::Section& table, std::string_view key, double pct);
/// `rise_m` is from one antenna to the other.
void check_shortness(const job::Section& table, std::string_view key, double length_m,
                     double rise_m);
void check_surface_refractivity(const job::Section& table, double refractivity);

/// Why the model refuses this refractivity at the ground; empty if it does not.
[[nodiscard]] std::string fault_of_surface_refractivity(double refractivity);

}  // namespace guardband::radio::itm
