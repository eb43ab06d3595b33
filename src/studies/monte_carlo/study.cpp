#include "studies/monte_carlo/study.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "studies/monte_carlo/contributors/findings.hpp"
#include "studies/monte_carlo/contributors/remedies.hpp"
#include "studies/monte_carlo/contributors/tally.hpp"
#include "studies/monte_carlo/kernel/snapshots.hpp"
#include "studies/monte_carlo/results/findings.hpp"
#include "studies/monte_carlo/sampling.hpp"

namespace guardband::studies::monte_carlo {
namespace {

class MonteCarlo final : public engine::Study {
 public:
  static constexpr double max_kept_samples = 2e7;

  MonteCarlo(const job::Section& job, core::Kernel kernel)
      : scenario_(read_scenario(job)),
        criteria_(read_criteria(job, scenario_)),
        snapshots_(static_cast<std::uint64_t>(job.whole_number("snapshots"))),
        keeps_samples_(job.flag("keep_samples")),
        finds_remedy_(job.has("find_remedy") && job.flag("find_remedy")),
        kernel_(kernel) {
    if (job.has("stop_within_db")) {
      stop_within_db_ = job.number("stop_within_db");
      if (criteria_.empty()) job.fail("stop_within_db", "needs a [[criterion]]");
    }
    if (keeps_samples_ && scenario_.victims.empty()) job.fail("keep_samples", "needs a [victim]");
    if (kept_samples() > max_kept_samples) {
      job.fail("keep_samples", fmt::format("that is {:.0f} samples; the limit is {:.0f}",
                                           kept_samples(), max_kept_samples));
    }
    check_contributors(job);
    choose_sampling(job, scenario_);
    if (scenario_.thinning && !stop_within_db_) thin_run_key_ = thin_run_key(job, scenario_);
  }

  [[nodiscard]] engine::Workload workload() const override {
    constexpr double bytes_per_row = 256.0;
    constexpr double tables_mb = 2.0;
    const scene::Topology& topology = scenario_.topology;
    const auto rows = static_cast<double>(block_capacity(scenario_) * (users_drawn(scenario_) + 2));
    const bool lists_stations = std::holds_alternative<scene::FixedStations>(topology.stations);
    engine::Workload workload{
        .item_count = snapshots_,
        .item_noun = "snapshot",
        .extension_key = "snapshots",
        .max_range = keeps_samples_ ? 100'000 : never,
        .rank_memory_mb = tables_mb + (lists_stations ? topology.station_count * 72e-6 : 0.0) +
                          kept_samples() * 64e-6,
        .thread_memory_mb = rows * bytes_per_row * 1e-6,
        .notes = {fmt::format(
            "{:.0f} stations, {:.1f} active on average, within {:.3g} km on a {} Earth",
            topology.mean_station_count, topology.mean_station_count * scenario_.network.load,
            topology.radius_m / 1000.0, topology.is_curved ? "curved" : "flat")}};
    for (const Neighbour& neighbour : scenario_.neighbours) {
      workload.notes.insert(workload.notes.end(), neighbour.terrain_notes.begin(),
                            neighbour.terrain_notes.end());
    }
    workload.criteria = names_of(criteria_);
    workload.has_stages = finds_remedy_;
    workload.tallies_key = thin_run_key_;
    constexpr double distribution_mb = 0.04;
    const std::size_t distribution_count =
        (scenario_.neighbours.size() + 1) * (scenario_.network.has_kpis ? 8 : 1);
    workload.result_mb +=
        distribution_mb * static_cast<double>(distribution_count) + kept_samples() * 16e-6;
    if (scenario_.thinning)
      workload.notes.push_back(fmt::format(
          "Each snapshot has only {:.0f} of them, for the convolution", topology.station_count));
    workload.pass_count = finds_remedy_ ? 5.0 : 1.0;
    if (finds_remedy_) workload.notes.emplace_back("find_remedy does that work up to 5 times");
    constexpr double mb_per_pair = 72e-6;
    if (has_contributors(scenario_))
      workload.thread_memory_mb +=
          mb_per_pair *
          static_cast<double>(scenario_.victims.size() * scenario_.named_sites.names.size());
    return workload;
  }

  void prepare(engine::Stages& stages, engine::Purpose purpose) override {
    if (!finds_remedy_ || purpose == engine::Purpose::margins) return;
    const Rerun as_given{snapshots_, scenario_.cuts_db};
    remedies_ = find_remedies(scenario_, criteria_, snapshots_,
                              [&](const Rerun& rerun, const engine::Stages::Concluding& conclude) {
                                adopt(rerun);
                                engine::Conclusion conclusion = stages.run(*this, conclude);
                                adopt(as_given);
                                return conclusion;
                              });
  }

