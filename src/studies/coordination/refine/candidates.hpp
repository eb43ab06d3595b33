#pragma once

// Which radials would teach most. docs/methods/coordination.md has the method.

#include <compare>
#include <cstddef>
#include <functional>
#include <map>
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

/// A power limit that is sought, and how far a peak's excess is below the one that sets it so far.
struct Shortfall {
  std::size_t limit;
  double db;
};
using ShortfallOf = std::function<Shortfall(const Place&, const Peak&)>;

/// By power limit. Their worth is how many decibels they may add to its cut.
[[nodiscard]] std::map<std::size_t, std::vector<Candidate>> candidates_for_power(
    Places& places, const ShortfallOf& shortfall_of, double finest_km);

}  // namespace guardband::studies::coordination
