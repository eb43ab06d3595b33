#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "guardband/core/error.hpp"
#include "guardband/engine/study.hpp"
#include "guardband/job/section.hpp"
#include "guardband/results/findings.hpp"
#include "scene/judgement.hpp"
#include "studies/altimeter/aircraft.hpp"
#include "studies/altimeter/airport_network.hpp"
#include "studies/altimeter/descent_plan.hpp"
#include "studies/altimeter/flight.hpp"
#include "studies/altimeter/verdicts.hpp"

namespace guardband::studies::altimeter {

/// Landings among base stations, each flown without the airport rule and with it.
class Approach {
 public:
  /// `flight` is the signal chain of the one altimeter, or null. It must outlive the approach.
  Approach(const job::Section& job, std::span<const Aircraft> fleet, const DescentPlan& plan,
           const Flight* flight);

  void add_trial(std::uint64_t seed, std::uint64_t trial, engine::Partial& partial) const;

  /// The verdicts. For one altimeter, also the table `approach`, and the distribution of
  /// desensitisation at each altitude.
  void report(const engine::Partial& partial, std::uint64_t trial_count,
              results::Findings& findings) const;

  /// The limits, then the job's own criteria; and all again as "NAME with the rule".
  [[nodiscard]] std::vector<std::string> criterion_names() const;
  [[nodiscard]] std::vector<engine::Margin> margins(const engine::Partial& partial) const;

  [[nodiscard]] results::Table replay(std::uint64_t seed, std::uint64_t trial) const {
    if (networks_.size() > 1)
      throw core::InputError("a replay is of one altimeter: add --set altimeter.fleet=NAME");
    return network().budget_table(network().draw(seed, trial));
  }

 private:
  [[nodiscard]] const AirportNetwork& network() const { return networks_.front(); }
  void add_altitudes(const LandingPowers& powers_mw, std::uint64_t seed, std::uint64_t trial,
                     engine::Partial& partial) const;
  void report_altitudes(const engine::Partial& partial, results::Findings& findings) const;
  [[nodiscard]] std::vector<scene::Judgement> judge_altitudes(const scene::Criterion& criterion,
                                                              std::size_t rule,
                                                              const engine::Partial& partial) const;
  /// The table `criteria`, and each criterion's verdict where its margin is least.
  void report_criteria(const engine::Partial& partial, results::Findings& findings) const;

  std::vector<double> altitudes_m_;
  const Flight* flight_;
  std::vector<AirportNetwork> networks_;  ///< As each of the fleet receives it.
  LimitVerdicts verdicts_;
  std::vector<scene::Criterion> criteria_;
  scene::Population population_;
};

}  // namespace guardband::studies::altimeter
