// The links between the network and a victim or an interferer.
#if defined(GUARDBAND_MONTE_CARLO_OUTER_LINKS_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef GUARDBAND_MONTE_CARLO_OUTER_LINKS_INL_HPP
#undef GUARDBAND_MONTE_CARLO_OUTER_LINKS_INL_HPP
#else
#define GUARDBAND_MONTE_CARLO_OUTER_LINKS_INL_HPP
#endif

#include "scene/sources/imt/kernel/snapshot-inl.hpp"
#include "studies/monte_carlo/outer_path_loss.hpp"
#include "studies/monte_carlo/results/recorder.hpp"

HWY_BEFORE_NAMESPACE();
namespace guardband::studies::monte_carlo::HWY_NAMESPACE {

using namespace scene::HWY_NAMESPACE;

template <class Real>
inline radio::Direction<Real> projected(const std::array<Real, 3>& vector,
                                        const std::array<Real, 3>& x, const std::array<Real, 3>& y,
                                        const std::array<Real, 3>& z) {
  return {vector[0] * x[0] + vector[1] * x[1] + vector[2] * x[2],
          vector[0] * y[0] + vector[1] * y[1] + vector[2] * y[2],
          vector[0] * z[0] + vector[1] * z[1] + vector[2] * z[2]};
}

template <class Real>
inline std::array<Real, 3> in_every_lane(const std::array<double, 3>& vector) {
  return {vector[0], vector[1], vector[2]};
}

template <class Real>
class OuterLinks {
 public:
  OuterLinks(const Scenario& scenario, NetworkSnapshot<Real>& snapshot, Recorder& recorder)
      : scenario_(scenario), snapshot_(snapshot), recorder_(recorder) {}

  /// What the stations of this block, or their users, put into a victim, in mW.
  double sent_mw(std::size_t index, const Pose& pose, scene::LinkDirection link, bool keeps_kpis) {
    const OtherSystem& victim = scenario_.systems[index];
    const SpectrumShare& share = victim.share(link);
    double relative_mw = 0.0;
    for (std::uint32_t k = 0; k < snapshot_.users.size(); ++k) {
      const bool is_user = link == scene::LinkDirection::uplink;
      const bool has_own_path = is_user || k == 0;
      if (has_own_path) trace_paths(victim, pose, is_user, k);
      const Exchange exchange{index, is_user, k, share.beam_mw[k],
                              has_own_path ? share.element_mw : 0.0};
      if (exchange.beam_mw > 0.0 || exchange.element_mw > 0.0)
        relative_mw += exchange_power(exchange);
      if (keeps_kpis) record_kpis(exchange, share);
    }
    return relative_mw * core::from_db(-victim.path.typical_loss_db);
  }

  /// Adds what an interferer puts into each link to the users' `outside_mw`.
  void receive(std::size_t index, const Pose& pose, scene::LinkDirection link) {
    const OtherSystem& interferer = scenario_.systems[index];
    const SpectrumShare& share = interferer.share(link);
    const Real scale = core::from_db(-interferer.path.typical_loss_db);
    for (std::uint32_t k = 0; k < snapshot_.users.size(); ++k) {
      const bool is_user = link == scene::LinkDirection::downlink;
      if (is_user || k == 0) trace_paths(interferer, pose, is_user, k);
      const Exchange exchange{index, is_user, k, share.beam_mw[k], share.element_mw};
      exchange_power(exchange);
      Column<Real>& outside_mw = snapshot_.users[k].outside_mw;
      for (std::size_t row = 0; row < snapshot_.stations.count; row += width) {
        outside_mw.set(row, outside_mw.get(row) + power_mw_.get(row) * scale);
      }
      record_kpis(exchange, share);
    }
  }

 private:
  static constexpr std::size_t width = lane_count<Real>;

  /// The k-th beam of every station, or its k-th user, with one other system.
  struct Exchange {
    std::size_t system;
    bool is_user;
    std::uint32_t k;
    double beam_mw;
    double element_mw;
  };

  const scene::Equipment& terminal(bool is_user) const {
    return is_user ? snapshot_.network.ue : snapshot_.network.bs;
  }
  const Terminals<Real>& terminals(bool is_user, std::uint32_t k) const {
    return is_user ? snapshot_.users[k].at : snapshot_.stations.at;
  }
  const BeamColumns<Real>& beams(const Exchange& exchange) const {
    const Users<Real>& users = snapshot_.users[exchange.k];
    return exchange.is_user ? users.own_beam : users.station_beam;
  }

  /// Fills the columns that do not depend on the beam.
  void trace_paths(const OtherSystem& system, const Pose& pose, bool is_user, std::uint32_t k) {
    find_ways(system, pose, terminals(is_user, k));
    find_losses(system, pose, is_user, k);
    turn_to_panels(terminals(is_user, k));
    find_element_gains(terminal(is_user).array, seen_, {0, snapshot_.stations.count}, element_dbi_);
  }

