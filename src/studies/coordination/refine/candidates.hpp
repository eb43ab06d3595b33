#pragma once

// Which radials would teach most. docs/methods/coordination.md has the method.

#include <compare>
#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "studies/coordination/refine/places.hpp"
#include "studies/coordination/refine/sketch.hpp"

namespace guardband::studies::coordination {

struct RadialAt {
  std::size_t place;
  Bearing bearing;

  auto operator<=>(const RadialAt&) const = default;
};

struct Candidate {
  double worth;
  RadialAt radial;
  bool is_wedge = false;  ///< Whether it asks for the radial one step on as well.
};

/// Their worth is the share of the areas that they may be expected to change. `sketches` has one
/// for each criterion, and is null where that has settled.
[[nodiscard]] std::vector<Candidate> candidates_for_areas(
    Places& places, std::span<const AreaSketch* const> sketches, double finest_km);

/// How far a radial's excess outside a fixed distance is below the one that sets the power limit.
using Shortfall = std::function<double(const Place&, const SweptRadial&)>;

/// Their worth is how many decibels they may add to a cut in power.
[[nodiscard]] std::vector<Candidate> candidates_for_power(Places& places,
                                                          const Shortfall& shortfall_db,
                                                          double finest_km);

}  // namespace guardband::studies::coordination
