#include "guardband/radio/propagation/p1546.hpp"

#include <fmt/core.h>

#include "scene/paths/geometry.hpp"
#include "scene/paths/path_model.hpp"

namespace guardband::scene {
namespace point_to_area {
namespace {

namespace p1546 = radio::p1546;

/// What a job says of the two ends, and of the ground between them.
struct Roles {
  std::optional<bool> is_base_local;  ///< If absent, the higher antenna is the base.
  bool remote_transmits = false;
  std::optional<p1546::Area> area{};  ///< If absent, it follows from the mobile's zone.
  double mobile_clutter_m = 0.0;
  std::optional<double> base_clutter_m{};
  bool may_have_sea = false;
  bool may_take_sea_curves = false;  ///< Coastal land does too.

  [[nodiscard]] bool has_local_base(const PathQuery<double>& query) const {
    if (is_base_local) return *is_base_local;
    if (query.height_m == query.remote_height_m) return !remote_transmits;
    return query.height_m > query.remote_height_m;
  }
  [[nodiscard]] p1546::Area area_in(geo::Zone zone) const {
    return area.value_or(zone == geo::Zone::sea ? p1546::Area::sea : p1546::Area::rural);
  }
};

void check_heights(const job::Section& path, const Roles& roles, const PathQuery<double>& query) {
  const double low_m = min(query.height_m, query.remote_height_m);
  if (low_m < p1546::height_range_m.min)
    path.warn("model", "P.1546 holds from a height of 1 m, and takes a lower antenna at that");
  if (max(query.height_m, query.remote_height_m) > p1546::height_range_m.max)
    path.warn("model", "P.1546 holds up to a height of 3000 m, and is taken higher");
  const bool is_base_local = roles.has_local_base(query);
  const double base_m = is_base_local ? query.height_m : query.remote_height_m;
  const double mobile_m = is_base_local ? query.remote_height_m : query.height_m;
  const p1546::Area area = roles.area_in(roles.may_have_sea ? geo::Zone::sea : geo::Zone::inland);
  if ((area == p1546::Area::sea && mobile_m < p1546::least_height_at_sea_m) ||
      (roles.may_take_sea_curves && base_m < p1546::least_height_at_sea_m)) {
    path.warn("model",
              "at sea P.1546 holds from a height of 3 m, and takes a lower antenna at that there");
  }
}

PathTraits traits_of(const Roles& roles) {
  return {
      .editions = {{"path", "ITU-R P.1546-6"}},
      .surroundings = UsualSurroundings{.has_building_entry = true},
      .gives_own_ray = true,
      // The draw `variation` also gives a link its own share of time, so locations take this.
      .draws_sight = true,
      .is_fast_on_level_ground = true,
      .max_distance_m = 1000.0 * p1546::greatest_distance_km,
      .check_path = [roles](const job::Section& path,
                            const PathQuery<double>& query) { check_heights(path, roles, query); },
      .time_range_pct = p1546::time_range_pct};
}

/// The method knows no rays. Ours is the straight line over a 4/3 Earth, or else it passes over the
/// horizon of a smooth Earth through the lower end's ground, or over the ground near by.
double ray_deg(double length_km, double height_m, double other_height_m, double rise_m,
               double clearance_deg) {
  const double length_m = 1000.0 * length_km;
  const double above_m = height_m + max(-rise_m, 0.0);
  const double horizon_m = radio_horizon_m(above_m);
  const bool is_in_sight =
      length_m < horizon_m + radio_horizon_m(other_height_m + max(rise_m, 0.0));
  const double ray_rad = is_in_sight ? atan2(rise_m + other_height_m - height_m, length_m) -
                                           length_m / (2.0 * effective_radius_m)
                                     : -horizon_m / effective_radius_m;
  return length_km > 0.0 ? max(core::to_degrees(ray_rad), clearance_deg)
                         : core::to_degrees(ray_rad);
}

/// A path that has been surveyed.
struct Surveyed {
  p1546::Path path;
  double sigma_db;
  double local_ray_deg;
  double remote_ray_deg;
};

class CurvesPath final : public PathModel {
 public:
  CurvesPath(const job::Section& path, const PathSetting& setting, const Roles& roles)
      : PathModel(traits_of(roles)),
        model_(setting.freq_mhz, path.text("sea_water") == "warm"),
        roles_(roles),
        level_zone_(setting.ground.level_profile(1.0).zones.front()) {
    const std::optional<double> width_m =
        setting.ground.has_relief() ? std::optional(path.number_or("location_width_m", 500.0))
                                    : std::nullopt;
    land_sigma_db_ =
        path.optional_number("location_sigma_db")
            .value_or(model_.location_sigma_db(roles.area_in(geo::Zone::inland), width_m));
  }

  [[nodiscard]] PathLoss<double> loss(const PathQuery<double>& query) const override {
    return loss_of(surveyed(query), query);
  }

  [[nodiscard]] AnalysedPath analyse(const PathQuery<double>& query) const override {
    return {[this, found = surveyed(query)](const PathQuery<double>& asked) {
      return loss_of(found, asked);
    }};
  }

