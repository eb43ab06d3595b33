#pragma once

// The straight line to a geostationary satellite, over an Earth of any flattening.

#include <cmath>

#include "guardband/core/maths.hpp"
#include "guardband/core/units.hpp"

namespace guardband::geo {

struct EarthAndOrbit {
  double flattening = 1.0 / 298.257223563;  ///< Of WGS 84.
  double radius_m = 6'378'137.0;            ///< Of the equator.
  double orbit_height_m = 35'786'000.0;
};

struct SkyLine {
  double east_m = 0.0;
  double north_m = 0.0;
  double up_m = 0.0;
};

/// `apart` is the satellite's longitude less the site's.
[[nodiscard]] inline SkyLine line_to_geostationary(const EarthAndOrbit& earth, SinCos<double> lat,
                                                   double height_m, SinCos<double> apart) {
  const double eccentricity2 = earth.flattening * (2.0 - earth.flattening);
  const double normal_m = earth.radius_m / std::sqrt(1.0 - eccentricity2 * lat.sin * lat.sin);
  const double orbit_m = earth.radius_m + earth.orbit_height_m;
  // In the plane of the site's meridian: away from the Earth's axis, and along it.
  const double outwards_m = orbit_m * apart.cos - (normal_m + height_m) * lat.cos;
  const double polewards_m = -(normal_m * (1.0 - eccentricity2) + height_m) * lat.sin;
  return {orbit_m * apart.sin, polewards_m * lat.cos - outwards_m * lat.sin,
          outwards_m * lat.cos + polewards_m * lat.sin};
}

}  // namespace guardband::geo
