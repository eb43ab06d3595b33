#include "guardband/radio/propagation/itm.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "api/calculators/calculators.hpp"
#include "guardband/core/maths.hpp"
#include "guardband/geo/profile_file.hpp"
#include "guardband/geo/zone_codes.hpp"
#include "guardband/radio/propagation/itm/keys.hpp"

namespace guardband::api {
namespace itm_eval {
namespace {

namespace itm = radio::itm;

job::Keys keys() {
  const job::Keys own{
      frequency_key(itm::freq_range_mhz.min, itm::freq_range_mhz.max),
      geo::profile_key("profile", "A table of distance_km and height_m in equal steps."),
      job::number("step_m", {0.001, 1e6}, "The profile's step; by default from its length."),
      job::number("distance_km", {1e-6, 10'000},
                  "Length of a path in the area mode, in place of a profile."),
      job::number("ground_m", {-500, 9000}, "Area mode: the height of the ground above sea level.")
          .with_default("0"),
      job::number("tx_height_m", itm::height_range_m, "Of the transmitter, above the ground."),
      job::number("rx_height_m", itm::height_range_m, "Of the receiver, above the ground."),
      job::number("time_pct", {0.001, 99.999},
                  "Percentage of time for which the loss is not exceeded.")
          .with_default("50"),
      job::number("location_pct", {0.001, 99.999},
                  "Percentage of locations at which it is not exceeded.")
          .with_default("50")};
  return job::joined({own, itm::condition_keys(), itm::area_keys(), {geo::ZoneCodes::key()}});
}

double read_step_m(const job::Section& in, const geo::Profile& profile) {
  const std::vector<double>& distance_km = profile.distance_km;
  const double step_km = distance_km.back() / static_cast<double>(distance_km.size() - 1);
  if (step_km == 0.0) in.fail("profile", "has no length");
  // That leaves room for distances that a file has rounded.
  constexpr double slack_steps = 0.1;
  for (std::size_t sample = 0; sample < distance_km.size(); ++sample) {
    const double even_km = static_cast<double>(sample) * step_km;
    if (abs(distance_km[sample] - even_km) <= slack_steps * step_km) continue;
    in.fail("profile", fmt::format("ITM needs equal steps, which would put the sample at {:g} km "
                                   "at {:g} km",
                                   distance_km[sample], even_km));
  }
  const double step_m = in.optional_number("step_m").value_or(1000.0 * step_km);
  if (abs(step_m / 1000.0 - step_km) > 0.001 * step_km) {
    in.warn("step_m", fmt::format("it takes the place of the profile's own step, which is {:g} m",
                                  1000.0 * step_km));
  }
  return step_m;
}

itm::Geometry read_geometry(const job::Section& in, double n0) {
  const itm::BothEnds<double> heights_m{in.number("tx_height_m"), in.number("rx_height_m")};
  itm::check_height(in, "tx_height_m", heights_m[0]);
  itm::check_height(in, "rx_height_m", heights_m[1]);
  if (!in.has("profile")) {
    return itm::geometry_in(itm::read_area(in, in.number("ground_m")),
                            1000.0 * in.number("distance_km"), heights_m, n0);
  }
  const geo::Profile profile = geo::read_profile(in, "profile");
  if (std::ranges::any_of(profile.cover_m, std::identity()))
    in.warn("profile", "ITM takes no ground cover");
  if (std::ranges::count(profile.zones, geo::Zone::sea) > 0)
    in.warn("profile",
            "ITM takes no zones: `climate` and the ground's constants stand for the sea");
  return itm::geometry_over({profile.height_m, read_step_m(in, profile)}, heights_m, n0);
}

double read_deviate(const job::Section& in, std::string_view key, bool counts) {
  const double pct = in.number(key);
  if (counts) {
    itm::check_share(in, key, pct);
  } else if (pct != 50.0) {
    in.warn(key, "has no effect with this mdvar");
  }
  return itm::deviate_of(pct);
}

/// The cautions of NTIA's program that only the finished geometry shows.
void check_geometry(const job::Section& in, const itm::Geometry& path) {
  const std::string_view key = in.has("profile") ? "profile" : "distance_km";
  itm::check_surface_refractivity(in, path.surface_refractivity);
  itm::check_shortness(in, key, path.length_m,
                       path.ends[0].effective_height_m - path.ends[1].effective_height_m);
  if (path.length_m > itm::sound_range_m.max)
    in.warn(key, "ITM holds up to 1000 km, and is taken farther");
  for (const itm::End& end : path.ends) {
    if (abs(end.horizon_rad) > itm::steepest_rad)
      in.warn(key, "a horizon is steeper than the 200 mrad for which ITM holds");
    const double share = end.horizon_m / path.smooth_horizon_m(end);
    if (share < 0.1 || share > 3.0) {
      in.warn(key, fmt::format("a horizon is {} as far as on a smooth Earth, where ITM is unsure",
                               share < 0.1 ? "less than a tenth" : "more than three times"));
    }
  }
}

Terms evaluate(const job::Section& in) {
  if (in.has("profile") == in.has("distance_km"))
    in.fail("profile", "give either a profile, or distance_km for the area mode");
  const itm::Model model(itm::read_conditions(in, in.number("freq_mhz"), in.has("profile")));
  const itm::Geometry shape = read_geometry(in, model.conditions().n0);
  check_geometry(in, shape);
  const itm::Path path = model.path(shape);
  if (path.reference.region == itm::Region::undefined) {
    in.warn("conductivity_s_m",
            "ITM's diffraction has no value for such ground and so near a horizon, and is taken to "
            "lose nothing");
  }
  const itm::Variability& variability = model.conditions().variability;
  const itm::Deviates deviates{read_deviate(in, "time_pct", variability.reads_time()),
                               read_deviate(in, "location_pct", variability.reads_location()),
                               itm::deviate_of(in.number("situation_pct"))};
  constexpr std::array regions{"line-of-sight", "diffraction", "troposcatter", "undefined"};
  const auto& [tx, rx] = shape.ends;
  return {{"loss_db", model.loss_db(path, deviates)},
          {"free_space_db", path.free_space_db},
          {"reference_attenuation_db", path.reference.attenuation_db},
          {"region", regions.at(static_cast<std::size_t>(path.reference.region))},
          {"length_km", shape.length_m / 1000.0},
          {"surface_refractivity", shape.surface_refractivity},
          {"irregularity_m", shape.delta_h_m},
          {"tx_effective_m", tx.effective_height_m},
          {"rx_effective_m", rx.effective_height_m},
          {"tx_horizon_km", tx.horizon_m / 1000.0},
          {"rx_horizon_km", rx.horizon_m / 1000.0},
          {"tx_horizon_mrad", 1000.0 * tx.horizon_rad},
          {"rx_horizon_mrad", 1000.0 * rx.horizon_rad}};
}

}  // namespace
}  // namespace itm_eval

Calculator itm_calculator() {
  return {"itm", "The Irregular Terrain Model 1.2.2, over a profile or in the area mode",
          "freq_mhz=3600 distance_km=60 delta_h_m=90 climate=5 tx_height_m=30 rx_height_m=10",
          itm_eval::keys(), itm_eval::evaluate};
}

}  // namespace guardband::api