  void loss_along(const Radial& radial, bool /*has_profiles*/,
                  RadialLosses& losses) const override {
    const geo::Profile& profile = radial.profile;
    const p1546::Ends ends = ends_of(radial.ends, true);
    // A mobile at sea may stand higher than the job says, and so needs a survey of its own.
    const p1546::Ends sea_ends = in_area(ends, p1546::Area::sea);
    const bool has_two_surveys = sea_ends.mobile_m != ends.mobile_m;
    thread_local std::array<std::vector<p1546::GroundTerms>, 2> swept;
    if (!radial.is_path_by_path) {
      p1546::survey_along(profile, ends, swept[0]);
      if (has_two_surveys) p1546::survey_along(profile, sea_ends, swept[1]);
    }
    std::vector<p1546::TimeTerms> times;
    for (const TimeShare& time : radial.times) times.emplace_back(time.pct);
    const double deviate = p1546::location_deviate(100.0 * radial.ends.draws.sight);

    losses.resize(times.size(), profile.distance_km.size());
    for (std::size_t sample = 1; sample < profile.distance_km.size(); ++sample) {
      const p1546::Area area = area_of(profile, sample, ends);
      const p1546::Ends own = in_area(ends, area);
      const Surveyed found =
          surveyed(profile.distance_km[sample], own, area, ends.is_base_first,
                   radial.is_path_by_path ? p1546::survey(profile, sample, own)
                                          : swept[own.mobile_m == ends.mobile_m ? 0 : 1][sample]);
      for (std::size_t time = 0; time < times.size(); ++time)
        losses.loss_db[time][sample] = loss_db(found, times[time], deviate);
      radial.set_gains(sample, found.local_ray_deg, found.remote_ray_deg, losses);
    }
  }

 private:
  [[nodiscard]] p1546::Ends ends_of(const PathQuery<double>& query, bool is_local_first) const {
    const double local_m = max(query.height_m, p1546::height_range_m.min);
    const double remote_m = max(query.remote_height_m, p1546::height_range_m.min);
    if (roles_.has_local_base(query)) return {local_m, remote_m, is_local_first};
    return {remote_m, local_m, !is_local_first};
  }

  static p1546::Ends in_area(p1546::Ends ends, p1546::Area area) {
    if (area == p1546::Area::sea) ends.mobile_m = max(ends.mobile_m, p1546::least_height_at_sea_m);
    return ends;
  }

  [[nodiscard]] p1546::Area area_of(const geo::Profile& profile, std::size_t last,
                                    const p1546::Ends& ends) const {
    return roles_.area_in(profile.zones.empty() ? geo::Zone::inland
                                                : profile.zones[ends.is_base_first ? last : 0]);
  }

  [[nodiscard]] Surveyed surveyed(const PathQuery<double>& query) const {
    const p1546::Ends ends = ends_of(query, !roles_.remote_transmits);
    const bool is_base_local = roles_.has_local_base(query);
    if (query.profile == nullptr) {
      const double length_km = query.ground_m / 1000.0;
      const p1546::Area area = roles_.area_in(level_zone_);
      const p1546::Ends own = in_area(ends, area);
      return surveyed(length_km, own, area, is_base_local,
                      p1546::survey_level(length_km, own, level_zone_ != geo::Zone::inland));
    }
    const geo::Profile& profile = query.profile->samples;
    const std::size_t last = profile.distance_km.size() - 1;
    const p1546::Area area = area_of(profile, last, ends);
    const p1546::Ends own = in_area(ends, area);
    return surveyed(profile.distance_km[last], own, area, is_base_local,
                    p1546::survey(profile, last, own));
  }

  [[nodiscard]] Surveyed surveyed(double length_km, const p1546::Ends& ends, p1546::Area area,
                                  bool is_base_local, const p1546::GroundTerms& ground) const {
    Surveyed found{
        {model_,
         {length_km, ends.base_m, ends.mobile_m, ground, area, roles_.mobile_clutter_m,
          roles_.base_clutter_m}},
        area == p1546::Area::sea ? 0.0 : land_sigma_db_,
        ray_deg(length_km, ends.base_m, ends.mobile_m, ground.rise_m, *ground.base_clearance_deg),
        ray_deg(length_km, ends.mobile_m, ends.base_m, -ground.rise_m,
                *ground.mobile_clearance_deg)};
    if (!is_base_local) std::swap(found.local_ray_deg, found.remote_ray_deg);
    return found;
  }

  [[nodiscard]] double loss_db(const Surveyed& found, const p1546::TimeTerms& time,
                               double deviate) const {
    return model_.loss_db(found.path.fields(time, found.sigma_db * deviate).field_dbuv_m);
  }

  [[nodiscard]] PathLoss<double> loss_of(const Surveyed& found,
                                         const PathQuery<double>& query) const {
    return {.basic_db = loss_db(found, p1546::TimeTerms(query.time_pct),
                                p1546::location_deviate(100.0 * query.draws.sight)),
            .local_ray_deg = found.local_ray_deg,
            .remote_ray_deg = found.remote_ray_deg};
  }

