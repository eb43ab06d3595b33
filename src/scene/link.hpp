#pragma once

// One transmitter into one receiver, term by term.

#include <optional>
#include <vector>

#include "guardband/results/table.hpp"
#include "scene/antenna.hpp"
#include "scene/paths/signal_paths.hpp"
#include "scene/selectivity.hpp"

namespace guardband::scene {

struct Budget {
  Signal signal = Signal::carrier;
  double freq_mhz = 0.0;
  double distance_km = 0.0;
  double power_dbm =
      0.0;  ///< The part of the transmitter's power that the receiver's band and filter pass.
  double tx_feeder_loss_db = 0.0;
  double tx_elevation_deg = 0.0;
  double tx_gain_dbi = 0.0;
  PathLoss<double> loss{};
  double polarisation_loss_db = 0.0;
  double rx_elevation_deg = 0.0;
  double rx_gain_dbi = 0.0;
  double rx_feeder_loss_db = 0.0;

  /// Completes a budget that has all else: the gains of both ends add to the loss of troposcatter.
  [[nodiscard]] Budget with_tx_gain(double gain_dbi) const;
  /// From the transmitter's output to the receiver's input.
  [[nodiscard]] double coupling_db() const {
    return tx_gain_dbi - tx_feeder_loss_db - total_db(loss) - polarisation_loss_db + rx_gain_dbi -
           rx_feeder_loss_db;
  }
  [[nodiscard]] double interference_dbw() const {
    return power_dbm - core::dbm_per_dbw + coupling_db();
  }

  /// The columns of the table `budget`.
  [[nodiscard]] static std::vector<results::Heading> headings();
  [[nodiscard]] std::vector<results::Cell> cells() const;
};

/// The power sum.
[[nodiscard]] double interference_dbw(const std::vector<Budget>& budgets);

/// The table `budget`, whose rows start with what they are the budget of.
[[nodiscard]] results::Table budget_table(const std::string& subject_heading);
void add_budgets(const std::string& subject, const std::vector<Budget>& budgets,
                 results::Table& table);

struct LinkEnd {
  Antenna antenna;
  Aim aim{};
};

struct Aims {
  Aim transmitter;
  Aim receiver;
};

struct Link {
  LinkEnd transmitter;
  LinkEnd receiver;
  SignalPaths paths;

  /// One for each signal that has power. `time` takes the place of the path's own share of time.
  [[nodiscard]] std::vector<Budget> budgets(const CoupledPower& power,
                                            const PathQuery<double>& geometry,
                                            std::optional<TimeShare> time = {}) const;
  /// The same for each of several shares of time, with these aims in place of the ends' own.
  [[nodiscard]] std::vector<std::vector<Budget>> budgets_by_time(
      const CoupledPower& power, const PathQuery<double>& geometry, const Aims& aims,
      std::span<const std::optional<TimeShare>> times) const;
  /// The editions of the path, and of the antennas under these names.
  void add_editions(std::string_view transmitter_role, std::string_view receiver_role,
                    std::vector<results::ModelEdition>& editions) const;
};

void warn_that_nothing_passes(const job::Section& path);
/// Reads [path] for those signals that have power, and warns if none has.
[[nodiscard]] SignalPaths read_signal_paths(const job::Section& path, PathSetting setting,
                                            double carrier_mhz, double receiver_mhz,
                                            const CoupledPower& power);

}  // namespace guardband::scene
