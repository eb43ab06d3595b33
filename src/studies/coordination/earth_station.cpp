#include "studies/coordination/earth_station.hpp"

#include <fmt/core.h>

#include <map>
#include <tuple>
#include <utility>

#include "guardband/radio/propagation/p452/keys.hpp"

namespace guardband::studies::coordination {
namespace {

constexpr std::string_view usual_model = "P.452-18";

/// The keys of the job fill in what the site's row, if there is one, leaves out.
Mounting read_mounting(const job::Section& table, const geo::SiteTable* sites, std::size_t site) {
  const auto own = [&](std::string_view key) {
    return sites != nullptr ? sites->number(site, key) : std::nullopt;
  };
  const std::optional<scene::AntennaHeight> height =
      sites != nullptr ? scene::own_height(*sites, site) : std::nullopt;
  Mounting mounting{height ? *height : scene::read_antenna_height(table), own("satellite_lon_deg")};
  if (mounting.satellite_lon_deg) return mounting;

  const std::optional<double> azimuth_deg = own("azimuth_deg");
  const std::optional<double> elevation_deg =
      sites != nullptr ? scene::own_elevation_deg(*sites, site) : std::nullopt;
  const bool job_points =
      !table.has("satellite_lon_deg") && (table.has("azimuth_deg") || table.has("elevation_deg"));
  const bool is_whole =
      (azimuth_deg || table.has("azimuth_deg")) && (elevation_deg || table.has("elevation_deg"));
  if ((azimuth_deg || elevation_deg) && !is_whole && table.has("satellite_lon_deg")) {
    table.warn("site",
               "some rows have an azimuth or an elevation but not both, and point at the job's "
               "satellite instead");
    mounting.satellite_lon_deg = table.number("satellite_lon_deg");
  } else if (azimuth_deg || elevation_deg || job_points) {
    mounting.pointing = {azimuth_deg ? *azimuth_deg : table.number("azimuth_deg"),
                         elevation_deg ? *elevation_deg : table.number("elevation_deg")};
  } else {
    mounting.satellite_lon_deg = table.number("satellite_lon_deg");
  }
  return mounting;
}

/// Refuses a station below the ground, or one whose satellite has set. Gives its height above the
/// ground.
double check_mounting(const job::Section& table, const Mounting& mounting,
                      const scene::Ground& ground, geo::LatLon point, const geo::SiteTable* sites,
                      std::size_t site) {
  constexpr double least_height_m = 0.01;  // As for the job's own key.
  if (sites != nullptr && mounting.height.value_m < least_height_m &&
      !mounting.height.is_above_sea_level)
    throw core::InputError(sites->location(site), "the antenna must be above the ground");
  if (mounting.satellite_lon_deg && mounting.look_from(point, 0.0).elevation_deg < 0.0) {
    const bool is_own = sites != nullptr && sites->number(site, "satellite_lon_deg");
    static_cast<void>(scene::read_look_at_satellite(
        is_own ? table.with_values({{"satellite_lon_deg", *mounting.satellite_lon_deg}},
                                   sites->location(site))
               : table,
        point, 0.0));
  }
  return sites != nullptr && scene::own_height(*sites, site)
             ? scene::mast_height_m(table, mounting.height, ground, point, sites->location(site))
             : scene::checked_height_m(table, mounting.height, ground, point);
}

/// With no bandwidth at either end, the two share a channel and all powers are densities.
scene::Receiver read_receiver(const job::Section& table, const job::Section& station,
                              double station_mhz) {
  const double freq_mhz = table.optional_number("freq_mhz").value_or(station_mhz);
  std::optional<double> bandwidth_mhz = table.optional_number("bandwidth_mhz");
  if (!bandwidth_mhz) bandwidth_mhz = station.optional_number("bandwidth_mhz");
  using Width = scene::Selectivity::Width;
  return {freq_mhz,
          scene::read_selectivity(table, {freq_mhz, bandwidth_mhz.value_or(1.0)},
                                  bandwidth_mhz ? Width::stated : Width::per_mhz),
          scene::read_antenna(table, freq_mhz)};
}

/// A station with no bandwidth is taken to fill the receiver's band.
scene::Emission read_emission(const job::Section& table, double freq_mhz,
                              const radio::Band& receiver_band) {
  const bool needs_bandwidth =
      table.has("bandwidth_mhz") || table.has("power_dbm") || receiver_band.centre_mhz != freq_mhz;
  const radio::Band band =
      needs_bandwidth ? radio::Band{freq_mhz, table.number("bandwidth_mhz")} : receiver_band;
  const scene::Carrier channel = scene::read_carrier(table, band, "power_dbw_mhz");

  scene::Emission emission{{channel}};
  if (scene::outside_mhz(receiver_band, band) > 0.0)
    emission.mask = scene::read_optional_unwanted(table, channel);
  scene::name_missing_mask(table, emission, receiver_band);
  return emission;
}

/// All but its paths.
EarthStation read_earth_station(const job::Section& job, const scene::OwnRadio& own,
                                const core::Location& row) {
  const double freq_mhz = own.channel.freq_mhz ? *own.channel.freq_mhz : job.number("freq_mhz");
  const job::Section table = scene::with_antenna(
      scene::with_channel(job.table("station"), {{}, own.channel.bandwidth_mhz}, row), own.antenna,
      row);
  const job::Section receiver_table = job.table("receiver");
  scene::Receiver receiver = read_receiver(receiver_table, table, freq_mhz);
  const scene::Antenna antenna = scene::read_antenna(table, freq_mhz);
  scene::check_own_gain(job.table("station"), own.antenna, antenna.pattern->peak_gain_dbi());
  const scene::Emission emission =
      read_emission(scene::with_power(table, own.power, antenna.eirp_gain_db(), row), freq_mhz,
                    receiver.selectivity.band);
  scene::check_selectivity(receiver_table, receiver.selectivity, emission.carriers.front().band);
  return {emission.carriers.front(),
          receiver,
          scene::coupled_power(emission, receiver.selectivity),
          {{antenna}, {receiver.antenna, scene::read_aim(receiver_table)}, {}}};
}

/// Stations on one channel share their paths.
void read_paths(const job::Section& job, const scene::PathSetting& setting,
                std::vector<EarthStation>& stations) {
  const auto key_of = [](const EarthStation& station) {
    return std::tuple{station.channel.band.centre_mhz, station.power.carrier_mw != 0.0,
                      station.power.unwanted_mw != 0.0};
  };
  std::map<std::tuple<double, bool, bool>, scene::SignalPaths> known;
  for (const EarthStation& station : stations) known[key_of(station)];
  for (EarthStation& station : stations) {
    scene::SignalPaths& paths = known[key_of(station)];
    // Defaults that depend on the frequency must not reach the resolved job.
    if (paths.all().empty()) {
      paths = scene::read_signal_paths(
          known.size() > 1 ? job.table("path").own_copy() : job.table("path"), setting,
          station.channel.band.centre_mhz, station.receiver.freq_mhz, station.power);
    }
    station.link.paths = paths;
  }
}

/// Returns whether the station sends more than the mask allows.
bool exceeds_off_axis_mask(EarthStation& station) {
  const scene::Antenna& antenna = station.link.transmitter.antenna;
  station.s524_limit = radio::s524_density_limit(*antenna.pattern, station.channel.band.centre_mhz);
  if (!station.s524_limit) return false;
  station.s524_limit->power_dbw_mhz += antenna.feeder_loss_db;
  // The mask is stated in whole decibels, so a few hundredths are no breach.
  return station.power_dbw_mhz() > station.s524_limit->power_dbw_mhz + 0.05;
}

}  // namespace

double EarthStation::power_dbw_mhz() const {
  // Rounded, so that it reads as the job gave it.
  return std::round((core::to_db(channel.power_mw / channel.band.width_mhz) - core::dbm_per_dbw) *
                    1e9) /
             1e9 +
         0.0;
}

geo::LookAngles Mounting::look_from(geo::LatLon point, double ground_m) const {
  return satellite_lon_deg ? geo::look_at_geostationary(point, ground_m + height.above(ground_m),
                                                        *satellite_lon_deg)
                           : pointing;
}

scene::Aim Mounting::aim_along(double azimuth_deg, geo::LatLon point, double ground_m) const {
  const geo::LookAngles look = look_from(point, ground_m);
  return {look.azimuth_deg - azimuth_deg, look.elevation_deg};
}

job::Keys earth_station_keys() {
  const job::Keys own{
      scene::height_amsl_key(),
      job::number("bandwidth_mhz", {1e-6, 1e5},
                  "The width of its channel. Without it, the station fills the receiver's band."),
      scene::satellite_key(),
      job::number("azimuth_deg", {-360, 360},
                  "In place of a satellite: where it points, clockwise from north."),
      job::number("elevation_deg", {-90, 90}, "The elevation at which it then points.")};
  job::Keys keys = scene::service_area_keys();
  for (const job::Keys& more :
       {radio::p452::terminal_keys(), own, scene::power_keys(), scene::optional_unwanted_keys(),
        scene::antenna_keys("Its antenna.")})
    keys = job::joined(std::move(keys), more);
  return keys;
}

EarthStations::EarthStations(const job::Section& job, const scene::ServiceArea& service_area,
                             const scene::Ground& ground) {
  const job::Section table = job.table("station");
  const std::size_t site_count = service_area.shapes.sites.size();
  const geo::LatLon first = service_area.positions.front().point;
  scene::PathSetting setting{.sampling = scene::Sampling::time_by_criteria,
                             .local_heights = {},
                             .remote_height_m = job.table("receiver").number("height_m"),
                             .ground = ground,
                             .plane = geo::EqualAreaPlane(first.lat_deg, first.lon_deg),
                             .mid_path = first,
                             .end_tables = std::array{table, job.table("receiver")},
                             .usual_model = usual_model};

  scene::Distinct<scene::OwnRadio> radios(scene::max_listed_radios, "radios");
  scene::Distinct<scene::OwnChannel> channels(scene::max_listed_channels, "channels");
  for (std::size_t position = 0; position < service_area.positions.size(); ++position) {
    const geo::SiteTable* sites = position < site_count ? &service_area.site_list.value() : nullptr;
    if (position <= site_count) {
      const scene::OwnRadio own =
          sites != nullptr ? scene::own_radio(*sites, position) : scene::OwnRadio{};
      const core::Location row = sites != nullptr ? sites->location(position) : table.location("");
      channels.index_of(own.channel, row);
      places_.push_back({read_mounting(table, sites, position), radios.index_of(own, row)});
    }
    setting.local_heights.add(check_mounting(table, places_.back().mounting, ground,
                                             service_area.positions[position].point, sites,
                                             position));
  }

  for (const auto& [own, row] : radios.entries()) {
    EarthStation& station = stations_.emplace_back(read_earth_station(job, own, row));
    criteria_ = scene::read_criteria(job, job.table("receiver"), station.receiver);
  }
  read_paths(job, setting, stations_);

  std::vector<bool> is_checked(stations_.size());
  bool has_warned = false;
  for (const auto& [mounting, index] : places_) {
    if (!mounting.satellite_lon_deg || is_checked[index]) continue;
    is_checked[index] = true;
    if (!exceeds_off_axis_mask(stations_[index]) || std::exchange(has_warned, true)) continue;
    table.warn("power_dbw_mhz",
               fmt::format("with {}, the off-axis mask of S.524-9 allows {:.2f} dBW/MHz",
                           stations_.size() == 1 ? "this antenna" : "the antennas of some sites",
                           stations_[index].s524_limit.value().power_dbw_mhz));
  }
}

}  // namespace guardband::studies::coordination
