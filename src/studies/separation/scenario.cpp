#include "studies/separation/scenario.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "guardband/core/corrections.hpp"

namespace guardband::studies::separation {
namespace {

double carrier_freq_mhz(const job::Section& job, const scene::Receiver& receiver) {
  return job.table("interferer").optional_number("freq_mhz").value_or(receiver.freq_mhz);
}

const scene::Budget& strongest(const std::vector<scene::Budget>& budgets) {
  return *std::ranges::max_element(budgets, {}, &scene::Budget::interference_dbw);
}

}  // namespace

std::string Separation::note() const {
  if (std::isnan(needed_loss_db)) return "not specified";
  if (!std::isnan(distance_km)) return "";
  return is_over_terrain ? "beyond max_distance_km" : "beyond the range of the path model";
}

Scenario::Scenario(const job::Section& job, scene::Receiver receiver,
                   scene::Antenna interferer_antenna, scene::CoupledPower power,
                   const std::function<scene::Criterion(scene::Receiver&)>& own_criterion)
    : path_(job.table("path")),
      receiver_(std::move(receiver)),
      power_(power),
      lists_criteria_(job.has("criterion")),
      criteria_(lists_criteria_ ? scene::read_criteria(job, job.table("victim"), receiver_)
                                : std::vector{own_criterion(receiver_)}),
      siting_(read_siting(job, receiver_.antenna)),
      interferer_margin_db_(job.table("interferer").number("margin_db")) {
  if (std::ranges::all_of(criteria_, [](const scene::Criterion& criterion) {
        return criterion.exceeded_pct.has_value();
      })) {
    siting_.setting.sampling = scene::Sampling::time_by_criteria;
  }
  link_ = {{std::move(interferer_antenna), scene::read_aim(job.table("interferer"))},
           {receiver_.antenna, siting_.victim_aim},
           scene::read_signal_paths(path_, siting_.setting, carrier_freq_mhz(job, receiver_),
                                    receiver_.freq_mhz, power_)};

  scene::check_shares_of_time(criteria_, link_.paths.first().model());
  if (link_.paths.first().has_profiles()) path_.note_correction(core::corrections::p452_inputs);
  if (siting_.has_heights) path_.note_correction(core::corrections::ray_angles);
  if (!job.has("target")) return;
  target_km_ = job.table("target").number("distance_km");
  if (siting_.terrain_length_km && target_km_ > siting_.terrain_length_km)
    job.table("target").fail("distance_km", "lies beyond max_distance_km");
}

std::vector<scene::Budget> Scenario::budgets_at(double distance_km,
                                                const scene::Criterion& criterion,
                                                const scene::CoupledPower& power) const {
  const double backed_off = core::from_db(-interferer_margin_db_);
  return link_.budgets({power.carrier_mw * backed_off, power.unwanted_mw * backed_off},
                       siting_.geometry(distance_km), criterion.time());
}

double Scenario::excess_db(const std::vector<scene::Budget>& budgets,
                           const scene::Criterion& criterion) const {
  return scene::interference_dbw(budgets) - criterion.limit_dbw(receiver_);
}

Separation Scenario::separation(const scene::Criterion& criterion,
                                const scene::CoupledPower& power) const {
  const scene::DistanceSearch search = siting_.search(link_);
  Separation found{scene::safe_distance_km(search, [&](double distance_km) {
    return excess_db(budgets_at(distance_km, criterion, power), criterion);
  })};

  found.is_over_terrain = siting_.terrain_length_km.has_value();
  const double at_km = std::isnan(found.distance_km) ? search.farthest_km
                                                     : max(found.distance_km, search.nearest_km);
  std::vector<scene::Budget> budgets = budgets_at(at_km, criterion, power);
  if (budgets.empty()) return {0.0, -HUGE_VAL, std::nan("")};
  found.needed_loss_db = scene::total_db(strongest(budgets).loss) + excess_db(budgets, criterion);
  found.victim_gain_dbi = strongest(budgets).rx_gain_dbi;
  if (!std::isnan(found.distance_km)) found.budgets = std::move(budgets);
  return found;
}

Scenario::Standing Scenario::standing_at(double distance_km, const scene::Criterion& criterion,
                                         const scene::CoupledPower& power) const {
  const std::vector<scene::Budget> budgets = budgets_at(distance_km, criterion, power);
  return {budgets.empty() ? std::nan("") : scene::total_db(strongest(budgets).loss),
          -excess_db(budgets, criterion)};
}

results::Table Scenario::new_table(const std::string& name,
                                   std::vector<results::Heading> headings) const {
  if (lists_criteria_) headings.push_back({"criterion", "", results::ColumnType::text});
  return {name, headings};
}

void Scenario::add_row(results::Table& table, const scene::Criterion& criterion,
                       std::vector<results::Cell> cells) const {
  if (lists_criteria_) cells.emplace_back(criterion.name);
  table.add_row(cells);
}

std::string Scenario::heading(const scene::Criterion& criterion) const {
  return lists_criteria_ ? fmt::format("{} ({}): ", criterion.name, scene::describe(criterion))
                         : "";
}

results::Table Scenario::margins_table(double distance_km) const {
  results::Table table(
      "target",
      {{"criterion", "", results::ColumnType::text}, {"distance_km", "km"}, {"margin_db", "dB"}});
  for (const scene::Criterion& criterion : criteria_)
    table.add_row(
        {criterion.name, distance_km, standing_at(distance_km, criterion, power_).margin_db});
  return table;
}

void Scenario::describe(const std::vector<Separation>& separations,
                        results::Findings& findings) const {
  results::Table table = scene::budget_table("criterion");
  for (std::size_t i = 0; i < separations.size(); ++i) {
    const Separation& found = separations[i];
    const scene::Criterion& criterion = criteria_[i];
    findings.summary.push_back(
        heading(criterion) +
        (std::isnan(found.distance_km)
             ? fmt::format("Separation: {}.", found.note())
             : fmt::format("Separation: {:.3f} km, for a path loss of {:.2f} dB.",
                           found.distance_km, found.needed_loss_db)));
    scene::add_budgets(criterion.name,
                       target_km_ ? budgets_at(*target_km_, criterion, power_) : found.budgets,
                       table);
    if (!std::isnan(found.distance_km))
      link_.paths.first().check_length(path_, 1000.0 * found.distance_km);
  }
  if (target_km_) link_.paths.first().check_length(path_, 1000.0 * *target_km_);
  if (siting_.terrain_length_km) {
    findings.summary.push_back(fmt::format(
        "The terrain was searched along a bearing of {:.1f} degrees, out to {:g} km.",
        core::wrap_deg(siting_.bearing_deg - 180.0) + 180.0, *siting_.terrain_length_km));
  }
  findings.tables.push_back(std::move(table));
  if (target_km_) findings.tables.push_back(margins_table(*target_km_));
  link_.add_editions("interferer", "victim", findings.models);
  receiver_.selectivity.add_edition(findings.models);
}

scene::Receiver read_earth_station(const job::Section& job, scene::Selectivity::Width unstated) {
  using Width = scene::Selectivity::Width;
  const job::Section victim = job.table("victim");
  const bool has_centre = victim.has("freq_mhz");
  const double freq_mhz = has_centre ? victim.number("freq_mhz") : job.number("freq_mhz");
  const Width width = has_centre || victim.has("bandwidth_mhz") ? Width::stated : unstated;
  const double bandwidth_mhz = width == Width::stated ? victim.number("bandwidth_mhz") : 1.0;
  const radio::Band band{has_centre ? freq_mhz : freq_mhz + bandwidth_mhz / 2.0, bandwidth_mhz};
  // A density that is given within the band has no filter to pass.
  return {freq_mhz,
          width == Width::per_mhz ? scene::Selectivity{band, width}
                                  : scene::read_selectivity(victim, band, width),
          scene::read_antenna_or_gain(victim, freq_mhz)};
}

scene::Antenna read_interferer_antenna(const job::Section& job, const scene::Receiver& receiver) {
  return scene::read_antenna_or_gain(job.table("interferer"), carrier_freq_mhz(job, receiver));
}

scene::Criterion read_inr_criterion(const job::Section& victim, scene::Receiver& receiver) {
  scene::read_noise(victim, receiver);
  return {.name = "inr_db", .measure = scene::Measure::inr, .limit = victim.number("inr_db")};
}

}  // namespace guardband::studies::separation
