#include "guardband/radio/propagation/p528.hpp"

#include <array>

#include "api/calculators/calculators.hpp"
#include "guardband/core/units.hpp"

namespace guardband::api {
namespace {

namespace p528 = radio::p528;

job::Keys p528_keys() {
  constexpr job::Range heights_m{p528::height_range_m.min, p528::greatest_height_m};
  return {job::number("distance_km", {0, 20'000}, "Along the ground."),
          job::number("low_height_m", heights_m, "Of the lower antenna, above sea level."),
          job::number("high_height_m", heights_m, "Of the higher one."),
          frequency_key(p528::freq_range_mhz.min, p528::freq_range_mhz.max),
          job::choice("polarisation", {"horizontal", "vertical", "h", "v"},
                      "The official tables are for horizontal polarisation.")
              .with_default("horizontal"),
          job::number("time_pct", p528::time_range_pct,
                      "Percentage of time for which the loss is not exceeded.")};
}

Terms evaluate_p528(const job::Section& in) {
  const double distance_km = in.number("distance_km");
  const double low_m = in.number("low_height_m");
  const double high_m = in.number("high_height_m");
  if (low_m > high_m) in.fail("low_height_m", "is above high_height_m");
  if (low_m == high_m && distance_km == 0.0)
    in.fail("distance_km", "puts both antennas in one place");
  if (high_m > p528::height_range_m.max)
    in.warn("high_height_m", "P.528 holds up to a height of 20 km, and is taken higher");
  if (distance_km > p528::greatest_distance_km)
    in.warn("distance_km", "P.528 holds up to 2000 km, and is taken farther");

  const p528::Model model(in.number("freq_mhz"),
                          in.text("polarisation").starts_with('v') ? p528::Polarisation::vertical
                                                                   : p528::Polarisation::horizontal,
                          p528::Tracing::by_layers);
  p528::Path path(model, low_m, high_m);
  const p528::Prediction found = path.at(distance_km);
  constexpr std::array mode_names{"line-of-sight", "diffraction", "troposcatter"};
  return {{"loss_db", found.loss_db(p528::TimeTerms(in.number("time_pct")))},
          {"median_loss_db", found.loss_db(p528::TimeTerms(50.0))},
          {"free_space_db", found.free_space_db},
          {"gas_db", found.gas_db},
          {"ground_db", found.ground_db},
          {"mode", mode_names.at(static_cast<std::size_t>(found.mode))},
          {"horizon_km", path.horizon_km()},
          {"low_elevation_deg", core::to_degrees(found.low_ray_rad)},
          {"high_elevation_deg", core::to_degrees(found.high_ray_rad)}};
}

}  // namespace

Calculator p528_calculator() {
  return {"p528",
          "Loss to or between aircraft over a smooth Earth, P.528-5",
          "freq_mhz=1200 time_pct=5 distance_km=300 low_height_m=15 high_height_m=10000",
          p528_keys(),
          evaluate_p528,
          {}};
}

}  // namespace guardband::api
