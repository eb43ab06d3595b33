#include <algorithm>
#include <limits>
#include <optional>
#include <vector>

#include "radio/propagation/itm/survey.hpp"

namespace guardband::radio::itm {
namespace {

/// The deciles of a Relief, which differ little from those of the receiver before. Selection is
/// slow for its branches, so it is left with the few heights that lie near the old ones.
class MovingDeciles {
 public:
  std::array<double, 2> next_m(const Relief& relief) {
    if (!find_within(relief, 0.025) && !find_within(relief, 0.12)) deciles_m_ = relief.deciles_m();
    return deciles_m_;
  }

 private:
  /// Moves both deciles, if neither has gone farther than this share of the range between them.
  bool find_within(const Relief& relief, double share) {
    const double middle_m = 0.5 * (deciles_m_[0] + deciles_m_[1]);
    const double half_m = deciles_m_[1] - middle_m;
    const double inner_m = half_m * (1.0 - 2.0 * share);
    const double outer_m = half_m * (1.0 + 2.0 * share);
    std::size_t count = 0;
    relief.for_each([&, tails_m = tails_m_.data()](double rise_m) {
      tails_m[count] = rise_m - middle_m;
      count += static_cast<std::size_t>(abs(rise_m - middle_m) >= inner_m);
    });

    const std::span<const double> tails_m(tails_m_.data(), count);
    const std::size_t rank = relief.decile_rank();
    const std::optional<double> down_m = ranked_m(tails_m, -1.0, rank, inner_m, outer_m);
    const std::optional<double> up_m = ranked_m(tails_m, 1.0, rank, inner_m, outer_m);
    if (down_m && up_m) deciles_m_ = {middle_m - *down_m, middle_m + *up_m};
    return down_m && up_m;
  }

  /// Of the heights times `sign`, that of this rank from the greatest, if it is within the bounds.
  std::optional<double> ranked_m(std::span<const double> heights_m, double sign, std::size_t rank,
                                 double inner_m, double outer_m) {
    std::size_t beyond = 0;
    std::size_t near = 0;
    for (const double height_m : heights_m) {
      const double signed_m = sign * height_m;
      const auto is_beyond = static_cast<std::size_t>(signed_m > outer_m);
      near_m_[near] = signed_m;
      beyond += is_beyond;
      near += static_cast<std::size_t>(signed_m >= inner_m) - is_beyond;
    }
    if (rank <= beyond || rank > beyond + near) return std::nullopt;
    double* const wanted_m = near_m_.data() + (beyond + near - rank);
    std::nth_element(near_m_.data(), wanted_m, near_m_.data() + near);
    return *wanted_m;
  }

  std::array<double, 2> deciles_m_{};
  std::array<double, Relief::max_count> tails_m_{};
  std::array<double, Relief::max_count> near_m_{};
};

/// The upper convex hull of points that come from left to right. A search walks on from where the
/// last one ended, as a horizon seldom moves far between receivers.
class GrowingHull {
 public:
  struct Vertex {
    /// Whether the edge that arrives here, drawn on to the right, passes over a point.
    [[nodiscard]] bool aims_over(double far_x, double far_y) const {
      return y + slope * (far_x - x) >= far_y;
    }

    double x;
    double y;
    double slope;
    std::size_t sample;
  };

  void add(double x, double y, std::size_t sample) {
    while (vertices_.size() > 1 && !vertices_.back().aims_over(x, y)) vertices_.pop_back();
    const double slope =
        vertices_.empty() ? 0.0 : (y - vertices_.back().y) / (x - vertices_.back().x);
    vertices_.push_back({x, y, slope, sample});
  }

  /// The horizon of a point beyond the right end.
  const Vertex& tangent_from(double x, double y) {
    return last_where([=](const Vertex& vertex) { return vertex.aims_over(x, y); });
  }

  /// The vertex highest above a line of this slope.
  const Vertex& highest_over(double slope) {
    return last_where([=](const Vertex& vertex) { return vertex.slope >= slope; });
  }

 private:
  template <class Test>
  const Vertex& last_where(const Test& holds) {
    found_ = std::min(found_, vertices_.size() - 1);
    while (found_ > 0 && !holds(vertices_[found_])) --found_;
    while (found_ + 1 < vertices_.size() && holds(vertices_[found_ + 1])) ++found_;
    return vertices_[found_];
  }

