// The power that passes between one beam of every terminal in a block and a neighbour.

#if defined(GUARDBAND_MONTE_CARLO_BEAM_EXCHANGE_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef GUARDBAND_MONTE_CARLO_BEAM_EXCHANGE_INL_HPP
#undef GUARDBAND_MONTE_CARLO_BEAM_EXCHANGE_INL_HPP
#else
#define GUARDBAND_MONTE_CARLO_BEAM_EXCHANGE_INL_HPP
#endif

#include "scene/kernel/block_paths-inl.hpp"
#include "scene/sources/imt/kernel/snapshot-inl.hpp"
#include "studies/monte_carlo/results/recorder.hpp"

HWY_BEFORE_NAMESPACE();
namespace guardband::studies::monte_carlo::HWY_NAMESPACE {

using namespace scene::HWY_NAMESPACE;

/// The k-th beam of every station, or its k-th user, with one neighbour over one of its paths.
struct Exchange {
  std::size_t subject;
  const Neighbour& neighbour;
  const scene::InterferencePath& path;
  bool is_user;
  std::uint32_t k;
  double beam_mw;
  double element_mw;
  /// Set if stations differ in power: factors on the two above, by a station's `power_index`.
  const core::Numbers* beam_shares = nullptr;
  const core::Numbers* element_shares = nullptr;
  const core::Numbers* cuts_db = nullptr;  ///< Set if the job takes something off some stations.
};

template <class Real>
class BeamExchange {
 public:
  BeamExchange(NetworkSnapshot<Real>& snapshot, Recorder& recorder)
      : snapshot_(snapshot), recorder_(recorder) {}

  /// Finds all that does not depend on the beam. The beams of a station share it.
  void trace_paths(const Exchange& exchange, const scene::Pose& pose) {
    const TerminalBlock<Real> block = snapshot_.terminals(exchange.is_user, exchange.k);
    pose_ = &pose;
    paths_.trace(block, {exchange.neighbour.station, pose, snapshot_.seed, snapshot_.number},
                 exchange.path);
    turn_to_panels(block.at);
    if (exchange.is_user) {
      antennas_.assign(1, {{0, block.count}, &snapshot_.network().ue.array});
    } else {
      antennas_ = snapshot_.stations.antennas;
    }
    for (const auto& [rows, array] : antennas_)
      find_element_gains(*array, seen_, rows, element_dbi_);
  }

  /// Finds each terminal's power, and gives their sum in mW.
  double find_powers(const Exchange& exchange) {
    double relative_mw = 0.0;
    for (const AntennaRows& antenna : antennas_)
      relative_mw += exchange.path.has_own_ray() ? sum_powers<true>(exchange, antenna)
                                                 : sum_powers<false>(exchange, antenna);
    if constexpr (std::is_same_v<Real, double>) {
      if (recorder_.trace() != nullptr) add_to_trace(exchange);
    }
    return relative_mw * core::from_db(-paths_.least_loss_db());
  }

  /// Adds those powers to a column.
  void add_powers_to(Column<Real>& sum_mw) const {
    const Real scale = core::from_db(-paths_.least_loss_db());
    for (std::size_t row = 0; row < snapshot_.stations.count; row += width) {
      sum_mw.set(row, sum_mw.get(row) + relative_mw_.get(row) * scale);
    }
  }

  void record_kpis(const Exchange& exchange, bool is_focused) {
    const std::size_t count = snapshot_.stations.count;
    find_gains(exchange, is_focused);
    recorder_.add(Quantity::gain_to_victim, exchange.subject, gain_dbi_.first(count));
    recorder_.add(Quantity::victim_gain, exchange.subject, paths_.remote_gain_dbi().first(count));
    recorder_.add(Quantity::victim_path_loss, exchange.subject, paths_.loss_db().first(count));
  }

 private:
  static constexpr std::size_t width = lane_count<Real>;

  const scene::Equipment& equipment(const Exchange& exchange) const {
    return exchange.is_user ? snapshot_.network().ue : snapshot_.network().bs;
  }
  const BeamColumns<Real>& beams(const Exchange& exchange) const {
    const Users<Real>& users = snapshot_.users[exchange.k];
    return exchange.is_user ? users.own_beam : users.station_beam;
  }

  HWY_NOINLINE HWY_FLATTEN void turn_to_panels(const Terminals<Real>& ends) {
    for (std::size_t row = 0; row < snapshot_.stations.count; row += width) {
      seen_.set(row, radio::seen_from(ends.panel(row), paths_.directions().get(row)));
    }
  }

  double other_losses_db(const Exchange& exchange) const {
    return exchange.path.polarisation_loss_db() +
           exchange.neighbour.station.antenna.feeder_loss_db + equipment(exchange).body_loss_db;
  }

  /// How far below its full power a terminal sends.
  Real back_off_db(const Exchange& exchange, std::size_t row) const {
    const Real cut_db = exchange.cuts_db == nullptr ? Real(0.0)
                                                    : gather(exchange.cuts_db->data<Real>(),
                                                             snapshot_.stations.id.get(row));
    if (!exchange.is_user || exchange.neighbour.is_interferer) return cut_db;
    return cut_db + snapshot_.network().ue.max_power_dbm -
           snapshot_.users[exchange.k].power_dbm.get(row);
  }

  Real own_mw(double power_mw, const core::Numbers* shares, std::size_t row) const {
    if (shares == nullptr) return power_mw;
    return gather(shares->data<Real>(), snapshot_.stations.power_index.get(row)) * power_mw;
  }

