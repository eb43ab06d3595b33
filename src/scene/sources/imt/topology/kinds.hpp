#pragma once

// The readers behind `topology.kind`, and what they share.

#include "scene/sources/base_station.hpp"
#include "scene/sources/imt/topology/topology.hpp"

namespace guardband::scene {

struct TopologyInputs {
  const job::Section& section;
  const Network& network;
  const ListedSites* sites;
  std::optional<double> footprint_km2;
  const GroundReader& ground;
};

void read_hotspots(const TopologyInputs& inputs, Topology& topology);
void read_macrocells(const TopologyInputs& inputs, Topology& topology);
void read_buildings(const TopologyInputs& inputs, Topology& topology);
void read_sites(const TopologyInputs& inputs, Topology& topology);
[[nodiscard]] job::Key region_key();
void read_region(const TopologyInputs& inputs, Topology& topology);

/// A station of the network's own height and tilt.
[[nodiscard]] BaseStation usual_station(const Network& network, Point place_m,
                                        std::optional<double> azimuth_deg);

void set_fixed_stations(const std::vector<BaseStation>& sites, Topology& topology);

/// Over a wide area: the sum, over the kinds of land, of the density in hotspots times Ra and Rb.
/// `own_per_km2` takes the place of each kind's density in hotspots.
[[nodiscard]] double read_stations_per_km2(const job::Section& topology,
                                           std::optional<double> own_per_km2 = {});

/// Refuses more than max_stations.
void set_station_count(const job::Section& section, std::string_view key, double count,
                       Topology& topology);

}  // namespace guardband::scene
