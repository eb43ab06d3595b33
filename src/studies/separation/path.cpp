#include "studies/separation/path.hpp"

#include <algorithm>
#include <cmath>

#include "guardband/core/normal.hpp"
#include "guardband/radio/propagation/free_space.hpp"
#include "guardband/radio/propagation/p452/keys.hpp"

namespace guardband::studies::separation {
namespace {

namespace p452 = radio::p452;

// Fernandes and Linhares' model as Anatel uses it (annex E, eqs. 16 to 19), with the corrections
// that docs/methods/separation.md lists.
struct ClutterClass {
  double height_m;
  double distance_km;
  double shadowing_db;
};
constexpr ClutterClass suburban{9.0, 0.025, 8.0};
constexpr ClutterClass urban{20.0, 0.02, 6.0};
constexpr double clutter_from_km = 0.04;

double height_gain_db(ClutterClass clutter, double height_m, double freq_ghz) {
  const double frequency_factor = 0.25 + 0.375 * (1.0 + std::tanh(7.5 * (freq_ghz - 0.5)));
  return 10.25 * frequency_factor * std::exp(-clutter.distance_km) *
             (1.0 - std::tanh(6.0 * (height_m / clutter.height_m - 0.625))) -
         0.33;
}

}  // namespace

job::Keys Path::keys() {
  using namespace job;
  std::vector<std::string> models = p452::model_names();
  models.insert(models.begin(), {"free-space", "P.452"});
  const Keys own{
      choice("model", models, "P.452 is over a smooth Earth, and by default edition 18.")
          .with_default("free-space"),
      choice("clutter", {"none", "suburban", "urban"}, "Around the earth station.")
          .with_default("none"),
      number("location_pct", {0.001, 99.999},
             "With clutter: the share of locations where shadowing leaves less loss than is taken.")
          .with_default("50"),
      number("time_pct", p452::time_range_pct,
             "P.452: the share of time with less loss than is taken.")
          .with_default("20"),
      choice("zone", {"inland", "coastal", "sea"}, "P.452: of the whole path.")
          .with_default("inland"),
      number("lat_deg", {-90, 90}, "P.452: at mid-path.").with_default("45"),
      number("lon_deg", {-180, 360}, "P.452: at mid-path, with the ITU's maps.")};
  return joined(own, p452::climate_keys());
}

Path::SmoothEarth Path::read_smooth_earth(const job::Section& job) {
  const job::Section path = job.table("path");
  const p452::Edition edition = p452::edition_of(path.text("model"));
  const p452::RefractivityMaps maps(path);
  const geo::LatLon middle{path.number("lat_deg"),
                           maps.is_uniform() ? 0.0 : path.number("lon_deg")};
  const std::string zone = path.text("zone");
  return {edition,
          p452::Model(p452::read_conditions(path, edition, job.number("freq_mhz"))),
          {.tx = {job.table("interferer").number("height_m")},
           .rx = {job.table("victim").number("height_m")},
           .refractivity = maps.at(middle),
           .lat_deg = middle.lat_deg},
          {path.number("time_pct")},
          zone == "inland" ? p452::Zone::inland
          : zone == "sea"  ? p452::Zone::sea
                           : p452::Zone::coastal};
}

Path::Path(const job::Section& job) : freq_mhz_(job.number("freq_mhz")) {
  const job::Section path = job.table("path");
  // Read in free space too: it describes the station, whichever path a case takes.
  const double height_m = job.table("victim").number("height_m");
  if (path.text("model") != "free-space") p452_ = read_smooth_earth(job);
  if (path.text("clutter") == "none") return;
  const ClutterClass clutter = path.text("clutter") == "urban" ? urban : suburban;
  clutter_db_ = height_gain_db(clutter, height_m, freq_mhz_ / 1000.0);
  full_clutter_km_ = 10.0 * clutter.distance_km;
  shadowing_db_ = clutter.shadowing_db * core::normal_quantile(path.number("location_pct") / 100.0);
}

double Path::loss_db(double distance_km) const {
  const double open_db =
      p452_ ? p452_->model.path(p452::flat_profile(distance_km, 100, p452_->zone), p452_->link)
                  .loss_db(p452_->time)
            : radio::free_space_loss_db(1000.0 * distance_km, freq_mhz_);
  const double ramp = (distance_km - clutter_from_km) / (full_clutter_km_ - clutter_from_km);
  return open_db + std::clamp(ramp, 0.0, 1.0) * clutter_db_ + shadowing_db_;
}

double Path::distance_km(double needed_db) const {
  // P.452 need not rise everywhere, so walk inwards to the last crossing in small steps.
  const double step = p452_ ? 1.1 : 100.0;
  const double nearest_km = p452_ ? 1e-3 : 1e-12;
  double far_km = p452_ ? max_p452_km : 1e30;
  if (!(loss_db(far_km) >= needed_db)) return std::nan("");
  while (loss_db(far_km / step) >= needed_db) {
    far_km /= step;
    if (far_km < nearest_km) return 0.0;
  }
  double near_km = far_km / step;
  while (far_km > near_km * (1.0 + 1e-12)) {
    const double middle_km = std::sqrt(near_km * far_km);
    (loss_db(middle_km) >= needed_db ? far_km : near_km) = middle_km;
  }
  return far_km;
}

std::string Path::edition() const {
  return p452_ ? p452::edition_name(p452_->edition) : "ITU-R P.525-4";
}

}  // namespace guardband::studies::separation
