#include "scene/paths/surroundings.hpp"

#include <fmt/core.h>

#include "guardband/core/corrections.hpp"
#include "guardband/radio/propagation/tvro.hpp"

namespace guardband::scene {
namespace {

using Editions = std::vector<results::ModelEdition>;

/// The nominal height of dense urban clutter: Rec. ITU-R P.452-17, Table 4.
constexpr double usual_clutter_height_m = 25.0;
constexpr double least_slant_clutter_mhz = 10'000.0;

void warn_if_above_clutter(const job::Section& path, double antenna_m, double clutter_m) {
  if (antenna_m <= clutter_m || path.number("cluttered_pct") == 0.0) return;
  path.warn("clutter", fmt::format("antennas up to {:g} m high are given the loss of clutter, "
                                   "which is taken to be {:g} m high. "
                                   "That understates their interference; set clutter = \"none\", "
                                   "or clutter_height_m if it is higher",
                                   antenna_m, clutter_m));
}

double stated_clutter_height_m(const job::Section& path) {
  return path.optional_number("clutter_height_m").value_or(usual_clutter_height_m);
}

void warn_outside(const job::Section& path, std::string_view key, std::string_view subject,
                  double freq_mhz, job::Range range_ghz) {
  const double freq_ghz = freq_mhz / 1000.0;
  if (freq_ghz >= range_ghz.min && freq_ghz <= range_ghz.max) return;
  path.warn(key,
            fmt::format("{} from {:g} to {:g} GHz only", subject, range_ghz.min, range_ghz.max));
}

GroundClutter read_ground_clutter(const job::Section& path, const PathSetting& setting,
                                  const UsualSurroundings& usual, Editions& editions) {
  warn_outside(path, "clutter", "P.2108 gives terrestrial clutter loss", setting.freq_mhz,
               {0.5, 67});
  const auto edition =
      static_cast<int>(path.whole_number_or("clutter_edition", usual.clutter_edition));
  if (edition == 2) path.fail("clutter_edition", "a terrestrial path takes edition 0 or 1");
  const bool has_two_ends = path.whole_number_or("clutter_ends", usual.clutter_ends) == 2;
  warn_if_above_clutter(path,
                        has_two_ends ? max(setting.highest_local_m(), setting.remote_height_m)
                                     : setting.highest_local_m(),
                        stated_clutter_height_m(path));
  editions.push_back({"clutter", fmt::format("ITU-R P.2108-{}", edition)});
  return {{setting.freq_mhz / 1000.0, edition},
          has_two_ends ? 2.0 : 1.0,
          has_two_ends && path.flag_or("same_clutter_draw", usual.ends_share_a_draw)};
}

SlantClutterByHeight read_clutter_by_height(const job::Section& path, const PathSetting& setting,
                                            Editions& editions) {
  warn_outside(path, "clutter", "P.2108-2 gives the clutter loss of slant paths", setting.freq_mhz,
               {0.5, 100});
  SlantClutterByHeight clutter{setting.freq_mhz / 1000.0, path.number("clutter_height_m")};
  for (const HeightRange& heights : {setting.local_heights, setting.user_heights}) {
    if (heights.is_one_height()) {
      clutter.by_usual_height_m.emplace_back(heights.lowest_m, clutter.at(heights.lowest_m));
    } else if (!heights.is_empty()) {
      path.note_correction(core::corrections::own_clutter_heights);
    }
  }
  editions.push_back({"clutter", "ITU-R P.2108-2"});
  return clutter;
}

SlantClutter read_slant_clutter(const job::Section& path, const PathSetting& setting,
                                Editions& editions) {
  if (setting.freq_mhz < least_slant_clutter_mhz) {
    path.warn("clutter",
              "P.2108-1 gives the clutter loss of slant paths from 10 GHz only; clutter_edition = "
              "2 holds from 0.5 GHz");
  } else {
    warn_outside(path, "clutter", "P.2108-1 gives the clutter loss of slant paths",
                 setting.freq_mhz, {10, 100});
  }
  warn_if_above_clutter(path, setting.highest_local_m(), stated_clutter_height_m(path));
  editions.push_back({"clutter", "ITU-R P.2108-1"});
  return {radio::slant_clutter_k1(setting.freq_mhz / 1000.0)};
}

ClutterClass read_clutter_class(const job::Section& path, const PathSetting& setting,
                                bool is_urban) {
  const radio::TvroTown& town = is_urban ? radio::tvro_urban : radio::tvro_suburban;
  const ClutterClass clutter{town.clutter_height_m, town.clutter_distance_m / 1000.0,
                             town.shadowing_db, setting.freq_mhz / 1000.0};
  if (setting.highest_local_m() > clutter.height_m) {
    path.warn("clutter", fmt::format("antennas up to {:g} m high are above this class of clutter, "
                                     "which is {:g} m high, yet have its shadowing",
                                     setting.highest_local_m(), clutter.height_m));
  }
  return clutter;
}

/// Below 10 GHz only edition 2 holds on a slant, and it needs the height of the clutter.
bool has_usual_slant_clutter(const job::Section& path, const PathSetting& setting) {
  if (setting.lowest_freq_mhz >= least_slant_clutter_mhz) return true;
  const bool is_left_out = !path.has("clutter") && !path.has("clutter_edition");
  path.note_correction(
      core::corrections::slant_clutter,
      !path.has("clutter_edition") && (is_left_out || path.has("clutter_height_m")));
  if (!is_left_out || path.has("clutter_height_m")) return true;
  path.assume(
      "the slant path has no clutter, as P.2108-1 does not hold below 10 GHz; give "
      "path.clutter_height_m for edition 2");
  return false;
}

void read_clutter(const job::Section& path, const PathSetting& setting,
                  const UsualSurroundings& usual, bool is_slant, Surroundings& around,
                  Editions& editions) {
  const bool is_usual = usual.has_clutter && (!is_slant || has_usual_slant_clutter(path, setting));
  const std::string clutter = path.text_or("clutter", is_usual ? "P.2108" : "none");
  if (clutter == "none") return;
  // Revision 1 ran such jobs, as it gave free space no clutter of any edition.
  if (setting.is_network_path && path.text("model") == "free-space" &&
      path.optional_number("clutter_edition") == 2.0 &&
      !(is_slant && path.has("clutter_height_m"))) {
    path.warn("clutter_edition",
              "edition 2 needs a slant path and clutter_height_m, so no clutter is taken");
    return;
  }

  around.cluttered_share = path.number("cluttered_pct") / 100.0;
  around.clutter_may_be_gain = usual.clutter_may_be_gain;
  if (clutter != "P.2108") {
    if (is_slant) path.fail("clutter", "a slant path takes \"P.2108\" or \"none\"");
    around.clutter = read_clutter_class(path, setting, clutter == "urban");
  } else if (!is_slant) {
    around.clutter = read_ground_clutter(path, setting, usual, editions);
    if (around.cluttered_share < 1.0) path.note_correction(core::corrections::ignored_path_keys);
  } else {
    around.clutter_height_m = stated_clutter_height_m(path);
    if (!setting.is_network_path && !path.has("clutter") && !path.has("clutter_height_m") &&
        !path.has("clutter_edition")) {
      path.assume(
          "the end on the ground is sheltered by the clutter of P.2108; path.clutter = \"none\" "
          "takes that away");
    }
    const bool needs_edition_2 =
        setting.lowest_freq_mhz < least_slant_clutter_mhz && path.has("clutter_height_m");
    if (path.whole_number_or("clutter_edition", needs_edition_2 ? 2 : 1) == 2) {
      around.clutter = read_clutter_by_height(path, setting, editions);
    } else {
      around.clutter = read_slant_clutter(path, setting, editions);
    }
  }
}

}  // namespace

job::Keys surroundings_keys() {
  return {
      job::choice("clutter", {"P.2108", "none", "suburban", "urban"},
                  "The clutter around the end on the ground. Each model has its own default."),
      job::whole_number("clutter_edition", {0, 2},
                        "The edition of P.2108: 0 or 1 on the ground, and 1 or 2 on a slant."),
      job::number("clutter_height_m", {0, 1000},
                  "The median height of the buildings. Edition 2 needs it, and the others warn of "
                  "antennas above it."),
      job::number("cluttered_pct", {0, 100}, "The share of paths that have clutter.")
          .with_default("100"),
      job::whole_number("clutter_ends", {1, 2},
                        "How many ends of a path on the ground are in clutter."),
      job::flag("same_clutter_draw", "Whether both those ends are at one percentage of locations."),
      job::choice("building", {"traditional", "thermally-efficient", "none"},
                  "The class of P.2109 for terminals indoors. In a study without a network, it "
                  "puts the end on the ground indoors."),
      job::number("indoor_loss_db", {0, 200},
                  "One loss for terminals indoors, in place of P.2109.")};
}

std::optional<radio::BuildingEntry> read_building_entry(const job::Section& path, double freq_mhz,
                                                        bool is_usual, Editions& editions) {
  const std::string building = path.text_or("building", is_usual ? "traditional" : "none");
  if (building == "none") return std::nullopt;
  editions.push_back({"building entry", "ITU-R P.2109-2"});
  return radio::BuildingEntry(freq_mhz / 1000.0, building == "traditional"
                                                     ? radio::Building::traditional
                                                     : radio::Building::thermally_efficient);
}

Surroundings read_surroundings(const job::Section& path, const PathSetting& setting,
                               const UsualSurroundings& usual, bool is_slant, Editions& editions) {
  Surroundings around;
  read_clutter(path, setting, usual, is_slant, around, editions);

  const bool is_usual = usual.has_building_entry && setting.is_network_path;
  if (path.has("indoor_loss_db") || (is_usual && usual.indoor_loss_db && !path.has("building"))) {
    around.indoor_loss_db = path.number_or("indoor_loss_db", usual.indoor_loss_db.value_or(0.0));
    return around;
  }
  around.building_entry = read_building_entry(path, setting.freq_mhz, is_usual, editions);
  if (around.building_entry && setting.has_indoor_ends) {
    warn_outside(path, "building", "P.2109 gives building entry loss", setting.freq_mhz,
                 {0.08, 100});
  }
  return around;
}

}  // namespace guardband::scene
