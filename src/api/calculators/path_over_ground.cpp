#include "api/calculators/path_over_ground.hpp"

#include <algorithm>
#include <array>
#include <functional>

#include "guardband/geo/profile_file.hpp"
#include "guardband/geo/shapes.hpp"

namespace guardband::api::over_ground {
namespace {

namespace p452 = radio::p452;

geo::LatLon read_end(const job::Section& in, const std::string& end) {
  const geo::LatLon point{in.number(end + "lat_deg"), in.number(end + "lon_deg")};
  if (const std::string fault = geo::fault_of(point); !fault.empty())
    in.fail(end + "lat_deg", fault);
  return point;
}

}  // namespace

job::Keys path_keys() {
  return {
      geo::profile_key("profile",
                       "A table of distance_km, height_m and optionally cover_m and zone."),
      job::number("distance_km", {0, 10'000}, "Length of a smooth path, in place of a profile."),
      job::number("lat_deg", {-90, 90},
                  "Latitude at mid-path; by default worked out from the ends."),
      job::number("lon_deg", {-360, 360}, "Longitude at mid-path, for the ITU's maps.")};
}

job::Keys place_keys(const std::string& end) {
  return {job::number(end + "lat_deg", {-360, 360}, "Latitude of this end."),
          job::number(end + "lon_deg", {-360, 360}, "Longitude of this end.")};
}

job::Key coast_key(const std::string& end) {
  return job::number(end + "coast_km", {0, 1e5},
                     "Distance along the path to the coast; by default from the path's zones.");
}

job::Keys terrain_keys() {
  job::Keys terrain = geo::Terrain::keys();
  std::ranges::find(terrain, "source", &job::Key::name)->name = "terrain";
  return terrain;
}

geo::Profile read_profile(const job::Section& in, p452::Edition edition,
                          std::optional<geo::Terrain>& terrain) {
  const bool has_rasters = in.has("terrain") || in.has("cover") || in.has("zones");
  if (std::ranges::count(std::array{has_rasters, in.has("profile"), in.has("distance_km")}, true) >
      1) {
    in.fail("", "give only one of terrain, profile and distance_km");
  }
  if (in.has("profile")) {
    geo::Profile profile = geo::read_profile(in, "profile");
    if (edition != p452::Edition::p452_18 &&
        std::ranges::any_of(profile.cover_m, std::identity())) {
      in.warn("profile", "its ground cover counts in edition 18 alone");
    }
    return profile;
  }
  if (!in.has("distance_km") && !has_rasters && !in.has("tx_lat_deg")) {
    in.fail("profile", "give a profile, terrain with both ends of the path, or distance_km");
  }
  terrain = geo::Terrain(in, "terrain");
  if (terrain->has_cover() && edition != p452::Edition::p452_18) {
    in.fail("cover", "ground cover counts in edition 18 alone");
  }
  if (in.has("distance_km")) return terrain->profile_along({}, {in.number("distance_km"), 90.0});
  const geo::LatLon from = read_end(in, "tx_");
  const geo::Course way = geo::course(from, read_end(in, "rx_"));
  geo::report(terrain->survey(from, way), in);
  return terrain->profile_along(from, way);
}

geo::LatLon read_centre(const job::Section& in, p452::Edition edition, double length_km,
                        bool needs_lon) {
  if (!in.has("lat_deg") && in.has("tx_lat_deg")) {
    return p452::path_centre(edition, read_end(in, "tx_"), read_end(in, "rx_"), length_km);
  }
  return {in.number("lat_deg"), needs_lon ? in.number("lon_deg") : 0.0};
}

Terms shape_terms(const p452::Geometry<double>& shape, const p452::PathTerms<double>& terms,
                  double delta_n) {
  return {{"path_type", shape.obstruction_m_km > 0.0 ? "trans-horizon" : "line-of-sight"},
          {"length_km", shape.length_km},
          {"effective_radius_km", p452::median_radius_km(delta_n)},
          {"tx_amsl_m", shape.tx_amsl_m},
          {"rx_amsl_m", shape.rx_amsl_m},
          {"tx_horizon_mrad", terms.tx_horizon_mrad},
          {"rx_horizon_mrad", terms.rx_horizon_mrad},
          {"angular_distance_mrad", terms.angular_mrad},
          {"tx_horizon_km", shape.tx_horizon_km},
          {"rx_horizon_km", shape.rx_horizon_km},
          {"roughness_m", shape.roughness_m},
          {"tx_effective_m", shape.tx_effective_m},
          {"rx_effective_m", shape.rx_effective_m},
          {"tx_smooth_m", shape.tx_smooth_m},
          {"rx_smooth_m", shape.rx_smooth_m},
          {"land_run_km", shape.land_run_km},
          {"inland_run_km", shape.inland_run_km},
          {"sea_fraction", shape.sea_fraction},
          {"beta0_pct", p452::ten_to(terms.log10_beta0_pct)}};
}

}  // namespace guardband::api::over_ground