  std::vector<Vertex> vertices_;
  std::size_t found_ = 0;
};

/// The horizon of the moving end. Each path has an Earth of its own curvature, so no one hull holds
/// it. But it only draws nearer as the curvature grows, so the hulls for the two extremes enclose
/// it.
class MovingHorizon {
 public:
  MovingHorizon(const EvenProfile& profile, std::array<double, 2> curvatures_per_m)
      : profile_(profile), curvatures_per_m_(curvatures_per_m) {}

  void add(std::size_t sample) {
    const double x_m = distance_m(sample);
    for (std::size_t i = 0; i < 2; ++i)
      hulls_[i].add(x_m, profile_.height_m[sample] - drop_m(x_m, i), sample);
  }

  [[nodiscard]] Skyline seen_from(std::size_t sample, double amsl_m, double curvature_per_m) {
    const double x_m = distance_m(sample);
    const auto tangent = [&](std::size_t i) {
      return hulls_[i].tangent_from(x_m, amsl_m - drop_m(x_m, i)).sample;
    };
    const auto [farthest, nearest] = std::minmax({tangent(0), tangent(1)});
    Skyline found{0, -std::numeric_limits<double>::infinity()};
    for (std::size_t steps = sample - nearest; steps <= sample - farthest; ++steps) {
      const double slope =
          slope_to(profile_.height_m[sample - steps] - amsl_m, distance_m(steps), curvature_per_m);
      if (slope > found.slope) found = {steps, slope};
    }
    return found;
  }

 private:
  [[nodiscard]] double distance_m(std::size_t steps) const {
    return static_cast<double>(steps) * profile_.step_m;
  }
  [[nodiscard]] double drop_m(double x_m, std::size_t hull) const {
    return 0.5 * curvatures_per_m_[hull] * square(x_m);
  }

  EvenProfile profile_;
  std::array<double, 2> curvatures_per_m_;
  std::array<GrowingHull, 2> hulls_;
};

/// Sums from the first sample, of heights above it, which give those of any stretch.
class RunningMoments {
 public:
  explicit RunningMoments(std::span<const double> height_m)
      : height_m_(height_m), before_(height_m.size() + 1) {
    for (std::size_t sample = 0; sample < height_m.size(); ++sample) {
      const double rise_m = height_m[sample] - height_m.front();
      before_[sample + 1] = {before_[sample].sum_m + rise_m,
                             before_[sample].weighted_m + rise_m * static_cast<double>(sample)};
    }
  }

  [[nodiscard]] Moments of(Stretch stretch) const {
    // The difference of two long sums is too coarse for the slope of a short stretch.
    constexpr std::size_t fewest_steps = 32;
    if (stretch.last - stretch.first < fewest_steps) return moments_of(height_m_, stretch);
    const Moments& from = before_[stretch.first];
    const Moments& to = before_[stretch.last + 1];
    const double rises_m = to.sum_m - from.sum_m;
    const auto steps = static_cast<double>(stretch.last - stretch.first);
    const double datum_m = height_m_.front() * (steps + 1.0);
    return {rises_m + datum_m, to.weighted_m - from.weighted_m -
                                   rises_m * static_cast<double>(stretch.first) +
                                   0.5 * steps * datum_m};
  }

  [[nodiscard]] double mean_m(Stretch stretch) const {
    return of(stretch).sum_m / static_cast<double>(stretch.last - stretch.first + 1);
  }

 private:
  std::span<const double> height_m_;
  std::vector<Moments> before_;
};

/// The least and the greatest among the paths of a radial.
std::array<double, 2> extreme_curvatures_per_m(const RunningMoments& moments,
                                               std::size_t sample_count, double n0) {
  double lowest_m = std::numeric_limits<double>::infinity();
  double highest_m = -lowest_m;
  for (std::size_t last = 1; last < sample_count; ++last) {
    const double mean_m = moments.mean_m(middle_of(last));
    lowest_m = min(lowest_m, mean_m);
    highest_m = max(highest_m, mean_m);
  }
  return {in_air(0.0, n0, lowest_m).curvature_per_m, in_air(0.0, n0, highest_m).curvature_per_m};
}

/// Works along the radial, and turns each question and answer round if that starts at the receiver.
class RadialSurvey final : public Survey {
 public:
  RadialSurvey(const Radial& radial, double n0)
      : radial_(radial),
        height_m_(radial.profile.height_m),
        moments_(height_m_),
        moving_horizon_(radial.profile, extreme_curvatures_per_m(moments_, height_m_.size(), n0)) {}

