#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "guardband/results/findings.hpp"
#include "scene/criterion.hpp"
#include "studies/separation/siting.hpp"

namespace guardband::studies::separation {

/// What keeps the interferer away under one criterion.
struct Separation {
  double distance_km = 0.0;     ///< NaN if no distance is enough, or the filter is not specified.
  double needed_loss_db = 0.0;  ///< Of the path, at that distance.
  double victim_gain_dbi = 0.0;
  std::vector<scene::Budget> budgets{};
  bool is_over_terrain = false;

  /// Why the distance is missing; empty if it is not.
  [[nodiscard]] std::string note() const;
};

/// What every mechanism has: the two stations, and all that lies between them.
class Scenario {
 public:
  /// `power` is what passes from the interferer, and `own_criterion` holds unless the job lists
  /// some.
  Scenario(const job::Section& job, scene::Receiver receiver, scene::Antenna interferer_antenna,
           scene::CoupledPower power,
           const std::function<scene::Criterion(scene::Receiver&)>& own_criterion);

  [[nodiscard]] const std::vector<scene::Criterion>& criteria() const { return criteria_; }
  [[nodiscard]] std::optional<double> target_km() const { return target_km_; }

  [[nodiscard]] Separation separation(const scene::Criterion& criterion) const {
    return separation(criterion, power_);
  }
  [[nodiscard]] Separation separation(const scene::Criterion& criterion,
                                      const scene::CoupledPower& power) const;

  struct Standing {
    double loss_db;
    double margin_db;  ///< For the power that it was asked about.
  };
  [[nodiscard]] Standing standing_at(double distance_km, const scene::Criterion& criterion,
                                     const scene::CoupledPower& power) const;

  /// A table with these columns, and a last one for the criterion where the job lists criteria.
  [[nodiscard]] results::Table new_table(const std::string& name,
                                         std::vector<results::Heading> headings) const;
  void add_row(results::Table& table, const scene::Criterion& criterion,
               std::vector<results::Cell> cells) const;
  /// Starts a line of the summary with the criterion's name, where the job lists criteria.
  [[nodiscard]] std::string heading(const scene::Criterion& criterion) const;

  /// Adds the distances, one for each criterion, to the summary, the tables `budget` and `target`,
  /// and the models.
  void describe(const std::vector<Separation>& separations, results::Findings& findings) const;

 private:
  [[nodiscard]] results::Table margins_table(double distance_km) const;
  [[nodiscard]] std::vector<scene::Budget> budgets_at(double distance_km,
                                                      const scene::Criterion& criterion,
                                                      const scene::CoupledPower& power) const;
  [[nodiscard]] double excess_db(const std::vector<scene::Budget>& budgets,
                                 const scene::Criterion& criterion) const;

  job::Section path_;
  scene::Receiver receiver_;
  scene::CoupledPower power_;
  bool lists_criteria_;
  std::vector<scene::Criterion> criteria_;
  Siting siting_;
  scene::Link link_;
  double interferer_margin_db_;
  std::optional<double> target_km_;
};

/// The earth station. Without a bandwidth its band is as `unstated` says.
[[nodiscard]] scene::Receiver read_earth_station(const job::Section& job,
                                                 scene::Selectivity::Width unstated);
/// The interferer's antenna, at the frequency of its carrier.
[[nodiscard]] scene::Antenna read_interferer_antenna(const job::Section& job,
                                                     const scene::Receiver& receiver);
/// `victim.inr_db` as a criterion. It reads the receiver's noise.
[[nodiscard]] scene::Criterion read_inr_criterion(const job::Section& victim,
                                                  scene::Receiver& receiver);

}  // namespace guardband::studies::separation
