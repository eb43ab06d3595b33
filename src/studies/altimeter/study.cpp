#include "studies/altimeter/study.hpp"

#include <cmath>
#include <optional>
#include <vector>

#include "studies/altimeter/approach.hpp"
#include "studies/altimeter/emitter.hpp"
#include "studies/altimeter/landing.hpp"
#include "studies/altimeter/tally.hpp"

namespace guardband::studies::altimeter {
namespace {

job::Keys altimeter_study_keys() {
  using namespace job;
  const Keys interference{
      numbers("desensitisation_db", {0, 100}, "By how much the noise floor is raised.")
          .with_default("0")};
  const Keys own{
      whole_number("seed", {0, 9e15}, "The seed of all random numbers.").with_default("1"),
      whole_number("trials", {1, max_trials}, "Landings: each has a sweep in every condition."),
      scene::SignalPaths::key(
          "From an emitter or a network to the aircraft; by default free space."),
      scene::Ground::terrain_key(),
      table("emitter", emitter_keys(),
            "Asks for the distance at which one emitter meets each limit."),
      table("interference", interference,
            "Asks what given levels of desensitisation do to a flight.")};
  return joined(joined(own, aircraft_keys()),
                joined(Flight::keys(), scene::SteeredSectors::keys()));
}

/// An item is one landing.
class AltimeterStudy final : public engine::Study {
 public:
  explicit AltimeterStudy(const job::Section& job) {
    const std::vector<Aircraft> fleet = read_fleet(job);
    limits_ = find_limits(job, fleet);
    for (const Aircraft& aircraft : fleet) {
      limits_.models.push_back({"altimeter", aircraft.altimeter.edition});
      aircraft.receiver.selectivity.add_edition(limits_.models);
      if (aircraft.table.has("antenna"))
        limits_.models.push_back(
            {"altimeter antenna", aircraft.receiver.antenna.pattern->edition()});
    }
    if (!job.has("flight") && !job.has("network") && !job.has("interference")) return;

    seed_ = job.whole_number("seed");
    trials_ = job.whole_number("trials");
    const DescentPlan plan(job.table("flight"));
    const bool has_levels = job.has("interference") || !job.has("network");
    const bool has_chain = fleet.size() == 1 && !fleet.front().altimeter.is_pulsed;
    if (has_levels && !has_chain)
      job.fail("altimeter",
               "the signal chain is that of one FMCW altimeter. A pulsed one, or a fleet, is "
               "judged by its limits: give a [network] or an [emitter], and no [interference]");
    if (has_chain && (has_levels || job.has("echo")))
      flight_.emplace(job, plan, fleet.front().altimeter);
    if (job.has("network")) approach_.emplace(job, fleet, plan, flight_ ? &*flight_ : nullptr);
    if (has_levels) landing_.emplace(job.table("interference"), flight_.value());
  }

  [[nodiscard]] engine::Workload workload() const override {
    engine::Workload workload{.item_count = 1, .item_noun = "link budget"};
    if (trials_ > 0)
      workload = {.item_count = trials_, .item_noun = "trial", .extension_key = "trials"};
    if (flight_)
      workload.rank_memory_mb = 32e-6 * static_cast<double>(flight_->altitudes_m().size() *
                                                            flight_->chain().profile_size());
    if (approach_) {
      workload.criteria = approach_->criterion_names();
    } else if (const results::Table& table = limits_.table("limits");
               !std::isnan(table.column("margin_db").numbers.front())) {
      workload.criteria = table.column("limit").texts;
    }
    return workload;
  }

  void evaluate(engine::ItemRange items, engine::Partial& partial) const override {
    for (std::uint64_t trial = items.first; trial < items.end; ++trial) {
      if (flight_ && landing_) landing_->add_trial(*flight_, seed_, trial, partial);
      if (approach_) approach_->add_trial(seed_, trial, partial);
    }
  }

  [[nodiscard]] results::Findings finish(const engine::Partial& partial,
                                         std::uint64_t /*item_count*/) const override {
    results::Findings findings{.models = limits_.models};
    if (approach_) approach_->report(partial, trials_, findings);
    if (flight_ && landing_) landing_->report(*flight_, seed_, partial, findings);
    findings.tables.insert(findings.tables.end(), limits_.tables.begin(), limits_.tables.end());
    findings.summary.insert(findings.summary.end(), limits_.summary.begin(), limits_.summary.end());
    if (findings.summary.empty()) {
      findings.summary.emplace_back("The limits alone: the job has no emitter and no flight.");
    }
    return findings;
  }

  [[nodiscard]] std::vector<engine::Margin> margins(const engine::Partial& partial) const override {
    if (approach_) return approach_->margins(partial);
    std::vector<engine::Margin> found;
    for (const double margin_db : limits_.table("limits").column("margin_db").numbers)
      found.push_back({core::exactly(margin_db)});
    return found;
  }

  [[nodiscard]] results::Table replay(std::uint64_t trial) const override {
    return approach_ ? approach_->replay(seed_, trial) : Study::replay(trial);
  }

 private:
  results::Findings limits_;
  std::optional<Flight> flight_;
  std::optional<Landing> landing_;
  std::optional<Approach> approach_;
  std::uint64_t seed_ = 0;
  std::uint64_t trials_ = 0;
};

}  // namespace

StudyKind kind() {
  return {"altimeter", altimeter_study_keys,
          [](const job::Section& job, core::Kernel /*kernel*/) -> std::unique_ptr<engine::Study> {
            return std::make_unique<AltimeterStudy>(job);
          }};
}

}  // namespace guardband::studies::altimeter
