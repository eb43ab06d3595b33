// The interference within a network. The k-th users of all active stations share resource blocks,
// so every pair of a station and another station's k-th user is a path of interference.
#if defined(GUARDBAND_MONTE_CARLO_SELF_INTERFERENCE_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef GUARDBAND_MONTE_CARLO_SELF_INTERFERENCE_INL_HPP
#undef GUARDBAND_MONTE_CARLO_SELF_INTERFERENCE_INL_HPP
#else
#define GUARDBAND_MONTE_CARLO_SELF_INTERFERENCE_INL_HPP
#endif

#include <algorithm>
#include <span>
#include <vector>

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
    for (std::size_t first = 0; first < count; first += 2) {
      const std::size_t second = std::min(first + 1, count - 1);
      const Rows first_rows = rows_in_reach(snapshot_, first);
      const Rows second_rows = rows_in_reach(snapshot_, second);
      draw_for_two_stations(snapshot_, first, k, {first_rows.first, second_rows.end}, first_draws_,
                            second_draws_);
      add_station(first, k, link, first_rows, first_draws_, negligible_mw_, received_mw);
      if (second == first) break;  // An odd count leaves the last station alone.
      add_station(second, k, link, second_rows, second_draws_, negligible_mw_, received_mw);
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
  /// so it is worked out only for the vectors of rows in which some level is not negligible.
  struct Levels {
    std::size_t capacity;
    Column<Real> level_mw{capacity};
    std::vector<std::uint32_t> vector_starts = std::vector<std::uint32_t>(capacity);
    std::size_t vector_count = 0;
  };

  void add_station(std::size_t station, std::uint32_t k, scene::LinkDirection link, Rows rows,
                   const LinkDrawColumns<Real>& draws, const Column<Real>& negligible_mw,
                   Column<Real>& received_mw) {
    const Users<Real>& users = snapshot_.users[k];
    find_cross_paths(snapshot_, station, k, rows, draws, paths_);
    find_levels(station, users, link, rows, paths_, negligible_mw, levels_);
    add_received(station, users, link, paths_, levels_, received_mw);
  }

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

  HWY_NOINLINE HWY_FLATTEN void find_levels(std::size_t station, const Users<Real>& users,
                                            scene::LinkDirection link, Rows rows,
                                            const CrossPaths<Real>& paths,
                                            const Column<Real>& negligible_mw, Levels& levels) {
    const scene::Network& network = snapshot_.network();
    const Stations<Real>& stations = snapshot_.stations;
    const radio::Facing<Real> panel{stations.at.azimuth.broadcast(station),
                                    stations.at.elevation.broadcast(station)};
    for (std::size_t row = rows.first; row < rows.end; row += width)
      seen_.set(row, radio::seen_from(panel, paths.direction.get(row)));
    const radio::Array& array = stations.array_of(station);
    find_element_gains(array, seen_, rows, element_dbi_);

    const radio::Beam<Real> beam = users.station_beam.broadcast(station);
    const Real terminal_losses_db = network.terminal_losses_db();
    const Real station_dbm = stations.beam_power_dbm.broadcast(station);
    const Real own_row = static_cast<double>(station);
    const Real count = static_cast<double>(stations.count);
    Real lane_row = count_from<Real>(rows.first);
    std::size_t vector_count = 0;
    for (std::size_t row = rows.first; row < rows.end;
         row += width, lane_row += static_cast<double>(width)) {
      const radio::Gain<Real> gain =
          radio::beam_gain(array, beam, seen_.get(row), element_dbi_.get(row));
      const Real sent_dbm =
          link == scene::LinkDirection::uplink ? users.power_dbm.get(row) : station_dbm;
      const Real level_mw =
          core::from_db(sent_dbm - paths.loss_db.get(row) - terminal_losses_db + gain.db) *
          gain.ratio;
      // Written so that a NaN matters, and goes on to stop the run.
      const auto matters =
          lane_row < count && !(lane_row == own_row || level_mw < negligible_mw.get(row));
      levels.level_mw.set(row, select(matters, level_mw, Real(0.0)));
      levels.vector_starts[vector_count] = static_cast<std::uint32_t>(row);
      vector_count += any(matters) ? 1 : 0;
    }
    levels.vector_count = vector_count;
  }

  /// In the downlink the station disturbs every other user; in the uplink they all disturb it.
  HWY_NOINLINE HWY_FLATTEN void add_received(std::size_t station, const Users<Real>& users,
                                             scene::LinkDirection link,
                                             const CrossPaths<Real>& paths, const Levels& levels,
                                             Column<Real>& received_mw) const {
    const radio::Array& array = snapshot_.network().ue.array;
    Real sum_mw = 0.0;
    for (const std::size_t row : std::span(levels.vector_starts).first(levels.vector_count)) {
      const radio::Gain<Real> gain = radio::beam_gain(
          array, users.own_beam.get(row),
          radio::seen_from(users.at.panel(row), radio::reversed(paths.direction.get(row))));
      const Real path_mw = levels.level_mw.get(row) * core::from_db(gain.db) * gain.ratio;
      if (link == scene::LinkDirection::downlink)
        received_mw.set(row, received_mw.get(row) + path_mw);
      sum_mw += path_mw;
    }
    if (link == scene::LinkDirection::uplink)
      received_mw[station] = static_cast<Element<Real>>(sum_of_lanes(sum_mw));
  }

  const NetworkSnapshot<Real>& snapshot_;
  std::size_t capacity_;

  // Working space, kept only to save allocating it. No result depends on an earlier call.
  Column<Real> negligible_mw_{capacity_};
  LinkDrawColumns<Real> first_draws_{capacity_}, second_draws_{capacity_};
  CrossPaths<Real> paths_{capacity_};
  DirectionColumns<Real> seen_{capacity_};  ///< In the frame of the station's panel.
  Column<Real> element_dbi_{capacity_};
  Levels levels_{capacity_};
};

}  // namespace guardband::studies::monte_carlo::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
