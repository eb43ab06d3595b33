#pragma once

#include <array>
#include <optional>
#include <string>

#include "guardband/radio/antenna/pattern_table.hpp"
#include "studies/monte_carlo/outer_path.hpp"
#include "studies/monte_carlo/placing.hpp"
#include "studies/monte_carlo/spectrum_share.hpp"

namespace guardband::studies::monte_carlo {

/// A victim of the network, or an interferer into it: a place, a pointing, an antenna and a path.
/// Its `kind` does no more than set defaults.
struct OtherSystem {
  std::string name;
  bool is_interferer = false;
  Placing placing;
  radio::PatternTable antenna;
  /// Whether its pattern takes plain differences of azimuth and elevation, as a scanning radar's.
  bool takes_angle_differences = false;
  OuterPath path;
  double feeder_loss_db = 0.0;
  std::array<SpectrumShare, 2> shares;  ///< By LinkDirection.

  double noise_dbw = 0.0;
  std::optional<double> own_limit_dbw;         ///< For a criterion that gives no level.
  std::optional<double> effective_area_db_m2;  ///< If its power flux density is wanted.

  [[nodiscard]] const SpectrumShare& share(scene::LinkDirection link) const {
    return shares[static_cast<std::size_t>(link)];
  }
};

/// [[victim]], [[interferer]] and [path].
[[nodiscard]] job::Keys other_system_keys();

/// Fills in a victim's preset and the defaults of its kind. Do this before reading any of its keys.
/// Returns the interference that its kind allows, if it has such a limit.
[[nodiscard]] std::optional<double> apply_presets(const job::Section& section,
                                                  const scene::Network& network);

[[nodiscard]] OtherSystem read_other_system(const job::Section& job, const job::Section& section,
                                            bool is_interferer, const scene::Network& network,
                                            const scene::Topology& topology,
                                            const Placing& placing);

}  // namespace guardband::studies::monte_carlo