  HWY_NOINLINE HWY_FLATTEN void find_ways(const OtherSystem& system, const Pose& pose,
                                          const Terminals<Real>& ends) {
    const bool is_curved = snapshot_.topology.is_curved;
    for (std::size_t row = 0; row < snapshot_.stations.count; row += width) {
      std::array<Real, 3> place_m{ends.x_m.get(row), ends.y_m.get(row), ends.height_m.get(row)};
      geo::LocalAxes<Real> axes;
      if (is_curved) {
        axes = geo::local_axes(place_m[0], place_m[1]);
        place_m = geo::on_sphere_m(place_m[0], place_m[1], place_m[2], axes);
      }
      // The nudge gives a direction, straight up, to two ends in the very same place.
      const std::array<Real, 3> apart_m{pose.position_m[0] - place_m[0],
                                        pose.position_m[1] - place_m[1],
                                        pose.position_m[2] - place_m[2] + 1e-9};
      const Real distance_m = sqrt(square(apart_m[0]) + square(apart_m[1]) + square(apart_m[2]));
      const Real per_m = 1.0 / distance_m;
      const std::array<Real, 3> direction{apart_m[0] * per_m, apart_m[1] * per_m,
                                          apart_m[2] * per_m};
      distance_m_.set(row, max(distance_m, 1.0));
      direction_.set(row, is_curved
                              ? projected(direction, axes.x, axes.y, axes.up)
                              : radio::Direction<Real>{direction[0], direction[1], direction[2]});

      const radio::Direction<Real> back{-direction[0], -direction[1], -direction[2]};
      if (system.takes_angle_differences) {
        system_gain_dbi_.set(
            row, each_lane(
                     system.antenna, core::wrap_deg(radio::azimuth_deg_of(back) - pose.azimuth_deg),
                     clamp_to(radio::elevation_deg_of(back) - pose.elevation_deg, -90.0, 90.0)));
      } else {
        system_gain_dbi_.set(
            row,
            radio::pattern_gain_dbi(
                system.antenna,
                projected({back.x, back.y, back.z}, in_every_lane<Real>(pose.axes[0]),
                          in_every_lane<Real>(pose.axes[1]), in_every_lane<Real>(pose.axes[2]))));
      }
    }
  }

  HWY_NOINLINE HWY_FLATTEN void find_losses(const OtherSystem& system, const Pose& pose,
                                            bool is_user, std::uint32_t k) {
    // With refraction, a satellite sets about one degree below the horizontal.
    constexpr double sine_of_setting = -0.017452;
    const Terminals<Real>& ends = terminals(is_user, k);
    const core::StreamKey key = snapshot_.stream(is_user ? "user paths" : "station paths");
    for (std::size_t row = 0; row < snapshot_.stations.count; row += width) {
      const OuterLink<Real> link{
          ends.x_m.get(row),
          ends.y_m.get(row),
          ends.height_m.get(row),
          distance_m_.get(row),
          direction_.get(row),
          ends.indoors.get(row),
          is_user,
          uniforms(key, snapshot_.number, snapshot_.stations.id.get(row), k)};
      OuterLoss<Real> loss = outer_loss(system.path, pose, link);
      if (system.placing.is_in_space()) {
        loss.basic_db =
            select(link.direction.z < sine_of_setting, Real(blocked_loss_db), loss.basic_db);
      }
      path_loss_db_.set(row, total_db(loss));
      if constexpr (std::is_same_v<Real, double>) {
        if (recorder_.trace() != nullptr) traced_losses_[row] = loss;
      }
    }
  }

  HWY_NOINLINE HWY_FLATTEN void turn_to_panels(const Terminals<Real>& ends) {
    for (std::size_t row = 0; row < snapshot_.stations.count; row += width) {
      seen_.set(row, radio::seen_from(ends.panel(row), direction_.get(row)));
    }
  }

  double other_losses_db(const Exchange& exchange) const {
    const OtherSystem& system = scenario_.systems[exchange.system];
    return system.path.polarisation_loss_db + system.feeder_loss_db +
           terminal(exchange.is_user).body_loss_db;
  }

  /// How far below its full power a user sends.
  Real back_off_db(const Exchange& exchange, std::size_t row) const {
    if (!exchange.is_user || scenario_.systems[exchange.system].is_interferer) return 0.0;
    return terminal(true).max_power_dbm - snapshot_.users[exchange.k].power_dbm.get(row);
  }

