#pragma once

// For a model that holds only for some heights of its two ends.

#include <functional>

#include "scene/paths/path_query.hpp"
#include "scene/paths/path_setting.hpp"

namespace guardband::scene {

using HeightCheck = std::function<void(const job::Section& path, double lower_m, double higher_m)>;

inline void check_heights_of(const job::Section& path, const PathQuery<double>& query,
                             const HeightCheck& check) {
  check(path, min(query.height_m, query.remote_height_m),
        max(query.height_m, query.remote_height_m));
}

/// For the lowest and the highest local end. An aircraft's height is known only path by path.
inline void check_known_heights(const job::Section& path, const PathSetting& setting,
                                const HeightCheck& check) {
  if (setting.remote == Remote::aircraft || setting.lowest_local_m() > setting.highest_local_m())
    return;
  for (const double local_m : {setting.lowest_local_m(), setting.highest_local_m()}) {
    check_heights_of(path, {.height_m = local_m, .remote_height_m = setting.remote_height_m},
                     check);
  }
}

}  // namespace guardband::scene
