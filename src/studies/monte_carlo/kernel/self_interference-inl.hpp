// The interference within a network. The k-th users of all active stations share resource blocks,
// so every pair of a station and another station's k-th user is a path of interference.
#if defined(GUARDBAND_MONTE_CARLO_SELF_INTERFERENCE_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef GUARDBAND_MONTE_CARLO_SELF_INTERFERENCE_INL_HPP
#undef GUARDBAND_MONTE_CARLO_SELF_INTERFERENCE_INL_HPP
#else
#define GUARDBAND_MONTE_CARLO_SELF_INTERFERENCE_INL_HPP
#endif

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "scene/sources/imt/kernel/index_list-inl.hpp"
#include "studies/monte_carlo/kernel/cross_paths-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace guardband::studies::monte_carlo::HWY_NAMESPACE {

template <class Real>
class SelfInterference {
 public:
  /// `capacity` is the most stations that a snapshot can have.
  SelfInterference(const NetworkSnapshot<Real>& snapshot, std::size_t capacity)
      : snapshot_(snapshot), capacity_(capacity) {}

  /// What the link of each k-th user receives from the rest of the network.
  void find(std::uint32_t k, scene::LinkDirection link, Column<Real>& received_mw) {
    const std::size_t count = snapshot_.stations.count;
    for (std::size_t row = 0; row < count; row += width) received_mw.set(row, 0.0);
    find_negligible_levels(snapshot_.users[k], link, negligible_mw_);
    group_.k = k;
    group_.stride = (count + width - 1) / width * width;
    for (std::size_t station = 0; station < count;) {
      group_.members.clear();
      for (std::size_t offset = 0;
           station < count && (offset < StationGroup::usual_path_count || station % 2 == 1);
           offset += group_.stride, ++station)
        group_.members.push_back({station, rows_in_reach(snapshot_, station), offset});
      draw_for_group(snapshot_, group_, draws_);
      find_cross_paths(snapshot_, group_, draws_, paths_);
      find_station_gains(paths_, seen_, element_dbi_);
      find_levels(link, levels_);
      add_received(link, levels_, received_mw);
    }
  }

  /// What the sending end of each user's own link transmits.
  [[nodiscard]] Real power_dbm(const Users<Real>& users, scene::LinkDirection link,
                               std::size_t row) const {
    return link == scene::LinkDirection::uplink ? users.power_dbm.get(row)
                                                : snapshot_.stations.beam_power_dbm.get(row);
  }

 private:
  static constexpr std::size_t width = lane_count<Real>;

  /// The level of each path, counting all but the gain of its user's antenna. That gain is costly,
  /// so it is worked out only for the few paths whose level is not negligible.
  struct Levels {
    std::size_t capacity;
    Column<Real> level_mw{capacity};
    IndexList<Real> paths_that_matter{capacity};
  };

  /// Finds the level below which a path to each user may be left out. Even at the user's peak gain,
  /// all such paths together stay under a thousandth of the noise, which is 0.005 dB.
  HWY_NOINLINE HWY_FLATTEN void find_negligible_levels(const Users<Real>& users,
                                                       scene::LinkDirection link,
                                                       Column<Real>& negligible_mw) const {
    const scene::Network& network = snapshot_.network();
    const std::size_t count = snapshot_.stations.count;
    const double ue_peak_dbi = radio::peak_gain_dbi(network.ue.array);
    const double negligible_dbm =
        network.receiver(link).noise_dbm - 30.0 - core::to_db(static_cast<double>(count));
    for (std::size_t row = 0; row < count; row += width) {
      const Real peak_dbi = max(users.own_beam.correction_db.get(row) + ue_peak_dbi,
                                network.ue.array.min_gain_dbi.value_or(-scene::blocked_loss_db));
      negligible_mw.set(row, core::from_db(negligible_dbm - peak_dbi));
    }
  }

  /// Those of one element, with the direction of each path in the frame of its station's panel.
  HWY_NOINLINE HWY_FLATTEN void find_station_gains(const CrossPaths<Real>& paths,
                                                   DirectionColumns<Real>& seen,
                                                   Column<Real>& element_dbi) const {
    const Stations<Real>& stations = snapshot_.stations;
    for (const auto [station, rows, offset] : group_.members) {
      const radio::Facing<Real> panel{stations.at.azimuth.broadcast(station),
                                      stations.at.elevation.broadcast(station)};
      for (std::size_t path = offset + rows.first; path < offset + rows.end; path += width)
        seen.set(path, radio::seen_from(panel, paths.direction.get(path)));
    }
    if (stations.antennas.size() == 1 && !snapshot_.topology.buildings)
      return find_element_gains(stations.array_of(0), seen,
                                {0, group_.members.size() * group_.stride}, element_dbi);
    for (const auto [station, rows, offset] : group_.members)
      find_element_gains(stations.array_of(station), seen, {offset + rows.first, offset + rows.end},
                         element_dbi);
  }

