#include "guardband/radio/propagation/p528.hpp"

#include <fmt/core.h>

#include "scene/paths/path_model.hpp"

namespace guardband::scene {
namespace aeronautical {
namespace {

namespace p528 = radio::p528;

/// One path after another, for one thread. Ends at the same heights as the last share its work.
class Series {
 public:
  explicit Series(const p528::Model& model) : model_(model) {}

  /// The heights are above sea level.
  void move_to(double local_m, double remote_m, double ground_m) {
    const std::array heights_m{held_m(local_m), held_m(remote_m)};
    if (!path_ || heights_m != heights_m_) {
      heights_m_ = heights_m;
      path_.emplace(model_, min(heights_m[0], heights_m[1]), max(heights_m[0], heights_m[1]));
    }
    prediction_ = path_->at(ground_m / 1000.0);
    rays_rad_ = prediction_.mode == p528::Mode::line_of_sight
                    ? rays_in_sight_rad(ground_m)
                    : std::array{prediction_.low_ray_rad, prediction_.high_ray_rad};
    if (heights_m_[0] > heights_m_[1]) std::swap(rays_rad_[0], rays_rad_[1]);
  }

  [[nodiscard]] PathLoss<double> loss(const p528::TimeTerms& time) const {
    return {.basic_db = prediction_.loss_db(time) - prediction_.gas_db,
            .atmosphere_db = prediction_.gas_db,
            .local_ray_deg = core::to_degrees(rays_rad_[0]),
            .remote_ray_deg = core::to_degrees(rays_rad_[1])};
  }

 private:
  static double held_m(double height_m) {
    return clamp_to(height_m, p528::height_range_m.min, p528::greatest_height_m);
  }

  /// At the low end and the high one. The model lowers a high antenna, which tilts its own steep
  /// rays by degrees. Antennas therefore take the straight line between the true heights, over the
  /// Earth that has the model's horizon.
  [[nodiscard]] std::array<double, 2> rays_in_sight_rad(double ground_m) const {
    const auto [one_m, other_m] = heights_m_;
    const double diameter_m = square(1000.0 * path_->horizon_km() / (sqrt(one_m) + sqrt(other_m)));
    const double half_angle_rad = ground_m / diameter_m;
    const double slope_rad =
        atan2(abs(other_m - one_m), half_angle_rad * (diameter_m + one_m + other_m));
    return {slope_rad - half_angle_rad, -slope_rad - half_angle_rad};
  }

  const p528::Model& model_;
  std::array<double, 2> heights_m_{};
  std::optional<p528::Path> path_;
  p528::Prediction prediction_;
  std::array<double, 2> rays_rad_{};  ///< At the local end and the remote one.
};

void check_height(const job::Section& path, double amsl_m) {
  if (amsl_m < p528::height_range_m.min)
    path.warn("model", "P.528 holds from a height of 1.5 m, and takes a lower antenna at that");
  if (amsl_m > p528::height_range_m.max)
    path.warn("model", "P.528 holds up to a height of 20 km, and is taken higher");
  if (amsl_m > p528::greatest_height_m)
    path.warn("model", "P.528 takes an antenna that is over 80 km up at 80 km");
}

PathTraits traits_over(double level_m) {
  return {.editions = {{"path", "ITU-R P.528-5"},
                       {"gases", "ITU-R P.676-12, Annex 1"},
                       {"atmosphere", "ITU-R P.835-6"}},
          .surroundings = UsualSurroundings{.has_building_entry = true},
          .gives_own_ray = true,
          .is_fast_on_level_ground = true,
          .takes_heights_above_sea = true,
          .max_distance_m = 1000.0 * p528::greatest_distance_km,
          .check_path =
              [level_m](const job::Section& path, const PathQuery<double>& query) {
                check_height(path, level_m + query.height_m);
                check_height(path, level_m + query.remote_height_m);
              },
          .time_range_pct = p528::time_range_pct};
}

class AircraftPath final : public PathModel {
 public:
  /// `level_m` is the height of level ground. Over terrain the queries' heights include the ground.
  AircraftPath(p528::Model model, double level_m)
      : PathModel(traits_over(level_m)), model_(std::move(model)), level_m_(level_m) {}

