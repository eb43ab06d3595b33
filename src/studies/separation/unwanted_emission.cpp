#include <fmt/core.h>

#include "studies/separation/analysis.hpp"
#include "studies/separation/scenario.hpp"
#include "studies/separation/spectrum.hpp"

namespace guardband::studies::separation {
namespace {

/// Each carrier at the interferer's output, with its mask. A flat level counts once for them all.
std::vector<scene::Emission> read_emissions(const job::Section& job,
                                            const scene::Selectivity& victim,
                                            const scene::Antenna& antenna) {
  const job::Section interferer = job.table("interferer");
  const Spectrum spectrum = read_spectrum(job, victim, antenna.eirp_gain_db());
  const bool has_own_masks = interferer.has("mask") || interferer.has("aclr_db");
  std::vector<scene::Emission> emissions;
  for (scene::Carrier carrier : spectrum.placed()) {
    carrier.power_mw *= core::from_db(-antenna.eirp_gain_db());
    const bool is_first = emissions.empty();
    // The noise floor follows the carriers, and has no mask.
    const bool is_noise_floor = emissions.size() == spectrum.carriers.size();
    scene::Emission& emission = emissions.emplace_back(scene::Emission{{carrier}});
    if (is_first && !has_own_masks && !interferer.has("spurious_dbm_mhz") &&
        interferer.has("emission_dbm_mhz")) {
      emission.mask = scene::flat_mask(interferer.number("emission_dbm_mhz"));
    } else if (is_first || (has_own_masks && !is_noise_floor)) {
      emission.mask = scene::read_optional_unwanted(interferer, carrier);
    }
  }
  return emissions;
}

scene::CoupledPower power_of_all(const std::vector<scene::Emission>& emissions,
                                 const scene::Selectivity& victim) {
  scene::CoupledPower sum;
  for (const scene::Emission& emission : emissions) {
    const scene::CoupledPower power = scene::coupled_power(emission, victim);
    sum = {sum.carrier_mw + power.carrier_mw, sum.unwanted_mw + power.unwanted_mw};
  }
  return sum;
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

  std::vector<scene::Emission> emissions(1);
  if (interferer.has("mask") || interferer.has("aclr_db")) {
    if (interferer.has("mask")) require_bandwidth(job, receiver, "a mask");
    emissions = read_emissions(job, receiver.selectivity, antenna);
    if (receiver.selectivity.passed_inside_mhz(emissions.front().carriers.front().band) > 0.0) {
      job.warn(
          "mechanism",
          "the carrier reaches into the earth station's band, and is left out; \"both\" counts it");
    }
  } else {
    emissions.front().mask = scene::flat_mask(interferer.number(
        interferer.has("spurious_dbm_mhz") ? "spurious_dbm_mhz" : "emission_dbm_mhz"));
  }
  const double unfiltered_mw = power_of_all(emissions, {band}).unwanted_mw;
  answer(job, receiver, antenna,
         {.unwanted_mw = power_of_all(emissions, receiver.selectivity).unwanted_mw},
         core::to_db(unfiltered_mw / band.width_mhz), findings);
}

void answer_both_mechanisms(const job::Section& job, results::Findings& findings) {
  const scene::Receiver receiver = read_earth_station(job, scene::Selectivity::Width::open_above);
  require_bandwidth(job, receiver, "the sum of both mechanisms");
  const scene::Antenna antenna = read_interferer_antenna(job, receiver);
  const std::vector<scene::Emission> emissions = read_emissions(job, receiver.selectivity, antenna);
  scene::name_missing_mask(job.table("interferer"), emissions.front(), receiver.selectivity.band);
  for (const scene::Emission& emission : emissions) {
    scene::check_selectivity(job.table("victim"), receiver.selectivity,
                             emission.carriers.front().band);
  }
  answer(job, receiver, antenna, power_of_all(emissions, receiver.selectivity), std::nan(""),
         findings);
}

}  // namespace guardband::studies::separation
