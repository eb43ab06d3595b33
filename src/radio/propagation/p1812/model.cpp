#include <algorithm>

#include "guardband/radio/propagation/p1812.hpp"
#include "radio/propagation/p1812/sweep_kernel.hpp"
#include "radio/propagation/p452/path_survey.hpp"
#include "radio/propagation/p452/radial_walk.hpp"

namespace guardband::radio::p1812 {
namespace {

/// Ground cover counts at every sample between the terminals.
constexpr double cover_gap_km = 0.0;

/// What the share of locations adds at each sample.
class LocationLosses {
 public:
  LocationLosses(const p452::Radial& radial, const RadialLocations& locations)
      : radial_(radial), locations_(locations), deviate_(location_deviate(locations.pct)) {}

  [[nodiscard]] double at_db(std::size_t sample) const {
    const bool is_at_start = locations_.is_at_start;
    return deviate_ * locations_.spread.sigma_db_at(
                          radial_.profile, is_at_start ? 0 : sample,
                          (is_at_start ? radial_.link.tx : radial_.link.rx).height_m);
  }

 private:
  const p452::Radial& radial_;
  const RadialLocations& locations_;
  double deviate_;
};

/// For the receivers before sample `end`.
void fill_path_by_path(const Model& model, const p452::Radial& radial,
                       std::span<const p452::TimeShare> times, const LocationLosses& locations,
                       std::size_t end, p452::RadialLosses& losses) {
  p452::for_each_path(radial, end, [&](const geo::Profile& part, const p452::Link& link) {
    const std::size_t sample = part.distance_km.size() - 1;
    const Path path = model.path(part, link);
    p452::set_gains(radial, path.geometry, sample, losses);
    for (std::size_t time = 0; time < times.size(); ++time) {
      losses.loss_db[time][sample] =
          basic_loss_db(path.losses(times[time].pct), locations.at_db(sample));
    }
  });
}

template <class Number>
void fill_by_batches(const p452::Radial& radial, const p452::SurveyedRadial& surveyed,
                     const p452::RadialSetting& setting, const LocationLosses* locations,
                     p452::RadialLosses& losses) {
  LocationColumn<Number> location_db{};
  p452::for_each_batch<Number>(
      radial, surveyed, losses, [&](const p452::ReceiverBatch<Number>& batch) {
        for (std::size_t place = 0; locations != nullptr && place < batch.count; ++place)
          location_db[place] = static_cast<Number>(locations->at_db(batch.first_sample + place));
        batch_losses(setting, batch, location_db, losses);
      });
}

}  // namespace

Path Model::path(const geo::Profile& profile, const p452::Link& link) const {
  // A terminal at sea is at the coast, whatever is given.
  p452::Link own = link;
  if (!profile.zones.empty() && profile.zones.front() == geo::Zone::sea) own.tx.coast_km = 0.0;
  if (!profile.zones.empty() && profile.zones.back() == geo::Zone::sea) own.rx.coast_km = 0.0;
  const p452::SurveyedPath path = p452::survey_path(profile, own, constants_, cover_gap_km);
  return {path.geometry, p1812::path_terms(path.geometry, path.setting, constants_)};
}

void Model::sweep(const p452::Radial& radial, std::span<const p452::TimeShare> times,
                  const RadialLocations& locations, core::Kernel kernel,
                  p452::RadialLosses& losses) const {
  const std::size_t count = radial.profile.distance_km.size();
  // The survey takes a given distance to the coast even for a terminal at sea.
  if (radial.link.tx.coast_km || radial.link.rx.coast_km)
    return sweep_path_by_path(radial, times, locations, losses);
  p452::SurveyedRadial surveyed{radial.profile, radial.link, constants_.wavelength_m, std::nullopt};
  if (!radial.profile.cover_m.empty()) surveyed.cover_gap_km = cover_gap_km;
  const LocationLosses location_losses(radial, locations);

  losses.resize(times.size(), count + p452::batch_capacity);
  fill_path_by_path(*this, radial, times, location_losses, std::min(surveyed.first_sample(), count),
                    losses);
  if (surveyed.first_sample() < count) {
    p452::RadialSetting setting = p452::RadialSetting::of(radial, constants_, times);
    for (const p452::TimeShare time : times) setting.annual_terms.push_back(time_terms(time.pct));
    const LocationLosses* varying = locations.spread.sigma_db > 0.0 ? &location_losses : nullptr;
    if (p452::needs_doubles(surveyed, kernel)) {
      fill_by_batches<double>(radial, surveyed, setting, varying, losses);
    } else {
      fill_by_batches<float>(radial, surveyed, setting, varying, losses);
    }
  }
  losses.resize(times.size(), count);
}

void Model::sweep_path_by_path(const p452::Radial& radial, std::span<const p452::TimeShare> times,
                               const RadialLocations& locations, p452::RadialLosses& losses) const {
  const std::size_t count = radial.profile.distance_km.size();
  losses.resize(times.size(), count);
  fill_path_by_path(*this, radial, times, {radial, locations}, count, losses);
}

}  // namespace guardband::radio::p1812
