#include "guardband/radio/propagation/p1812.hpp"

#include <optional>

#include "api/calculators/calculators.hpp"
#include "api/calculators/path_over_ground.hpp"
#include "guardband/radio/propagation/p1812/keys.hpp"
#include "guardband/radio/propagation/p452/keys.hpp"

namespace guardband::api {
namespace p1812_eval {
namespace {

namespace p452 = radio::p452;
namespace p1812 = radio::p1812;

job::Keys keys() {
  job::Keys own{frequency_key(p1812::freq_range_mhz.min, p1812::freq_range_mhz.max),
                job::number("time_pct", p1812::time_range_pct,
                            "Percentage of the year for which the loss is not exceeded."),
                job::number("location_pct", p1812::location_range_pct,
                            "Percentage of the receiver's locations at which it is not exceeded.")
                    .with_default("50")};
  own = job::joined(own, over_ground::path_keys());
  for (const std::string end : {"tx_", "rx_"}) {
    own.push_back(job::number(end + "height_m", p1812::antenna_height_range_m,
                              "Of the antenna, above the ground."));
    own = job::joined(own, over_ground::place_keys(end));
    own.push_back(over_ground::coast_key(end));
  }
  return job::joined({own, p1812::model_keys(), over_ground::terrain_keys()});
}

p452::Terminal read_terminal(const job::Section& in, const std::string& end, bool is_at_sea) {
  const p452::Terminal terminal{.height_m = in.number(end + "height_m"),
                                .coast_km = in.optional_number(end + "coast_km")};
  if (is_at_sea && terminal.coast_km.value_or(0.0) > 0.0)
    in.warn(end + "coast_km", "is taken as 0, since this end is at sea");
  return terminal;
}

Terms evaluate(const job::Section& in, std::optional<geo::Terrain>& terrain) {
  constexpr p452::Edition same_ground = p452::Edition::p452_18;
  const p1812::Model model = p1812::read_model(in, in.number("freq_mhz"));
  const geo::Profile profile = over_ground::read_profile(in, same_ground, terrain);
  const std::size_t last = profile.distance_km.size() - 1;
  const auto is_at_sea = [&](std::size_t sample) {
    return !profile.zones.empty() && profile.zones[sample] == geo::Zone::sea;
  };
  const p452::RefractivityMaps maps(in);
  const geo::LatLon centre =
      over_ground::read_centre(in, same_ground, profile.distance_km[last], !maps.is_uniform());
  p1812::check_length(in, "", profile.distance_km[last]);
  p1812::check_latitude(in, "", centre.lat_deg);
  const p452::Link link{read_terminal(in, "tx_", is_at_sea(0)),
                        read_terminal(in, "rx_", is_at_sea(last)), maps.at(centre), centre.lat_deg};

  const double location_pct = in.number("location_pct");
  const double sigma_db = p1812::read_location_spread(in, in.number("freq_mhz"))
                              .sigma_db_at(profile, last, link.rx.height_m);
  if (location_pct != 50.0 && is_at_sea(last)) {
    in.warn("location_pct", "changes nothing, since the receiver is at sea");
  } else if (location_pct != 50.0 && !in.has("location_sigma_db") && !in.has("location_width_m")) {
    in.warn("location_pct", "changes nothing without location_sigma_db or location_width_m");
  }

  const p1812::Path path = model.path(profile, link);
  const p452::Losses<double> median = path.losses(in.number("time_pct"));
  const double loss_db =
      p1812::basic_loss_db(median, sigma_db * p1812::location_deviate(location_pct));
  Terms terms{{"loss_db", loss_db},
              {"field_1kw_dbuv_m", p1812::field_strength_dbuv_m(loss_db, model.freq_ghz())},
              {"median_location_db", median.total_db},
              {"path_sigma_db", sigma_db},
              {"free_space_db", path.terms.free_space_db},
              {"line_of_sight_db", median.sight_db},
              {"line_of_sight_beta0_db", path.terms.beta_sight_db},
              {"median_diffraction_db", path.terms.median_diffraction_db},
              {"diffraction_db", median.diffraction_db},
              {"troposcatter_db", median.scatter_db},
              {"ducting_db", median.ducting_db}};
  const Terms shape =
      over_ground::shape_terms(path.geometry, path.terms, link.refractivity.delta_n);
  terms.insert(terms.end(), shape.begin(), shape.end());
  terms.insert(terms.end(), {{"path_delta_n", link.refractivity.delta_n},
                             {"path_n0", link.refractivity.n0},
                             {"void_samples", static_cast<double>(profile.void_count)}});
  return terms;
}

}  // namespace
}  // namespace p1812_eval

Calculator p1812_calculator() {
  return {"p1812", "Loss over terrain for shares of time and of locations, P.1812-8",
          "freq_mhz=600 time_pct=10 distance_km=60 lat_deg=50 tx_height_m=150 rx_height_m=10",
          p1812_eval::keys(),
          [terrain = std::optional<geo::Terrain>()](const job::Section& in) mutable {
            return p1812_eval::evaluate(in, terrain);
          }};
}

}  // namespace guardband::api
