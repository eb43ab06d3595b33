#include "scene/paths/models/tvro.hpp"

#include <fmt/core.h>

#include "guardband/core/normal.hpp"
#include "guardband/radio/propagation/free_space.hpp"
#include "scene/paths/path_model.hpp"

namespace guardband::scene {
namespace {

struct TvroSetting {
  radio::TvroTown town;
  double freq_mhz = 0.0;
  double indoor_loss_db = 0.0;
  std::optional<double> dish_height_m;  ///< If absent, the lower end is the dish.
};

class TvroPath final : public PathModel {
 public:
  TvroPath(PathTraits traits, const TvroSetting& setting)
      : PathModel(std::move(traits)), setting_(setting) {}

  [[nodiscard]] PathLoss<double> loss(const PathQuery<double>& query) const override {
    const double slant_m = max(query.slant_m, 1.0);
    const double free_space_db = radio::free_space_loss_db(slant_m, setting_.freq_mhz);
    const double deviate =
        traits().has_shadowing ? core::normal_quantile(query.draws.variation) : 0.0;
    const auto excess_db = [&](double indoor_db) {
      if (query.is_user)
        return radio::tvro_user_excess_db(slant_m, free_space_db, indoor_db, deviate);
      const double dish_m =
          setting_.dish_height_m.value_or(min(query.height_m, query.remote_height_m));
      return radio::tvro_mast_excess_db(slant_m, indoor_db, deviate,
                                        {setting_.town, dish_m, setting_.freq_mhz});
    };
    const double clutter_db = excess_db(0.0);
    return {
        .basic_db = free_space_db,
        .clutter_db = clutter_db,
        .building_db = query.indoors > 0.0 ? excess_db(setting_.indoor_loss_db) - clutter_db : 0.0};
  }

 private:
  TvroSetting setting_;
};

PathModelKind tvro_path(const std::string& name, const radio::TvroTown& town) {
  const auto read = [name, town](const job::Section& path, const PathSetting& setting) {
    if (setting.remote != Remote::ground)
      path.fail("model", name + " is for two stations on the ground");
    if (!setting.user_heights.is_empty() &&
        (setting.freq_mhz < 3300.0 || setting.freq_mhz > 4200.0)) {
      path.warn("model",
                fmt::format("the law of {} for users is of 3.5 GHz, and is taken at {:g} GHz", name,
                            setting.freq_mhz / 1000.0));
    }
    return std::make_shared<TvroPath>(
        PathTraits{.editions = {{"path", std::string(tvro_edition)}},
                   .surroundings = std::nullopt,
                   .has_shadowing = path.flag("shadowing")},
        TvroSetting{town, setting.freq_mhz,
                    setting.is_network_path
                        ? path.number_or("indoor_loss_db", radio::tvro_indoor_loss_db)
                        : 0.0,
                    path.optional_number("dish_height_m")});
  };
  return {
      .name = name,
      .reach = PathModelKind::Reach::ground,
      .keys = {job::flag("shadowing", "Whether to add log-normal shadowing.").with_default("true"),
               job::number("dish_height_m", {0, 1000},
                           "TVRO: the height of the antenna among the clutter; by default that of "
                           "the lower end.")},
      .read = read};
}

}  // namespace

PathModelKind tvro_urban_path() { return tvro_path("TVRO-urban", radio::tvro_urban); }

PathModelKind tvro_suburban_path() { return tvro_path("TVRO-suburban", radio::tvro_suburban); }

}  // namespace guardband::scene
