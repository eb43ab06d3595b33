#include "scene/paths/models/free_space.hpp"

#include "scene/paths/on_lanes.hpp"

namespace guardband::scene {
namespace {

PathModelPointer free_space_with(const UsualSurroundings& surroundings, const FreeSpace& formula) {
  return std::make_shared<FormulaModel<FreeSpace>>(
      PathTraits{.editions = {{"path", "free space, ITU-R P.525-4"}}, .surroundings = surroundings},
      formula);
}

}  // namespace

PathModelKind free_space_path() {
  return {.name = "free-space",
          .summary = "Free space, P.525",
          .aliases = {"P.525", "P.525-4"},
          .read = [](const job::Section& /*path*/, const PathSetting& setting) {
            return free_space_with({}, FreeSpace(setting.freq_mhz));
          }};
}

PathModelKind terrestrial_path() {
  return {.name = "terrestrial",
          .summary = "Free space with the terrestrial clutter of P.2108",
          .reach = PathModelKind::Reach::ground,
          .read = [](const job::Section& /*path*/, const PathSetting& setting) {
            return free_space_with({.has_clutter = true, .has_building_entry = true},
                                   FreeSpace(setting.freq_mhz));
          }};
}

PathModelKind simple_terrestrial_path() {
  return {.name = "simple-terrestrial",
          .summary = "SHARC's free space with P.2108-0 at both ends",
          .reach = PathModelKind::Reach::ground,
          .read = [](const job::Section& /*path*/, const PathSetting& setting) {
            return free_space_with({.has_clutter = true,
                                    .clutter_edition = 0,
                                    .clutter_ends = 2,
                                    .ends_share_a_draw = true,
                                    .has_building_entry = true,
                                    .indoor_loss_db = 20.0},
                                   FreeSpace(setting.freq_mhz));
          }};
}

PathModelKind simple_satellite_path() {
  return {.name = "simple-satellite",
          .summary = "SHARC's free space with one loss in the atmosphere",
          .reach = PathModelKind::Reach::slant,
          .keys = {job::number("atmosphere_db", {0, 100},
                               "Simple satellite: the loss in the atmosphere.")
                       .with_default("0.75")},
          .read = [](const job::Section& path, const PathSetting& setting) {
            return free_space_with(
                {.has_clutter = true, .clutter_may_be_gain = false, .has_building_entry = true},
                FreeSpace(setting.freq_mhz, path.number("atmosphere_db")));
          }};
}

}  // namespace guardband::scene
