#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "engine/solve/crossings.hpp"
#include "engine/solve/solution.hpp"
#include "guardband/core/error.hpp"
#include "guardband/engine/solve.hpp"

namespace guardband::engine {
namespace {

class SolvingStudy final : public Study {
 public:
  SolvingStudy(job::Job job, std::size_t case_index, const job::Unknown& unknown,
               SectionReader reader)
      : job_(std::move(job)),
        case_index_(case_index),
        reader_(std::move(reader)),
        solution_{unknown} {
    // A warning that only one end of the range draws may not hold at the solution.
    read_at(unknown.from);
    const std::vector<std::string> first_warnings = warnings_;
    read_at(unknown.to);
    for (const std::string& warning : warnings_) {
      if (std::ranges::count(first_warnings, warning) > 0) job_.warn(warning);
    }
    solution_.criteria = study_->workload().criteria;
    check_criterion();
  }

  [[nodiscard]] Workload workload() const override {
    Workload workload = study_->workload();
    workload.has_stages = true;
    workload.tallies_key.clear();
    const std::size_t trial_count = solution_.unknown.step_count + 12;
    workload.pass_count *= static_cast<double>(trial_count);
    workload.notes.push_back(fmt::format("[solve] does that work about {} times", trial_count));
    return workload;
  }

  void prepare(Stages& stages, Purpose purpose) override {
    solution_.crossings =
        find_crossings(solution_.unknown, [&](double value) { return run_trial(stages, value); });
    stages.on_all_ranks([&] { read_at(solution_.chosen().value); });
    study_->prepare(stages, purpose);
  }

  void evaluate(ItemRange items, Partial& partial) const override {
    study_->evaluate(items, partial);
  }

  [[nodiscard]] std::uint64_t next_stop_check(std::uint64_t item_count) const override {
    return study_->next_stop_check(item_count);
  }

  [[nodiscard]] bool has_enough(const Partial& partial) const override {
    return study_->has_enough(partial);
  }

  [[nodiscard]] std::optional<Survey> survey() const override { return study_->survey(); }

  [[nodiscard]] results::Findings finish(const Partial& partial,
                                         std::uint64_t item_count) const override {
    results::Findings findings = study_->finish(partial, item_count);
    const std::vector<std::string> known = job_.warnings();
    for (const std::string& warning : warnings_) {
      if (std::ranges::count(known, warning) + std::ranges::count(findings.warnings, warning) == 0)
        findings.warnings.push_back(warning);
    }
    solution_.add_to(findings);
    return findings;
  }

  [[nodiscard]] results::Table replay(std::uint64_t /*item*/) const override {
    const job::Unknown& unknown = solution_.unknown;
    throw core::InputError(
        unknown.where, fmt::format("a replay needs one value: add --set {}=VALUE", unknown.key));
  }

 private:
  void read_at(double value) {
    // The last study goes only once the next is built, so that the two share their terrain.
    warnings_ = job_.read_trial(case_index_, solution_.unknown, value,
                                [&](const job::Section& root) { study_ = reader_(root); });
  }

  void check_criterion() const {
    const job::Unknown& unknown = solution_.unknown;
    if (solution_.criteria.empty())
      throw core::InputError(
          unknown.where,
          "solve: this job has no margin. It needs a criterion; in a separation "
          "study a [target], for an area a [fixed_distance] with its table `power`, and for an "
          "altimeter a [network] or an emitter's distance_m");
    if (!unknown.criterion.empty() &&
        std::ranges::count(solution_.criteria, unknown.criterion) == 0)
      throw core::InputError(unknown.criterion_where,
                             fmt::format("solve.criterion: the job has no \"{}\", but {}",
                                         unknown.criterion, core::listed(solution_.criteria)));
  }

  /// The least of the margins that are asked about, and of each end of their intervals.
  [[nodiscard]] Conclusion least_margin(const std::vector<Margin>& margins) const {
    const std::string& wanted = solution_.unknown.criterion;
    std::size_t worst = margins.size();
    core::Estimate least_db{HUGE_VAL, HUGE_VAL, HUGE_VAL};
    for (std::size_t i = 0; i < margins.size(); ++i) {
      if (!wanted.empty() && solution_.criteria[i] != wanted) continue;
      const core::Estimate& own_db = margins[i].db;
      if (std::isnan(own_db.value))
        throw core::InputError(
            solution_.unknown.where,
            fmt::format("solve: {} has no margin in a part of the range. The radials of an area "
                        "must reach beyond its fixed distance",
                        solution_.criteria[i]));
      if (worst == margins.size() || own_db.value < least_db.value) worst = i;
      least_db = core::least_of(least_db, own_db);
    }
    return {least_db.value, least_db.low, least_db.high, margins.at(worst).from_edge_m,
            static_cast<double>(worst)};
  }

  Trial run_trial(Stages& stages, double value) {
    stages.on_all_ranks([&] { read_at(value); });
    study_->prepare(stages, Purpose::margins);
    const Conclusion found = stages.run(*study_, [&](Partial& partial, std::uint64_t /*count*/) {
      return least_margin(study_->margins(std::exchange(partial, {})));
    });
    return {value, {{found[0], found[1], found[2]}, found[3]}, static_cast<std::size_t>(found[4])};
  }

  job::Job job_;
  std::size_t case_index_;
  SectionReader reader_;
  Solution solution_;
  // At the value that was read last.
  std::unique_ptr<Study> study_;
  std::vector<std::string> warnings_;
};

}  // namespace

std::unique_ptr<Study> solving_study(const job::Job& job, std::size_t case_index,
                                     const job::Unknown& unknown, SectionReader reader) {
  return std::make_unique<SolvingStudy>(job, case_index, unknown, std::move(reader));
}

}  // namespace guardband::engine
