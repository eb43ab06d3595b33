#include "studies/gso_arc/scenario.hpp"

#include <fmt/core.h>

#include <optional>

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

/// Rocha and Fortes, eq. 1, at the mask and the reference pattern. `link` is aimed here.
std::vector<scene::Budget> budgets_of(const Scenario& scenario, Cell cell,
                                      const Sighting& satellite, scene::Link& link) {
  const scene::PathSetting& setting = link.paths.first().setting();
  scene::PathQuery<double> query = satellite.query;
  query.height_m = setting.local_heights.lowest_m;
  query.remote_height_m = setting.remote_height_m;
  query.ground_m = query.remote_elevation_deg = std::nan("");
  link.receiver.aim = {cell.azimuth_deg + radio::azimuth_deg_of(satellite.line_km),
                       scenario.elevation_deg};
  // The satellite is given the e.i.r.p. that makes the mask's flux in free space.
  const double eirp_mw_mhz = core::from_db(scenario.pfd_dbw_m2_hz.level_db(query.elevation_deg) +
                                           60.0 + core::dbm_per_dbw) *
                             4.0 * core::pi * square(query.slant_m);
  return link.budgets(
      {scenario.power.carrier_mw * eirp_mw_mhz, scenario.power.unwanted_mw * eirp_mw_mhz}, query);
}

scene::Link link_of(const Scenario& scenario) {
  return {{scene::plain_antenna(0.0)}, {scenario.receiver.antenna}, scenario.paths};
}

}  // namespace

CellInterference Scenario::interference(Cell cell) const {
  const SinCos<double> lat = radio::sin_cos_deg(cell.lat_deg);
  const radio::Facing<double> boresight = radio::facing_deg(-cell.azimuth_deg, elevation_deg);
  const double to_inr_db = scene::offset_db(scene::Measure::inr, receiver);
  scene::Link link = link_of(*this);

  CellInterference found{
      .terms = {.pfd_floor = core::from_db(-pfd_spread_db), .shape = gain_shape}};
  for (const double longitude_deg : longitudes_deg) {
    const std::optional<Sighting> satellite = sight(lat, longitude_deg + cell.phase_deg);
    if (!satellite) continue;
    const double level = core::from_db(
        scene::interference_dbw(budgets_of(*this, cell, *satellite, link)) + to_inr_db);
    if (level == 0.0) continue;  // in a null of the pattern
    found.deterministic += level;
    if (scene::off_axis_deg_of(radio::seen_from(boresight, satellite->line_km)) <=
        receiver.antenna.pattern->main_lobe_edge_deg()) {
      found.terms.main_lobe.push_back(level);
    } else {
      found.terms.side_lobe.push_back(level * gain_scale);
    }
  }
  return found;
}

results::Table Scenario::budget_table(Cell cell) const {
  results::Table table = scene::budget_table("satellite");
  scene::Link link = link_of(*this);
  for (const double given_deg : longitudes_deg) {
    const double longitude_deg = given_deg + cell.phase_deg;
    const std::optional<Sighting> satellite =
        sight(radio::sin_cos_deg(cell.lat_deg), longitude_deg);
    if (!satellite) continue;
    scene::add_budgets(fmt::format("at {:g} degrees east of the receiver", longitude_deg),
                       budgets_of(*this, cell, *satellite, link), table);
  }
  return table;
}

double Scenario::inr_limit_db(const scene::Criterion& criterion) const {
  if (criterion.measure == scene::Measure::inr) return criterion.limit;
  return criterion.limit_dbw(receiver) + scene::offset_db(scene::Measure::inr, receiver);
}

}  // namespace guardband::studies::gso_arc
