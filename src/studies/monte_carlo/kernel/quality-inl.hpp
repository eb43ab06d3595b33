// The network's own quality. The k-th users of all active stations share resource blocks, so every
// pair of a station and such a user is a path of interference.
#if defined(GUARDBAND_MONTE_CARLO_QUALITY_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef GUARDBAND_MONTE_CARLO_QUALITY_INL_HPP
#undef GUARDBAND_MONTE_CARLO_QUALITY_INL_HPP
#else
#define GUARDBAND_MONTE_CARLO_QUALITY_INL_HPP
#endif

#include "scene/sources/imt/kernel/users-inl.hpp"
#include "studies/monte_carlo/results/recorder.hpp"

HWY_BEFORE_NAMESPACE();
namespace guardband::studies::monte_carlo::HWY_NAMESPACE {

using namespace scene::HWY_NAMESPACE;

template <class Real>
class NetworkQuality {
 public:
  NetworkQuality(const Scenario& scenario, NetworkSnapshot<Real>& snapshot, Recorder& recorder)
      : scenario_(scenario), snapshot_(snapshot), recorder_(recorder) {}

  void record(scene::LinkDirection link) {
    const std::size_t count = snapshot_.stations.count;

    for (std::uint32_t k = 0; k < snapshot_.users.size(); ++k) {
      begin_links(k, link);
      for (std::size_t station = 0; station < count; ++station) {
        if (station % 2 == 0) {
          reach_ = reach_of(station, std::min(station + 1, count - 1));
          draw_for_two_stations(station, k);
        }
        reach_ = reach_of(station, station);
        find_paths(station, k);
        find_levels(station, k, link);
        add_interference(station, k, link);
      }
      const Users<Real>& users = snapshot_.users[k];
      recorder_.add(Quantity::path_loss, users.path_loss_db.first(count));
      recorder_.add(Quantity::coupling_loss, users.coupling_loss_db.first(count));
      recorder_.add(Quantity::bs_gain, users.bs_gain_dbi.first(count));
      recorder_.add(Quantity::ue_gain, users.ue_gain_dbi.first(count));
      record_ratios(users, link);
    }
  }

 private:
  static constexpr std::size_t width = lane_count<Real>;

  /// Of the stations in these rows together. Indoors it is their own floors, whose rows are
  /// adjacent.
  Rows reach_of(std::size_t first, std::size_t last) const {
    const Stations<Real>& stations = snapshot_.stations;
    const auto& buildings = snapshot_.topology.buildings;
    if (!buildings) return {0, stations.count};
    const auto room = [&](std::size_t row) {
      return static_cast<std::uint32_t>(stations.id[row]) /
             static_cast<std::uint32_t>(buildings->stations_per_floor);
    };
    while (first > 0 && room(first - 1) == room(first)) --first;
    while (last + 1 < stations.count && room(last + 1) == room(last)) ++last;
    return {first - first % width, last + 1};
  }

  std::uint32_t pair_draw(std::size_t station, std::uint32_t k) const {
    return static_cast<std::uint32_t>(
        static_cast<std::size_t>(snapshot_.stations.id[station]) * snapshot_.users.size() + k);
  }

  /// Four words serve two links; Box and Muller's method gives their two normal deviates.
  HWY_NOINLINE HWY_FLATTEN void draw_for_two_stations(std::size_t station, std::uint32_t k) {
    const core::StreamKey key = snapshot_.stream("pairs");
    const std::uint32_t draw = pair_draw(station, k);
    for (std::size_t row = reach_.first; row < reach_.end; row += width) {
      const auto draws = uniforms(key, snapshot_.number, snapshot_.stations.id.get(row), draw);
      sight_[0].set(row, draws[0]);
      sight_[1].set(row, draws[1]);
      shadowing_[0].set(row, draws[2]);
      shadowing_[1].set(row, draws[3]);
    }
    for (std::size_t row = reach_.first; row < reach_.end; row += width) {
      const Real radius = sqrt(-2.0 * log(shadowing_[0].get(row)));
      const SinCos<Real> phase = sin_cos_turns(shadowing_[1].get(row));
      shadowing_[0].set(row, radius * phase.cos);
      shadowing_[1].set(row, radius * phase.sin);
    }
  }

