// One path by itself: every maximum over the terrain is a scan of the whole profile.

#include <algorithm>
#include <array>
#include <cstring>
#include <functional>
#include <span>

#include "guardband/radio/propagation/p452.hpp"
#include "radio/propagation/p452/clutter.hpp"
#include "radio/propagation/p452/path_survey.hpp"
#include "radio/propagation/p452/scan_kernel.hpp"
#include "radio/propagation/p452/smooth_surface.hpp"
#include "radio/propagation/p452/zone_runs.hpp"

namespace guardband::radio::p452 {
namespace {

constexpr double shortest_path_km = 0.001;

struct Sample {
  double distance_km;
  double ground_m;
  double cover_m;
};

Sample sample_between(const Sample& from, const Sample& to, double share) {
  return {std::lerp(from.distance_km, to.distance_km, share),
          std::lerp(from.ground_m, to.ground_m, share), std::lerp(from.cover_m, to.cover_m, share)};
}

/// For a distance strictly within the profile, or at its start.
Sample sample_at(std::span<const Sample> samples, double distance_km) {
  const auto after = std::ranges::upper_bound(samples.first(samples.size() - 1), distance_km, {},
                                              &Sample::distance_km);
  const Sample& before = *(after - 1);
  return sample_between(
      before, *after,
      (distance_km - before.distance_km) / (after->distance_km - before.distance_km));
}

/// Four samples or more. Those given are kept, so that no summit is cut off.
std::vector<Sample> filled_out(std::vector<Sample> samples) {
  const Sample first = samples.front();
  const Sample last = samples.back();
  if (samples.size() <= 2) {
    return {first, sample_between(first, last, 1.0 / 3.0), sample_between(first, last, 2.0 / 3.0),
            last};
  }
  if (samples.size() == 3) {
    const Sample middle = samples[1];
    if (middle.distance_km - first.distance_km > last.distance_km - middle.distance_km) {
      return {first, sample_between(first, middle, 0.5), middle, last};
    }
    return {first, middle, sample_between(middle, last, 0.5), last};
  }
  return samples;
}

std::vector<Sample> samples_of(const Profile& profile, bool with_cover) {
  std::vector<Sample> samples(profile.distance_km.size());
  for (std::size_t i = 0; i < samples.size(); ++i) {
    samples[i] = {profile.distance_km[i], profile.height_m[i],
                  with_cover ? profile.cover_m[i] : 0.0};
  }
  if (samples.back().distance_km < shortest_path_km) {
    samples = {samples.front(), {shortest_path_km, samples.back().ground_m, 0.0}};
  }
  return samples;
}

/// The samples between the clutter at both ends, measured from the first. Where too few are left,
/// the path is cut at the clutter itself.
std::vector<Sample> between_clutter(const std::vector<Sample>& samples, double from_km,
                                    double to_km) {
  std::vector<Sample> kept(
      std::ranges::lower_bound(samples, from_km - distance_slack_km, {}, &Sample::distance_km),
      std::ranges::upper_bound(samples, to_km + distance_slack_km, {}, &Sample::distance_km));
  if (kept.size() < 4) {
    std::erase_if(kept, [&](const Sample& sample) {
      return sample.distance_km <= from_km + distance_slack_km ||
             sample.distance_km >= to_km - distance_slack_km;
    });
    kept.insert(kept.begin(), sample_at(samples, from_km));
    kept.push_back(sample_at(samples, to_km));
  }
  const double start_km = kept.front().distance_km;
  for (Sample& sample : kept) sample.distance_km -= start_km;
  return filled_out(std::move(kept));
}

/// The profile from antenna to antenna, where that is not the one given.
Profile cut_to_antennas(const Profile& profile, bool with_cover, const PathEnd& tx,
                        const PathEnd& rx) {
  const std::vector<Sample> whole = samples_of(profile, with_cover);
  Profile cut;
  for (const Sample& sample :
       between_clutter(whole, tx.setback_km, whole.back().distance_km - rx.setback_km)) {
    cut.distance_km.push_back(sample.distance_km);
    cut.height_m.push_back(sample.ground_m);
    cut.cover_m.push_back(sample.cover_m);
  }
  return cut;
}

/// The ground with such cover as counts.
std::vector<double> tops_of(const Profile& profile, double gap_km) {
  std::vector<double> tops_m = profile.height_m;
  for (std::size_t i = 0; i < tops_m.size(); ++i) {
    const double from_tx_km = profile.distance_km[i];
    if (std::min(from_tx_km, profile.distance_km.back() - from_tx_km) >= gap_km)
      tops_m[i] += profile.cover_m[i];
  }
  return tops_m;
}

/// Fills in what depends on the terrain, given the antennas' heights above sea level.
void survey_terrain(const Profile& profile, bool with_cover, double gap_km, double radius_km,
                    double wavelength_m, Geometry<double>& path) {
  const std::vector<double>& distance_km = profile.distance_km;
  const std::vector<double>& ground_m = profile.height_m;
  const std::vector<double> covered_m =
      with_cover ? tops_of(profile, gap_km) : std::vector<double>();
  const auto extremes = [&](double bulge_m_km2, bool is_covered) {
    return scan({distance_km, is_covered ? covered_m : ground_m, path.tx_amsl_m, path.rx_amsl_m,
                 bulge_m_km2, wavelength_m});
  };

  const Extremes bare = extremes(500.0 / radius_km, false);
  describe_horizon_angles(bare.highest.tx_slope_m_km, bare.highest.rx_slope_m_km, radius_km, path);
  path.tx_horizon_km = distance_km[bare.tx_horizon];
  path.rx_horizon_km = path.length_km - distance_km[bare.rx_horizon];
  path.median_nu = with_cover ? extremes(500.0 / radius_km, true).nu : bare.nu;
  path.beta_nu = extremes(500.0 / beta_radius_km, with_cover).nu;

  const DuctSurface<double> surface =
      describe_surfaces(fit_surface(distance_km, ground_m), ground_m.front(), ground_m.back(),
                        extremes(0.0, false).highest, path);
  const std::size_t count = std::max(bare.tx_horizon, bare.rx_horizon) - bare.tx_horizon + 1;
  path.roughness_m =
      highest_above_m(std::span(distance_km).subspan(bare.tx_horizon, count),
                      std::span(ground_m).subspan(bare.tx_horizon, count), surface);  // (171)
}

/// Over a smooth surface the slope from each end, and nu, each have a single peak, so the samples
/// around those three stand for all.
double smooth_nu(const Profile& profile, const SmoothPath<double>& path, double radius_km,
                 double wavelength_m) {
  const std::vector<double>& all_km = profile.distance_km;
  std::array<double, 8> distances_km{0.0, path.length_km};
  std::size_t count = 2;
  for (const double peak_km : {std::sqrt(path.tx_height_m * radius_km / 500.0),
                               path.length_km - std::sqrt(path.rx_height_m * radius_km / 500.0),
                               grazing_point_km(path, radius_km)}) {
    const auto after = std::upper_bound(all_km.begin() + 2, all_km.end() - 2, peak_km);
    distances_km[count++] = *(after - 1);
    distances_km[count++] = *after;
  }
  std::ranges::sort(distances_km);
  return scan({distances_km,
               {},
               path.tx_height_m,
               path.rx_height_m,
               500.0 / radius_km,
               wavelength_m})
      .nu;
}

void survey_zones(const Profile& profile, const Link& link, Geometry<double>& path) {
  ZoneRuns runs(zone_at(profile, 0));
  const std::vector<Zone>& zones = profile.zones;
  const bool is_one_zone = zones.empty() || std::memcmp(zones.data(), zones.data() + 1,
                                                        (zones.size() - 1) * sizeof(Zone)) == 0;
  // Only the samples on both sides of a change count.
  for (auto change = is_one_zone ? zones.end() : zones.begin();
       (change = std::adjacent_find(change, zones.end(), std::not_equal_to())) != zones.end();
       ++change) {
    const auto before = static_cast<std::size_t>(change - zones.begin());
    runs.extend(profile.distance_km[before], zones[before]);
    runs.extend(profile.distance_km[before + 1], zones[before + 1]);
  }
  runs.describe_at(profile.distance_km.back(), link, path);
}

}  // namespace

Profile flat_profile(double length_km, int step_count, Zone zone, double height_m) {
  Profile profile;
  for (int step = 0; step <= step_count; ++step) {
    profile.distance_km.push_back(length_km * step / step_count);
  }
  profile.height_m.assign(profile.distance_km.size(), height_m);
  profile.zones.assign(profile.distance_km.size(), zone);
  return profile;
}

Losses<double> Path::losses(TimeShare time) const {
  return p452::losses(terms, time.of_worst_month
                                 ? worst_month_terms(time.pct, setting.lat_deg, terms.sea_fraction)
                                 : time_terms(time.pct));
}

SurveyedPath survey_path(const Profile& profile, const Link& link, const Constants& constants,
                         double gap_km) {
  Geometry<double> geometry;
  survey_zones(profile, link, geometry);

  const bool with_cover = has_cover(profile, constants.conditions);
  const double whole_km = std::max(profile.distance_km.back(), shortest_path_km);
  PathEnd tx = path_end(link.tx, constants.conditions);
  PathEnd rx = path_end(link.rx, constants.conditions);
  if (whole_km - tx.setback_km - rx.setback_km < shortest_path_km) {
    // The clutter lies beyond the other terminal, so it shields nothing.
    tx = {.height_m = link.tx.height_m};
    rx = {.height_m = link.rx.height_m};
  }
  const bool serves_as_it_is = tx.setback_km + rx.setback_km == 0.0 &&
                               profile.distance_km.size() >= 4 &&
                               profile.distance_km.front() == 0.0 && whole_km > shortest_path_km;
  const Profile cut = serves_as_it_is ? Profile{} : cut_to_antennas(profile, with_cover, tx, rx);
  const Profile& samples = serves_as_it_is ? profile : cut;

  const double radius_km = median_radius_km(link.refractivity.delta_n);
  const double wavelength_m = constants.wavelength_m;
  geometry.length_km = samples.distance_km.back();
  geometry.tx_amsl_m = samples.height_m.front() + tx.height_m;
  geometry.rx_amsl_m = samples.height_m.back() + rx.height_m;
  survey_terrain(samples, with_cover, gap_km, radius_km, wavelength_m, geometry);

  const SmoothPath<double> smooth = smooth_path(geometry);
  const Setting<double> setting{
      .lat_deg = link.lat_deg,
      .gains_dbi = link.tx.gain_dbi + link.rx.gain_dbi,
      .median_smooth_nu = smooth_nu(samples, smooth, radius_km, wavelength_m),
      .beta_smooth_nu = smooth_nu(samples, smooth, beta_radius_km, wavelength_m),
      .radius_km = radius_km,
      .n0 = link.refractivity.n0,
      .clutter_db = tx.loss_db + rx.loss_db};
  return {geometry, setting};
}

Path Model::path(const Profile& profile, const Link& link) const {
  const auto [geometry, setting] = survey_path(profile, link, constants_, cover_gap_km);
  return {geometry, setting, path_terms(geometry, setting, constants_)};
}

double Model::spherical_diffraction_db(const Path& path) const {
  const SmoothPath<double> smooth = smooth_path(path.geometry);
  const auto loss_db = [&](Polarisation polarisation) {
    return spherical_loss_db(smooth, path.setting.radius_km, path.geometry.sea_fraction,
                             polarisation, constants_);
  };
  const double own_db = loss_db(constants_.conditions.polarisation);
  const double horizon_km = std::sqrt(0.002 * path.setting.radius_km) *
                            (std::sqrt(smooth.tx_height_m) + std::sqrt(smooth.rx_height_m));
  // Edition 16 keeps a negative loss unless both polarisations have one.
  const bool keeps_negative =
      smooth.length_km >= horizon_km ||
      (constants_.conditions.edition == Edition::p452_16 &&
       std::max(loss_db(Polarisation::horizontal), loss_db(Polarisation::vertical)) >= 0.0);
  return keeps_negative ? own_db : std::max(own_db, 0.0);
}

std::string edition_name(Edition edition) {
  return "ITU-R P.452-" + std::to_string(static_cast<int>(edition));
}

}  // namespace guardband::radio::p452
