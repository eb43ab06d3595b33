#pragma once

#include <optional>
#include <string>
#include <vector>

#include "scene/paths/path_time.hpp"
#include "scene/paths/remembered_paths.hpp"
#include "scene/paths/surroundings.hpp"

namespace guardband::scene {

/// All that a [path] table describes, at one frequency: a model on its ground, with its
/// surroundings. Threads may share it.
class InterferencePath {
 public:
  [[nodiscard]] static job::Keys keys();
  /// The ground that this table's model would stand on. A satellite's path has no terrain.
  [[nodiscard]] static Ground read_ground(const job::Section& job, const job::Section& path,
                                          std::string_view usual_model, Remote remote);

  /// Whether this table's model reads the ground between the ends.
  [[nodiscard]] static bool has_profiles(const job::Section& path, std::string_view usual_model);

  /// Whether its loss has no meaning without the height of each end.
  [[nodiscard]] static bool needs_heights(const job::Section& path, std::string_view usual_model);

  /// Whether it is a model for slant paths alone.
  [[nodiscard]] static bool is_slant(const job::Section& path, std::string_view usual_model);

  /// Whether it is one for paths along the ground alone.
  [[nodiscard]] static bool is_along_ground(const job::Section& path, std::string_view usual_model);

  InterferencePath(const job::Section& path, PathSetting setting);

  /// Warns if a path this long is beyond what the model knows.
  void check_length(const job::Section& path, double ground_m) const;
  /// The same for ends at other heights than the setting's.
  void check_length(const job::Section& path, const PathQuery<double>& query) const;
  /// Warns if the shortest of a study's paths is below what the model knows.
  void check_shortest(const job::Section& path, double ground_m) const;
  /// For a study that draws very many paths, with lengths in this range.
  void prepare_for_many(job::Range ground_m, MovingEnds moving);

  [[nodiscard]] const PathSetting& setting() const { return setting_; }
  [[nodiscard]] const PathModel& model() const { return *model_; }
  [[nodiscard]] const PathTime& time() const { return time_; }
  [[nodiscard]] const std::vector<results::ModelEdition>& editions() const { return editions_; }
  [[nodiscard]] double polarisation_loss_db() const { return polarisation_loss_db_; }
  [[nodiscard]] bool has_profiles() const { return has_profiles_; }
  [[nodiscard]] bool knows_horizon() const { return knows_horizon_; }
  [[nodiscard]] bool is_for_airspace() const { return is_for_airspace_; }
  [[nodiscard]] bool has_ground_clutter() const { return surroundings_.has_ground_clutter(); }
  /// Whether antennas must take the rays of the losses, not the straight line over level ground.
  [[nodiscard]] bool has_own_ray() const { return model_->traits().gives_own_ray; }
  [[nodiscard]] bool hides_remote_below_horizon() const {
    return surroundings_.hides_remote_below_horizon;
  }

  /// The draws of every path, if the job or the study fixes the share of locations.
  [[nodiscard]] const std::optional<PathDraws<double>>& fixed_draws() const { return fixed_draws_; }
  /// Whether paths of the same geometry differ by clutter, building entry or shadowing.
  [[nodiscard]] bool varies_by_location() const;
  /// Whether it reads the draws `has_ground_clutter` or `sight`, which few paths do.
  [[nodiscard]] bool needs_rare_draws() const;

  /// Gives a query the share of time, the draws and the indoor end that the job fixes.
  [[nodiscard]] PathQuery<double> completed(PathQuery<double> query) const;

  /// Both rays are always set.
  [[nodiscard]] PathLoss<double> loss(const PathQuery<double>& query) const;
  /// The same at each of these shares of time, for little more than the cost of one. An absent
  /// share is the query's own.
  [[nodiscard]] std::vector<PathLoss<double>> losses(
      const PathQuery<double>& query, std::span<const std::optional<TimeShare>> times) const;
  void loss_block(const PathBlock<float>& block) const;
  void loss_block(const PathBlock<double>& block) const;
  void loss_along(const Radial& radial, RadialLosses& losses) const;

 private:
  /// Whether each path is given the ground under it.
  [[nodiscard]] bool reads_ground() const;
  void check_reach(const job::Section& path, const PathModelKind& kind) const;
  [[nodiscard]] PathLoss<double> with_surroundings(PathLoss<double> found,
                                                   const PathQuery<double>& query) const;
  void read_location(const job::Section& path);
  void check_terrain(const job::Section& path) const;

  PathSetting setting_;
  PathModelPointer model_;
  std::string path_toml_;
  std::vector<results::ModelEdition> editions_;
  Surroundings surroundings_;
  PathTime time_;
  std::optional<PathDraws<double>> fixed_draws_;
  double polarisation_loss_db_ = 0.0;
  bool has_profiles_ = false;
  bool knows_horizon_ = false;
  bool is_for_airspace_ = false;
};

}  // namespace guardband::scene
