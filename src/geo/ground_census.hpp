#pragma once

// What some sample profiles show of the ground, so that a misread file shows too.

#include <string>
#include <vector>

#include "guardband/geo/profile.hpp"

namespace guardband::geo {

/// Cover is seldom taller, even in a city.
inline constexpr double usual_tallest_cover_m = 60.0;
inline constexpr double tallest_possible_cover_m = 1000.0;

class GroundCensus {
 public:
  /// A height is NaN where it is unknown.
  void add(const Profile& profile);

  /// "heights from 0 to 512 m".
  [[nodiscard]] std::string describe_heights() const;
  /// "60 % inland, 0 % coastal land and 40 % sea".
  [[nodiscard]] std::string describe_zones() const;
  [[nodiscard]] std::string describe_cover() const;
  /// Empty if all of it is possible.
  [[nodiscard]] std::string doubt_of_cover() const;

  /// Why the zones and the heights do not go together; empty if they do.
  [[nodiscard]] std::string doubt_of_zones() const;
  /// Why the cover cannot be heights above the ground, given what it seldom exceeds; empty if it
  /// can.
  [[nodiscard]] std::string fault_of_cover(double tallest_m) const;

 private:
  struct Sample {
    double height_m;
    double cover_m;
    Zone zone;
    double length_km;  ///< Of the ground that is nearer to it than to another.
  };

  template <class Test>
  [[nodiscard]] double share(const Test& test) const;
  [[nodiscard]] bool cover_has_class_codes() const;

  std::vector<Sample> samples_;
};

}  // namespace guardband::geo
