#include "radio/propagation/p452/survey_kernel.hpp"

#include <algorithm>
#include <bit>
#include <optional>

#include "radio/propagation/p452/smooth_surface.hpp"
#include "radio/propagation/p452/zone_runs.hpp"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "radio/propagation/p452/survey_kernel.cpp"
#include <hwy/foreach_target.h>
#include "radio/propagation/p452/clearance_tree-inl.hpp"
#include "radio/propagation/p452/summits-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace guardband::radio::p452::HWY_NAMESPACE {

/// The terrain, as Bullington's construction sees it over one radius.
template <class Real>
struct Edges {
  Skyline<Real> skyline;
  std::ptrdiff_t nearest = 1;  ///< To the last clear ray.
};

/// The loss of eq. (13) starts with a step, over which single precision must not carry nu.
template <class Real>
Real off_the_step(Real nu) {
  constexpr double step_nu = -0.78;
  return select(nu > step_nu, max(nu, step_nu + 1e-6), min(nu, step_nu - 1e-6));
}

/// Fills in what depends on the terrain, for one vector of receivers after another.
template <class Real>
class TerrainSurvey {
 public:
  explicit TerrainSurvey(const SurveyedRadial& radial)
      : step_km_(radial.profile.distance_km[1]),
        tx_ground_m_(radial.profile.height_m[radial.skipped]),
        tx_amsl_m_(tx_ground_m_ + radial.link.tx.height_m),
        rx_height_m_(radial.link.rx.height_m),
        radius_km_(median_radius_km(radial.link.refractivity.delta_n)),
        wavelength_m_(radial.wavelength_m),
        bare_count_(count_bare(radial)),
        ground_m_(std::span(radial.profile.height_m).subspan(radial.skipped), bare_count_),
        tops_m_(tops_of(radial)),
        flat_(ground_m_, step_km_, 0.0, tx_amsl_m_, 0),
        bare_{{ground_m_, step_km_, 500.0 / radius_km_, tx_amsl_m_, 0}},
        beta_{{tops_m_, step_km_, 500.0 / beta_radius_km, tx_amsl_m_, bare_count_}},
        summits_(ground_m_, bare_.skyline),
        ground_tree_(ground_m_, 0),
        tops_tree_(tops_m_, bare_count_) {
    if (radial.cover_gap_km)
      covered_ = {{tops_m_, step_km_, 500.0 / radius_km_, tx_amsl_m_, bare_count_}};
    sum_steps();
  }

  /// For receivers from sample `end` on, which is 3 at first, and then goes up by whole vectors.
  void describe(std::ptrdiff_t end, Geometry<Real>& path) {
    const Real rx_ground_m = ground_m_.from<Real>(end);
    path.length_km = samples_from<Real>(end) * step_km_;
    path.tx_amsl_m = tx_amsl_m_;
    path.rx_amsl_m = rx_ground_m + rx_height_m_;
    const Rays<Real> rays{end,
                          step_km_,
                          tx_amsl_m_,
                          path.length_km,
                          path.rx_amsl_m,
                          (path.rx_amsl_m - tx_amsl_m_) / path.length_km};

    Obstruction<Real> obstruction{0.0, flat_.tx_horizon(rays).value, 0.0};
    if (any(obstruction.tx_slope_m_km > 0.0)) {
      obstruction.height_m = flat_.highest_rise_m(rays);
      obstruction.rx_slope_m_km = flat_.rx_horizon(rays).value;
    }
    const FitSums<Real> sums{simd::load<Real>(&v1_[end]), simd::load<Real>(&v2_[end])};
    describe_horizons(rays, describe_surfaces(sums, tx_ground_m_, rx_ground_m, obstruction, path),
                      path);
    if (covered_) path.median_nu = covered_nu(*covered_, rays, tops_tree_);
    path.median_nu = off_the_step(path.median_nu);
    path.beta_nu = off_the_step(covered_nu(beta_, rays, covered_ ? tops_tree_ : ground_tree_));
  }