  /// With wrap-around, to the nearest of the user's copies.
  scene::Offset<Real> offset_m(std::size_t station, const Terminals<Real>& users,
                               std::size_t row) const {
    const Terminals<Real>& stations = snapshot_.stations.at;
    const scene::Offset<Real> direct{users.x_m.get(row) - stations.x_m.broadcast(station),
                                     users.y_m.get(row) - stations.y_m.broadcast(station)};
    scene::Offset<Real> best = direct;
    for (const scene::Point& shift_m : snapshot_.topology.wrap_shifts_m) {
      const scene::Offset<Real> copy{direct.x + shift_m[0], direct.y + shift_m[1]};
      const auto is_nearer = square(copy.x) + square(copy.y) < square(best.x) + square(best.y);
      best = {select(is_nearer, copy.x, best.x), select(is_nearer, copy.y, best.y)};
    }
    return best;
  }

  /// From one station to the k-th user of every station.
  HWY_NOINLINE HWY_FLATTEN void find_paths(std::size_t station, std::uint32_t k) {
    const Stations<Real>& stations = snapshot_.stations;
    const Terminals<Real>& users = snapshot_.users[k].at;
    for (std::size_t row = reach_.first; row < reach_.end; row += width) {
      const scene::Offset<Real> apart_m = offset_m(station, users, row);
      const Real rise_m = users.height_m.get(row) - stations.at.height_m.broadcast(station);
      const Real ground_m2 = max(square(apart_m.x) + square(apart_m.y), 1e-12);
      const Real slant_m = sqrt(ground_m2 + square(rise_m));
      const Real per_m = 1.0 / slant_m;
      direction_.set(row, {apart_m.x * per_m, apart_m.y * per_m, rise_m * per_m});
      ground_m_.set(row, sqrt(ground_m2));
      slant_m_.set(row, slant_m);
    }
    for (std::size_t row = reach_.first; row < reach_.end; row += width) {
      loss_db_.set(
          row, open_link_loss_db(snapshot_, ground_m_.get(row), slant_m_.get(row),
                                 users.indoors.get(row),
                                 {sight_[station % 2].get(row), shadowing_[station % 2].get(row)}));
    }
    if (const auto& buildings = snapshot_.topology.buildings) add_walls(*buildings, station, k);
  }

  /// Nothing passes between floors or between buildings.
  HWY_NOINLINE HWY_FLATTEN void add_walls(const scene::Buildings& buildings, std::size_t station,
                                          std::uint32_t k) {
    const Stations<Real>& stations = snapshot_.stations;
    const core::StreamKey key = snapshot_.stream("walls");
    const Real room = floor_index(buildings, stations.id.broadcast(station));
    for (std::size_t row = reach_.first; row < reach_.end; row += width) {
      const Real id = stations.id.get(row);
      const Real indoors = snapshot_.users[k].at.indoors.get(row);
      const auto is_same_room = floor_index(buildings, id) == room;
      Real loss_db = loss_db_.get(row);
      if (any(is_same_room && indoors == 0.0)) {
        loss_db += wall_loss_db(buildings, direction_.get(row), indoors,
                                uniforms(key, snapshot_.number, id, pair_draw(station, k))[0]);
      }
      loss_db_.set(row, select(is_same_room, loss_db, Real(blocked_loss_db)));
    }
  }

  Real power_dbm(const Users<Real>& users, scene::LinkDirection link, std::size_t row) const {
    return link == scene::LinkDirection::uplink ? users.power_dbm.get(row) : Real(beam_power_dbm_);
  }

