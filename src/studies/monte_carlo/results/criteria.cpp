#include "studies/monte_carlo/results/criteria.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace guardband::studies::monte_carlo {
namespace {

using scene::Measure;

constexpr std::array measures{Measure::interference,    Measure::inr,     Measure::pfd,
                              Measure::throughput_loss, Measure::density, Measure::pfd_0dbi};

bool has_measure(const Scenario& scenario, std::size_t subject, Measure measure) {
  const bool is_flux = measure == Measure::pfd || measure == Measure::pfd_0dbi;
  if (subject == scenario.neighbours.size()) return scenario.has_interferers() && !is_flux;
  if (subject >= scenario.victims.size() || measure == Measure::throughput_loss) return false;
  return measure != Measure::pfd || scenario.victims[subject].reports_pfd;
}

bool is_named(const Scenario& scenario, std::size_t subject, const std::string& name) {
  return scenario.name_of(subject) == name ||
         (scenario.is_listed(subject) && scenario.neighbours[subject].list_name == name);
}

/// The neighbours whose paths bring a subject its interference.
std::span<const Neighbour> paths_into(const Scenario& scenario, std::size_t subject) {
  const std::span all(scenario.neighbours);
  return subject < scenario.victims.size() ? all.subspan(subject, 1)
                                           : all.subspan(scenario.victims.size());
}

/// Users come and go with time. Stations, and the clutter around them, do not.
scene::Population population_of(const Scenario& scenario, std::size_t subject) {
  const scene::Topology& topology = scenario.topology;
  const auto* fixed = std::get_if<scene::FixedStations>(&topology.stations);
  scene::Population population{
      .item_noun = "snapshots",
      .redraws_places =
          fixed == nullptr || fixed->has_drawn_azimuths() ||
          (topology.buildings && topology.buildings->count_in_use < topology.buildings->count)};
  for (const Neighbour& neighbour : paths_into(scenario, subject)) {
    const scene::InterferencePath& path = neighbour.path();
    const scene::Motion& motion = neighbour.station.motion;
    population.path_times.push_back(path.time());
    population.redraws_places = population.redraws_places ||
                                (motion.moves() && !motion.is_in_space()) ||
                                (path.varies_by_location() && !path.fixed_draws());
  }
  // The network's own quantities have a sample for each link.
  if (subject == scenario.neighbours.size()) population.counts_links = true;
  return population;
}

}  // namespace

job::Key criteria_key() {
  return scene::criterion_key(
      measures, {job::text("victim",
                           "The name of a victim or of a list of them, or \"network\". By default "
                           "the criterion holds for each. "
                           "An altimeter has its own limit if the criterion gives none.")});
}

std::vector<SubjectCriterion> read_criteria(const job::Section& job, const Scenario& scenario) {
  const bool has_own_limit = std::ranges::any_of(
      scenario.victims, [](const Victim& victim) { return victim.own_limit_dbw.has_value(); });
  std::vector<SubjectCriterion> criteria;
  for (const job::Section& table : job.tables("criterion")) {
    const Measure measure =
        scene::read_measure(table, measures, has_own_limit).value_or(Measure::interference);
    const std::string_view key = scene::name_of(measure).key;
    const std::size_t earlier_count = criteria.size();
    for (std::size_t subject = 0; subject <= scenario.neighbours.size(); ++subject) {
      if (!has_measure(scenario, subject, measure)) continue;
      if (table.has("victim") && !is_named(scenario, subject, table.text("victim"))) continue;
      std::optional<double> limit = table.optional_number(key);
      if (!limit && subject < scenario.victims.size())
        limit = scenario.victims[subject].own_limit_dbw;
      if (!limit) continue;

      SubjectCriterion& held = criteria.emplace_back(SubjectCriterion{
          scene::read_criterion_terms(table, measure), subject, population_of(scenario, subject)});
      held.criterion.limit = *limit;
      scene::check_criterion(table, held.criterion, held.population);
    }
    if (criteria.size() > earlier_count) continue;
    if (table.has("victim"))
      table.fail("victim", fmt::format("no victim named \"{}\" has {}", table.text("victim"), key));
    table.fail(key, measure == Measure::pfd ? "no victim has this quantity; give one pfd = true"
                                            : "no victim has this quantity");
  }
  return criteria;
}

scene::Judgement judge(const SubjectCriterion& held, const Scenario& scenario,
                       const Recording& recording) {
  const Measure measure = held.criterion.measure;
  const Quantity quantity = measure == Measure::inr               ? Quantity::inr
                            : measure == Measure::pfd             ? Quantity::pfd
                            : measure == Measure::throughput_loss ? Quantity::throughput_loss
                                                                  : Quantity::interference;
  double offset_db = 0.0;
  if (measure == Measure::density || measure == Measure::pfd_0dbi) {
    offset_db = held.subject < scenario.victims.size()
                    ? scene::offset_db(measure, scenario.victims[held.subject].receiver)
                    : -core::to_db(scenario.network.user_bandwidth_mhz);
  }
  return scene::judge(held.criterion, {recording.histogram(quantity, held.subject), offset_db,
                                       recording.independent_count(quantity, held.subject),
                                       recording.snapshot_count()});
}

}  // namespace guardband::studies::monte_carlo
