#include "studies/monte_carlo/results/findings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <map>

#include "studies/monte_carlo/results/layout.hpp"
#include "studies/monte_carlo/results/pattern_cuts.hpp"

namespace guardband::studies::monte_carlo {
namespace {

using results::ColumnType;

constexpr std::array listed_percentages{99.0, 90.0, 50.0, 10.0, 1.0, 0.1, 0.01, 0.001};

using Judged = std::pair<const SubjectCriterion*, scene::Judgement>;

class FindingsWriter {
 public:
  FindingsWriter(const Scenario& scenario, const Recording& recording)
      : scenario_(scenario), recording_(recording) {}

  void add_criteria(const std::vector<SubjectCriterion>& criteria) {
    std::vector<results::Heading> headings = scene::judgement_headings("snapshots");
    headings.insert(
        headings.end(),
        {{"emission_dbw", "dBW"}, {"emission_limit_dbw", "dBW"}, {"ue_emission_limit_dbw", "dBW"}});
    results::Table table = new_table("criteria", std::move(headings), scene::failing_headings());
    std::vector<Judged> all;
    all.reserve(criteria.size());
    for (const SubjectCriterion& held : criteria)
      all.emplace_back(&held, judge(held, scenario_, recording_));
    summarise_lists(all);
    for (const auto& [pointer, judgement] : all) {
      const SubjectCriterion& held = *pointer;
      const scene::Criterion& criterion = held.criterion;

      const double bs_dbw = unwanted_dbw(held.subject, scene::LinkDirection::downlink);
      const double ue_dbw = unwanted_dbw(held.subject, scene::LinkDirection::uplink);
      const double emission_dbw = scenario_.network.downlink_share > 0.0 ? bs_dbw : ue_dbw;
      const double change_db = judgement.is_too_short ? std::nan("") : judgement.margin_db.value;
      std::vector<results::Cell> cells = scene::judgement_cells(criterion, judgement);
      cells.insert(cells.end(), {emission_dbw, emission_dbw + change_db, ue_dbw + change_db});
      add_row(table, held.subject, std::move(cells), scene::failing_cells(judgement));

      if (scenario_.is_listed(held.subject)) continue;
      scene::summarise(criterion.name + of_subject(held.subject), criterion, judgement,
                       held.population, findings_);
      summarise_limit("base station", bs_dbw, change_db);
      summarise_limit("user at full power", ue_dbw, change_db);
    }
    findings_.tables.push_back(std::move(table));
  }

  void add_distributions() {
    results::Table table = new_table("quantiles", {{"quantity", "", ColumnType::text},
                                                   {"exceeded_pct", "%"},
                                                   {"value", "as quantity"},
                                                   {"low", "as quantity"},
                                                   {"high", "as quantity"}});
    for (const QuantityInfo& info : quantities) {
      for (std::size_t subject = 0; subject <= scenario_.neighbours.size(); ++subject) {
        const core::Histogram histogram = recording_.distribution(info.quantity, subject);
        if (histogram.total() == 0) continue;
        findings_.distributions.push_back({std::string(info.name), std::string(info.unit),
                                           has_subject_column() ? scenario_.name_of(subject) : "",
                                           histogram});
        const std::uint64_t independent = recording_.independent_count(info.quantity, subject);
        const auto curve = recording_.curve(info.quantity, subject);
        std::string line;
        for (const double exceeded_pct : listed_percentages) {
          if (independent < core::samples_needed(exceeded_pct)) continue;
          const core::Estimate level =
              curve ? curve->value_exceeded(exceeded_pct)
                    : core::value_exceeded(histogram, exceeded_pct, independent);
          add_row(table, subject,
                  {std::string(info.name), exceeded_pct, level.value, level.low, level.high});
          if (exceeded_pct <= 50.0)
            line += fmt::format("{} {:.2f} at {:g} %", line.empty() ? "" : ",", level.value,
                                exceeded_pct);
        }
        if (info.quantity <= Quantity::inr && !line.empty() && !scenario_.is_listed(subject)) {
          findings_.summary.push_back(
              fmt::format("{}{} exceeds{}", info.name, of_subject(subject), line));
        }
      }
    }
    findings_.tables.push_back(std::move(table));
  }

