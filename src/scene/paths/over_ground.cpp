#include "scene/paths/over_ground.hpp"

#include "scene/paths/geometry.hpp"
#include "scene/study_area.hpp"

namespace guardband::scene {
namespace {

PathTraits with_own_ray(PathTraits traits) {
  traits.gives_own_ray = true;
  return traits;
}

class OverGround final : public PathModel {
 public:
  OverGround(PathModelPointer model, const PathSetting& setting, bool has_profiles, bool may_set)
      : PathModel(with_own_ray(model->traits())),
        model_(std::move(model)),
        ground_(setting.ground),
        plane_(setting.plane),
        remote_transmits_(setting.remote_transmits),
        has_profiles_(has_profiles),
        may_set_(may_set) {}

  [[nodiscard]] PathLoss<double> loss(const PathQuery<double>& query) const override {
    return analyse(query).loss(query);
  }

  [[nodiscard]] AnalysedPath analyse(const PathQuery<double>& given) const override {
    PathQuery<double> query = given;
    GroundProfile profile;
    if (query.profile == nullptr) {
      profile = profile_under(query);
      query.profile = &profile;
    }
    const std::vector<double>& heights_m = query.profile->samples.height_m;
    const double local_amsl_m =
        query.height_m + (remote_transmits_ ? heights_m.back() : heights_m.front());
    const double remote_amsl_m =
        query.remote_height_m + (remote_transmits_ ? heights_m.front() : heights_m.back());
    if (ground_.terrain() != nullptr)
      query.ground_m = 1000.0 * query.profile->samples.distance_km.back();
    draw_straight_line(remote_amsl_m - local_amsl_m, true, query);
    const bool has_set =
        may_set_ && is_below_horizon(PathQuery<double>{.height_m = local_amsl_m,
                                                       .ground_m = query.ground_m,
                                                       .elevation_deg = query.elevation_deg,
                                                       .remote_height_m = remote_amsl_m});
    if (model_->traits().takes_heights_above_sea) {
      // Ground below the sea lowers no antenna.
      query.height_m = max(local_amsl_m, query.height_m);
      query.remote_height_m = max(remote_amsl_m, query.remote_height_m);
    }
    if (!has_profiles_) query.profile = nullptr;

    AnalysedPath path = model_->analyse(query);
    if (model_->traits().gives_own_ray) return path;
    return {[loss = std::move(path.loss), has_set, local_deg = query.elevation_deg,
             remote_deg = query.remote_elevation_deg](const PathQuery<double>& asked) {
              PathLoss<double> found = loss(asked);
              if (has_set) found.basic_db = blocked_loss_db;
              found.local_ray_deg = local_deg;
              found.remote_ray_deg = remote_deg;
              return found;
            },
            path.held_bytes};
  }

  void loss_along(const Radial& radial, bool has_profiles, RadialLosses& losses) const override {
    model_->loss_along(radial, has_profiles, losses);
  }

  void check_worst_month(const job::Section& table, std::string_view key, double time_pct,
                         std::optional<double> lat_deg) const override {
    model_->check_worst_month(table, key, time_pct, lat_deg);
  }

 private:
  [[nodiscard]] GroundProfile profile_under(const PathQuery<double>& query) const {
    if (ground_.terrain() == nullptr) return {ground_.level_profile(query.ground_m / 1000.0)};
    std::array ends{place_of(plane_.value(), query.x_m, query.y_m),
                    place_of(plane_.value(), query.remote_x_m, query.remote_y_m)};
    if (remote_transmits_) std::swap(ends[0], ends[1]);
    return {ground_.terrain()->profile(ends[0], ends[1]), ends};
  }

  PathModelPointer model_;
  Ground ground_;
  std::optional<geo::EqualAreaPlane> plane_;
  bool remote_transmits_;
  bool has_profiles_;
  bool may_set_;
};

}  // namespace

PathModelPointer over_ground(PathModelPointer model, const PathSetting& setting, bool has_profiles,
                             bool may_set) {
  return std::make_shared<OverGround>(std::move(model), setting, has_profiles, may_set);
}

}  // namespace guardband::scene
