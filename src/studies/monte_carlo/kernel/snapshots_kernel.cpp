#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "guardband/core/normal.hpp"
#include "scene/sources/imt/topology/shapes.hpp"
#include "studies/monte_carlo/kernel/snapshots.hpp"
#include "studies/monte_carlo/outer_path_loss.hpp"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "studies/monte_carlo/kernel/snapshots_kernel.cpp"
#include <hwy/foreach_target.h>
// clang-format on

#include "scene/sources/imt/kernel/stations-inl.hpp"
#include "scene/sources/imt/kernel/users-inl.hpp"
#include "studies/monte_carlo/kernel/outer_links-inl.hpp"
#include "studies/monte_carlo/kernel/quality-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace guardband::studies::monte_carlo::HWY_NAMESPACE {

/// Takes snapshots through their stages: Rec. ITU-R M.2101-0, §8.
template <class Real>
class SnapshotRunner final : public BlockSink<Real> {
 public:
  SnapshotRunner(const Scenario& scenario, Recorder& recorder)
      : scenario_(scenario),
        recorder_(recorder),
        snapshot_{scenario.network, scenario.topology, scenario.seed, {block_capacity(scenario)}} {
    snapshot_.users.assign(users_drawn(scenario), Users<Real>{snapshot_.stations.capacity});
    for (const OtherSystem& system : scenario.systems) poses_.push_back(pose_of(system));
  }

  void run(engine::ItemRange range) {
    for (snapshot_.number = range.first; snapshot_.number < range.end; ++snapshot_.number) {
      recorder_.begin_snapshot(snapshot_.number);
      for (std::size_t i = 0; i < poses_.size(); ++i) {
        if (scenario_.systems[i].placing.varies()) poses_[i] = pose_of(scenario_.systems[i]);
      }
      link_ = draw_link();
      std::fill(sums_mw_.begin(), sums_mw_.end(), 0.0);
      station_draws_.run();
      recorder_.end_snapshot(sums_mw_);
    }
  }

  void take_block() override {
    const scene::Network& network = scenario_.network;
    for (std::uint32_t k = 0; k < snapshot_.users.size(); ++k) {
      place_users(snapshot_, k);
      if (network.needs_user_links()) link_users(snapshot_, k);
    }
    for (const scene::LinkDirection link :
         {scene::LinkDirection::downlink, scene::LinkDirection::uplink}) {
      const double weight = network.weight_of(link, link_);
      for (std::size_t i = 0; i < scenario_.victim_count && weight > 0.0; ++i) {
        sums_mw_[i] +=
            weight * outer_links_.sent_mw(i, poses_[i], link, network.has_kpis && link == link_);
      }
    }
    for (std::size_t i = scenario_.victim_count; i < poses_.size(); ++i) {
      outer_links_.receive(i, poses_[i], link_);
    }
    if (network.has_kpis) quality_.record(link_);
    recorder_.count_stations(snapshot_.stations.count);
    if constexpr (std::is_same_v<Real, double>) {
      if (recorder_.trace() != nullptr) trace_layout(*recorder_.trace());
    }
  }

 private:
  /// Every system takes the same numbers, so that adding one changes no other.
  [[nodiscard]] Pose pose_of(const OtherSystem& system) const {
    return draw_pose(system.placing, scenario_.topology,
                     {snapshot_.stream("poses"), snapshot_.number});
  }

  [[nodiscard]] scene::LinkDirection draw_link() const {
    const double share = scenario_.network.downlink_share;
    const bool is_downlink =
        share == 1.0 ||
        (share > 0.0 &&
         core::RandomSequence(snapshot_.stream("frame"), snapshot_.number).uniform() < share);
    return is_downlink ? scene::LinkDirection::downlink : scene::LinkDirection::uplink;
  }

  void trace_layout(Trace& trace) const {
    trace.drawn_link = link_;
    const Stations<Real>& stations = snapshot_.stations;
    for (std::size_t row = 0; row < stations.count; ++row) {
      trace.add_terminal(
          {false, stations.at.x_m[row], stations.at.y_m[row], stations.at.azimuth.get(row)});
      for (const Users<Real>& users : snapshot_.users) {
        trace.add_terminal({true, users.at.x_m[row], users.at.y_m[row], users.at.azimuth.get(row)});
      }
    }
  }

  const Scenario& scenario_;
  Recorder& recorder_;
  NetworkSnapshot<Real> snapshot_;
  StationDraws<Real> station_draws_{snapshot_, *this};
  OuterLinks<Real> outer_links_{scenario_, snapshot_, recorder_};
  NetworkQuality<Real> quality_{scenario_, snapshot_, recorder_};
  std::vector<Pose> poses_;
  std::vector<double> sums_mw_ = std::vector<double>(scenario_.victim_count);
  scene::LinkDirection link_ = scene::LinkDirection::downlink;  ///< The direction that the network
                                                                ///< is in, as the KPIs see it.
};

void run_on_lanes(const Scenario& scenario, engine::ItemRange snapshots, Recorder& recorder) {
  SnapshotRunner<core::HWY_NAMESPACE::Floats>(scenario, recorder).run(snapshots);
}

}  // namespace guardband::studies::monte_carlo::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace guardband::studies::monte_carlo {

HWY_EXPORT(run_on_lanes);

void run_snapshots(const Scenario& scenario, engine::ItemRange snapshots, core::Kernel kernel,
                   Recorder& recorder) {
  if (kernel == core::Kernel::scalar) {
    HWY_NAMESPACE::SnapshotRunner<double>(scenario, recorder).run(snapshots);
  } else {
    HWY_DYNAMIC_DISPATCH(run_on_lanes)(scenario, snapshots, recorder);
  }
}

std::size_t block_capacity(const Scenario& scenario) {
  constexpr std::size_t rows_in_cache = 128;
  const auto whole_network = static_cast<std::size_t>(scenario.topology.station_count);
  return (scenario.network.has_kpis ? whole_network : rows_in_cache) + core::max_lane_count;
}

std::size_t users_drawn(const Scenario& scenario) {
  if (scenario.network.needs_user_links()) return scenario.network.users_per_bs;
  // In the downlink a user only steers a beam, and a beam that sends the victims nothing needs
  // none.
  std::size_t count = 1;
  for (const OtherSystem& victim : scenario.systems) {
    const std::vector<double>& beam_mw = victim.share(scene::LinkDirection::downlink).beam_mw;
    for (std::size_t k = count; k < beam_mw.size(); ++k) {
      if (beam_mw[k] > 0.0) count = k + 1;
    }
  }
  return count;
}

}  // namespace guardband::studies::monte_carlo
#endif
