#include "studies/monte_carlo/ground_path.hpp"

#include <algorithm>
#include <map>
#include <mutex>

#include "guardband/geo/terrain.hpp"
#include "guardband/radio/propagation/p452.hpp"
#include "guardband/radio/propagation/p452/keys.hpp"
#include "studies/monte_carlo/outer_path.hpp"

namespace guardband::studies::monte_carlo {

namespace p452 = radio::p452;

namespace {

/// The two antennas of a path, with the transmitter first.
struct GroundEnds {
  GroundEnds(const job::Section& section, const PathEnds& ends)
      : is_into_network(ends.is_into_network), other_height_m(ends.placing.height_m) {
    if (section.has("tx_height_m")) tx_height_m = section.number("tx_height_m");
    if (section.has("rx_height_m")) rx_height_m = section.number("rx_height_m");
  }

  /// Gains only add to the loss of troposcatter, by under 1 dB up to 50 dBi, so they are left out.
  [[nodiscard]] p452::Link link(double network_height_m, p452::Refractivity refractivity,
                                double lat_deg) const {
    const auto terminal = [&](const std::optional<double>& given_m, bool is_network) {
      return p452::Terminal{max(given_m.value_or(is_network ? network_height_m : other_height_m),
                                p452::antenna_height_range_m.min)};
    };
    return {terminal(tx_height_m, !is_into_network), terminal(rx_height_m, is_into_network),
            refractivity, lat_deg};
  }

  bool is_into_network;
  double other_height_m;
  std::optional<double> tx_height_m;
  std::optional<double> rx_height_m;
};

/// No station or user is farther from the centre.
double farthest_terminal_m(const scene::Topology& topology) {
  const double around_buildings_m =
      topology.buildings
          ? scene::Buildings::length_m * (1.0 + 2.0 * topology.buildings->outdoor_margin)
          : 0.0;
  return topology.radius_m + 2.0 * topology.cell_radius_m + around_buildings_m;
}

core::Lookup2d level_loss_table(const p452::Model& model, const p452::Link& link, double longest_m,
                                std::optional<double> time_pct) {
  const core::Axis distances(0.0, log(longest_m), 4096);
  const core::Axis times(log(p452::TimeShare::min_pct), log(p452::TimeShare::max_pct),
                         time_pct ? 1 : 96);
  std::vector<double> losses_db;
  for (std::size_t row = 0; row < distances.node_count(); ++row) {
    const p452::Path path = model.path(p452::flat_profile(exp(distances.node(row)) / 1000.0), link);
    for (std::size_t column = 0; column < times.node_count(); ++column) {
      const double drawn_pct = min(exp(times.node(column)), p452::TimeShare::max_pct);
      losses_db.push_back(path.loss_db({time_pct.value_or(drawn_pct)}));
    }
  }
  return {distances, times, core::Numbers(std::move(losses_db))};
}

}  // namespace

/// Ends that move are taken to the nearest node of a grid as fine as the profiles, so that a path
/// is analysed once and then remembered. What is remembered never changes a result.
class TerrainPaths {
 public:
  TerrainPaths(const job::Section& section, const PathEnds& ends, const geo::EqualAreaPlane& plane,
               const p452::Conditions& conditions)
      : terrain_(section.table("terrain")),
        plane_(plane),
        model_(conditions),
        maps_(section),
        ends_(section, ends),
        radius_m_(farthest_terminal_m(ends.topology)),
        has_fixed_stations_(std::holds_alternative<scene::FixedStations>(ends.topology.stations)) {
    const Placing& placing = ends.placing;
    if (placing.kind == Placing::Kind::plane) fixed_end_m_ = {placing.point.x_m, placing.point.y_m};

    // Discs that overlap along the way from the network to the other end.
    const double disc_m = max(max(radius_m_, placing.ring_m.max), placing.reach_m() / 100.0);
    const int count = 1 + static_cast<int>(placing.reach_m() / disc_m);
    std::vector<geo::LatLon> centres;
    for (int i = 0; i <= count; ++i) {
      centres.push_back(place(placing.point.x_m * i / count, placing.point.y_m * i / count));
    }
    terrain_.require(centres, (1.12 * disc_m + terrain_.step_m()) / 1000.0);
  }

  [[nodiscard]] double loss_db(scene::Point here_m, double height_m, bool is_user,
                               scene::Point there_m, double time_pct) const {
    // The spare lanes of a vector may hold anything.
    if (!(std::hypot(here_m[0], here_m[1]) <= radius_m_)) return blocked_loss_db;
    const auto on_grid = [](scene::Point point_m, double step_m) {
      return scene::Point{std::round(point_m[0] / step_m) * step_m,
                          std::round(point_m[1] / step_m) * step_m};
    };
    const scene::Point from_m =
        on_grid(here_m, has_fixed_stations_ && !is_user ? 1.0 : terrain_.step_m());
    const scene::Point to_m = fixed_end_m_.value_or(on_grid(there_m, terrain_.step_m()));
    const p452::PathTerms<double> terms =
        remembered({from_m[0], from_m[1], to_m[0], to_m[1], std::round(height_m * 100.0) / 100.0});

    // Near the other end the move to the grid would show, so free space is taken at the true
    // distance.
    const auto slant_m = [&](scene::Point a_m, scene::Point b_m) {
      const bool is_slant = model_.constants().conditions.edition != p452::Edition::p452_16;
      return std::hypot(max(std::hypot(a_m[0] - b_m[0], a_m[1] - b_m[1]), 1.0),
                        is_slant ? height_m - ends_.other_height_m : 0.0);
    };
    return p452::losses(terms, p452::time_terms(time_pct)).total_db +
           20.0 * log10(slant_m(here_m, fixed_end_m_.value_or(there_m)) / slant_m(from_m, to_m));
  }