  [[nodiscard]] PathLoss<double> loss(const PathQuery<double>& query) const override {
    return series_at(query).loss(p528::TimeTerms(query.time_pct));
  }

  [[nodiscard]] AnalysedPath analyse(const PathQuery<double>& query) const override {
    return {[series = series_at(query)](const PathQuery<double>& asked) {
              return series.loss(p528::TimeTerms(asked.time_pct));
            },
            sizeof(Series)};
  }

  void loss_block(const PathBlock<float>& block) const override {
    Series series(model_);
    double time_pct = 50.0;
    p528::TimeTerms time(time_pct);
    fill_path_by_path(block, [&](const PathQuery<double>& query) {
      if (query.time_pct != time_pct) {
        time_pct = query.time_pct;
        time = p528::TimeTerms(time_pct);
      }
      series.move_to(level_m_ + query.height_m, level_m_ + query.remote_height_m, query.ground_m);
      return series.loss(time);
    });
  }

  void loss_along(const Radial& radial, bool /*has_profiles*/,
                  RadialLosses& losses) const override {
    p528::Model model = model_;
    if (radial.is_path_by_path) model.tracing = p528::Tracing::by_layers;
    std::vector<p528::TimeTerms> times;
    for (const TimeShare& time : radial.times) times.emplace_back(time.pct);

    const geo::Profile& profile = radial.profile;
    losses.resize(times.size(), profile.distance_km.size());
    Series series(model);
    for (std::size_t sample = 1; sample < profile.distance_km.size(); ++sample) {
      series.move_to(max(profile.height_m[0], 0.0) + radial.ends.height_m,
                     max(profile.height_m[sample], 0.0) + radial.ends.remote_height_m,
                     1000.0 * profile.distance_km[sample]);
      PathLoss<double> found;
      for (std::size_t time = 0; time < times.size(); ++time) {
        found = series.loss(times[time]);
        losses.loss_db[time][sample] = total_db(found);
      }
      radial.set_gains(sample, found.local_ray_deg, found.remote_ray_deg, losses);
    }
  }

 private:
  [[nodiscard]] Series series_at(const PathQuery<double>& query) const {
    Series series(model_);
    series.move_to(level_m_ + query.height_m, level_m_ + query.remote_height_m, query.ground_m);
    return series;
  }

  p528::Model model_;
  double level_m_;
};

PathModelPointer read_model(const job::Section& path, const PathSetting& setting) {
  if (setting.freq_mhz < p528::freq_range_mhz.min || setting.freq_mhz > p528::freq_range_mhz.max) {
    path.fail("model",
              fmt::format("P.528 holds from 100 to 30000 MHz, and this path is at {:g} MHz",
                          setting.freq_mhz));
  }
  if (max(setting.remote_height_m, setting.highest_local_m()) > p528::greatest_height_m)
    path.fail("model", "P.528 is for stations up to 20 km high; P.619 holds above the atmosphere");

  const double level_m = setting.ground.has_relief() ? 0.0 : max(setting.ground.height_m({}), 0.0);
  if (level_m > 0.0 || setting.ground.has_relief()) {
    path.assume(
        "P.528 takes both antennas at their heights above a smooth Earth at sea level, which puts "
        "the horizon too far over high ground");
  }
  if (setting.lowest_local_m() <= setting.highest_local_m()) {
    check_height(path, level_m + setting.lowest_local_m());
    check_height(path, level_m + setting.highest_local_m());
  }
  // An aircraft's heights are checked path by path.
  if (setting.remote != Remote::aircraft) check_height(path, level_m + setting.remote_height_m);

  const p528::Polarisation polarisation = path.text("polarisation").starts_with('v')
                                              ? p528::Polarisation::vertical
                                              : p528::Polarisation::horizontal;
  return std::make_shared<AircraftPath>(
      p528::Model(setting.freq_mhz, polarisation, p528::Tracing::by_tables), level_m);
}

}  // namespace
}  // namespace aeronautical

PathModelKind p528_path() {
  return {.name = "P.528",
          .aliases = {"P.528-5"},
          .reach = PathModelKind::Reach::airspace,
          .keys = {job::choice("polarisation", {"horizontal", "vertical", "h", "v"},
                               "In P.528 it also sets what the ground reflects.")},
          .read = aeronautical::read_model};
}

}  // namespace guardband::scene
