// The plain calculation: every maximum is a scan of the whole profile.

#include <algorithm>
#include <limits>
#include <span>

#include "guardband/radio/propagation/p452.hpp"
#include "radio/propagation/p452/clutter.hpp"
#include "radio/propagation/p452/smooth_surface.hpp"
#include "radio/propagation/p452/zone_runs.hpp"

namespace guardband::radio::p452 {
namespace {

constexpr double shortest_path_km = 0.001;
constexpr double lowest = -std::numeric_limits<double>::infinity();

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

/// The extremes of a profile as seen from the straight ray between the antennas.
struct Extremes {
  Obstruction highest{lowest, lowest, lowest};
  double nu = lowest;
  std::size_t tx_horizon = 0;
  std::size_t rx_horizon = 0;
  std::size_t nu_sample = 0;
};

/// `rise_m(sample)` is its height above the ray. Ties go as Attachment 2, §5.1 has them.
template <class Rise>
Extremes scan(std::span<const Sample> samples, double wavelength_m, const Rise& rise_m) {
  const double length_km = samples.back().distance_km;
  Extremes found;
  for (std::size_t i = 1; i + 1 < samples.size(); ++i) {
    const double from_tx_km = samples[i].distance_km;
    const double above_m = rise_m(samples[i]);
    found.highest.height_m = std::max(found.highest.height_m, above_m);
    if (const double slope = above_m / from_tx_km; slope > found.highest.tx_slope_m_km) {
      found.highest.tx_slope_m_km = slope;
      found.tx_horizon = i;
    }
    if (const double slope = above_m / (length_km - from_tx_km);
        slope >= found.highest.rx_slope_m_km) {
      found.highest.rx_slope_m_km = slope;
      found.rx_horizon = i;
    }
    if (found.highest.height_m > 0.0) continue;
    if (const double nu = edge_nu(above_m, from_tx_km, length_km, wavelength_m); nu >= found.nu) {
      found.nu = nu;
      found.nu_sample = i;
    }
  }
  if (found.highest.height_m > 0.0) {
    found.nu = crossing_nu(found.highest.tx_slope_m_km, found.highest.rx_slope_m_km, length_km,
                           wavelength_m);
  } else {
    found.tx_horizon = found.rx_horizon = found.nu_sample;
  }
  return found;
}

/// Fills in what depends on the terrain, given the antennas' heights above sea level.
void survey_terrain(std::span<const Sample> samples, bool with_cover, double radius_km,
                    double wavelength_m, Geometry<double>& path) {
  const double length_km = path.length_km;
  const double ray_m_km = (path.rx_amsl_m - path.tx_amsl_m) / length_km;
  const auto extremes = [&](double bulge_m_km2, bool is_covered) {
    return scan(samples, wavelength_m, [&](const Sample& sample) {
      const double from_tx_km = sample.distance_km;
      const double from_rx_km = length_km - from_tx_km;
      const bool counts = is_covered && std::min(from_tx_km, from_rx_km) >= cover_gap_km;
      return sample.ground_m + (counts ? sample.cover_m : 0.0) - path.tx_amsl_m +
             from_tx_km * (bulge_m_km2 * from_rx_km - ray_m_km);
    });
  };

  const Extremes bare = extremes(500.0 / radius_km, false);
  describe_horizon_angles(bare.highest.tx_slope_m_km, bare.highest.rx_slope_m_km, radius_km, path);
  path.tx_horizon_km = samples[bare.tx_horizon].distance_km;
  path.rx_horizon_km = length_km - samples[bare.rx_horizon].distance_km;
  path.median_nu = with_cover ? extremes(500.0 / radius_km, true).nu : bare.nu;
  path.beta_nu = extremes(500.0 / beta_radius_km, with_cover).nu;

  SurfaceFit fit(samples.front().ground_m);
  for (const Sample& sample : samples.subspan(1)) fit.extend(sample.distance_km, sample.ground_m);
  const DuctSurface surface = fit.describe(extremes(0.0, false).highest, path);
  path.roughness_m = lowest;
  for (std::size_t i = bare.tx_horizon; i <= std::max(bare.tx_horizon, bare.rx_horizon); ++i) {
    const double surface_m = surface.tx_amsl_m + surface.slope_m_km * samples[i].distance_km;
    path.roughness_m = std::max(path.roughness_m, samples[i].ground_m - surface_m);  // (171)
  }
}

double scanned_smooth_nu(std::span<const Sample> samples, const SmoothPath<double>& path,
                         double radius_km, double wavelength_m) {
  return scan(samples, wavelength_m,
              [&](const Sample& sample) {
                return smooth_rise_m(path, sample.distance_km, radius_km);
              })
      .nu;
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

Path Model::path(const Profile& profile, const Link& link) const {
  Geometry<double> geometry;
  ZoneRuns runs(zone_at(profile, 0));
  for (std::size_t i = 1; i < profile.distance_km.size(); ++i) {
    runs.extend(profile.distance_km[i], zone_at(profile, i));
  }
  runs.describe(link, geometry);

  const bool with_cover = has_cover(profile, constants_.conditions);
  const std::vector<Sample> whole = samples_of(profile, with_cover);
  const double whole_km = whole.back().distance_km;
  PathEnd tx = path_end(link.tx, constants_.conditions);
  PathEnd rx = path_end(link.rx, constants_.conditions);
  if (whole_km - tx.setback_km - rx.setback_km < shortest_path_km) {
    // The clutter lies beyond the other terminal, so it shields nothing.
    tx = {.height_m = link.tx.height_m};
    rx = {.height_m = link.rx.height_m};
  }
  const std::vector<Sample> samples =
      between_clutter(whole, tx.setback_km, whole_km - rx.setback_km);

  const double radius_km = median_radius_km(link.refractivity.delta_n);
  const double wavelength_m = constants_.wavelength_m;
  geometry.length_km = samples.back().distance_km;
  geometry.tx_amsl_m = samples.front().ground_m + tx.height_m;
  geometry.rx_amsl_m = samples.back().ground_m + rx.height_m;
  survey_terrain(samples, with_cover, radius_km, wavelength_m, geometry);

  const SmoothPath<double> smooth = smooth_path(geometry);
  const Setting<double> setting{
      .lat_deg = link.lat_deg,
      .gains_dbi = link.tx.gain_dbi + link.rx.gain_dbi,
      .median_smooth_nu = scanned_smooth_nu(samples, smooth, radius_km, wavelength_m),
      .beta_smooth_nu = scanned_smooth_nu(samples, smooth, beta_radius_km, wavelength_m),
      .radius_km = radius_km,
      .n0 = link.refractivity.n0,
      .clutter_db = tx.loss_db + rx.loss_db};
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