  /// The samples must come in order.
  void move_to(std::size_t sample) {
    last_ = sample;
    if (sample < 2) return;
    const std::size_t passed = sample - 1;
    const double x_m = static_cast<double>(passed) * radial_.profile.step_m;
    const double antenna_amsl_m = height_m_.front() + turned(radial_.heights_m)[0];
    fixed_horizon_.add(x_m, (height_m_[passed] - antenna_amsl_m) / x_m, passed);
    moving_horizon_.add(passed);
  }

 private:
  template <class Value>
  [[nodiscard]] BothEnds<Value> turned(BothEnds<Value> values) const {
    return radial_.starts_at_receiver ? BothEnds<Value>{values[1], values[0]} : values;
  }
  [[nodiscard]] Stretch turned(Stretch stretch) const {
    return radial_.starts_at_receiver ? Stretch{last_ - stretch.last, last_ - stretch.first}
                                      : stretch;
  }

  [[nodiscard]] BothEnds<double> ground_m() const override {
    return turned<double>({height_m_.front(), height_m_[last_]});
  }

  [[nodiscard]] double mean_m(Stretch stretch) const override {
    return moments_.mean_m(turned(stretch));
  }

  [[nodiscard]] BothEnds<double> fitted_ground_m(Stretch stretch) const override {
    const GroundLine line = fit_line(height_m_, turned(stretch), moments_.of(turned(stretch)));
    return turned<double>({line.at_m(0.0), line.at_m(static_cast<double>(last_))});
  }

  [[nodiscard]] BothEnds<Skyline> skylines(BothEnds<double> antennas_amsl_m,
                                           double curvature_per_m) override {
    if (last_ < 2) return {};
    const auto [fixed_m, moving_m] = turned(antennas_amsl_m);
    // Against distance, the curvature takes a straight line off the slopes over a flat Earth.
    const GrowingHull::Vertex& top = fixed_horizon_.highest_over(0.5 * curvature_per_m);
    return turned<Skyline>(
        {Skyline{top.sample, slope_to(height_m_[top.sample] - fixed_m, top.x, curvature_per_m)},
         moving_horizon_.seen_from(last_, moving_m, curvature_per_m)});
  }

  [[nodiscard]] std::array<double, 2> deciles_m(double from, double to,
                                                std::size_t decile_rank) override {
    const auto steps = static_cast<double>(last_);
    const bool is_turned = radial_.starts_at_receiver;
    const Relief relief(height_m_.first(last_ + 1), is_turned ? steps - to : from,
                        is_turned ? steps - from : to, decile_rank);
    return deciles_.next_m(relief);
  }

  const Radial& radial_;
  std::span<const double> height_m_;
  RunningMoments moments_;
  GrowingHull fixed_horizon_;
  MovingHorizon moving_horizon_;
  MovingDeciles deciles_;
  std::size_t last_ = 0;
};

}  // namespace

void sweep(const Radial& radial, double n0, const TakeGeometry& take) {
  RadialSurvey survey(radial, n0);
  for (std::size_t sample = 1; sample < radial.profile.height_m.size(); ++sample) {
    survey.move_to(sample);
    take(sample, survey.geometry(sample, radial.profile.step_m, radial.heights_m, n0));
  }
}

void sweep_path_by_path(const Radial& radial, double n0, const TakeGeometry& take) {
  const std::span<const double> outward_m = radial.profile.height_m;
  const std::vector<double> inward_m(outward_m.rbegin(), outward_m.rend());
  for (std::size_t count = 2; count <= outward_m.size(); ++count) {
    const std::span<const double> height_m =
        radial.starts_at_receiver ? std::span(inward_m).last(count) : outward_m.first(count);
    take(count - 1, geometry_over({height_m, radial.profile.step_m}, radial.heights_m, n0));
  }
}

}  // namespace guardband::radio::itm
