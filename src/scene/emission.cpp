#include "scene/emission.hpp"

#include <algorithm>
#include <array>

#include "guardband/core/units.hpp"
#include "scene/spellings.hpp"

namespace guardband::scene {
namespace {

constexpr std::array<std::string_view, 3> power_spellings{"power_dbw_hz", "power_dbw_mhz",
                                                          "power_dbm"};

}  // namespace

double Emission::unwanted_mw(const radio::Band& band) const {
  if (!mask) return 0.0;
  const radio::Band channel = carriers.empty() ? radio::Band{} : carriers.front().band;
  if (outside_mhz(band, channel) == 0.0) return 0.0;
  return core::from_db(radio::unwanted_power_dbm(*mask, channel, band));
}

double outside_mhz(const radio::Band& band, const radio::Band& other) {
  const double width_mhz = band.width_mhz - radio::overlap_mhz(band, other);
  return width_mhz < 1e-9 ? 0.0 : width_mhz;
}

bool are_co_channel(const radio::Band& carrier, const radio::Band& receiver) {
  return radio::overlap_mhz(carrier, receiver) > 0.1 * min(carrier.width_mhz, receiver.width_mhz);
}

job::Keys power_keys() {
  return {
      job::number("power_dbm", {-150, 150},
                  "The transmitter's power over its whole channel, before the feeder."),
      job::number("power_dbw_mhz", {-240, 160}, "Its power as a density, in place of power_dbm."),
      job::number("power_dbw_hz", {-300, 100}, "Its power in one hertz, in place of power_dbm.")};
}

bool has_power(const job::Section& transmitter) {
  return std::ranges::any_of(power_spellings,
                             [&](std::string_view key) { return transmitter.has(key); });
}

Carrier read_carrier(const job::Section& transmitter, const radio::Band& band,
                     std::string_view usual_key) {
  const std::string_view key = spelling_in(transmitter, power_spellings, usual_key);
  const double level = transmitter.number(key);
  if (key == "power_dbm") return {band, core::from_db(level)};
  const double width = band.width_mhz * (key == "power_dbw_hz" ? 1e6 : 1.0);
  return {band, core::from_db(level + core::to_db(width) + core::dbm_per_dbw)};
}

job::Keys unwanted_keys() {
  return job::joined(
      radio::mask_keys(),
      {job::number(
          "aclr_db", {0, 200},
          "In place of a mask: how far below the channel's density the density outside it is.")});
}

job::Keys optional_unwanted_keys() {
  job::Keys keys = unwanted_keys();
  keys.front().default_toml.clear();
  keys.front().help +=
      " If none of mask, spurious_dbm_mhz and aclr_db is given, nothing leaks from the channel.";
  return keys;
}

radio::Mask read_unwanted(const job::Section& transmitter, const Carrier& channel,
                          radio::Transmitter kind, double ohmic_loss_db) {
  if (!transmitter.has("aclr_db"))
    return radio::read_mask(transmitter, channel.band, kind, core::to_db(channel.power_mw));
  return flat_mask(core::to_db(channel.power_mw / channel.band.width_mhz) -
                   transmitter.number("aclr_db") - ohmic_loss_db);
}

std::optional<radio::Mask> read_optional_unwanted(const job::Section& transmitter,
                                                  const Carrier& channel) {
  if (transmitter.has("aclr_db") || transmitter.has("mask"))
    return read_unwanted(transmitter, channel, radio::Transmitter::base_station);
  if (transmitter.has("spurious_dbm_mhz")) return flat_mask(transmitter.number("spurious_dbm_mhz"));
  return std::nullopt;
}

void name_missing_mask(const job::Section& transmitter, const Emission& emission,
                       const radio::Band& receiver_band) {
  if (emission.mask || emission.carriers.empty() ||
      are_co_channel(emission.carriers.front().band, receiver_band))
    return;
  transmitter.assume(
      "the transmitter leaks nothing into the neighbouring channel; give it a mask or aclr_db");
}

radio::Mask flat_mask(double dbm_mhz) { return {{{0.0, dbm_mhz}}, ""}; }

}  // namespace guardband::scene
