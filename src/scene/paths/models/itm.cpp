#include "guardband/radio/propagation/itm.hpp"

#include "guardband/radio/propagation/itm/keys.hpp"
#include "scene/paths/height_checks.hpp"
#include "scene/paths/path_model.hpp"

namespace guardband::scene {
namespace irregular_terrain {
namespace {

namespace itm = radio::itm;

constexpr job::Range time_range_pct{0.001, 99.999};
/// Drawn ends may coincide, and an aircraft may be straight above.
constexpr double shortest_m = 1.0;

void check_heights(const job::Section& path, double lower_m, double higher_m) {
  itm::check_height(path, "model", lower_m);
  itm::check_height(path, "model", higher_m);
}

PathTraits traits_of(const itm::Variability& variability, bool has_profiles) {
  PathTraits traits{.editions = {{"path", has_profiles ? "ITM 1.2.2" : "ITM 1.2.2 (area mode)"}},
                    .surroundings = UsualSurroundings{.has_building_entry = true},
                    .gives_own_ray = true,
                    .draws_sight = variability.reads_location(),
                    .max_distance_m = itm::sound_range_m.max};
  traits.may_fall_with_distance = true;
  traits.check_path = [](const job::Section& path, const PathQuery<double>& query) {
    check_heights_of(path, query, check_heights);
    itm::check_shortness(path, "model", query.ground_m, query.remote_height_m - query.height_m);
  };
  if (variability.reads_time()) {
    traits.time_range_pct = time_range_pct;
    traits.sound_time_pct = itm::sound_range_pct;
  }
  return traits;
}

/// What both modes do with the geometry of a path.
class ItmPath : public PathModel {
 public:
  ItmPath(const job::Section& path, const PathSetting& setting, const itm::Conditions& conditions,
          bool has_profiles)
      : PathModel(traits_of(conditions.variability, has_profiles)),
        model_(conditions),
        situation_deviate_(itm::deviate_of(path.number("situation_pct"))),
        remote_transmits_(setting.remote_transmits),
        n0_location_(path.location("n0")) {}

  [[nodiscard]] PathLoss<double> loss(const PathQuery<double>& query) const override {
    return analyse(query).loss(query);
  }

  [[nodiscard]] AnalysedPath analyse(const PathQuery<double>& query) const override {
    const itm::Geometry geometry = geometry_of(query);
    return {[this, path = path_of(geometry),
             rays_deg = local_first(rays_of(geometry, query))](const PathQuery<double>& asked) {
      return PathLoss<double>{
          .basic_db = model_.loss_db(path, deviates_of(asked.time_pct, asked.draws)),
          .local_ray_deg = rays_deg[0],
          .remote_ray_deg = rays_deg[1]};
    }};
  }

  void loss_along(const Radial& radial, bool /*has_profiles*/,
                  RadialLosses& losses) const override {
    losses.resize(radial.times.size(), radial.profile.distance_km.size());
    std::vector<itm::Deviates> by_time;
    for (const TimeShare time : radial.times)
      by_time.push_back(deviates_of(time.pct, radial.ends.draws));
    survey(radial,
           [&](std::size_t sample, const itm::Geometry& geometry, itm::BothEnds<double> rays_deg) {
             const itm::Path path = path_of(geometry);
             for (std::size_t time = 0; time < by_time.size(); ++time)
               losses.loss_db[time][sample] = model_.loss_db(path, by_time[time]);
             const auto [local_deg, remote_deg] = local_first(rays_deg);
             radial.set_gains(sample, local_deg, remote_deg, losses);
           });
  }

 protected:
  using TakePath = std::function<void(std::size_t sample, const itm::Geometry& geometry,
                                      itm::BothEnds<double> rays_deg)>;

  [[nodiscard]] double n0() const { return model_.conditions().n0; }
  [[nodiscard]] bool remote_transmits() const { return remote_transmits_; }

  /// Turns the transmitter's and the receiver's into the local and the remote end's, or back.
  [[nodiscard]] itm::BothEnds<double> local_first(itm::BothEnds<double> values) const {
    return remote_transmits_ ? itm::BothEnds<double>{values[1], values[0]} : values;
  }

  /// A job with other heights is refused, but a search along a slant may try them.
  [[nodiscard]] itm::BothEnds<double> heights_m(const PathQuery<double>& query) const {
    constexpr job::Range range = itm::height_range_m;
    return local_first({clamp_to(query.height_m, range.min, range.max),
                        clamp_to(query.remote_height_m, range.min, range.max)});
  }

  [[nodiscard]] static itm::BothEnds<double> own_rays_deg(const itm::Geometry& geometry) {
    return {core::to_degrees(atan(geometry.ends[0].ray_slope)),
            core::to_degrees(atan(geometry.ends[1].ray_slope))};
  }

 private:
  [[nodiscard]] virtual itm::Geometry geometry_of(const PathQuery<double>& query) const = 0;
  [[nodiscard]] virtual itm::BothEnds<double> rays_of(const itm::Geometry& geometry,
                                                      const PathQuery<double>& /*query*/) const {
    return own_rays_deg(geometry);
  }
  virtual void survey(const Radial& radial, const TakePath& take) const = 0;

  [[nodiscard]] itm::Path path_of(const itm::Geometry& geometry) const {
    const std::string fault = itm::fault_of_surface_refractivity(geometry.surface_refractivity);
    if (!fault.empty()) throw core::InputError(n0_location_, "n0: on one path, " + fault);
    return model_.path(geometry);
  }

  /// The location takes the draw `sight`, as `variation` may be a link's own share of time.
  [[nodiscard]] itm::Deviates deviates_of(double time_pct, const PathDraws<double>& draws) const {
    return {itm::deviate_of(clamp_to(time_pct, time_range_pct.min, time_range_pct.max)),
            traits().draws_sight ? itm::deviate_of(100.0 * draws.sight) : 0.0, situation_deviate_};
  }

