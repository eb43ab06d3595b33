#include <fmt/format.h>

#include <cmath>

#include "api/sharc/translation.hpp"
#include "guardband/core/text_file.hpp"
#include "guardband/core/units.hpp"

namespace guardband::api::sharc {
namespace {

void translate_grid(Translation& t, const std::string& source, Outline& outline) {
  const double clusters = t.copy("topology.clusters", source + "num_clusters", 1);
  const double intersite_m = t.copy("topology.intersite_m", source + "intersite_distance");
  outline.network_radius_m =
      intersite_m * sqrt(19.0 * clusters * std::numbers::sqrt3 / 2.0 / core::pi);
  t.in.ignore(source, {"wrap_around"});
  if (clusters != 1.0) return;
  t.set_flag("topology.wrap_around", t.in.flag(source + "wrap_around", false),
             source + "wrap_around");
}

void translate_hotspots(Translation& t, const std::string& source) {
  t.copy("topology.hotspots_per_cell", source + "num_hotspots_per_cell", 1);
  t.copy("topology.hotspot_radius_m", source + "max_dist_hotspot_ue", 100);
  t.copy("topology.min_site_distance_m", source + "min_dist_bs_hotspot", 0);
  t.set_flag("topology.overlap", false, "imt.topology.type");
}

void translate_single_stations(Translation& t, const std::string& source) {
  t.copy("topology.stations", source + "num_clusters", 1);
  if (t.in.has(source + "cell_radius")) {
    if (t.in.has(source + "intersite_distance")) {
      t.in.refuse(source + "cell_radius", "give this or intersite_distance, not both");
    }
    t.copy("topology.cell_radius_m", source + "cell_radius");
  } else {
    t.set_number("topology.cell_radius_m", t.in.number(source + "intersite_distance") * 2.0 / 3.0,
                 source + "intersite_distance");
  }
  const std::string azimuth = source + "azimuth";
  t.in.ignore(source, {"azimuth", "cell_radius", "intersite_distance"});
  if (t.in.is_word(azimuth, "random")) {
    t.set_text("topology.azimuth_deg", "random", azimuth);
  } else if (t.in.has(azimuth)) {
    std::vector<double> azimuths_deg = t.in.numbers(azimuth);
    for (double& azimuth_deg : azimuths_deg) azimuth_deg = core::wrap_deg(compass_deg(azimuth_deg));
    t.set_toml("topology.azimuth_deg", fmt::format("[{}]", fmt::join(azimuths_deg, ", ")), azimuth);
  }
}

void translate_buildings(Translation& t, const std::string& source, const Outline& outline) {
  const std::string key = "topology.buildings.";
  t.copy("topology.intersite_m", source + "intersite_distance", 40);
  t.copy(key + "rows", source + "n_rows", 3);
  t.copy(key + "columns", source + "n_colums", 2);
  const std::string in_use = source + "num_imt_buildings";
  if (t.in.has(in_use) && !t.in.is_word(in_use, "ALL")) t.copy(key + "in_use", in_use);
  t.copy(key + "street_m", source + "street_width", 30);
  t.copy(key + "floors", source + "num_floors", 1);
  t.copy(key + "stations_per_floor", source + "num_cells", 3);
  t.set_number(key + "indoor_pct", 100.0 * t.in.number(source + "ue_indoor_percent", 0.95),
               source + "ue_indoor_percent");
  const std::string building_class = source + "building_class";
  const bool is_old = t.in.choice(building_class, {"TRADITIONAL", "THERMALLY_EFFICIENT"},
                                  "TRADITIONAL") == "TRADITIONAL";
  t.set_text(key + "class", is_old ? "traditional" : "thermally-efficient", building_class);
  t.in.ignore(source, {"basic_path_loss"});

  t.set_flag(key + "shield_stations", false, "imt.topology.type");
  if (outline.is_downlink && !outline.is_network_victim) {
    t.warn("imt.topology.type",
           "as in SHARC, indoor stations reach the victim with no building entry loss; "
           "topology.buildings.shield_stations = true adds it");
  }
}

}  // namespace

void translate_topology(Translation& t, Outline& outline) {
  const std::string type = "imt.topology.type";
  for (const char* in_the_sky : {"NTN", "MSS_DC"}) {
    if (t.in.is_word(type, in_the_sky)) {
      t.in.give_up(
          type, fmt::format("{}: NTN and direct-to-cell networks are not supported", in_the_sky));
    }
  }
  outline.topology =
      t.in.choice(type, {"MACROCELL", "HOTSPOT", "SINGLE_BS", "INDOOR"}, "MACROCELL");
  const std::string chosen = core::lower_case(outline.topology);
  const std::string source = "imt.topology." + chosen + ".";
  t.set_text("topology.kind", chosen == "single_bs" ? "single" : chosen, type);
  t.set_text("topology.earth", "flat", type);

  if (chosen == "single_bs") {
    translate_single_stations(t, source);
  } else if (chosen == "indoor") {
    translate_buildings(t, source, outline);
  } else if (!chosen.empty()) {
    translate_grid(t, source, outline);
    if (chosen == "hotspot") translate_hotspots(t, source);
  }

  for (const char* other : {"macrocell", "hotspot", "single_bs", "indoor", "ntn", "mss_dc"}) {
    if (other != chosen) t.in.ignore(t.in.is_flat() ? "" : "imt.topology.", {other});
  }
  t.in.ignore("imt.topology.", {"central_latitude", "central_longitude", "central_altitude"});
  if (t.in.is_flat()) t.in.ignore("imt.", {"wrap_around", "num_clusters", "intersite_distance"});
}

}  // namespace guardband::api::sharc