 private:
  /// x and y of the network's end, the same of the other, and the former's height; all in metres.
  using Key = std::array<double, 5>;

  struct Shelf {
    static constexpr std::size_t capacity = 2048;

    std::mutex mutex;
    std::map<Key, p452::PathTerms<double>> paths;
  };

  [[nodiscard]] geo::LatLon place(double x_m, double y_m) const {
    const std::array<double, 2> degrees = plane_.lat_lon_deg(x_m, y_m);
    return {degrees[0], degrees[1]};
  }

  [[nodiscard]] p452::PathTerms<double> analysed(const Key& key) const {
    geo::LatLon tx = place(key[0], key[1]);
    geo::LatLon rx = place(key[2], key[3]);
    if (ends_.is_into_network) std::swap(tx, rx);
    const geo::Profile profile = terrain_.profile(tx, rx);
    const geo::LatLon centre = p452::path_centre(model_.constants().conditions.edition, tx, rx,
                                                 profile.distance_km.back());
    return model_.path(profile, ends_.link(key[4], maps_.at(centre), centre.lat_deg)).terms;
  }

  [[nodiscard]] p452::PathTerms<double> remembered(const Key& key) const {
    Shelf& shelf =
        shelves_[std::hash<double>()(key[0] + key[1] * std::numbers::pi) % shelves_.size()];
    const std::scoped_lock lock(shelf.mutex);
    const auto found = shelf.paths.find(key);
    if (found != shelf.paths.end()) return found->second;
    if (shelf.paths.size() == Shelf::capacity) shelf.paths.clear();
    return shelf.paths.emplace(key, analysed(key)).first->second;
  }

  geo::Terrain terrain_;
  geo::EqualAreaPlane plane_;
  p452::Model model_;
  p452::RefractivityMaps maps_;
  GroundEnds ends_;
  double radius_m_;
  bool has_fixed_stations_;
  std::optional<scene::Point> fixed_end_m_;
  mutable std::array<Shelf, 64> shelves_;
};

double TerrainLoss::operator()(double x_m, double y_m, double height_m, double time_pct) const {
  return paths.loss_db({x_m, y_m}, height_m, is_user, other_end_m, time_pct);
}

job::Keys ground_path_keys() {
  return job::joined(
      {job::choice("edition", p452::model_names(), "P.452: which").with_default("P.452-18"),
       job::either(
           "time_pct", {job::number("", p452::time_range_pct, ""), job::choice("", {"random"}, "")},
           "P.452: for which the loss is not exceeded; `random` draws up to 50 for each link"),
       job::number("tx_height_m", p452::antenna_height_range_m,
                   "P.452: in place of the true height"),
       job::number("rx_height_m", p452::antenna_height_range_m,
                   "P.452: in place of the true height"),
       job::table("terrain", geo::Terrain::keys(),
                  "P.452: real ground, in place of a level inland path")},
      p452::climate_keys());
}

GroundPath read_ground_path(const job::Section& section, const PathEnds& ends) {
  if (ends.placing.is_in_space() || ends.placing.height_m > p452::antenna_height_range_m.max) {
    section.fail("model", "P.452 is for a station on or near the ground");
  }
  const p452::Edition edition = p452::edition_of(section.text("edition"));
  const p452::Conditions conditions = p452::read_conditions(section, edition, ends.freq_mhz);
  GroundPath path{.other_height_m = ends.placing.height_m, .edition = p452::edition_name(edition)};
  if (section.kind("time_pct") == job::Kind::number) path.time_pct = section.number("time_pct");

  const std::optional<geo::EqualAreaPlane>& plane = ends.topology.plane;
  if (section.has("terrain")) {
    if (!plane) section.fail("terrain", "needs the network's place: topology.lat_deg and lon_deg");
    path.terrain = std::make_shared<TerrainPaths>(section, ends, *plane, conditions);
    path.typical_loss_db =
        path.terrain->loss_db({}, ends.network.bs.height_m, false, {ends.placing.reach_m(), 0.0},
                              path.time_pct.value_or(1.0));
    return path;
  }

  const p452::RefractivityMaps maps(section);
  if (!plane && !maps.is_uniform()) {
    section.fail("", "the ITU's maps need the network's place: topology.lat_deg and lon_deg");
  }
  const auto [lat_deg, lon_deg] =
      plane ? plane->lat_lon_deg(ends.placing.point.x_m / 2.0, ends.placing.point.y_m / 2.0)
            : std::array{section.number("lat_deg"), 0.0};
  const GroundEnds antennas(section, ends);
  const double longest_m =
      ends.placing.reach_m() + 2.0 * farthest_terminal_m(ends.topology) + 100.0;
  for (const scene::LinkDirection link :
       {scene::LinkDirection::downlink, scene::LinkDirection::uplink}) {
    if (ends.network.share_of(link) == 0.0) continue;
    const bool is_user = (link == scene::LinkDirection::downlink) == ends.is_into_network;
    const double height_m = (is_user ? ends.network.ue : ends.network.bs).height_m;
    core::Lookup2d& table = path.level_loss_db[is_user ? 1 : 0];
    table = level_loss_table(p452::Model(conditions),
                             antennas.link(height_m, maps.at({lat_deg, lon_deg}), lat_deg),
                             longest_m, path.time_pct);
    path.typical_loss_db = core::interpolate(table, log(max(ends.placing.reach_m(), 100.0)), 0.0);
  }
  return path;
}

}  // namespace guardband::studies::monte_carlo
