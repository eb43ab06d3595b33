#include "guardband/radio/spectrum/mask.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <map>

#include "guardband/core/curve.hpp"
#include "guardband/core/units.hpp"

namespace guardband::radio {
namespace {

/// Levels that each hold up to their offset, and then the spurious level.
std::vector<Mask::Point> mask_steps(const std::vector<Mask::Point>& ends, double spurious_dbm_mhz) {
  std::vector<Mask::Point> points;
  for (const Mask::Point& end : ends) {
    if (!points.empty()) points.push_back({points.back().offset_mhz, end.dbm_mhz});
    points.push_back(end);
  }
  points.push_back({points.back().offset_mhz, spurious_dbm_mhz});
  return points;
}

struct Imt2020Band {
  double from_mhz;
  double to_mhz;
  double below_power_db;
};

const Imt2020Band* imt_2020_band_at(double freq_mhz) {
  static constexpr std::array<Imt2020Band, 3> bands{
      {{24'250, 33'400, 47.5}, {37'000, 52'600, 45.5}, {66'000, 86'000, 43.5}}};
  for (const Imt2020Band& band : bands) {
    if (freq_mhz >= band.from_mhz && freq_mhz <= band.to_mhz) return &band;
  }
  return nullptr;
}

/// The masks that ITU-R Working Party 5D gave Task Group 5/1 (Document 5-1/36).
Mask imt_2020_mask(const job::Section& emission, const Band& channel, Transmitter transmitter,
                   double power_dbm) {
  const Imt2020Band* band = imt_2020_band_at(channel.centre_mhz);
  if (band == nullptr) {
    emission.fail(
        "mask",
        fmt::format("IMT-2020 holds from 24.25 to 33.4, 37 to 52.6 and 66 to 86 GHz, not at "
                    "{} MHz; use \"3GPP-E-UTRA\", \"spurious\" or a table",
                    channel.centre_mhz));
  }
  const double outer_dbm_mhz = transmitter == Transmitter::base_station
                                   ? std::clamp(power_dbm - band->below_power_db, -20.0, -13.0)
                                   : -13.0;
  return {mask_steps({{20, -5}, {400, outer_dbm_mhz}}, emission.number("spurious_dbm_mhz")),
          "IMT-2020, ITU-R Document 5-1/36"};
}

/// 3GPP TS 36.104, Table 6.6.3.1-6, for wide-area stations; TS 36.101, Table 6.6.2.1.1-1, for
/// users.
Mask e_utra_mask(const job::Section& emission, const Band& channel, Transmitter transmitter) {
  const std::map<double, double> user_edge_dbm_per_30_khz{
      {5, -15}, {10, -18}, {15, -20}, {20, -21}};
  const auto edge = user_edge_dbm_per_30_khz.find(channel.width_mhz);
  if (edge == user_edge_dbm_per_30_khz.end()) {
    emission.fail("mask", fmt::format("3GPP-E-UTRA is for channels of 5, 10, 15 or 20 MHz, not {}; "
                                      "use \"spurious\" or a table",
                                      channel.width_mhz));
  }
  const double spurious_dbm_mhz = emission.number("spurious_dbm_mhz");
  if (transmitter != Transmitter::user) {
    // -7 dBm per 100 kHz at an offset of 0.05 MHz, falling by 1.4 dB a megahertz.
    return {{{0, 3.07}, {5, -3.93}, {5, -4}, {10, -4}, {10, spurious_dbm_mhz}}, "3GPP TS 36.104"};
  }
  return {mask_steps({{1, edge->second - core::to_db(0.03)},
                      {5, -10},
                      {std::max(channel.width_mhz, 6.0), -13},
                      {channel.width_mhz + 5.0, -25}},
                     spurious_dbm_mhz),
          "3GPP TS 36.101"};
}

Mask tabulated_mask(const job::Section& emission) {
  const job::Section table = emission.table("mask");
  const std::vector<double> offsets_mhz = table.numbers("offset_mhz");
  const std::vector<double> levels_dbm_mhz = table.numbers("dbm_mhz");
  if (offsets_mhz.empty() || offsets_mhz.size() != levels_dbm_mhz.size()) {
    table.fail("dbm_mhz", fmt::format("has {} levels for {} offsets", levels_dbm_mhz.size(),
                                      offsets_mhz.size()));
  }
  if (!std::ranges::is_sorted(offsets_mhz)) table.fail("offset_mhz", "must not decrease");
  Mask mask{{}, "a table in the job"};
  for (std::size_t i = 0; i < offsets_mhz.size(); ++i) {
    mask.points.push_back({offsets_mhz[i], levels_dbm_mhz[i]});
  }
  mask.points.push_back({offsets_mhz.back(), emission.has("spurious_dbm_mhz")
                                                 ? emission.number("spurious_dbm_mhz")
                                                 : levels_dbm_mhz.back()});
  return mask;
}

}  // namespace

double unwanted_power_dbm(const Mask& mask, const Band& channel, const Band& band) {
  std::vector<core::Curve::Point> points;
  points.reserve(mask.points.size());
  for (const Mask::Point& point : mask.points) points.push_back({point.offset_mhz, point.dbm_mhz});
  const core::Curve density(std::move(points));
  const auto between_mw = [&](double near_mhz, double far_mhz) {
    return density.integral(std::max(near_mhz, 0.0), far_mhz);
  };
  return core::to_db(
      between_mw(band.low_mhz() - channel.high_mhz(), band.high_mhz() - channel.high_mhz()) +
      between_mw(channel.low_mhz() - band.high_mhz(), channel.low_mhz() - band.low_mhz()));
}

bool is_imt_2020_band(double freq_mhz) { return imt_2020_band_at(freq_mhz) != nullptr; }

job::Keys mask_keys() {
  const job::Keys table_keys{
      job::numbers("offset_mhz", {0, 1e6}, "From the channel's edge. Repeat one to make a step."),
      job::numbers("dbm_mhz", {-300, 100}, "The level at each offset.")};
  return {
      job::either("mask",
                  {job::choice("", {"IMT-2020", "3GPP-E-UTRA", "spurious"}, ""),
                   job::table("", table_keys, "")},
                  "Radiated unwanted emissions. \"spurious\" is that level at every offset.")
          .with_default("IMT-2020"),
      job::number("spurious_dbm_mhz", {-300, 100},
                  "The level beyond the mask. Without it, a table's last level holds.")
          .with_default("-13"),
  };
}

Mask read_mask(const job::Section& emission, const Band& channel, Transmitter transmitter,
               double power_dbm) {
  if (emission.kind("mask") == job::Kind::table) return tabulated_mask(emission);
  const std::string name = emission.text("mask");
  if (name == "IMT-2020") return imt_2020_mask(emission, channel, transmitter, power_dbm);
  if (name == "3GPP-E-UTRA") return e_utra_mask(emission, channel, transmitter);
  return {{{0, emission.number("spurious_dbm_mhz")}}, "the spurious level"};
}

}  // namespace guardband::radio
