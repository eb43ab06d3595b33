#include "scene/paths/models/p619.hpp"

#include <fmt/core.h>

#include "guardband/core/corrections.hpp"
#include "guardband/core/memo.hpp"
#include "guardband/radio/propagation/p676.hpp"
#include "scene/paths/on_lanes.hpp"

namespace guardband::scene {
namespace {

/// The air over one place, at one frequency.
struct AirColumn {
  double freq_ghz;
  double ground_km;
  double start_km;  ///< Where the rays start: at the ground, or at a high antenna.
  radio::Atmosphere atmosphere;
  std::optional<double> gas_elevation_deg;  ///< SHARC gives every path the gas loss of one.

  [[nodiscard]] double top_km(double remote_height_m) const {
    return min(ground_km + remote_height_m / 1000.0, radio::top_of_atmosphere_km);
  }
  [[nodiscard]] radio::SlantPath rays_up_to(double end_km) const {
    return {freq_ghz, atmosphere, start_km, end_km};
  }
  /// §2.4.2 is for a ray through the whole atmosphere, which a low aircraft's is not. The
  /// Recommendation draws no line between them; 1 km is our own choice.
  [[nodiscard]] bool spreads_beam(double end_km) const { return end_km - ground_km > 1.0; }
  [[nodiscard]] double loss_db(const radio::SlantPath& rays, double end_km,
                               double elevation_deg) const {
    return rays.gas_loss_db(
               gas_elevation_deg.value_or(radio::apparent_elevation_deg(elevation_deg, start_km))) +
           (spreads_beam(end_km) ? radio::beam_spreading_db(elevation_deg, start_km) : 0.0);
  }
};

/// The air below an ordinary mast is a small part of the column, so all masts share the ground's
/// rays.
double start_height_m(const PathSetting& setting) {
  constexpr double ordinary_mast_m = 100.0;
  const double height_m = setting.highest_local_m();
  const bool is_high =
      height_m > ordinary_mast_m && setting.remote != Remote::aircraft &&
      height_m < min(setting.remote_height_m, 1000.0 * radio::top_of_atmosphere_km / 2.0);
  return is_high ? height_m : 0.0;
}

class EarthSpacePath final : public FormulaModel<SlantAtmosphere> {
 public:
  /// `table_top_km` is where the gases of the formula's table end, unless the job fixes that.
  EarthSpacePath(PathTraits traits, SlantAtmosphere tabulated, AirColumn air,
                 std::optional<double> table_top_km)
      : FormulaModel(std::move(traits), std::move(tabulated)),
        air_(std::move(air)),
        table_top_km_(table_top_km) {}

  /// A remote end at another height than the setting's has its rays traced afresh, in milliseconds.
  [[nodiscard]] PathLoss<double> loss(const PathQuery<double>& query) const override {
    PathLoss<double> found = FormulaModel::loss(query);
    const double top_km = air_.top_km(query.remote_height_m);
    if (table_top_km_ && abs(top_km - *table_top_km_) > 1e-6) {
      found.atmosphere_db = air_.loss_db(air_.rays_up_to(top_km), top_km, query.elevation_deg) +
                            scintillation_db(formula(), query);
    }
    return found;
  }

 private:
  AirColumn air_;
  std::optional<double> table_top_km_;
};

core::Lookup tabulate_air(const AirColumn& air, double top_km) {
  const radio::SlantPath rays = air.rays_up_to(top_km);
  const core::Axis nodes(1.0, sqrt(90.0 + SlantAtmosphere::table_offset_deg), 512);
  return {nodes, [&](double node) {
            return air.loss_db(rays, top_km,
                               min(square(node) - SlantAtmosphere::table_offset_deg, 90.0));
          }};
}

PathModelPointer read_p619(const job::Section& path, const PathSetting& setting) {
  const double ground_km = path.number("ground_m") / 1000.0;
  const AirColumn air{setting.freq_mhz / 1000.0, ground_km,
                      ground_km + start_height_m(setting) / 1000.0, radio::read_atmosphere(path),
                      path.optional_number("gas_elevation_deg")};
  const bool has_fixed_top = path.has("top_km");
  // An aircraft's height changes within a job, so its default must not go into the resolved one.
  const double top_km = has_fixed_top || setting.remote != Remote::aircraft
                            ? path.number_or("top_km", air.top_km(setting.remote_height_m))
                            : air.top_km(setting.remote_height_m);
  if (top_km <= air.start_km ||
      (setting.remote != Remote::aircraft && setting.remote_height_m <= setting.lowest_local_m())) {
    path.fail("model", "P.619 is for a station high above the other end of its path");
  }
  if (setting.freq_mhz > 100'000.0) {
    path.warn("model",
              fmt::format("P.619 holds up to 100 GHz, and is taken at {:g} GHz", air.freq_ghz));
  }

  if (air.start_km > ground_km || !air.spreads_beam(top_km))
    path.note_correction(core::corrections::slant_ends);

  static core::Memo<std::pair<std::string, std::array<double, 3>>, core::Lookup> known(16);
  SlantAtmosphere formula{FreeSpace(setting.freq_mhz),
                          known.get({path.contents(), {air.freq_ghz, air.start_km, top_km}},
                                    [&] { return tabulate_air(air, top_km); })};

  // Clutter and walls would shelter a receiver on the ground. By default they are left out, so that
  // the worst-placed ones are those studied.
  const bool is_sheltered = !setting.remote_transmits;
  PathTraits traits{.editions = {{"Earth-space path", "ITU-R P.619-5"},
                                 {"gases", "ITU-R P.676-13"},
                                 {"atmosphere", "ITU-R P.835-6"}},
                    .surroundings = UsualSurroundings{.has_clutter = is_sheltered,
                                                      .has_building_entry = is_sheltered}};
  if (path.flag_or("scintillation",
                   setting.remote_transmits && setting.sampling == Sampling::drawn)) {
    formula.scintillation.emplace(air.freq_ghz,
                                  radio::wet_refractivity(air.atmosphere(air.ground_km)));
    formula.aperture_gain = core::from_db(setting.local_gain_dbi);
    traits.time_range_pct = {0.001, 100.0};
    traits.varies_link_by_link = true;
  }
  return std::make_shared<EarthSpacePath>(std::move(traits), std::move(formula), air,
                                          has_fixed_top ? std::nullopt : std::optional(top_km));
}

}  // namespace

PathModelKind p619_path() {
  return {
      .name = "P.619",
      .aliases = {"P.619-5"},
      .reach = PathModelKind::Reach::slant,
      .keys = job::joined({job::flag("scintillation",
                                     "P.619: whether to add scintillation. By default only the "
                                     "paths from a Monte Carlo interferer have it."),
                           job::number("top_km", {0.001, 100},
                                       "P.619: the height where the gases end. By default it is "
                                       "that of the upper station."),
                           job::number("gas_elevation_deg", {0, 90},
                                       "P.619: gives every path the gas loss of this elevation.")},
                          radio::atmosphere_keys()),
      .read = read_p619};
}

}  // namespace guardband::scene
