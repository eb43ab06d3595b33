#include "guardband/radio/propagation/p452.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "api/calculators/calculators.hpp"
#include "guardband/core/text_file.hpp"
#include "guardband/geo/profile_file.hpp"
#include "guardband/geo/shapes.hpp"
#include "guardband/geo/terrain.hpp"
#include "guardband/radio/propagation/p452/keys.hpp"

namespace guardband::api {
namespace {

namespace p452 = radio::p452;

job::Keys p452_keys() {
  job::Keys keys{
      job::either("edition",
                  {job::whole_number("", {16, 18}, ""), job::choice("", p452::model_names(), "")},
                  "Edition of P.452.")
          .with_default("18"),
      frequency_key(p452::freq_range_mhz.min, p452::freq_range_mhz.max),
      job::number("time_pct", p452::time_range_pct,
                  "Percentage of time for which the loss is not exceeded."),
      job::flag("worst_month", "Whether time_pct is of the worst month.").with_default("false"),
      geo::profile_key("profile",
                       "A table of distance_km, height_m and optionally cover_m and zone."),
      job::number("distance_km", {0, 10'000}, "Length of a smooth path, in place of a profile."),
      job::number("lat_deg", {-90, 90},
                  "Latitude at mid-path; by default worked out from the ends."),
      job::number("lon_deg", {-360, 360}, "Longitude at mid-path, for the ITU's maps.")};
  for (const std::string end : {"tx_", "rx_"}) {
    keys = job::joined(keys, p452::terminal_keys(end));
    keys = job::joined(
        keys,
        {job::number(end + "lat_deg", {-360, 360}, "Latitude of this end."),
         job::number(end + "lon_deg", {-360, 360}, "Longitude of this end."),
         job::number(end + "gain_dbi", {-100, 100}, "Gain of the antenna towards the horizon.")
             .with_default("0"),
         job::number(end + "coast_km", {0, 1e5},
                     "Distance along the path to the coast; by default from the path's zones.")});
  }
  job::Keys terrain = geo::Terrain::keys();
  std::ranges::find(terrain, "source", &job::Key::name)->name = "terrain";
  return job::joined(job::joined(keys, p452::climate_keys()), terrain);
}

geo::LatLon read_end(const job::Section& in, const std::string& end) {
  const geo::LatLon point{in.number(end + "lat_deg"), in.number(end + "lon_deg")};
  if (const std::string fault = geo::fault_of(point); !fault.empty())
    in.fail(end + "lat_deg", fault);
  return point;
}

/// `terrain` is that of the case before. Its tiles stay in memory if this case has the same files.
geo::Profile read_path_profile(const job::Section& in, p452::Edition edition,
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

p452::Terminal read_link_end(const job::Section& in, p452::Edition edition,
                             const std::string& end) {
  p452::Terminal terminal = p452::read_terminal(in, edition, end);
  terminal.gain_dbi = in.number(end + "gain_dbi");
  if (in.has(end + "coast_km")) terminal.coast_km = in.number(end + "coast_km");
  return terminal;
}

Terms evaluate_p452(const job::Section& in, std::optional<geo::Terrain>& terrain) {
  const p452::Edition edition = in.kind("edition") == job::Kind::choice
                                    ? p452::edition_of(in.text("edition"))
                                    : static_cast<p452::Edition>(in.whole_number("edition"));
  const p452::Model model(p452::read_conditions(in, edition, in.number("freq_mhz")));
  const geo::Profile profile = read_path_profile(in, edition, terrain);
  const p452::RefractivityMaps maps(in);
  const geo::LatLon centre =
      read_centre(in, edition, profile.distance_km.back(), !maps.is_uniform());
  const p452::Link link{read_link_end(in, edition, "tx_"), read_link_end(in, edition, "rx_"),
                        maps.at(centre), centre.lat_deg};
  const p452::Path path = model.path(profile, link);
  const p452::Geometry<double>& shape = path.geometry;
  const p452::TimeShare time{in.number("time_pct"), in.flag("worst_month")};
  p452::check_time_share(in, "time_pct", time, centre.lat_deg, shape.sea_fraction);
  const p452::Losses<double> losses = path.losses(time);
  return {{"loss_db", losses.total_db},
          {"free_space_db", path.terms.free_space_db},
          {"line_of_sight_db", losses.sight_db},
          {"line_of_sight_beta0_db", path.terms.beta_sight_db},
          {"spherical_diffraction_db", model.spherical_diffraction_db(path)},
          {"median_diffraction_db", path.terms.median_diffraction_db},
          {"diffraction_db", losses.diffraction_db},
          {"troposcatter_db", losses.scatter_db},
          {"ducting_db", losses.ducting_db},
          {"clutter_db", path.setting.clutter_db},
          {"path_type", shape.obstruction_m_km > 0.0 ? "trans-horizon" : "line-of-sight"},
          {"length_km", shape.length_km},
          {"effective_radius_km", path.setting.radius_km},
          {"tx_amsl_m", shape.tx_amsl_m},
          {"rx_amsl_m", shape.rx_amsl_m},
          {"tx_horizon_mrad", path.terms.tx_horizon_mrad},
          {"rx_horizon_mrad", path.terms.rx_horizon_mrad},
          {"angular_distance_mrad", path.terms.angular_mrad},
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
          {"beta0_pct", p452::ten_to(path.terms.log10_beta0_pct)},
          {"annual_pct", time.of_worst_month
                             ? p452::annual_pct(time.pct, centre.lat_deg, shape.sea_fraction)
                             : time.pct},
          {"path_delta_n", link.refractivity.delta_n},
          {"path_n0", link.refractivity.n0},
          {"void_samples", static_cast<double>(profile.void_count)}};
}

/// The inputs of the ITU's validation files, by their headings without the unit.
constexpr auto itu_inputs = std::to_array<std::pair<std::string_view, std::string_view>>(
    {{"f", "freq_mhz"},
     {"p", "time_pct"},
     {"htg", "tx_height_m"},
     {"hrg", "rx_height_m"},
     {"phi_path", "lat_deg"},
     {"phit_n", "tx_lat_deg"},
     {"phit_e", "tx_lon_deg"},
     {"phir_n", "rx_lat_deg"},
     {"phir_e", "rx_lon_deg"},
     {"Gt", "tx_gain_dbi"},
     {"Gr", "rx_gain_dbi"},
     {"pol", "polarisation"},
     {"dct", "tx_coast_km"},
     {"dcr", "rx_coast_km"},
     {"DN", "delta_n"},
     {"N0", "n0"},
     {"press", "pressure_hpa"},
     {"temp", "temp_c"},
     {"ha_t", "tx_clutter_height_m"},
     {"ha_r", "rx_clutter_height_m"},
     {"dk_t", "tx_clutter_distance_km"},
     {"dk_r", "rx_clutter_distance_km"}});

std::string_view itu_key(const job::Setting& cell) {
  const std::string symbol = core::fold_name(cell.key.substr(0, cell.key.find('(')));
  const auto* known = std::ranges::find(
      itu_inputs, symbol, [](const auto& input) { return core::fold_name(input.first); });
  return known == itu_inputs.end() ? "" : known->second;
}

/// The other columns of such a file are its results, and the bare name of its profile.
std::vector<job::Setting> translate_itu_row(std::vector<job::Setting> row) {
  if (std::ranges::count(row, "tx_height_m", itu_key) == 0) return row;
  std::vector<job::Setting> settings;
  for (job::Setting& cell : row) {
    cell.key = itu_key(cell);
    if (cell.key.empty()) continue;
    if (const std::optional<double> value = core::parse_number(cell.text)) {
      if (cell.key == "freq_mhz") cell.text = std::to_string(*value * 1000.0);
      if (cell.key == "polarisation" && *value == 1.0) cell.text = "horizontal";
      if (cell.key == "polarisation" && *value == 2.0) cell.text = "vertical";
    }
    settings.push_back(cell);
  }
  return settings;
}

}  // namespace

Calculator p452_calculator() {
  return {"p452",
          "Clear-air loss between two stations on the ground, P.452-16 to -18",
          "freq_mhz=3500 time_pct=1 distance_km=80 lat_deg=50 tx_height_m=30 rx_height_m=10",
          p452_keys(),
          [terrain = std::optional<geo::Terrain>()](const job::Section& in) mutable {
            return evaluate_p452(in, terrain);
          },
          translate_itu_row};
}

}  // namespace guardband::api
