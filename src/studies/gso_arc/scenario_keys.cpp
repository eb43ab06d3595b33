#include <fmt/core.h>

#include <algorithm>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>

#include "guardband/core/units.hpp"
#include "studies/gso_arc/scenario.hpp"

namespace guardband::studies::gso_arc {
namespace {

constexpr std::size_t max_satellites = 3600;

std::vector<double> read_longitudes(const job::Section& satellites, const job::Section& receiver) {
  std::vector<double> longitudes_deg;
  if (satellites.has("longitudes_deg")) {
    longitudes_deg = satellites.numbers("longitudes_deg");
    if (longitudes_deg.size() > max_satellites) {
      satellites.fail("longitudes_deg", fmt::format("{} satellites are more than the limit of {}",
                                                    longitudes_deg.size(), max_satellites));
    }
    const double receiver_deg = receiver.number("lon_deg");
    for (double& longitude_deg : longitudes_deg) longitude_deg -= receiver_deg;
    return longitudes_deg;
  }
  if (!satellites.has("spacing_deg")) satellites.fail("", "give spacing_deg or longitudes_deg");
  // Where the spacing does not divide 360 degrees, the odd gap is behind the Earth.
  const double spacing_deg = satellites.number("spacing_deg");
  const double offset_deg = core::wrap_deg(satellites.number("offset_deg"));
  const auto first = static_cast<int>(std::ceil((-180.0 - offset_deg) / spacing_deg));
  for (int k = first; offset_deg + k * spacing_deg < 180.0; ++k) {
    longitudes_deg.push_back(offset_deg + k * spacing_deg);
  }
  return longitudes_deg;
}

PfdMask read_pfd_mask(const job::Section& table) {
  PfdMask mask{table.numbers("arrival_deg"), table.numbers("dbw_m2_hz")};
  if (mask.arrival_deg.size() != mask.dbw_m2_hz.size()) {
    table.fail("dbw_m2_hz", fmt::format("{} levels for {} angles in arrival_deg",
                                        mask.dbw_m2_hz.size(), mask.arrival_deg.size()));
  }
  if (!std::ranges::is_sorted(mask.arrival_deg)) table.fail("arrival_deg", "the angles must rise");
  return mask;
}

}  // namespace

job::Keys scenario_keys() {
  using namespace job;
  const Keys mask{
      numbers("arrival_deg", {0, 90}, "Rising angles of arrival. Repeat one to make a step."),
      numbers("dbw_m2_hz", {-300, -50}, "The level at each angle; the outer ones hold beyond.")};
  const Keys satellites{
      number("spacing_deg", {360.0 / max_satellites, 360}, "Between evenly spaced satellites."),
      number("offset_deg", {-360, 360}, "The longitude of one of them, east of the receiver.")
          .with_default("0"),
      numbers("longitudes_deg", {-360, 360}, "East longitudes, in place of spacing_deg."),
      table("pfd_mask", mask, "The power flux density of each satellite, at most."),
      number("pfd_spread_db", {0, 60}, "How far below the mask a satellite may be.")
          .with_default("0")};
  const Keys sidelobes{
      number("std_over_mean", {0.05, 5}, "Of the linear gain.").with_default("1.2"),
      number("above_reference_pct", {0.01, 50}, "How often it is above the reference pattern.")
          .with_default("10")};
  const Keys receiver{
      number("freq_mhz", {100, 300'000}, "The frequency."),
      number("feeder_loss_db", {0, 50}, "Between antenna and receiver.").with_default("0"),
      number("noise_dbw_hz", {-250, -150}, "The density of thermal noise."),
      number("elevation_deg", {-90, 90}, "Of the boresight.").with_default("0"),
      number("lon_deg", {-360, 360}, "Its east longitude, with satellites.longitudes_deg.")
          .with_default("0"),
      table("antenna", radio::pattern_keys(), "The reference pattern."),
      table("sidelobes", sidelobes, "The gamma distribution of side-lobe gains.")};
  return {table("satellites", satellites, "The geostationary satellites."),
          table("receiver", receiver, "The fixed-service receiver.")};
}

Scenario read_scenario(const job::Section& job) {
  const job::Section satellites = job.table("satellites");
  const job::Section receiver = job.table("receiver");
  const job::Section sidelobes = receiver.table("sidelobes");
  const double freq_mhz = receiver.number("freq_mhz");
  const double shape = 1.0 / square(sidelobes.number("std_over_mean"));
  const double above_reference = sidelobes.number("above_reference_pct") / 100.0;
  return {.longitudes_deg = read_longitudes(satellites, receiver),
          .mask = read_pfd_mask(satellites.table("pfd_mask")),
          .pfd_spread_db = satellites.number("pfd_spread_db"),
          .antenna = radio::read_pattern(receiver.table("antenna"), freq_mhz),
          .elevation_deg = receiver.number("elevation_deg"),
          .unit_inr_db = core::to_db(square(core::wavelength_m(freq_mhz)) / (4.0 * core::pi)) -
                         receiver.number("feeder_loss_db") - receiver.number("noise_dbw_hz"),
          .gain_shape = shape,
          .gain_scale = 1.0 / boost::math::gamma_q_inv(shape, above_reference)};
}

}  // namespace guardband::studies::gso_arc
