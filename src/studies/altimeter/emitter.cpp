#include "studies/altimeter/emitter.hpp"

#include <fmt/core.h>

#include "guardband/core/lists.hpp"
#include "guardband/results/joining.hpp"
#include "scene/safe_distance.hpp"

namespace guardband::studies::altimeter {
namespace {

/// One row of the table `limits`.
struct Limit {
  std::string name;
  double threshold_dbm;
  double bandwidth_mhz;  ///< That the threshold is in; NaN for a total.
  const Exposure& exposure;
  double limit_dbw = exposure.limited.limit_dbw;
  std::optional<scene::TimeShare> time{};
};

std::vector<Limit> own_limits(const radio::Altimeter& altimeter,
                              const ByLimit<Exposure>& exposures) {
  using scene::AltimeterLimit;
  const auto named = [](AltimeterLimit limit) { return std::string(scene::name_of(limit)); };
  const double noise_dbm = altimeter.noise_dbm_mhz() + core::to_db(altimeter.if_bandwidth_mhz);
  std::vector<Limit> limits{
      {named(AltimeterLimit::desensitisation), noise_dbm + altimeter.max_inr_db,
       altimeter.if_bandwidth_mhz, exposures.desensitisation},
      {named(AltimeterLimit::overload), altimeter.overload_dbm, std::nan(""), exposures.overload},
      {named(AltimeterLimit::false_altitude), altimeter.false_altitude_dbm,
       radio::Altimeter::detector_bandwidth_mhz, exposures.false_altitude}};
  if (!scene::has_limit(altimeter, AltimeterLimit::false_altitude)) limits.pop_back();
  return limits;
}

scene::Emission read_emission(const job::Section& table, double eirp_gain_db) {
  scene::Emission emission;
  if (scene::has_power(table) || table.has("eirp_dbm_mhz") || table.has("mask") ||
      table.has("aclr_db")) {
    const radio::Band band{table.number("freq_mhz"), table.number("bandwidth_mhz")};
    emission.carriers = {
        scene::has_power(table)
            ? scene::read_carrier(table, band, "power_dbm")
            : scene::Carrier{band, core::from_db(table.number("eirp_dbm_mhz") - eirp_gain_db) *
                                       band.width_mhz}};
  }
  emission.mask = scene::read_optional_unwanted(
      table, emission.carriers.empty() ? scene::Carrier{} : emission.carriers.front());
  if (table.has("tone_dbm")) emission.tone_mw = core::from_db(table.number("tone_dbm"));
  if (emission.carriers.empty() && !emission.mask && !table.has("tone_dbm"))
    table.fail("", "give eirp_dbm_mhz, spurious_dbm_mhz or tone_dbm");
  return emission;
}

/// The emitter on the ground, and the aircraft on a straight line from it.
class Emitter {
 public:
  Emitter(const job::Section& job, const Aircraft& aircraft)
      : table_(job.table("emitter")),
        off_nadir_(radio::sin_cos_deg(table_.number("off_nadir_deg"))),
        // The network's paths have other defaults.
        path_(job.has("network") ? job.table("path").own_copy() : job.table("path")),
        height_m_(scene::read_level_height_m(table_, path_)) {
    const double carrier_mhz =
        table_.optional_number("freq_mhz").value_or(aircraft.altimeter.freq_mhz);
    const scene::Antenna antenna = scene::read_antenna_or(table_, carrier_mhz, 0.0);
    const scene::Emission emission = read_emission(table_, antenna.eirp_gain_db());
    if (emission.tone_mw == 0.0)
      scene::name_missing_mask(table_, emission, aircraft.altimeter.band());
    exposures_ = expose(aircraft, emission);

    constexpr double nominal_rise_m = 10'000.0;
    const scene::PathSetting setting{
        .local_heights = scene::HeightRange::of(height_m_),
        .local_gain_dbi = antenna.pattern->peak_gain_dbi(),
        .remote = scene::Remote::aircraft,
        .remote_height_m = off_nadir_.cos > 1e-9 ? nominal_rise_m : 0.0,
        .ground = scene::Ground(
            path_, scene::InterferencePath::has_profiles(path_, scene::plain_path_model)),
        .more_polarisation_loss_db = table_.number("polarisation_loss_db"),
        .usual_model = scene::plain_path_model};
    link_.transmitter = {antenna, scene::read_aim(table_)};
    const double tilt_deg =
        min(aircraft.attitude.greatest_tilt_deg(), table_.number("off_nadir_deg"));
    link_.receiver = {aircraft.receiver.antenna, {.elevation_deg = tilt_deg - 90.0}};
    if (table_.number("off_nadir_deg") > 0.0) name_level_flight(aircraft.table);
    link_.paths = scene::read_signal_paths(path_, setting, carrier_mhz, aircraft.altimeter.freq_mhz,
                                           exposures_.overload.power);
  }

