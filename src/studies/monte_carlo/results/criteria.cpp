#include "studies/monte_carlo/results/criteria.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "guardband/core/lists.hpp"
#include "scene/presets/criteria.hpp"
#include "scene/sources/imt/topology/edge.hpp"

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

[[noreturn]] void refuse_unheld(const job::Section& table, bool has_own_limit) {
  if (table.has("preset")) table.fail("preset", "is for a victim, and there is none of that name");
  const Measure measure =
      scene::read_measure(table, measures, has_own_limit).value_or(Measure::interference);
  const std::string_view key = scene::name_of(measure).key;
  if (table.has("victim"))
    table.fail("victim", fmt::format("no victim named \"{}\" has {}", table.text("victim"), key));
  table.fail(key, measure == Measure::pfd ? "no victim has this quantity; give one pfd = true"
                                          : "no victim has this quantity");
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
  for (const job::Section& given : job.tables("criterion")) {
    const std::size_t earlier_count = criteria.size();
    for (std::size_t subject = 0; subject <= scenario.neighbours.size(); ++subject) {
      const bool is_victim = subject < scenario.victims.size();
      if (given.has("victim") && !is_named(scenario, subject, given.text("victim"))) continue;
      if (given.has("preset") && !is_victim) continue;
      const job::Section table =
          is_victim ? scene::with_criterion_preset(given, scenario.victims[subject].receiver,
                                                   scenario.victims[subject].freq_where)
                    : given;
      const Measure measure =
          scene::read_measure(table, measures, has_own_limit).value_or(Measure::interference);
      if (!has_measure(scenario, subject, measure)) continue;
      std::optional<double> limit = table.optional_number(scene::name_of(measure).key);
      if (!limit && is_victim) limit = scenario.victims[subject].own_limit_dbw;
      if (!limit) continue;
      SubjectCriterion& held = criteria.emplace_back(SubjectCriterion{
          scene::read_criterion_terms(table, measure), subject, population_of(scenario, subject)});
      held.criterion.limit = *limit;
      scene::check_criterion(held.criterion, held.population);
    }
    if (criteria.size() == earlier_count) refuse_unheld(given, has_own_limit);
  }
  return criteria;
}

std::vector<std::string> names_of(const std::vector<SubjectCriterion>& criteria) {
  std::vector<std::string> names;
  for (const SubjectCriterion& held : criteria) core::add_new(names, {held.criterion.name});
  return names;
}

std::vector<engine::Margin> margins_of(const std::vector<SubjectCriterion>& criteria,
                                       const Scenario& scenario, const Recording& recording) {
  std::vector<engine::Margin> margins;
  for (const std::string& name : names_of(criteria)) {
    core::Estimate least_db = core::exactly(HUGE_VAL);
    std::size_t worst = 0;
    for (const SubjectCriterion& held : criteria) {
      if (held.criterion.name != name) continue;
      const core::Estimate own_db = judge(held, scenario, recording).margin_db;
      if (own_db.value <= least_db.value) worst = held.subject;
      least_db = core::least_of(least_db, own_db);
    }
    double from_edge_m = std::nan("");
    for (const Neighbour& neighbour : paths_into(scenario, worst))
      from_edge_m = std::fmin(
          from_edge_m, scene::distance_from_edge_m(scenario.topology, neighbour.station.motion));
    margins.push_back({least_db, from_edge_m});
  }
  return margins;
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
  const std::optional<core::ExceedanceCurve> curve = recording.curve(quantity, held.subject);
  return scene::judge(held.criterion, {recording.histogram(quantity, held.subject), offset_db,
                                       recording.independent_count(quantity, held.subject),
                                       recording.snapshot_count(), curve ? &*curve : nullptr});
}

}  // namespace guardband::studies::monte_carlo
