#include "studies/coordination/scenario.hpp"

namespace guardband::studies::coordination {
namespace {

namespace p452 = radio::p452;

job::Keys station_keys() {
  return job::joined(job::joined(service_area_keys(), p452::terminal_keys()),
                     {job::number("power_dbw_mhz", {-200, 100}, "Power density into the antenna."),
                      job::number("satellite_lon_deg", {-360, 360},
                                  "Of the geostationary satellite that it tracks."),
                      job::table("antenna", radio::pattern_keys(), "Aimed at the satellite.")});
}

job::Keys criterion_keys() {
  return {
      job::text("name", "Names it in results, and in --set."),
      job::number("interference_dbw_mhz", {-400, 100}, "The level that must not be exceeded..."),
      job::number("exceeded_pct", p452::time_range_pct, "...for more than this share of time."),
      job::flag("worst_month", "Whether that share is of the worst month, not of the year.")
          .with_default("false"),
  };
}

job::Keys fixed_distance_keys() {
  return {
      job::numbers("distance_km", {0, 2000}, "The distances D from the service area to try."),
      job::table("region",
                 {job::number("south", {-90, 90}, "Latitude in degrees."),
                  job::number("north", {-90, 90}, "Latitude in degrees."),
                  job::number("west", {-360, 360}, "Longitude in degrees."),
                  job::number("east", {-360, 360}, "Below `west` across the antimeridian.")},
                 "What the false-alarm share is taken of; by default the extent of the map."),
  };
}

}  // namespace

job::Keys keys() {
  return {
      job::number("freq_mhz", p452::freq_range_mhz, "Frequency."),
      job::table("station", station_keys(), "The earth station, and where it may be."),
      job::table("receiver",
                 job::joined(p452::terminal_keys(), {job::table("antenna", radio::pattern_keys(),
                                                                "Its peak gain counts.")}),
                 "A fixed link's receiver, anywhere, aimed at the station."),
      job::table("terrain", geo::Terrain::keys(), "The ground."),
      job::table("path",
                 job::joined({job::choice("model", p452::model_names(), "The edition of P.452.")
                                  .with_default("P.452-18")},
                             p452::climate_keys()),
                 "Propagation. The ITU's maps are read at each position of the station."),
      job::table(
          "radials",
          {job::number("azimuth_step_deg", {0.01, 180}, "Between radials.").with_default("1"),
           job::number("max_distance_km", {0.01, 2000}, "The length of each radial.")
               .with_default("200"),
           job::choice("method", {"sweep", "path-by-path"},
                       "The second scans the whole profile for each receiver. It is a slow check "
                       "of the first.")
               .with_default("sweep")},
          "Receivers stand at every sample of every radial."),
      job::tables("criterion", criterion_keys(), "A protection criterion of the receivers."),
      job::table(
          "fixed_distance", fixed_distance_keys(),
          "Areas within a fixed distance of the service area: their ROC curve and power limits."),
      job::table("output",
                 {job::number("cell_m", {1, 50'000}, "The side of a cell of the maps and areas.")
                      .with_default("250"),
                  job::flag("contours",
                            "Whether to keep the distance of every radial. By default, "
                            "yes up to 1.5 million rows."),
                  job::flag("power", "The same for the power limit of every position.")},
                 "What the result holds."),
  };
}

}  // namespace guardband::studies::coordination
