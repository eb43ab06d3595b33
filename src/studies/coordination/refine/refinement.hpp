#pragma once

#include <cstddef>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "studies/coordination/refine/candidates.hpp"
#include "studies/coordination/refine/places.hpp"
#include "studies/coordination/refine/sketch.hpp"
#include "studies/coordination/scenario.hpp"

namespace guardband::studies::coordination {

/// Chooses the radials of each stage from all that the earlier ones found. Every rank has its own,
/// and they all choose alike.
class Refinement {
 public:
  static constexpr std::size_t max_radials = 2'000'000;  ///< Stated in docs/limits.md.

  explicit Refinement(const Scenario& scenario) : scenario_(scenario), places_(scenario) {}

  [[nodiscard]] const Places& places() const { return places_; }
  [[nodiscard]] std::size_t radial_count() const { return radial_count_; }

  /// Those of the job itself.
  [[nodiscard]] std::set<RadialAt> first_radials() const;

  void add(RadialAt radial, SweptRadial found);

  /// None once all has settled. `cuts_db` is the cut in power so far, by group and then by pair of
  /// a criterion and a fixed distance; empty if the job has no such distance.
  [[nodiscard]] std::set<RadialAt> next_radials(std::vector<double> cuts_db);

  /// Each site has a power limit of its own. All other positions are one more group.
  [[nodiscard]] std::size_t group_of(std::size_t position) const;

  /// What more radials may still change of each area, as a share of it.
  [[nodiscard]] std::vector<double> error_shares() const;

  /// Whether it came to its limit while a cut in power was still rising.
  [[nodiscard]] bool has_unsettled_power() const { return has_unsettled_power_; }

  [[nodiscard]] std::string describe() const;

 private:
  struct Stage {
    std::size_t radial_count;
    std::vector<double> areas_km2;
  };

  [[nodiscard]] double change_since(double radial_factor, std::size_t criterion) const;
  void choose(std::vector<Candidate> candidates, std::size_t most,
              std::set<RadialAt>& radials) const;
  void add_crests(std::set<RadialAt>& radials);
  void add_boresights(std::set<RadialAt>& radials) const;
  void add_probes(std::set<RadialAt>& radials) const;
  [[nodiscard]] std::vector<Candidate> area_candidates();
  [[nodiscard]] std::vector<Candidate> power_candidates(std::vector<double> cuts_db);

  const Scenario& scenario_;
  Places places_;
  std::size_t radial_count_ = 0;
  std::vector<AreaSketch> sketches_;
  std::vector<Stage> stages_;
  std::vector<double> cuts_db_;
  std::vector<std::size_t> quiet_stages_;  ///< How many in a row have left each cut as it was.
  bool have_areas_settled_ = false;
  bool has_unsettled_power_ = false;
};

}  // namespace guardband::studies::coordination
