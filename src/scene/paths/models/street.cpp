#include "scene/paths/models/street.hpp"

#include <fmt/core.h>

#include "guardband/core/normal.hpp"
#include "scene/paths/height_checks.hpp"
#include "scene/paths/models/rural.hpp"
#include "scene/paths/on_lanes.hpp"

namespace guardband::scene {
namespace {

/// The higher end stands for the base station.
class StreetPath final : public PathModel {
 public:
  /// `is_clear` is absent where line of sight is drawn.
  StreetPath(PathTraits traits, StreetLaw law, std::optional<bool> is_clear)
      : PathModel(std::move(traits)), law_(std::move(law)), is_clear_(is_clear) {}

  [[nodiscard]] PathLoss<double> loss(const PathQuery<double>& query) const override {
    const radio::LinkModel model = law_.between(max(query.height_m, query.remote_height_m),
                                                min(query.height_m, query.remote_height_m));
    const bool is_clear =
        is_clear_.value_or(query.draws.sight < radio::los_probability(query.ground_m, model));
    const double deviate =
        traits().has_shadowing ? core::normal_quantile(query.draws.variation) : 0.0;
    return {radio::link_loss_db(log10(max(query.slant_m, 1.0)), is_clear, deviate, model)};
  }

 private:
  StreetLaw law_;
  std::optional<bool> is_clear_;
};

std::optional<bool> read_is_clear(const job::Section& path, const PathSetting& setting) {
  const bool is_drawn = setting.sampling == Sampling::drawn;
  const std::string sight = path.text_or("sight", is_drawn ? "drawn" : "clear");
  if (sight != "drawn") return sight == "clear";
  if (!is_drawn) path.fail("sight", "this study draws nothing; choose \"clear\" or \"obstructed\"");
  return std::nullopt;
}

job::Keys street_path_keys() {
  return job::joined({job::choice("sight", {"clear", "obstructed", "drawn"},
                                  "Street models: whether the ends see each other. By default "
                                  "that is drawn where the study draws, and is else clear.")},
                     street_law_keys());
}

PathModelPointer read_rural(const job::Section& path, const PathSetting& setting) {
  if (setting.remote >= Remote::platform)
    path.fail("model", "RMa is for two stations on or near the ground");
  const StreetLaw law =
      read_street_law(path, "RMa", setting.freq_mhz, setting.lowest_local_m(), true);
  const RuralPath formula{law.countryside, path.flag("shadowing"), read_is_clear(path, setting)};
  const HeightCheck check = [](const job::Section& table, double lower_m, double higher_m) {
    radio::check_rural_heights(table, "model", lower_m, higher_m);
  };
  check_known_heights(path, setting, check);
  PathTraits traits{.editions = {{"path", law.edition}},
                    .surroundings = UsualSurroundings{.has_building_entry = true},
                    .has_shadowing = formula.has_shadowing,
                    .draws_sight = !formula.is_clear};
  traits.may_fall_with_distance = true;
  traits.check_path = [check, is_clear = formula.is_clear.value_or(false)](
                          const job::Section& table, const PathQuery<double>& query) {
    check_heights_of(table, query, check);
    radio::check_rural_distance(table, "model", query.ground_m, is_clear);
  };
  return std::make_shared<FormulaModel<RuralPath>>(std::move(traits), formula);
}

PathModelKind street_path(const std::string& name, double max_distance_m) {
  const auto read = [name, max_distance_m](const job::Section& path, const PathSetting& setting) {
    if (setting.remote != Remote::ground)
      path.fail("model", name + " is for two stations on the ground");
    StreetLaw law = read_street_law(path, name, setting.freq_mhz,
                                    min(setting.lowest_local_m(), setting.remote_height_m), true);
    // TR 38.901, Table 7.4.1-1.
    constexpr double highest_user_m = 22.5;
    if (law.has_breakpoint() &&
        min(setting.highest_local_m(), setting.remote_height_m) > highest_user_m) {
      path.warn("model",
                fmt::format("{} holds where the lower antenna is within {} m of the ground", name,
                            highest_user_m));
    }
    const std::optional<bool> is_clear = name == "ABG" ? true : read_is_clear(path, setting);
    PathTraits traits{
        .editions = {{"path", law.edition}},
        .surroundings = UsualSurroundings{.has_building_entry = name != "indoor-office"},
        .has_shadowing = path.flag("shadowing"),
        .draws_sight = !is_clear,
        .max_distance_m = max_distance_m};
    return std::make_shared<StreetPath>(std::move(traits), std::move(law), is_clear);
  };
  return {.name = name,
          .reach = PathModelKind::Reach::ground,
          .keys = street_path_keys(),
          .read = read};
}

radio::LinkModel close_in_model(const StreetLaw& law) {
  // Only UMa's chance of a line of sight is kept, and that for a user in the street.
  radio::LinkModel model = radio::uma_model({law.freq_mhz, 25.0, 1.5}, law.form);
  model.clear = law.close_in_clear;
  model.obstructed = law.close_in_obstructed;
  model.log10_breakpoint = radio::LinkModel{}.log10_breakpoint;
  if (law.clear_chance) {
    model.sight = radio::LinkModel::Sight::fixed_chance;
    model.clear_chance = *law.clear_chance;
  }
  return model;
}

void read_close_in(const job::Section& path, StreetLaw& law) {
  law.close_in_clear = radio::close_in_law(path.number("clear_exponent"),
                                           path.number("clear_shadowing_db"), law.freq_mhz);
  law.close_in_obstructed = radio::close_in_law(
      path.number("obstructed_exponent"), path.number("obstructed_shadowing_db"), law.freq_mhz);
  if (law.close_in_obstructed.db_per_decade < law.close_in_clear.db_per_decade)
    path.fail("obstructed_exponent", "is below clear_exponent");
  if (path.has("clear_pct")) law.clear_chance = path.number("clear_pct") / 100.0;
}

}  // namespace

radio::LinkModel StreetLaw::between(double bs_height_m, double ue_height_m) const {
  const radio::LinkGeometry link{freq_mhz, bs_height_m, ue_height_m};
  if (name == "UMa") return radio::uma_model(link, form);
  if (name == "UMi") return radio::umi_model(link, form, los_distance_m);
  if (name == "RMa") return radio::rma_model(bs_height_m, ue_height_m, countryside);
  if (name == "CI") return close_in_model(*this);
  return name == "ABG" ? radio::single_law_model(abg) : radio::indoor_office_model(freq_mhz);
}

job::Keys street_law_keys() {
  const job::Keys keys{
      job::choice("form", {"TR38.901", "SHARC"},
                  "UMa and UMi: whose constants. By default UMi has SHARC's, as ITU-R Task Group "
                  "5/1 used them, and UMa those of TR 38.901."),
      job::number("los_distance_m", {1, 1000},
                  "UMi: the distance within which a link is always clear.")
          .with_default("18"),
      job::flag("shadowing", "Whether to add log-normal shadowing.").with_default("true"),
      job::number("alpha", {0, 10}, "ABG: the exponent of distance.").with_default("3.4"),
      job::number("beta_db", {-100, 200}, "ABG: the loss at 1 m and 1 GHz.").with_default("19.2"),
      job::number("gamma", {0, 10}, "ABG: the exponent of frequency.").with_default("2.3"),
      job::number("shadowing_db", {0, 30}, "ABG: the standard deviation of the shadowing.")
          .with_default("6.5"),
      job::number("clear_exponent", {1, 10}, "CI: the exponent of distance with a line of sight.")
          .with_default("2"),
      job::number("obstructed_exponent", {1, 10}, "CI: the exponent without one.")
          .with_default("3"),
      job::number("clear_shadowing_db", {0, 30},
                  "CI: the standard deviation of the shadowing with a line of sight.")
          .with_default("4.1"),
      job::number("obstructed_shadowing_db", {0, 30}, "CI: the standard deviation without one.")
          .with_default("6.8"),
      job::number(
          "clear_pct", {0, 100},
          "CI: the chance of a line of sight. By default it falls with distance, as in UMa.")};
  return job::joined(keys, radio::countryside_keys());
}

StreetLaw read_street_law(const job::Section& path, const std::string& name, double freq_mhz,
                          double lowest_height_m, bool is_in_use) {
  StreetLaw law{.name = name, .edition = name, .freq_mhz = freq_mhz};
  if (name == "ABG") {
    law.abg = radio::abg_law(path.number("alpha"), path.number("beta_db"), path.number("gamma"),
                             path.number("shadowing_db"), freq_mhz);
    return law;
  }
  if (name == "CI") {
    read_close_in(path, law);
    return law;
  }
  law.edition += ", 3GPP TR 38.901";
  const double highest_mhz = name == "RMa" ? radio::rural_freq_range_mhz.max : 100'000.0;
  if (is_in_use && (freq_mhz < 500.0 || freq_mhz > highest_mhz)) {
    path.warn("model", fmt::format("{} holds from 0.5 to {:g} GHz, and is taken at {:g} GHz", name,
                                   highest_mhz / 1000.0, freq_mhz / 1000.0));
  }
  if (name == "RMa") law.countryside = radio::read_countryside(path, freq_mhz);
  if (!law.has_breakpoint()) return law;

  if (is_in_use && lowest_height_m <= 1.0)
    path.fail("model", name + " needs stations and users more than 1 m above the ground");
  if (name == "UMi") law.los_distance_m = path.number("los_distance_m");
  if (is_in_use && name == "UMi" && !path.has("form")) {
    path.assume(
        "UMi has SHARC's constants, whose obstructed loss is 4 dB above that of TR 38.901; form = "
        "\"TR38.901\" changes that");
  }
  if (path.text_or("form", name == "UMi" ? "SHARC" : "TR38.901") == "SHARC") {
    law.form = radio::LinkForm::sharc;
    law.edition += " in SHARC's form";
  }
  return law;
}

PathModelKind uma_path() { return street_path("UMa", 5000.0); }

PathModelKind umi_path() { return street_path("UMi", 5000.0); }

PathModelKind rma_path() {
  PathModelKind kind{.name = "RMa",
                     .reach = PathModelKind::Reach::ground,
                     .keys = street_path_keys(),
                     .read = read_rural};
  kind.reads_heights = true;
  return kind;
}

PathModelKind indoor_office_path() { return street_path("indoor-office", 150.0); }

PathModelKind close_in_path() { return street_path("CI", std::numeric_limits<double>::infinity()); }

PathModelKind abg_path() { return street_path("ABG", std::numeric_limits<double>::infinity()); }

}  // namespace guardband::scene
