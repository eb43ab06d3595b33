#include "guardband/radio/propagation/p452.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "api/calculators/calculators.hpp"
#include "api/calculators/path_over_ground.hpp"
#include "guardband/core/text_file.hpp"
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
      job::flag("worst_month", "Whether time_pct is of the worst month.").with_default("false")};
  keys = job::joined(keys, over_ground::path_keys());
  for (const std::string end : {"tx_", "rx_"}) {
    keys = job::joined({keys, p452::terminal_keys(end), over_ground::place_keys(end)});
    keys.push_back(
        job::number(end + "gain_dbi", {-100, 100}, "Gain of the antenna towards the horizon.")
            .with_default("0"));
    keys.push_back(over_ground::coast_key(end));
  }
  return job::joined({keys, p452::climate_keys(), over_ground::terrain_keys()});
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
  const geo::Profile profile = over_ground::read_profile(in, edition, terrain);
  const p452::RefractivityMaps maps(in);
  const geo::LatLon centre =
      over_ground::read_centre(in, edition, profile.distance_km.back(), !maps.is_uniform());
  const p452::Link link{read_link_end(in, edition, "tx_"), read_link_end(in, edition, "rx_"),
                        maps.at(centre), centre.lat_deg};
  const p452::Path path = model.path(profile, link);
  const p452::Geometry<double>& shape = path.geometry;
  const p452::TimeShare time{in.number("time_pct"), in.flag("worst_month")};
  p452::check_time_share(in, "time_pct", time, centre.lat_deg, shape.sea_fraction);
  const p452::Losses<double> losses = path.losses(time);
  Terms terms{{"loss_db", losses.total_db},
              {"free_space_db", path.terms.free_space_db},
              {"line_of_sight_db", losses.sight_db},
              {"line_of_sight_beta0_db", path.terms.beta_sight_db},
              {"spherical_diffraction_db", model.spherical_diffraction_db(path)},
              {"median_diffraction_db", path.terms.median_diffraction_db},
              {"diffraction_db", losses.diffraction_db},
              {"troposcatter_db", losses.scatter_db},
              {"ducting_db", losses.ducting_db},
              {"clutter_db", path.setting.clutter_db}};
  const Terms of_shape = over_ground::shape_terms(shape, path.terms, link.refractivity.delta_n);
  terms.insert(terms.end(), of_shape.begin(), of_shape.end());
  terms.insert(terms.end(),
               {{"annual_pct", time.of_worst_month
                                   ? p452::annual_pct(time.pct, centre.lat_deg, shape.sea_fraction)
                                   : time.pct},
                {"path_delta_n", link.refractivity.delta_n},
                {"path_n0", link.refractivity.n0},
                {"void_samples", static_cast<double>(profile.void_count)}});
  return terms;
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
