#include "studies/coordination/radios.hpp"

#include <fmt/core.h>

#include <cmath>

#include "scene/sources/listed_receivers.hpp"

namespace guardband::studies::coordination {
namespace {

/// With no bandwidth at either end, the two share a channel and all powers are densities.
scene::Selectivity read_selectivity(const job::Section& receiver, double freq_mhz,
                                    const job::Section& transmitter) {
  std::optional<double> bandwidth_mhz = receiver.optional_number("bandwidth_mhz");
  if (!bandwidth_mhz) bandwidth_mhz = transmitter.optional_number("bandwidth_mhz");
  using Width = scene::Selectivity::Width;
  return scene::read_selectivity(receiver, {freq_mhz, bandwidth_mhz.value_or(1.0)},
                                 bandwidth_mhz ? Width::stated : Width::per_mhz);
}

/// A transmitter with no bandwidth is taken to fill the receiver's band.
scene::Emission read_emission(const job::Section& table, double freq_mhz,
                              const radio::Band& receiver_band) {
  const bool needs_bandwidth =
      table.has("bandwidth_mhz") || table.has("power_dbm") || receiver_band.centre_mhz != freq_mhz;
  const radio::Band band =
      needs_bandwidth ? radio::Band{freq_mhz, table.number("bandwidth_mhz")} : receiver_band;
  const scene::Carrier channel = scene::read_carrier(table, band, "power_dbw_mhz");

  scene::Emission emission{{channel}};
  if (scene::outside_mhz(receiver_band, band) > 0.0)
    emission.mask = scene::read_optional_unwanted(table, channel);
  scene::name_missing_mask(table, emission, receiver_band);
  return emission;
}

scene::SignalFrequencies frequencies_of(const RadioPair& pair) {
  const bool has_unwanted = pair.power.unwanted_mw != 0.0;
  const double carrier_mhz = pair.channel.band.centre_mhz;
  return {carrier_mhz, has_unwanted ? pair.receiver.freq_mhz : carrier_mhz,
          pair.power.carrier_mw != 0.0, has_unwanted};
}

}  // namespace

double RadioPair::power_dbw_mhz() const {
  const double exact = core::to_db(channel.power_mw / channel.band.width_mhz) - core::dbm_per_dbw;
  // Rounded, so that it reads as the job gave it.
  return std::round(exact * 1e9) / 1e9 + 0.0;
}

bool station_receives(const job::Section& job) {
  return job.table("station").text("role") == "receive";
}

job::Section far_table(const job::Section& job) {
  return job.table(station_receives(job) ? "transmitter" : "receiver");
}

RadioReader::End RadioReader::read_end(const job::Section& table, const ListedRadio& listed,
                                       double freq_mhz, bool is_far) {
  const auto& [own, row] = listed;
  const job::Section own_table = scene::with_feeder_and_noise(
      scene::with_channel(
          table, {is_far ? own.channel.freq_mhz : std::nullopt, own.channel.bandwidth_mhz}, row),
      own, row);
  const std::tuple key{is_far, freq_mhz, own.antenna};
  if (!antennas_.contains(key)) {
    if (antennas_.size() == scene::max_listed_radios)
      throw core::InputError(row,
                             fmt::format("there are more than the limit of {} different pairs of a "
                                         "frequency and an antenna; round them, or split the list",
                                         scene::max_listed_radios));
    const scene::Antenna& antenna = antennas_[key] =
        scene::read_antenna(scene::with_antenna(table, own.antenna, row), freq_mhz);
    scene::check_own_gain(table, own.antenna, antenna.pattern->peak_gain_dbi());
  }
  scene::Antenna antenna = antennas_[key];
  antenna.feeder_loss_db = own_table.number("feeder_loss_db");
  return {scene::with_power(own_table, own.power, antenna.eirp_gain_db(), row), freq_mhz, antenna};
}

RadioPair RadioReader::read(const ListedRadio& station, const ListedRadio& far) {
  const job::Section table = far_table(job_);
  const std::optional<double> own_mhz = station.value.channel.freq_mhz;
  const double station_mhz = own_mhz ? *own_mhz : job_.number("freq_mhz");
  const std::optional<double> far_mhz =
      far.value.channel.freq_mhz ? far.value.channel.freq_mhz : table.optional_number("freq_mhz");
  const End near_end = read_end(job_.table("station"), station, station_mhz, false);
  const End far_end = read_end(table, far, far_mhz.value_or(station_mhz), true);

  const bool receives = station_receives(job_);
  const End& tx = receives ? far_end : near_end;
  const End& rx = receives ? near_end : far_end;
  scene::Receiver receiver{rx.freq_mhz, read_selectivity(rx.table, rx.freq_mhz, tx.table),
                           rx.antenna};
  const scene::Emission emission = read_emission(tx.table, tx.freq_mhz, receiver.selectivity.band);
  scene::check_selectivity(rx.table, receiver.selectivity, emission.carriers.front().band);
  const std::vector<scene::Criterion> criteria = scene::read_criteria(job_, rx.table, receiver);
  if (criteria_.empty()) criteria_ = criteria;
  std::vector<double> limits_dbw;
  for (const scene::Criterion& criterion : criteria) {
    if (criterion.limit != criteria_[limits_dbw.size()].limit)
      job_.inform(criterion.name +
                  " has a level for each band; its heading gives the first row's, and `limit_dbw` "
                  "each one's own");
    if (criterion.exceeded_pct != criteria_[limits_dbw.size()].exceeded_pct)
      criterion.table.value().fail(
          "preset",
          "its share of time differs between the bands of these receivers; split the list");
    limits_dbw.push_back(criterion.limit_dbw(receiver));
  }
  return {emission.carriers.front(),
          receiver,
          scene::coupled_power(emission, receiver.selectivity),
          {{tx.antenna}, {rx.antenna}, {}},
          receives,
          std::move(limits_dbw)};
}

void read_paths(const job::Section& path, const scene::PathSetting& setting,
                std::vector<RadioPair>& pairs) {
  std::map<scene::SignalFrequencies, scene::SignalPaths> known;
  for (const RadioPair& pair : pairs) known[frequencies_of(pair)];
  // Defaults that depend on the frequency must not reach the resolved job.
  for (auto& [frequencies, paths] : known)
    paths = {known.size() > 1 ? path.own_copy() : path, setting, frequencies};
  for (RadioPair& pair : pairs) pair.link.paths = known[frequencies_of(pair)];
}

}  // namespace guardband::studies::coordination
