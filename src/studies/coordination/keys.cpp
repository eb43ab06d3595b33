#include "guardband/radio/propagation/p452/keys.hpp"

#include "studies/coordination/scenario.hpp"

namespace guardband::studies::coordination {
namespace {

job::Keys station_keys() {
  const job::Keys own{
      job::choice("role", {"transmit", "receive"},
                  "Whether it disturbs a [receiver], or is disturbed by a [transmitter].")
          .with_default("transmit"),
      job::number(
          "bandwidth_mhz", {1e-6, 1e5},
          "The width of its channel. Without it, the station has the band of the other end."),
      job::number("elevation_deg", {-90, 90},
                  "In place of a satellite: the elevation at which it points.")};
  return job::joined({scene::service_area_keys(), radio::p452::terminal_keys(), mounting_keys(),
                      own, scene::power_keys(), scene::optional_unwanted_keys(),
                      scene::receiver_keys("Its antenna.")});
}

job::Keys far_end_keys() {
  const job::Keys band{
      job::number("freq_mhz", {100, 1e6},
                  "The centre of its band. By default it is on the station's frequency."),
      job::number("bandwidth_mhz", {1e-6, 1e5},
                  "The width of its band. By default it is that of the station's channel, but a "
                  "total power needs it.")};
  return job::joined({radio::p452::terminal_keys(), band, scene::aim_keys()});
}

constexpr std::string_view far_antenna_help =
    "Its antenna. It is aimed at the station, unless elevation_deg or azimuth_offset_deg turns it "
    "away.";

job::Keys budget_keys() {
  return {job::whole_number("position", {0, scene::ServiceArea::max_positions},
                            "The station's position, counted from 0.")
              .with_default("0"),
          job::number("azimuth_deg", {-360, 360},
                      "The direction of the receivers from it, clockwise from north."),
          job::numbers("distance_km", {0.001, 2000},
                       "The distances of those receivers from the station.")};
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
      job::number("freq_mhz", {100, 100'000}, "The centre of the station's channel."),
      job::table("station", station_keys(), "The earth station, and where it may be."),
      job::table("receiver",
                 job::joined({far_end_keys(),
                              scene::receiver_keys(far_antenna_help),
                              {scene::receiver_list_key()},
                              mounting_keys()}),
                 "A fixed link's receiver, which may stand anywhere; or a list of real ones. The "
                 "keys after `list` are for those alone."),
      job::table(
          "transmitter",
          job::joined({far_end_keys(), scene::power_keys(), scene::optional_unwanted_keys(),
                       scene::antenna_keys(far_antenna_help)}),
          "For a station that receives: a base station or the like, which may stand anywhere."),
      scene::Ground::terrain_key(),
      scene::SignalPaths::key("Propagation, by default P.452-18. The ITU's maps are read at each "
                              "position of the station."),
      job::table(
          "radials",
          {job::number("azimuth_step_deg", {0.01, 180}, "The angle between neighbouring radials.")
               .with_default("1"),
           job::number("max_distance_km", {0.01, 2000}, "The length of each radial.")
               .with_default("200"),
           job::choice("method", {"sweep", "path-by-path"},
                       "The second scans the whole profile for each receiver. It is a slow check "
                       "of the first.")
               .with_default("sweep")},
          "A receiver, or a transmitter, stands at every sample of every radial. A job with a list "
          "has radials only if it has this table."),
      job::flag("refine",
                "Adds radials and positions where they change the areas or the power limits, until "
                "those settle."),
      scene::criterion_key(scene::receiver_measures),
      job::table("budget", budget_keys(),
                 "Asks for the link budgets of some receivers, term by term."),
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