  HWY_NOINLINE HWY_FLATTEN void find_levels(scene::LinkDirection link, Levels& levels) const {
    const Stations<Real>& stations = snapshot_.stations;
    const Users<Real>& users = snapshot_.users[group_.k];
    const Real terminal_losses_db = snapshot_.network().terminal_losses_db();
    for (const auto [station, rows, offset] : group_.members) {
      const radio::Array& array = stations.array_of(station);
      const radio::Beam<Real> beam = users.station_beam.broadcast(station);
      const Real station_dbm = stations.beam_power_dbm.broadcast(station);
      for (std::size_t row = rows.first; row < rows.end; row += width) {
        const std::size_t path = offset + row;
        const radio::Gain<Real> gain =
            radio::beam_gain(array, beam, seen_.get(path), element_dbi_.get(path));
        const Real sent_dbm =
            link == scene::LinkDirection::uplink ? users.power_dbm.get(row) : station_dbm;
        levels.level_mw.set(path, core::from_db(sent_dbm - paths_.loss_db.get(path) -
                                                terminal_losses_db + gain.db) *
                                      gain.ratio);
      }
    }
    levels.paths_that_matter.clear();
    const Real count = static_cast<double>(stations.count);
    for (const auto [station, rows, offset] : group_.members) {
      const Real own_row = static_cast<double>(station);
      const Real first_path = static_cast<double>(offset);
      Real lane_row = count_from<Real>(rows.first);
      for (std::size_t row = rows.first; row < rows.end;
           row += width, lane_row += static_cast<double>(width)) {
        // Written so that a NaN matters, and goes on to stop the run.
        const auto is_left_out =
            lane_row == own_row || levels.level_mw.get(offset + row) < negligible_mw_.get(row);
        levels.paths_that_matter.add_where(lane_row < count && !is_left_out, first_path + lane_row);
      }
    }
  }

  /// In the downlink a station disturbs every other user; in the uplink they all disturb it.
  HWY_NOINLINE HWY_FLATTEN void add_received(scene::LinkDirection link, const Levels& levels,
                                             Column<Real>& received_mw) const {
    const radio::Array& array = snapshot_.network().ue.array;
    const Users<Real>& users = snapshot_.users[group_.k];
    const auto stride = static_cast<double>(group_.stride);
    const IndexList<Real>& paths = levels.paths_that_matter;
    for (std::size_t first = 0; first < paths.size(); first += width) {
      const Real path = paths.get(first);
      const Real member = floor((path + 0.5) / stride);
      const Real row = path - member * stride;
      const radio::Facing<Real> panel{users.at.azimuth.pick(row), users.at.elevation.pick(row)};
      const radio::Gain<Real> gain =
          radio::beam_gain(array, users.own_beam.pick(row),
                           radio::seen_from(panel, radio::reversed(paths_.direction.pick(path))));
      std::array<Element<Real>, width> path_mw, receivers;
      store(levels.level_mw.pick(path) * core::from_db(gain.db) * gain.ratio, path_mw.data());
      store(link == scene::LinkDirection::downlink
                ? row
                : member + static_cast<double>(group_.members.front().station),
            receivers.data());
      for (std::size_t lane = 0; lane < std::min(width, paths.size() - first); ++lane)
        received_mw[static_cast<std::uint32_t>(receivers[lane])] += path_mw[lane];
    }
  }

  const NetworkSnapshot<Real>& snapshot_;
  std::size_t capacity_;

  // Working space, kept only to save allocating it. No result depends on an earlier call.
  Column<Real> negligible_mw_{capacity_};
  std::size_t path_count_ = StationGroup::path_count(capacity_);
  StationGroup group_;
  LinkDrawColumns<Real> draws_{path_count_};
  CrossPaths<Real> paths_{path_count_};
  DirectionColumns<Real> seen_{path_count_};
  Column<Real> element_dbi_{path_count_};
  Levels levels_{path_count_};
};

}  // namespace guardband::studies::monte_carlo::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