  /// Fills power_mw_, as if the path's typical loss were not there, and sums it.
  HWY_NOINLINE HWY_FLATTEN double exchange_power(const Exchange& exchange) {
    const radio::Array& array = terminal(exchange.is_user).array;
    const std::size_t count = snapshot_.stations.count;
    const double offset_db =
        scenario_.systems[exchange.system].path.typical_loss_db - other_losses_db(exchange);
    Real sum_mw = 0.0;
    for (std::size_t row = 0; row < count; row += width) {
      const Real coupling_db = system_gain_dbi_.get(row) + (offset_db - path_loss_db_.get(row)) -
                               back_off_db(exchange, row);
      Real power_mw = 0.0;
      if (exchange.beam_mw > 0.0) {
        const radio::Gain<Real> gain = radio::beam_gain(array, beams(exchange).get(row),
                                                        seen_.get(row), element_dbi_.get(row));
        power_mw = core::from_db(coupling_db + gain.db) * gain.ratio * exchange.beam_mw;
      }
      if (exchange.element_mw > 0.0) {
        power_mw +=
            core::from_db(coupling_db + radio::unfocused_gain_dbi(array, element_dbi_.get(row))) *
            exchange.element_mw;
      }
      power_mw_.set(row, power_mw);
      sum_mw += select(count_from<Real>(row) < static_cast<double>(count), power_mw, Real(0.0));
    }
    if constexpr (std::is_same_v<Real, double>) {
      if (recorder_.trace() != nullptr) add_to_trace(exchange);
    }
    return sum_of_lanes(sum_mw);
  }

  Real gain_dbi(const Exchange& exchange, bool is_focused, std::size_t row) const {
    const radio::Array& array = terminal(exchange.is_user).array;
    if (!is_focused) return radio::unfocused_gain_dbi(array, element_dbi_.get(row));
    return radio::total_dbi(
        radio::beam_gain(array, beams(exchange).get(row), seen_.get(row), element_dbi_.get(row)));
  }

  HWY_NOINLINE HWY_FLATTEN void find_gains(const Exchange& exchange, bool is_focused) {
    for (std::size_t row = 0; row < snapshot_.stations.count; row += width) {
      gain_dbi_.set(row, gain_dbi(exchange, is_focused, row));
    }
  }

  void record_kpis(const Exchange& exchange, const SpectrumShare& share) {
    const std::size_t count = snapshot_.stations.count;
    find_gains(exchange, !share.is_unfocused());
    recorder_.add(Quantity::gain_to_victim, exchange.system, gain_dbi_.first(count));
    recorder_.add(Quantity::victim_gain, exchange.system, system_gain_dbi_.first(count));
    recorder_.add(Quantity::victim_path_loss, exchange.system, path_loss_db_.first(count));
  }

  HWY_NOINLINE void add_to_trace(const Exchange& exchange) {
    const Terminals<Real>& ends = terminals(exchange.is_user, exchange.k);
    const Users<Real>& users = snapshot_.users[exchange.k];
    for (std::size_t row = 0; row < snapshot_.stations.count; ++row) {
      for (const bool is_focused : {true, false}) {
        const double power_mw = is_focused ? exchange.beam_mw : exchange.element_mw;
        if (power_mw == 0.0) continue;
        recorder_.trace()->add_link(
            {.system = exchange.system,
             .is_user = exchange.is_user,
             .is_focused = is_focused,
             .station = snapshot_.stations.id[row],
             .user = exchange.k,
             .place_m = {ends.x_m[row], ends.y_m[row], ends.height_m[row]},
             .indoors = ends.indoors[row],
             .power_dbm = core::to_db(power_mw) - back_off_db(exchange, row),
             .gain_dbi = gain_dbi(exchange, is_focused, row),
             .elevation_deg = radio::elevation_deg_of(direction_.get(row)),
             .distance_m = distance_m_[row],
             .loss = traced_losses_[row],
             .other_losses_db = other_losses_db(exchange),
             .system_gain_dbi = system_gain_dbi_[row],
             .user_distance_m = users.slant_m[row],
             .coupling_loss_db = users.coupling_loss_db[row]});
      }
    }
  }

  const Scenario& scenario_;
  NetworkSnapshot<Real>& snapshot_;
  Recorder& recorder_;
  std::size_t rows_ = snapshot_.stations.capacity;
  DirectionColumns<Real> direction_{rows_};  ///< To the other system, over the local ground...
  DirectionColumns<Real> seen_{rows_};       ///< ...and in the panel's frame.
  Column<Real> distance_m_{rows_};
  Column<Real> system_gain_dbi_{rows_};
  Column<Real> path_loss_db_{rows_};
  Column<Real> element_dbi_{rows_};
  Column<Real> gain_dbi_{rows_};
  Column<Real> power_mw_{rows_};
  std::vector<OuterLoss<double>> traced_losses_{recorder_.trace() != nullptr ? rows_ : 0};
};

}  // namespace guardband::studies::monte_carlo::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
