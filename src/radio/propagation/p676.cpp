#include "guardband/radio/propagation/p676.hpp"

#include <algorithm>
#include <cmath>

#include "guardband/core/units.hpp"
#include "radio/propagation/p676_lines.hpp"

namespace guardband::radio {
namespace {

/// Eq. (5).
double line_shape(double freq_ghz, double line_ghz, double width_ghz, double overlap) {
  const auto wing = [&](double offset_ghz) {
    return (width_ghz - overlap * offset_ghz) / (square(offset_ghz) + square(width_ghz));
  };
  return freq_ghz / line_ghz * (wing(line_ghz - freq_ghz) + wing(line_ghz + freq_ghz));
}

}  // namespace

GasAttenuation specific_attenuation(double freq_ghz, double dry_pressure_hpa, double temp_k,
                                    double water_vapour_g_m3) {
  const double p = dry_pressure_hpa;
  const double e = vapour_pressure_hpa(water_vapour_g_m3, temp_k);
  const double theta = 300.0 / temp_k;
  const double log_theta = log(theta);
  const auto theta_to = [&](double power) { return exp(power * log_theta); };
  const double broadening_hpa = (p + e) * theta_to(0.8);

  const double debye_width_ghz = 5.6e-4 * broadening_hpa;  // eq. (9)
  double oxygen = freq_ghz * p * square(theta) *           // eq. (8)
                  (6.14e-5 / (debye_width_ghz * (1.0 + square(freq_ghz / debye_width_ghz))) +
                   1.4e-12 * p * theta_to(1.5) / (1.0 + 1.9e-5 * std::pow(freq_ghz, 1.5)));
  for (const auto& [line_ghz, a1, a2, a3, a4, a5, a6] : oxygen_lines) {
    const double strength = a1 * 1e-7 * p * exp(3.0 * log_theta + a2 * (1.0 - theta));  // eq. (3)
    const double width_ghz = a3 * 1e-4 * (p * theta_to(0.8 - a4) + 1.1 * e * theta);    // eq. (6a)
    const double zeeman_width_ghz = sqrt(square(width_ghz) + 2.25e-6);                  // eq. (6b)
    const double overlap = (a5 + a6 * theta) * 1e-4 * broadening_hpa;                   // eq. (7)
    oxygen += strength * line_shape(freq_ghz, line_ghz, zeeman_width_ghz, overlap);
  }

  double water = 0.0;
  for (const auto& [line_ghz, b1, b2, b3, b4, b5, b6] : water_vapour_lines) {
    const double strength = b1 * 0.1 * e * exp(3.5 * log_theta + b2 * (1.0 - theta));
    const double width_ghz = b3 * 1e-4 * (p * theta_to(b4) + b5 * e * theta_to(b6));
    const double doppler_width_ghz =
        0.535 * width_ghz + sqrt(0.217 * square(width_ghz) + 2.1316e-12 * square(line_ghz) / theta);
    water += strength * line_shape(freq_ghz, line_ghz, doppler_width_ghz, 0.0);
  }
  return {0.182 * freq_ghz * oxygen, 0.182 * freq_ghz * water};  // eq. (1)
}

SlantPath::SlantPath(double freq_ghz, const Atmosphere& atmosphere, double station_km,
                     double top_km)
    : above_(layers_between(freq_ghz, atmosphere, std::max(station_km, 0.0),
                            std::min(top_km, top_of_atmosphere_km))),
      below_(layers_between(freq_ghz, atmosphere, 0.0, station_km)) {}

std::vector<SlantPath::Layer> SlantPath::layers_between(double freq_ghz,
                                                        const Atmosphere& atmosphere,
                                                        double bottom_km, double top_km) {
  if (top_km <= bottom_km) return {};
  // Layers thicken by 1 % each, from 10 cm at sea level: eqs. (14) to (16).
  const auto layer_number = [](double height_km) {
    return 100.0 * std::log1p(1e4 * height_km * std::expm1(0.01));
  };
  const int count = std::max(
      1, static_cast<int>(std::ceil(layer_number(top_km)) - floor(layer_number(bottom_km))));
  const auto edge_km = [&](int edge) {
    return bottom_km + (top_km - bottom_km) * std::expm1(0.01 * edge) / std::expm1(0.01 * count);
  };

  std::vector<Layer> layers;
  layers.reserve(count);
  for (int i = 0; i < count; ++i) {
    const Air air = atmosphere(0.5 * (edge_km(i) + edge_km(i + 1)));
    const double dry_hpa =
        air.pressure_hpa - vapour_pressure_hpa(air.water_vapour_g_m3, air.temp_k);
    layers.push_back(
        {core::mean_earth_radius_km + edge_km(i), core::mean_earth_radius_km + edge_km(i + 1),
         1.0 + 1e-6 * refractivity(air),
         specific_attenuation(freq_ghz, dry_hpa, air.temp_k, air.water_vapour_g_m3).total_db_km()});
  }
  return layers;
}

double SlantPath::crossing_loss_db(const std::vector<Layer>& layers, double snell_constant_km) {
  double loss_db = 0.0;
  for (const Layer& layer : layers) {
    // Eqs. (17) and (19): within a layer the ray is straight, and passes this far from the centre.
    const double closest_km = snell_constant_km / layer.refractive_index;
    const auto half_chord_km = [&](double radius_km) {
      return sqrt(std::max((radius_km - closest_km) * (radius_km + closest_km), 0.0));
    };
    loss_db += layer.attenuation_db_km *  // eq. (13)
               (half_chord_km(layer.top_radius_km) - half_chord_km(layer.bottom_radius_km));
  }
  return loss_db;
}

double SlantPath::gas_loss_db(double apparent_elevation_deg) const {
  if (above_.empty()) return 0.0;
  const double snell_constant_km = above_.front().refractive_index *
                                   above_.front().bottom_radius_km *
                                   cos(core::to_radians(apparent_elevation_deg));
  const double dip_db =
      apparent_elevation_deg < 0.0 ? 2.0 * crossing_loss_db(below_, snell_constant_km) : 0.0;
  return dip_db + crossing_loss_db(above_, snell_constant_km);
}

}  // namespace guardband::radio