  void add_network() {
    const double per_drawn =
        scenario_.thinning ? scenario_.thinning->unit_count / Thinning::units_drawn : 1.0;
    const double active = per_drawn * static_cast<double>(recording_.active_station_count()) /
                          static_cast<double>(recording_.snapshot_count());
    const auto mean_bps_hz = [&](Quantity quantity, bool is_known) {
      return is_known && active > 0.0 ? recording_.mean_bps_hz(quantity) : std::nan("");
    };
    const double alone = mean_bps_hz(Quantity::throughput, scenario_.network.has_kpis);
    const double interfered =
        mean_bps_hz(Quantity::interfered_throughput, scenario_.has_interferers());
    const core::Estimate loss_pct =
        std::isnan(interfered) ? core::exactly(interfered) : recording_.throughput_loss_pct();
    results::Table table("network", {{"snapshots", "", ColumnType::integer},
                                     {"stations", ""},
                                     {"active_stations", ""},
                                     {"throughput_bps_hz", "bit/s/Hz"},
                                     {"interfered_throughput_bps_hz", "bit/s/Hz"},
                                     {"throughput_loss_pct", "%"},
                                     {"throughput_loss_low_pct", "%"},
                                     {"throughput_loss_high_pct", "%"}});
    table.add_row({static_cast<double>(recording_.snapshot_count()),
                   scenario_.topology.mean_station_count, active, alone, interfered, loss_pct.value,
                   loss_pct.low, loss_pct.high});
    findings_.tables.push_back(std::move(table));

    std::string line =
        fmt::format("{} snapshots of {:.0f} stations, {:.1f} active on average",
                    recording_.snapshot_count(), scenario_.topology.mean_station_count, active);
    if (std::isfinite(alone)) line += fmt::format("; mean throughput {:.3f} bit/s/Hz", alone);
    if (std::isfinite(loss_pct.value))
      line += fmt::format(", of which interferers take {:.2f} %", loss_pct.value);
    if (std::isfinite(loss_pct.high))
      line += fmt::format(" (95 % interval {:.2f} to {:.2f})", loss_pct.low, loss_pct.high);
    findings_.summary.push_back(line);
  }

  void describe_sampling() {
    if (std::ranges::any_of(scenario_.neighbours,
                            [](const Neighbour& one) { return one.station.is_time_stratified; }))
      findings_.summary.emplace_back(
          "The share of time is stratified: rare weather has more snapshots, which count for less");
    if (!scenario_.thinning) return;
    const double as_direct = static_cast<double>(recording_.snapshot_count()) *
                             Thinning::units_drawn / scenario_.thinning->unit_count;
    findings_.summary.push_back(
        fmt::format("That is by convolution: a snapshot drew {:.0f} of the stations, so the run "
                    "has seen as many "
                    "as {:.{}f} direct ones would. The intervals allow for stronger stations than "
                    "it has seen, by "
                    "extrapolating from the strongest",
                    scenario_.topology.station_count, as_direct, as_direct < 10.0 ? 3 : 0));
  }

  void add_samples() {
    results::Table table =
        new_table("samples", {{"snapshot", "", ColumnType::integer}, {"interference_dbw", "dBW"}});
    recording_.for_each_sample([&](std::uint64_t snapshot, std::span<const double> levels_dbw) {
      for (std::size_t i = 0; i < levels_dbw.size(); ++i)
        add_row(table, i, {static_cast<double>(snapshot), levels_dbw[i]});
    });
    findings_.tables.push_back(std::move(table));
  }

  void add_models() {
    for (const Victim& victim : scenario_.victims)
      victim.receiver.selectivity.add_edition(findings_.models);
    add_model({"network", "ITU-R M.2101-0"});
    const scene::Network& network = scenario_.network;
    if (network.needs_user_links()) add_model({"links", network.link_model_edition});
    for (const scene::Equipment* terminal : {&network.bs, &network.ue}) {
      const auto& element = terminal->array.other_element;
      if (element) add_model({"network antenna", element->pattern->edition()});
    }
    if (scenario_.sites) {
      for (const auto& array : scenario_.sites->own_arrays) {
        if (array && array->other_element)
          add_model({"network antenna", array->other_element->pattern->edition()});
      }
    }
    for (const Neighbour& neighbour : scenario_.neighbours) {
      add_model({neighbour.is_interferer ? "interferer antenna" : "victim antenna",
                 neighbour.station.antenna.pattern->edition()});
      for (const results::ModelEdition& model : neighbour.path().editions()) add_model(model);
      for (const ChannelLink& channel : neighbour.channels) {
        for (const Coupling& coupling : channel.couplings) {
          if (!coupling.mask_edition.empty()) add_model({"emission mask", coupling.mask_edition});
        }
      }
    }
  }

  void add(results::Findings more) {
    std::ranges::move(more.summary, std::back_inserter(findings_.summary));
    std::ranges::move(more.warnings, std::back_inserter(findings_.warnings));
    std::ranges::move(more.tables, std::back_inserter(findings_.tables));
  }

