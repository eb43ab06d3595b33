#pragma once

// Radio altimeters and their protection criteria: Rec. ITU-R M.2059-0.
// docs/methods/altimeter.md says where each value comes from.

#include <string>

#include "guardband/core/units.hpp"
#include "guardband/job/section.hpp"
#include "guardband/radio/antenna/parabolic.hpp"
#include "guardband/radio/spectrum/mask.hpp"

namespace guardband::radio {

struct Altimeter {
  std::string edition;
  double freq_mhz = 0.0;
  double sweep_bandwidth_mhz = 0.0;
  double repetition_hz = 0.0;  ///< Of the whole triangle.
  double if_bandwidth_mhz = 0.0;
  double noise_figure_db = 0.0;
  double cable_loss_db = 0.0;

  ParabolicBeam antenna;  ///< It points straight down.
  double rolloff_db_octave = 0.0;

  // The limits, at the receiver's input.
  double max_inr_db = 0.0;
  double overload_dbm = 0.0;
  double false_altitude_dbm = 0.0;  ///< In the detector's bandwidth.

  /// It then has no sweep, and takes in the band of its IF, which `sweep_bandwidth_mhz` repeats.
  bool is_pulsed = false;

  static constexpr double detector_bandwidth_mhz = 100e-6;

  [[nodiscard]] double noise_dbm_mhz() const { return -114.0 + noise_figure_db; }

  /// The share of a sweep for which a narrow-band signal falls within this bandwidth after the
  /// mixer: R_s, with both side bands.
  [[nodiscard]] double duty_cycle(double bandwidth_mhz) const {
    return min(2.0 * bandwidth_mhz / sweep_bandwidth_mhz, 1.0);
  }

  [[nodiscard]] Band band() const { return {freq_mhz, sweep_bandwidth_mhz}; }

  /// Of the RF filter, outside 4200 to 4400 MHz.
  [[nodiscard]] double rf_rejection_db(double signal_mhz) const;
};

/// The rise of the noise floor at a linear I/N.
[[nodiscard]] inline double desensitisation_db(double inr) {
  return std::log1p(inr) * (10.0 / std::numbers::ln10);
}

[[nodiscard]] const std::vector<job::NamedPreset>& altimeter_presets();
[[nodiscard]] std::vector<std::string> altimeter_preset_names();
[[nodiscard]] job::Keys altimeter_keys();
/// Fills in what the key `preset` gives, if the table has it. `read_altimeter` does so too.
void apply_altimeter_preset(const job::Section& table);
[[nodiscard]] Altimeter read_altimeter(const job::Section& table);
/// A noise figure that is given here takes the place of the key.
[[nodiscard]] Altimeter read_altimeter(const job::Section& table,
                                       std::optional<double> noise_figure_db);

}  // namespace guardband::radio
