#include "guardband/radio/propagation/p1812.hpp"

#include <fmt/core.h>

#include "guardband/radio/propagation/p1812/keys.hpp"
#include "guardband/radio/propagation/p452/keys.hpp"
#include "scene/paths/models/mid_path.hpp"
#include "scene/paths/path_model.hpp"

namespace guardband::scene {
namespace p1812_model {
namespace {

namespace p452 = radio::p452;
namespace p1812 = radio::p1812;

/// P.1812 finds the centre of a path as this edition does.
constexpr p452::Edition centre_edition = p452::Edition::p452_18;

void check_path(const job::Section& path, const PathQuery<double>& query) {
  // The trait `max_distance_m` has the other limit.
  p1812::check_length(path, "model", min(query.ground_m / 1000.0, p1812::length_range_km.max));
  p1812::check_height(path, "model", query.height_m);
  p1812::check_height(path, "model", query.remote_height_m);
}

PathTraits traits_of(const p1812::LocationSpread& spread) {
  return {.editions = {{"path", std::string(p1812::edition_name)}},
          .surroundings = UsualSurroundings{.has_building_entry = true},
          .gives_own_ray = true,
          .takes_ground_cover = true,
          .has_shadowing = spread.sigma_db > 0.0,
          .is_worth_a_table = spread.sigma_db == 0.0,
          .max_distance_m = 1000.0 * p1812::length_range_km.max,
          .check_path = check_path,
          .time_range_pct = p1812::time_range_pct};
}

p452::Terminal terminal_at(double height_m) {
  return {.height_m = max(height_m, p452::antenna_height_range_m.min)};
}

class PointToAreaPath final : public PathModel {
 public:
  PointToAreaPath(const job::Section& path, const PathSetting& setting,
                  const p1812::LocationSpread& spread)
      : PathModel(traits_of(spread)),
        model_(p1812::read_model(path, setting.freq_mhz)),
        spread_(spread),
        maps_(path),
        mid_path_(read_mid_path(path, setting, !maps_.is_uniform())),
        remote_transmits_(setting.remote_transmits) {
    p1812::check_latitude(path, "model", mid_path_.lat_deg);
    if (!maps_.is_uniform() && setting.sampling == Sampling::time_by_criteria)
      path.assume("a radial takes the ITU's maps at its start, and not at the middle of each path");
  }

  [[nodiscard]] PathLoss<double> loss(const PathQuery<double>& query) const override {
    return analyse(query).loss(query);
  }

  [[nodiscard]] AnalysedPath analyse(const PathQuery<double>& query) const override {
    const geo::Profile& profile = query.profile->samples;
    p452::Link link = link_from_local(query, centre_of(*query.profile, centre_edition, mid_path_));
    if (remote_transmits_) std::swap(link.tx, link.rx);
    const p1812::Path path = model_.path(profile, link);
    const double sigma_db =
        spread_.sigma_db_at(profile, profile.distance_km.size() - 1, link.rx.height_m);

    PathLoss<double> rays{.local_ray_deg = core::to_degrees(path.terms.tx_horizon_mrad / 1000.0),
                          .remote_ray_deg = core::to_degrees(path.terms.rx_horizon_mrad / 1000.0)};
    if (remote_transmits_) std::swap(rays.local_ray_deg, rays.remote_ray_deg);
    return {[terms = path.terms, rays, sigma_db](const PathQuery<double>& asked) {
      const double time_pct =
          clamp_to(asked.time_pct, p1812::time_range_pct.min, p1812::time_range_pct.max);
      PathLoss<double> found = rays;
      found.basic_db = p1812::basic_loss_db(
          p452::losses(terms, p1812::time_terms(time_pct)),
          sigma_db > 0.0 ? sigma_db * p1812::location_deviate(100.0 * asked.draws.variation) : 0.0);
      return found;
    }};
  }

  /// The loss is the same both ways but for the locations, so a sweep may start at the receiver.
  void loss_along(const Radial& radial, bool /*has_profiles*/,
                  RadialLosses& losses) const override {
    thread_local std::vector<double> mid_lat_deg;
    p452::find_mid_latitudes(centre_edition, radial.track, mid_lat_deg);
    p452::Radial own{radial.profile, link_from_local(radial.ends, radial.track.from), mid_lat_deg,
                     radial.tx_gain_dbi, radial.rx_gain_dbi};
    own.link.rx.gain_dbi = radial.rx_peak_dbi;
    const p1812::RadialLocations locations{spread_, 100.0 * radial.ends.draws.variation,
                                           remote_transmits_};
    if (radial.is_path_by_path) {
      model_.sweep_path_by_path(own, radial.times, locations, losses);
    } else {
      model_.sweep(own, radial.times, locations, radial.kernel, losses);
    }
  }

