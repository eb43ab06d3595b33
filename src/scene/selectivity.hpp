#pragma once

// What a receiver takes in of each frequency.

#include <optional>

#include "guardband/radio/spectrum/filter.hpp"
#include "guardband/results/findings.hpp"
#include "scene/emission.hpp"

namespace guardband::scene {

/// With neither a filter nor an ACS it is perfect. With both, their rejections add.
struct Selectivity {
  /// Where the job gives no bandwidth, the band is a nominal megahertz.
  enum class Width {
    stated,
    per_mhz,    ///< Powers stand for densities.
    open_above  ///< Only its lower edge is known, and powers are totals.
  };

  radio::Band band;
  Width width = Width::stated;
  std::optional<radio::BandFilter> filter{};
  std::optional<double> acs_db{};
  /// How many times a carrier counts within the band, for a limit on the highest density there.
  double carrier_weight = 1.0;

  [[nodiscard]] double high_mhz() const;
  /// The integral of its power response over those parts of `signal` that lie within the band.
  [[nodiscard]] double passed_inside_mhz(const radio::Band& signal) const;
  /// The same integral over the parts that lie outside the band.
  [[nodiscard]] double passed_outside_mhz(const radio::Band& signal) const;
  [[nodiscard]] double passed_mw(const Carrier& carrier) const;
  /// Names its filter, if it has one, among the models of a result.
  void add_edition(std::vector<results::ModelEdition>& editions) const;
};

/// What passes from an emission into a receiver, were there no antennas and no path. The two parts
/// are at different frequencies, and so each takes a path of its own.
struct CoupledPower {
  double carrier_mw = 0.0;
  double unwanted_mw = 0.0;

  [[nodiscard]] double of(Signal signal) const {
    return signal == Signal::carrier ? carrier_mw : unwanted_mw;
  }
  [[nodiscard]] bool is_none() const { return carrier_mw == 0.0 && unwanted_mw == 0.0; }
};

[[nodiscard]] CoupledPower coupled_power(const Emission& emission, const Selectivity& selectivity);

/// `filter` and `acs_db`.
[[nodiscard]] job::Keys selectivity_keys();
[[nodiscard]] Selectivity read_selectivity(const job::Section& receiver, const radio::Band& band,
                                           Selectivity::Width width = Selectivity::Width::stated);
/// Warns where a carrier lies beyond what the filter's curve says, and names what is assumed of it.
void check_selectivity(const job::Section& receiver, const Selectivity& selectivity,
                       const radio::Band& carrier);

}  // namespace guardband::scene
