
#include <algorithm>
#include <utility>

#include "guardband/core/normal.hpp"
#include "scene/paths/interference_path.hpp"
#include "scene/sources/shapes.hpp"
#include "studies/monte_carlo/kernel/snapshots.hpp"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "studies/monte_carlo/kernel/snapshots_kernel.cpp"
#include <hwy/foreach_target.h>
// clang-format on

#include "scene/sources/imt/kernel/network_source-inl.hpp"
#include "studies/monte_carlo/kernel/neighbour_links-inl.hpp"
#include "studies/monte_carlo/kernel/quality-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace guardband::studies::monte_carlo::HWY_NAMESPACE {

/// Takes snapshots through their stages: Rec. ITU-R M.2101-0, §8.
template <class Real>
class SnapshotRunner final : private BlockSink {
 public:
  SnapshotRunner(const Scenario& scenario, Recorder& recorder)
      : scenario_(scenario),
        recorder_(recorder),
        source_(scenario, scenario.topology, scenario.seed, block_capacity(scenario),
                users_drawn(scenario), *this) {
    for (const Neighbour& neighbour : scenario.neighbours)
      poses_.push_back(neighbour.station.pose_in(scenario.seed, 0, scenario.topology));
  }

  void run(engine::ItemRange range) {
    for (std::uint64_t number = range.first; number < range.end; ++number) {
      recorder_.begin_snapshot(number);
      for (std::size_t i = 0; i < poses_.size(); ++i) {
        const scene::RemoteStation& station = scenario_.neighbours[i].station;
        if (station.motion.varies())
          poses_[i] = station.pose_in(scenario_.seed, number, scenario_.topology);
      }
      link_ = draw_link(number);
      std::fill(sums_mw_.begin(), sums_mw_.end(), 0.0);
      source_.draw(number, range.end);
      recorder_.end_snapshot(sums_mw_);
    }
  }

 private:
  void take_block() override {
    const scene::Network& network = scenario_.network;
    for (const scene::LinkDirection link :
         {scene::LinkDirection::downlink, scene::LinkDirection::uplink}) {
      for (std::size_t i = 0; i < scenario_.victims.size(); ++i) {
        const double weight = scenario_.victims[i].weight_of(network, link, link_);
        if (weight != 0.0) add_to_victim(i, link, weight);
      }
    }
    for (std::size_t i = scenario_.victims.size(); i < poses_.size(); ++i) {
      receive_from_interferer(encounter(i, link_), snapshot_.users, beams_);
    }
    if (network.has_kpis) quality_.record(link_);
    recorder_.count_stations(snapshot_.stations.count);
    if constexpr (std::is_same_v<Real, double>) {
      if (recorder_.trace() != nullptr) trace_layout(*recorder_.trace());
    }
  }

  void add_to_victim(std::size_t victim, scene::LinkDirection link, double weight) {
    const Stations<Real>& stations = snapshot_.stations;
    const bool is_by_station = recorder_.takes_stations();
    if (is_by_station) std::fill_n(&by_station_mw_[0], stations.count, 0);
    sums_mw_[victim] +=
        weight * power_into_victim_mw(encounter(victim, link), snapshot_.users.size(),
                                      scenario_.network.has_kpis && link == link_, beams_,
                                      is_by_station ? &by_station_mw_ : nullptr);
    if (is_by_station)
      recorder_.add_stations(victim, weight, stations.id.first(stations.count),
                             by_station_mw_.first(stations.count));
  }

  [[nodiscard]] Encounter encounter(std::size_t subject, scene::LinkDirection link) const {
    const Neighbour& neighbour = scenario_.neighbours[subject];
    return {subject,         neighbour, neighbour.channels[snapshot_.channel_index],
            poses_[subject], link,      scenario_.cuts_db};
  }

  [[nodiscard]] scene::LinkDirection draw_link(std::uint64_t number) const {
    const double share = scenario_.network.downlink_share;
    const bool is_downlink =
        share == 1.0 ||
        (share > 0.0 && core::RandomSequence(snapshot_.stream("frame"), number).uniform() < share);
    return is_downlink ? scene::LinkDirection::downlink : scene::LinkDirection::uplink;
  }

  void trace_layout(Trace& trace) const {
    trace.drawn_link = link_;
    const Stations<Real>& stations = snapshot_.stations;
    for (std::size_t row = 0; row < stations.count; ++row) {
      trace.add_terminal({false, stations.id[row], stations.at.x_m[row], stations.at.y_m[row],
                          stations.at.azimuth.get(row)});
      for (const Users<Real>& users : snapshot_.users) {
        trace.add_terminal({true, stations.id[row], users.at.x_m[row], users.at.y_m[row],
                            users.at.azimuth.get(row)});
      }
    }
  }

  const Scenario& scenario_;
  Recorder& recorder_;
  NetworkSource<Real> source_;
  NetworkSnapshot<Real>& snapshot_ = source_.snapshot();
  BeamExchange<Real> beams_{snapshot_, recorder_};
  NetworkQuality<Real> quality_{scenario_, snapshot_, recorder_};
  Column<Real> by_station_mw_{snapshot_.stations.capacity};
  std::vector<scene::Pose> poses_;
  std::vector<double> sums_mw_ = std::vector<double>(scenario_.victims.size());
  /// The direction that the network is in, as the KPIs see it.
  scene::LinkDirection link_ = scene::LinkDirection::downlink;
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
  for (const Neighbour& victim : scenario.neighbours) {
    for (const ChannelLink& channel : victim.channels) {
      for (const BeamPowers& powers : channel.powers(scene::LinkDirection::downlink)) {
        for (std::size_t k = count; k < powers.beam_mw.size(); ++k) {
          if (powers.beam_mw[k] > 0.0) count = k + 1;
        }
      }
    }
  }
  return count;
}

}  // namespace guardband::studies::monte_carlo
#endif
