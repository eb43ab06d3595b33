#pragma once

// The path of a calculator that reads the ground between its ends.

#include <optional>
#include <string>

#include "api/calculators/calculator.hpp"
#include "guardband/geo/terrain.hpp"
#include "guardband/radio/propagation/p452.hpp"

namespace guardband::api::over_ground {

/// A profile or a length, and the middle of the path.
[[nodiscard]] job::Keys path_keys();
/// For "tx_" or "rx_".
[[nodiscard]] job::Keys place_keys(const std::string& end);
[[nodiscard]] job::Key coast_key(const std::string& end);
[[nodiscard]] job::Keys terrain_keys();

/// `terrain` is that of the case before. Its tiles stay in memory if this case has the same files.
[[nodiscard]] geo::Profile read_profile(const job::Section& in, radio::p452::Edition edition,
                                        std::optional<geo::Terrain>& terrain);

/// Where the climate is taken.
[[nodiscard]] geo::LatLon read_centre(const job::Section& in, radio::p452::Edition edition,
                                      double length_km, bool needs_lon);

/// What P.452 and P.1812 both find of a path's shape and climate, from `path_type` to `beta0_pct`.
[[nodiscard]] Terms shape_terms(const radio::p452::Geometry<double>& shape,
                                const radio::p452::PathTerms<double>& terms, double delta_n);

}  // namespace guardband::api::over_ground
