#include "guardband/radio/propagation/p452/sweep.hpp"

#include <algorithm>

#include "radio/propagation/p452/clutter.hpp"
#include "radio/propagation/p452/radial_walk.hpp"
#include "radio/propagation/p452/sweep_kernel.hpp"

namespace guardband::radio::p452 {
namespace {

/// For the receivers before sample `end`.
void fill_path_by_path(const Model& model, const Radial& radial, std::span<const TimeShare> times,
                       std::size_t end, RadialLosses& losses) {
  for_each_path(radial, end, [&](const Profile& part, const Link& link) {
    const std::size_t sample = part.distance_km.size() - 1;
    Path path = model.path(part, link);
    set_gains(radial, path.geometry, sample, losses);
    path.setting.gains_dbi = losses.tx_gain_dbi[sample] + losses.rx_gain_dbi[sample];
    path.terms = path_terms(path.geometry, path.setting, model.constants());
    for (std::size_t time = 0; time < times.size(); ++time) {
      losses.loss_db[time][sample] = path.loss_db(times[time]);
    }
  });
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
    RadialSetting setting = RadialSetting::of(radial, model.constants(), times);
    setting.clutter_db = tx.loss_db + rx.loss_db;
    for (const TimeShare time : times) setting.annual_terms.push_back(time_terms(time.pct));
    const auto find_losses = [&](const auto& batch) { batch_losses(setting, batch, losses); };
    if (needs_doubles(surveyed, kernel)) {
      for_each_batch<double>(radial, surveyed, losses, find_losses);
    } else {
      for_each_batch<float>(radial, surveyed, losses, find_losses);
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
