#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "guardband/core/units.hpp"
#include "studies/separation/analysis.hpp"
#include "studies/separation/link.hpp"
#include "studies/separation/spectrum.hpp"

namespace guardband::studies::separation {
namespace {

constexpr std::size_t max_carriers = 100;

Block flat_carrier(double near_mhz, double bandwidth_mhz, double eirp_dbm) {
  return {near_mhz, near_mhz + bandwidth_mhz, core::from_db(eirp_dbm) / bandwidth_mhz};
}

Spectrum read_spectrum(const job::Section& job) {
  const job::Section interferer = job.table("interferer");
  const double bandwidth_mhz = interferer.number("bandwidth_mhz");
  const double eirp_dbm = interferer.number("eirp_dbm");
  Spectrum spectrum{interferer.number("guard_mhz"), {flat_carrier(0.0, bandwidth_mhz, eirp_dbm)}};
  if (job.has("carrier")) {
    for (const job::Section& carrier : job.tables("carrier")) {
      spectrum.carriers.push_back(
          flat_carrier(carrier.number_or("offset_mhz", spectrum.carriers.back().far_mhz),
                       carrier.number_or("bandwidth_mhz", bandwidth_mhz),
                       carrier.number_or("eirp_dbm", eirp_dbm)));
    }
  }
  if (spectrum.carriers.size() > max_carriers) {
    job.fail("carrier", fmt::format("{} carriers are more than the limit of {}",
                                    spectrum.carriers.size(), max_carriers));
  }
  if (interferer.has("noise_floor")) {
    const job::Section floor = interferer.table("noise_floor");
    const double passband_mhz = job.number("freq_mhz");
    if (floor.number("to_mhz") <= floor.number("from_mhz")) {
      floor.fail("to_mhz", "must be above from_mhz");
    }
    spectrum.noise_floor = {passband_mhz - floor.number("to_mhz"),
                            passband_mhz - floor.number("from_mhz"),
                            core::from_db(floor.number("eirp_dbm_mhz"))};
  }
  return spectrum;
}

class Blocking {
 public:
  explicit Blocking(const job::Section& job)
      : link_(job),
        spectrum_(read_spectrum(job)),
        filter_(radio::read_filter(job.table("victim"), job.number("freq_mhz"))),
        limit_dbm_(job.table("victim").number("max_input_dbm") + link_.margin_db -
                   link_.victim_gain_dbi),
        wants_residual_(job.table("report").flag("residual")) {
    if (spectrum_.noise_floor) tolerable_dbm_mhz_ = tolerable_dbm_mhz(job.table("victim"));
    const double farthest_mhz =
        spectrum_.guard_mhz + std::ranges::max(spectrum_.carriers, {}, &Block::far_mhz).far_mhz;
    const radio::FilterPoint last = filter_.points().back();
    if (filter_.points().size() > 1 && farthest_mhz > last.offset_mhz + 1e-6) {
      job.table("victim").warn(
          "filter",
          fmt::format("its curve ends {:g} MHz below the pass band; {:g} dB is taken beyond",
                      last.offset_mhz, last.rejection_db));
    }
  }

  void operator()(results::Findings& findings) const {
    const double passed_dbm = core::to_db(spectrum_.passed_mw(filter_));
    const double needed_db = passed_dbm - limit_dbm_;
    const double distance_km = link_.path.distance_km(needed_db);
    results::Table table("distances", {{"path_loss_db", "dB"},
                                       {"distance_km", "km"},
                                       {"victim_gain_dbi", "dBi"},
                                       {"irf_db", "dB"},
                                       {"residual_99_mhz", "MHz"},
                                       {"note", "", results::ColumnType::text}});
    table.add_row({needed_db, distance_km, link_.victim_gain_dbi,
                   core::to_db(spectrum_.total_mw()) - passed_dbm,
                   spectrum_.offset_holding_mhz(filter_, 0.99),
                   distance_note(needed_db, distance_km)});
    findings.tables.push_back(std::move(table));
    link_.describe(needed_db, distance_km, findings);
    findings.models.push_back({"filter", filter_.description()});

    if (wants_residual_ && filter_.is_specified(spectrum_.guard_mhz)) {
      findings.tables.push_back(spectrum_.residual_table(filter_));
    }
    if (spectrum_.noise_floor) add_noise_floor(*spectrum_.noise_floor, findings);
    if (link_.target_km) add_requirements(*link_.target_km, findings);
  }

 private:
  /// No filter helps against the part of the floor that lies inside the pass band.
  void add_noise_floor(Block floor, results::Findings& findings) const {
    const double overlap_mhz = min(floor.far_mhz, 0.0) - min(floor.near_mhz, 0.0);
    const double needed_db = overlap_mhz > 0.0 ? core::to_db(floor.eirp_mw_mhz) - link_.margin_db +
                                                     link_.victim_gain_dbi - tolerable_dbm_mhz_
                                               : -HUGE_VAL;
    const double distance_km = link_.path.distance_km(needed_db);
    results::Table table("noise_floor",
                         {{"overlap_mhz", "MHz"}, {"path_loss_db", "dB"}, {"distance_km", "km"}});
    table.add_row({overlap_mhz, needed_db, distance_km});
    findings.tables.push_back(std::move(table));
    if (overlap_mhz == 0.0) return;
    findings.summary.push_back(fmt::format(
        "The transmitter's noise floor covers {:g} MHz of the pass band, and needs {:.3f} km.",
        overlap_mhz, distance_km));
  }

  /// Each answer changes one thing, and leaves the rest as the job has it.
  void add_requirements(double distance_km, results::Findings& findings) const {
    const double loss_db = link_.path.loss_db(distance_km);
    const double limit_mw = core::from_db(limit_dbm_ + loss_db);
    const double total_mw = spectrum_.total_mw();
    const double max_eirp_dbm = core::to_db(total_mw * limit_mw / spectrum_.passed_mw(filter_));
    const double irf_db = max(core::to_db(total_mw / limit_mw), 0.0);
    const double guard_mhz = spectrum_.guard_needed_mhz(filter_, limit_mw);
    std::string filter_name = "no built-in filter is enough";
    for (const radio::NamedFilter& named : radio::named_filters()) {
      if (spectrum_.passed_mw(named.filter) <= limit_mw) {
        filter_name = named.name;
        break;
      }
    }
    results::Table table("requirements", {{"distance_km", "km"},
                                          {"path_loss_db", "dB"},
                                          {"max_eirp_dbm", "dBm"},
                                          {"min_guard_mhz", "MHz"},
                                          {"min_irf_db", "dB"},
                                          {"filter", "", results::ColumnType::text}});
    table.add_row({distance_km, loss_db, max_eirp_dbm, guard_mhz, irf_db, filter_name});
    findings.tables.push_back(std::move(table));
    findings.summary.push_back(
        fmt::format("{:g} km needs an IRF of {:.2f} dB (filter: {}); with the job's filter, {}.",
                    distance_km, irf_db, filter_name,
                    std::isnan(guard_mhz) ? "no guard band is enough"
                                          : fmt::format("a guard band of {:.1f} MHz", guard_mhz)));
  }

  Link link_;
  Spectrum spectrum_;
  radio::Filter filter_;
  double limit_dbm_;  // the most e.i.r.p. that may pass the filter, were there no path loss
  bool wants_residual_;
  double tolerable_dbm_mhz_ = 0.0;
};

}  // namespace

Analysis read_blocking(const job::Section& job) { return Blocking(job); }

}  // namespace guardband::studies::separation
