// The reference attenuation, §4.

#include "radio/propagation/itm/reference.hpp"

#include <optional>

#include "guardband/core/units.hpp"

namespace guardband::radio::itm {
namespace {

/// A path, with what all three regions need of it: §3.2.
struct Link {
  Link(const Geometry& its_path, const Model::Wave& its_wave)
      : path(its_path),
        wave(its_wave),
        tx(path.ends[0]),
        rx(path.ends[1]),
        smooth_horizons_m(path.smooth_horizon_m(tx) + path.smooth_horizon_m(rx)),
        horizons_m(tx.horizon_m + rx.horizon_m),
        bend_rad(max(tx.horizon_rad + rx.horizon_rad, -horizons_m * path.curvature_per_m)),
        scale_m(1.0 / (std::cbrt(square(path.curvature_per_m)) * wave.cube_root_mhz)) {}

  /// The angle between the two horizon rays, eq. (4.12).
  [[nodiscard]] double angle_rad(double distance_m) const {
    return bend_rad + distance_m * path.curvature_per_m;
  }
  /// The standard deviation of the ground's height, eq. (3.10).
  [[nodiscard]] double sigma_h_m(double distance_m) const {
    const double delta_h_m = path.delta_h_within_m(distance_m);
    return 0.78 * delta_h_m * exp(-0.5 * sqrt(sqrt(delta_h_m)));
  }

  const Geometry& path;
  const Model::Wave& wave;
  const End& tx;
  const End& rx;
  double smooth_horizons_m;
  double horizons_m;
  double bend_rad;
  double scale_m;  ///< X_ae of eq. (4.2), over the cube root of 47.7.
};

struct Point {
  double distance_m;
  double loss_db;
};

struct Line {
  [[nodiscard]] static Line through(Point near, Point far) {
    const double db_per_m = (far.loss_db - near.loss_db) / (far.distance_m - near.distance_m);
    return {near.loss_db - db_per_m * near.distance_m, db_per_m};
  }
  [[nodiscard]] double at(double distance_m) const { return at_0_db + db_per_m * distance_m; }

  double at_0_db;
  double db_per_m;
};

/// Eqs. (4.13) and (6.1), for the edge at one horizon.
double knife_edge_db(const Link& link, double distance_m, double horizon_m) {
  const double between_m = distance_m - link.horizons_m;
  const double v =
      link.angle_rad(distance_m) * sqrt(link.wave.number_per_m / (4.0 * core::pi) * horizon_m *
                                        between_m / (between_m + horizon_m));
  return v < 2.4 ? polynomial(v, 6.02, 9.11, -1.27) : 12.953 + 2.0 * core::to_db(v);
}

/// One of the three arcs of Vogler's method.
struct Arc {
  /// Eqs. (4.16) to (4.19) and (6.2), scaled by an Earth of 4/3 times 6,370 km.
  Arc(const Model::Wave& wave, double length_m, double curvature_per_m) {
    const double sharpness = std::cbrt(curvature_per_m * (6'370'000.0 * 4.0 / 3.0));
    k = 0.017778 * sharpness / (wave.cube_root_mhz * wave.impedance_size);
    x = (1.607 - k) * square(sharpness) * wave.cube_root_mhz * length_m / 1000.0;
  }

  double k;
  double x;
};

/// F(x, K), eqs. (6.4) to (6.6).
double height_gain_db(Arc arc) {
  const double log_x = log(max(arc.x, 1.0));
  const double high_db = 0.05751 * arc.x - 4.343 * log_x;
  const double low_db = 17.372 * log_x - 117.0;
  if (arc.x >= 2000.0) return high_db;
  if (arc.x >= 200.0) return std::lerp(high_db, low_db, 0.0134 * arc.x * exp(-arc.x / 200.0));
  const double nepers = -log(arc.k);
  if (arc.k < 1e-5 || arc.x * nepers * square(nepers) > 5495.0) return low_db;
  return 2.5e-5 * square(arc.x) / arc.k - 8.686 * nepers - 15.0;
}

/// A_diff, §4.1.1.
class Diffraction {
 public:
  explicit Diffraction(const Link& link) : link_(link) {
    for (const End& end : link.path.ends) {
      const Arc arc(link.wave, end.horizon_m, 2.0 * end.effective_height_m / square(end.horizon_m));
      ends_x_ += arc.x;
      height_gains_db_ += height_gain_db(arc);
    }
    const double heights_m2 = link.tx.height_m * link.rx.height_m;
    const double c_m2 = link.path.is_from_profile ? 10.0 : 0.0;
    height_ratio_ = sqrt((link.tx.effective_height_m * link.rx.effective_height_m + c_m2) /
                         (heights_m2 + c_m2));
    clutter_db_ = min(0.5 * core::to_db(1.0 + 1e-5 * link.wave.freq_mhz * heights_m2 *
                                                  link.sigma_h_m(link.smooth_horizons_m)),
                      15.0);  // (4.10)
  }

