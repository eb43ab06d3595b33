#include "api/calculators/calculators.hpp"
#include "guardband/radio/propagation/free_space.hpp"
#include "guardband/radio/propagation/p619.hpp"
#include "guardband/radio/propagation/p676.hpp"

namespace guardband::api {

Calculator p676_calculator() {
  return {"p676",
          "Specific attenuation by gases, P.676 Annex 1",
          "freq_mhz=23800",
          {frequency_key(1, 1e6),
           job::number("dry_pressure_hpa", {1e-6, 1200},
                       "Pressure of the dry air, without the water vapour.")
               .with_default("1013.25"),
           job::number("temp_k", {100, 400}, "Temperature.").with_default("288.15"),
           job::number("water_vapour_g_m3", {0, 100}, "Density of the water vapour.")
               .with_default("7.5")},
          [](const job::Section& in) -> Terms {
            const radio::GasAttenuation gases = radio::specific_attenuation(
                in.number("freq_mhz") / 1000.0, in.number("dry_pressure_hpa"), in.number("temp_k"),
                in.number("water_vapour_g_m3"));
            return {{"attenuation_db_km", gases.total_db_km()},
                    {"oxygen_db_km", gases.oxygen_db_km},
                    {"water_vapour_db_km", gases.water_vapour_db_km}};
          }};
}

Calculator p676_slant_calculator() {
  return {
      "p676-slant", "Gas loss from the ground upwards, P.676 Annex 1",
      "freq_mhz=28000 apparent_elevation_deg=30",
      job::joined(radio::atmosphere_keys(),
                  {frequency_key(1, 1e6),
                   job::number("apparent_elevation_deg", {-5, 90},
                               "Elevation at which the ray leaves the ground."),
                   job::number("top_km", {0, 1e6}, "Height of the top of the path above sea level.")
                       .with_default("100")}),
      [](const job::Section& in) -> Terms {
        const double ground_km = in.number("ground_m") / 1000.0;
        if (in.number("top_km") < ground_km) in.fail("top_km", "is below the ground");
        const radio::SlantPath path(in.number("freq_mhz") / 1000.0, radio::read_atmosphere(in),
                                    ground_km, in.number("top_km"));
        const double apparent_deg = in.number("apparent_elevation_deg");
        return {
            {"loss_db", path.gas_loss_db(apparent_deg)},
            {"free_space_elevation_deg", radio::free_space_elevation_deg(apparent_deg, ground_km)}};
      }};
}

Calculator p835_calculator() {
  return {"p835", "A reference atmosphere, P.835", "height_km=2 lat_deg=40 season=winter",
          job::joined(radio::atmosphere_keys(),
                      {job::number("height_km", {0, 100}, "Height above sea level.")}),
          [](const job::Section& in) -> Terms {
            const radio::Air air = radio::read_atmosphere(in)(in.number("height_km"));
            return {{"pressure_hpa", air.pressure_hpa},
                    {"temp_k", air.temp_k},
                    {"vapour_density_g_m3", air.water_vapour_g_m3},
                    {"refractivity", radio::refractivity(air)},
                    {"wet_refractivity", radio::wet_refractivity(air)}};
          }};
}

Calculator p619_calculator() {
  return {"p619", "Clear-air loss between the Earth and space, P.619",
          "freq_mhz=24350 elevation_deg=34.8 distance_km=1309 ground_m=20 water_vapour_g_m3=19.65",
          job::joined(radio::atmosphere_keys(),
                      {frequency_key(100, 100'000),
                       job::number("elevation_deg", {-1, 90},
                                   "Elevation of the straight line to the space station."),
                       job::number("distance_km", {0.001, 1e9}, "Length of that straight line.")}),
          [](const job::Section& in) -> Terms {
            const double freq_mhz = in.number("freq_mhz");
            const double ground_km = in.number("ground_m") / 1000.0;
            const double elevation_deg = in.number("elevation_deg");
            const double apparent_deg = radio::apparent_elevation_deg(elevation_deg, ground_km);
            const double free_space_db =
                radio::free_space_loss_db(in.number("distance_km") * 1000.0, freq_mhz);
            const double gas_db =
                radio::SlantPath(freq_mhz / 1000.0, radio::read_atmosphere(in), ground_km)
                    .gas_loss_db(apparent_deg);
            const double spreading_db = radio::beam_spreading_db(elevation_deg, ground_km);
            return {{"loss_db", free_space_db + gas_db + spreading_db},
                    {"free_space_db", free_space_db},
                    {"gas_db", gas_db},
                    {"beam_spreading_db", spreading_db},
                    {"apparent_elevation_deg", apparent_deg}};
          }};
}

Calculator scintillation_calculator() {
  return {
      "p619-scintillation",
      "Tropospheric scintillation, P.619 and P.618",
      "freq_mhz=14250 elevation_deg=31 gain_dbi=41.6 wet_refractivity=50 time_pct=99",
      {frequency_key(4000, 100'000),
       job::number("elevation_deg", {5, 90},
                   "Elevation of the straight line to the space station."),
       job::number("gain_dbi", {-50, 100}, "Gain of the station on the Earth along the path."),
       job::number("wet_refractivity", {0, 300},
                   "Wet term of the refractivity at the ground, N_wet."),
       job::number("time_pct", {0.001, 99.999},
                   "Percentage of time for which the loss is not exceeded.")},
      [](const job::Section& in) -> Terms {
        const double sigma_db = radio::scintillation_sigma_db(
            sin(core::to_radians(in.number("elevation_deg"))), core::from_db(in.number("gain_dbi")),
            {in.number("freq_mhz") / 1000.0, in.number("wet_refractivity")});
        return {{"loss_db", sigma_db * radio::scintillation_deviate(in.number("time_pct") / 100.0)},
                {"sigma_db", sigma_db}};
      }};
}

}  // namespace guardband::api
