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
          .aliases = {"P.525", "P.525-4"},
          .read = [](const job::Section& /*path*/, const PathSetting& setting) {
            return free_space_with({}, FreeSpace(setting.freq_mhz));
          }};
}

PathModelKind terrestrial_path() {
  return {.name = "terrestrial",
          .reach = PathModelKind::Reach::ground,
          .read = [](const job::Section& /*path*/, const PathSetting& setting) {
            return free_space_with({.has_clutter = true, .has_building_entry = true},
                                   FreeSpace(setting.freq_mhz));
          }};
}

PathModelKind simple_terrestrial_path() {
  return {.name = "simple-terrestrial",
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
