#include "guardband/radio/propagation/p452/sweep.hpp"

#include <algorithm>
#include <limits>

#include "radio/propagation/p452/clutter.hpp"
#include "radio/propagation/p452/sweep_kernel.hpp"
#include "radio/propagation/p452/zone_runs.hpp"

namespace guardband::radio::p452 {
namespace {

double elevation_deg_of(double horizon_tan) { return core::to_degrees(std::atan(horizon_tan)); }

double receiver_gain_dbi(const Radial& radial, double horizon_tan) {
  return radial.rx_gain_dbi ? radial.rx_gain_dbi(elevation_deg_of(horizon_tan))
                            : radial.link.rx.gain_dbi;
}

/// For the receivers before sample `end`.
void fill_path_by_path(const Model& model, const Radial& radial, std::span<const TimeShare> times,
                       std::size_t end, RadialLosses& losses) {
  const Profile& whole = radial.profile;
  Profile part;
  Link link = radial.link;
  for (std::size_t sample = 0; sample < end; ++sample) {
    part.distance_km.push_back(whole.distance_km[sample]);
    part.height_m.push_back(whole.height_m[sample]);
    if (!whole.cover_m.empty()) part.cover_m.push_back(whole.cover_m[sample]);
    part.zones.push_back(zone_at(whole, sample));
    if (sample == 0) continue;

    link.lat_deg = radial.mid_lat_deg[sample];
    Path path = model.path(part, link);
    losses.tx_elevation_deg[sample] = elevation_deg_of(path.geometry.tx_horizon_tan);
    losses.tx_gain_dbi[sample] = radial.tx_gain_dbi(losses.tx_elevation_deg[sample]);
    losses.rx_gain_dbi[sample] = receiver_gain_dbi(radial, path.geometry.rx_horizon_tan);
    path.setting.gains_dbi = losses.tx_gain_dbi[sample] + losses.rx_gain_dbi[sample];
    path.terms = path_terms(path.geometry, path.setting, model.constants());
    for (std::size_t time = 0; time < times.size(); ++time) {
      losses.loss_db[time][sample] = path.loss_db(times[time]);
    }
  }
}

/// For the receivers that the survey gives.
template <class Number>
void fill_by_batches(const Radial& radial, const SurveyedRadial& surveyed,
                     const RadialSetting& setting, RadialLosses& losses) {
  double gain_tan = std::numeric_limits<double>::infinity();
  double elevation_deg = 0.0;
  double gain_dbi = 0.0;
  survey(surveyed, BatchTaker<Number>([&](ReceiverBatch<Number>& batch) {
           for (std::size_t place = 0; place < batch_capacity; ++place) {
             const std::size_t source = std::min(place, batch.count - 1);
             const std::size_t sample = batch.first_sample + source;
             // Beyond the horizon the angle stays the same, but for rounding, from one receiver to
             // the next.
             if (std::abs(batch.tx_horizon_tan[source] - gain_tan) > 1e-12) {
               gain_tan = batch.tx_horizon_tan[source];
               elevation_deg = elevation_deg_of(gain_tan);
               gain_dbi = radial.tx_gain_dbi(elevation_deg);
             }
             losses.tx_gain_dbi[sample] = gain_dbi;
             losses.tx_elevation_deg[sample] = elevation_deg;
             losses.rx_gain_dbi[sample] = receiver_gain_dbi(radial, batch.rx_horizon_tan[source]);
             batch.gains_dbi[place] = static_cast<Number>(gain_dbi + losses.rx_gain_dbi[sample]);
             batch.lat_deg[place] = static_cast<Number>(radial.mid_lat_deg[sample]);
           }
           batch_losses(setting, batch, losses);
         }));
}

}  // namespace

void RadialLosses::resize(std::size_t time_count, std::size_t sample_count) {
  loss_db.resize(time_count);
  for (std::vector<double>& column : loss_db) column.resize(sample_count);
  for (std::vector<double>* column : {&tx_gain_dbi, &rx_gain_dbi, &tx_elevation_deg})
    column->resize(sample_count);
}

void sweep(const Model& model, const Radial& radial, std::span<const TimeShare> times,
           core::Kernel kernel, RadialLosses& losses) {
  const std::vector<double>& distances_km = radial.profile.distance_km;
  const std::size_t count = distances_km.size();
  const PathEnd tx = path_end(radial.link.tx, model.constants().conditions);
  const PathEnd rx = path_end(radial.link.rx, model.constants().conditions);
  const auto samples_within = [&](double setback_km) {
    return static_cast<std::size_t>(
        std::ranges::lower_bound(distances_km, setback_km - distance_slack_km) -
        distances_km.begin());
  };
  SurveyedRadial surveyed{radial.profile,
                          radial.link,
                          model.constants().wavelength_m,
                          std::nullopt,
                          samples_within(tx.setback_km),
                          samples_within(rx.setback_km)};
  surveyed.link.tx.height_m = tx.height_m;
  surveyed.link.rx.height_m = rx.height_m;
  if (has_cover(radial.profile, model.constants().conditions)) surveyed.cover_gap_km = cover_gap_km;

  losses.resize(times.size(), count + batch_capacity);
  // The nearest paths have too few samples, and are resampled.
  const std::size_t short_count = std::min(surveyed.first_sample(), count);
  fill_path_by_path(model, radial, times, short_count, losses);
  if (short_count < count) {
    RadialSetting setting{.constants = model.constants(),
                          .step_km = distances_km[1],
                          .radius_km = median_radius_km(radial.link.refractivity.delta_n),
                          .n0 = radial.link.refractivity.n0,
                          .clutter_db = tx.loss_db + rx.loss_db,
                          .times = times};
    for (const TimeShare time : times) setting.annual_terms.push_back(time_terms(time.pct));
    // Single precision cannot tell a lower antenna from the mountain that it stands on.
    constexpr double least_single_m = 1.0;
    if (kernel == core::Kernel::scalar || std::min(tx.height_m, rx.height_m) < least_single_m) {
      fill_by_batches<double>(radial, surveyed, setting, losses);
    } else {
      fill_by_batches<float>(radial, surveyed, setting, losses);
    }
  }
  losses.resize(times.size(), count);
}

void sweep_path_by_path(const Model& model, const Radial& radial, std::span<const TimeShare> times,
                        RadialLosses& losses) {
  const std::size_t count = radial.profile.distance_km.size();
  losses.resize(times.size(), count);
  fill_path_by_path(model, radial, times, count, losses);
}

}  // namespace guardband::radio::p452