 private:
  /// The samples next to each terminal whose cover does not count.
  [[nodiscard]] std::ptrdiff_t count_bare(const SurveyedRadial& radial) const {
    std::ptrdiff_t count = 0;
    while (count < std::ssize(radial.profile.height_m) &&
           static_cast<double>(count + 1) * step_km_ < radial.cover_gap_km.value_or(0.0))
      ++count;
    return count;
  }

  [[nodiscard]] PaddedHeights tops_of(const SurveyedRadial& radial) const {
    PaddedHeights tops_m = ground_m_;
    if (!radial.cover_gap_km) return tops_m;
    for (std::ptrdiff_t sample = bare_count_ + 1; sample < tops_m.count(); ++sample)
      tops_m[sample] += radial.profile.cover_m[radial.skipped + sample];
    return tops_m;
  }

  void sum_steps() {
    v1_.resize(ground_m_.count() + near_count);
    v2_.resize(v1_.size());
    FitSums<double> sums;
    double from_km = 0.0;
    double from_m = tx_ground_m_;
    for (std::ptrdiff_t sample = 1; sample < std::ssize(v1_); ++sample) {
      const double to_km = static_cast<double>(sample) * step_km_;
      const double to_m = ground_m_.from(sample);
      sums.add_step(from_km, from_m, to_km, to_m);
      v1_[sample] = sums.v1;
      v2_[sample] = sums.v2;
      from_km = to_km;
      from_m = to_m;
    }
  }

  /// Gives nu in place of the tree's own value, for the lanes that are clear. It looks no further
  /// below the ray than `least_nu`.
  template <class Mask>
  [[nodiscard]] Best<Real> nearest(ClearanceTree<Real>& tree, Edges<Real>& edges,
                                   const Rays<Real>& rays, Mask is_clear, double least_nu) const {
    const Real nu2_per_depth2 = rays.length_km * (0.002 / wavelength_m_);
    const Best<Real> found = tree.nearest(
        rays, edges.skyline.bulge_m_km2(),
        {select(is_clear, -square(least_nu) / nu2_per_depth2, Real(0.0)), 0.0}, edges.nearest);
    edges.nearest = static_cast<std::ptrdiff_t>(simd::max_of_lanes(found.sample));
    return {-sqrt(-found.value * nu2_per_depth2), found.sample};
  }

  void describe_horizons(const Rays<Real>& rays, const DuctSurface<Real>& surface,
                         Geometry<Real>& path) {
    Best<Real> tx = bare_.skyline.tx_horizon(rays);
    Best<Real> rx{0.0, 0.0};
    Real summit_m = 0.0;
    const auto is_hidden = tx.value > 0.0;
    if (any(is_hidden)) {
      rx = bare_.skyline.rx_horizon(rays);
      rx.value = select(is_hidden, rx.value, Real(0.0));
      path.median_nu = crossing_nu(tx.value, rx.value, rays.length_km, wavelength_m_);
      summit_m = summits_.highest_m(rays, surface.slope_m_km, tx.sample,
                                    select(is_hidden, max(tx.sample, rx.sample), Real(HUGE_VAL)));
    }
    if (!all(is_hidden)) {
      const Best<Real> edge = nearest(ground_tree_, bare_, rays, !is_hidden, -HUGE_VAL);
      path.median_nu = select(is_hidden, path.median_nu, edge.value);
      tx.sample = select(is_hidden, tx.sample, edge.sample);
      rx.sample = select(is_hidden, rx.sample, edge.sample);
      const Real edge_m = gather(&ground_m_[0], edge.sample);
      summit_m = select(is_hidden, summit_m, edge_m - surface.slope_m_km * edge.sample * step_km_);
    }
    describe_horizon_angles(tx.value, rx.value, radius_km_, path);
    path.tx_horizon_km = tx.sample * step_km_;
    path.rx_horizon_km = path.length_km - rx.sample * step_km_;
    path.roughness_m = summit_m - surface.tx_amsl_m;  // (171)
  }

