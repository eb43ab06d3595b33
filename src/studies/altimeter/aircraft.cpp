#include "studies/altimeter/aircraft.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "guardband/core/corrections.hpp"

namespace guardband::studies::altimeter {
namespace {

/// The noise figure that the job's other spellings of noise come to, if it has one.
std::optional<double> read_other_noise_figure_db(const job::Section& table) {
  if (!scene::has_noise_other_than_figure(table)) return std::nullopt;
  const double noise_dbm_mhz =
      scene::read_noise_dbw_mhz(table, table.optional_number("if_bandwidth_mhz"),
                                "noise_figure_db") +
      core::dbm_per_dbw;
  return noise_dbm_mhz - radio::Altimeter{}.noise_dbm_mhz();
}

Aircraft read_aircraft(const job::Section& table) {
  if (table.has("antenna")) scene::warn_of_replaced_beam(table);
  radio::apply_altimeter_preset(table);
  const radio::Altimeter altimeter =
      radio::read_altimeter(table, read_other_noise_figure_db(table));
  const double feeder_loss_db = scene::read_altimeter_feeder_loss_db(table, altimeter);
  // In the resolved job, a feeder's loss would hide a later change of the cable's.
  const job::Section copy = table.own_copy();
  copy.apply_preset({{"feeder_loss_db", feeder_loss_db}});
  scene::Antenna antenna = table.has("antenna")
                               ? scene::read_antenna(copy, altimeter.freq_mhz)
                               : scene::Antenna{radio::parabolic_pattern(altimeter.antenna)};
  antenna.feeder_loss_db = feeder_loss_db;
  return {altimeter,
          {altimeter.freq_mhz, scene::read_selectivity(table, altimeter.band()), std::move(antenna),
           altimeter.noise_dbm_mhz() - core::dbm_per_dbw},
          table,
          table.has("preset") ? table.text("preset") : "altimeter",
          scene::Attitude::read(table)};
}

}  // namespace

job::Keys aircraft_keys() {
  const job::Keys own{
      job::number("feeder_loss_db", {0, 100}, "The common name of cable_loss_db, in its place."),
      job::number("acs_db", {0, 200},
                  "How far below its power a signal outside the sweep reaches the IF, in place of "
                  "the RF filter's rejection. It does not lessen overload."),
      job::number("noise_dbm", {-250, 50}, "The noise as a power in the IF."),
      job::texts("fleet",
                 "In place of a preset: several, or \"M.2059\" for all ten. Each is judged, and "
                 "the other keys hold for all."),
      job::number(
          "exceeded_pct", {0, 99.9},
          "The share of landings in which a limit may be exceeded. By default it may be in none.")};
  const job::Keys keys =
      job::united(job::joined({radio::altimeter_keys(), own, scene::Attitude::keys()}),
                  scene::receiver_keys(
                      "Another pattern in place of its parabolic beam. It looks straight down."));
  return {job::table("altimeter", keys, "The receiver and its limits."),
          scene::criterion_key(scene::receiver_measures)};
}

std::vector<Aircraft> read_fleet(const job::Section& job) {
  const job::Section table = job.table("altimeter");
  if (!table.has("fleet")) return {read_aircraft(table)};
  const std::vector<std::string> known = radio::altimeter_preset_names();
  std::vector<std::string> names = table.texts("fleet");
  if (names == std::vector<std::string>{"M.2059"}) names = known;
  if (names.empty()) table.fail("fleet", "names no altimeter");
  std::vector<Aircraft> fleet;
  for (const std::string& name : names) {
    if (std::ranges::count(known, name) == 0)
      table.fail("fleet", fmt::format("there is no altimeter \"{}\"; the nearest is {}", name,
                                      job::nearest(name, known)));
    if (std::ranges::count(names, name) > 1) table.fail("fleet", name + " is named twice");
    fleet.push_back(
        read_aircraft(table.with_values({{"preset", name}}, table.location("fleet"), {"preset"})));
  }
  return fleet;
}

void name_level_flight(const job::Section& altimeter) {
  if (!altimeter.has("roll_deg") && !altimeter.has("pitch_deg"))
    altimeter.assume(
        "the aircraft flies level, which is the best case; give altimeter.roll_deg and pitch_deg");
}

ByLimit<Exposure> expose(const Aircraft& aircraft, const scene::Emission& emission) {
  const radio::Band carrier =
      emission.carriers.empty() ? aircraft.altimeter.band() : emission.carriers.front().band;
  const auto under = [&](scene::AltimeterLimit limit) {
    scene::Receiver receiver = aircraft.receiver;
    // The ACS is that of the IF, which comes after the stage that overloads.
    if (limit == scene::AltimeterLimit::overload) receiver.selectivity.acs_db.reset();
    scene::LimitedReceiver limited =
        scene::under_limit(limit, aircraft.altimeter, std::move(receiver), carrier);
    return Exposure{scene::coupled_power(emission, limited.receiver.selectivity),
                    std::move(limited)};
  };
  ByLimit<Exposure> exposures{under(scene::AltimeterLimit::desensitisation),
                              under(scene::AltimeterLimit::overload),
                              under(scene::AltimeterLimit::false_altitude)};
  scene::check_selectivity(aircraft.table, exposures.overload.limited.receiver.selectivity,
                           carrier);
  if (!aircraft.receiver.selectivity.acs_db &&
      !scene::are_co_channel(carrier, aircraft.altimeter.band())) {
    aircraft.table.assume(
        "nothing from outside the altimeter's sweep reaches its IF; give altimeter.acs_db");
  }
  if (emission.mask || exposures.desensitisation.power.carrier_mw > 0.0)
    aircraft.table.note_correction(core::corrections::side_bands);
  return exposures;
}

std::vector<scene::Criterion> read_added_criteria(const job::Section& job,
                                                  const Exposure& desensitisation) {
  if (!job.has("criterion")) return {};
  scene::Receiver receiver = desensitisation.limited.receiver;
  return scene::read_criteria(job, job.table("altimeter"), receiver);
}

}  // namespace guardband::studies::altimeter
