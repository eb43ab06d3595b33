#include "scene/paths/path_time.hpp"

#include <fmt/core.h>

#include "guardband/core/random.hpp"

namespace guardband::scene {

std::string PathTime::cause_of_understating(double exceeded_pct) const {
  if (kind == Kind::fixed && fixed_pct > exceeded_pct) {
    return fmt::format(
        "every path is taken at time_pct = {:g}, and has less loss in rarer weather; set time_pct "
        "= \"snapshot\"",
        fixed_pct);
  }
  if (kind == Kind::random && !is_local) {
    return "time_pct = \"random\" gives each link a weather of its own, where in nature they all "
           "rise together; set time_pct = \"snapshot\"";
  }
  if (kind != Kind::steady && !is_local && exceeded_pct < model_range_pct.min) {
    return fmt::format("the path model holds down to {:g} % only", model_range_pct.min);
  }
  return "";
}

std::string PathTime::cause_of_overstating(double exceeded_pct) const {
  if (kind != Kind::fixed || fixed_pct >= exceeded_pct) return "";
  return fmt::format(
      "every path is taken at time_pct = {:g}, and has more loss in commoner weather; set time_pct "
      "= \"snapshot\"",
      fixed_pct);
}

double draw_share_of_time(std::uint64_t seed, std::uint64_t snapshot) {
  return core::RandomSequence({seed, "time"}, snapshot).uniform();
}

job::Keys path_time_keys() {
  return {job::either(
              "time_pct",
              {job::number("", {0.001, 99.999}, ""), job::choice("", {"snapshot", "random"}, "")},
              "The share of time for which the loss is not exceeded. \"snapshot\" draws one for "
              "all paths of a snapshot, and is "
              "the default where a study draws; elsewhere it is 20. \"random\" draws one for each "
              "link, as SHARC does."),
          job::flag("worst_month",
                    "Whether that share is of the worst month, not of the year. By default it "
                    "follows the criteria.")};
}

PathTime read_path_time(const job::Section& path, const PathModel& model,
                        const PathSetting& setting) {
  constexpr double usual_pct = 20.0;
  const PathTraits& traits = model.traits();
  if (!traits.time_range_pct || setting.sampling == Sampling::time_by_criteria) return {};
  PathTime time{.is_worst_month = traits.has_worst_month &&
                                  path.flag_or("worst_month", setting.is_usually_worst_month),
                .model_range_pct = traits.sound_time_pct.value_or(*traits.time_range_pct),
                .is_local = traits.varies_link_by_link};

  const bool is_drawn = setting.sampling == Sampling::drawn;
  if (path.has("time_pct") ? path.kind("time_pct") == job::Kind::number : !is_drawn) {
    time.kind = PathTime::Kind::fixed;
    if (!path.has("time_pct"))
      path.assume(
          "the path has the loss that is not exceeded for 20 % of the time; path.time_pct changes "
          "that");
    time.fixed_pct = path.number_or("time_pct", usual_pct);
    check_share_of_time(path, "time_pct", model, {time.fixed_pct, time.is_worst_month});
    return time;
  }
  if (!is_drawn) path.fail("time_pct", "this study draws no snapshots; give a number");
  const bool is_random =
      path.text_or("time_pct", time.is_local ? "random" : "snapshot") == "random";
  time.kind = is_random ? PathTime::Kind::random : PathTime::Kind::snapshot;
  return time;
}

void check_share_of_time(const job::Section& table, std::string_view key, const PathModel& model,
                         TimeShare time, std::optional<double> lat_deg) {
  const PathTraits& traits = model.traits();
  if (!traits.time_range_pct) return;
  const job::Range range = *traits.time_range_pct;
  if (time.pct < range.min || time.pct > range.max) {
    table.fail(key, fmt::format("{:g} % is outside the allowed range [{:g}, {:g}] of {}", time.pct,
                                range.min, range.max, traits.editions.front().edition));
  }
  const job::Range sound = traits.sound_time_pct.value_or(range);
  if (time.pct < sound.min || time.pct > sound.max) {
    table.warn(key,
               fmt::format("{} holds from {:g} to {:g} %, and its curves are carried on beyond",
                           traits.editions.front().edition, sound.min, sound.max));
  }
  if (!time.of_worst_month) return;
  if (!traits.has_worst_month)
    table.fail(key, traits.editions.front().edition + " has no worst month");
  model.check_worst_month(table, key, time.pct, lat_deg);
}

}  // namespace guardband::scene
