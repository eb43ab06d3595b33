#include "scene/paths/models/hata.hpp"

#include "scene/paths/height_checks.hpp"
#include "scene/paths/on_lanes.hpp"

namespace guardband::scene {
namespace {

PathModelPointer read_hata(const job::Section& path, const PathSetting& setting) {
  namespace hata = radio::hata;
  if (setting.remote >= Remote::platform)
    path.fail("model", "Hata is for two stations on or near the ground");
  const HataPath formula{hata::Model(hata::read_conditions(path, setting.freq_mhz)),
                         path.flag("shadowing"),
                         static_cast<double>(path.whole_number("indoor_ends")),
                         !path.has("building") && !path.has("indoor_loss_db")};
  if (path.has("clutter") && path.text("clutter") != "none")
    path.warn("clutter", "Hata's loss holds that of the clutter already, which so counts twice");

  const HeightCheck check = [model = formula.model](const job::Section& table, double lower_m,
                                                    double higher_m) {
    hata::check_heights(table, "model", lower_m, higher_m, model);
  };
  check_known_heights(path, setting, check);
  PathTraits traits{
      .editions = {{"path", "extended Hata of SEAMCAT 2009 (unverified against ERC Report 68)"}},
      .has_shadowing = formula.has_shadowing,
      .max_distance_m = hata::max_distance_m};
  traits.may_fall_with_distance = true;
  traits.check_path = [check, model = formula.model](const job::Section& table,
                                                     const PathQuery<double>& query) {
    check_heights_of(table, query, check);
    hata::check_distance(table, "model", query.ground_m, model);
  };
  return std::make_shared<FormulaModel<HataPath>>(std::move(traits), formula);
}

}  // namespace

PathModelKind hata_path() {
  PathModelKind kind{
      .name = "Hata",
      .aliases = {"extended-Hata"},
      .reach = PathModelKind::Reach::ground,
      .keys = job::joined(
          radio::hata::keys(),
          {job::flag("shadowing", "Whether to add log-normal shadowing.").with_default("true")}),
      .read = read_hata};
  kind.reads_heights = true;
  return kind;
}

}  // namespace guardband::scene
