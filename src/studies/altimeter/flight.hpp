#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "guardband/results/table.hpp"
#include "studies/altimeter/descent_plan.hpp"
#include "studies/altimeter/signal_chain.hpp"

namespace guardband::studies::altimeter {

/// The altimeter on its way down: the echo at each altitude, and what the receiver makes of it.
class Flight {
 public:
  Flight(const job::Section& job, const DescentPlan& plan, const radio::Altimeter& altimeter);
  /// The tables [flight], [echo] and [detector].
  [[nodiscard]] static job::Keys keys();

  [[nodiscard]] const std::vector<double>& altitudes_m() const { return altitudes_m_; }

  [[nodiscard]] const SignalChain& chain() const { return chain_; }

  /// All that is random in one sweep. Levels of desensitisation share it, so that their differences
  /// are not noise.
  struct Draw {
    std::size_t altitude_index;
    std::array<Samples, 2> noise;
    std::array<double, 2> amplitude;  ///< Of the echo, over the noise without interference.
  };
  [[nodiscard]] Draw draw(std::uint64_t seed, std::uint64_t trial,
                          std::size_t altitude_index) const;

  struct Outcome {
    std::optional<double> error_cells;  ///< Nothing for a miss.
    int echoes_found = 0;               ///< Ramps whose strongest detection is the echo.
    std::int64_t noise_cells = 0;       ///< Tested, and out of the echo's reach.
    std::int64_t false_alarms = 0;      ///< Among them.
  };
  /// `ramps` is left holding the range profiles.
  [[nodiscard]] Outcome measure(const Draw& draw, double desensitisation_db,
                                std::array<RampReading, 2>& ramps) const;

  /// The table `profile`: one sweep at each of these desensitisations.
  [[nodiscard]] results::Table profile_table(const Draw& draw,
                                             std::span<const double> desensitisations_db) const;

 private:
  struct Echo {
    std::array<Samples, 2> profile;
    double amplitude;
  };

  SignalChain chain_;
  std::vector<double> altitudes_m_;

  double climb_m_s_;
  bool fades_;
  std::vector<Echo> echoes_;
};

}  // namespace guardband::studies::altimeter
