#pragma once

#include <optional>
#include <vector>

#include "guardband/results/table.hpp"
#include "scene/receiver.hpp"

namespace guardband::studies::separation {

/// A flat emission between two offsets outwards from an edge of the pass band.
struct Block {
  double near_mhz;
  double far_mhz;
  double eirp_mw_mhz;
};

/// The interferer's carriers, as they lie beside the pass band. Powers are e.i.r.p.
struct Spectrum {
  double edge_mhz = 0.0;  ///< Of the pass band, on their side of it.
  bool is_above = false;
  /// Where the first carrier ends. The carriers' offsets are counted from there, so that they move
  /// together.
  double guard_mhz = 0.0;
  std::vector<Block> carriers{};
  /// The transmitter's own noise, which fills its band wherever the carriers are.
  std::optional<Block> noise_floor{};

  /// Carriers and noise floor at their frequencies, the first carrier first.
  [[nodiscard]] std::vector<scene::Carrier> placed() const;
  [[nodiscard]] bool is_specified(const scene::Selectivity& victim) const;

  /// What a filter lets through; NaN if it is not specified for some carrier.
  [[nodiscard]] double passed_mw(const scene::Selectivity& victim) const;
  [[nodiscard]] double total_mw() const;

  /// The offset within which this share of what passes lies.
  [[nodiscard]] double offset_holding_mhz(const scene::Selectivity& victim, double share) const;

  /// The least guard band from which on no more than `limit_mw` passes; NaN if there is none.
  [[nodiscard]] double guard_needed_mhz(const scene::Selectivity& victim, double limit_mw) const;

  /// The table `residual`: the density before and behind the filter, and the latter's distribution.
  [[nodiscard]] results::Table residual_table(const scene::Selectivity& victim) const;
};

/// `eirp_gain_db` turns a conducted power into an e.i.r.p.
[[nodiscard]] Spectrum read_spectrum(const job::Section& job, const scene::Selectivity& victim,
                                     double eirp_gain_db);

/// Warns where the carriers lie beyond the filter's curve.
void check_carriers(const job::Section& victim_table, const scene::Selectivity& victim,
                    const Spectrum& spectrum);

}  // namespace guardband::studies::separation
