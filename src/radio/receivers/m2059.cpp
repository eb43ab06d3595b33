#include "guardband/radio/receivers/m2059.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <string_view>
#include <utility>

namespace guardband::radio {
namespace {

/// Tables 1 and 2. Where they give a range, this has its worse end.
struct AltimeterType {
  std::string_view name;
  double sweep_bandwidth_mhz;  ///< 0 for a pulsed type.
  double repetition_hz;
  double gain_dbi;
  double noise_figure_db;
  double overload_dbm;
  double if_bandwidth_mhz;
  // A1, A2, D1 and D2 leave these to the keys' defaults, as released jobs expect.
  std::optional<double> beamwidth_deg{};
  std::optional<double> cable_loss_db{};
};

constexpr auto altimeter_types = std::to_array<AltimeterType>({
    {"A1", 104, 50, 10, 10, -30, 2},
    {"A2", 132.8, 150, 10, 6, -53, 0.25, 55},
    {"A3", 133, 1623, 10, 6, -56, 2, 60, 2},
    {"A4", 0, 0, 13, 10, -40, 9.2, 35, 6},
    {"A5", 0, 0, 11, 10, -40, 6, 45, 6},
    {"A6", 0, 0, 11, 10, -40, 16, 45, 6},
    {"D1", 150, 143, 11, 8, -30, 0.312},
    {"D2", 176.8, 1000, 10, 9, -43, 1.95},
    {"D3", 133, 4700, 11, 8, -53, 2, 60, 2},
    {"D4", 0, 0, 13, 10, -40, 30, 45, 0},
});

job::NamedPreset preset_of_type(const AltimeterType& type) {
  job::NamedPreset preset{fmt::format("M.2059-{}", type.name), "ITU-R M.2059-0, at second hand",
                          type.sweep_bandwidth_mhz == 0.0
                              ? "waveform = 'pulsed'\n"
                              : fmt::format("sweep_bandwidth_mhz = {}\nrepetition_hz = {}\n",
                                            type.sweep_bandwidth_mhz, type.repetition_hz)};
  const auto add = [&](std::string_view key, std::optional<double> value, bool is_verified) {
    if (value)
      (is_verified ? preset.values : preset.unverified) += fmt::format("{} = {}\n", key, *value);
  };
  add("gain_dbi", type.gain_dbi, true);
  add("noise_figure_db", type.noise_figure_db, type.name == "D1");
  add("overload_dbm", type.overload_dbm, type.name == "D1");
  add("if_bandwidth_mhz", type.if_bandwidth_mhz, type.name == "D1");
  add("beamwidth_deg", type.beamwidth_deg, type.name == "A2");
  add("cable_loss_db", type.cable_loss_db, false);
  return preset;
}

}  // namespace

const std::vector<job::NamedPreset>& altimeter_presets() {
  static const std::vector<job::NamedPreset> presets = [] {
    std::vector<job::NamedPreset> all(altimeter_types.size());
    std::ranges::transform(altimeter_types, all.begin(), preset_of_type);
    return all;
  }();
  return presets;
}

// Table 3. No real filter falls for ever, so the rejection stops at 40 dB.
double Altimeter::rf_rejection_db(double signal_mhz) const {
  const double octaves = std::log2(std::max({4200.0 / signal_mhz, signal_mhz / 4400.0, 1.0}));
  return min(rolloff_db_octave * octaves, 40.0);
}

std::vector<std::string> altimeter_preset_names() { return job::names_of(altimeter_presets()); }

job::Keys altimeter_keys() {
  using namespace job;
  return {
      choice("preset", altimeter_preset_names(), "Fills in the keys that the job leaves out."),
      choice("waveform", {"FMCW", "pulsed"},
             "A pulsed altimeter takes in the band of its IF, and has no limit on false altitudes.")
          .with_default("FMCW"),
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
             "The limit for the power in 100 Hz at the detector. The default is unverified.")
          .with_default("-143")};
}

void apply_altimeter_preset(const job::Section& table) {
  if (!table.has("preset")) return;
  table.apply_named(
      *std::ranges::find(altimeter_presets(), table.text("preset"), &job::NamedPreset::name));
}

Altimeter read_altimeter(const job::Section& table) { return read_altimeter(table, std::nullopt); }

Altimeter read_altimeter(const job::Section& table, std::optional<double> noise_figure_db) {
  std::string edition = "ITU-R M.2059-0";
  apply_altimeter_preset(table);
  if (table.has("preset")) {
    const std::string name = table.text("preset");
    edition += ", type " + name.substr(name.find('-') + 1);
  }
  const bool is_pulsed = table.text("waveform") == "pulsed";
  Altimeter altimeter{
      .edition = edition,
      .freq_mhz = table.number("freq_mhz"),
      .sweep_bandwidth_mhz = table.number(is_pulsed ? "if_bandwidth_mhz" : "sweep_bandwidth_mhz"),
      .repetition_hz = is_pulsed ? 0.0 : table.number("repetition_hz"),
      .if_bandwidth_mhz = table.number("if_bandwidth_mhz"),
      .noise_figure_db = noise_figure_db ? *noise_figure_db : table.number("noise_figure_db"),
      .cable_loss_db = table.number("cable_loss_db"),
      .antenna = {table.number("gain_dbi"), table.number("beamwidth_deg"),
                  table.number("floor_dbi")},
      .rolloff_db_octave = table.number("rolloff_db_octave"),
      .max_inr_db = table.number("max_inr_db"),
      .overload_dbm = table.number("overload_dbm"),
      .false_altitude_dbm = is_pulsed ? HUGE_VAL : table.number("false_altitude_dbm"),
      .is_pulsed = is_pulsed};
  if (!is_pulsed && !table.has("false_altitude_dbm"))
    table.assume("the limit on false altitudes is -143 dBm in 100 Hz, which is unverified");
  if (altimeter.antenna.floor_dbi > altimeter.antenna.peak_dbi) {
    table.fail("floor_dbi", "is above gain_dbi");
  }
  return altimeter;
}

}  // namespace guardband::radio
