#include "scene/presets/altimeter_limits.hpp"

#include <limits>

namespace guardband::scene {

std::string_view name_of(AltimeterLimit limit) {
  constexpr std::array<std::string_view, 3> names{"desensitisation", "overload", "false-altitude"};
  return names.at(static_cast<std::size_t>(limit));
}

double read_altimeter_feeder_loss_db(const job::Section& receiver,
                                     const radio::Altimeter& altimeter) {
  const double loss_db =
      receiver.optional_number("feeder_loss_db").value_or(altimeter.cable_loss_db);
  if (altimeter.cable_loss_db > 0.0 && loss_db != altimeter.cable_loss_db)
    receiver.warn("feeder_loss_db", "it takes the place of cable_loss_db, and does not add to it");
  return loss_db;
}

void warn_of_replaced_beam(const job::Section& altimeter) {
  for (const std::string_view key : {"gain_dbi", "beamwidth_deg", "floor_dbi"}) {
    if (altimeter.has(key))
      altimeter.warn(key, "has no effect, as `antenna` replaces the parabolic beam");
  }
}

bool has_other_pattern(const job::Section& receiver) {
  return receiver.has("antenna") && receiver.table("antenna").has("pattern") &&
         receiver.table("antenna").text("pattern") != "parabolic";
}

job::Preset altimeter_antenna_preset(const job::Section& receiver,
                                     const radio::Altimeter& altimeter) {
  job::Preset preset{{"feeder_loss_db", read_altimeter_feeder_loss_db(receiver, altimeter)}};
  if (has_other_pattern(receiver)) return preset;
  const radio::ParabolicBeam& beam = altimeter.antenna;
  preset.insert(preset.end(), {{"antenna.pattern", "parabolic"},
                               {"antenna.gain_dbi", beam.peak_dbi},
                               {"antenna.beamwidth_deg", beam.beamwidth_deg},
                               {"antenna.floor_dbi", beam.floor_dbi}});
  return preset;
}

LimitedReceiver under_limit(AltimeterLimit limit, const radio::Altimeter& altimeter,
                            Receiver receiver, const radio::Band& carrier) {
  Selectivity& selectivity = receiver.selectivity;
  const double sweep_mhz = selectivity.band.width_mhz;
  // The mixer folds both side bands together, so a bandwidth B behind it takes in the share 2 B
  // over the sweep of all that lies within the sweep: Pires, eq. 5, and eq. 6 with its sign put
  // right.
  radio::Altimeter swept = altimeter;
  swept.sweep_bandwidth_mhz = sweep_mhz;
  const double if_mhz = altimeter.if_bandwidth_mhz;
  const double noise_dbw_mhz =
      receiver.noise_dbw_mhz.value() - core::to_db(swept.duty_cycle(if_mhz) * sweep_mhz / if_mhz);
  receiver.noise_dbw_mhz = noise_dbw_mhz;

  if (limit == AltimeterLimit::overload) {
    selectivity.acs_db = selectivity.acs_db.value_or(altimeter.rf_rejection_db(carrier.centre_mhz));
    return {std::move(receiver), altimeter.overload_dbm - core::dbm_per_dbw};
  }
  // What lies outside the sweep never reaches the IF, whatever passes the filter.
  selectivity.acs_db = selectivity.acs_db.value_or(std::numeric_limits<double>::infinity());
  if (limit == AltimeterLimit::desensitisation) {
    return {std::move(receiver), noise_dbw_mhz + core::to_db(sweep_mhz) + altimeter.max_inr_db};
  }
  if (altimeter.is_pulsed) return {std::move(receiver), std::numeric_limits<double>::infinity()};
  // A false altitude needs only the densest part of the sweep.
  const double overlap_mhz = radio::overlap_mhz(carrier, selectivity.band);
  if (overlap_mhz > 0.0) selectivity.carrier_weight = sweep_mhz / overlap_mhz;
  return {std::move(receiver),
          altimeter.false_altitude_dbm - core::dbm_per_dbw -
              core::to_db(swept.duty_cycle(radio::Altimeter::detector_bandwidth_mhz))};
}

}  // namespace guardband::scene