  void evaluate(engine::ItemRange items, engine::Partial& partial) const override {
    std::optional<ContributorTally> contributors;
    if (has_contributors(scenario_))
      contributors.emplace(scenario_, criteria_, keeps_exceedances_, partial);
    Recorder recorder(scenario_, partial, keeps_samples_, contributors ? &*contributors : nullptr);
    run_snapshots(scenario_, items, kernel_, recorder);
  }

  /// Each check comes a quarter later than the one before.
  [[nodiscard]] std::uint64_t next_stop_check(std::uint64_t item_count) const override {
    if (!stop_within_db_) return never;
    std::uint64_t check = 1000;
    while (check <= item_count) check += check / 4;
    return check;
  }

  [[nodiscard]] bool has_enough(const engine::Partial& partial) const override {
    const Recording recording(scenario_, partial);
    return std::ranges::all_of(criteria_, [&](const SubjectCriterion& criterion) {
      const scene::Judgement judgement = judge(criterion, scenario_, recording);
      return !judgement.is_too_short && judgement.half_width_db() <= *stop_within_db_ + 1e-9;
    });
  }

  [[nodiscard]] results::Findings finish(const engine::Partial& partial,
                                         std::uint64_t /*item_count*/) const override {
    results::Findings findings =
        gather_findings(scenario_, criteria_, {scenario_, partial}, keeps_samples_,
                        contributor_findings(scenario_, criteria_, partial, remedies_));
    if (stop_within_db_ && !has_enough(partial)) {
      findings.warnings.push_back(
          fmt::format("the run reached its {} snapshots before every interval was within {:g} dB",
                      snapshots_, *stop_within_db_));
    }
    return findings;
  }

  [[nodiscard]] std::vector<engine::Margin> margins(const engine::Partial& partial) const override {
    return margins_of(criteria_, scenario_, {scenario_, partial});
  }

  [[nodiscard]] results::Table replay(std::uint64_t item) const override {
    return replay_table(scenario_, item);
  }

 private:
  void check_contributors(const job::Section& job) const {
    if (scenario_.sites && !scenario_.victims.empty() && !has_contributors(scenario_))
      job.inform(
          fmt::format("`contributors` is left out: there are over {} pairs of a victim and a site",
                      max_contributor_pairs));
    if (finds_remedy_ && (!has_contributors(scenario_) || criteria_.empty()))
      job.fail("find_remedy",
               fmt::format("needs topology.kind = \"sites\", a victim and a [[criterion]], and at "
                           "most {} pairs of a victim and a site",
                           max_contributor_pairs));
    if (!finds_remedy_) return;
    for (const SubjectCriterion& held : criteria_) {
      const double exceeded_pct = held.criterion.exceeded_pct.value();
      if (exceeded_pct < scene::rarest_share_pct)
        job.fail("find_remedy", held.criterion.name + " is too rare for any run to show it met");
      if (const std::uint64_t needed = core::samples_needed(exceeded_pct); snapshots_ < needed)
        job.fail("find_remedy",
                 fmt::format("{} needs at least {} snapshots", held.criterion.name, needed));
    }
  }

  void adopt(const Rerun& rerun) {
    snapshots_ = rerun.snapshots;
    scenario_.cuts_db = rerun.cuts_db;
    keeps_exceedances_ = rerun.keeps_exceedances;
  }

  [[nodiscard]] double kept_samples() const {
    return keeps_samples_ ? static_cast<double>(snapshots_ * scenario_.victims.size()) : 0.0;
  }

  Scenario scenario_;
  std::vector<SubjectCriterion> criteria_;
  std::uint64_t snapshots_;
  bool keeps_samples_;
  bool finds_remedy_;
  bool keeps_exceedances_ = false;
  std::optional<std::vector<Remedy>> remedies_;
  std::optional<double> stop_within_db_;
  std::string thin_run_key_;
  core::Kernel kernel_;
};

job::Keys monte_carlo_keys() {
  const job::Keys run_keys{
      job::whole_number("snapshots", {1, 1e12}, "How many to run; with stop_within_db, the most"),
      job::number("stop_within_db", {0.005, 100},
                  "Stops once every criterion's interval has this half-width"),
      job::flag("keep_samples", "Keeps each snapshot's interference").with_default("false"),
      job::flag("find_remedy",
                "Seeks the fewest listed sites to switch off, and the least cuts in power, that "
                "meet the criteria")};
  return job::joined({run_keys, sampling_keys(), scenario_keys(), {criteria_key()}});
}

std::unique_ptr<engine::Study> read_monte_carlo(const job::Section& job, core::Kernel kernel) {
  return std::make_unique<MonteCarlo>(job, kernel);
}

}  // namespace

StudyKind kind() { return {"monte-carlo", monte_carlo_keys, read_monte_carlo}; }

}  // namespace guardband::studies::monte_carlo
