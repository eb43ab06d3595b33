#include "studies/monte_carlo/outer_path.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "guardband/radio/propagation/free_space.hpp"
#include "guardband/radio/propagation/p2108.hpp"
#include "guardband/radio/propagation/p676.hpp"

namespace guardband::studies::monte_carlo {
namespace {

void read_building_entry(const job::Section& section, const PathEnds& ends, OuterPath& path) {
  if (section.has("indoor_loss_db")) {
    path.indoor_loss_db = section.number("indoor_loss_db");
    return;
  }
  const std::string building = section.text("building");
  if (building == "none") return;
  path.building_entry.emplace(ends.freq_mhz / 1000.0, building == "traditional"
                                                          ? radio::Building::traditional
                                                          : radio::Building::thermally_efficient);
  path.models.push_back({"building entry", "ITU-R P.2109-2"});
}

void read_slant_clutter(const job::Section& section, const PathEnds& ends, OuterPath& path) {
  if (section.text("clutter") == "none") return;
  const double freq_ghz = ends.freq_mhz / 1000.0;
  path.cluttered_share = section.number("cluttered_pct") / 100.0;
  if (section.whole_number("clutter_edition") == 2) {
    const double clutter_m = section.number("clutter_height_m");
    path.height_aware_clutter = {{{freq_ghz, max(ends.network.bs.height_m, 1.0), clutter_m},
                                  {freq_ghz, max(ends.network.ue.height_m, 1.0), clutter_m}}};
    path.models.push_back({"clutter", "ITU-R P.2108-2"});
    return;
  }
  if (freq_ghz < 10.0) {
    section.warn("clutter",
                 "P.2108-1 gives the clutter loss of slant paths from 10 GHz only; "
                 "clutter_edition = 2 holds from 0.5 GHz");
  }
  path.slant_clutter_k1 = radio::slant_clutter_k1(freq_ghz);
  path.models.push_back({"clutter", "ITU-R P.2108-1"});
}

void read_ground_clutter(const job::Section& section, const PathEnds& ends, OuterPath& path) {
  if (section.text("clutter") == "none") return;
  if (ends.freq_mhz < 500.0 || ends.freq_mhz > 67'000.0) {
    section.warn("clutter", "P.2108 gives terrestrial clutter loss from 0.5 to 67 GHz only");
  }
  const auto edition = static_cast<int>(section.whole_number("clutter_edition"));
  if (edition == 2) section.fail("clutter_edition", "a terrestrial path takes edition 0 or 1");
  const auto cluttered_ends = static_cast<double>(section.whole_number("clutter_ends"));
  path.ground_clutter = {{ends.freq_mhz / 1000.0, edition},
                         cluttered_ends,
                         cluttered_ends == 2.0 && section.flag("same_clutter_draw")};
  path.models.push_back({"clutter", fmt::format("ITU-R P.2108-{}", edition)});
}

void read_free_space(const job::Section& /*section*/, const PathEnds& /*ends*/, OuterPath& path) {
  path.models.push_back({"path", "free space, ITU-R P.525-4"});
}

void read_terrestrial(const job::Section& section, const PathEnds& ends, OuterPath& path) {
  section.fill_from("clutter = 'P.2108'\nbuilding = 'traditional'");
  read_free_space(section, ends, path);
  read_ground_clutter(section, ends, path);
  read_building_entry(section, ends, path);
}

void read_simple_terrestrial(const job::Section& section, const PathEnds& ends, OuterPath& path) {
  section.fill_from("clutter_edition = 0\nclutter_ends = 2\nsame_clutter_draw = true");
  if (!section.has("building")) section.fill_from("indoor_loss_db = 20");
  read_terrestrial(section, ends, path);
}

void read_simple_satellite(const job::Section& section, const PathEnds& ends, OuterPath& path) {
  section.fill_from("clutter = 'P.2108'\nbuilding = 'traditional'");
  read_free_space(section, ends, path);
  path.fixed_atmosphere_db = section.number("atmosphere_db");
  path.clutter_may_be_gain = false;
  read_slant_clutter(section, ends, path);
  read_building_entry(section, ends, path);
}

void read_p452(const job::Section& section, const PathEnds& ends, OuterPath& path) {
  section.fill_from("clutter = 'none'\nbuilding = 'traditional'");
  path.ground = read_ground_path(section, ends);
  path.typical_loss_db = path.ground->typical_loss_db;
  path.models.push_back({"path", path.ground->edition});
  read_ground_clutter(section, ends, path);
  read_building_entry(section, ends, path);
}

void read_rooftop(const job::Section& section, const PathEnds& ends, OuterPath& path) {
  if (ends.placing.is_in_space() || ends.topology.is_curved) {
    section.fail("model", "the rooftop model is for a dish within the same city, on a flat Earth");
  }
  if (section.has("indoor_loss_db")) {
    section.fail("indoor_loss_db", "the rooftop model takes `building` and `bs_entry_loss_db`");
  }
  const bool is_on_roof = section.text("mount") == "roof";
  RooftopPath rooftop{
      .block = {is_on_roof ? radio::ShortPath::over_roofs : radio::ShortPath::street_canyon,
                ends.freq_mhz},
      .is_on_roof = is_on_roof,
      .has_shadowing = section.flag("shadowing"),
      .has_roof_edge = is_on_roof && section.flag("roof_edge"),
      .counts_own_building = section.flag("own_building")};
  if (section.has("bs_entry_loss_db")) {
    rooftop.bs_entry_loss_db = section.number("bs_entry_loss_db");
  } else if (section.has("bs_entry_pct")) {
    rooftop.bs_entry_deviate = core::normal_quantile(section.number("bs_entry_pct") / 100.0);
  }
  path.rooftop = rooftop;
  path.models.push_back({"path", "rooftop, with ITU-R P.1411-9"});
  section.fill_from("building = 'traditional'");
  read_building_entry(section, ends, path);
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
  const bool has_one_gas_loss = section.has("gas_elevation_deg");
  const double gas_elevation_deg = has_one_gas_loss ? section.number("gas_elevation_deg") : 0.0;
  path.atmosphere_db.emplace(nodes, [&](double node) {
    const double elevation_deg = min(square(node) - elevation_table_offset_deg, 90.0);
    return rays.gas_loss_db(has_one_gas_loss
                                ? gas_elevation_deg
                                : radio::apparent_elevation_deg(elevation_deg, ground_km)) +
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
    const scene::Network& network = ends.network;
    const scene::LinkDirection link = network.downlink_share >= 0.5 ? scene::LinkDirection::downlink
                                                                    : scene::LinkDirection::uplink;
    const scene::Equipment& terminal =
        ends.is_into_network ? network.receiver(link) : network.transmitter(link);
    path.aperture_gain = core::from_db(radio::peak_gain_dbi(terminal.array));
  }
}

struct PathModel {
  std::string_view name;
  void (*read)(const job::Section&, const PathEnds&, OuterPath&);
};

constexpr std::array path_models{
    PathModel{"free-space", read_free_space},
    PathModel{"P.619", read_p619},
    PathModel{"P.452", read_p452},
    PathModel{"terrestrial", read_terrestrial},
    PathModel{"rooftop", read_rooftop},
    PathModel{"simple-satellite", read_simple_satellite},
    PathModel{"simple-terrestrial", read_simple_terrestrial},
};

job::Keys clutter_and_building_keys() {
  return {
      job::choice("clutter", {"P.2108", "none"},
                  "By default P.2108, but none with P.452, or with P.619 from an interferer"),
      job::whole_number("clutter_edition", {0, 2},
                        "Of P.2108: 0 or 1 on the ground, 1 or 2 on a slant")
          .with_default("1"),
      job::number("clutter_height_m", {0, 1000}, "Edition 2: the median height of the buildings"),
      job::number("cluttered_pct", {0, 100}, "The share of slant paths that have clutter")
          .with_default("100"),
      job::whole_number("clutter_ends", {1, 2}, "On the ground: how many ends are in clutter")
          .with_default("1"),
      job::flag("same_clutter_draw", "Whether both ends are at one percentage of locations")
          .with_default("false"),
      job::choice(
          "building", {"traditional", "thermally-efficient", "none"},
          "P.2109 for indoor terminals; by default none with P.619 from an interferer, else "
          "traditional"),
      job::number("indoor_loss_db", {0, 200}, "One loss for indoor terminals, in place of P.2109")};
}

job::Keys slant_path_keys() {
  return job::joined(
      {job::flag("scintillation", "P.619: by default only from an interferer"),
       job::number("top_km", {0.001, 100}, "P.619: where the gases end; by default at the station"),
       job::number("gas_elevation_deg", {0, 90},
                   "P.619: gives every path the gas loss of this one"),
       job::number("atmosphere_db", {0, 100}, "Simple satellite: the loss in the atmosphere")
           .with_default("0.75")},
      radio::atmosphere_keys());
}

job::Keys rooftop_keys() {
  return {job::choice("mount", {"roof", "wall"}, "Rooftop: where the dish is").with_default("roof"),
          job::flag("shadowing", "Rooftop: P.1411's log-normal spread").with_default("true"),
          job::flag("roof_edge", "Rooftop: diffraction over the roof's edge").with_default("true"),
          job::flag("own_building", "Rooftop: whether the dish's own building counts")
              .with_default("true"),
          job::number("bs_entry_loss_db", {0, 200},
                      "Rooftop: one building entry loss for base stations"),
          job::number("bs_entry_pct", {0.001, 99.999},
                      "Rooftop: or P.2109 at one percentage for them")};
}

}  // namespace

job::Keys outer_path_keys() {
  std::vector<std::string> models;
  models.reserve(path_models.size());
  for (const PathModel& model : path_models) models.emplace_back(model.name);
  job::Keys keys{job::choice("model", models, "The path's model"),
                 job::number("polarisation_loss_db", {0, 100},
                             "By default 3 dB, and none for radio astronomy")};
  for (const job::Keys& more :
       {clutter_and_building_keys(), slant_path_keys(), ground_path_keys(), rooftop_keys()}) {
    keys = job::joined(std::move(keys), more);
  }
  return keys;
}

OuterPath read_outer_path(const job::Section& section, const PathEnds& ends) {
  OuterPath path{.free_space_at_1_m_db = radio::free_space_loss_db(1.0, ends.freq_mhz),
                 .polarisation_loss_db =
                     section.number_or("polarisation_loss_db", ends.usual_polarisation_loss_db)};
  path.typical_loss_db = radio::free_space_loss_db(
      max(ends.placing.reach_m() + ends.placing.height_m, 100.0), ends.freq_mhz);
  std::ranges::find(path_models, section.text("model"), &PathModel::name)
      ->read(section, ends, path);
  return path;
}

}  // namespace guardband::studies::monte_carlo