  itm::Model model_;
  double situation_deviate_;
  bool remote_transmits_;
  core::Location n0_location_;
};

class PointToPoint final : public ItmPath {
 public:
  using ItmPath::ItmPath;

 private:
  /// The profiles of a study have equal steps. The first is the same to the last bit for every
  /// part of a radial.
  [[nodiscard]] static itm::EvenProfile even(const geo::Profile& profile) {
    const auto steps = static_cast<double>(profile.distance_km.size() - 1);
    return {profile.height_m, max(1000.0 * profile.distance_km[1], shortest_m / steps)};
  }

  [[nodiscard]] itm::Geometry geometry_of(const PathQuery<double>& query) const override {
    return itm::geometry_over(even(query.profile->samples), heights_m(query), n0());
  }

  void survey(const Radial& radial, const TakePath& take) const override {
    const itm::Radial own{even(radial.profile), heights_m(radial.ends), remote_transmits()};
    const auto pass_on = [&](std::size_t sample, const itm::Geometry& geometry) {
      take(sample, geometry, own_rays_deg(geometry));
    };
    (radial.is_path_by_path ? itm::sweep_path_by_path : itm::sweep)(own, n0(), pass_on);
  }
};

class AreaMode final : public ItmPath {
 public:
  AreaMode(const job::Section& path, const PathSetting& setting, const itm::Conditions& conditions,
           double ground_m)
      : ItmPath(path, setting, conditions, false),
        area_(itm::read_area(path, ground_m)),
        has_relief_(setting.ground.has_relief()) {}

 private:
  [[nodiscard]] itm::Geometry geometry_of(const PathQuery<double>& query) const override {
    return itm::geometry_in(area_, max(query.ground_m, shortest_m), heights_m(query), n0());
  }

  /// The model's own rays are for ends that stand on one level.
  [[nodiscard]] itm::BothEnds<double> rays_of(const itm::Geometry& geometry,
                                              const PathQuery<double>& query) const override {
    return has_relief_ ? local_first({query.elevation_deg, query.remote_elevation_deg})
                       : own_rays_deg(geometry);
  }

  void survey(const Radial& radial, const TakePath& take) const override {
    for (std::size_t sample = 1; sample < radial.profile.distance_km.size(); ++sample) {
      const PathQuery<double> query = radial.query_at(sample);
      const itm::Geometry geometry = geometry_of(query);
      take(sample, geometry, rays_of(geometry, query));
    }
  }

  itm::Area area_;
  bool has_relief_;
};

/// Says what of a job ITM does not take, and what a study does not report.
void name_omissions(const job::Section& path, const PathSetting& setting,
                    const itm::Conditions& conditions) {
  if (setting.ground.may_have_sea()) {
    path.assume(
        "ITM takes no zones, so the sea counts only through `climate`, `permittivity` and "
        "`conductivity_s_m`");
  }
  if (!conditions.variability.reads_time())
    path.warn("mdvar", "a single message takes no share of time; situation_pct stands for it");
  if (conditions.variability.reads_location() && path.has("location_pct"))
    itm::check_share(path, "location_pct", path.number("location_pct"));
  // Below this, Vogler's K passes 1.607 on the arc to a horizon that is some tens of metres away.
  constexpr double least_sure_impedance = 0.3;
  if (std::abs(itm::ground_impedance(conditions)) * std::cbrt(conditions.freq_mhz) <
      least_sure_impedance) {
    path.warn("conductivity_s_m",
              "over such ground ITM's diffraction has no value for a very near horizon; any such "
              "path loses only what free space does");
  }
  path.assume(
      "ITM is also taken on any path under 1 km, or with a steep or very near horizon, where it is "
      "unsure; `guardband eval itm` warns of each");
}

PathModelPointer read(const job::Section& path, const PathSetting& setting, bool has_profiles) {
  if (setting.remote == Remote::satellite)
    path.fail("model", path.text("model") + " is for two stations on or near the ground");
  check_known_heights(path, setting, check_heights);
  const itm::Conditions conditions = itm::read_conditions(path, setting.freq_mhz, has_profiles);
  name_omissions(path, setting, conditions);

  // Terrain that has no place on the Earth is refused later.
  const double ground_m = setting.ground.has_relief() && !setting.mid_path
                              ? 0.0
                              : setting.ground.height_m(setting.mid_path.value_or(geo::LatLon{}));
  itm::check_surface_refractivity(path, itm::surface_refractivity(conditions.n0, ground_m));
  if (has_profiles) return std::make_shared<PointToPoint>(path, setting, conditions, true);
  return std::make_shared<AreaMode>(path, setting, conditions, ground_m);
}

PathModelKind kind_of(std::string name, bool has_profiles, job::Keys keys) {
  PathModelKind kind{.name = std::move(name),
                     .reach = PathModelKind::Reach::ground,
                     .has_profiles = has_profiles,
                     .keys = std::move(keys),
                     .read = [has_profiles](const job::Section& path, const PathSetting& setting) {
                       return read(path, setting, has_profiles);
                     }};
  kind.reads_heights = true;
  return kind;
}

}  // namespace
}  // namespace irregular_terrain

PathModelKind itm_path() {
  PathModelKind kind = irregular_terrain::kind_of("ITM", true, radio::itm::condition_keys());
  kind.aliases = {"ITM-1.2.2", "Longley-Rice"};
  return kind;
}

PathModelKind itm_area_path() {
  return irregular_terrain::kind_of(
      "ITM-area", false, job::joined(radio::itm::condition_keys(), radio::itm::area_keys()));
}

}  // namespace guardband::scene
