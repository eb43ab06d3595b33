#pragma once

// The Irregular Terrain Model of Longley and Rice. Equations are those of Hufford, "The ITS
// Irregular Terrain Model, version 1.2.2: the algorithm". Where NTIA's program rounds a constant or
// departs from that text, the program holds; docs/methods/itm.md lists the cases.

#include <array>
#include <cmath>
#include <complex>
#include <functional>
#include <span>

#include "guardband/radio/propagation/p452/inputs.hpp"

namespace guardband::radio::itm {

using p452::Polarisation;

/// The transmitter's value, and then the receiver's.
template <class Value>
using BothEnds = std::array<Value, 2>;

enum class Climate {
  equatorial = 1,
  continental_subtropical,
  maritime_subtropical,
  desert,
  continental_temperate,
  maritime_temperate_land,
  maritime_temperate_sea
};

/// How the three kinds of variability combine. ITM's users know it by one number, `mdvar`.
struct Variability {
  enum class Service { single_message, accidental, mobile, broadcast };

  /// 0 to 3, plus 10 to leave out locations, plus 20 to leave out situations.
  [[nodiscard]] static Variability of_mdvar(int mdvar) {
    return {static_cast<Service>(mdvar % 10), mdvar / 10 % 2 == 0, mdvar < 20};
  }
  [[nodiscard]] bool reads_time() const { return service != Service::single_message; }
  [[nodiscard]] bool reads_location() const {
    return has_locations && service == Service::broadcast;
  }

  Service service = Service::broadcast;
  bool has_locations = true;
  bool has_situations = true;
};

/// What holds for every path of a study.
struct Conditions {
  double freq_mhz = 0.0;  ///< 20 to 20,000.
  Polarisation polarisation = Polarisation::horizontal;
  Climate climate = Climate::continental_temperate;
  double n0 = 301.0;  ///< The refractivity at sea level, in N-units.
  double permittivity = 15.0;
  double conductivity_s_m = 0.005;
  Variability variability{};
};

/// The ground from one end to the other, at two samples or more.
struct EvenProfile {
  std::span<const double> height_m;  ///< Above sea level.
  double step_m = 0.0;
};

enum class Siting { random, careful, very_careful };

/// What the area mode knows in place of a profile.
struct Area {
  double delta_h_m = 0.0;
  BothEnds<Siting> siting{};
  double ground_m = 0.0;  ///< Above sea level.
};

/// One end of a path. On a clear path its horizon is one that the model makes up.
struct End {
  double height_m = 0.0;  ///< Above the ground.
  double effective_height_m = 0.0;
  double horizon_m = 0.0;
  double horizon_rad = 0.0;
  /// The slope of the ray to the true horizon or, in sight of it, to the other end.
  double ray_slope = 0.0;
};

/// All that the model keeps of the ground.
struct Geometry {
  double length_m = 0.0;
  double surface_refractivity = 0.0;  ///< In N-units.
  double curvature_per_m = 0.0;       ///< Of the effective Earth.
  double delta_h_m = 0.0;             ///< The interdecile range of the terrain's heights.
  BothEnds<End> ends{};
  bool is_from_profile = true;

  /// Eq. (3.5).
  [[nodiscard]] double smooth_horizon_m(const End& end) const {
    return std::sqrt(2.0 * end.effective_height_m / curvature_per_m);
  }
  /// The irregularity that shows within a distance, eq. (3.9).
  [[nodiscard]] double delta_h_within_m(double distance_m) const {
    return delta_h_m * share_of_delta_h(distance_m);
  }
  [[nodiscard]] static double share_of_delta_h(double distance_m) {
    return 1.0 - 0.8 * std::exp(distance_m * (-1.0 / 50'000.0));
  }
};

/// The refractivity over ground this high above the sea, eq. (1.2).
[[nodiscard]] inline double surface_refractivity(double n0, double ground_m) {
  return n0 * std::exp(-ground_m / 9460.0);
}

/// The point-to-point mode.
[[nodiscard]] Geometry geometry_over(const EvenProfile& profile, BothEnds<double> heights_m,
                                     double n0);
/// The area mode, §3.1.
[[nodiscard]] Geometry geometry_in(const Area& area, double length_m, BothEnds<double> heights_m,
                                   double n0);

/// One end at the first sample of a profile, and the other at each later sample in turn.
struct Radial {
  EvenProfile profile;
  BothEnds<double> heights_m{};
  bool starts_at_receiver = false;
};

using TakeGeometry = std::function<void(std::size_t sample, const Geometry& geometry)>;

/// Gives `take` what geometry_over gives for each path, at a cost that hardly grows with its
/// length.
void sweep(const Radial& radial, double n0, const TakeGeometry& take);
/// The same, path by path.
void sweep_path_by_path(const Radial& radial, double n0, const TakeGeometry& take);

/// The three parts of eq. (4.1). The first reaches to the horizon of a smooth Earth, whatever hills
/// there are. The last stands where the rounded-Earth formula has no value, and attenuates nothing.
enum class Region { line_of_sight, diffraction, troposcatter, undefined };

/// The median attenuation below free space in a standard atmosphere, §4.
struct Reference {
  double attenuation_db = 0.0;
  Region region = Region::undefined;
};

/// What a path's quantiles follow from, §5.
struct Spread {
  double median_db = 0.0;  ///< The attenuation below free space, over all the year.
  double fading_sigma_db = 0.0;
  double enhancing_sigma_db = 0.0;
  double location_sigma_db = 0.0;
  double situation_sigma_db = 0.0;
};

struct Path {
  double free_space_db = 0.0;
  Reference reference{};
  Spread spread{};
};

/// The normal deviate that is exceeded with this chance, by the model's own approximation.
[[nodiscard]] double deviate_of(double pct);

/// Of the shares for which a loss is not exceeded. A positive one lessens the loss.
struct Deviates {
  double time = 0.0;
  double location = 0.0;
  double situation = 0.0;
};

/// The surface transfer impedance of the ground, eq. (1.4).
[[nodiscard]] std::complex<double> ground_impedance(const Conditions& conditions);

/// It is constant once built, so threads may share it.
class Model {
 public:
  explicit Model(const Conditions& conditions);

  [[nodiscard]] const Conditions& conditions() const { return conditions_; }
  [[nodiscard]] Path path(const Geometry& geometry) const;
  /// The basic loss, free space included.
  [[nodiscard]] double loss_db(const Path& path, const Deviates& deviates) const;

  /// What follows from the frequency and the ground alone.
  struct Wave {
    double freq_mhz;
    double number_per_m;
    double cube_root_mhz;
    std::complex<double> impedance;
    double impedance_size;
  };

 private:
  [[nodiscard]] Spread spread_of(const Geometry& geometry, double reference_db) const;

  Conditions conditions_;
  Wave wave_;
  double free_space_at_1_m_db_;
  double diffraction_reach_m_;
  double fading_factor_;
  double enhancing_factor_;
};

}  // namespace guardband::radio::itm