  /// Finds how much may reach each user's antenna and still be left out: even at its peak gain, all
  /// such paths together stay under a thousandth of the noise, which is 0.005 dB.
  HWY_NOINLINE HWY_FLATTEN void begin_links(std::uint32_t k, scene::LinkDirection link) {
    const scene::Network& network = snapshot_.network;
    const std::size_t count = snapshot_.stations.count;
    const double negligible_dbm =
        network.receiver(link).noise_dbm - 30.0 - core::to_db(static_cast<double>(count));
    for (std::size_t row = 0; row < count; row += width) {
      const Real peak_dbi = max(snapshot_.users[k].own_beam.correction_db.get(row) + ue_peak_dbi_,
                                network.ue.array.min_gain_dbi.value_or(-blocked_loss_db));
      negligible_mw_.set(row, core::from_db(negligible_dbm - peak_dbi));
      inside_mw_.set(row, 0.0);
    }
  }

  /// What passes between one station and each other user, but for the gain of that user. Lists the
  /// rows where any of it matters.
  HWY_NOINLINE HWY_FLATTEN void find_levels(std::size_t station, std::uint32_t k,
                                            scene::LinkDirection link) {
    const scene::Network& network = snapshot_.network;
    const Stations<Real>& stations = snapshot_.stations;
    const Users<Real>& users = snapshot_.users[k];
    const Rows reach = reach_;
    const radio::Facing<Real> panel{stations.at.azimuth.broadcast(station),
                                    stations.at.elevation.broadcast(station)};
    for (std::size_t row = reach.first; row < reach.end; row += width)
      seen_.set(row, radio::seen_from(panel, direction_.get(row)));
    find_element_gains(network.bs.array, seen_, reach, element_dbi_);

    const radio::Beam<Real> beam = users.station_beam.broadcast(station);
    const Real terminal_losses_db = network.terminal_losses_db();
    const Real own_index = static_cast<double>(station);
    const Real count = static_cast<double>(stations.count);
    Real index = count_from<Real>(reach.first);
    std::size_t listed = 0;
    for (std::size_t row = reach.first; row < reach.end;
         row += width, index += static_cast<double>(width)) {
      const radio::Gain<Real> gain =
          radio::beam_gain(network.bs.array, beam, seen_.get(row), element_dbi_.get(row));
      const Real level_mw = core::from_db(power_dbm(users, link, row) - loss_db_.get(row) -
                                          terminal_losses_db + gain.db) *
                            gain.ratio;
      const auto matters =
          index < count && !(index == own_index || level_mw < negligible_mw_.get(row));
      level_mw_.set(row, select(matters, level_mw, Real(0.0)));
      rows_that_matter_[listed] = static_cast<std::uint32_t>(row);
      listed += any(matters) ? 1 : 0;
    }
    count_that_matter_ = listed;
  }

  /// In the downlink the station disturbs every other user; in the uplink they all disturb it.
  HWY_NOINLINE HWY_FLATTEN void add_interference(std::size_t station, std::uint32_t k,
                                                 scene::LinkDirection link) {
    const radio::Array& array = snapshot_.network.ue.array;
    const Users<Real>& users = snapshot_.users[k];
    Real sum_mw = 0.0;
    for (const std::size_t row : std::span(rows_that_matter_).first(count_that_matter_)) {
      const radio::Gain<Real> gain = radio::beam_gain(
          array, users.own_beam.get(row),
          radio::seen_from(users.at.panel(row), radio::reversed(direction_.get(row))));
      const Real received_mw = level_mw_.get(row) * core::from_db(gain.db) * gain.ratio;
      if (link == scene::LinkDirection::downlink)
        inside_mw_.set(row, inside_mw_.get(row) + received_mw);
      sum_mw += received_mw;
    }
    if (link == scene::LinkDirection::uplink)
      inside_mw_[station] = static_cast<Element<Real>>(sum_of_lanes(sum_mw));
  }

  static Real throughput_bps_hz(const scene::ThroughputModel& model, Real sinr_db) {
    const Real bits =
        log(1.0 + core::from_db(min(sinr_db, model.max_sinr_db))) * std::numbers::log2e;
    return select(sinr_db < model.min_sinr_db, Real(0.0), bits * model.attenuation);
  }

