#include "radio/propagation/p452/scan_kernel.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "guardband/radio/propagation/p452/geometry.hpp"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "radio/propagation/p452/scan_kernel.cpp"
#include <hwy/foreach_target.h>
#include "guardband/core/lanes-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace guardband::radio::p452::HWY_NAMESPACE {

namespace simd = core::HWY_NAMESPACE;

/// The greatest value in each lane, and the first or the last sample that has it.
template <class Real, bool keeps_last>
struct Peak {
  Real values = -HUGE_VAL;
  Real samples = 0.0;

  void add(Real value, Real sample) {
    const auto is_new = keeps_last ? value >= values : value > values;
    values = select(is_new, value, values);
    samples = select(is_new, sample, samples);
  }

  [[nodiscard]] double value() const { return simd::max_of_lanes(values); }

  [[nodiscard]] std::size_t sample() const {
    const double sign = keeps_last ? 1.0 : -1.0;
    return static_cast<std::size_t>(
        sign * simd::max_of_lanes(select(values == value(), samples * sign, Real(-HUGE_VAL))));
  }
};

/// Some samples between the antennas, as they lie above the ray.
template <class Real>
struct Rises {
  Rises(const ScannedProfile& profile, double ray_m_km, std::size_t wanted) {
    // The last vector overlaps the one before, which changes no maximum.
    const std::size_t first =
        std::min(wanted, profile.distance_km.size() - 1 - simd::lane_count<Real>);
    sample = simd::lane_indices<Real>() + static_cast<double>(first);
    from_tx_km = simd::load<Real>(&profile.distance_km[first]);
    from_rx_km = profile.distance_km.back() - from_tx_km;
    const Real height_m =
        profile.height_m.empty() ? Real(0.0) : simd::load<Real>(&profile.height_m[first]);
    above_m =
        height_m - profile.tx_amsl_m + from_tx_km * (profile.bulge_m_km2 * from_rx_km - ray_m_km);
  }

  Real sample;
  Real from_tx_km;
  Real from_rx_km;
  Real above_m;
};

template <class Real>
Extremes scan_on(const ScannedProfile& profile) {
  const std::size_t end = profile.distance_km.size() - 1;
  const double length_km = profile.distance_km.back();
  const double ray_m_km = (profile.rx_amsl_m - profile.tx_amsl_m) / length_km;
  Real highest_m = -HUGE_VAL;
  Peak<Real, false> tx_slope;
  Peak<Real, true> rx_slope;
  for (std::size_t first = 1; first < end; first += simd::lane_count<Real>) {
    const Rises<Real> rises(profile, ray_m_km, first);
    highest_m = max(highest_m, rises.above_m);
    // One division serves both slopes.
    const Real above_m_km2 = rises.above_m / (rises.from_tx_km * rises.from_rx_km);
    tx_slope.add(above_m_km2 * rises.from_rx_km, rises.sample);
    rx_slope.add(above_m_km2 * rises.from_tx_km, rises.sample);
  }
  const Obstruction<double> highest{simd::max_of_lanes(highest_m), tx_slope.value(),
                                    rx_slope.value()};
  if (highest.height_m > 0.0) {
    return {
        highest,
        crossing_nu(highest.tx_slope_m_km, highest.rx_slope_m_km, length_km, profile.wavelength_m),
        tx_slope.sample(), rx_slope.sample()};
  }
  Peak<Real, true> nu;
  for (std::size_t first = 1; first < end; first += simd::lane_count<Real>) {
    const Rises<Real> rises(profile, ray_m_km, first);
    nu.add(edge_nu(rises.above_m, rises.from_tx_km, Real(length_km), profile.wavelength_m),
           rises.sample);
  }
  return {highest, nu.value(), nu.sample(), nu.sample()};
}

template <class Real>
double highest_on(std::span<const double> distance_km, std::span<const double> ground_m,
                  DuctSurface<double> surface) {
  Real highest_m = -HUGE_VAL;
  for (std::size_t wanted = 0; wanted < ground_m.size(); wanted += simd::lane_count<Real>) {
    const std::size_t first = std::min(wanted, ground_m.size() - simd::lane_count<Real>);
    const Real surface_m =
        surface.tx_amsl_m + surface.slope_m_km * simd::load<Real>(&distance_km[first]);
    highest_m = max(highest_m, simd::load<Real>(&ground_m[first]) - surface_m);
  }
  return simd::max_of_lanes(highest_m);
}

/// The steps are added in eight sums on every instruction set, so that all give the same bits.
HWY_FLATTEN FitSums<double> fit_on_lanes(std::span<const double> distance_km,
                                         std::span<const double> ground_m) {
  using simd::Doubles;
  constexpr std::size_t sum_count = 8;
  constexpr std::size_t width = simd::lane_count<Doubles>;
  const std::size_t last = (ground_m.size() - 1) / sum_count * sum_count;
  std::array<double, sum_count> v1{};
  std::array<double, sum_count> v2{};
  for (std::size_t lane = 0; lane < sum_count; lane += width) {
    FitSums<Doubles> sums;
    for (std::size_t i = lane; i < last; i += sum_count) {
      sums.add_step(simd::load<Doubles>(&distance_km[i]), simd::load<Doubles>(&ground_m[i]),
                    simd::load<Doubles>(&distance_km[i + 1]),
                    simd::load<Doubles>(&ground_m[i + 1]));
    }
    simd::store(sums.v1, &v1[lane]);
    simd::store(sums.v2, &v2[lane]);
  }
  FitSums<double> fit{std::accumulate(v1.begin(), v1.end(), 0.0),
                      std::accumulate(v2.begin(), v2.end(), 0.0)};
  for (std::size_t i = last; i + 1 < ground_m.size(); ++i)
    fit.add_step(distance_km[i], ground_m[i], distance_km[i + 1], ground_m[i + 1]);
  return fit;
}

HWY_FLATTEN double highest_on_lanes(std::span<const double> distance_km,
                                    std::span<const double> ground_m, DuctSurface<double> surface) {
  return ground_m.size() < simd::lane_count<simd::Doubles>
             ? highest_on<double>(distance_km, ground_m, surface)
             : highest_on<simd::Doubles>(distance_km, ground_m, surface);
}

HWY_FLATTEN Extremes scan_on_lanes(const ScannedProfile& profile) {
  return profile.distance_km.size() < 2 + simd::lane_count<simd::Doubles>
             ? scan_on<double>(profile)
             : scan_on<simd::Doubles>(profile);
}

}  // namespace guardband::radio::p452::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace guardband::radio::p452 {

HWY_EXPORT(scan_on_lanes);
HWY_EXPORT(highest_on_lanes);
HWY_EXPORT(fit_on_lanes);

FitSums<double> fit_surface(std::span<const double> distance_km, std::span<const double> ground_m) {
  return HWY_DYNAMIC_DISPATCH(fit_on_lanes)(distance_km, ground_m);
}

double highest_above_m(std::span<const double> distance_km, std::span<const double> ground_m,
                       DuctSurface<double> surface) {
  return HWY_DYNAMIC_DISPATCH(highest_on_lanes)(distance_km, ground_m, surface);
}

Extremes scan(const ScannedProfile& profile) {
  return HWY_DYNAMIC_DISPATCH(scan_on_lanes)(profile);
}

}  // namespace guardband::radio::p452
#endif
