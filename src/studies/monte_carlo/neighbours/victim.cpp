#include "studies/monte_carlo/neighbours/victim.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "guardband/core/corrections.hpp"
#include "scene/criterion.hpp"
#include "scene/presets/altimeter_limits.hpp"
#include "scene/presets/sensors.hpp"
#include "scene/sources/listed_receivers.hpp"

namespace guardband::studies::monte_carlo {
namespace {

using scene::AltimeterLimit;

scene::Receiver read_receiver(const job::Section& table) {
  const radio::Band band{table.number("freq_mhz"), table.number("bandwidth_mhz")};
  scene::Receiver receiver{band.centre_mhz, scene::read_selectivity(table, band),
                           scene::read_antenna(table, band.centre_mhz)};
  scene::read_noise(table, receiver);
  return receiver;
}

AltimeterLimit read_limit(const job::Section& table) {
  if (!table.has("limit"))
    table.assume(
        "the altimeter is held to its limit on desensitisation alone; victim.limit chooses "
        "another");
  const std::string name = table.text("limit");
  return *std::ranges::find(scene::altimeter_limits, name,
                            [](AltimeterLimit limit) { return scene::name_of(limit); });
}

Victim read_altimeter_victim(const job::Section& table, const scene::Deployment& deployment) {
  const scene::Network& network = deployment.channels.front().network;
  if (scene::has_other_pattern(table)) scene::warn_of_replaced_beam(table.table("altimeter"));
  const radio::Altimeter altimeter = radio::read_altimeter(table.table("altimeter"));
  const AltimeterLimit limit = read_limit(table);
  if (!scene::has_limit(altimeter, limit))
    table.fail("limit", "a pulsed altimeter has no such limit");
  if (!table.has("elevation_deg"))
    table.assume(
        "an altimeter's aircraft flies level, which is the best case; give the victim's "
        "elevation_deg");
  if (limit != AltimeterLimit::overload && !table.has("acs_db") && !table.has("filter") &&
      !scene::are_co_channel(network.channel, altimeter.band()))
    table.assume(
        "nothing from outside an altimeter's sweep reaches its IF; give the victim's acs_db");
  job::Preset preset = scene::altimeter_antenna_preset(table, altimeter);
  preset.insert(preset.end(), {{"freq_mhz", altimeter.freq_mhz},
                               {"bandwidth_mhz", altimeter.sweep_bandwidth_mhz},
                               {"elevation_deg", -90.0}});
  if (!scene::has_noise(table)) {
    preset.emplace_back("noise_temp_k",
                        core::from_db(altimeter.noise_dbm_mhz() - core::dbm_per_dbw -
                                      core::thermal_noise_dbw(1.0, 1.0)));
  }
  if (limit == AltimeterLimit::overload) {
    const double rejection_db = altimeter.rf_rejection_db(network.channel.centre_mhz);
    if (table.optional_number("acs_db") > rejection_db + 1e-6) {
      table.warn(
          "acs_db",
          fmt::format(
              "for overload it takes the place of the RF filter, which rejects only {:.1f} dB",
              rejection_db));
    }
    if (deployment.channels.size() == 1) preset.emplace_back("acs_db", rejection_db);
  }
  table.apply_preset(preset);

  const scene::Receiver plain = read_receiver(table);
  auto [receiver, limit_dbw] = scene::under_limit(limit, altimeter, plain, network.channel);
  std::vector<scene::Selectivity> selectivities;
  selectivities.reserve(deployment.channels.size());
  for (const scene::SiteChannel& channel : deployment.channels)
    selectivities.push_back(
        scene::under_limit(limit, altimeter, plain, channel.network.channel).receiver.selectivity);
  const bool is_peak_limit = limit != AltimeterLimit::desensitisation;
  const bool is_mean_of_tdd =
      network.averages_links && network.downlink_share > 0.0 && network.downlink_share < 1.0;
  table.note_correction(core::corrections::side_bands);
  if ((is_peak_limit && is_mean_of_tdd) || receiver.selectivity.carrier_weight > 1.0)
    table.note_correction(core::corrections::peak_limits);
  if (is_peak_limit && is_mean_of_tdd) {
    table.assume(
        "overload and false altitudes are limits on a peak, so the altimeter sees one direction of "
        "TDD in each snapshot, not their mean");
  }
  return {.receiver = std::move(receiver),
          .selectivities = std::move(selectivities),
          .own_limit_dbw = limit_dbw,
          .sees_mean = network.averages_links && !is_peak_limit};
}

}  // namespace

void apply_named_preset(const job::Section& table) {
  if (!table.has("preset")) return;
  const std::string name = table.text("preset");
  for (const job::NamedPreset& sensor : scene::sensor_presets()) {
    if (sensor.name == name) return table.apply_named(sensor);
  }
  table.apply_preset({{"kind", "altimeter"}, {"altimeter.preset", name}});
}

job::Keys victim_keys() {
  std::vector<std::string> presets = job::names_of(scene::sensor_presets());
  for (const std::string& name : radio::altimeter_preset_names()) presets.push_back(name);
  const job::Keys own{
      job::choice("preset", presets, "Fills in the keys that the job leaves out"),
      scene::receiver_list_key(),
      job::flag("pfd",
                "Adds the distributions of the power flux density; by default for radio astronomy"),
      job::number("footprint_km2", {0.001, 1e7}, "For topology.area_km2 = \"footprint\""),
      job::table("altimeter", radio::altimeter_keys(), "An altimeter's receiver and limits"),
      job::choice("limit", {"desensitisation", "overload", "false-altitude"},
                  "Which limit of an altimeter; overload counts the channel past its RF filter")
          .with_default("desensitisation")};
  return job::joined(job::joined(own, scene::noise_keys()), scene::selectivity_keys());
}

Victim read_victim(const job::Section& job, const job::Section& table,
                   const scene::Deployment& deployment) {
  apply_named_preset(table);
  const std::string kind = table.text("kind");
  if (kind == "passive-sensor" && !scene::has_noise(table))
    table.apply_preset({{"noise_temp_k", 250.0}});

  Victim victim = kind == "altimeter" ? read_altimeter_victim(table, deployment)
                                      : Victim{.receiver = read_receiver(table),
                                               .sees_mean = deployment.network.averages_links};
  victim.freq_where = table.location("freq_mhz");
  victim.selectivities.resize(deployment.channels.size(), victim.receiver.selectivity);
  victim.reports_pfd = table.flag_or("pfd", kind == "radio-astronomy");
  if (victim.reports_pfd) scene::name_boresight_pfd(table);
  if (!job.table("emission").flag("in_band")) return victim;
  for (std::size_t i = 0; i < deployment.channels.size(); ++i)
    scene::check_selectivity(table, victim.selectivities[i],
                             deployment.channels[i].network.channel);
  return victim;
}

}  // namespace guardband::studies::monte_carlo
