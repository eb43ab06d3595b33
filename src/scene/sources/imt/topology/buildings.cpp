// The indoor office of 3GPP TR 38.803, §5.2.1.3, repeated over floors and blocks.

#include <fmt/core.h>

#include "scene/sources/imt/topology/kinds.hpp"

namespace guardband::scene {

void read_buildings(const TopologyInputs& inputs, Topology& topology) {
  constexpr double max_indoor_stations = 1e6;
  const job::Section section = inputs.section.table("buildings");
  const auto count_of = [&](std::string_view key) {
    return static_cast<std::size_t>(section.whole_number(key));
  };
  const std::size_t columns = count_of("columns");
  const std::size_t count = count_of("rows") * columns;
  const Buildings buildings{
      .count = count,
      .count_in_use = section.has("in_use") ? count_of("in_use") : count,
      .floors = count_of("floors"),
      .stations_per_floor = count_of("stations_per_floor"),
      .intersite_m = inputs.section.number("intersite_m"),
      .outdoor_margin = (1.0 / sqrt(section.number("indoor_pct") / 100.0) - 1.0) / 2.0,
      .entry = {inputs.network.channel.centre_mhz / 1000.0,
                section.text("class") == "traditional" ? radio::Building::traditional
                                                       : radio::Building::thermally_efficient},
      .shields_stations = section.flag("shield_stations")};
  if (buildings.count_in_use > count) section.fail("in_use", "is more than rows times columns");
  if ((static_cast<double>(buildings.stations_per_floor) - 0.5) * buildings.intersite_m >
      Buildings::length_m) {
    section.fail("stations_per_floor",
                 "at this intersite_m they do not fit in a building of 120 m");
  }
  const std::size_t per_building = buildings.floors * buildings.stations_per_floor;
  if (static_cast<double>(count * per_building) > max_indoor_stations) {
    section.fail("", fmt::format("that makes {} stations; the limit indoors is {:.0f}",
                                 count * per_building, max_indoor_stations));
  }

  // Kernels rely on this order: building by building, floor by floor.
  const double street_m = section.number("street_m");
  std::vector<BaseStation> sites;
  for (std::size_t i = 0; i < count * per_building; ++i) {
    const std::size_t row = i / per_building / columns;
    const std::size_t column = i / per_building % columns;
    const std::size_t storey = i % per_building / buildings.stations_per_floor;
    const std::size_t place = i % buildings.stations_per_floor;
    const double x_m = static_cast<double>(column) * (Buildings::length_m + street_m) +
                       (static_cast<double>(place) + 0.5) * buildings.intersite_m;
    const double y_m =
        static_cast<double>(row) * (Buildings::width_m + street_m) + Buildings::width_m / 2.0;
    sites.push_back(usual_station(inputs.network, {x_m, y_m}, 90.0));
    sites.back().floor_m = static_cast<double>(storey) * Buildings::storey_m;
  }
  set_fixed_stations(sites, topology);
  topology.mean_station_count = static_cast<double>(buildings.count_in_use * per_building);
  topology.buildings = buildings;
}

}  // namespace guardband::scene
