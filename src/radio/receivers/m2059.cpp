#include "guardband/radio/receivers/m2059.hpp"

#include <algorithm>
#include <cmath>
#include <string_view>

namespace guardband::radio {
namespace {

struct AltimeterPreset {
  std::string_view name;
  job::Preset values;
};

// Tables 1 and 2, the FMCW types with a fixed period. Only D1 has its receiver's values too.
const std::vector<AltimeterPreset>& altimeter_presets() {
  static const std::vector<AltimeterPreset> presets{
      {"M.2059-A1", {{"sweep_bandwidth_mhz", 104.0}, {"repetition_hz", 50.0}, {"gain_dbi", 10.0}}},
      {"M.2059-A2",
       {{"sweep_bandwidth_mhz", 132.8},
        {"repetition_hz", 150.0},
        {"gain_dbi", 10.0},
        {"beamwidth_deg", 55.0}}},
      {"M.2059-D1",
       {{"sweep_bandwidth_mhz", 150.0},
        {"repetition_hz", 143.0},
        {"gain_dbi", 11.0},
        {"noise_figure_db", 8.0},
        {"if_bandwidth_mhz", 0.312},
        {"overload_dbm", -30.0}}},
      {"M.2059-D2",
       {{"sweep_bandwidth_mhz", 176.8}, {"repetition_hz", 1000.0}, {"gain_dbi", 10.0}}}};
  return presets;
}

}  // namespace

// Table 3. No real filter falls for ever, so the rejection stops at 40 dB.
double Altimeter::rf_rejection_db(double signal_mhz) const {
  const double octaves = std::log2(std::max({4200.0 / signal_mhz, signal_mhz / 4400.0, 1.0}));
  return min(rolloff_db_octave * octaves, 40.0);
}

std::vector<std::string> altimeter_preset_names() { return job::names_of(altimeter_presets()); }

job::Keys altimeter_keys() {
  using namespace job;
  return {choice("preset", altimeter_preset_names(), "Fills in the keys that the job leaves out."),
          number("freq_mhz", {4200, 4400}, "The centre of the sweep.").with_default("4300"),
          number("sweep_bandwidth_mhz", {10, 200}, "The width of the sweep."),
          number("repetition_hz", {10, 10'000}, "Triangles, up and down, in a second."),
          number("if_bandwidth_mhz", {0.001, 30}, "The highest beat frequency that it receives."),
          number("noise_figure_db", {0, 30}, "The noise figure of the receiver."),
          number("cable_loss_db", {0, 30}, "The loss between the antenna and the receiver.")
              .with_default("0"),
          number("gain_dbi", {-10, 30}, "The antenna's gain straight down."),
          number("beamwidth_deg", {5, 180}, "The width of its beam between the half-power points.")
              .with_default("60"),
          number("floor_dbi", {-60, 14}, "The gain outside the main beam.").with_default("-10"),
          number("rolloff_db_octave", {0, 1000}, "Of the RF filter, outside 4200 to 4400 MHz.")
              .with_default("24"),
          number("max_inr_db", {-40, 40}, "The limit for desensitisation.").with_default("-6"),
          number("overload_dbm", {-100, 30}, "The limit for the power behind the RF filter."),
          number("false_altitude_dbm", {-200, -50},
                 "The limit for the power in 100 Hz at the detector.")
              .with_default("-143")};
}

void apply_altimeter_preset(const job::Section& table) {
  if (!table.has("preset")) return;
  table.apply_preset(
      std::ranges::find(altimeter_presets(), table.text("preset"), &AltimeterPreset::name)->values);
}

Altimeter read_altimeter(const job::Section& table) { return read_altimeter(table, std::nullopt); }

Altimeter read_altimeter(const job::Section& table, std::optional<double> noise_figure_db) {
  std::string edition = "ITU-R M.2059-0";
  apply_altimeter_preset(table);
  if (table.has("preset")) {
    const std::string name = table.text("preset");
    edition += ", type " + name.substr(name.find('-') + 1);
  }
  Altimeter altimeter{
      .edition = edition,
      .freq_mhz = table.number("freq_mhz"),
      .sweep_bandwidth_mhz = table.number("sweep_bandwidth_mhz"),
      .repetition_hz = table.number("repetition_hz"),
      .if_bandwidth_mhz = table.number("if_bandwidth_mhz"),
      .noise_figure_db = noise_figure_db ? *noise_figure_db : table.number("noise_figure_db"),
      .cable_loss_db = table.number("cable_loss_db"),
      .antenna = {table.number("gain_dbi"), table.number("beamwidth_deg"),
                  table.number("floor_dbi")},
      .rolloff_db_octave = table.number("rolloff_db_octave"),
      .max_inr_db = table.number("max_inr_db"),
      .overload_dbm = table.number("overload_dbm"),
      .false_altitude_dbm = table.number("false_altitude_dbm")};
  if (altimeter.antenna.floor_dbi > altimeter.antenna.peak_dbi) {
    table.fail("floor_dbi", "is above gain_dbi");
  }
  return altimeter;
}

}  // namespace guardband::radio
