#include "studies/separation/spectrum.hpp"

#include <fmt/core.h>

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

scene::Carrier carrier_of(const Spectrum& spectrum, const Block& block) {
  const double width_mhz = block.far_mhz - block.near_mhz;
  const double offset_mhz = block.near_mhz + width_mhz / 2.0;
  return {{spectrum.edge_mhz + (spectrum.is_above ? offset_mhz : -offset_mhz), width_mhz},
          block.eirp_mw_mhz * width_mhz};
}

double passed_within_mw(const Spectrum& spectrum, const std::vector<Block>& blocks,
                        const scene::Selectivity& victim, double offset_mhz) {
  double sum_mw = 0.0;
  for (Block block : blocks) {
    block.far_mhz = min(block.far_mhz, offset_mhz);
    if (block.far_mhz > block.near_mhz) sum_mw += victim.passed_mw(carrier_of(spectrum, block));
  }
  return sum_mw;
}

/// The skirt on the carriers' side; a receiver with no filter has a flat one.
const radio::Filter& skirt_of(const Spectrum& spectrum, const scene::Selectivity& victim) {
  if (!victim.filter) return radio::named_filters().front().filter;
  return spectrum.is_above ? victim.filter->upper : victim.filter->lower;
}

Block flat_carrier(double near_mhz, double bandwidth_mhz, double eirp_dbm) {
  return {near_mhz, near_mhz + bandwidth_mhz, core::from_db(eirp_dbm) / bandwidth_mhz};
}

