// The quantiles of the loss, §5.

#include "guardband/core/units.hpp"
#include "guardband/radio/propagation/itm.hpp"
#include "guardband/radio/propagation/p452/climate.hpp"
#include "radio/propagation/itm/reference.hpp"

namespace guardband::radio::itm {
namespace {

/// The fit to a curve of NBS Technical Note 101 against the effective distance.
struct DistanceCurve {
  [[nodiscard]] double at_db(double distance_km) const {
    const double onset = square(distance_km / onset_km);
    return (far_db + hump_db / (1.0 + square((distance_km - hump_km) / hump_width_km))) * onset /
           (1.0 + onset);
  }

  double far_db;
  double hump_db;
  double onset_km;
  double hump_km;
  double hump_width_km;
};

/// The same for a factor against the frequency, which peaks near 360 MHz.
struct FrequencyCurve {
  [[nodiscard]] double at(double wave_number_per_m) const {
    return base + hump / (1.0 + square(sharpness * log(0.133 * wave_number_per_m)));
  }

  double base = 1.0;
  double hump = 0.0;
  double sharpness = 0.0;
};

struct ClimateCurves {
  DistanceCurve median;
  DistanceCurve fading;
  DistanceCurve enhancing;
  double ducting_deviate;  ///< z_D and C_D of Table 5.1.
  double ducting_ratio;
  FrequencyCurve fading_factor{};
  FrequencyCurve enhancing_factor{};
};

/// The constants of NTIA's program, in the order of Climate.
constexpr std::array<ClimateCurves, 7> climate_curves{{{{-9.67, 12.7, 144.9, 190.3, 133.8},
                                                        {2.13, 159.5, 762.2, 123.6, 94.5},
                                                        {2.11, 102.3, 636.9, 134.8, 95.6},
                                                        1.282,
                                                        1.224},
                                                       {{-0.62, 9.19, 228.9, 205.2, 143.6},
                                                        {2.66, 7.67, 100.4, 172.5, 136.4},
                                                        {6.87, 15.53, 138.7, 143.7, 98.6},
                                                        2.161,
                                                        0.801,
                                                        {},
                                                        {0.93, 0.31, 2.0}},
                                                       {{1.26, 15.5, 262.6, 185.2, 99.8},
                                                        {6.11, 6.65, 138.2, 242.2, 178.6},
                                                        {10.08, 9.6, 165.3, 225.7, 129.7},
                                                        1.282,
                                                        1.38},
                                                       {{-9.21, 9.05, 84.1, 101.1, 98.6},
                                                        {1.98, 13.11, 139.1, 132.7, 193.5},
                                                        {3.68, 159.3, 464.4, 93.1, 94.2},
                                                        20.0,
                                                        1.0,
                                                        {},
                                                        {0.93, 0.19, 1.79}},
                                                       {{-0.62, 9.19, 228.9, 205.2, 143.6},
                                                        {2.68, 7.16, 93.7, 186.8, 133.5},
                                                        {4.75, 8.12, 93.2, 135.9, 113.4},
                                                        1.282,
                                                        1.224,
                                                        {0.92, 0.25, 1.77},
                                                        {0.93, 0.31, 2.0}},
                                                       {{-0.39, 2.86, 141.7, 315.9, 167.4},
                                                        {6.86, 10.38, 187.8, 169.6, 108.9},
                                                        {8.58, 13.97, 216.0, 152.0, 122.7},
                                                        1.282,
                                                        1.518},
                                                       {{3.15, 857.9, 2222.0, 164.8, 116.3},
                                                        {8.51, 169.8, 609.8, 119.9, 106.6},
                                                        {8.43, 8.19, 136.2, 188.5, 122.9},
                                                        1.282,
                                                        1.518}}};

const ClimateCurves& curves_of(Climate climate) {
  return climate_curves.at(static_cast<std::size_t>(climate) - 1);
}

/// Y_T over z_T, eq. (5.6).
double time_sigma_db(const Spread& spread, const ClimateCurves& curves, double deviate) {
  if (deviate < 0.0) return spread.fading_sigma_db;
  if (deviate <= curves.ducting_deviate) return spread.enhancing_sigma_db;
  return spread.enhancing_sigma_db *
         std::lerp(curves.ducting_ratio, 1.0, curves.ducting_deviate / deviate);
}

Model::Wave wave_of(const Conditions& conditions) {
  const std::complex<double> impedance = ground_impedance(conditions);
  return {conditions.freq_mhz, conditions.freq_mhz / 47.7,  // (1.1)
          std::cbrt(conditions.freq_mhz), impedance, std::abs(impedance)};
}

}  // namespace

// It is that of Abramowitz and Stegun, 26.2.23, which P.452 has too.
double deviate_of(double pct) {
  return pct > 50.0 ? p452::inverse_normal(log10(100.0 - pct)) : -p452::inverse_normal(log10(pct));
}

std::complex<double> ground_impedance(const Conditions& conditions) {
  const std::complex<double> permittivity(
      conditions.permittivity, 18'000.0 * conditions.conductivity_s_m / conditions.freq_mhz);
  const std::complex<double> root = std::sqrt(permittivity - 1.0);
  return conditions.polarisation == Polarisation::vertical ? root / permittivity : root;
}

Model::Model(const Conditions& conditions)
    : conditions_(conditions),
      wave_(wave_of(conditions)),
      free_space_at_1_m_db_(32.45 + 20.0 * log10(conditions.freq_mhz / 1000.0)),
      diffraction_reach_m_(std::cbrt(575.7e12 / wave_.number_per_m)),
      fading_factor_(curves_of(conditions.climate).fading_factor.at(wave_.number_per_m)),
      enhancing_factor_(curves_of(conditions.climate).enhancing_factor.at(wave_.number_per_m)) {}

Path Model::path(const Geometry& geometry) const {
  const Reference reference = reference_of(geometry, wave_);
  return {free_space_at_1_m_db_ + 2.0 * core::to_db(geometry.length_m), reference,
          spread_of(geometry, reference.attenuation_db)};
}

Spread Model::spread_of(const Geometry& geometry, double reference_db) const {
  double reach_m = diffraction_reach_m_;
  for (const End& end : geometry.ends) reach_m += sqrt(18e6 * end.effective_height_m);  // (5.3)
  const double effective_km = 130.0 * min(geometry.length_m / reach_m, 1.0) +
                              max(geometry.length_m - reach_m, 0.0) / 1000.0;  // (5.4)

  const ClimateCurves& curves = curves_of(conditions_.climate);
  Spread spread{reference_db - curves.median.at_db(effective_km),
                curves.fading.at_db(effective_km) * fading_factor_,
                curves.enhancing.at_db(effective_km) * enhancing_factor_};
  if (conditions_.variability.has_locations) {
    const double roughness = wave_.number_per_m * geometry.delta_h_within_m(geometry.length_m);
    spread.location_sigma_db = 10.0 * roughness / (roughness + 13.0);  // (5.9)
  }
  if (conditions_.variability.has_situations)
    spread.situation_sigma_db = 5.0 + 3.0 * exp(-effective_km / 100.0);  // (5.10)
  return spread;
}

double Model::loss_db(const Path& path, const Deviates& deviates) const {
  using Service = Variability::Service;
  const Service service = conditions_.variability.service;
  const Spread& spread = path.spread;

  // A service that cannot tell two kinds of variability apart takes them at one deviate, and adds
  // their variances.
  const double time = service == Service::single_message ? deviates.situation : deviates.time;
  const double location = service == Service::broadcast ? deviates.location
                          : service == Service::mobile  ? time
                                                        : deviates.situation;
  const double time_db = time_sigma_db(spread, curves_of(conditions_.climate), time);
  const double location_db = spread.location_sigma_db;
  const double wing = square(deviates.situation);
  double situation_db2 = square(spread.situation_sigma_db) + square(time_db * time) / (7.8 + wing) +
                         square(location_db * location) / (24.0 + wing);  // (5.11)
  double gain_db = 0.0;
  switch (service) {
    case Service::single_message:
      situation_db2 += square(time_db) + square(location_db);
      break;
    case Service::accidental:
      gain_db = time_db * time;
      situation_db2 += square(location_db);
      break;
    case Service::mobile:
      gain_db = std::hypot(time_db, location_db) * time;
      break;
    case Service::broadcast:
      gain_db = time_db * time + location_db * location;
      break;
  }

  const double plain_db =
      spread.median_db - gain_db - sqrt(situation_db2) * deviates.situation;  // (5.1)
  return path.free_space_db + (plain_db < 0.0
                                   ? plain_db * (29.0 - plain_db) / (29.0 - 10.0 * plain_db)
                                   : plain_db);  // (5.2)
}

}  // namespace guardband::radio::itm
