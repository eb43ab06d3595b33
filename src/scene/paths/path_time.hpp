#pragma once

// The share of time at which a path is taken, and which criteria that can speak for.

#include <optional>
#include <string>

#include "scene/paths/path_model.hpp"

namespace guardband::scene {

struct PathTime {
  enum class Kind {
    steady,  ///< The model does not vary with time, or each criterion brings its share.
    fixed,
    snapshot,  ///< One draw for all the paths of a snapshot.
    random     ///< One draw for each link, up to 50 % if the model stops there.
  };

  Kind kind = Kind::steady;
  double fixed_pct = 50.0;
  bool is_worst_month = false;
  job::Range model_range_pct{0.0, 100.0};
  bool is_local = false;  ///< Whether it is true to nature that each link has its own share.

  /// From the snapshot's draw and the link's own, which are both within 0 to 1.
  template <class Real>
  [[nodiscard]] GUARDBAND_INLINE Real pct(double snapshot_draw, Real link_draw) const {
    if (kind == Kind::random)
      return link_draw * (model_range_pct.max > 50.0 ? 100.0 : model_range_pct.max);
    return Real(kind == Kind::snapshot ? 100.0 * snapshot_draw : fixed_pct);
  }

  /// Whether the snapshots are a fair sample of time.
  [[nodiscard]] bool samples_time() const {
    return kind != Kind::fixed && (kind != Kind::random || is_local);
  }
  /// Why snapshots may show too little interference for this share of time; empty if they cannot.
  [[nodiscard]] std::string cause_of_understating(double exceeded_pct) const;
  /// The same for too much.
  [[nodiscard]] std::string cause_of_overstating(double exceeded_pct) const;
};

/// The share of time in one snapshot, within 0 to 1. It is the same for every path.
[[nodiscard]] double draw_share_of_time(std::uint64_t seed, std::uint64_t snapshot);

/// `time_pct` and `worst_month`.
[[nodiscard]] job::Keys path_time_keys();
[[nodiscard]] PathTime read_path_time(const job::Section& path, const PathModel& model,
                                      const PathSetting& setting);

/// Refuses a share for which the model does not hold. `key` is the one of `table` that gave it.
void check_share_of_time(const job::Section& table, std::string_view key, const PathModel& model,
                         TimeShare time, std::optional<double> lat_deg = {});

}  // namespace guardband::scene
