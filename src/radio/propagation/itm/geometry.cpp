#include <algorithm>
#include <cstdint>

#include "guardband/core/units.hpp"
#include "radio/propagation/itm/survey.hpp"

namespace guardband::radio::itm {
namespace {

/// The horizons that are usual for these effective heights, eqs. (3.3) and (3.4).
void estimate_horizons(Geometry& path) {
  for (End& end : path.ends) {
    const double smooth_m = path.smooth_horizon_m(end);
    const double shortening = exp(0.07 * sqrt(path.delta_h_m / max(end.effective_height_m, 5.0)));
    end.horizon_m = smooth_m / shortening;
    end.horizon_rad =
        (0.65 * path.delta_h_m * (shortening - 1.0) - 2.0 * end.effective_height_m) / smooth_m;
  }
}

/// The same for ends that see each other, which are raised until their horizons meet: §1.3.
void estimate_clear_horizons(Geometry& path) {
  estimate_horizons(path);
  const double shortfall = path.length_m / (path.ends[0].horizon_m + path.ends[1].horizon_m);
  if (shortfall < 1.0) return;
  for (End& end : path.ends) end.effective_height_m *= square(shortfall);
  estimate_horizons(path);
}

/// Eqs. (3.1) and (3.2).
double sited_height_m(double height_m, Siting siting, double delta_h_m) {
  if (siting == Siting::random) return height_m;
  const double hill_m = siting == Siting::careful ? 5.0 : 10.0;
  const double rise_m = 1.0 + (hill_m - 1.0) * sin(core::pi / 2.0 * min(height_m / 5.0, 1.0));
  return height_m + rise_m * exp(-2.0 * height_m / max(delta_h_m, 0.001));
}

/// How far each end is from its horizon. The limits of the fits, and the size of a Relief, are cut
/// to whole numbers. Where they fall exactly on one, the last bits of these distances decide, by up
/// to half a decibel; there they are summed step by step, as NTIA's program sums them.
BothEnds<double> horizon_distances_m(BothEnds<std::size_t> steps, std::size_t step_count,
                                     double step_m) {
  // A Relief spans 80 % of a path or more, so on a longer one it has its full size.
  constexpr std::size_t longest_sized = 320;
  const auto is_delicate = [&](std::size_t count) {
    return count % 10 == 0 || step_count <= longest_sized;
  };
  BothEnds<double> distances_m{static_cast<double>(steps[0]) * step_m,
                               static_cast<double>(steps[1]) * step_m};
  if (is_delicate(steps[0])) {
    distances_m[0] = 0.0;
    for (std::size_t step = 0; step < steps[0]; ++step) distances_m[0] += step_m;
  }
  if (is_delicate(steps[1])) {
    distances_m[1] = static_cast<double>(step_count) * step_m;
    for (std::size_t step = step_count; step > steps[1]; --step) distances_m[1] -= step_m;
  }
  return distances_m;
}

class PlainSurvey final : public Survey {
 public:
  explicit PlainSurvey(const EvenProfile& profile)
      : height_m_(profile.height_m), step_m_(profile.step_m) {}

 private:
  [[nodiscard]] BothEnds<double> ground_m() const override {
    return {height_m_.front(), height_m_.back()};
  }

  [[nodiscard]] double mean_m(Stretch stretch) const override {
    return moments_of(height_m_, stretch).sum_m /
           static_cast<double>(stretch.last - stretch.first + 1);
  }

  [[nodiscard]] BothEnds<double> fitted_ground_m(Stretch stretch) const override {
    const GroundLine line = fit_line(height_m_, stretch, moments_of(height_m_, stretch));
    return {line.at_m(0.0), line.at_m(static_cast<double>(height_m_.size() - 1))};
  }

  [[nodiscard]] BothEnds<Skyline> skylines(BothEnds<double> antennas_amsl_m,
                                           double curvature_per_m) override {
    const std::size_t last = height_m_.size() - 1;
    BothEnds<Skyline> found{};
    for (std::size_t steps = 1; steps < last; ++steps) {
      const BothEnds<double> heights_m{height_m_[steps], height_m_[last - steps]};
      for (std::size_t end = 0; end < 2; ++end) {
        const double slope = slope_to(heights_m[end] - antennas_amsl_m[end],
                                      static_cast<double>(steps) * step_m_, curvature_per_m);
        if (steps == 1 || slope > found[end].slope) found[end] = {steps, slope};
      }
    }
    return found;
  }

  [[nodiscard]] std::array<double, 2> deciles_m(double from, double to,
                                                std::size_t decile_rank) override {
    return Relief(height_m_, from, to, decile_rank).deciles_m();
  }

