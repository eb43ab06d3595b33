// The network's own quality: the SNR, SINR and throughput of each link.
#if defined(GUARDBAND_MONTE_CARLO_QUALITY_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef GUARDBAND_MONTE_CARLO_QUALITY_INL_HPP
#undef GUARDBAND_MONTE_CARLO_QUALITY_INL_HPP
#else
#define GUARDBAND_MONTE_CARLO_QUALITY_INL_HPP
#endif

#include "studies/monte_carlo/kernel/self_interference-inl.hpp"
#include "studies/monte_carlo/results/recorder.hpp"

HWY_BEFORE_NAMESPACE();
namespace guardband::studies::monte_carlo::HWY_NAMESPACE {

template <class Real>
class NetworkQuality {
 public:
  NetworkQuality(const Scenario& scenario, NetworkSnapshot<Real>& snapshot, Recorder& recorder)
      : scenario_(scenario), snapshot_(snapshot), recorder_(recorder) {}

  void record(scene::LinkDirection link) {
    const std::size_t count = snapshot_.stations.count;

    for (std::uint32_t k = 0; k < snapshot_.users.size(); ++k) {
      self_interference_.find(k, link, inside_mw_);
      const Users<Real>& users = snapshot_.users[k];
      recorder_.add(Quantity::path_loss, users.path_loss_db.first(count));
      recorder_.add(Quantity::coupling_loss, users.coupling_loss_db.first(count));
      recorder_.add(Quantity::bs_gain, users.bs_gain_dbi.first(count));
      recorder_.add(Quantity::ue_gain, users.ue_gain_dbi.first(count));
      record_ratios(users, inside_mw_, link);
    }
  }

 private:
  static constexpr std::size_t width = lane_count<Real>;

  static Real throughput_bps_hz(const scene::ThroughputModel& model, Real sinr_db) {
    const Real bits =
        log(1.0 + core::from_db(min(sinr_db, model.max_sinr_db))) * std::numbers::log2e;
    return select(sinr_db < model.min_sinr_db, Real(0.0), bits * model.attenuation);
  }

  HWY_NOINLINE HWY_FLATTEN void find_ratios(const Users<Real>& users, const Column<Real>& inside_mw,
                                            scene::LinkDirection link) {
    const scene::Network& network = snapshot_.network();
    const scene::ThroughputModel& model = link == scene::LinkDirection::uplink
                                              ? network.uplink_throughput
                                              : network.downlink_throughput;
    const double noise_dbm = network.receiver(link).noise_dbm;
    const double noise_mw = core::from_db(noise_dbm);
    for (std::size_t row = 0; row < snapshot_.stations.count; row += width) {
      const Real power_dbm = self_interference_.power_dbm(users, link, row);
      const Real wanted_dbm = power_dbm - users.coupling_loss_db.get(row);
      const Real sinr_db = wanted_dbm - core::to_db(inside_mw.get(row) + noise_mw);
      const Real alone_bps_hz = throughput_bps_hz(model, sinr_db);
      ratio(Quantity::tx_power).set(row, power_dbm);
      ratio(Quantity::snr).set(row, wanted_dbm - noise_dbm);
      ratio(Quantity::sinr).set(row, sinr_db);
      ratio(Quantity::throughput).set(row, alone_bps_hz);
      if (!scenario_.has_interferers()) continue;

      const Real outside_mw = users.outside_mw.get(row);
      const Real interfered_db =
          wanted_dbm - core::to_db(inside_mw.get(row) + noise_mw + outside_mw);
      const Real interfered_bps_hz = throughput_bps_hz(model, interfered_db);
      ratio(Quantity::interference).set(row, core::to_db(outside_mw) - core::dbm_per_dbw);
      ratio(Quantity::inr).set(row, core::to_db(outside_mw) - noise_dbm);
      ratio(Quantity::interfered_sinr).set(row, interfered_db);
      ratio(Quantity::interfered_throughput).set(row, interfered_bps_hz);
      ratio(Quantity::throughput_loss)
          .set(row, 100.0 * (alone_bps_hz - interfered_bps_hz) / max(alone_bps_hz, 1e-20));
    }
  }

  void record_ratios(const Users<Real>& users, const Column<Real>& inside_mw,
                     scene::LinkDirection link) {
    find_ratios(users, inside_mw, link);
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
  std::size_t rows_ = snapshot_.network().has_kpis ? snapshot_.stations.capacity : 0;
  SelfInterference<Real> self_interference_{snapshot_, rows_};
  Column<Real> inside_mw_{rows_};  ///< What each link receives from the rest of the network.
  std::vector<Column<Real>> ratios_{quantities.size(), Column<Real>(rows_)};
};

}  // namespace guardband::studies::monte_carlo::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
