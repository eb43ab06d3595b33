#pragma once

// Where a model over terrain takes the climate of a path.

#include <string>

#include "guardband/radio/propagation/p452.hpp"
#include "scene/paths/path_query.hpp"
#include "scene/paths/path_setting.hpp"

namespace guardband::scene {

[[nodiscard]] inline job::Keys mid_path_keys() {
  return {job::number("lat_deg", {-90, 90},
                      "P.452 and P.1812: the latitude at mid-path, where the job has no place on "
                      "the Earth."),
          job::number("lon_deg", {-180, 360},
                      "P.452 and P.1812: the longitude there, for the ITU's maps.")};
}

/// For paths that have no place of their own.
[[nodiscard]] inline geo::LatLon read_mid_path(const job::Section& path, const PathSetting& setting,
                                               bool needs_longitude) {
  if (setting.mid_path) return *setting.mid_path;
  if (needs_longitude && !path.has("lon_deg")) {
    path.fail("",
              "the ITU's maps need the path's place: path.lat_deg and lon_deg" +
                  (setting.place_keys.empty() ? "" : ", or " + std::string(setting.place_keys)));
  }
  return {setting.usual_lat_deg ? path.number_or("lat_deg", *setting.usual_lat_deg)
                                : path.number("lat_deg"),
          needs_longitude ? path.number("lon_deg") : 0.0};
}

[[nodiscard]] inline geo::LatLon centre_of(const GroundProfile& ground,
                                           radio::p452::Edition edition, geo::LatLon mid_path) {
  return ground.ends ? radio::p452::path_centre(edition, (*ground.ends)[0], (*ground.ends)[1],
                                                ground.samples.distance_km.back())
                     : mid_path;
}

}  // namespace guardband::scene
