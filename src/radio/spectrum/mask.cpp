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

/// The steps that a user's mask has in both E-UTRA and NR.
std::vector<Mask::Point> user_steps(double edge_dbm_mhz, const Band& channel,
                                    double spurious_dbm_mhz) {
  return mask_steps({{1, edge_dbm_mhz},
                     {5, -10},
                     {std::max(channel.width_mhz, 6.0), -13},
                     {channel.width_mhz + 5.0, -25}},
                    spurious_dbm_mhz);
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
  return {user_steps(edge->second - core::to_db(0.03), channel, spurious_dbm_mhz),
          "3GPP TS 36.101"};
}

/// 3GPP TS 38.104, Tables 6.6.4.2.1-2, 6.6.4.2.2.1-2 and 6.6.4.2.2.1-2b, for wide-area stations;
/// TS 38.101-1, Table 6.5.2.2-1, for users.
Mask nr_mask(const job::Section& emission, const std::string& name, const Band& channel,
             Transmitter transmitter) {
  if (channel.centre_mhz < 1000.0 || channel.centre_mhz > 8400.0)
    emission.fail(
        "mask",
        fmt::format(
            "{} holds from 1 to 8.4 GHz, not at {} MHz; use \"IMT-2020\", \"spurious\" or a table",
            name, channel.centre_mhz));
  const bool is_category_b = name.starts_with("NR-B");
  const bool is_user = transmitter == Transmitter::user;
  const double over_air_db = name.ends_with("OTA") && !is_user ? 9.0 : 0.0;
  const double spurious_dbm_mhz = emission.optional_number("spurious_dbm_mhz")
                                      .value_or((is_category_b ? -30.0 : -13.0) + over_air_db);
  if (is_user) {
    const double edge_dbm_mhz = channel.width_mhz < 50.0
                                    ? -13.0 - core::to_db(channel.width_mhz / 100.0)
                                    : -24.0 - core::to_db(0.03);
    return {user_steps(edge_dbm_mhz, channel, spurious_dbm_mhz), "3GPP TS 38.101-1"};
  }
  const bool is_wide = channel.centre_mhz >= 6425.0;
  if (is_wide && channel.centre_mhz < 7125.0)
    emission.warn(
        "mask",
        "it is unverified from 6425 to 7125 MHz, where it takes the table of 7125 to 8400 MHz");
  const double step_mhz = is_wide ? 50.0 : 5.0;
  const double end_mhz = is_wide ? 100.0 : 40.0;
  const double far_dbm_mhz = is_category_b ? -15.0 : -13.0;
  Mask mask{{{0, 3},
             {step_mhz, -4},
             {2.0 * step_mhz, -4},
             {2.0 * step_mhz, far_dbm_mhz},
             {end_mhz, far_dbm_mhz}},
            "3GPP TS 38.104"};
  for (Mask::Point& point : mask.points) point.dbm_mhz += over_air_db;
  mask.points.push_back({end_mhz, spurious_dbm_mhz});
  return mask;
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

std::vector<job::NamedPreset> named_masks() {
  const std::string nr =
      "3GPP TS 38.104 and 38.101-1, wide area, 1 to 8.4 GHz (unverified from 6425 to 7125 MHz), "
      "category ";
  return {{"IMT-2020", "ITU-R Document 5-1/36, above 24 GHz", ""},
          {"3GPP-E-UTRA", "3GPP TS 36.104 and 36.101", ""},
          {"NR-A", nr + "A, conducted", ""},
          {"NR-B", nr + "B, conducted", ""},
          {"NR-A-OTA", nr + "A, over the air", ""},
          {"NR-B-OTA", nr + "B, over the air", ""},
          {"spurious", "The job's spurious_dbm_mhz, at every offset", ""}};
}

job::Keys mask_keys() {
  const job::Keys table_keys{
      job::numbers("offset_mhz", {0, 1e6}, "From the channel's edge. Repeat one to make a step."),
      job::numbers("dbm_mhz", {-300, 100}, "The level at each offset.")};
  return {
      job::either(
          "mask",
          {job::choice("", job::names_of(named_masks()), ""), job::table("", table_keys, "")},
          "Radiated unwanted emissions. \"spurious\" is that level at every offset.")
          .with_default("IMT-2020"),
      job::number("spurious_dbm_mhz", {-300, 100},
                  "The level beyond the mask. Without it, a table's last level holds, and an NR "
                  "mask has that of its category.")
          .with_default("-13"),
  };
}

Mask read_mask(const job::Section& emission, const Band& channel, Transmitter transmitter,
               double power_dbm) {
  if (emission.kind("mask") == job::Kind::table) return tabulated_mask(emission);
  const std::string name = emission.text("mask");
  if (name == "IMT-2020") return imt_2020_mask(emission, channel, transmitter, power_dbm);
  if (name.starts_with("NR-")) return nr_mask(emission, name, channel, transmitter);
  if (name == "3GPP-E-UTRA") return e_utra_mask(emission, channel, transmitter);
  return {{{0, emission.number("spurious_dbm_mhz")}}, "the spurious level"};
}

}  // namespace guardband::radio
