#include "studies/altimeter/limits.hpp"

#include <fmt/core.h>

#include <cmath>

#include "guardband/radio/propagation/free_space.hpp"

namespace guardband::studies::altimeter {

Stress stress_of(const radio::Altimeter& altimeter, radio::Band carrier, const Exposure& exposure) {
  const double sweep_mhz = altimeter.sweep_bandwidth_mhz;
  const double overlap_mhz = radio::overlap_mhz(carrier, altimeter.band());
  const double carrier_mw_mhz = overlap_mhz > 0.0 ? exposure.carrier_mw / carrier.width_mhz : 0.0;
  // Pires, eq. 6 with its sign put right: the detector sees less than the whole tone.
  const auto tone_mw = [&](double bandwidth_mhz) {
    return exposure.tone_mw * altimeter.duty_cycle(bandwidth_mhz);
  };
  const double mean_mw_mhz = exposure.spurious_mw_mhz + carrier_mw_mhz * overlap_mhz / sweep_mhz +
                             tone_mw(altimeter.if_bandwidth_mhz) / altimeter.if_bandwidth_mhz;
  constexpr double detector_mhz = radio::Altimeter::detector_bandwidth_mhz;
  return {.inr = mean_mw_mhz / core::from_db(altimeter.noise_dbm_mhz()),
          .input_mw =
              exposure.carrier_mw * core::from_db(-altimeter.rf_rejection_db(carrier.centre_mhz)) +
              exposure.spurious_mw_mhz * sweep_mhz + exposure.tone_mw,
          .detector_mw =
              (exposure.spurious_mw_mhz + carrier_mw_mhz) * detector_mhz + tone_mw(detector_mhz)};
}

job::Keys emitter_keys() {
  using namespace job;
  return {number("eirp_dbm_mhz", {-100, 120}, "The carrier's density towards the aircraft."),
          number("freq_mhz", {100, 50'000}, "The carrier's centre."),
          number("bandwidth_mhz", {0.001, 2000}, "The carrier's width."),
          number("spurious_dbm_mhz", {-150, 100}, "Its e.i.r.p. density in the altimeter's band."),
          number("tone_dbm", {-150, 100}, "The e.i.r.p. of a narrow-band signal within the sweep."),
          number("off_nadir_deg", {0, 180}, "Where the aircraft sees it.").with_default("0"),
          number("polarisation_loss_db", {0, 50}, "On the path.").with_default("0")};
}

Emitter read_emitter(const job::Section& table, const radio::Altimeter& altimeter) {
  if (!table.has("eirp_dbm_mhz") && !table.has("spurious_dbm_mhz") && !table.has("tone_dbm")) {
    table.fail("", "give eirp_dbm_mhz, spurious_dbm_mhz or tone_dbm");
  }
  const double gain_db = altimeter.antenna.gain_dbi(table.number("off_nadir_deg")) -
                         altimeter.cable_loss_db - table.number("polarisation_loss_db");
  const auto at_1_m = [&](std::string_view key, double freq_mhz) {
    if (!table.has(key)) return 0.0;
    return core::from_db(table.number(key) + gain_db - radio::free_space_loss_db(1.0, freq_mhz));
  };
  const radio::Band carrier = table.has("eirp_dbm_mhz") ? radio::Band{table.number("freq_mhz"),
                                                                      table.number("bandwidth_mhz")}
                                                        : altimeter.band();
  return {carrier,
          {.carrier_mw = at_1_m("eirp_dbm_mhz", carrier.centre_mhz) * carrier.width_mhz,
           .spurious_mw_mhz = at_1_m("spurious_dbm_mhz", altimeter.freq_mhz),
           .tone_mw = at_1_m("tone_dbm", altimeter.freq_mhz)}};
}

void add_limits(const radio::Altimeter& altimeter, const std::optional<Emitter>& emitter,
                results::Findings& findings) {
  results::Table table("limits", {{"limit", "", results::ColumnType::text},
                                  {"threshold_dbm", "dBm"},
                                  {"bandwidth_mhz", "MHz"},
                                  {"distance_m", "m"}});
  const double none = std::nan("");
  const Stress at_1_m =
      emitter ? stress_of(altimeter, emitter->carrier, emitter->at_1_m) : Stress{none, none, none};
  const auto add = [&](const std::string& name, double threshold_dbm, double bandwidth_mhz,
                       double level_mw) {
    const double distance_m = std::sqrt(level_mw / core::from_db(threshold_dbm));
    table.add_row({name, threshold_dbm, bandwidth_mhz, distance_m});
    if (!emitter) return;
    findings.summary.push_back(
        fmt::format("The emitter meets the {} limit beyond {:.1f} m.", name, distance_m));
  };
  const double noise_dbm = altimeter.noise_dbm_mhz() + core::to_db(altimeter.if_bandwidth_mhz);
  add("desensitisation", noise_dbm + altimeter.max_inr_db, altimeter.if_bandwidth_mhz,
      at_1_m.inr * core::from_db(noise_dbm));
  add("overload", altimeter.overload_dbm, none, at_1_m.input_mw);
  add("false-altitude", altimeter.false_altitude_dbm, radio::Altimeter::detector_bandwidth_mhz,
      at_1_m.detector_mw);
  findings.tables.push_back(std::move(table));
}

}  // namespace guardband::studies::altimeter
