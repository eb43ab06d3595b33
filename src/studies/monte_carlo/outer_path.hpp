#pragma once

// The path between the network and a victim or an interferer, as a choice of terms.

#include <optional>
#include <vector>

#include "guardband/core/lookup.hpp"
#include "guardband/job/section.hpp"
#include "guardband/radio/propagation/p2108.hpp"
#include "guardband/radio/propagation/p2109.hpp"
#include "guardband/radio/propagation/p619.hpp"
#include "guardband/radio/propagation/rooftop.hpp"
#include "guardband/results/findings.hpp"
#include "studies/monte_carlo/ground_path.hpp"
#include "studies/monte_carlo/placing.hpp"

namespace guardband::studies::monte_carlo {

/// Tables over elevation are spaced in sqrt(elevation + 2 degrees): finely at the horizon, where
/// the losses change fastest.
inline constexpr double elevation_table_offset_deg = 2.0;

/// The loss of a path that is cut off: even in double precision nothing is left of a signal.
inline constexpr double blocked_loss_db = 9999.0;

/// P.2108 §3.2.
struct GroundClutter {
  radio::TerrestrialClutter model;
  double ends = 1.0;
  bool shares_draw = false;  ///< Whether both ends are at the same percentage of locations.
};

/// A dish on a building, among stations and users that are all indoors.
struct RooftopPath {
  radio::CityBlock block;
  bool is_on_roof = true;
  bool has_shadowing = true;
  bool has_roof_edge = false;
  bool counts_own_building = true;
  /// Building entry for base stations: one loss, or P.2109 at one deviate, or else drawn.
  std::optional<double> bs_entry_loss_db;
  std::optional<double> bs_entry_deviate;
};

struct OuterPath {
  double free_space_at_1_m_db = 0.0;
  std::optional<core::Lookup> atmosphere_db;  ///< Gases and beam spreading.
  double fixed_atmosphere_db = 0.0;
  std::optional<GroundPath> ground;
  std::optional<RooftopPath> rooftop;

  std::optional<double> slant_clutter_k1;
  std::optional<std::array<radio::HeightAwareClutter, 2>>
      height_aware_clutter;  ///< Stations, users.
  std::optional<GroundClutter> ground_clutter;
  double cluttered_share = 1.0;  ///< Of slant paths.
  bool clutter_may_be_gain = true;

  double indoor_loss_db = 0.0;  ///< In place of building_entry.
  std::optional<radio::BuildingEntry> building_entry;
  std::optional<radio::Scintillation> scintillation;
  double aperture_gain = 1.0;  ///< Of the network's antenna, which averages the scintillation.

  double polarisation_loss_db = 0.0;
  /// A loss of the usual size. Kernels work relative to it, to stay within single precision.
  double typical_loss_db = 0.0;
  std::vector<results::ModelEdition> models;
};

struct PathEnds {
  const scene::Network& network;
  const scene::Topology& topology;
  const Placing& placing;
  double freq_mhz = 0.0;
  bool is_into_network = false;
  double usual_polarisation_loss_db = 0.0;
};

[[nodiscard]] job::Keys outer_path_keys();
[[nodiscard]] OuterPath read_outer_path(const job::Section& section, const PathEnds& ends);

}  // namespace guardband::studies::monte_carlo
