#include <algorithm>
#include <array>
#include <cmath>

#include "guardband/core/units.hpp"
#include "guardband/radio/propagation/p452/climate.hpp"
#include "guardband/radio/propagation/p526.hpp"
#include "radio/propagation/p1546/curves.hpp"

namespace guardband::radio::p1546 {
namespace {

struct AreaValues {
  std::string_view name;
  double clutter_m;
  double sigma_db;  ///< Where the terrain is not known: §12.
};

/// In the order of Area.
constexpr std::array<AreaValues, 5> areas{{{"rural", 10.0, 12.0},
                                           {"suburban", 10.0, 10.0},
                                           {"urban", 15.0, 8.0},
                                           {"dense-urban", 20.0, 8.0},
                                           {"sea", 10.0, 0.0}}};

/// The curves are for a mobile at this height, or at that of the clutter.
constexpr double curves_height_m = 10.0;

/// Over roofs that are 27 m away and this much higher than the antenna: eqs. (28c) to (28g), (30).
double roof_loss_db(const Model& model, double roofs_above_m) {
  const double angle_deg = core::to_degrees(atan(roofs_above_m / 27.0));
  return knife_edge_loss_db(
      std::copysign(0.0108 * sqrt(model.freq_mhz * roofs_above_m * angle_deg), roofs_above_m));
}

/// §9.
double mobile_height_db(const Model& model, const Link& link, double h1_m) {
  const auto gain_db = [&](double height_m) {  // (28b)
    return (3.2 + 6.2 * model.log10_freq) * log10(height_m / curves_height_m);
  };
  if (link.area == Area::rural) return gain_db(link.mobile_m);
  if (link.area == Area::sea) {
    // A low antenna loses nothing while the path is clear: eq. (29).
    const double far_km = fresnel_clearance_km(model.freq_mhz, h1_m, curves_height_m);
    if (link.mobile_m >= curves_height_m || link.length_km >= far_km) return gain_db(link.mobile_m);
    const double clear_km = fresnel_clearance_km(model.freq_mhz, h1_m, link.mobile_m);
    if (link.length_km <= clear_km) return 0.0;
    return gain_db(link.mobile_m) * log(link.length_km / clear_km) / log(far_km / clear_km);
  }

  // A ray that comes down steeply makes the clutter seem lower: eq. (27).
  const double length_m = 1000.0 * link.length_km;
  const double clutter_m =
      max((length_m * link.mobile_clutter_m - 15.0 * h1_m) / (length_m - 15.0), 1.0);
  const double from_clutter_db = link.mobile_m < clutter_m
                                     ? 6.03 - roof_loss_db(model, clutter_m - link.mobile_m)
                                     : gain_db(link.mobile_m) - gain_db(clutter_m);
  return from_clutter_db + gain_db(min(clutter_m, curves_height_m));
}

/// §11, eq. (32).
double clearance_db(const Model& model, double clearance_deg) {
  const double root_freq = sqrt(model.freq_mhz);
  return knife_edge_loss_db(0.036 * root_freq) -
         knife_edge_loss_db(0.065 * root_freq * clamp_to(clearance_deg, 0.55, 40.0));
}

/// §13, eqs. (35) to (36a).
double median_scatter_dbuv_m(const Model& model, double length_km, double clearances_deg) {
  constexpr double radius_km = 4.0 / 3.0 * 6370.0;
  constexpr double surface_refractivity = 325.0;
  const double angle_deg = max(core::to_degrees(length_km / radius_km) + clearances_deg, 0.0);
  const double by_frequency_db = 5.0 * model.log10_freq - 2.5 * square(model.log10_freq - 3.3);
  return 24.4 - 2.0 * core::to_db(length_km) - 10.0 * angle_deg - by_frequency_db +
         0.15 * surface_refractivity;
}

}  // namespace

std::vector<std::string> area_names() { return job::names_of(areas); }

Area area_named(std::string_view name) {
  return static_cast<Area>(std::ranges::find(areas, name, &AreaValues::name) - areas.begin());
}

double usual_clutter_m(Area area) { return areas.at(static_cast<std::size_t>(area)).clutter_m; }

double Model::location_sigma_db(Area area, std::optional<double> width_m) const {
  if (!width_m || area == Area::sea) return areas.at(static_cast<std::size_t>(area)).sigma_db;
  return (0.52 + 0.024 * freq_mhz / 1000.0) * std::pow(*width_m, 0.28);  // (34)
}

double Model::loss_db(double field_dbuv_m) const {
  return 139.3 + 20.0 * log10_freq - field_dbuv_m;
}

double location_deviate(double location_pct) {
  if (location_pct == 50.0) return 0.0;
  return std::copysign(p452::inverse_normal(log10(min(location_pct, 100.0 - location_pct))),
                       50.0 - location_pct);
}

Path::Path(const Model& model, const Link& link)
    : model_(model),
      curves_km_(max(link.length_km, 1.0)),
      sea_fraction_(link.length_km > 0.0 ? link.ground.sea_km / link.length_km : 0.0),
      h1_m_(min(link.ground.effective_height_m, height_range_m.max)) {
  if (sea_fraction_ >= 1.0) h1_m_ = max(h1_m_, least_height_at_sea_m);
  const GroundTerms& ground = link.ground;
  // Eq. (37). A study may put both ends in one place, so the slope is a metre at least.
  const double rise_km = (ground.rise_m + link.mobile_m - link.base_m) / 1000.0;
  const auto slope_km = [&](double length_km) {
    return max(sqrt(square(length_km) + square(rise_km)), 0.001);
  };
  free_space_dbuv_m_ = free_space_field_dbuv_m(slope_km(link.length_km));
  if (sea_fraction_ > 0.0) sea_gain_db_ = sea_fraction_ * sea_enhancement_db(link.length_km);

  // §15, eq. (38).
  constexpr double free_space_km = 0.04;
  if (link.length_km <= free_space_km) {
    far_weight_ = 0.0;
    near_dbuv_m_ = free_space_dbuv_m_;
    return;
  }
  if (link.length_km < 1.0) {
    near_dbuv_m_ = free_space_field_dbuv_m(slope_km(free_space_km));
    far_weight_ = (near_dbuv_m_ - free_space_dbuv_m_) /
                  (near_dbuv_m_ - free_space_field_dbuv_m(slope_km(1.0)));
  }

  corrections_ = {
      ground.mobile_clearance_deg ? clearance_db(model, *ground.mobile_clearance_deg) : 0.0,
      mobile_height_db(model, link, h1_m_),
      link.base_clutter_m ? 0.0 - roof_loss_db(model, *link.base_clutter_m - link.base_m) : 0.0,
      2.0 * core::to_db(curves_km_ / slope_km(curves_km_))};
  if (ground.base_clearance_deg && ground.mobile_clearance_deg) {
    median_scatter_dbuv_m_ = median_scatter_dbuv_m(
        model, curves_km_, *ground.base_clearance_deg + *ground.mobile_clearance_deg);
  }
}

/// Annex 6, steps 5 to 19.
Fields Path::fields(const TimeTerms& time, double location_db) const {
  Fields found{.most_dbuv_m = free_space_dbuv_m_ + sea_gain_db_ * time.rarity};
  found.curves_dbuv_m =
      field_of_curves_dbuv_m(model_, time, {curves_km_, h1_m_, sea_fraction_, found.most_dbuv_m});
  double field_dbuv_m = found.curves_dbuv_m + corrections_.clearance_db;
  if (median_scatter_dbuv_m_) {
    found.scatter_dbuv_m = *median_scatter_dbuv_m_ + time.scatter_gain_db;
    field_dbuv_m = max(field_dbuv_m, *found.scatter_dbuv_m);
  }
  field_dbuv_m +=
      corrections_.mobile_height_db + corrections_.base_clutter_db + corrections_.slope_db;
  field_dbuv_m = near_dbuv_m_ + (field_dbuv_m - near_dbuv_m_) * far_weight_;
  found.field_dbuv_m = min(field_dbuv_m + location_db, found.most_dbuv_m);
  return found;
}

}  // namespace guardband::radio::p1546
