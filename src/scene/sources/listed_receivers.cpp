#include "scene/sources/listed_receivers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "guardband/core/units.hpp"
#include "scene/paths/geometry.hpp"
#include "scene/paths/path_setting.hpp"
#include "scene/receiver.hpp"

namespace guardband::scene {
namespace {

/// Of the ray to the far antenna, over an Earth of 4/3 its radius.
double far_end_elevation_deg(const job::Section& table, const geo::SiteTable& sites,
                             std::size_t site, const Ground& ground, geo::LatLon far_end,
                             double distance_m) {
  const std::optional<AntennaHeight> own = own_height(sites, site);
  const double ground_m = ground.height_m(sites.points()[site]);
  const double height_m = (own ? *own : read_antenna_height(table)).above(ground_m);
  const std::optional<double> far_height_m = sites.number(site, "far_height_m");
  if (!far_height_m)
    table.assume(
        "the far end of a link is as high above its ground as the receiver is; give far_height_m");
  double far_ground_m = 0.0;
  try {
    far_ground_m = ground.height_m(far_end);
  } catch (const core::InputError& error) {
    throw core::InputError(sites.location(site), fmt::format("at the far end: {}", error.what()));
  }
  const double rise_m = far_ground_m + far_height_m.value_or(height_m) - ground_m - height_m;
  return std::clamp(
      core::to_degrees(std::atan2(rise_m, distance_m) - distance_m / (2.0 * effective_radius_m)),
      -90.0, 90.0);
}

}  // namespace

geo::Quantities receiver_quantities() {
  using job::Range;
  geo::Quantities quantities = transmitter_quantities();
  std::erase_if(quantities, [](const geo::Quantity& quantity) {
    return quantity.key.starts_with("power") || quantity.key.starts_with("eirp") ||
           quantity.key.starts_with("erp");
  });
  // A link sends on one frequency and listens on another.
  std::ranges::find(quantities, "freq_mhz", &geo::Quantity::key)->names =
      "rxfrequency rxfreq receivefrequency freq frequency f centrefrequency centerfrequency "
      "centrefreq centerfreq carrierfrequency";
  quantities.insert(
      quantities.end(),
      {satellite_quantity(),
       {"far_lat_deg", "farlat farlatitude farendlat farendlatitude remotelat remotelatitude",
        Range{-90, 90}},
       {"far_lon_deg", "farlon farlongitude farendlon farendlongitude remotelon remotelongitude",
        Range{-360, 360}},
       {"far_height_m", "farheight farendheight remoteheight", Range{0, tallest_mast_m}},
       {"feeder_loss_db", "feederlossdb feederloss linelossdb lineloss cablelossdb cableloss",
        Range{0, 100}},
       {"noise_figure_db", "noisefiguredb noisefigure nfdb nf", Range{0, 100}},
       {"noise_temp_k", "noisetempk noisetemperaturek noisetemp noisetemperature", Range{0.1, 1e6}},
       {"noise_dbm", "noise noisepower noisefloor", Range{-250, 50}, true}});
  return quantities;
}

job::Key receiver_list_key() {
  return geo::shape_key("list",
                        "Real receivers: points, or a file whose rows may have their own heights, "
                        "pointing, channels, antennas, feeder losses and noise. The other keys "
                        "hold where a row is silent.",
                        receiver_quantities());
}

geo::SiteTable read_receiver_list(const job::Section& table, std::size_t limit) {
  geo::SiteTable sites = read_station_list(table, "list", receiver_quantities(), {});
  if (sites.size() > limit)
    table.fail("list", fmt::format("has {} receivers; the limit is {}", sites.size(), limit));
  // These stand by for rows that lack them, so it is no fault if none does.
  static_cast<void>(table.optional_number("height_m"));
  for (const std::string_view key : noise_spellings) static_cast<void>(table.optional_number(key));
  return sites;
}

std::vector<std::string> distinct_names(const geo::SiteTable& sites) {
  std::vector<std::string> names;
  std::set<std::string> taken;
  std::map<std::string, std::size_t> counts;
  for (std::size_t site = 0; site < sites.size(); ++site) {
    const std::string given = sites.name_or_number(site);
    std::string name = given;
    while (!taken.insert(name).second) name = fmt::format("{} ({})", given, ++counts[given] + 1);
    names.push_back(std::move(name));
  }
  return names;
}

job::Section with_feeder_and_noise(const job::Section& table, const OwnRadio& own,
                                   const core::Location& row) {
  job::Preset values;
  std::vector<std::string_view> without;
  if (own.feeder_loss_db) values.emplace_back("feeder_loss_db", *own.feeder_loss_db);
  if (own.noise) {
    values.emplace_back(own.noise->key, own.noise->level);
    without.assign(noise_spellings.begin(), noise_spellings.end());
  }
  return values.empty() ? table : table.with_values(values, row, without);
}

Pointing own_pointing(const job::Section& table, const geo::SiteTable& sites, std::size_t site,
                      const GroundReader& ground) {
  Pointing pointing{sites.number(site, "satellite_lon_deg"), sites.number(site, "azimuth_deg"),
                    own_elevation_deg(sites, site)};
  const std::optional<double> far_lat_deg = sites.number(site, "far_lat_deg");
  const std::optional<double> far_lon_deg = sites.number(site, "far_lon_deg");
  if (!far_lat_deg && !far_lon_deg) return pointing;
  if (!far_lat_deg || !far_lon_deg)
    throw core::InputError(sites.location(site), "a far end needs far_lat_deg and far_lon_deg");
  const geo::LatLon far_end{*far_lat_deg, *far_lon_deg};
  const geo::Course course = geo::course(sites.points()[site], far_end);
  constexpr double longest_hop_km = 500.0;
  if (course.distance_km == 0.0 || course.distance_km > longest_hop_km)
    throw core::InputError(
        sites.location(site),
        fmt::format("the far end is {:.0f} km away; a link is longer than 0 and at most {} km",
                    course.distance_km, longest_hop_km));
  if (!pointing.azimuth_deg) pointing.azimuth_deg = course.azimuth_deg;
  if (!pointing.elevation_deg)
    pointing.elevation_deg =
        far_end_elevation_deg(table, sites, site, ground(), far_end, 1000.0 * course.distance_km);
  return pointing;
}

bool takes_usual_satellite(const job::Section& table, const Pointing& own) {
  if (own.satellite_lon_deg || !table.has("satellite_lon_deg")) return false;
  if (!own.azimuth_deg && !own.elevation_deg) return true;
  if ((own.azimuth_deg || table.has("azimuth_deg")) &&
      (own.elevation_deg || table.has("elevation_deg")))
    return false;
  table.warn("satellite_lon_deg",
             "some rows have an azimuth or an elevation but not both, and point at this "
             "satellite instead");
  return true;
}

}  // namespace guardband::scene