  [[nodiscard]] Real covered_nu(Edges<Real>& edges, const Rays<Real>& rays,
                                ClearanceTree<Real>& tree) const {
    constexpr double lossless_nu = -0.8;  // (13)
    Real tx_slope_m_km = edges.skyline.tx_horizon(rays).value;
    Real rx_slope_m_km = nowhere_m;
    Real nu = lossless_nu;
    for (std::ptrdiff_t back = 1; back <= bare_count_; ++back) {
      const Real x_km = max(samples_from<Real>(rays.first_end - back), 1.0) * step_km_;
      const Real rise_m = rays.rise_m(x_km, ground_m_.from<Real>(rays.first_end - back),
                                      edges.skyline.bulge_m_km2());
      tx_slope_m_km = max(rise_m / x_km, tx_slope_m_km);
      rx_slope_m_km = max(rise_m / (rays.length_km - x_km), rx_slope_m_km);
      nu = max(edge_nu(rise_m, x_km, rays.length_km, wavelength_m_), nu);
    }
    const auto is_hidden = tx_slope_m_km > 0.0;
    if (!all(is_hidden)) nu = max(nearest(tree, edges, rays, !is_hidden, lossless_nu).value, nu);
    if (!any(is_hidden)) return nu;
    rx_slope_m_km = max(edges.skyline.rx_horizon(rays).value, rx_slope_m_km);
    return select(is_hidden,
                  crossing_nu(tx_slope_m_km, rx_slope_m_km, rays.length_km, wavelength_m_), nu);
  }

  double step_km_;
  double tx_ground_m_;
  double tx_amsl_m_;
  double rx_height_m_;
  double radius_km_;
  double wavelength_m_;
  std::ptrdiff_t bare_count_;
  PaddedHeights ground_m_;
  PaddedHeights tops_m_;    ///< With such cover as counts.
  std::vector<double> v1_;  ///< The sums of the least-squares line, up to each sample.
  std::vector<double> v2_;
  Skyline<Real> flat_;
  Edges<Real> bare_;
  Edges<Real> beta_;
  std::optional<Edges<Real>> covered_;
  Summits<Real> summits_;
  ClearanceTree<Real> ground_tree_;
  ClearanceTree<Real> tops_tree_;
};

/// The same for the lengths of land and sea.
template <class Real>
class ZoneSurvey {
 public:
  explicit ZoneSurvey(const SurveyedRadial& radial)
      : profile_(radial.profile), link_(radial.link), runs_(zone_at(profile_, 0)) {
    find_change(0);
  }

  void describe(std::size_t first, Geometry<Real>& path) {
    if (first + simd::lane_count<Real> <= change_)
      return runs_.describe_at(simd::load<Real>(&profile_.distance_km[first]), link_, path);
    for (std::size_t lane = 0; lane < simd::lane_count<Real>; ++lane) {
      const std::size_t sample = std::min(first + lane, profile_.distance_km.size() - 1);
      while (change_ <= sample) {
        runs_.extend(profile_.distance_km[change_ - 1], zone_at(profile_, change_ - 1));
        runs_.extend(profile_.distance_km[change_], zone_at(profile_, change_));
        find_change(change_);
      }
      Geometry<double> own;
      runs_.describe_at(profile_.distance_km[sample], link_, own);
      const auto is_lane = simd::lane_indices<Real>() == static_cast<double>(lane);
      path.sea_fraction = select(is_lane, Real(own.sea_fraction), path.sea_fraction);
      path.land_run_km = select(is_lane, Real(own.land_run_km), path.land_run_km);
      path.inland_run_km = select(is_lane, Real(own.inland_run_km), path.inland_run_km);
      path.tx_coast_km = select(is_lane, Real(own.tx_coast_km), path.tx_coast_km);
      path.rx_coast_km = select(is_lane, Real(own.rx_coast_km), path.rx_coast_km);
    }
  }

