#pragma once

#include <optional>
#include <vector>

#include "guardband/radio/spectrum/filter.hpp"
#include "guardband/results/table.hpp"

namespace guardband::studies::separation {

/// A flat emission between two offsets below the pass band.
struct Block {
  double near_mhz;
  double far_mhz;
  double eirp_mw_mhz;
};

/// All that the interferer radiates. Powers are e.i.r.p.
struct Spectrum {
  /// Where the first carrier ends. The carriers' offsets are counted from there, so that they move
  /// together.
  double guard_mhz = 0.0;
  std::vector<Block> carriers;
  /// The transmitter's own noise, which fills its band wherever the carriers are.
  std::optional<Block> noise_floor;

  /// What a filter lets through; NaN if it is not specified for some carrier.
  [[nodiscard]] double passed_mw(const radio::Filter& filter) const;
  [[nodiscard]] double total_mw() const;

  /// The offset within which this share of what passes lies.
  [[nodiscard]] double offset_holding_mhz(const radio::Filter& filter, double share) const;

  /// The least guard band from which on no more than `limit_mw` passes; NaN if there is none.
  [[nodiscard]] double guard_needed_mhz(const radio::Filter& filter, double limit_mw) const;

  /// The table `residual`: the density before and behind the filter, and the latter's distribution.
  [[nodiscard]] results::Table residual_table(const radio::Filter& filter) const;
};

}  // namespace guardband::studies::separation