  std::span<const double> height_m_;
  double step_m_;
};

}  // namespace

Geometry in_air(double length_m, double n0, double ground_m) {
  const double refractivity = surface_refractivity(n0, ground_m);
  return {length_m, refractivity, 157e-9 * (1.0 - 0.04665 * exp(refractivity / 179.3))};
}

Moments moments_of(std::span<const double> height_m, Stretch stretch) {
  Moments moments;
  for (std::size_t sample = stretch.first; sample <= stretch.last; ++sample) {
    moments.sum_m += height_m[sample];
    moments.weighted_m += height_m[sample] * static_cast<double>(sample - stretch.first);
  }
  return moments;
}

GroundLine fit_line(std::span<const double> height_m, Stretch stretch, Moments moments) {
  const auto steps = static_cast<double>(stretch.last - stretch.first);
  const double sum_m = moments.sum_m - 0.5 * (height_m[stretch.first] + height_m[stretch.last]);
  const double tilt_m = moments.weighted_m - 0.5 * steps * (height_m[stretch.last] + sum_m);
  return {static_cast<double>(stretch.first) + 0.5 * steps, sum_m / steps,
          12.0 * tilt_m / (steps * (square(steps) + 2.0))};
}

Relief::Relief(std::span<const double> height_m, double from, double to, std::size_t decile_rank)
    : decile_rank_(decile_rank), count_(10 * decile_rank - 5) {
  // Places are in fixed point, as this loop is the greatest cost of a sweep.
  constexpr int fraction_bits = 40;
  constexpr std::int64_t one = std::int64_t{1} << fraction_bits;
  const auto count = static_cast<double>(count_);
  const auto spacing = static_cast<std::int64_t>((to - from) / (count - 1.0) * one);
  auto place = static_cast<std::int64_t>(from * one);
  // Heights are taken from the first, so that level ground has no relief at all.
  const double datum_m = height_m[place >> fraction_bits];
  double sum_m = 0.0;
  double sum_of_sums_m = 0.0;
  for (double& here_m : std::span(heights_m_).first(count_)) {
    const double* const pair_m = &height_m[place >> fraction_bits];
    const double fraction = static_cast<double>(place & (one - 1)) / one;
    here_m = pair_m[0] - datum_m + (pair_m[1] - pair_m[0]) * fraction;
    sum_m += here_m;
    sum_of_sums_m += sum_m;
    place += spacing;
  }
  line_ = fit_line(heights_m_, {0, count_ - 1}, {sum_m, count * sum_m - sum_of_sums_m});
}

std::array<double, 2> Relief::deciles_m() const {
  std::array<double, max_count> rises_m;
  double* const first = rises_m.data();
  double* next = first;
  for_each([&](double rise_m) { *next++ = rise_m; });
  const std::size_t low = decile_rank_ - 1;
  const std::size_t high = count_ - decile_rank_;
  std::nth_element(first, first + high, first + count_);
  std::nth_element(first, first + low, first + high);
  return {first[low], first[high]};
}

Geometry Survey::geometry(std::size_t step_count, double step_m, BothEnds<double> heights_m,
                          double n0) {
  const auto steps = static_cast<double>(step_count);
  const double length_m = steps * step_m;
  Geometry path = in_air(length_m, n0, mean_m(middle_of(step_count)));
  auto& [tx, rx] = path.ends;

  const BothEnds<double> bases_m = ground_m();
  const BothEnds<double> antennas_m{bases_m[0] + heights_m[0], bases_m[1] + heights_m[1]};
  const BothEnds<Skyline> seen = skylines(antennas_m, path.curvature_per_m);
  const auto direct_slope = [&](std::size_t end) {
    return slope_to(antennas_m[1 - end] - antennas_m[end], length_m, path.curvature_per_m);
  };
  const bool is_clear = step_count == 1 || seen[0].slope <= direct_slope(0);
  const BothEnds<double> horizons_m =
      is_clear ? BothEnds<double>{length_m, length_m}
               : horizon_distances_m({seen[0].steps, seen[1].steps}, step_count, step_m);
  for (std::size_t end = 0; end < 2; ++end) {
    const double slope = is_clear ? direct_slope(end) : seen[end].slope;
    path.ends[end] = {heights_m[end], heights_m[end], horizons_m[end], slope, slope};
  }

  // The ground close to each antenna does not count.
  const double from_m = min(15.0 * tx.height_m, 0.1 * tx.horizon_m);
  const double to_m = length_m - min(15.0 * rx.height_m, 0.1 * rx.horizon_m);
  const double span = to_m / step_m - from_m / step_m;
  if (span >= 2.0) {
    const auto rank = std::clamp(static_cast<std::size_t>(0.1 * (span + 8.0)), std::size_t{4},
                                 Relief::max_decile_rank);
    const auto [low_m, high_m] = deciles_m(from_m / step_m, to_m / step_m, rank);
    path.delta_h_m = (high_m - low_m) / Geometry::share_of_delta_h(to_m - from_m);
  }

  const auto fitted_m = [&](double first_m, double last_m) {
    return fitted_ground_m({static_cast<std::size_t>(first_m / step_m),
                            step_count - static_cast<std::size_t>(steps - last_m / step_m)});
  };
  const BothEnds<double> planes_m =
      is_clear ? fitted_m(from_m, to_m)
               : BothEnds<double>{fitted_m(from_m, 0.9 * tx.horizon_m)[0],
                                  fitted_m(length_m - 0.9 * rx.horizon_m, to_m)[1]};
  for (std::size_t end = 0; end < 2; ++end)
    path.ends[end].effective_height_m += max(bases_m[end] - planes_m[end], 0.0);
  if (is_clear) estimate_clear_horizons(path);
  return path;
}

Geometry geometry_over(const EvenProfile& profile, BothEnds<double> heights_m, double n0) {
  return PlainSurvey(profile).geometry(profile.height_m.size() - 1, profile.step_m, heights_m, n0);
}

Geometry geometry_in(const Area& area, double length_m, BothEnds<double> heights_m, double n0) {
  Geometry path = in_air(length_m, n0, area.ground_m);
  path.delta_h_m = area.delta_h_m;
  path.is_from_profile = false;
  for (std::size_t end = 0; end < 2; ++end) {
    path.ends[end] = {heights_m[end],
                      sited_height_m(heights_m[end], area.siting[end], area.delta_h_m)};
  }
  estimate_horizons(path);
  const bool is_clear = length_m <= path.ends[0].horizon_m + path.ends[1].horizon_m;
  for (std::size_t end = 0; end < 2; ++end) {
    path.ends[end].ray_slope =
        is_clear ? slope_to(heights_m[1 - end] - heights_m[end], length_m, path.curvature_per_m)
                 : path.ends[end].horizon_rad;
  }
  return path;
}

}  // namespace guardband::radio::itm
