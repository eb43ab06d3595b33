#include "scene/sources/imt/channels.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "scene/antenna.hpp"

namespace guardband::scene {
namespace {

constexpr std::size_t max_antennas = 500;

struct ListedStation {
  std::size_t channel;
  std::size_t antenna;
  std::optional<OwnPower> power;
};

/// Null if the row has no antenna of its own.
std::shared_ptr<const radio::Array> read_own_array(const job::Section& bs, const OwnAntenna& own,
                                                   double freq_mhz, const core::Location& row) {
  if (own == OwnAntenna{}) return nullptr;
  const radio::Array array =
      read_steered_array(with_antenna(bs, own, row).table("antenna"), freq_mhz, "base stations'");
  check_own_gain(bs, own, radio::peak_gain_dbi(array));
  return std::make_shared<const radio::Array>(array);
}

void warn_of_overlap(const job::Section& job, const std::vector<SiteChannel>& channels) {
  for (std::size_t i = 0; i < channels.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const radio::Band& band = channels[i].network.channel;
      if (outside_mhz(band, channels[j].network.channel) > band.width_mhz - 1e-6) continue;
      job.table("topology")
          .warn("sites",
                "some of its channels overlap in part, and the network's SINR and throughput leave "
                "out the interference between those");
      return;
    }
  }
}

void share_out(const job::Section& job, const GroundReader& ground, ListedSites& sites,
               Deployment& deployment) {
  const geo::SiteTable& table = sites.table;
  const radio::Band usual = deployment.network.channel;
  Distinct<OwnChannel> channels(max_listed_channels, "channels");
  Distinct<std::pair<std::size_t, OwnAntenna>> antennas(max_antennas,
                                                        "pairs of a channel and an antenna");
  std::vector<ListedStation> stations;
  stations.reserve(table.size());
  for (std::size_t row = 0; row < table.size(); ++row) {
    const OwnRadio own = own_radio(table, row);
    const core::Location where = table.location(row);
    const std::size_t channel =
        channels.index_of({own.channel.freq_mhz.value_or(usual.centre_mhz),
                           own.channel.bandwidth_mhz.value_or(usual.width_mhz)},
                          where);
    stations.push_back({channel, antennas.index_of({channel, own.antenna}, where), own.power});
    sites.has_own_powers = sites.has_own_powers || own.power;
  }

  for (const auto& [own, row] : channels.entries()) {
    const bool is_usual = own == OwnChannel{usual.centre_mhz, usual.width_mhz};
    sites.has_own_channels = sites.has_own_channels || !is_usual;
    deployment.channels.push_back(
        {is_usual ? deployment.network
                  : read_network(job, with_channel(job.table("network"), own, row), ground,
                                 table.points().front()),
         0,
         0,
         {}});
  }
  for (const auto& [own, row] : antennas.entries())
    sites.own_arrays.push_back(
        read_own_array(job.table("bs"), own.second,
                       deployment.channels[own.first].network.channel.centre_mhz, row));
  if (deployment.network.has_kpis) warn_of_overlap(job, deployment.channels);

  sites.rows.resize(stations.size());
  std::iota(sites.rows.begin(), sites.rows.end(), std::size_t{0});
  std::ranges::stable_sort(sites.rows, {}, [&](std::size_t row) {
    return std::pair{stations[row].channel, stations[row].antenna};
  });
  std::vector<double> power_index;
  std::map<double, std::size_t> index_of_power;
  for (const std::size_t row : sites.rows) {
    const ListedStation& station = stations[row];
    SiteChannel& channel = deployment.channels[station.channel];
    if (channel.powers_dbm.empty()) {
      channel.first = sites.arrays.size();
      index_of_power.clear();
    }
    const Equipment& bs = channel.network.bs;
    const radio::Array* array = sites.arrays.emplace_back(sites.own_arrays[station.antenna].get());
    channel.end = sites.arrays.size();
    const double eirp_gain_db =
        boresight_gain_dbi(array != nullptr ? *array : bs.array) - bs.ohmic_loss_db;
    const double power_dbm = station.power ? station.power->conducted_dbm(
                                                 eirp_gain_db, channel.network.channel.width_mhz)
                                           : bs.max_power_dbm;
    // Powers within a thousandth of a decibel count as one, which bounds how many there are.
    const auto [known, is_new] =
        index_of_power.try_emplace(std::round(1000.0 * power_dbm), channel.powers_dbm.size());
    if (is_new) channel.powers_dbm.push_back(power_dbm);
    power_index.push_back(static_cast<double>(known->second));
  }
  sites.power_index = core::Numbers(std::move(power_index));
}

}  // namespace

job::Key sites_key() {
  return geo::shape_key("sites",
                        "Sites: points, or a file whose rows may have their own heights, pointing, "
                        "powers, channels and antennas",
                        transmitter_quantities());
}

Deployment read_deployment(const job::Section& job, const GroundReader& ground) {
  const job::Section topology = job.table("topology");
  if (topology.text("kind") != "sites") {
    const Network network = read_network(job, job.table("network"), ground, std::nullopt);
    return {network, {{network}}};
  }
  const auto sites = std::make_shared<ListedSites>(ListedSites{read_station_list(
      topology, "sites", transmitter_quantities(), {"height_m", "azimuth_deg", "downtilt_deg"})});
  Deployment deployment{
      read_network(job, job.table("network"), ground, sites->table.points().front()), {}, sites};
  share_out(job, ground, *sites, deployment);
  return deployment;
}

}  // namespace guardband::scene
