#include "scene/criterion.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "guardband/core/units.hpp"
#include "guardband/radio/propagation/free_space.hpp"
#include "scene/paths/path_time.hpp"
#include "scene/presets/criteria.hpp"

namespace guardband::scene {
namespace {

/// Stated in docs/limits.md.
constexpr std::size_t max_criteria_of_a_receiver = 16;

constexpr std::array measure_names{
    MeasureName{"interference_dbw", "dBW", "The limit, as the power at the receiver's input."},
    MeasureName{"inr_db", "dB", "The limit, as I/N."},
    MeasureName{"pfd_dbw_m2", "dBW/m2",
                "The limit, as the flux on the boresight that would give the same power."},
    MeasureName{"throughput_loss_pct", "%",
                "The limit, as the share of its throughput that a link of the network loses."},
    MeasureName{"interference_dbw_mhz", "dBW/MHz",
                "The limit, as the mean density over the receiver's band."},
    MeasureName{"pfd_0dbi_dbw_m2", "dBW/m2",
                "The limit, as the flux into an antenna of 0 dBi that would give the same power, "
                "as in RA.769."}};

void check_bandwidth(const job::Section& table, Measure measure, Selectivity::Width width) {
  const bool is_of_density = measure == Measure::inr || measure == Measure::density;
  if (width == (is_of_density ? Selectivity::Width::open_above : Selectivity::Width::per_mhz)) {
    table.fail(name_of(measure).key, "needs the receiver's bandwidth_mhz");
  }
}

}  // namespace

const MeasureName& name_of(Measure measure) {
  return measure_names.at(static_cast<std::size_t>(measure));
}

double offset_db(Measure measure, const Receiver& receiver) {
  const double bandwidth_db = core::to_db(receiver.selectivity.band.width_mhz);
  if (measure == Measure::density) return -bandwidth_db;
  if (measure == Measure::inr) return -(receiver.noise_dbw_mhz.value() + bandwidth_db);
  if (measure != Measure::pfd && measure != Measure::pfd_0dbi) return 0.0;
  const double gain_dbi = measure == Measure::pfd ? receiver.antenna.pattern->peak_gain_dbi() : 0.0;
  return -(gain_dbi - receiver.antenna.feeder_loss_db +
           core::to_db(radio::isotropic_area_m2(receiver.freq_mhz)));
}

std::string describe(const Criterion& criterion) {
  std::string level = fmt::format("{}{} {}", criterion.measure == Measure::inr ? "I/N " : "",
                                  criterion.limit, name_of(criterion.measure).unit);
  if (!criterion.exceeded_pct) return level;
  return fmt::format("{} for {} % of the {}", level, *criterion.exceeded_pct,
                     criterion.is_worst_month ? "worst month" : "year");
}

job::Key criterion_key(std::span<const Measure> measures, const job::Keys& more) {
  job::Keys keys{job::text("name", "Names it in the results and in --set."),
                 criterion_preset_key()};
  for (const Measure measure : measures) {
    const MeasureName& name = name_of(measure);
    keys.push_back(job::number(
        name.key, measure == Measure::throughput_loss ? job::Range{0, 100} : job::Range{-400, 200},
        name.help));
  }
  keys.push_back(job::number("exceeded_pct", {1e-7, 99.9},
                             "The share of time for which the limit may be exceeded."));
  keys.push_back(
      job::flag("worst_month", "Whether that share is of the worst month, not of the year.")
          .with_default("false"));
  return job::tables("criterion", job::joined(std::move(keys), more),
                     "What protects the receiver. Each gives one limit.");
}

void name_boresight_pfd(const job::Section& table) {
  table.assume(
      "pfd_dbw_m2 is the flux on the boresight that would give the same power; RA.769 limits "
      "pfd_0dbi_dbw_m2, which is higher by the peak gain");
}

std::optional<Measure> read_measure(const job::Section& table, std::span<const Measure> measures,
                                    bool has_own_limit) {
  std::vector<std::string_view> keys;
  for (const Measure measure : measures) keys.push_back(name_of(measure).key);
  const std::string advice = fmt::format("give exactly one of {}", fmt::join(keys, ", "));
  if (!has_own_limit) table.require_any(keys, advice);
  std::vector<Measure> given;
  for (const Measure measure : measures) {
    if (table.has(name_of(measure).key)) given.push_back(measure);
  }
  if (given.empty()) return std::nullopt;
  if (given.size() > 1) table.fail("", advice);
  if (given.front() == Measure::pfd) name_boresight_pfd(table);
  return given.front();
}

Criterion read_criterion_terms(const job::Section& table, Measure measure) {
  if (table.flag("worst_month") && !table.has("exceeded_pct"))
    table.fail("worst_month", "needs exceeded_pct, the share of that month");
  return {.name = table.has("name") ? table.text("name") : std::string(name_of(measure).key),
          .measure = measure,
          .exceeded_pct = table.optional_number("exceeded_pct"),
          .is_worst_month = table.flag("worst_month"),
          .table = table};
}

std::vector<Criterion> read_criteria(const job::Section& job, const job::Section& receiver_table,
                                     Receiver& receiver, std::string_view usual_noise_key) {
  job.require_any({"criterion"}, "give a [[criterion]]");
  const std::vector<job::Section> tables = job.tables("criterion");
  if (tables.empty() || tables.size() > max_criteria_of_a_receiver) {
    job.fail("criterion",
             fmt::format("give 1 to {} [[criterion]] tables", max_criteria_of_a_receiver));
  }
  std::vector<Criterion> criteria;
  for (const job::Section& given : tables) {
    const job::Section table =
        with_criterion_preset(given, receiver, receiver_table.location("freq_mhz"));
    const Measure measure = read_measure(table, receiver_measures).value();
    check_bandwidth(table, measure, receiver.selectivity.width);
    if (measure == Measure::inr && !receiver.noise_dbw_mhz)
      read_noise(receiver_table, receiver, usual_noise_key);
    Criterion criterion = read_criterion_terms(table, measure);
    criterion.limit = table.number(name_of(measure).key);
    if (!table.has("name") && tables.size() > 1)
      criterion.name = fmt::format("criterion-{}", criteria.size() + 1);
    if (std::ranges::count(criteria, criterion.name, &Criterion::name) > 0)
      table.fail("name", "another criterion has this name");
    criteria.push_back(std::move(criterion));
  }
  return criteria;
}

void check_shares_of_time(std::span<const Criterion> criteria, const PathModel& model,
                          std::optional<double> lat_deg) {
  for (const Criterion& criterion : criteria) {
    if (const std::optional<TimeShare> time = criterion.time())
      check_share_of_time(criterion.table.value(), "exceeded_pct", model, *time, lat_deg);
  }
}

bool has_worst_month_criterion(const job::Section& job) {
  return std::ranges::any_of(job.tables("criterion"), [](const job::Section& table) {
    return table.has("preset") && !table.has("worst_month")
               ? is_of_worst_month(table.text("preset"))
               : table.flag("worst_month");
  });
}

}  // namespace guardband::scene
