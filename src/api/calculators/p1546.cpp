#include "guardband/radio/propagation/p1546.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "api/calculators/calculators.hpp"
#include "guardband/core/maths.hpp"
#include "guardband/geo/profile_file.hpp"
#include "guardband/geo/zone_codes.hpp"

namespace guardband::api {
namespace point_to_area {
namespace {

namespace p1546 = radio::p1546;

job::Keys keys() {
  constexpr job::Range lengths_km{0, p1546::greatest_distance_km};
  constexpr job::Range effective_m{-10'000, 10'000};
  constexpr job::Range ground_m{-500, 9000};
  return {
      frequency_key(p1546::freq_range_mhz.min, p1546::freq_range_mhz.max),
      job::number("time_pct", p1546::time_range_pct,
                  "Percentage of time for which the field is exceeded."),
      job::number("location_pct", p1546::location_range_pct, "The same of locations.")
          .with_default("50"),
      job::number("location_width_m", {1, 10'000},
                  "The side of the square that holds those locations, if the terrain is known.")
          .with_default("500"),
      job::number("location_sigma_db", {0, 30},
                  "Their standard deviation, in place of the Recommendation's."),
      geo::profile_key("profile",
                       "A table of distance_km, height_m and optionally zone, from the "
                       "transmitter. A value that is given beats the one that it would yield."),
      geo::ZoneCodes::key(),
      job::number("distance_km", lengths_km, "Length of the path."),
      job::number("land_km", lengths_km, "How much of it is over land."),
      job::number("sea_km", lengths_km, "How much is over the sea or coastal land."),
      job::choice("sea_water", {"cold", "warm"}, "A warm sea is one like the Mediterranean.")
          .with_default("cold"),
      job::number("tx_height_m", p1546::height_range_m, "Of the base's antenna, above the ground."),
      job::number("rx_height_m", p1546::height_range_m, "Of the mobile's."),
      job::number("heff_m", effective_m,
                  "Of the base's antenna, over the mean ground from 3 to 15 km ahead."),
      job::number("hb_m", effective_m,
                  "The same on a path under 15 km, over the ground of its last four fifths."),
      job::choice("rx_area", p1546::area_names(),
                  "What surrounds the mobile. By default it is sea at sea, and else rural."),
      job::number(
          "rx_clutter_m", {0, 1000},
          "The height of that clutter: by default 15 m if urban, 20 m if dense, else 10 m."),
      job::number("tx_clutter_m", {0, 1000}, "The height of any clutter around the base."),
      job::number("tx_ground_m", ground_m, "The ground at the base, above sea level."),
      job::number("rx_ground_m", ground_m, "The ground at the mobile."),
      job::number("tx_clearance_deg", {-90, 90},
                  "The greatest elevation of the ground within 15 km of the base."),
      job::number("rx_clearance_deg", {-90, 90}, "The same within 16 km of the mobile."),
      job::flag("terrain_known",
                "Whether the rules for known terrain give h1 and the spread over locations. By "
                "default they do with a profile, hb_m or a clearance angle.")};
}

std::optional<geo::Profile> read_profile(const job::Section& in) {
  if (!in.has("profile")) return std::nullopt;
  geo::Profile profile = geo::read_profile(in, "profile");
  if (std::ranges::any_of(profile.cover_m, std::identity()))
    in.warn("profile", "its ground cover does not count; give rx_area and rx_clutter_m");
  const std::vector<double>& distance_km = profile.distance_km;
  if (distance_km.back() > p1546::greatest_distance_km)
    in.fail("profile", "is longer than the 1000 km for which P.1546 holds");
  const double reach_km = min(distance_km.back(), p1546::base_reach_km);
  const auto averaged_count = std::ranges::count_if(
      distance_km, [&](double km) { return km >= 0.2 * reach_km && km <= reach_km; });
  if (averaged_count < 2 ||
      distance_km.back() - distance_km[distance_km.size() - 2] > p1546::mobile_reach_km) {
    in.warn("profile", "has too few samples near its ends to give the heights and angles there");
  }
  return profile;
}

/// Sets the length, and how much of it is sea.
void read_lengths(const job::Section& in, const std::optional<geo::Profile>& profile,
                  p1546::Link& link) {
  const std::optional<double> land_km = in.optional_number("land_km");
  const std::optional<double> sea_km = in.optional_number("sea_km");
  const double sum_km = land_km.value_or(0.0) + sea_km.value_or(0.0);
  if (in.has("distance_km")) {
    link.length_km = in.number("distance_km");
  } else if (profile && !(land_km && sea_km)) {
    link.length_km = profile->distance_km.back();
  } else {
    in.require_any({"land_km", "sea_km"}, "give distance_km, land_km and sea_km, or a profile");
    link.length_km = sum_km;
  }

  constexpr double rounding_km = 0.001;
  const std::string_view key = sea_km ? "sea_km" : "land_km";
  if (sum_km > link.length_km + rounding_km ||
      (land_km && sea_km && sum_km < link.length_km - rounding_km))
    in.fail(key, fmt::format("does not fit a path of {:g} km", link.length_km));
  if (link.length_km > p1546::greatest_distance_km)
    in.fail(key, "makes the path longer than the 1000 km for which P.1546 holds");
  if (profile && abs(profile->distance_km.back() - link.length_km) > rounding_km)
    in.warn("profile", "is not as long as the path that is given, whose length holds");
  if (land_km || sea_km) link.ground.sea_km = sea_km ? *sea_km : link.length_km - *land_km;
  link.ground.sea_km = clamp_to(link.ground.sea_km, 0.0, link.length_km);
}

void read_ground(const job::Section& in, p1546::GroundTerms& ground,
                 const std::optional<geo::Profile>& profile) {
  if (in.has("tx_clearance_deg")) ground.base_clearance_deg = in.number("tx_clearance_deg");
  if (in.has("rx_clearance_deg")) ground.mobile_clearance_deg = in.number("rx_clearance_deg");
  if (ground.base_clearance_deg.has_value() != ground.mobile_clearance_deg.has_value()) {
    in.warn(ground.base_clearance_deg ? "tx_clearance_deg" : "rx_clearance_deg",
            "troposcatter needs the angles of both ends, and is left out");
  }
  if (profile) {
    ground.rise_m = in.number_or("rx_ground_m", profile->height_m.back()) -
                    in.number_or("tx_ground_m", profile->height_m.front());
  } else if (in.has("tx_ground_m") || in.has("rx_ground_m")) {
    ground.rise_m = in.number("rx_ground_m") - in.number("tx_ground_m");
  }
}

/// Annex 5, §3.
double read_h1_m(const job::Section& in, const p1546::Link& link, bool is_terrain_known) {
  const bool is_all_sea = link.ground.sea_km == link.length_km;
  const std::optional<double> given_m = in.optional_number("heff_m");
  if (link.length_km < p1546::base_reach_km && is_terrain_known && in.has("hb_m")) {
    const double short_m = in.number("hb_m");
    return is_all_sea ? given_m.value_or(short_m) : short_m;
  }
  if (!given_m && !in.has("profile"))
    in.assume("the ground is level, so the effective height is tx_height_m; heff_m changes that");
  const double effective_m = given_m.value_or(link.ground.effective_height_m);
  if (is_terrain_known || is_all_sea) return effective_m;
  return p1546::height_without_terrain_m(link.length_km, link.base_m, effective_m);
}

p1546::Link read_link(const job::Section& in, bool is_terrain_known) {
  p1546::Link link{.base_m = in.number("tx_height_m"), .mobile_m = in.number("rx_height_m")};
  const std::optional<geo::Profile> profile = read_profile(in);
  link.ground = profile ? p1546::survey(*profile, profile->distance_km.size() - 1,
                                        {link.base_m, link.mobile_m})
                        : p1546::GroundTerms{link.base_m};
  read_lengths(in, profile, link);
  read_ground(in, link.ground, profile);
  if (link.length_km == 0.0 && link.ground.rise_m + link.mobile_m == link.base_m)
    in.fail("distance_km", "puts both antennas in one place");

  const double h1_m = link.ground.effective_height_m = read_h1_m(in, link, is_terrain_known);
  if (h1_m > p1546::height_range_m.max)
    in.warn("heff_m", "P.1546 holds up to an effective height of 3000 m, and is taken at that");
  if (link.ground.sea_km > 0.0 && h1_m < p1546::least_height_at_sea_m)
    in.warn("heff_m", "over the sea P.1546 holds from a height of 3 m, and is taken at that");
  if (link.ground.sea_km > 0.0 && h1_m < 10.0) {
    in.assume(
        "below 10 m over the sea, eq. (11c) divides by log10(2); the ITU's programs divide by "
        "ln(2), "
        "and can give a stronger field");
  }

  const bool is_at_sea = profile && !profile->zones.empty()
                             ? profile->zones.back() == geo::Zone::sea
                             : link.ground.sea_km > 0.0 && link.ground.sea_km == link.length_km;
  link.area = p1546::area_named(in.text_or("rx_area", is_at_sea ? "sea" : "rural"));
  if (link.area == p1546::Area::sea && link.mobile_m < p1546::least_height_at_sea_m)
    in.fail("rx_height_m", "by the sea P.1546 holds from a height of 3 m");
  link.mobile_clutter_m = in.number_or("rx_clutter_m", p1546::usual_clutter_m(link.area));
  link.base_clutter_m = in.optional_number("tx_clutter_m");
  return link;
}

Terms evaluate(const job::Section& in) {
  const bool is_terrain_known =
      in.flag_or("terrain_known", in.has("profile") || in.has("hb_m") ||
                                      in.has("tx_clearance_deg") || in.has("rx_clearance_deg"));
  const p1546::Link link = read_link(in, is_terrain_known);
  const p1546::Model model(in.number("freq_mhz"), in.text("sea_water") == "warm");
  const double time_pct = in.number("time_pct");
  if (link.ground.sea_km > 0.0 && time_pct < 50.0 && !in.has("sea_water"))
    in.assume("the sea is cold; sea_water = \"warm\" gives stronger fields");

  const double sigma_db =
      in.has("location_sigma_db")
          ? in.number("location_sigma_db")
          : model.location_sigma_db(link.area, is_terrain_known
                                                   ? std::optional(in.number("location_width_m"))
                                                   : std::nullopt);
  const double location_db = sigma_db * p1546::location_deviate(in.number("location_pct"));
  const p1546::Path path(model, link);
  const p1546::Fields fields = path.fields(p1546::TimeTerms(time_pct), location_db);
  const p1546::Corrections& corrections = path.corrections();
  return {{"loss_db", model.loss_db(fields.field_dbuv_m)},
          {"field_1kw_dbuv_m", fields.field_dbuv_m},
          {"max_field_dbuv_m", fields.most_dbuv_m},
          {"curves_dbuv_m", fields.curves_dbuv_m},
          {"scatter_dbuv_m", fields.scatter_dbuv_m.value_or(std::nan(""))},
          {"clearance_db", corrections.clearance_db},
          {"rx_height_db", corrections.mobile_height_db},
          {"tx_clutter_db", corrections.base_clutter_db},
          {"slope_db", corrections.slope_db},
          {"location_db", location_db},
          {"length_km", link.length_km},
          {"sea_length_km", link.ground.sea_km},
          {"h1_m", path.h1_m()},
          {"tx_horizon_deg", link.ground.base_clearance_deg.value_or(std::nan(""))},
          {"rx_horizon_deg", link.ground.mobile_clearance_deg.value_or(std::nan(""))}};
}

}  // namespace
}  // namespace point_to_area

Calculator p1546_calculator() {
  return {"p1546",
          "Field strength and loss from the curves of P.1546-6",
          "freq_mhz=600 time_pct=10 distance_km=50 tx_height_m=100 heff_m=150 rx_height_m=10",
          point_to_area::keys(),
          point_to_area::evaluate,
          {}};
}

}  // namespace guardband::api