  [[nodiscard]] results::Findings take() { return std::move(findings_); }

 private:
  [[nodiscard]] bool has_subject_column() const {
    return scenario_.neighbours.size() > 1 || scenario_.is_listed(0);
  }

  /// The count of each verdict, and the few victims with the least margins.
  void summarise_lists(const std::vector<Judged>& all) {
    constexpr std::size_t most_named = 3;
    std::map<std::string, std::vector<Judged>> by_criterion;
    for (const Judged& one : all) {
      const SubjectCriterion& held = *one.first;
      if (!scenario_.is_listed(held.subject)) continue;
      by_criterion[fmt::format("{} ({})", held.criterion.name, scene::describe(held.criterion))]
          .push_back(one);
    }
    for (auto& [heading, judged] : by_criterion) {
      std::map<std::string, std::size_t> counts;
      for (const Judged& one : judged) ++counts[one.second.verdict];
      std::vector<std::string> parts;
      parts.reserve(counts.size());
      for (const auto& [verdict, count] : counts)
        parts.push_back(fmt::format("{} at {}", verdict, count));
      findings_.summary.push_back(
          fmt::format("{}: {} of {} listed victims", heading, core::listed(parts), judged.size()));
      std::ranges::stable_sort(judged, {},
                               [](const Judged& one) { return one.second.margin_db.value; });
      for (const auto& [held, judgement] :
           std::span(judged).first(std::min(judged.size(), most_named)))
        scene::summarise(held->criterion.name + of_subject(held->subject), held->criterion,
                         judgement, held->population, findings_);
    }
  }

  [[nodiscard]] std::string of_subject(std::size_t subject) const {
    return has_subject_column() ? fmt::format(" at {}", scenario_.name_of(subject)) : "";
  }

  [[nodiscard]] results::Table new_table(
      const std::string& name, std::vector<results::Heading> headings,
      const std::vector<results::Heading>& after_subject = {}) const {
    if (has_subject_column()) headings.push_back({"victim", "", ColumnType::text});
    headings.insert(headings.end(), after_subject.begin(), after_subject.end());
    return {name, headings};
  }

  void add_row(results::Table& table, std::size_t subject, std::vector<results::Cell> cells,
               const std::vector<results::Cell>& after_subject = {}) const {
    if (has_subject_column()) cells.emplace_back(scenario_.name_of(subject));
    cells.insert(cells.end(), after_subject.begin(), after_subject.end());
    table.add_row(cells);
  }

  void add_model(const results::ModelEdition& model) {
    const auto is_same = [&](const auto& other) {
      return other.role == model.role && other.edition == model.edition;
    };
    if (std::ranges::none_of(findings_.models, is_same)) findings_.models.push_back(model);
  }

  /// NaN unless unwanted emissions are all that reaches the victim, so that it scales with them,
  /// and all stations send the same.
  [[nodiscard]] double unwanted_dbw(std::size_t subject, scene::LinkDirection link) const {
    if (subject >= scenario_.victims.size() || scenario_.has_own_radios() ||
        scenario_.cuts_db.size() > 0)
      return std::nan("");
    return scenario_.neighbours[subject].channels.front().coupling(link).unwanted_dbm.value_or(
               std::nan("")) -
           core::dbm_per_dbw;
  }

  void summarise_limit(std::string_view terminal, double emission_dbw, double change_db) {
    if (!std::isfinite(emission_dbw + change_db)) return;
    findings_.summary.push_back(
        fmt::format("  an emission limit of {:.2f} dBW in the victim's band for each {} would just "
                    "meet it (now {:.2f})",
                    emission_dbw + change_db, terminal, emission_dbw));
  }

  const Scenario& scenario_;
  const Recording& recording_;
  results::Findings findings_;
};

}  // namespace

results::Findings gather_findings(const Scenario& scenario,
                                  const std::vector<SubjectCriterion>& criteria,
                                  const Recording& recording, bool keeps_samples,
                                  results::Findings of_sites) {
  FindingsWriter writer(scenario, recording);
  writer.add_criteria(criteria);
  writer.add(std::move(of_sites));
  writer.add_distributions();
  writer.add_network();
  writer.describe_sampling();
  if (keeps_samples) writer.add_samples();
  writer.add_models();
  results::Findings findings = writer.take();
  findings.tables.push_back(layout_table(scenario));
  if (scenario.sites) findings.tables.push_back(sites_table(scenario));
  findings.tables.push_back(pattern_cuts_table(scenario));
  return findings;
}

}  // namespace guardband::studies::monte_carlo