 private:
  void find_change(std::size_t from) {
    const std::vector<Zone>& zones = profile_.zones;
    change_ = zones.empty() ? profile_.distance_km.size() : from;
    while (change_ < zones.size() && zones[change_] == zones[from]) ++change_;
  }

  const Profile& profile_;
  const Link& link_;
  ZoneRuns runs_;
  std::size_t change_ = 0;  ///< The next sample of another zone, or the end.
};

namespace hn = hwy::HWY_NAMESPACE;
using Singles = hn::Rebind<float, simd::Doubles::Tag>;

inline void store_as(double value, double* to) { *to = value; }
inline void store_as(simd::Doubles values, float* to) {
  hn::StoreU(hn::DemoteTo(Singles(), values.raw), Singles(), to);
}

/// What `store_as` loses.
inline double rounding_of(double /*value*/) { return 0.0; }
inline simd::Doubles rounding_of(simd::Doubles values) {
  return values -
         simd::Doubles(hn::PromoteTo(simd::Doubles::Tag(), hn::DemoteTo(Singles(), values.raw)));
}

template <class Real, class Number>
void survey_on(const SurveyedRadial& radial, const BatchTaker<Number>& take) {
  TerrainSurvey<Real> terrain(radial);
  ZoneSurvey<Real> zones(radial);
  ReceiverBatch<Number> batch;
  const std::size_t count = radial.profile.distance_km.size();
  for (std::size_t first = radial.first_sample(); first < count; first += batch_capacity) {
    batch.first_sample = first;
    batch.count = std::min(count - first, batch_capacity);
    for (std::size_t place = 0; place < batch.count; place += simd::lane_count<Real>) {
      Geometry<Real> path;
      zones.describe(first + place, path);
      terrain.describe(static_cast<std::ptrdiff_t>(first + place - radial.skipped - radial.lag),
                       path);
      path.tx_rounding_m = rounding_of(path.tx_amsl_m) - rounding_of(path.tx_smooth_m);
      path.rx_rounding_m = rounding_of(path.rx_amsl_m) - rounding_of(path.rx_smooth_m);
      const auto fields = std::bit_cast<std::array<Real, ReceiverBatch<Number>::field_count>>(path);
#pragma GCC unroll 32
      for (std::size_t field = 0; field < fields.size(); ++field)
        store_as(fields[field], &batch.path[field][place]);
      simd::store(path.tx_horizon_tan, &batch.tx_horizon_tan[place]);
      simd::store(path.rx_horizon_tan, &batch.rx_horizon_tan[place]);
    }
    if (batch.count < batch_capacity) {
      for (auto& column : batch.path)
        std::fill(column.begin() + batch.count, column.end(), column[batch.count - 1]);
    }
    take(batch);
  }
}

HWY_FLATTEN void survey_on_lanes(const SurveyedRadial& radial, const BatchTaker<float>& take) {
  survey_on<simd::Doubles>(radial, take);
}

// On ARM, code of a target cannot be inlined into a plain function.
#if HWY_TARGET == HWY_STATIC_TARGET
HWY_FLATTEN void survey_on_doubles(const SurveyedRadial& radial, const BatchTaker<double>& take) {
  survey_on<double>(radial, take);
}
#endif

}  // namespace guardband::radio::p452::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace guardband::radio::p452 {

HWY_EXPORT(survey_on_lanes);

void survey(const SurveyedRadial& radial, const BatchTaker<float>& take) {
  HWY_DYNAMIC_DISPATCH(survey_on_lanes)(radial, take);
}

void survey(const SurveyedRadial& radial, const BatchTaker<double>& take) {
  HWY_NAMESPACE::survey_on_doubles(radial, take);
}

}  // namespace guardband::radio::p452
#endif