  [[nodiscard]] const ByLimit<Exposure>& exposures() const { return exposures_; }
  [[nodiscard]] const scene::Link& link() const { return link_; }

  [[nodiscard]] std::vector<scene::Budget> budgets(const Limit& limit, double distance_km) const {
    return link_.budgets(limit.exposure.power, geometry(distance_km), limit.time);
  }

  [[nodiscard]] double margin_db(const Limit& limit, double distance_km) const {
    return limit.limit_dbw - scene::interference_dbw(budgets(limit, distance_km));
  }

  [[nodiscard]] double safe_distance_km(const Limit& limit) const {
    const double found_km =
        scene::safe_distance_km(scene::level_search(link_.paths.first(), false),
                                [&](double distance_km) { return -margin_db(limit, distance_km); });
    if (found_km > 0.0) check_length(found_km);
    return found_km;
  }

  void check_length(double distance_km) const {
    link_.paths.first().check_length(path_, geometry(distance_km));
  }

 private:
  [[nodiscard]] scene::PathQuery<double> geometry(double distance_km) const {
    const double rise_m = 1000.0 * distance_km * off_nadir_.cos;
    scene::PathQuery<double> query{.height_m = height_m_ + max(-rise_m, 0.0),
                                   .ground_m = 1000.0 * distance_km * abs(off_nadir_.sin),
                                   .remote_height_m = height_m_ + max(rise_m, 0.0)};
    scene::draw_straight_line(rise_m, false, query);
    return query;
  }

