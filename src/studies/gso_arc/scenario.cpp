#include "studies/gso_arc/scenario.hpp"

#include <fmt/core.h>

#include <optional>

#include "guardband/radio/propagation/free_space.hpp"

namespace guardband::studies::gso_arc {
namespace {

/// A satellite as a receiver sees it.
struct Sighting {
  radio::Direction<double> line_km;  ///< x to the north and y to the west.
  scene::PathQuery<double> query;
};

/// Nothing if it is below the horizon.
std::optional<Sighting> sight(const SinCos<double>& lat, double longitude_deg) {
  const geo::SkyLine line =
      geo::line_to_geostationary(spherical_earth, lat, 0.0, radio::sin_cos_deg(longitude_deg));
  const radio::Direction<double> line_km{line.north_m / 1000.0, -line.east_m / 1000.0,
                                         line.up_m / 1000.0};
  if (line_km.z < 0.0) return std::nullopt;
  const double level_km = sqrt(square(line_km.x) + square(line_km.y));
  return Sighting{line_km,
                  {.slant_m = 1000.0 * sqrt(square(level_km) + square(line_km.z)),
                   .elevation_deg = core::to_degrees(atan2(line_km.z, level_km))}};
}

scene::PathQuery<double> completed(const scene::InterferencePath& path,
                                   scene::PathQuery<double> query) {
  query.height_m = path.setting().local_heights.lowest_m;
  query.remote_height_m = path.setting().remote_height_m;
  return path.completed(query);
}

}  // namespace

CellInterference Scenario::interference(Cell cell) const {
  const SinCos<double> lat = radio::sin_cos_deg(cell.lat_deg);
  const radio::Facing<double> boresight = radio::facing_deg(-cell.azimuth_deg, elevation_deg);
  const double to_inr_db =
      scene::offset_db(scene::Measure::inr, receiver) - receiver.antenna.feeder_loss_db;

  CellInterference found{
      .terms = {.pfd_floor = core::from_db(-pfd_spread_db), .shape = gain_shape}};
  for (const double longitude_deg : longitudes_deg) {
    const std::optional<Sighting> satellite = sight(lat, longitude_deg);
    if (!satellite) continue;
    const radio::Direction<double> seen = radio::seen_from(boresight, satellite->line_km);
    const double flux_dbw_m2_mhz = pfd_dbw_m2_hz.level_db(satellite->query.elevation_deg) + 60.0;
    const double common_db = to_inr_db + flux_dbw_m2_mhz + receiver.antenna.gain_dbi(seen);

    // Rocha and Fortes, eq. 1. The mask is the flux in free space, so only the path's other losses
    // count.
    double level = 0.0;
    for (const scene::Signal signal : scene::signals) {
      if (power.of(signal) == 0.0) continue;
      const scene::InterferencePath& path = paths.of(signal);
      const scene::PathLoss<double> loss = path.loss(completed(path, satellite->query));
      level += power.of(signal) * radio::isotropic_area_m2(path.setting().freq_mhz) *
               core::from_db(common_db - loss.atmosphere_db - loss.clutter_db - loss.building_db -
                             path.polarisation_loss_db());
    }
    if (level == 0.0) continue;  // in a null of the pattern
    found.deterministic += level;
    if (scene::off_axis_deg_of(seen) <= receiver.antenna.pattern->main_lobe_edge_deg()) {
      found.terms.main_lobe.push_back(level);
    } else {
      found.terms.side_lobe.push_back(level * gain_scale);
    }
  }
  return found;
}

results::Table Scenario::budget_table(Cell cell) const {
  results::Table table = scene::budget_table("satellite");
  for (const double longitude_deg : longitudes_deg) {
    std::optional<Sighting> satellite = sight(radio::sin_cos_deg(cell.lat_deg), longitude_deg);
    if (!satellite) continue;
    scene::PathQuery<double>& query = satellite->query;
    query.ground_m = query.remote_elevation_deg = std::nan("");
    // The satellite is given the e.i.r.p. that makes the mask's flux.
    const double eirp_mw_mhz =
        core::from_db(pfd_dbw_m2_hz.level_db(query.elevation_deg) + 60.0 + core::dbm_per_dbw) *
        4.0 * core::pi * square(query.slant_m);
    const scene::Link link{
        {scene::plain_antenna(0.0)},
        {receiver.antenna,
         {cell.azimuth_deg + radio::azimuth_deg_of(satellite->line_km), elevation_deg}},
        paths};
    scene::add_budgets(
        fmt::format("at {:g} degrees east of the receiver", longitude_deg),
        link.budgets({power.carrier_mw * eirp_mw_mhz, power.unwanted_mw * eirp_mw_mhz},
                     completed(paths.first(), query)),
        table);
  }
  return table;
}

double Scenario::inr_limit_db(const scene::Criterion& criterion) const {
  if (criterion.measure == scene::Measure::inr) return criterion.limit;
  return criterion.limit_dbw(receiver) + scene::offset_db(scene::Measure::inr, receiver);
}

}  // namespace guardband::studies::gso_arc
