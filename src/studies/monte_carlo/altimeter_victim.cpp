#include "studies/monte_carlo/altimeter_victim.hpp"

#include <fmt/core.h>

#include "guardband/radio/receivers/m2059.hpp"

namespace guardband::studies::monte_carlo {

job::Keys altimeter_victim_keys() {
  return {job::table("altimeter", radio::altimeter_keys(), "An altimeter's receiver and limits"),
          job::choice("limit", {"desensitisation", "overload", "false-altitude"},
                      "Which limit of an altimeter; overload counts the channel past its RF filter")
              .with_default("desensitisation")};
}

double apply_altimeter(const job::Section& victim, const radio::Band& channel) {
  const radio::Altimeter altimeter = radio::read_altimeter(victim.table("altimeter"));
  const double noise_dbw_mhz = altimeter.noise_dbm_mhz() - core::dbm_per_dbw;
  victim.fill_from(
      fmt::format("freq_mhz = {}\nbandwidth_mhz = {}\nfeeder_loss_db = {}\nnoise_temp_k = {}\n"
                  "elevation_deg = -90",
                  altimeter.freq_mhz, altimeter.sweep_bandwidth_mhz, altimeter.cable_loss_db,
                  core::from_db(noise_dbw_mhz - core::thermal_noise_dbw(1.0, 1.0))));
  if (!victim.has("antenna") || !victim.table("antenna").has("pattern") ||
      victim.table("antenna").text("pattern") == "parabolic") {
    const radio::ParabolicBeam& beam = altimeter.antenna;
    victim.fill_from(fmt::format(
        "antenna = {{ pattern = 'parabolic', gain_dbi = {}, beamwidth_deg = {}, floor_dbi = {} }}",
        beam.peak_dbi, beam.beamwidth_deg, beam.floor_dbi));
  }

  const std::string limit = victim.text("limit");
  if (limit == "overload") {
    victim.fill_from(fmt::format("acs_db = {}", altimeter.rf_rejection_db(channel.centre_mhz)));
    return altimeter.overload_dbm - core::dbm_per_dbw;
  }
  // Both other limits are densities, which are taken as flat over the band.
  const double bandwidth_mhz = victim.number("bandwidth_mhz");
  if (limit == "desensitisation") {
    return core::thermal_noise_dbw(victim.number("noise_temp_k"), bandwidth_mhz) +
           altimeter.max_inr_db;
  }
  return altimeter.false_altitude_dbm - core::dbm_per_dbw +
         core::to_db(bandwidth_mhz / radio::Altimeter::detector_bandwidth_mhz);
}

}  // namespace guardband::studies::monte_carlo