  job::Section table_;
  SinCos<double> off_nadir_;
  job::Section path_;
  double height_m_;
  ByLimit<Exposure> exposures_;
  scene::Link link_;
};

void add_criteria(const job::Section& job, const Emitter& emitter, std::vector<Limit>& limits) {
  const Exposure& exposure = emitter.exposures().desensitisation;
  const std::vector<scene::Criterion> criteria = read_added_criteria(job, exposure);
  scene::check_shares_of_time(criteria, emitter.link().paths.first().model());
  for (const scene::Criterion& criterion : criteria) {
    const double limit_dbw = criterion.limit_dbw(exposure.limited.receiver);
    limits.push_back({criterion.name, limit_dbw + core::dbm_per_dbw,
                      exposure.limited.receiver.selectivity.band.width_mhz, exposure, limit_dbw,
                      criterion.time()});
  }
}

results::Table limits_table() {
  return {"limits",
          {{"limit", "", results::ColumnType::text},
           {"threshold_dbm", "dBm"},
           {"bandwidth_mhz", "MHz"},
           {"distance_m", "m"},
           {"margin_db", "dB"}}};
}

std::string describe_limit(const results::Table& limits, std::size_t row) {
  const std::string& name = limits.column("limit").texts[row];
  const double distance_m = limits.column("distance_m").numbers[row];
  const double margin_db = limits.column("margin_db").numbers[row];
  return (std::isnan(distance_m)
              ? fmt::format("The emitter exceeds the {} limit as far as the path model holds.",
                            name)
              : fmt::format("The emitter meets the {} limit beyond {:.1f} m.", name, distance_m)) +
         (std::isnan(margin_db)
              ? ""
              : fmt::format(" At its given distance the margin is {:+.2f} dB.", margin_db));
}

results::Findings limits_of(const job::Section& job, const Aircraft& aircraft) {
  results::Findings findings;
  results::Table table = limits_table();
  if (!job.has("emitter")) {
    const ByLimit<Exposure> none;
    for (const Limit& limit : own_limits(aircraft.altimeter, none))
      table.add_row(
          {limit.name, limit.threshold_dbm, limit.bandwidth_mhz, std::nan(""), std::nan("")});
    findings.tables.push_back(std::move(table));
    return findings;
  }

  const Emitter emitter(job, aircraft);
  std::vector<Limit> limits = own_limits(aircraft.altimeter, emitter.exposures());
  add_criteria(job, emitter, limits);
  results::Table budgets = scene::budget_table("limit");
  const std::optional<double> given_m = job.table("emitter").optional_number("distance_m");
  if (given_m) emitter.check_length(*given_m / 1000.0);
  for (const Limit& limit : limits) {
    const double distance_km = emitter.safe_distance_km(limit);
    const double margin_db = given_m ? emitter.margin_db(limit, *given_m / 1000.0) : std::nan("");
    table.add_row(
        {limit.name, limit.threshold_dbm, limit.bandwidth_mhz, 1000.0 * distance_km, margin_db});
    findings.summary.push_back(describe_limit(table, table.row_count() - 1));
    if (distance_km > 0.0)
      scene::add_budgets(limit.name, emitter.budgets(limit, distance_km), budgets);
  }
  findings.tables = {std::move(table), std::move(budgets)};
  emitter.link().add_editions("emitter", "altimeter", findings.models);
  return findings;
}

/// For each limit, the altimeter that needs the greatest distance.
std::vector<std::string> describe_fleet(const results::Table& table) {
  const std::vector<std::string>& names = table.column("limit").texts;
  const std::vector<double>& distances_m = table.column("distance_m").numbers;
  std::vector<std::string> lines;
  for (std::size_t row = 0; row < names.size(); ++row) {
    std::size_t worst = row;
    for (std::size_t other = 0; other < names.size(); ++other) {
      if (names[other] == names[row] &&
          (std::isnan(distances_m[other]) || distances_m[other] >= distances_m[worst]))
        worst = other;
    }
    core::add_new(
        lines, {fmt::format("{}, the worst of the fleet: {}",
                            table.column("altimeter").texts[worst], describe_limit(table, worst))});
  }
  return lines;
}

}  // namespace

job::Keys emitter_keys() {
  using namespace job;
  const Keys keys{
      number("eirp_dbm_mhz", {-100, 120}, "The carrier's e.i.r.p. density, in place of its power."),
      number("freq_mhz", {100, 50'000}, "The carrier's centre."),
      number("bandwidth_mhz", {0.001, 2000}, "The carrier's width."),
      number("tone_dbm", {-150, 100}, "The power of a narrow-band signal within the sweep."),
      number("height_m", {0, 1000}, "Above the ground, for clutter and P.452.").with_default("0"),
      scene::height_amsl_key(),
      number("distance_m", {0.1, 1e6}, "Asks for the margins at this distance from the aircraft."),
      number("off_nadir_deg", {0, 180}, "The angle from the aircraft's nadir to the emitter.")
          .with_default("0"),
      number("polarisation_loss_db", {0, 50}, "Adds to that of [path].").with_default("0")};
  return joined({keys, scene::power_keys(), scene::optional_unwanted_keys(),
                 scene::antenna_keys("Its antenna; by default one of 0 dBi."), scene::aim_keys()});
}

results::Findings find_limits(const job::Section& job, std::span<const Aircraft> fleet) {
  if (fleet.size() == 1) return limits_of(job, fleet.front());
  results::Findings all;
  std::vector<results::StoredTable> tables;
  for (const Aircraft& aircraft : fleet) {
    const results::Findings own = limits_of(job, aircraft);
    for (const results::Table& table : own.tables)
      results::append_case_table(tables, {"altimeter"}, {aircraft.name}, table);
    all.models.insert(all.models.end(), own.models.begin(), own.models.end());
  }
  for (results::StoredTable& stored : tables) all.tables.push_back(std::move(stored.table));
  if (job.has("emitter")) all.summary = describe_fleet(all.table("limits"));
  return all;
}

}  // namespace guardband::studies::altimeter
