#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "guardband/core/intervals.hpp"
#include "guardband/engine/study.hpp"
#include "studies/altimeter/aircraft.hpp"
#include "studies/altimeter/airport_network.hpp"

namespace guardband::studies::altimeter {

/// What one landing puts into one altimeter, by altitude.
using LandingPowers = std::vector<ByRule<ByLimit<double>>>;

/// Judges each limit of each altimeter. A landing exceeds a limit if it does so at any altitude.
class LimitVerdicts {
 public:
  /// `networks` has one for each of the fleet.
  LimitVerdicts(const job::Section& job, std::span<const Aircraft> fleet,
                std::span<const AirportNetwork> networks);

  /// Takes the powers into each of the fleet, in mW.
  void add_landing(std::span<const LandingPowers> powers_mw, engine::Partial& partial) const;

  /// The table `verdicts`, and the first lines of the summary.
  void report(const engine::Partial& partial, std::uint64_t trial_count,
              results::Findings& findings) const;

  /// Of the limits that any of the fleet has.
  [[nodiscard]] std::vector<std::string> limit_names() const;

  /// For each of those, over the fleet.
  [[nodiscard]] std::vector<engine::Margin> margins(const engine::Partial& partial,
                                                    std::size_t rule) const;

 private:
  struct Member {
    std::string name;
    ByLimit<double> limits_dbw;  ///< Infinite for one that it lacks.
  };

  struct Verdict {
    core::Estimate failing_pct;
    core::Estimate margin_db;
    std::string word;
  };

  /// The member one past the last is the fleet, which fails when any member does.
  [[nodiscard]] Verdict verdict_of(const engine::Partial& partial, std::size_t member,
                                   scene::AltimeterLimit limit, std::size_t rule) const;
  [[nodiscard]] bool has(std::size_t member, scene::AltimeterLimit limit) const;
  [[nodiscard]] std::string describe(const engine::Partial& partial, scene::AltimeterLimit limit,
                                     std::size_t rule) const;

  std::vector<Member> members_;
  double allowed_pct_;
};

}  // namespace guardband::studies::altimeter
