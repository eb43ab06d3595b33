#include "studies/separation/spectrum.hpp"

#include <algorithm>
#include <cmath>

#include "guardband/core/units.hpp"

namespace guardband::studies::separation {
namespace {

/// Carriers and noise floor, at their offsets from the pass band.
std::vector<Block> placed_blocks(const Spectrum& spectrum) {
  std::vector<Block> blocks = spectrum.carriers;
  for (Block& block : blocks) {
    block.near_mhz += spectrum.guard_mhz;
    block.far_mhz += spectrum.guard_mhz;
  }
  if (spectrum.noise_floor) blocks.push_back(*spectrum.noise_floor);
  return blocks;
}

double passed_within_mw(const std::vector<Block>& blocks, const radio::Filter& filter,
                        double offset_mhz) {
  double sum_mw = 0.0;
  for (const Block& block : blocks) {
    sum_mw += block.eirp_mw_mhz * filter.passed_mhz(block.near_mhz, min(block.far_mhz, offset_mhz));
  }
  return sum_mw;
}

Block extent(const std::vector<Block>& blocks) {
  return {std::ranges::min(blocks, {}, &Block::near_mhz).near_mhz,
          std::ranges::max(blocks, {}, &Block::far_mhz).far_mhz, 0.0};
}

/// Where `is_enough` starts to hold, between an offset where it does not and one where it does.
template <class Predicate>
double first_offset_mhz(double short_mhz, double enough_mhz, const Predicate& is_enough) {
  while (enough_mhz - short_mhz > 1e-7) {
    const double middle_mhz = 0.5 * (short_mhz + enough_mhz);
    (is_enough(middle_mhz) ? enough_mhz : short_mhz) = middle_mhz;
  }
  return enough_mhz;
}

}  // namespace

double Spectrum::passed_mw(const radio::Filter& filter) const {
  if (!filter.is_specified(guard_mhz)) return std::nan("");
  return passed_within_mw(placed_blocks(*this), filter, INFINITY);
}

double Spectrum::total_mw() const { return passed_mw(radio::named_filters().front().filter); }

double Spectrum::offset_holding_mhz(const radio::Filter& filter, double share) const {
  const double wanted_mw = share * passed_mw(filter);
  if (std::isnan(wanted_mw)) return wanted_mw;
  const std::vector<Block> blocks = placed_blocks(*this);
  return first_offset_mhz(extent(blocks).near_mhz, extent(blocks).far_mhz, [&](double offset_mhz) {
    return passed_within_mw(blocks, filter, offset_mhz) >= wanted_mw;
  });
}

double Spectrum::guard_needed_mhz(const radio::Filter& filter, double limit_mw) const {
  Spectrum moved = *this;
  const auto is_enough = [&](double trial_mhz) {
    moved.guard_mhz = trial_mhz;
    return moved.passed_mw(filter) <= limit_mw;
  };
  // Nothing changes beyond the filter's last point. A real skirt has ripples, so walk inwards.
  const double nearest_mhz = max(filter.points().front().offset_mhz, 0.0);
  const double farthest_mhz = max(filter.points().back().offset_mhz, 0.0);
  if (!is_enough(farthest_mhz)) return std::nan("");
  constexpr int steps = 2000;
  const auto at_step = [&](int i) {
    return std::lerp(nearest_mhz, farthest_mhz, i / double{steps});
  };
  for (int i = steps; i > 0; --i) {
    if (!is_enough(at_step(i - 1))) return first_offset_mhz(at_step(i - 1), at_step(i), is_enough);
  }
  return nearest_mhz;
}

results::Table Spectrum::residual_table(const radio::Filter& filter) const {
  results::Table table("residual", {{"offset_mhz", "MHz"},
                                    {"radiated_dbm_mhz", "dBm/MHz"},
                                    {"residual_dbm_mhz", "dBm/MHz"},
                                    {"cumulative_pct", "%"}});
  const std::vector<Block> blocks = placed_blocks(*this);
  const Block whole = extent(blocks);
  const double whole_mw = passed_mw(filter);
  constexpr int steps = 200;
  for (int i = 0; i <= steps; ++i) {
    const double offset_mhz = std::lerp(whole.near_mhz, whole.far_mhz, i / double{steps});
    double density_mw_mhz = 0.0;
    for (const Block& block : blocks) {
      const bool is_past = i < steps ? offset_mhz >= block.far_mhz : offset_mhz > block.far_mhz;
      if (offset_mhz >= block.near_mhz && !is_past) density_mw_mhz += block.eirp_mw_mhz;
    }
    table.add_row({offset_mhz, core::to_db(density_mw_mhz),
                   core::to_db(density_mw_mhz) - filter.rejection_db(offset_mhz),
                   100.0 * passed_within_mw(blocks, filter, offset_mhz) / whole_mw});
  }
  return table;
}

}  // namespace guardband::studies::separation
