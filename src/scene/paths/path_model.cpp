#include "scene/paths/path_model.hpp"

#include "scene/paths/geometry.hpp"

namespace guardband::scene {

#define GUARDBAND_PATH_MODEL(function) PathModelKind function();
#include "scene/paths/models/list.inc"
#undef GUARDBAND_PATH_MODEL

const std::vector<PathModelKind>& path_model_kinds() {
  static const std::vector<PathModelKind> kinds{
#define GUARDBAND_PATH_MODEL(function) function(),
#include "scene/paths/models/list.inc"
#undef GUARDBAND_PATH_MODEL
  };
  return kinds;
}

PathQuery<double> Radial::query_at(std::size_t sample) const {
  PathQuery<double> query = ends;
  query.ground_m = 1000.0 * profile.distance_km[sample];
  draw_straight_line(
      profile.height_m[sample] + ends.remote_height_m - profile.height_m[0] - ends.height_m, true,
      query);
  return query;
}

void Radial::set_gains(std::size_t sample, double tx_deg, double rx_deg,
                       RadialLosses& losses) const {
  losses.tx_elevation_deg[sample] = tx_deg;
  losses.tx_gain_dbi[sample] = tx_gain_dbi(tx_deg);
  losses.rx_gain_dbi[sample] = rx_gain_dbi ? rx_gain_dbi(rx_deg) : rx_peak_dbi;
}

AnalysedPath PathModel::analyse(const PathQuery<double>& query) const {
  constexpr std::size_t bytes_per_sample = 3 * sizeof(double);
  const auto profile =
      query.profile != nullptr ? std::make_shared<GroundProfile>(*query.profile) : nullptr;
  return {[this, query, profile](const PathQuery<double>& time_and_draws) {
            PathQuery<double> asked = query;
            asked.time_pct = time_and_draws.time_pct;
            asked.is_worst_month = time_and_draws.is_worst_month;
            asked.is_user = time_and_draws.is_user;
            asked.indoors = time_and_draws.indoors;
            asked.draws = time_and_draws.draws;
            asked.profile = profile.get();
            return loss(asked);
          },
          profile ? profile->samples.height_m.size() * bytes_per_sample : 0};
}

void PathModel::loss_block(const PathBlock<float>& block) const {
  fill_path_by_path(block, [this](const PathQuery<double>& query) { return loss(query); });
}

void PathModel::loss_along(const Radial& radial, bool has_profiles, RadialLosses& losses) const {
  const geo::Profile& whole = radial.profile;
  losses.resize(radial.times.size(), whole.distance_km.size());
  GroundProfile part;
  for (std::size_t sample = 0; sample < whole.distance_km.size(); ++sample) {
    PathQuery<double> query = radial.query_at(sample);
    if (has_profiles) {
      part.samples.distance_km.push_back(whole.distance_km[sample]);
      part.samples.height_m.push_back(whole.height_m[sample]);
      part.samples.zones.push_back(whole.zones[sample]);
      if (!whole.cover_m.empty()) part.samples.cover_m.push_back(whole.cover_m[sample]);
      part.ends = {radial.track.from, radial.track.at(static_cast<double>(sample))};
      query.profile = &part;
    }
    if (sample == 0) continue;

    for (std::size_t time = 0; time < radial.times.size(); ++time) {
      query.time_pct = radial.times[time].pct;
      query.is_worst_month = radial.times[time].of_worst_month;
      const PathLoss<double> found = loss(query);
      if (time == 0) {
        const bool has_ray = traits_.gives_own_ray;
        radial.set_gains(sample, has_ray ? found.local_ray_deg : query.elevation_deg,
                         has_ray ? found.remote_ray_deg : query.remote_elevation_deg, losses);
      }
      losses.loss_db[time][sample] = total_db(found);
      if (found.scatter_weight == 0.0) continue;
      losses.loss_db[time][sample] += scatter_coupling_db(
          found.scatter_weight, losses.tx_gain_dbi[sample] + losses.rx_gain_dbi[sample]);
    }
  }
}

}  // namespace guardband::scene
