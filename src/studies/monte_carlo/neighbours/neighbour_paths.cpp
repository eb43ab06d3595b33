#include "studies/monte_carlo/neighbours/neighbour_paths.hpp"

#include <cmath>

#include "guardband/core/corrections.hpp"
#include "scene/criterion.hpp"

namespace guardband::studies::monte_carlo {
namespace {

using scene::LinkDirection;

bool has_user_end(LinkDirection link, bool is_interferer) {
  return (link == LinkDirection::downlink) == is_interferer;
}

double usual_polarisation_loss_db(const job::Section& table) {
  const std::string kind = table.text("kind");
  return kind == "altimeter" || kind == "radio-astronomy" ? 0.0 : 3.0;
}

scene::PathSetting setting_of(const job::Section& job, const NeighbourOutline& outline,
                              const scene::Network& network, const scene::Topology& topology) {
  const scene::Motion& motion = outline.motion;
  const bool is_interferer = outline.victim == nullptr;
  const LinkDirection main_link =
      network.downlink_share >= 0.5 ? LinkDirection::downlink : LinkDirection::uplink;
  scene::PathSetting setting{
      .sampling = scene::Sampling::drawn,
      .is_network_path = true,
      .has_indoor_ends = topology.buildings.has_value(),
      .local_gain_dbi = radio::peak_gain_dbi(
          (has_user_end(main_link, is_interferer) ? network.ue : network.bs).array),
      .remote = motion.remote(),
      .remote_height_m = motion.height_m,
      .remote_transmits = is_interferer,
      .list_size = outline.list_size,
      .ground = motion.ground,
      .is_curved = topology.is_curved,
      .plane = topology.plane,
      .place_keys = "topology.lat_deg and lon_deg",
      .usual_polarisation_loss_db = usual_polarisation_loss_db(outline.table),
      .is_usually_worst_month = scene::has_worst_month_criterion(job)};
  if (topology.plane)
    setting.mid_path =
        scene::place_of(*topology.plane, motion.point.x_m / 2.0, motion.point.y_m / 2.0);
  for (const LinkDirection link : network.directions()) {
    if (has_user_end(link, is_interferer)) {
      setting.user_heights = topology.user_heights(network);
      if (network.spread.indoor_share > 0.0) setting.has_indoor_ends = true;
    } else {
      setting.local_heights = topology.station_heights(network);
    }
  }
  return setting;
}

scene::SignalFrequencies frequencies_of(const NeighbourOutline& outline,
                                        const scene::Network& network, const ChannelLink& channel) {
  scene::SignalFrequencies frequencies{network.channel.centre_mhz, outline.table.number("freq_mhz"),
                                       false, false};
  if (outline.victim == nullptr) std::swap(frequencies.carrier_mhz, frequencies.receiver_mhz);
  for (const Coupling& coupling : channel.couplings) {
    frequencies.has_carrier = frequencies.has_carrier || !coupling.carrier.is_none();
    frequencies.has_unwanted = frequencies.has_unwanted || !coupling.unwanted.is_none();
  }
  return frequencies;
}

/// Along the ground, from the centre to where a neighbour is; or to the farthest that it may be.
double centre_distance_m(const scene::Motion& motion, const scene::Topology& topology) {
  const bool is_in_cells =
      motion.kind == scene::Motion::Kind::cell || motion.kind == scene::Motion::Kind::network;
  const double chord_m =
      is_in_cells ? topology.radius_m
                  : max(std::hypot(motion.point.x_m, motion.point.y_m), motion.ring_m.max);
  return topology.is_curved ? scene::arc_of_chord_m(chord_m) : chord_m;
}

/// The longest path that is at all usual, for warnings. Real sites give it exactly.
double longest_usual_path_m(const scene::Motion& motion, const scene::Topology& topology,
                            bool has_users) {
  double longest_m = centre_distance_m(motion, topology) + topology.radius_m;
  const auto* fixed = std::get_if<scene::FixedStations>(&topology.stations);
  if (fixed != nullptr && !motion.moves()) {
    longest_m = 0.0;
    for (std::size_t i = 0; i < fixed->x_m.size(); ++i) {
      longest_m = max(longest_m, std::hypot(fixed->x_m[i] - motion.point.x_m,
                                            fixed->y_m[i] - motion.point.y_m));
    }
  }
  return longest_m + (has_users ? topology.cell_radius_m : 0.0);
}

/// The same for the shortest.
double shortest_usual_path_m(const scene::Motion& motion, const scene::Topology& topology,
                             bool has_users) {
  double shortest_m = max(std::hypot(motion.point.x_m, motion.point.y_m), motion.ring_m.min);
  const auto* fixed = std::get_if<scene::FixedStations>(&topology.stations);
  if (fixed != nullptr && !motion.moves()) {
    shortest_m = HUGE_VAL;
    for (std::size_t i = 0; i < fixed->x_m.size(); ++i) {
      shortest_m = min(shortest_m, std::hypot(fixed->x_m[i] - motion.point.x_m,
                                              fixed->y_m[i] - motion.point.y_m));
    }
  } else if (!motion.moves() || motion.kind == scene::Motion::Kind::ring) {
    shortest_m -= topology.radius_m;
  }
  return max(shortest_m - (has_users ? topology.cell_radius_m : 0.0), 0.0);
}

/// Every path lies within these lengths, with room for the stretch of the plane far from its
/// centre.
job::Range path_lengths_m(const scene::Motion& motion, const scene::Topology& topology) {
  const double centre_m = centre_distance_m(motion, topology);
  const double spread_m = 1.1 * topology.farthest_terminal_m() + 0.01 * centre_m + 100.0;
  return {motion.moves() ? 0.0 : max(centre_m - spread_m, 0.0), centre_m + spread_m};
}

void check_horizon(const NeighbourOutline& outline, const scene::PathSetting& setting,
                   const scene::Topology& topology) {
  const scene::Motion& motion = outline.motion;
  if (motion.kind == scene::Motion::Kind::scanner) return;
  const auto is_hidden = [&](double ground_m, double height_m) {
    scene::PathQuery<double> query =
        scene::level_path(max(ground_m, 0.0), 0.0, height_m, motion.height_m);
    scene::draw_straight_line(motion.height_m - height_m,
                              topology.is_curved || motion.is_in_space(), query);
    return scene::is_below_horizon(query);
  };
  const double centre_m = centre_distance_m(motion, topology);
  // Revision 1 hid satellites already, so the correction does not touch them.
  const bool was_hidden = motion.is_in_space() && motion.height_m > scene::dense_air_m;
  if (!was_hidden &&
      is_hidden(centre_m + topology.farthest_terminal_m(), setting.lowest_local_m())) {
    outline.table.note_correction(core::corrections::opaque_earth);
  }
  if (!motion.is_in_space() && !motion.moves() &&
      is_hidden(centre_m - topology.farthest_terminal_m(), setting.highest_local_m())) {
    outline.table.warn("", "it is below the horizon of the whole network, so no power passes");
  }
}

/// Below the height of a platform, only its kind tells whether a neighbour flies.
void check_model_suits_kind(const NeighbourOutline& outline, const scene::InterferencePath& path) {
  if (outline.motion.remote() != scene::Remote::ground) return;
  const std::string kind = outline.table.text("kind");
  if (kind == "altimeter" &&
      (path.has_ground_clutter() || scene::InterferencePath::is_along_ground(outline.path, ""))) {
    outline.path.warn(
        "model",
        "this model or its clutter is for a path along the ground, and can understate what reaches "
        "an aircraft; P.619 holds on a slant");
  }
  const bool is_on_ground =
      kind == "earth-station" || kind == "fixed-service" || kind == "radio-astronomy";
  if (is_on_ground && scene::InterferencePath::is_slant(outline.path, "")) {
    outline.path.warn("model",
                      "this model is for a slant path, and both these ends are on the ground");
  }
}

void check_level_path_among_terrain(const job::Section& job, const NeighbourOutline& outline) {
  const bool is_slant = scene::InterferencePath::is_slant(outline.path, "");
  const bool job_has_terrain =
      job.has("terrain") || (job.has("path") && job.table("path").has("terrain"));
  if (!job_has_terrain || outline.motion.ground.terrain() != nullptr ||
      outline.path.has("ground_m") || outline.path.has("terrain"))
    return;
  if (is_slant) {
    outline.path.warn("",
                      "a slant path takes no terrain, and starts at sea level; give it ground_m");
  } else if (!job.has("terrain") && !outline.motion.is_in_space()) {
    outline.path.warn("",
                      "this path is over level ground, as it takes the place of [path] and its "
                      "terrain; a terrain at the top of the job holds for every path");
  }
}

void note_path_corrections(const NeighbourOutline& outline, const scene::InterferencePath& path,
                           const scene::SignalFrequencies& frequencies) {
  namespace corrections = core::corrections;
  const job::Section& table = outline.path;
  if (table.text("unwanted_freq") == "receiver") {
    table.note_correction(
        corrections::unwanted_frequency,
        frequencies.has_unwanted && frequencies.carrier_mhz != frequencies.receiver_mhz);
  }
  if (path.has_profiles()) table.note_correction(corrections::p452_inputs);
  if (path.has_own_ray()) table.note_correction(corrections::ray_angles);

  const bool has_surroundings = path.varies_by_location() || table.has("indoor_loss_db");
  if ((table.text("model") == "free-space" && has_surroundings) ||
      (path.has_own_ray() && !path.has_profiles()) ||
      (path.time().is_local && path.time().kind != scene::PathTime::Kind::random)) {
    table.note_correction(corrections::ignored_path_keys);
  }
  const bool has_draws = outline.motion.varies() || path.varies_by_location() ||
                         path.time().kind == scene::PathTime::Kind::random;
  if (outline.has_own_draws && has_draws)
    table.note_correction(corrections::independent_interferers);
}

}  // namespace

// Every profile lies near the line from the network to the neighbour.
std::vector<std::string> require_terrain(const scene::Motion& motion,
                                         const scene::Topology& topology) {
  if (motion.ground.terrain() == nullptr) return {};
  const geo::EqualAreaPlane& plane = topology.plane.value();
  const geo::LatLon centre = scene::place_of(plane, 0.0, 0.0);
  return motion.ground.require_along(
      centre, geo::course(centre, scene::place_of(plane, motion.point.x_m, motion.point.y_m)),
      max(topology.farthest_terminal_m(), motion.ring_m.max) / 1000.0);
}

void read_channel_paths(const job::Section& job, const NeighbourOutline& outline,
                        const scene::Network& network, const scene::Topology& topology,
                        ChannelLink& channel) {
  const scene::Motion& motion = outline.motion;
  const scene::PathSetting setting = setting_of(job, outline, network, topology);
  const scene::SignalFrequencies frequencies = frequencies_of(outline, network, channel);
  channel.paths = scene::SignalPaths(outline.path, setting, frequencies);

  const scene::InterferencePath& path = channel.paths.first();
  if (!outline.path.has("polarisation_loss_db") && path.polarisation_loss_db() > 0.0) {
    outline.path.assume("3 dB is lost to polarisation; path.polarisation_loss_db changes that");
  }
  check_model_suits_kind(outline, path);
  check_level_path_among_terrain(job, outline);
  if (path.hides_remote_below_horizon()) check_horizon(outline, setting, topology);
  if (!motion.is_in_space()) {
    const bool has_users = !setting.user_heights.is_empty();
    path.check_length(outline.path, longest_usual_path_m(motion, topology, has_users));
    path.check_shortest(outline.path, shortest_usual_path_m(motion, topology, has_users));
  }
  note_path_corrections(outline, path, frequencies);

  if (channel.is_idle) return;
  const bool has_fixed_stations = std::holds_alternative<scene::FixedStations>(topology.stations);
  channel.paths.prepare_for_many(path_lengths_m(motion, topology),
                                 {.local = !has_fixed_stations, .remote = motion.moves()});
}

}  // namespace guardband::studies::monte_carlo
