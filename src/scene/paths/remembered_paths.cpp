#include "scene/paths/remembered_paths.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <mutex>

namespace guardband::scene {
namespace {

class RememberedPaths final : public PathModel {
 public:
  RememberedPaths(PathModelPointer model, const PathSetting& setting, MovingEnds moving)
      : PathModel(model->traits()),
        model_(std::move(model)),
        step_m_(setting.ground.terrain() != nullptr ? setting.ground.terrain()->step_m() : 0.0),
        bucket_bytes_(4'000'000 / std::max<std::size_t>(setting.list_size, 4)),
        moving_(moving) {}

  [[nodiscard]] PathLoss<double> loss(const PathQuery<double>& query) const override {
    // So near the other end, the move to the grid would change the angles.
    constexpr double least_steps = 10.0;
    const bool has_moving_end = moving_.local || moving_.remote || query.is_user;
    if (has_moving_end && query.ground_m < least_steps * step_m_) return model_->loss(query);

    const PathQuery<double> node = nearest_node(query);
    PathLoss<double> found = (*analysed(node))(query);
    if (has_moving_end && step_m_ > 0.0) {
      found.basic_db += 2.0 * core::to_db(plane_distance_m(query) / plane_distance_m(node));
    }
    return found;
  }

 private:
  using Loss = decltype(AnalysedPath::loss);
  using Key = std::array<double, 6>;

  /// Each has its own lock, so that threads seldom wait for each other.
  struct Bucket {
    std::mutex mutex;
    std::map<Key, std::shared_ptr<const Loss>> paths;
    std::size_t bytes = 0;
  };

  static double rounded(double length_m, double step_m) {
    return std::round(length_m / step_m) * step_m;
  }

  static double plane_distance_m(const PathQuery<double>& query) {
    return std::hypot(query.x_m - query.remote_x_m, query.y_m - query.remote_y_m);
  }

  /// It holds all that the analysis may read, and nothing else.
  [[nodiscard]] PathQuery<double> nearest_node(const PathQuery<double>& query) const {
    constexpr double fine_m = 1.0 / 64.0;
    PathQuery<double> node{.height_m = rounded(query.height_m, 0.001),
                           .remote_height_m = query.remote_height_m};
    if (step_m_ == 0.0) {
      // On level ground the distance alone tells paths apart. It keeps 15 bits.
      const double distance_m = max(query.ground_m, fine_m);
      node.ground_m = rounded(distance_m, std::ldexp(1.0, std::ilogb(distance_m) - 14));
      return node;
    }
    const double local_step_m = moving_.local || query.is_user ? step_m_ : fine_m;
    const double remote_step_m = moving_.remote ? step_m_ : fine_m;
    node.x_m = rounded(query.x_m, local_step_m);
    node.y_m = rounded(query.y_m, local_step_m);
    node.remote_x_m = rounded(query.remote_x_m, remote_step_m);
    node.remote_y_m = rounded(query.remote_y_m, remote_step_m);
    return node;
  }

  [[nodiscard]] std::shared_ptr<const Loss> analysed(const PathQuery<double>& node) const {
    constexpr std::size_t bytes_per_path = 500;
    const Key key{node.x_m + node.ground_m, node.y_m,        node.height_m,
                  node.remote_x_m,          node.remote_y_m, node.remote_height_m};
    Bucket& bucket =
        buckets_[std::hash<double>()(key[0] + key[1] * std::numbers::pi) % buckets_.size()];
    const std::scoped_lock lock(bucket.mutex);
    const auto found = bucket.paths.find(key);
    if (found != bucket.paths.end()) return found->second;

    AnalysedPath path = model_->analyse(node);
    if (bucket.bytes > bucket_bytes_) {
      bucket.paths.clear();
      bucket.bytes = 0;
    }
    bucket.bytes += bytes_per_path + path.held_bytes;
    return bucket.paths[key] = std::make_shared<const Loss>(std::move(path.loss));
  }

  PathModelPointer model_;
  double step_m_;  ///< Zero on level ground.
  std::size_t bucket_bytes_;
  MovingEnds moving_;
  mutable std::array<Bucket, 64> buckets_;
};

}  // namespace

PathModelPointer remembering(PathModelPointer model, const PathSetting& setting,
                             MovingEnds moving) {
  return std::make_shared<RememberedPaths>(std::move(model), setting, moving);
}

}  // namespace guardband::scene