 private:
  [[nodiscard]] p452::Link link_from_local(const PathQuery<double>& query,
                                           geo::LatLon climate) const {
    return {terminal_at(query.height_m), terminal_at(query.remote_height_m), maps_.at(climate),
            climate.lat_deg};
  }

  p1812::Model model_;
  p1812::LocationSpread spread_;
  p452::RefractivityMaps maps_;
  geo::LatLon mid_path_;
  bool remote_transmits_;
};

void check_ends(const job::Section& path, const PathSetting& setting) {
  if (setting.remote == Remote::satellite ||
      setting.remote_height_m > p452::antenna_height_range_m.max) {
    path.fail("model", "P.1812 is for a station on or near the ground");
  }
  // An aircraft's height is known only path by path.
  if (setting.remote != Remote::aircraft)
    p1812::check_height(path, "model", setting.remote_height_m);
  for (const HeightRange& heights : {setting.local_heights, setting.user_heights}) {
    if (heights.is_empty()) continue;
    p1812::check_height(path, "model", heights.lowest_m);
    p1812::check_height(path, "model", heights.highest_m);
  }
  // Every radial starts with such paths, so a warning would tell nothing.
  if (setting.sampling == Sampling::time_by_criteria) {
    path.assume(
        fmt::format("P.1812 holds from {:g} km; any nearer receiver takes the same formulas",
                    p1812::length_range_km.min));
  }
}

bool has_fixed_time(const job::Section& path) {
  return path.has("time_pct") && path.kind("time_pct") == job::Kind::number;
}

void check_locations(const job::Section& path, const PathSetting& setting,
                     const p1812::LocationSpread& spread) {
  const bool is_drawn = setting.sampling == Sampling::drawn;
  if (spread.sigma_db == 0.0) {
    if ((is_drawn || path.has("location_pct")) && !path.has("location_sigma_db")) {
      path.assume(
          "P.1812 gives the median over the receiver's locations; path.location_sigma_db or "
          "location_width_m makes them vary");
    }
    return;
  }
  const job::Range range = p1812::location_range_pct;
  if (const std::optional<double> pct = path.optional_number("location_pct")) {
    if (*pct >= range.min && *pct <= range.max) return;
    path.fail("location_pct",
              fmt::format("P.1812 holds from {:g} to {:g} % of locations", range.min, range.max));
  }
  if (!is_drawn) return;
  // One draw of each link would have to serve both.
  if (path.has("time_pct") && !has_fixed_time(path) && path.text("time_pct") == "random") {
    path.fail("time_pct",
              "P.1812 cannot draw both the time and the location of each link; set time_pct = "
              "\"snapshot\", or give location_pct");
  }
  path.assume(fmt::format(
      "the loss is log-normal over all locations, though P.1812 holds from {:g} to {:g} % of them",
      range.min, range.max));
}

PathModelPointer read(const job::Section& path, const PathSetting& setting) {
  const p1812::LocationSpread spread = p1812::read_location_spread(path, setting.freq_mhz);
  check_ends(path, setting);
  check_locations(path, setting, spread);
  if (setting.sampling == Sampling::drawn && !has_fixed_time(path)) {
    path.assume(
        fmt::format("P.1812 holds from {:g} to {:g} % of the time, and a drawn share beyond "
                    "that has the loss at the nearer end",
                    p1812::time_range_pct.min, p1812::time_range_pct.max));
  }
  if (!path.has("delta_n") || !path.has("n0")) {
    path.assume(
        "the refractivity is that of a temperate climate; path.delta_n and n0 give the path's own");
  }
  return std::make_shared<PointToAreaPath>(path, setting, spread);
}

}  // namespace
}  // namespace p1812_model

PathModelKind p1812_path() {
  return {.name = "P.1812",
          .aliases = {"P.1812-8"},
          .reach = PathModelKind::Reach::ground,
          .has_profiles = true,
          .keys = job::joined(mid_path_keys(), radio::p1812::model_keys()),
          .read = p1812_model::read};
}

}  // namespace guardband::scene
