#include "studies/monte_carlo/outer_path.hpp"

#include <fmt/core.h>

#include "guardband/radio/propagation/free_space.hpp"
#include "guardband/radio/propagation/p2108.hpp"
#include "guardband/radio/propagation/p676.hpp"

namespace guardband::studies::monte_carlo {
namespace {

void read_building_entry(const job::Section& section, const PathEnds& ends, OuterPath& path) {
  const std::string building = section.text("building");
  if (building == "none") return;
  path.building_entry.emplace(ends.freq_mhz / 1000.0, building == "traditional"
                                                          ? radio::Building::traditional
                                                          : radio::Building::thermally_efficient);
  path.models.push_back({"building entry", "ITU-R P.2109-2"});
}

void read_slant_clutter(const job::Section& section, const PathEnds& ends, OuterPath& path) {
  if (section.text("clutter") == "none") return;
  if (ends.freq_mhz < 10'000.0) {
    section.warn("clutter", "P.2108-1 gives the clutter loss of slant paths from 10 GHz only");
  }
  path.slant_clutter_k1 = radio::slant_clutter_k1(ends.freq_mhz / 1000.0);
  path.models.push_back({"clutter", "ITU-R P.2108-1"});
}

void read_p619(const job::Section& section, const PathEnds& ends, OuterPath& path) {
  const double freq_ghz = ends.freq_mhz / 1000.0;
  const double ground_km = section.number("ground_m") / 1000.0;
  const double top_km = section.number_or(
      "top_km", min(ground_km + ends.placing.height_m / 1000.0, radio::top_of_atmosphere_km));
  if (top_km <= ground_km || ends.placing.height_m <= ends.network.bs.height_m) {
    section.fail("model", "P.619 is for a station above the network");
  }
  const radio::Atmosphere atmosphere = radio::read_atmosphere(section);
  const radio::SlantPath rays(freq_ghz, atmosphere, ground_km, top_km);
  const core::Axis nodes(1.0, sqrt(90.0 + elevation_table_offset_deg), 512);
  path.atmosphere_db.emplace(nodes, [&](double node) {
    const double elevation_deg = min(square(node) - elevation_table_offset_deg, 90.0);
    return rays.gas_loss_db(radio::apparent_elevation_deg(elevation_deg, ground_km)) +
           radio::beam_spreading_db(elevation_deg, ground_km);
  });
  path.models = {{"Earth-space path", "ITU-R P.619-5"},
                 {"gases", "ITU-R P.676-13"},
                 {"atmosphere", "ITU-R P.835-6"}};

  // Clutter and walls would shelter a network from an interferer. By default they are left out, so
  // that its worst-placed receivers are the ones studied.
  section.fill_from(ends.is_into_network
                        ? "clutter = 'none'\nbuilding = 'none'\nscintillation = true"
                        : "clutter = 'P.2108'\nbuilding = 'traditional'\nscintillation = false");
  read_slant_clutter(section, ends, path);
  read_building_entry(section, ends, path);
  if (section.flag("scintillation")) {
    path.scintillation.emplace(freq_ghz, radio::wet_refractivity(atmosphere(ground_km)));
    const Network& network = ends.network;
    const Link link = network.downlink_share >= 0.5 ? Link::downlink : Link::uplink;
    const Terminal& terminal =
        ends.is_into_network ? network.receiver(link) : network.transmitter(link);
    path.aperture_gain = core::from_db(radio::peak_gain_dbi(terminal.array));
  }
}

}  // namespace

job::Keys outer_path_keys() {
  return job::joined(
      {job::choice("model", {"free-space", "P.619"}, "The path's model"),
       job::number("polarisation_loss_db", {0, 100},
                   "By default 3 dB, and none for radio astronomy"),
       job::choice("clutter", {"P.2108", "none"},
                   "By default P.2108 towards a victim, none from an interferer"),
       job::choice("building", {"traditional", "thermally-efficient", "none"},
                   "P.2109 for indoor terminals; by default traditional towards a victim"),
       job::flag("scintillation", "P.619: by default only from an interferer"),
       job::number("top_km", {0.001, 100},
                   "P.619: where the gases end; by default at the station")},
      radio::atmosphere_keys());
}

OuterPath read_outer_path(const job::Section& section, const PathEnds& ends) {
  OuterPath path{.free_space_at_1_m_db = radio::free_space_loss_db(1.0, ends.freq_mhz),
                 .polarisation_loss_db =
                     section.number_or("polarisation_loss_db", ends.usual_polarisation_loss_db)};
  path.typical_loss_db = radio::free_space_loss_db(
      max(ends.placing.reach_m() + ends.placing.height_m, 100.0), ends.freq_mhz);
  if (section.text("model") == "P.619") {
    read_p619(section, ends, path);
  } else {
    path.models = {{"path", "free space, ITU-R P.525-4"}};
  }
  return path;
}

}  // namespace guardband::studies::monte_carlo
