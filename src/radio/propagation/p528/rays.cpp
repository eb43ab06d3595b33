#include "radio/propagation/p528/rays.hpp"

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <cmath>
#include <vector>

#include "guardband/core/memo.hpp"
#include "guardband/radio/propagation/p676.hpp"

namespace guardband::radio::p528 {
namespace {

/// The official tables take the whole pressure of P.835 as that of dry air. The true dry pressure
/// would move a horizon by kilometres, which is why radio::SlantPath does not serve here.
Air air_with_dry_pressure(double height_km) {
  static const Atmosphere atmosphere = mean_global_atmosphere(7.5, 0.0);
  return atmosphere(height_km);
}

/// core::interpolate for a table that starts at zero, in half the time.
double look_up(const core::Lookup& table, double x) {
  const double steps = std::min(table.axis.steps, x * table.axis.steps_per_unit);
  const int node = static_cast<int>(steps);
  const double* values = table.values.data<double>() + node;
  return values[0] + (values[1] - values[0]) * (steps - node);
}

/// The radius times the refractive index, n r, by the height.
class OpticalRadius {
 public:
  [[nodiscard]] double km_at(double height_km) const {
    return true_radius_km + height_km + look_up(excess_km_, height_km);
  }

 private:
  static const core::Lookup& shared_table() {
    static const core::Lookup table({0.0, top_of_atmosphere_km, 50'000}, [](double height_km) {
      Air air = air_with_dry_pressure(height_km);
      air.pressure_hpa += vapour_pressure_hpa(air.water_vapour_g_m3, air.temp_k);
      return 1e-6 * refractivity(air) * (true_radius_km + height_km);
    });
    return table;
  }

  const core::Lookup& excess_km_ = shared_table();
};

/// Layers thicken by 1 % each, from 10 cm at sea level: P.676-12, eqs. (14) to (16).
constexpr double layer_growth = 0.010050167084168058;  // exp(0.01) - 1

double layer_number(double height_km) { return 100.0 * log(1.0 + 1e4 * layer_growth * height_km); }

int count_layers(double bottom_km, double top_km) {
  return std::max(
      1, static_cast<int>(std::ceil(layer_number(top_km)) - floor(layer_number(bottom_km))));
}

double first_layer_km(double rise_km, int layer_count) {
  return rise_km * layer_growth / (exp(0.01 * layer_count) - 1.0);
}

/// A ray that climbs from layer to layer, and is straight within each: P.676-12, eqs. (17) to (19).
class Climb {
 public:
  struct Crossing {
    double middle_km;
    double closest_km;  ///< How near its straight line comes to the centre of the Earth.
    double bottom_radius_km;
    double top_radius_km;
    double length_km;
  };

  Climb(double bottom_km, double first_layer_km, double cos_elevation)
      : height_km_(bottom_km),
        thickness_km_(first_layer_km),
        snell_km_(index_at(bottom_km + first_layer_km / 2.0) * (true_radius_km + bottom_km) *
                  cos_elevation) {}

  Crossing cross_layer() {
    const double middle_km = height_km_ + thickness_km_ / 2.0;
    const double closest_km = snell_km_ / index_at(middle_km);
    const double bottom_km = true_radius_km + height_km_;
    const double top_km = bottom_km + thickness_km_;
    const auto half_chord_km = [&](double radius_km) {
      return sqrt(max((radius_km - closest_km) * (radius_km + closest_km), 0.0));
    };
    height_km_ += thickness_km_;
    thickness_km_ *= 1.0 + layer_growth;
    return {middle_km, closest_km, bottom_km, top_km,
            half_chord_km(top_km) - half_chord_km(bottom_km)};
  }

  /// Goes on to this height as through air without layers. Each km of height takes n r / sqrt((n
  /// r)^2 - c^2) km of ray, which is smooth in the root of the height above where it would be
  /// level.
  Ray rise_smoothly(double top_km, const core::Lookup& gas_db_km) {
    using Rule = boost::math::quadrature::gauss<double, 8>;
    constexpr double step_km = 0.01;
    const double start_km = optical_radius_.km_at(height_km_);
    const double below_km = max(start_km - snell_km_, 0.0) * step_km /
                            (optical_radius_.km_at(height_km_ + step_km) - start_km);
    const double first = sqrt(below_km);
    const double half_width = (sqrt(below_km + top_km - height_km_) - first) / 2.0;

    Ray ray;
    for (std::size_t node = 0; node < Rule::abscissa().size(); ++node) {
      for (const double side : {-1.0, 1.0}) {
        const double gone = half_width * (1.0 + side * Rule::abscissa()[node]);
        const double height_km = height_km_ + gone * (gone + 2.0 * first);
        const double radius_km = optical_radius_.km_at(height_km);
        const double length_km = 2.0 * (first + gone) * half_width * Rule::weights()[node] *
                                 radius_km /
                                 sqrt((radius_km - snell_km_) * (radius_km + snell_km_));
        ray = ray + Ray{length_km, length_km * look_up(gas_db_km, sqrt(height_km))};
      }
    }
    height_km_ = top_km;
    return ray;
  }

 private:
  [[nodiscard]] double index_at(double height_km) const {
    return optical_radius_.km_at(height_km) / (true_radius_km + height_km);
  }

