// What an IMT network holds while a snapshot is worked out, with a row for each active station.

#if defined(GUARDBAND_SCENE_SNAPSHOT_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef GUARDBAND_SCENE_SNAPSHOT_INL_HPP
#undef GUARDBAND_SCENE_SNAPSHOT_INL_HPP
#else
#define GUARDBAND_SCENE_SNAPSHOT_INL_HPP
#endif

#include "scene/kernel/source-inl.hpp"
#include "scene/sources/imt/topology/topology.hpp"

HWY_BEFORE_NAMESPACE();
namespace guardband::scene::HWY_NAMESPACE {

/// Neighbouring rows that have one antenna. A stage that takes them in order may write a whole
/// vector past the end of each.
struct AntennaRows {
  Rows rows;
  const radio::Array* array;
};

template <class Real>
struct Stations {
  std::size_t capacity;
  std::size_t count = 0;
  Terminals<Real> at{capacity};
  /// Random numbers follow this number, not the row, so they are the same on any vector width.
  Column<Real> id{capacity};
  Column<Real> azimuth_turns{capacity}, floor_m{capacity};
  std::vector<AntennaRows> antennas{};
  Column<Real> power_index{capacity};     ///< Among the powers of the channel, if it has several.
  Column<Real> beam_power_dbm{capacity};  ///< Only for KPIs.

  [[nodiscard]] const radio::Array& array_of(std::size_t row) const {
    return *std::ranges::upper_bound(antennas, row, {}, [](const AntennaRows& run) {
              return run.rows.end;
            })->array;
  }
};

/// The k-th user of every station, and its link.
template <class Real>
struct Users {
  std::size_t capacity;
  Terminals<Real> at{capacity};
  Column<Real> first_place_draw{capacity}, second_place_draw{capacity};  ///< Uniform numbers.
  Column<Real> offset_x_m{capacity}, offset_y_m{capacity};               ///< From its station.
  DirectionColumns<Real> direction{capacity};  ///< The unit vector from its station.
  Column<Real> ground_m{capacity}, slant_m{capacity};
  Column<Real> turn_draw{capacity}, tilt_draw{capacity};  ///< Uniform numbers for its panel.
  BeamColumns<Real> station_beam{capacity}, own_beam{capacity};
  Column<Real> path_loss_db{capacity}, bs_gain_dbi{capacity}, ue_gain_dbi{capacity};
  Column<Real> coupling_loss_db{capacity}, power_dbm{capacity};
  Column<Real> outside_mw{capacity};  ///< What its link receives from interferers.
};

/// The state that the stages of a snapshot share.
template <class Real>
struct NetworkSnapshot {
  const Deployment& deployment;
  const Topology& topology;
  std::uint64_t seed;
  Stations<Real> stations;
  std::vector<Users<Real>> users{};
  std::uint64_t number = 0;
  std::uint64_t end = 0;          ///< The snapshots up to here will follow.
  std::size_t channel_index = 0;  ///< Of the stations in hand.

  [[nodiscard]] const SiteChannel& channel() const { return deployment.channels[channel_index]; }
  [[nodiscard]] const Network& network() const { return channel().network; }

  /// The stations, or the k-th user of each.
  [[nodiscard]] TerminalBlock<Real> terminals(bool is_user, std::uint32_t k) const {
    return {is_user ? users[k].at : stations.at, stations.count, stations.id, is_user ? k : 0,
            is_user};
  }
  [[nodiscard]] core::StreamKey stream(std::string_view name) const { return {seed, name}; }
};

}  // namespace guardband::scene::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
