#include "guardband/radio/propagation/p452.hpp"

#include "guardband/radio/propagation/p452/keys.hpp"
#include "scene/paths/models/mid_path.hpp"
#include "scene/paths/path_model.hpp"

namespace guardband::scene {
namespace {

namespace p452 = radio::p452;

/// One end as the job describes it.
struct P452End {
  p452::Terminal clutter;
  std::optional<double> height_m;  ///< SHARC puts a height of its own in place of the true one.

  [[nodiscard]] p452::Terminal at(double true_height_m) const {
    p452::Terminal terminal = clutter;
    terminal.height_m = max(height_m.value_or(true_height_m), p452::antenna_height_range_m.min);
    return terminal;
  }
};

p452::Edition read_edition(const job::Section& path) {
  const std::string model = path.text("model");
  if (model == "P.452") return p452::edition_of(path.text("edition"));
  if (path.has("edition") && path.text("edition") != model)
    path.fail("edition", "differs from the edition in `model`");
  return p452::edition_of(model);
}

P452End read_end(const job::Section& path, const PathSetting& setting, p452::Edition edition,
                 bool is_receiver) {
  const std::string prefix = is_receiver ? "rx_" : "tx_";
  const bool has_own_table = setting.end_tables && !path.has(prefix + "clutter_height_m");
  return {has_own_table
              ? p452::read_terminal_clutter((*setting.end_tables)[is_receiver ? 1 : 0], edition)
              : p452::read_terminal_clutter(path, edition, prefix),
          path.optional_number(prefix + "height_m")};
}

PathTraits traits_of(p452::Edition edition) {
  return {.editions = {{"path", p452::edition_name(edition)}, {"gases", "ITU-R P.676-11, Annex 1"}},
          .surroundings = UsualSurroundings{.has_building_entry = true},
          .gives_own_ray = true,
          .takes_ground_cover = edition == p452::Edition::p452_18,
          .is_worth_a_table = true,
          .max_distance_m = 1e7,
          .time_range_pct = p452::time_range_pct,
          .has_worst_month = true};
}

class ClearAirPath final : public PathModel {
 public:
  ClearAirPath(const job::Section& path, const PathSetting& setting, p452::Edition edition)
      : PathModel(traits_of(edition)),
        edition_(edition),
        model_(p452::read_conditions(path, edition, setting.freq_mhz)),
        maps_(path),
        mid_path_(read_mid_path(path, setting, !maps_.is_uniform())),
        tx_(read_end(path, setting, edition, false)),
        rx_(read_end(path, setting, edition, true)),
        remote_transmits_(setting.remote_transmits),
        may_have_sea_(setting.ground.may_have_sea()) {}

  [[nodiscard]] PathLoss<double> loss(const PathQuery<double>& query) const override {
    return analyse(query).loss(query);
  }

  [[nodiscard]] AnalysedPath analyse(const PathQuery<double>& query) const override {
    const GroundProfile& ground = *query.profile;
    const geo::LatLon centre = centre_of(ground, edition_, mid_path_);
    const p452::Path path = model_.path(ground.samples, link_of(query, centre));

    PathLoss<double> fixed{.clutter_db = path.terms.clutter_db,
                           .local_ray_deg = core::to_degrees(path.terms.tx_horizon_mrad / 1000.0),
                           .remote_ray_deg = core::to_degrees(path.terms.rx_horizon_mrad / 1000.0)};
    if (remote_transmits_) std::swap(fixed.local_ray_deg, fixed.remote_ray_deg);
    if (tx_.height_m || rx_.height_m) {
      // The horizons of heights that are made up are not those of the antennas.
      fixed.local_ray_deg = query.elevation_deg;
      fixed.remote_ray_deg = query.remote_elevation_deg;
    }
    return {[terms = path.terms, fixed, lat_deg = centre.lat_deg](const PathQuery<double>& asked) {
      const p452::Losses<double> losses = p452::losses(
          terms,
          asked.is_worst_month
              ? p452::worst_month_terms(asked.time_pct, lat_deg, terms.sea_fraction)
              : p452::time_terms(clamp_to(asked.time_pct, TimeShare::min_pct, TimeShare::max_pct)));
      PathLoss<double> found = fixed;
      found.basic_db = losses.total_db - terms.clutter_db;
      found.scatter_weight =
          min(core::from_db(2.0 * (found.basic_db - losses.scatter_db)), 1.0);  // (64)
      return found;
    }};
  }