  /// NaN where the ground conducts so well, and the arcs are so sharp, that their sum is negative.
  [[nodiscard]] Point at(double distance_m) const {
    const double between_m = distance_m - link_.horizons_m;
    const Arc between(link_.wave, between_m, link_.angle_rad(distance_m) / between_m);
    const double x = between.x + ends_x_;
    const double rounded_db = 0.05751 * x - core::to_db(x) - height_gains_db_ - 20.0;  // (4.20)
    const double edges_db = knife_edge_db(link_, distance_m, link_.tx.horizon_m) +
                            knife_edge_db(link_, distance_m, link_.rx.horizon_m);  // (4.14)

    const double roughness =
        min(link_.wave.number_per_m * link_.path.delta_h_within_m(distance_m), 6283.2);
    const double shielding =
        (link_.horizons_m + link_.bend_rad / link_.path.curvature_per_m) / distance_m;
    const double weight = 25.1 / (25.1 + sqrt(roughness * (height_ratio_ + shielding)));  // (4.9)
    return {distance_m, edges_db + weight * (rounded_db - edges_db) + clutter_db_};       // (4.11)
  }

 private:
  const Link& link_;
  double ends_x_ = 0.0;
  double height_gains_db_ = 0.0;
  double height_ratio_;
  double clutter_db_;
};

/// Eqs. (4.3) to (4.8).
Line diffraction_line(const Link& link) {
  const Diffraction diffraction(link);
  const double near_m = max(link.smooth_horizons_m, link.horizons_m + 5.0 * link.scale_m);
  return Line::through(diffraction.at(near_m), diffraction.at(near_m + 10.0 * link.scale_m));
}

/// A_t, eqs. (4.46) to (4.51).
double two_ray_db(const Link& link, double distance_m) {
  const double k_per_m = link.wave.number_per_m;
  const double rise_m = link.tx.effective_height_m + link.rx.effective_height_m;
  const double sine = rise_m / sqrt(square(distance_m) + square(rise_m));
  const std::complex<double> sum = sine + link.wave.impedance;
  std::complex<double> reflection =
      (sine - link.wave.impedance) * std::conj(sum) *
      (exp(-min(k_per_m * link.sigma_h_m(distance_m) * sine, 10.0)) / std::norm(sum));
  const double power = std::norm(reflection);
  if (power < max(0.25, sine)) reflection *= sqrt(sine / power);

  constexpr double quarter_turn = core::pi / 2.0;
  const double lag_rad =
      2.0 * k_per_m * link.tx.effective_height_m * link.rx.effective_height_m / distance_m;
  const double phase_rad =
      lag_rad > quarter_turn ? core::pi - square(quarter_turn) / lag_rad : lag_rad;
  return -core::to_db(std::norm(1.0 + reflection * std::polar(1.0, phase_rad)));
}

/// K1 and K2 of eq. (4.1). Neither may be negative.
struct SightSlopes {
  double db_per_m;
  double db_per_neper;
};

/// K2' of eq. (4.32), for the curve through all three points.
double db_per_neper_through(Point near, Point middle, Point edge) {
  const double to_middle_m = middle.distance_m - near.distance_m;
  const double to_edge_m = edge.distance_m - near.distance_m;
  return max(
      (to_edge_m * (middle.loss_db - near.loss_db) - to_middle_m * (edge.loss_db - near.loss_db)) /
          (to_edge_m * log(middle.distance_m / near.distance_m) -
           to_middle_m * log(edge.distance_m / near.distance_m)),
      0.0);
}

/// §4.2. Nothing if no rising curve fits.
std::optional<SightSlopes> fit_sight(const Link& link, Line diffraction, Point edge) {
  const double weight = 1.0 / (1.0 + link.wave.freq_mhz * link.path.delta_h_m /
                                         max(link.smooth_horizons_m, 10'000.0));  // (4.43)
  const auto point_at = [&](double distance_m) {
    return Point{distance_m, weight * two_ray_db(link, distance_m) +
                                 (1.0 - weight) * diffraction.at(distance_m)};  // (4.44)
  };

  const bool starts_with_loss = diffraction.at_0_db >= 0.0;
  double near_m = 0.04 * link.wave.freq_mhz * link.tx.effective_height_m *
                  link.rx.effective_height_m;                                              // (4.38)
  if (starts_with_loss) near_m = min(near_m, link.horizons_m / 2.0);                       // (4.28)
  const Point middle = point_at(starts_with_loss ? 0.75 * near_m + 0.25 * link.horizons_m  // (4.29)
                                                 : max(-diffraction.at_0_db / diffraction.db_per_m,
                                                       link.horizons_m / 4.0));  // (4.39)

  if (near_m < middle.distance_m) {
    const Point near = point_at(near_m);
    const double db_per_neper = db_per_neper_through(near, middle, edge);
    if (starts_with_loss || db_per_neper > 0.0) {
      const double nepers = log(edge.distance_m / near_m);
      const double rise_db = edge.loss_db - near.loss_db;
      const double db_per_m = (rise_db - db_per_neper * nepers) / (edge.distance_m - near_m);
      if (db_per_m >= 0.0) return SightSlopes{db_per_m, db_per_neper};  // (4.34)
      if (rise_db > 0.0) return SightSlopes{0.0, rise_db / nepers};     // (4.36)
      return std::nullopt;
    }
  }
  if (edge.loss_db <= middle.loss_db) return std::nullopt;
  return SightSlopes{Line::through(middle, edge).db_per_m, 0.0};  // (4.41)
}

double sight_db(const Link& link, Line diffraction) {
  const Point edge{link.smooth_horizons_m, diffraction.at(link.smooth_horizons_m)};
  const SightSlopes slopes = fit_sight(link, diffraction, edge)
                                 .value_or(SightSlopes{diffraction.db_per_m, 0.0});  // (4.37)
  return edge.loss_db + slopes.db_per_m * (link.path.length_m - edge.distance_m) +
         slopes.db_per_neper * log(link.path.length_m / edge.distance_m);
}

/// r1 and r2, eqs. (4.61) and (4.62).
struct ScatterRays {
  ScatterRays(const Link& link, double distance_m)
      : angle_rad(link.tx.horizon_rad + link.rx.horizon_rad +
                  distance_m * link.path.curvature_per_m),
        tx(2.0 * link.wave.number_per_m * angle_rad * link.tx.effective_height_m),
        rx(2.0 * link.wave.number_per_m * angle_rad * link.rx.effective_height_m) {}

  [[nodiscard]] bool can_scatter() const { return max(tx, rx) >= 0.2; }

  double angle_rad;
  double tx;
  double rx;
};

/// H00 at a scatter efficiency from 1 to 5, eqs. (6.12) and (6.13).
double mean_gain_db(const ScatterRays& rays, double efficiency) {
  constexpr std::array<std::array<double, 2>, 5> curves{
      {{24, 25}, {45, 80}, {68, 177}, {80, 395}, {105, 705}}};
  const auto on_curve_db = [&](std::size_t index) {
    const auto factor = [&](double r) {
      return polynomial(1.0 / square(r), 1.0, curves[index][0], curves[index][1]);
    };
    return 0.5 * core::to_db(factor(rays.tx) * factor(rays.rx));
  };
  const double below = min(floor(efficiency), 4.0);
  const auto index = static_cast<std::size_t>(below);
  return std::lerp(on_curve_db(index - 1), on_curve_db(index), efficiency - below);
}

/// The frequency gain H0, eqs. (4.64) to (4.67) and (6.10) to (6.14).
double frequency_gain_db(const Link& link, double distance_m) {
  const ScatterRays rays(link, distance_m);
  const double offset_m = link.tx.horizon_m - link.rx.horizon_m;
  const double asymmetry = (distance_m - abs(offset_m)) / (distance_m + abs(offset_m));
  const double crossing_m = asymmetry * distance_m * rays.angle_rad / square(1.0 + asymmetry);
  const double depth = square(min(crossing_m / 8000.0, 1.7));
  const double efficiency =
      crossing_m / 1755.6 *
      (1.0 + polynomial(link.path.surface_refractivity, 0.031, -2.32e-3, 5.67e-6) *
                 exp(-depth * square(depth)));

  const double mean_db = mean_gain_db(rays, clamp_to(efficiency, 1.0, 5.0));
  const double ray_ratio = offset_m < 0.0 ? rays.tx / rays.rx : rays.rx / rays.tx;
  const double skew_db = 6.0 * (0.6 - log10(max(efficiency, 1.0))) * log10(max(asymmetry, 0.1)) *
                         log10(clamp_to(ray_ratio / asymmetry, 0.1, 10.0));
  const double gain_db = clamp_to(mean_db + skew_db, 0.0, 2.0 * mean_db);
  if (efficiency >= 1.0) return gain_db;

  constexpr double root_2 = std::numbers::sqrt2;
  const double sum = rays.tx + rays.rx;
  const double at_none_db = core::to_db(
      square((1.0 + root_2 / rays.tx) * (1.0 + root_2 / rays.rx)) * sum / (sum + 2.0 * root_2));
  return std::lerp(at_none_db, gain_db, efficiency);
}

/// A_scat, eqs. (4.63), (6.8) and (6.9).
Point scatter_at(const Link& link, double distance_m, double gain_db) {
  const double angle_rad = link.angle_rad(distance_m);
  const double span_m = angle_rad * distance_m;
  const double decades = log10(span_m);
  const double usual_air_db = span_m <= 10'000.0   ? 133.4 + 0.332e-3 * span_m - 10.0 * decades
                              : span_m <= 70'000.0 ? 104.6 + 0.212e-3 * span_m - 2.5 * decades
                                                   : 71.8 + 0.157e-3 * span_m + 5.0 * decades;
  const double own_air_db =
      0.1 * (301.0 - link.path.surface_refractivity) * exp(-span_m / 40'000.0);
  return {distance_m, core::to_db(link.wave.freq_mhz * square(square(angle_rad))) + usual_air_db +
                          own_air_db + gain_db};
}

/// Eqs. (4.52) to (4.57). Nothing where the antennas are too low for scatter.
std::optional<Line> scatter_line(const Link& link) {
  constexpr double spacing_m = 200'000.0;
  constexpr double most_own_gain_db = 15.0;
  const double near_m = link.horizons_m + spacing_m;
  const double far_m = near_m + spacing_m;
  if (!ScatterRays(link, far_m).can_scatter()) return std::nullopt;

  // A large gain is taken from the far point for both, which bounds the slope.
  const double far_gain_db = frequency_gain_db(link, far_m);
  double near_gain_db = far_gain_db;
  if (far_gain_db <= most_own_gain_db) {
    if (!ScatterRays(link, near_m).can_scatter()) return std::nullopt;
    const double own_db = frequency_gain_db(link, near_m);
    if (own_db <= most_own_gain_db) near_gain_db = own_db;
  }
  return Line::through(scatter_at(link, near_m, near_gain_db),
                       scatter_at(link, far_m, far_gain_db));
}

Reference beyond_horizon(const Link& link, Line diffraction) {
  const double length_m = link.path.length_m;
  const Reference diffracted{diffraction.at(length_m), Region::diffraction};
  const double earliest_m =
      max(link.smooth_horizons_m, link.horizons_m + 1.088 * link.scale_m * log(link.wave.freq_mhz));
  if (length_m <= earliest_m) return diffracted;
  const std::optional<Line> scatter = scatter_line(link);
  if (!scatter) return diffracted;

  const double change_m =
      max(earliest_m, (scatter->at_0_db - diffraction.at_0_db) /
                          (diffraction.db_per_m - scatter->db_per_m));  // (4.58)
  if (length_m <= change_m) return diffracted;
  return {diffraction.at(change_m) + scatter->db_per_m * (length_m - change_m),
          Region::troposcatter};
}

}  // namespace

Reference reference_of(const Geometry& path, const Model::Wave& wave) {
  const Link link(path, wave);
  const Line diffraction = diffraction_line(link);
  // A NaN in the geometry is a fault, and must go on to stop the run.
  if (std::isnan(diffraction.at_0_db) && !std::isnan(path.delta_h_m + link.bend_rad)) return {};
  Reference found = path.length_m < link.smooth_horizons_m
                        ? Reference{sight_db(link, diffraction), Region::line_of_sight}
                        : beyond_horizon(link, diffraction);
  found.attenuation_db = max(found.attenuation_db, 0.0);
  return found;
}

}  // namespace guardband::radio::itm