  HWY_NOINLINE HWY_FLATTEN void find_ratios(const Users<Real>& users, scene::LinkDirection link) {
    const scene::Network& network = snapshot_.network;
    const scene::ThroughputModel& model = link == scene::LinkDirection::uplink
                                              ? network.uplink_throughput
                                              : network.downlink_throughput;
    const double noise_dbm = network.receiver(link).noise_dbm;
    const double noise_mw = core::from_db(noise_dbm);
    for (std::size_t row = 0; row < snapshot_.stations.count; row += width) {
      const Real wanted_dbm = power_dbm(users, link, row) - users.coupling_loss_db.get(row);
      const Real sinr_db = wanted_dbm - core::to_db(inside_mw_.get(row) + noise_mw);
      const Real alone_bps_hz = throughput_bps_hz(model, sinr_db);
      ratio(Quantity::tx_power).set(row, power_dbm(users, link, row));
      ratio(Quantity::snr).set(row, wanted_dbm - noise_dbm);
      ratio(Quantity::sinr).set(row, sinr_db);
      ratio(Quantity::throughput).set(row, alone_bps_hz);
      if (!scenario_.has_interferers()) continue;

      const Real outside_mw = users.outside_mw.get(row);
      const Real interfered_db =
          wanted_dbm - core::to_db(inside_mw_.get(row) + noise_mw + outside_mw);
      const Real interfered_bps_hz = throughput_bps_hz(model, interfered_db);
      ratio(Quantity::interference).set(row, core::to_db(outside_mw) - core::dbm_per_dbw);
      ratio(Quantity::inr).set(row, core::to_db(outside_mw) - noise_dbm);
      ratio(Quantity::interfered_sinr).set(row, interfered_db);
      ratio(Quantity::interfered_throughput).set(row, interfered_bps_hz);
      ratio(Quantity::throughput_loss)
          .set(row, 100.0 * (alone_bps_hz - interfered_bps_hz) / max(alone_bps_hz, 1e-20));
    }
  }

  void record_ratios(const Users<Real>& users, scene::LinkDirection link) {
    find_ratios(users, link);
    const std::size_t count = snapshot_.stations.count;
    for (const Quantity quantity :
         {Quantity::tx_power, Quantity::snr, Quantity::sinr, Quantity::throughput}) {
      recorder_.add(quantity, ratio(quantity).first(count));
    }
    if (!scenario_.has_interferers()) return;
    for (const Quantity quantity :
         {Quantity::interference, Quantity::inr, Quantity::interfered_sinr,
          Quantity::interfered_throughput, Quantity::throughput_loss}) {
      recorder_.add(quantity, ratio(quantity).first(count));
    }
  }

  Column<Real>& ratio(Quantity quantity) { return ratios_[static_cast<std::size_t>(quantity)]; }

  const Scenario& scenario_;
  NetworkSnapshot<Real>& snapshot_;
  Recorder& recorder_;
  Rows reach_;  ///< Of the station in hand.
  std::size_t rows_ = snapshot_.network.has_kpis ? snapshot_.stations.capacity : 0;
  double beam_power_dbm_ = snapshot_.network.beam_power_dbm();
  double ue_peak_dbi_ = radio::peak_gain_dbi(snapshot_.network.ue.array);
  std::array<Column<Real>, 2> sight_{Column<Real>(rows_), Column<Real>(rows_)};
  std::array<Column<Real>, 2> shadowing_ = sight_;
  DirectionColumns<Real> direction_{rows_};
  DirectionColumns<Real> seen_{rows_};
  Column<Real> ground_m_{rows_};
  Column<Real> slant_m_{rows_};
  Column<Real> element_dbi_{rows_};
  Column<Real> loss_db_{rows_};
  Column<Real> level_mw_{rows_};
  Column<Real> negligible_mw_{rows_};
  std::vector<std::uint32_t> rows_that_matter_ = std::vector<std::uint32_t>(rows_);
  std::size_t count_that_matter_ = 0;
  Column<Real> inside_mw_{rows_};  ///< What each link receives from the rest of the network.
  std::vector<Column<Real>> ratios_{quantities.size(), Column<Real>(rows_)};
};

}  // namespace guardband::studies::monte_carlo::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
