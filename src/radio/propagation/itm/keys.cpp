#include "guardband/radio/propagation/itm/keys.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "guardband/core/maths.hpp"

namespace guardband::radio::itm {
namespace {

bool is_within(double value, job::Range range) { return value >= range.min && value <= range.max; }

/// What ITM's users know by a number as well as by a name.
struct CodedChoice {
  [[nodiscard]] job::Key key(std::string_view name, std::string_view help) const {
    const job::Range codes{first_code, first_code + static_cast<double>(names.size() - 1)};
    return job::either(name, {job::whole_number("", codes, ""), job::choice("", names, "")}, help);
  }

  [[nodiscard]] int code(const job::Section& table, std::string_view name) const {
    if (table.kind(name) != job::Kind::choice) return static_cast<int>(table.whole_number(name));
    return static_cast<int>(first_code) +
           static_cast<int>(std::ranges::find(names, table.text(name)) - names.begin());
  }

  double first_code;
  std::vector<std::string> names;
};

CodedChoice climates() {
  return {1,
          {"equatorial", "continental-subtropical", "maritime-subtropical", "desert",
           "continental-temperate", "maritime-temperate-land", "maritime-temperate-sea"}};
}

CodedChoice sitings() { return {0, {"random", "careful", "very-careful"}}; }

void check_frequency(const job::Section& table, double freq_mhz) {
  if (!is_within(freq_mhz, freq_range_mhz)) {
    table.fail("", fmt::format("ITM holds from {:g} to {:g} MHz, not at {:g} MHz",
                               freq_range_mhz.min, freq_range_mhz.max, freq_mhz));
  }
  if (!is_within(freq_mhz, {40.0, 10'000.0}))
    table.warn("", "ITM is near its limits below 40 MHz and above 10 GHz, and has no gases");
}

double read_n0(const job::Section& table) {
  // P.452 shares the key, and takes more.
  if (table.has("n0") && table.kind("n0") != job::Kind::number)
    table.fail("n0", "ITM takes a number, not a map");
  const double n0 = table.number_or("n0", Conditions{}.n0);
  if (!is_within(n0, {250.0, 400.0})) table.fail("n0", "ITM holds from 250 to 400 N-units");
  return n0;
}

Variability read_variability(const job::Section& table, bool has_profile) {
  const auto mdvar = static_cast<int>(table.whole_number_or("mdvar", has_profile ? 13 : 3));
  if (mdvar % 10 > 3) table.fail("mdvar", "must be 0, 1, 2 or 3, plus 0, 10, 20 or 30");
  return Variability::of_mdvar(mdvar);
}

}  // namespace

job::Keys condition_keys() {
  return {climates()
              .key("climate", "ITM: the radio climate, by name or by its number in that order.")
              .with_default("continental-temperate"),
          job::either("n0", {job::number("", {250, 400}, "")},
                      "ITM: the refractivity at sea level, by default 301 N-units."),
          job::choice("polarisation", {"horizontal", "vertical", "h", "v"},
                      "ITM: it sets the impedance of the ground, and is by default horizontal."),
          job::number("permittivity", {1, 100}, "ITM: the relative permittivity of the ground.")
              .with_default("15"),
          job::number("conductivity_s_m", {1e-6, 100}, "ITM: the conductivity of the ground.")
              .with_default("0.005"),
          job::whole_number("mdvar", {0, 33},
                            "ITM: the mode of variability. It is 0 for a single message, 1 for "
                            "accidental, 2 for mobile or 3 for broadcast service; plus 10 to leave "
                            "out locations, and 20 to leave out situations. By default it is 13, "
                            "or 3 in the area mode."),
          job::number("situation_pct", {0.001, 99.999},
                      "ITM: the confidence, or share of like situations, with which the loss is "
                      "not exceeded.")
              .with_default("50")};
}

job::Keys area_keys() {
  return {job::number("delta_h_m", {0, 5000},
                      "ITM's area mode: the interdecile range of the terrain's heights.")
              .with_default("90"),
          sitings()
              .key("tx_siting", "ITM's area mode: the care with which the transmitter is sited.")
              .with_default("random"),
          sitings()
              .key("rx_siting", "ITM's area mode: the care with which the receiver is sited.")
              .with_default("random")};
}

Conditions read_conditions(const job::Section& table, double freq_mhz, bool has_profile) {
  check_frequency(table, freq_mhz);
  if (!table.has("climate")) {
    table.assume(
        "ITM takes a continental temperate climate, and a maritime one carries farther; `climate` "
        "changes that");
  }
  const Conditions conditions{
      .freq_mhz = freq_mhz,
      .polarisation = table.text_or("polarisation", "horizontal").starts_with('v')
                          ? Polarisation::vertical
                          : Polarisation::horizontal,
      .climate = static_cast<Climate>(climates().code(table, "climate")),
      .n0 = read_n0(table),
      .permittivity = table.number("permittivity"),
      .conductivity_s_m = table.number("conductivity_s_m"),
      .variability = read_variability(table, has_profile)};
  const std::complex<double> impedance = ground_impedance(conditions);
  if (conditions.permittivity == 1.0 || impedance.real() <= abs(impedance.imag()))
    table.fail("permittivity", "is too low for ITM's impedance of the ground");
  check_share(table, "situation_pct", table.number("situation_pct"));
  return conditions;
}

Area read_area(const job::Section& table, double ground_m) {
  if (!table.has("delta_h_m")) {
    table.assume(
        "ITM takes hills with an irregularity of 90 m, and smoother ground mostly loses less; "
        "`delta_h_m` changes that");
  }
  return {table.number("delta_h_m"),
          {static_cast<Siting>(sitings().code(table, "tx_siting")),
           static_cast<Siting>(sitings().code(table, "rx_siting"))},
          ground_m};
}

void check_height(const job::Section& table, std::string_view key, double height_m) {
  if (!is_within(height_m, height_range_m)) {
    table.fail(key, fmt::format("ITM is for antennas from {:g} to {:g} m above the ground, not at "
                                "{:g} m",
                                height_range_m.min, height_range_m.max, height_m));
  }
  if (!is_within(height_m, {1.0, 1000.0}))
    table.warn(key, "ITM is near its limits with an antenna below 1 m or above 1,000 m");
}

void check_share(const job::Section& table, std::string_view key, double pct) {
  if (!is_within(pct, sound_range_pct))
    table.warn(key, "ITM holds from 0.1 to 99.9 %, and its curves are carried on beyond");
}

void check_shortness(const job::Section& table, std::string_view key, double length_m,
                     double rise_m) {
  // A kilometre that is summed from steps may fall short in its last bit.
  if (length_m < sound_range_m.min - 1e-6)
    table.warn(key, "ITM holds from 1 km, and is taken on a shorter path");
  if (abs(rise_m) > steepest_rad * length_m)
    table.warn(key, "a path is steeper than the 200 mrad for which ITM holds");
}

std::string fault_of_surface_refractivity(double refractivity) {
  constexpr job::Range range{150.0, 400.0};
  if (is_within(refractivity, range)) return "";
  return fmt::format(
      "at the height of the ground it gives a refractivity of {:.1f} N-units, and ITM holds from "
      "{:g} to {:g}",
      refractivity, range.min, range.max);
}

void check_surface_refractivity(const job::Section& table, double refractivity) {
  if (const std::string fault = fault_of_surface_refractivity(refractivity); !fault.empty())
    table.fail("n0", fault);
  if (refractivity < 250.0) {
    table.warn("n0",
               "at the height of the ground it gives a refractivity below 250 N-units, where ITM "
               "is near its limits");
  }
}

}  // namespace guardband::radio::itm
