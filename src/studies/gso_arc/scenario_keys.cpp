#include <fmt/core.h>

#include <algorithm>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <utility>

#include "guardband/core/units.hpp"
#include "scene/presets/criteria.hpp"
#include "studies/gso_arc/scenario.hpp"

namespace guardband::studies::gso_arc {
namespace {

constexpr std::size_t max_satellites = 3600;

bool takes_worst_phase(const job::Section& satellites) {
  return !satellites.has("longitudes_deg") && satellites.kind("offset_deg") == job::Kind::choice;
}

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
  satellites.require_any({"spacing_deg"}, "give spacing_deg or longitudes_deg");
  // Where the spacing does not divide 360 degrees, the odd gap is behind the Earth.
  const double spacing_deg = satellites.number("spacing_deg");
  if (!satellites.has("offset_deg"))
    satellites.assume(
        "one satellite is on the receiver's meridian; a narrow beam can get 10 dB more at another "
        "phase, which satellites.offset_deg = \"worst\" finds");
  const double offset_deg =
      takes_worst_phase(satellites) ? 0.0 : core::wrap_deg(satellites.number("offset_deg"));
  const auto first = static_cast<int>(std::ceil((-180.0 - offset_deg) / spacing_deg));
  for (int k = first; offset_deg + k * spacing_deg < 180.0; ++k) {
    longitudes_deg.push_back(offset_deg + k * spacing_deg);
  }
  return longitudes_deg;
}

core::Curve read_pfd_mask(const job::Section& table) {
  const std::vector<double> arrival_deg = table.numbers("arrival_deg");
  const std::vector<double> dbw_m2_hz = table.numbers("dbw_m2_hz");
  if (arrival_deg.size() != dbw_m2_hz.size()) {
    table.fail("dbw_m2_hz", fmt::format("{} levels for {} angles in arrival_deg", dbw_m2_hz.size(),
                                        arrival_deg.size()));
  }
  if (!std::ranges::is_sorted(arrival_deg)) table.fail("arrival_deg", "the angles must rise");
  std::vector<core::Curve::Point> points;
  for (std::size_t i = 0; i < arrival_deg.size(); ++i)
    points.push_back({arrival_deg[i], dbw_m2_hz[i]});
  return core::Curve(std::move(points));
}

scene::Receiver read_receiver(const job::Section& table) {
  using Width = scene::Selectivity::Width;
  const double freq_mhz = table.number("freq_mhz");
  const std::optional<double> bandwidth_mhz = table.optional_number("bandwidth_mhz");
  scene::Receiver receiver{freq_mhz,
                           scene::read_selectivity(table, {freq_mhz, bandwidth_mhz.value_or(1.0)},
                                                   bandwidth_mhz ? Width::stated : Width::per_mhz),
                           scene::read_antenna(table, freq_mhz)};
  scene::read_noise(table, receiver, "noise_dbw_hz");
  return receiver;
}

/// One milliwatt a megahertz. Satellites that have no channel fill the receiver's band.
scene::Emission read_unit_emission(const job::Section& job, const scene::Receiver& receiver) {
  const job::Section satellites = job.table("satellites");
  const radio::Band& band = receiver.selectivity.band;
  if (!satellites.has("freq_mhz") && !satellites.has("bandwidth_mhz"))
    return {{{band, band.width_mhz}}};

  if (receiver.selectivity.width != scene::Selectivity::Width::stated) {
    job.table("receiver").fail("", "give its bandwidth_mhz, as the satellites have a channel");
  }
  const radio::Band channel{satellites.optional_number("freq_mhz").value_or(band.centre_mhz),
                            satellites.number("bandwidth_mhz")};
  scene::check_selectivity(job.table("receiver"), receiver.selectivity, channel);
  scene::Emission emission{{{channel, channel.width_mhz}}};
  if (satellites.has("aclr_db")) {
    emission.mask = scene::read_unwanted(satellites, emission.carriers.front(),
                                         radio::Transmitter::base_station);
  }
  scene::name_missing_mask(satellites, emission, band);
  return emission;
}

scene::SignalPaths read_paths(const job::Section& job, double carrier_mhz,
                              const scene::Receiver& receiver, const scene::CoupledPower& power) {
  const job::Section path = job.table("path");
  const job::Section table = job.table("receiver");
  const scene::PathSetting setting{
      .local_heights = scene::HeightRange::of(scene::read_level_height_m(table, path)),
      .local_gain_dbi = receiver.antenna.pattern->peak_gain_dbi(),
      .remote = scene::Remote::satellite,
      .remote_height_m = spherical_earth.orbit_height_m,
      .remote_transmits = true,
      .usual_model = scene::plain_path_model};
  return scene::read_signal_paths(path, setting, carrier_mhz, receiver.freq_mhz, power);
}

/// `probability` reaches far below any percentage that the other studies take.
std::vector<scene::Criterion> read_arc_criteria(const job::Section& job,
                                                scene::Receiver& receiver) {
  std::vector<scene::Criterion> criteria =
      scene::read_criteria(job, job.table("receiver"), receiver);
  const std::vector<job::Section> tables = job.tables("criterion");
  for (std::size_t i = 0; i < tables.size(); ++i) {
    const bool is_of_preset =
        tables[i].has("preset") && scene::is_of_worst_month(tables[i].text("preset"));
    if (std::exchange(criteria[i].is_worst_month, false) && !is_of_preset)
      tables[i].fail("worst_month",
                     "the probability here is over side lobes and fluxes, not over time");
    // The share that a preset brings is of time, and so does not serve.
    if (!tables[i].has("exceeded_pct"))
      criteria[i].exceeded_pct = 100.0 * tables[i].number("probability");
  }
  return criteria;
}

}  // namespace

