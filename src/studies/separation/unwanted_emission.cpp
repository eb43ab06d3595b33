#include <fmt/core.h>

#include "studies/separation/analysis.hpp"
#include "studies/separation/scenario.hpp"
#include "studies/separation/spectrum.hpp"

namespace guardband::studies::separation {
namespace {

/// The carriers at the interferer's output, with the mask of the first.
scene::Emission read_emission(const job::Section& job, const Spectrum& spectrum,
                              double peak_gain_dbi) {
  const job::Section interferer = job.table("interferer");
  scene::Emission emission{spectrum.placed()};
  for (scene::Carrier& carrier : emission.carriers)
    carrier.power_mw *= core::from_db(-peak_gain_dbi);
  emission.mask =
      interferer.has("emission_dbm_mhz") && !interferer.has("mask") && !interferer.has("aclr_db")
          ? scene::flat_mask(interferer.number("emission_dbm_mhz"))
          : scene::read_optional_unwanted(interferer, emission.carriers.front());
  return emission;
}

/// `emission_dbm_mhz` is the mean density of unwanted emissions in the band, or NaN if they are not
/// all that counts.
void answer(const job::Section& job, const scene::Receiver& receiver, const scene::Antenna& antenna,
            const scene::CoupledPower& power, double emission_dbm_mhz,
            results::Findings& findings) {
  const Scenario scenario(job, receiver, antenna, power, [&](scene::Receiver& own) {
    return read_inr_criterion(job.table("victim"), own);
  });
  results::Table distances =
      scenario.new_table("distances", {{"path_loss_db", "dB"},
                                       {"distance_km", "km"},
                                       {"victim_gain_dbi", "dBi"},
                                       {"note", "", results::ColumnType::text}});
  std::vector<Separation> separations;
  for (const scene::Criterion& criterion : scenario.criteria()) {
    const Separation& found = separations.emplace_back(scenario.separation(criterion));
    scenario.add_row(
        distances, criterion,
        {found.needed_loss_db, found.distance_km, found.victim_gain_dbi, found.note()});
  }
  findings.tables.push_back(std::move(distances));
  scenario.describe(separations, findings);

  const std::optional<double> target_km = scenario.target_km();
  if (!target_km) return;
  results::Table requirements =
      scenario.new_table("requirements", {{"distance_km", "km"},
                                          {"path_loss_db", "dB"},
                                          {"max_emission_dbm_mhz", "dBm/MHz"},
                                          {"margin_db", "dB"}});
  for (const scene::Criterion& criterion : scenario.criteria()) {
    const auto [loss_db, margin_db] = scenario.standing_at(*target_km, criterion, power);
    scenario.add_row(requirements, criterion,
                     {*target_km, loss_db, emission_dbm_mhz + margin_db, margin_db});
    findings.summary.push_back(
        scenario.heading(criterion) +
        (std::isnan(emission_dbm_mhz)
             ? fmt::format("At {:g} km the margin is {:+.2f} dB.", *target_km, margin_db)
             : fmt::format("At {:g} km the emission may be {:.2f} dBm/MHz.", *target_km,
                           emission_dbm_mhz + margin_db)));
  }
  findings.tables.push_back(std::move(requirements));
}

void require_bandwidth(const job::Section& job, const scene::Receiver& receiver,
                       std::string_view subject) {
  if (receiver.selectivity.width == scene::Selectivity::Width::stated) return;
  job.table("victim").fail("", fmt::format("give its bandwidth_mhz, which {} needs", subject));
}

}  // namespace

void answer_unwanted_emission(const job::Section& job, results::Findings& findings) {
  const job::Section interferer = job.table("interferer");
  const scene::Receiver receiver = read_earth_station(job, scene::Selectivity::Width::per_mhz);
  const scene::Antenna antenna = read_interferer_antenna(job, receiver);
  const radio::Band& band = receiver.selectivity.band;

  scene::Emission emission;
  if (interferer.has("mask") || interferer.has("aclr_db")) {
    if (interferer.has("mask")) require_bandwidth(job, receiver, "a mask");
    const double peak_gain_dbi = antenna.pattern->peak_gain_dbi();
    emission =
        read_emission(job, read_spectrum(job, receiver.selectivity, peak_gain_dbi), peak_gain_dbi);
    if (receiver.selectivity.passed_inside_mhz(emission.carriers.front().band) > 0.0) {
      job.warn(
          "mechanism",
          "the carrier reaches into the earth station's band, and is left out; \"both\" counts it");
    }
  } else {
    emission.mask = scene::flat_mask(interferer.number(
        interferer.has("spurious_dbm_mhz") ? "spurious_dbm_mhz" : "emission_dbm_mhz"));
  }
  answer(job, receiver, antenna,
         {.unwanted_mw = scene::coupled_power(emission, receiver.selectivity).unwanted_mw},
         core::to_db(emission.unwanted_mw(band) / band.width_mhz), findings);
}

void answer_both_mechanisms(const job::Section& job, results::Findings& findings) {
  const scene::Receiver receiver = read_earth_station(job, scene::Selectivity::Width::open_above);
  require_bandwidth(job, receiver, "the sum of both mechanisms");
  const scene::Antenna antenna = read_interferer_antenna(job, receiver);
  const double peak_gain_dbi = antenna.pattern->peak_gain_dbi();
  const Spectrum spectrum = read_spectrum(job, receiver.selectivity, peak_gain_dbi);
  const scene::Emission emission = read_emission(job, spectrum, peak_gain_dbi);
  for (const scene::Carrier& carrier : emission.carriers)
    scene::check_selectivity(job.table("victim"), receiver.selectivity, carrier.band);
  answer(job, receiver, antenna, scene::coupled_power(emission, receiver.selectivity), std::nan(""),
         findings);
}

}  // namespace guardband::studies::separation