  Real scatter_loss_db(std::size_t row, Real gain_dbi) const {
    return scene::scatter_coupling_db(paths_.scatter_weight().get(row),
                                      gain_dbi + paths_.remote_gain_dbi().get(row));
  }

  /// Powers are taken relative to the block's least loss, so that they stay within single precision
  /// however far away the neighbour is.
  template <bool may_scatter>
  HWY_NOINLINE HWY_FLATTEN double sum_powers(const Exchange& exchange, const AntennaRows& antenna) {
    const radio::Array& array = *antenna.array;
    const std::size_t end = antenna.rows.end;
    const double least_db = paths_.least_loss_db();
    const double other_db = other_losses_db(exchange);
    Real sum_mw = 0.0;
    for (std::size_t row = antenna.rows.first; row < end; row += width) {
      const Real coupling_db = paths_.remote_gain_dbi().get(row) +
                               (least_db - paths_.loss_db().get(row)) - other_db -
                               back_off_db(exchange, row);
      Real power_mw = 0.0;
      if (exchange.beam_mw > 0.0) {
        radio::Gain<Real> gain = radio::beam_gain(array, beams(exchange).get(row), seen_.get(row),
                                                  element_dbi_.get(row));
        if constexpr (may_scatter) gain.db = gain.db - scatter_loss_db(row, radio::total_dbi(gain));
        power_mw = core::from_db(coupling_db + gain.db) * gain.ratio *
                   own_mw(exchange.beam_mw, exchange.beam_shares, row);
      }
      if (exchange.element_mw > 0.0) {
        Real gain_db = radio::unfocused_gain_dbi(array, element_dbi_.get(row));
        if constexpr (may_scatter) gain_db -= scatter_loss_db(row, gain_db);
        power_mw += core::from_db(coupling_db + gain_db) *
                    own_mw(exchange.element_mw, exchange.element_shares, row);
      }
      relative_mw_.set(row, power_mw);
      sum_mw += select(count_from<Real>(row) < static_cast<double>(end), power_mw, Real(0.0));
    }
    return sum_of_lanes(sum_mw);
  }

  Real gain_dbi(const Exchange& exchange, const radio::Array& array, bool is_focused,
                std::size_t row) const {
    if (!is_focused) return radio::unfocused_gain_dbi(array, element_dbi_.get(row));
    return radio::total_dbi(
        radio::beam_gain(array, beams(exchange).get(row), seen_.get(row), element_dbi_.get(row)));
  }

  HWY_NOINLINE HWY_FLATTEN void find_gains(const Exchange& exchange, bool is_focused) {
    for (const auto& [rows, array] : antennas_) {
      for (std::size_t row = rows.first; row < rows.end; row += width)
        gain_dbi_.set(row, gain_dbi(exchange, *array, is_focused, row));
    }
  }

  HWY_NOINLINE void add_to_trace(const Exchange& exchange) {
    const Terminals<Real>& ends = snapshot_.terminals(exchange.is_user, exchange.k).at;
    const Users<Real>& users = snapshot_.users[exchange.k];
    const bool has_time = exchange.path.time().kind != scene::PathTime::Kind::steady;
    for (std::size_t row = 0; row < snapshot_.stations.count; ++row) {
      for (const bool is_focused : {true, false}) {
        const double power_mw = is_focused
                                    ? own_mw(exchange.beam_mw, exchange.beam_shares, row)
                                    : own_mw(exchange.element_mw, exchange.element_shares, row);
        if (power_mw * core::from_db(-back_off_db(exchange, row)) == 0.0) continue;
        const double own_gain_dbi = gain_dbi(
            exchange,
            exchange.is_user ? snapshot_.network().ue.array : snapshot_.stations.array_of(row),
            is_focused, row);
        scene::PathLoss<double> loss = paths_.terms(row);
        if (exchange.path.has_own_ray()) loss.basic_db += scatter_loss_db(row, own_gain_dbi);
        recorder_.trace()->add_link(
            {.subject = exchange.subject,
             .is_user = exchange.is_user,
             .is_focused = is_focused,
             .station = snapshot_.stations.id[row],
             .user = exchange.k,
             .place_m = {ends.x_m[row], ends.y_m[row], ends.height_m[row]},
             .indoors = ends.indoors[row],
             .power_dbm = core::to_db(power_mw) - back_off_db(exchange, row),
             .gain_dbi = own_gain_dbi,
             .elevation_deg = radio::elevation_deg_of(paths_.directions().get(row)),
             .distance_m = paths_.distance_m(row),
             .loss = loss,
             .other_losses_db = other_losses_db(exchange),
             .neighbour_gain_dbi = paths_.remote_gain_dbi()[row],
             .user_distance_m = users.slant_m[row],
             .coupling_loss_db = users.coupling_loss_db[row],
             .freq_mhz = exchange.path.setting().freq_mhz,
             .time_pct = has_time ? paths_.time_pct(row) : std::nan(""),
             .neighbour_point = pose_->point});
      }
    }
  }

  NetworkSnapshot<Real>& snapshot_;
  Recorder& recorder_;
  std::size_t rows_ = snapshot_.stations.capacity;
  const scene::Pose* pose_ = nullptr;  ///< Of the paths in hand.
  std::vector<AntennaRows> antennas_;  ///< Of their local ends.
  BlockPaths<Real> paths_{rows_};
  DirectionColumns<Real> seen_{rows_};  ///< The ray in each panel's frame.
  Column<Real> element_dbi_{rows_};
  Column<Real> gain_dbi_{rows_};
  Column<Real> relative_mw_{rows_};
};

}  // namespace guardband::studies::monte_carlo::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