  /// The ITU's maps are read at the transmitter, as a radial has one Earth radius.
  void loss_along(const Radial& radial, bool /*has_profiles*/,
                  RadialLosses& losses) const override {
    thread_local std::vector<double> mid_lat_deg;
    p452::find_mid_latitudes(edition_, radial.track, mid_lat_deg);
    p452::Radial own{radial.profile, link_of(radial.ends, radial.track.from), mid_lat_deg,
                     radial.tx_gain_dbi, radial.rx_gain_dbi};
    // The loss is the same both ways, so a sweep may start at the receiver.
    if (remote_transmits_) std::swap(own.link.tx, own.link.rx);
    own.link.rx.gain_dbi = radial.rx_peak_dbi;
    if (radial.is_path_by_path) {
      p452::sweep_path_by_path(model_, own, radial.times, losses);
    } else {
      p452::sweep(model_, own, radial.times, radial.kernel, losses);
    }
  }

  void check_worst_month(const job::Section& table, std::string_view key, double time_pct,
                         std::optional<double> lat_deg) const override {
    for (const double sea_fraction : {0.0, may_have_sea_ ? 1.0 : 0.0}) {
      p452::check_time_share(table, key, {time_pct, true}, lat_deg.value_or(mid_path_.lat_deg),
                             sea_fraction);
    }
  }

 private:
  [[nodiscard]] p452::Link link_of(const PathQuery<double>& query, geo::LatLon climate) const {
    return {tx_.at(remote_transmits_ ? query.remote_height_m : query.height_m),
            rx_.at(remote_transmits_ ? query.height_m : query.remote_height_m), maps_.at(climate),
            climate.lat_deg};
  }

  p452::Edition edition_;
  p452::Model model_;
  p452::RefractivityMaps maps_;
  geo::LatLon mid_path_;
  P452End tx_;
  P452End rx_;
  bool remote_transmits_;
  bool may_have_sea_;
};

job::Keys p452_keys() {
  job::Keys keys{
      job::choice("edition", p452::model_names(), "P.452: its edition, where `model` names none.")
          .with_default("P.452-18")};
  keys = job::joined(std::move(keys), mid_path_keys());
  for (const auto& [prefix, end] : {std::pair{"tx_", "transmitter"}, {"rx_", "receiver"}}) {
    job::Keys terminal = p452::terminal_keys(prefix);
    terminal.front().help =
        std::string("P.452: a height in place of the ") + end + "'s true one, as SHARC has it.";
    keys = job::joined(std::move(keys), terminal);
  }
  return job::joined(std::move(keys), p452::climate_keys());
}

}  // namespace

PathModelKind p452_path() {
  return {.name = "P.452",
          .editions = p452::model_names(),
          .reach = PathModelKind::Reach::ground,
          .has_profiles = true,
          .keys = p452_keys(),
          .read = [](const job::Section& path, const PathSetting& setting) {
            if (setting.remote == Remote::satellite ||
                setting.remote_height_m > p452::antenna_height_range_m.max) {
              path.fail("model", "P.452 is for a station on or near the ground");
            }
            constexpr double least_gassy_mhz = 10'000.0;
            if (setting.ground.has_relief() && setting.freq_mhz >= least_gassy_mhz &&
                !path.has("pressure_hpa"))
              path.assume(
                  "the air has the pressure of sea level, which overstates the loss in gases over "
                  "high ground; path.pressure_hpa = \"terrain\" changes that");
            return std::make_shared<ClearAirPath>(path, setting, read_edition(path));
          }};
}

}  // namespace guardband::scene
