#include "api/calculators/calculators.hpp"
#include "guardband/radio/propagation/p2108.hpp"
#include "guardband/radio/propagation/p2109.hpp"

namespace guardband::api {
namespace {

job::Key locations_key() {
  return job::number("location_pct", {1e-6, 100 - 1e-6},
                     "Percentage of locations at which the loss is not exceeded.")
      .with_default("50");
}

double location_fraction(const job::Section& in) { return in.number("location_pct") / 100.0; }

}  // namespace

Calculator p2108_height_gain_calculator() {
  return {"p2108-height-gain",
          "Loss of a terminal below the clutter, P.2108 §3.1",
          "freq_mhz=1500 height_m=2 clutter=urban",
          {frequency_key(30, 3000),
           job::number("height_m", {0.01, 1000}, "Height of the antenna above the ground."),
           job::choice("clutter", {"water", "open", "suburban", "urban", "trees", "dense-urban"},
                       "Kind of clutter around the antenna."),
           job::number("clutter_height_m", {0.01, 1000},
                       "Height of the clutter; by default that of Table 3 of P.2108."),
           job::number("street_width_m", {0.01, 1000}, "Width of the street.").with_default("27")},
          [](const job::Section& in) -> Terms {
            const std::string clutter = in.text("clutter");
            const double usual_height_m = clutter == "dense-urban"                   ? 20.0
                                          : clutter == "urban" || clutter == "trees" ? 15.0
                                                                                     : 10.0;
            return {{"loss_db",
                     radio::height_gain_loss_db(
                         in.number("freq_mhz") / 1000.0, in.number("height_m"),
                         in.number_or("clutter_height_m", usual_height_m),
                         in.number("street_width_m"), clutter == "water" || clutter == "open")}};
          }};
}

Calculator p2108_terrestrial_calculator() {
  return {"p2108-terrestrial",
          "Clutter loss at one end of a terrestrial path, P.2108 §3.2",
          "freq_mhz=3500 distance_km=1",
          {frequency_key(500, 67'000),
           job::number("distance_km", {0.25, 1e4}, "Length of the path."), locations_key(),
           job::whole_number("edition", {0, 1}, "Edition of P.2108.").with_default("1")},
          [](const job::Section& in) -> Terms {
            const radio::TerrestrialClutter model(in.number("freq_mhz") / 1000.0,
                                                  static_cast<int>(in.whole_number("edition")));
            return {{"loss_db", radio::terrestrial_clutter_db(
                                    in.number("distance_km"),
                                    core::normal_quantile(location_fraction(in)), model)}};
          }};
}

Calculator p2108_earth_space_calculator() {
  return {
      "p2108-earth-space",
      "Clutter loss on a slant path, P.2108 §3.3",
      "freq_mhz=30000 elevation_deg=10",
      {frequency_key(500, 100'000), job::number("elevation_deg", {0, 90}, "Elevation of the path."),
       locations_key(),
       job::whole_number("edition", {1, 2}, "Edition of P.2108.").with_default("1"),
       job::number("height_m", {1, 1000}, "Height of the station above the ground, for edition 2."),
       job::number("clutter_height_m", {0, 1000}, "Median height of the clutter, for edition 2.")},
      [](const job::Section& in) -> Terms {
        const double freq_ghz = in.number("freq_mhz") / 1000.0;
        const double elevation_deg = in.number("elevation_deg");
        if (in.whole_number("edition") == 2) {
          const radio::HeightAwareClutter model(freq_ghz, in.number("height_m"),
                                                in.number("clutter_height_m"));
          return {
              {"loss_db", radio::slant_clutter_db(elevation_deg, location_fraction(in), model)}};
        }
        if (freq_ghz < 10.0) in.fail("freq_mhz", "is below the 10 GHz of edition 1; try edition=2");
        const auto path = radio::slant_clutter_at(elevation_deg, radio::slant_clutter_k1(freq_ghz));
        return {{"loss_db", radio::slant_clutter_db(path, location_fraction(in))}};
      }};
}

Calculator p2109_calculator() {
  return {"p2109",
          "Building entry loss, P.2109",
          "freq_mhz=26000 building=thermally-efficient",
          {frequency_key(80, 100'000),
           job::number("elevation_deg", {-90, 90}, "Elevation of the path at the wall.")
               .with_default("0"),
           locations_key(),
           job::choice("building", {"traditional", "thermally-efficient"}, "Class of the building.")
               .with_default("traditional")},
          [](const job::Section& in) -> Terms {
            const radio::BuildingEntry model(in.number("freq_mhz") / 1000.0,
                                             in.text("building") == "traditional"
                                                 ? radio::Building::traditional
                                                 : radio::Building::thermally_efficient);
            return {{"loss_db", radio::building_entry_db(
                                    in.number("elevation_deg"),
                                    core::normal_quantile(location_fraction(in)), model)}};
          }};
}

}  // namespace guardband::api