  OpticalRadius optical_radius_;
  double height_km_;
  double thickness_km_;
  double snell_km_;  ///< c = n r cos(elevation), which is the same all along the ray.
};

/// One rule cannot follow both the dense air and the long way above it.
Ray finish_smoothly(const Model& model, Climb climb, double bottom_km, double top_km) {
  const double dense_top_km = min(top_km, bottom_km + height_range_m.max / 1000.0);
  const Ray ray = climb.rise_smoothly(dense_top_km, *model.gas_db_km);
  return dense_top_km < top_km ? ray + climb.rise_smoothly(top_km, *model.gas_db_km) : ray;
}

struct Horizon {
  double root_height = 0.0;
  double distance_km = 0.0;
  double dip_rad = 0.0;
};

/// By a ray that leaves sea level horizontally.
Horizon trace_horizon(double height_km, int layer_count) {
  Climb climb(0.0, first_layer_km(height_km, layer_count), 1.0);
  Climb::Crossing crossing{};
  double angle_rad = 0.0;
  for (int layer = 0; layer < layer_count; ++layer) {
    crossing = climb.cross_layer();
    angle_rad += asin(crossing.length_km * crossing.closest_km /
                      (crossing.bottom_radius_km * crossing.top_radius_km));
  }
  return {sqrt(height_km), true_radius_km * angle_rad,
          acos(crossing.closest_km / crossing.top_radius_km)};
}

/// The horizon jumps a little wherever the count of layers does, so each count has its own two
/// ends.
Horizon look_up_horizon(double height_km, int layer_count) {
  static const std::vector<std::array<Horizon, 2>> by_layer_count = [] {
    const auto top_km = [](int count) { return std::expm1(0.01 * count) / (1e4 * layer_growth); };
    std::vector<std::array<Horizon, 2>> ends(count_layers(0.0, greatest_height_m / 1000.0) + 1);
    for (int count = 2; count < std::ssize(ends); ++count)
      ends[count] = {trace_horizon(top_km(count - 1), count), trace_horizon(top_km(count), count)};
    return ends;
  }();
  const auto& [low, high] = by_layer_count.at(layer_count);
  const double root_height = sqrt(height_km);
  const double fraction = (root_height - low.root_height) / (high.root_height - low.root_height);
  return {root_height, low.distance_km + (high.distance_km - low.distance_km) * fraction,
          low.dip_rad + (high.dip_rad - low.dip_rad) * fraction};
}

}  // namespace

std::shared_ptr<const core::Lookup> tabulate_gases(double freq_ghz) {
  static core::Memo<double, std::shared_ptr<const core::Lookup>> known(64);
  return known.get(freq_ghz, [&] {
    return std::make_shared<const core::Lookup>(
        core::Axis(0.0, sqrt(top_of_atmosphere_km), 1024), [&](double root_height) {
          const Air air = air_with_dry_pressure(min(square(root_height), top_of_atmosphere_km));
          return specific_attenuation(freq_ghz, air.pressure_hpa, air.temp_k, air.water_vapour_g_m3)
              .total_db_km();
        });
  });
}

Terminal terminal_at(double height_km, Tracing tracing) {
  const int layer_count = count_layers(0.0, height_km);
  const Horizon horizon = tracing == Tracing::by_layers ? trace_horizon(height_km, layer_count)
                                                        : look_up_horizon(height_km, layer_count);
  const double angle_rad = horizon.distance_km / effective_radius_km;  // (4-1)
  return {height_km, horizon.distance_km, horizon.dip_rad,
          effective_radius_km * (1.0 / cos(angle_rad) - 1.0)};  // (4-2)
}

/// A ray that starts nearly level runs for kilometres in its first layers, so their steps show in
/// its loss. Those of a steeper ray, and those higher up, do not.
Ray trace_upwards(const Model& model, double bottom_km, double top_km, double cos_elevation) {
  if (top_km <= bottom_km) return {};
  constexpr int telling_layers = 3;
  constexpr double steep_layers = 30.0;
  const bool is_by_layers = model.tracing == Tracing::by_layers;
  const double usual_layer_km = min(1e-4 + layer_growth * bottom_km, top_km - bottom_km);
  if (!is_by_layers && true_radius_km * (1.0 - cos_elevation) > steep_layers * usual_layer_km)
    return finish_smoothly(model, {bottom_km, usual_layer_km, cos_elevation}, bottom_km, top_km);

  const int layer_count = count_layers(bottom_km, top_km);
  const int crossed_count = is_by_layers ? layer_count : std::min(layer_count, telling_layers);
  Climb climb(bottom_km, first_layer_km(top_km - bottom_km, layer_count), cos_elevation);
  Ray ray;
  for (int layer = 0; layer < crossed_count; ++layer) {
    const Climb::Crossing crossing = climb.cross_layer();
    ray = ray + Ray{crossing.length_km,
                    crossing.length_km * look_up(*model.gas_db_km, sqrt(crossing.middle_km))};
  }
  return crossed_count < layer_count ? ray + finish_smoothly(model, climb, bottom_km, top_km) : ray;
}

/// P.676-12, eq. (20). The official tables find it by
/// halving, to within a metre. A metre of height is kilometres of ray, so the steps must be theirs.
double lowest_height_km(double start_km, double cos_elevation) {
  constexpr double tolerance_km = 0.001;
  constexpr int most_halvings = 40;
  const OpticalRadius optical_radius;
  const double snell_km = optical_radius.km_at(start_km) * cos_elevation;
  double height_km = start_km / 2.0;
  double step_km = height_km;
  for (int halving = 0; halving < most_halvings; ++halving) {
    const double excess_km = optical_radius.km_at(height_km) - snell_km;
    if (abs(excess_km) <= tolerance_km) break;
    step_km /= 2.0;
    height_km -= std::copysign(step_km, excess_km);
  }
  return height_km;
}

}  // namespace guardband::radio::p528
