#include "radio/antenna/patterns.hpp"

#include <fmt/format.h>

#include <utility>

namespace guardband::radio {
namespace {

struct PatternFormula final : Pattern {
  double gain_dbi(double azimuth_deg, double elevation_deg) const override {
    return is_symmetric() ? by_off_axis(off_axis_deg_of(azimuth_deg, elevation_deg))
                          : by_direction(core::wrap_deg(azimuth_deg), elevation_deg);
  }
  double off_axis_gain_dbi(double off_axis_deg) const override {
    return is_symmetric() ? by_off_axis(abs(off_axis_deg)) : by_direction(off_axis_deg, 0.0);
  }
  bool is_symmetric() const override { return by_direction == nullptr; }
  double peak_gain_dbi() const override { return peak_dbi; }
  double main_lobe_edge_deg() const override { return edge_deg; }
  std::string edition() const override { return source; }

  std::string source;
  double peak_dbi = 0.0;
  double edge_deg = 0.0;
  std::function<double(double)> by_off_axis;
  std::function<double(double, double)> by_direction;
};

std::shared_ptr<PatternFormula> described_pattern(std::string edition, double peak_gain_dbi,
                                                  double main_lobe_edge_deg) {
  auto pattern = std::make_shared<PatternFormula>();
  pattern->source = std::move(edition);
  pattern->peak_dbi = peak_gain_dbi;
  pattern->edge_deg = min(main_lobe_edge_deg, 180.0);
  return pattern;
}

}  // namespace

PatternPointer symmetric_pattern(std::string edition, double main_lobe_edge_deg,
                                 std::function<double(double)> gain_dbi) {
  const auto pattern = described_pattern(std::move(edition), gain_dbi(0.0), main_lobe_edge_deg);
  pattern->by_off_axis = std::move(gain_dbi);
  return pattern;
}

PatternPointer shaped_pattern(std::string edition, double peak_gain_dbi, double main_lobe_edge_deg,
                              std::function<double(double, double)> gain_dbi) {
  const auto pattern = described_pattern(std::move(edition), peak_gain_dbi, main_lobe_edge_deg);
  pattern->by_direction = std::move(gain_dbi);
  return pattern;
}

double off_axis_deg_of(double azimuth_deg, double elevation_deg) {
  const SinCos<double> azimuth = sin_cos_turns(azimuth_deg / 360.0);
  const SinCos<double> elevation = sin_cos_turns(elevation_deg / 360.0);
  return core::to_degrees(
      atan2(std::hypot(elevation.cos * azimuth.sin, elevation.sin), elevation.cos * azimuth.cos));
}

Dish::Dish(const job::Section& antenna, double freq_mhz) {
  if (!antenna.has("diameter_m")) {
    antenna.require_any({"gain_dbi"}, "needs gain_dbi or diameter_m");
    gain_dbi = antenna.number("gain_dbi");
    efficiency = antenna.number("efficiency");
    wavelengths = sqrt(core::from_db(gain_dbi) / efficiency) / core::pi;
    return;
  }
  wavelengths = antenna.number("diameter_m") / core::wavelength_m(freq_mhz);
  const double ideal_gain = square(core::pi * wavelengths);
  if (!antenna.has("gain_dbi")) {
    efficiency = antenna.number("efficiency");
    gain_dbi = core::to_db(efficiency * ideal_gain);
    return;
  }
  gain_dbi = antenna.number("gain_dbi");
  efficiency = core::from_db(gain_dbi) / ideal_gain;
  if (efficiency > 1.0) {
    antenna.warn("gain_dbi", fmt::format("is above the {:.1f} dBi that this diameter can give",
                                         core::to_db(ideal_gain)));
  }
}

double Dish::main_lobe_edge_deg(const job::Section& antenna, double first_sidelobe_dbi) const {
  if (gain_dbi <= first_sidelobe_dbi) {
    antenna.fail("gain_dbi",
                 fmt::format("{:.1f} dBi is not above the first side lobe of a dish {:.3g} "
                             "wavelengths across, {:.1f} dBi",
                             gain_dbi, wavelengths, first_sidelobe_dbi));
  }
  return 20.0 / wavelengths * sqrt(gain_dbi - first_sidelobe_dbi);
}

}  // namespace guardband::radio
