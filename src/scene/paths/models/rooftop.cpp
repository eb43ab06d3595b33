#include "scene/paths/models/rooftop.hpp"

#include <fmt/core.h>

#include "scene/paths/on_lanes.hpp"
#include "scene/paths/surroundings.hpp"

namespace guardband::scene {
namespace {

PathModelPointer read_rooftop(const job::Section& path, const PathSetting& setting) {
  // It needs the street plan around the dish, which only a network's layout gives.
  if (setting.remote == Remote::satellite || setting.is_curved || !setting.is_network_path) {
    path.fail("model",
              "the rooftop model is for a Monte Carlo study of a dish within the same city, on a "
              "flat Earth");
  }
  if (path.has("indoor_loss_db")) {
    path.fail("indoor_loss_db", "the rooftop model takes `building` and `bs_entry_loss_db`");
  }
  if (setting.freq_mhz < 800.0 || setting.freq_mhz > 73'000.0) {
    path.warn("model", fmt::format("P.1411 holds from 0.8 to 73 GHz, and is taken at {:g} GHz",
                                   setting.freq_mhz / 1000.0));
  }
  const bool is_on_roof = path.text("mount") == "roof";
  Rooftop rooftop{
      .block = {is_on_roof ? radio::ShortPath::over_roofs : radio::ShortPath::street_canyon,
                setting.freq_mhz},
      .is_on_roof = is_on_roof,
      .has_shadowing = path.flag("shadowing"),
      .has_roof_edge = is_on_roof && path.flag("roof_edge"),
      .counts_own_building = path.flag("own_building"),
      .bs_entry_loss_db = path.optional_number("bs_entry_loss_db")};
  if (!rooftop.bs_entry_loss_db && path.has("bs_entry_pct")) {
    rooftop.bs_entry_deviate = core::normal_quantile(path.number("bs_entry_pct") / 100.0);
  }
  PathTraits traits{.editions = {{"path", "rooftop, with ITU-R P.1411-9"}},
                    .surroundings = std::nullopt,
                    .has_shadowing = true};
  rooftop.building_entry = read_building_entry(path, setting.freq_mhz, true, traits.editions);
  return std::make_shared<FormulaModel<Rooftop>>(std::move(traits), rooftop);
}

}  // namespace

PathModelKind rooftop_path() {
  return {
      .name = "rooftop",
      .reach = PathModelKind::Reach::ground,
      .keys = {job::choice("mount", {"roof", "wall"}, "Rooftop: where the dish is.")
                   .with_default("roof"),
               job::flag("shadowing",
                         "Rooftop and the street models: whether to add log-normal shadowing.")
                   .with_default("true"),
               job::flag("roof_edge", "Rooftop: whether to add diffraction over the roof's edge.")
                   .with_default("true"),
               job::flag("own_building",
                         "Rooftop: whether terminals in the dish's own building count.")
                   .with_default("true"),
               job::number("bs_entry_loss_db", {0, 200},
                           "Rooftop: one building entry loss for all base stations."),
               job::number(
                   "bs_entry_pct", {0.001, 99.999},
                   "Rooftop: the percentage of P.2109 for all base stations, in place of that.")},
      .read = read_rooftop};
}

}  // namespace guardband::scene