job::Keys scenario_keys() {
  using namespace job;
  const Keys mask{
      numbers("arrival_deg", {0, 90}, "Rising angles of arrival. Repeat one to make a step."),
      numbers("dbw_m2_hz", {-300, -50}, "The level at each angle; the outer ones hold beyond.")};
  const Keys satellites{
      number("spacing_deg", {360.0 / max_satellites, 360},
             "The longitude between neighbours, for evenly spaced satellites."),
      either("offset_deg", {number("", {-360, 360}, ""), choice("", {"worst"}, "")},
             "The longitude of one of them, east of the receiver; or the worst for each cell.")
          .with_default("0"),
      numbers("longitudes_deg", {-360, 360}, "East longitudes, in place of spacing_deg."),
      table("pfd_mask", mask, "The power flux density of each satellite, at most."),
      number("freq_mhz", {1, 1e6}, "The centre of their channel; the receiver's if left out."),
      number("bandwidth_mhz", {1e-6, 1e5},
             "The width of their channel, over which the mask holds."),
      number("aclr_db", {0, 300}, "How far the density outside their channel is below the mask."),
      number("pfd_spread_db", {0, 60}, "How far below the mask a satellite may be.")
          .with_default("0")};
  const Keys sidelobes{
      number("std_over_mean", {0.05, 5},
             "The standard deviation of the linear gain, over its mean.")
          .with_default("1.2"),
      number("above_reference_pct", {0.01, 50}, "How often it is above the reference pattern.")
          .with_default("10")};
  const Keys receiver{
      number("freq_mhz", {100, 300'000}, "The centre of its band."),
      number("bandwidth_mhz", {1e-6, 1e5},
             "The width of its band, for limits on a power and for satellites on another channel."),
      number("height_m", {0, 1000}, "Above the ground, for clutter.").with_default("10"),
      scene::height_amsl_key(),
      number("elevation_deg", {-90, 90}, "The elevation of the antenna's boresight.")
          .with_default("0"),
      number("lon_deg", {-360, 360}, "Its east longitude, with satellites.longitudes_deg.")
          .with_default("0"),

      table("sidelobes", sidelobes, "The gamma distribution of side-lobe gains.")};
  return {
      table("satellites", satellites, "The geostationary satellites."),
      table("receiver", joined(receiver, scene::receiver_keys("The reference pattern.")),
            "The fixed-service receiver."),
      scene::SignalPaths::key(
          "What the flux loses on its way beyond free space; by default nothing."),
      scene::criterion_key(
          scene::receiver_measures,
          {number(
              "probability", {1e-30, 0.99},
              "The probability with which the limit may be exceeded, in place of exceeded_pct.")})};
}

Scenario read_scenario(const job::Section& job) {
  const job::Section satellites = job.table("satellites");
  const job::Section table = job.table("receiver");
  scene::Receiver receiver = read_receiver(table);
  const scene::Emission emission = read_unit_emission(job, receiver);
  const scene::CoupledPower power = scene::coupled_power(emission, receiver.selectivity);
  const job::Section sidelobes = table.table("sidelobes");
  const double shape = 1.0 / square(sidelobes.number("std_over_mean"));
  const double above_reference = sidelobes.number("above_reference_pct") / 100.0;
  return {.longitudes_deg = read_longitudes(satellites, table),
          .pfd_dbw_m2_hz = read_pfd_mask(satellites.table("pfd_mask")),
          .pfd_spread_db = satellites.number("pfd_spread_db"),
          .receiver = receiver,
          .elevation_deg = table.number("elevation_deg"),
          .power = power,
          .paths = read_paths(job, emission.carriers.front().band.centre_mhz, receiver, power),
          .criteria = read_arc_criteria(job, receiver),
          .gain_shape = shape,
          .gain_scale = 1.0 / boost::math::gamma_q_inv(shape, above_reference),
          .phase_span_deg = takes_worst_phase(satellites)
                                ? satellites.optional_number("spacing_deg")
                                : std::nullopt};
}

}  // namespace guardband::studies::gso_arc
