#include <fmt/core.h>

#include <cmath>

#include "studies/separation/analysis.hpp"
#include "studies/separation/scenario.hpp"
#include "studies/separation/spectrum.hpp"

namespace guardband::studies::separation {
namespace {

using results::ColumnType;

scene::Receiver read_blocked_receiver(const job::Section& job) {
  const job::Section victim = job.table("victim");
  // An LNB takes in all that reaches it, unless the job says otherwise.
  if (!victim.has("acs_db")) victim.apply_preset({{"filter", "none"}});
  return read_earth_station(job, scene::Selectivity::Width::open_above);
}

/// An e.i.r.p. holds the gain and the feeder, so beside it only a pattern has an effect.
scene::Antenna read_blocker_antenna(const job::Section& job, const scene::Receiver& receiver) {
  const job::Section interferer = job.table("interferer");
  return scene::has_power(interferer) || interferer.has("antenna")
             ? read_interferer_antenna(job, receiver)
             : scene::plain_antenna(0.0);
}

class Blocking {
 public:
  explicit Blocking(const job::Section& job)
      : victim_(job.table("victim")),
        receiver_(read_blocked_receiver(job)),
        antenna_(read_blocker_antenna(job, receiver_)),
        spectrum_(read_spectrum(job, receiver_.selectivity, antenna_.eirp_gain_db())),
        passed_mw_(spectrum_.passed_mw(receiver_.selectivity)),
        scenario_(job, receiver_, antenna_, conducted(passed_mw_),
                  [&](scene::Receiver& /*receiver*/) {
                    return scene::Criterion{
                        .name = "max_input_dbm",
                        .limit = victim_.number("max_input_dbm") - core::dbm_per_dbw};
                  }),
        wants_residual_(job.table("report").flag("residual")) {
    check_carriers(victim_, receiver_.selectivity, spectrum_);
  }

  void answer(results::Findings& findings) const {
    const scene::Selectivity& selectivity = receiver_.selectivity;
    results::Table table = scenario_.new_table("distances", {{"path_loss_db", "dB"},
                                                             {"distance_km", "km"},
                                                             {"victim_gain_dbi", "dBi"},
                                                             {"irf_db", "dB"},
                                                             {"residual_99_mhz", "MHz"},
                                                             {"note", "", ColumnType::text}});
    std::vector<Separation> separations;
    for (const scene::Criterion& criterion : scenario_.criteria()) {
      const Separation& found = separations.emplace_back(scenario_.separation(criterion));
      scenario_.add_row(table, criterion,
                        {found.needed_loss_db, found.distance_km, found.victim_gain_dbi,
                         core::to_db(spectrum_.total_mw()) - core::to_db(passed_mw_),
                         spectrum_.offset_holding_mhz(selectivity, 0.99), found.note()});
    }
    findings.tables.push_back(std::move(table));
    scenario_.describe(separations, findings);

    if (wants_residual_ && spectrum_.is_specified(selectivity))
      findings.tables.push_back(spectrum_.residual_table(selectivity));
    if (spectrum_.noise_floor) add_noise_floor(*spectrum_.noise_floor, findings);
    if (const std::optional<double> target_km = scenario_.target_km())
      add_requirements(*target_km, findings);
  }

 private:
  [[nodiscard]] scene::CoupledPower conducted(double eirp_mw) const {
    return {.carrier_mw = eirp_mw * core::from_db(-antenna_.eirp_gain_db())};
  }

  /// No filter helps against the part of the floor that lies inside the pass band.
  void add_noise_floor(Block floor, results::Findings& findings) const {
    const double pass_band_mhz =
        receiver_.selectivity.high_mhz() - receiver_.selectivity.band.low_mhz();
    const double overlap_mhz = clamp_to(floor.far_mhz, -pass_band_mhz, 0.0) -
                               clamp_to(floor.near_mhz, -pass_band_mhz, 0.0);
    scene::Receiver noisy = receiver_;
    const double tolerable_dbw_mhz =
        read_inr_criterion(victim_, noisy).limit + noisy.noise_dbw_mhz.value();
    // Both sides of the limit are taken in one megahertz.
    const Separation found = scenario_.separation(
        {.limit = tolerable_dbw_mhz}, conducted(overlap_mhz > 0.0 ? floor.eirp_mw_mhz : 0.0));

    results::Table table("noise_floor",
                         {{"overlap_mhz", "MHz"}, {"path_loss_db", "dB"}, {"distance_km", "km"}});
    table.add_row({overlap_mhz, found.needed_loss_db, found.distance_km});
    findings.tables.push_back(std::move(table));
    if (overlap_mhz == 0.0) return;
    findings.summary.push_back(fmt::format(
        "The transmitter's noise floor covers {:g} MHz of the pass band, and needs {:.3f} km.",
        overlap_mhz, found.distance_km));
  }

  [[nodiscard]] std::string least_filter(double limit_mw) const {
    scene::Selectivity trial = receiver_.selectivity;
    for (const radio::NamedFilter& named : radio::named_filters()) {
      trial.filter = {named.filter, named.filter};
      if (spectrum_.passed_mw(trial) <= limit_mw) return named.name;
    }
    return "no built-in filter is enough";
  }

  /// Each answer changes one thing, and leaves the rest as the job has it.
  void add_requirements(double distance_km, results::Findings& findings) const {
    results::Table table = scenario_.new_table("requirements", {{"distance_km", "km"},
                                                                {"path_loss_db", "dB"},
                                                                {"max_eirp_dbm", "dBm"},
                                                                {"min_guard_mhz", "MHz"},
                                                                {"min_irf_db", "dB"},
                                                                {"filter", "", ColumnType::text}});
    const double total_mw = spectrum_.total_mw();
    for (const scene::Criterion& criterion : scenario_.criteria()) {
      // The margin of one milliwatt is the most e.i.r.p. that may pass the filter.
      const auto [loss_db, limit_dbm] =
          scenario_.standing_at(distance_km, criterion, conducted(1.0));
      const double limit_mw = core::from_db(limit_dbm);
      const double irf_db = max(core::to_db(total_mw / limit_mw), 0.0);
      const double guard_mhz = spectrum_.guard_needed_mhz(receiver_.selectivity, limit_mw);
      const std::string filter_name = least_filter(limit_mw);
      scenario_.add_row(table, criterion,
                        {distance_km, loss_db, core::to_db(total_mw * limit_mw / passed_mw_),
                         guard_mhz, irf_db, filter_name});
      findings.summary.push_back(fmt::format(
          "{}{:g} km needs an IRF of {:.2f} dB (filter: {}); with the job's filter, {}.",
          scenario_.heading(criterion), distance_km, irf_db, filter_name,
          std::isnan(guard_mhz) ? "no guard band is enough"
                                : fmt::format("a guard band of {:.1f} MHz", guard_mhz)));
    }
    findings.tables.push_back(std::move(table));
  }

  job::Section victim_;
  scene::Receiver receiver_;
  scene::Antenna antenna_;
  Spectrum spectrum_;
  double passed_mw_;  ///< The e.i.r.p. that passes the filter.
  Scenario scenario_;
  bool wants_residual_;
};

}  // namespace

void answer_blocking(const job::Section& job, results::Findings& findings) {
  Blocking(job).answer(findings);
}

}  // namespace guardband::studies::separation