  p1546::Model model_;
  Roles roles_;
  geo::Zone level_zone_;
  double land_sigma_db_ = 0.0;
};

bool is_coastal(const job::Section& table) {
  return table.has("zone") && table.text("zone") == "coastal";
}

Roles read_roles(const job::Section& path, const PathSetting& setting) {
  const Ground& ground = setting.ground;
  Roles roles{
      .remote_transmits = setting.remote_transmits,
      .base_clutter_m = path.optional_number("base_clutter_m"),
      .may_have_sea = ground.may_have_sea(),
      .may_take_sea_curves = ground.may_have_sea() || is_coastal(path) ||
                             (ground.terrain() != nullptr && is_coastal(ground.terrain_table()))};
  if (const std::string base = path.text("base_end"); base != "higher")
    roles.is_base_local = (base == "transmitter") != setting.remote_transmits;
  if (!path.has("mobile_area")) return roles;

  const p1546::Area area = roles.area.emplace(p1546::area_named(path.text("mobile_area")));
  if (area == p1546::Area::rural || area == p1546::Area::sea) return roles;
  roles.mobile_clutter_m = path.number_or("mobile_clutter_m", p1546::usual_clutter_m(area));
  if (path.has("clutter") && path.text("clutter") != "none")
    path.warn("clutter", "adds to the clutter of mobile_area, which understates the interference");
  return roles;
}

PathModelPointer read_model(const job::Section& path, const PathSetting& setting) {
  if (setting.remote == Remote::satellite)
    path.fail("model", "P.1546 is for a station on or near the ground");
  if (setting.freq_mhz < p1546::freq_range_mhz.min ||
      setting.freq_mhz > p1546::freq_range_mhz.max) {
    const std::string cause = fmt::format(
        "P.1546 holds from 30 to 4000 MHz, and this path is at {:g} MHz", setting.freq_mhz);
    // What a transmitter within the range sends into an altimeter's band may still be studied.
    constexpr double altimeter_top_mhz = 4400.0;
    if (setting.freq_mhz < p1546::freq_range_mhz.min || setting.freq_mhz > altimeter_top_mhz)
      path.fail("model", cause);
    path.warn("model", cause);
  }
  const double location_pct = path.optional_number("location_pct").value_or(50.0);
  if (location_pct < p1546::location_range_pct.min || location_pct > p1546::location_range_pct.max)
    path.warn("location_pct", "P.1546 holds from 1 to 99 % of locations, and is taken beyond");

  const Roles roles = read_roles(path, setting);
  if (roles.may_take_sea_curves && !path.has("sea_water"))
    path.assume("P.1546 takes the sea as cold; path.sea_water = \"warm\" gives stronger fields");
  // An aircraft's heights are checked path by path.
  if (setting.remote != Remote::aircraft && setting.lowest_local_m() <= setting.highest_local_m()) {
    for (const double height_m : {setting.lowest_local_m(), setting.highest_local_m()}) {
      const PathQuery<double> query{.height_m = height_m,
                                    .remote_height_m = setting.remote_height_m};
      check_heights(path, roles, query);
      if (!path.has("base_end") && roles.has_local_base(query) == setting.remote_transmits) {
        path.assume(
            "P.1546 takes the receiver as its base where that has the higher antenna; "
            "path.base_end changes that");
      }
    }
  }
  return std::make_shared<CurvesPath>(path, setting, roles);
}

job::Keys keys() {
  return {
      job::choice("base_end", {"higher", "transmitter", "receiver"},
                  "P.1546: the end that it takes as the base station. The other is the mobile.")
          .with_default("higher"),
      job::number("base_clutter_m", {0, 1000}, "P.1546: the height of any clutter around it."),
      job::choice("mobile_area", p1546::area_names(),
                  "P.1546: what surrounds the mobile. By default it is sea at sea, and else "
                  "rural."),
      job::number("mobile_clutter_m", {0, 1000},
                  "P.1546: the height of its buildings. By default it is 10 m if suburban, 15 m "
                  "if urban, and 20 m if dense."),
      job::choice("sea_water", {"cold", "warm"},
                  "P.1546: a warm sea is one like the Mediterranean.")
          .with_default("cold"),
      job::number("location_width_m", {1, 10'000},
                  "P.1546: over terrain, the side of the square within which the field varies "
                  "by location; 500 by default."),
      job::number("location_sigma_db", {0, 30},
                  "P.1546: the standard deviation over locations on land, in place of its own.")};
}

}  // namespace
}  // namespace point_to_area

PathModelKind p1546_path() {
  return {.name = "P.1546",
          .aliases = {"P.1546-6"},
          .reach = PathModelKind::Reach::ground,
          .has_profiles = true,
          .keys = point_to_area::keys(),
          .read = point_to_area::read_model};
}

}  // namespace guardband::scene
