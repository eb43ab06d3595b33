#pragma once

// Paths to and between aircraft, over a smooth Earth: Rec. ITU-R P.528-5, Annex 2.

#include <array>
#include <cstddef>
#include <memory>
#include <optional>

#include "guardband/core/lookup.hpp"
#include "guardband/job/keys.hpp"
#include "guardband/radio/propagation/p452/inputs.hpp"

namespace guardband::radio::p528 {

using p452::Polarisation;

inline constexpr job::Range freq_range_mhz{100.0, 30'000.0};
inline constexpr job::Range height_range_m{1.5, 20'000.0};
inline constexpr job::Range time_range_pct{1.0, 99.0};
/// The reference program goes on to this height, with a warning.
inline constexpr double greatest_height_m = 80'000.0;
/// The Recommendation names no limit. This one is our own, and twice the reach of its tables.
inline constexpr double greatest_distance_km = 2000.0;

/// How rays are followed through the atmosphere. Nothing else differs between the two.
enum class Tracing {
  by_layers,  ///< As the Recommendation has it, in some ten microseconds a ray.
  by_tables   ///< A hundred times sooner.
};

/// What holds for every path at one frequency. It takes a few milliseconds to build.
struct Model {
  Model(double its_freq_mhz, Polarisation its_polarisation, Tracing its_tracing);

  double freq_mhz;
  double cube_root_freq;  ///< Of the frequency in MHz.
  Polarisation polarisation;
  Tracing tracing;
  std::shared_ptr<const core::Lookup> gas_db_km;  ///< By the root of the height in km.
  double ground_admittance;                       ///< K of §10.
  double rise_factor;                             ///< g10 of §14.
  double fall_factor;                             ///< g90.
};

/// One end of a path, and its radio horizon: §4.
struct Terminal {
  double height_km = 0.0;
  double horizon_km = 0.0;
  double dip_rad = 0.0;       ///< Of the horizon, below the horizontal.
  double effective_km = 0.0;  ///< The height that has this horizon on the effective Earth.
};

struct Ray {
  double length_km = 0.0;
  double gas_db = 0.0;

  [[nodiscard]] Ray operator+(const Ray& other) const {
    return {length_km + other.length_km, gas_db + other.gas_db};
  }
};

/// All that depends on the share of time alone.
struct TimeTerms {
  /// Beyond the model's range its ends hold.
  explicit TimeTerms(double time_pct);

  double deviate = 0.0;       ///< c_p of §14: 1 at 10 %, and -1 at 90 %.
  double most_gain_db = 0.0;  ///< Over free space, from the long-term variation.
  std::size_t column = 0;     ///< Of the Nakagami-Rice table.
  double column_fraction = 0.0;
};

enum class Mode { line_of_sight, diffraction, troposcatter };

/// The loss of one path, and how it varies with time.
struct Prediction {
  Mode mode = Mode::line_of_sight;
  double free_space_db = 0.0;
  double gas_db = 0.0;
  double ground_db = 0.0;    ///< What reflection, diffraction or troposcatter adds.
  double low_ray_rad = 0.0;  ///< The elevation at which the ray leaves each end.
  double high_ray_rad = 0.0;

  double median_gain_db = 0.0;  ///< Of the long-term variation.
  double rise_db = 0.0;         ///< From that median to 10 % of the time.
  double fall_db = 0.0;         ///< From it to 90 %.
  double multipath_db = 0.0;    ///< K: the random power over the steady power.

  /// The basic loss that is not exceeded for this share of time, gases included.
  [[nodiscard]] double loss_db(const TimeTerms& time) const;
};

/// Two heights, at any distance. It keeps what one distance has in common with the next, which
/// never changes a result, so each thread needs its own. The model must outlive it.
class Path {
 public:
  Path(const Model& model, double low_height_m, double high_height_m);

  /// The distance is along the ground.
  [[nodiscard]] Prediction at(double distance_km);
  /// The longest path that is in sight.
  [[nodiscard]] double horizon_km() const { return low_.horizon_km + high_.horizon_km; }

 private:
  /// Where two rays give way to a straight line that leads to the loss at the horizon: §8.
  struct Handover {
    double distance_km;
    double loss_db;
  };
  /// What paths beyond the horizon share: §3, steps 5 and 6.
  struct Shadow {
    double multipath_db;  ///< Just within the horizon.
    Ray to_horizons;      ///< From both ends.
    double slope_db_km;   ///< Of diffraction.
    double scatter_from_km;
    bool keeps_diffraction;  ///< Whether that still counts farther out, where it loses less.
  };

  /// A direct ray that dips. Its lowest height is found in steps, so neighbours often share it.
  struct Dip {
    double lowest_km = -1.0;
    Ray ray{};
  };

  [[nodiscard]] Ray direct_ray(double elevation_rad);
  [[nodiscard]] Prediction in_sight(double distance_km);
  [[nodiscard]] Prediction out_of_sight(double distance_km);
  [[nodiscard]] Handover find_handover() const;
  [[nodiscard]] Shadow find_shadow();

  const Model* model_;
  Terminal low_;
  Terminal high_;
  double horizon_loss_db_ = 0.0;  ///< By diffraction.
  double slope_db_km_ = 0.0;
  double earliest_handover_km_ = 0.0;
  std::optional<Handover> handover_;
  std::optional<Shadow> shadow_;
  std::array<Dip, 16> dips_{};
};

}  // namespace guardband::radio::p528