Block read_noise_floor(const job::Section& table, const Spectrum& spectrum) {
  if (table.number("to_mhz") <= table.number("from_mhz"))
    table.fail("to_mhz", "must be above from_mhz");
  const double outwards = spectrum.is_above ? 1.0 : -1.0;
  const double from_mhz = outwards * (table.number("from_mhz") - spectrum.edge_mhz);
  const double to_mhz = outwards * (table.number("to_mhz") - spectrum.edge_mhz);
  return {min(from_mhz, to_mhz), max(from_mhz, to_mhz),
          core::from_db(table.number("eirp_dbm_mhz"))};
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

std::vector<scene::Carrier> Spectrum::placed() const {
  std::vector<scene::Carrier> found;
  for (const Block& block : placed_blocks(*this)) found.push_back(carrier_of(*this, block));
  return found;
}

bool Spectrum::is_specified(const scene::Selectivity& victim) const {
  return skirt_of(*this, victim).is_specified(max(guard_mhz, 0.0));
}

double Spectrum::passed_mw(const scene::Selectivity& victim) const {
  return is_specified(victim) ? passed_within_mw(*this, placed_blocks(*this), victim, INFINITY)
                              : std::nan("");
}

double Spectrum::total_mw() const {
  double sum_mw = 0.0;
  for (const scene::Carrier& carrier : placed()) sum_mw += carrier.power_mw;
  return sum_mw;
}

double Spectrum::offset_holding_mhz(const scene::Selectivity& victim, double share) const {
  const double wanted_mw = share * passed_mw(victim);
  if (std::isnan(wanted_mw)) return wanted_mw;
  const std::vector<Block> blocks = placed_blocks(*this);
  return first_offset_mhz(extent(blocks).near_mhz, extent(blocks).far_mhz, [&](double offset_mhz) {
    return passed_within_mw(*this, blocks, victim, offset_mhz) >= wanted_mw;
  });
}

double Spectrum::guard_needed_mhz(const scene::Selectivity& victim, double limit_mw) const {
  Spectrum moved = *this;
  const auto is_enough = [&](double trial_mhz) {
    moved.guard_mhz = trial_mhz;
    return moved.passed_mw(victim) <= limit_mw;
  };
  // Nothing changes beyond the filter's last point. A real skirt has ripples, so walk inwards.
  const radio::Filter& filter = skirt_of(*this, victim);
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

results::Table Spectrum::residual_table(const scene::Selectivity& victim) const {
  results::Table table("residual", {{"offset_mhz", "MHz"},
                                    {"radiated_dbm_mhz", "dBm/MHz"},
                                    {"residual_dbm_mhz", "dBm/MHz"},
                                    {"cumulative_pct", "%"}});
  const std::vector<Block> blocks = placed_blocks(*this);
  const Block whole = extent(blocks);
  const double whole_mw = passed_mw(victim);
  constexpr int steps = 200;
  for (int i = 0; i <= steps; ++i) {
    const double offset_mhz = std::lerp(whole.near_mhz, whole.far_mhz, i / double{steps});
    double density_mw_mhz = 0.0;
    for (const Block& block : blocks) {
      const bool is_past = i < steps ? offset_mhz >= block.far_mhz : offset_mhz > block.far_mhz;
      if (offset_mhz >= block.near_mhz && !is_past) density_mw_mhz += block.eirp_mw_mhz;
    }
    table.add_row({offset_mhz, core::to_db(density_mw_mhz),
                   core::to_db(density_mw_mhz) - skirt_of(*this, victim).rejection_db(offset_mhz) -
                       (offset_mhz >= 0.0 ? victim.acs_db.value_or(0.0) : 0.0),
                   100.0 * passed_within_mw(*this, blocks, victim, offset_mhz) / whole_mw});
  }
  return table;
}

Spectrum read_spectrum(const job::Section& job, const scene::Selectivity& victim,
                       double eirp_gain_db) {
  constexpr std::size_t max_carriers = 100;
  const job::Section interferer = job.table("interferer");
  const double bandwidth_mhz = interferer.number("bandwidth_mhz");
  const double eirp_dbm =
      scene::has_power(interferer)
          ? core::to_db(
                scene::read_carrier(interferer, {0.0, bandwidth_mhz}, "power_dbm").power_mw) +
                eirp_gain_db
          : interferer.number("eirp_dbm");

  Spectrum spectrum{.edge_mhz = victim.band.low_mhz(),
                    .carriers = {flat_carrier(0.0, bandwidth_mhz, eirp_dbm)}};
  if (const std::optional<double> freq_mhz = interferer.optional_number("freq_mhz")) {
    if (victim.width != scene::Selectivity::Width::stated && *freq_mhz > spectrum.edge_mhz) {
      interferer.fail("freq_mhz",
                      "a carrier that is not below the pass band needs victim.bandwidth_mhz");
    }
    spectrum.is_above = *freq_mhz > victim.band.centre_mhz;
    if (spectrum.is_above) spectrum.edge_mhz = victim.band.high_mhz();
    spectrum.guard_mhz =
        (spectrum.is_above ? 1.0 : -1.0) * (*freq_mhz - spectrum.edge_mhz) - bandwidth_mhz / 2.0;
  } else {
    spectrum.guard_mhz = interferer.number("guard_mhz");
  }

  for (const job::Section& carrier : job.tables("carrier")) {
    spectrum.carriers.push_back(
        flat_carrier(carrier.number_or("offset_mhz", spectrum.carriers.back().far_mhz),
                     carrier.number_or("bandwidth_mhz", bandwidth_mhz),
                     carrier.number_or("eirp_dbm", eirp_dbm)));
  }
  if (spectrum.carriers.size() > max_carriers) {
    job.fail("carrier", fmt::format("{} carriers are more than the limit of {}",
                                    spectrum.carriers.size(), max_carriers));
  }
  if (interferer.has("noise_floor"))
    spectrum.noise_floor = read_noise_floor(interferer.table("noise_floor"), spectrum);
  return spectrum;
}

void check_carriers(const job::Section& victim_table, const scene::Selectivity& victim,
                    const Spectrum& spectrum) {
  // Where the filter is not specified, the result says so itself.
  if (!spectrum.is_specified(victim)) return;
  const double farthest_mhz = std::ranges::max(spectrum.carriers, {}, &Block::far_mhz).far_mhz;
  scene::check_selectivity(
      victim_table, victim,
      carrier_of(spectrum, {spectrum.guard_mhz, spectrum.guard_mhz + farthest_mhz, 0.0}).band);
}

}  // namespace guardband::studies::separation
