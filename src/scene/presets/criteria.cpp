#include "scene/presets/criteria.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <string>

#include "guardband/core/error.hpp"
#include "guardband/core/lists.hpp"
#include "guardband/core/units.hpp"
#include "scene/criterion.hpp"

namespace guardband::scene {
namespace {

enum class Unverified : std::uint8_t { none, level, share, both };

struct Level {
  std::string_view name;
  std::string_view source;
  job::Range band_mhz;
  double limit;          ///< I/N in dB, or dBW in the reference bandwidth.
  double reference_mhz;  ///< 0 for I/N.
  double exceeded_pct;
  Unverified unverified;
  bool is_worst_month = false;
};

// None of these was read in the Recommendation itself. docs/guide/presets.md names the sources.
constexpr std::string_view f758 = "ITU-R F.758-8";
constexpr std::string_view s1432 = "ITU-R S.1432-1";
constexpr std::string_view ra769 = "ITU-R RA.769-2, with the share of RA.1513";
constexpr std::string_view rs2017 = "ITU-R RS.2017-0";
constexpr std::string_view sa609 = "ITU-R SA.609-2";
constexpr std::string_view sa1027 = "ITU-R SA.1027-6, for terrestrial paths";

// A spectral line holds within half a percent of its frequency.
constexpr auto levels = std::to_array<Level>({
    {"F.758", f758, {30, 3000}, -6, 0, 20, Unverified::none},
    {"F.758", f758, {3000, 1e6}, -10, 0, 20, Unverified::none},
    {"F.758-other", f758, {30, 1e6}, -20, 0, 20, Unverified::level},
    {"S.1432", s1432, {30, 30'000}, -12.2, 0, 20, Unverified::share},
    {"S.1432-other", s1432, {30, 30'000}, -20, 0, 20, Unverified::both},
    {"S.1432-long", s1432, {30, 30'000}, -10, 0, 20, Unverified::share, true},
    {"S.1432-short", s1432, {30, 30'000}, -2.4, 0, 0.03, Unverified::both, true},
    {"S.1432-rare", s1432, {30, 30'000}, 0, 0, 0.005, Unverified::both, true},
    {"RA.769", ra769, {608, 614}, -202, 6, 2, Unverified::none},
    {"RA.769", ra769, {1400, 1427}, -205, 27, 2, Unverified::none},
    {"RA.769", ra769, {1660, 1670}, -207, 10, 2, Unverified::none},
    {"RA.769", ra769, {2690, 2700}, -207, 10, 2, Unverified::none},
    {"RA.769", ra769, {4990, 5000}, -207, 10, 2, Unverified::none},
    {"RA.769", ra769, {10600, 10700}, -202, 100, 2, Unverified::none},
    {"RA.769", ra769, {15350, 15400}, -202, 50, 2, Unverified::none},
    {"RA.769", ra769, {22210, 22500}, -195, 290, 2, Unverified::none},
    {"RA.769", ra769, {23600, 24000}, -195, 400, 2, Unverified::none},
    {"RA.769", ra769, {31300, 31800}, -192, 500, 2, Unverified::none},
    {"RA.769", ra769, {42500, 43500}, -191, 1000, 2, Unverified::none},
    {"RA.769", ra769, {85000, 93000}, -189, 8000, 2, Unverified::none},
    {"RA.769-line", ra769, {1413, 1427}, -220, 0.02, 2, Unverified::none},
    {"RA.769-line", ra769, {1604, 1620}, -220, 0.02, 2, Unverified::none},
    {"RA.769-line", ra769, {1657, 1673}, -220, 0.02, 2, Unverified::none},
    {"RA.769-line", ra769, {4806, 4854}, -218, 0.05, 2, Unverified::none},
    {"RA.769-line", ra769, {14416, 14560}, -214, 0.15, 2, Unverified::none},
    {"RA.769-line", ra769, {22089, 22311}, -210, 0.25, 2, Unverified::none},
    {"RA.769-line", ra769, {23582, 23818}, -210, 0.25, 2, Unverified::none},
    {"RA.769-line", ra769, {42785, 43215}, -207, 0.5, 2, Unverified::none},
    {"RA.769-line", ra769, {47760, 48240}, -207, 0.5, 2, Unverified::none},
    {"RA.769-line", ra769, {88157, 89043}, -209, 1, 2, Unverified::none},
    {"RS.2017", rs2017, {1400, 1427}, -174, 27, 0.1, Unverified::both},
    {"RS.2017", rs2017, {2690, 2700}, -176, 10, 0.1, Unverified::both},
    {"RS.2017", rs2017, {4200, 4400}, -166, 200, 0.1, Unverified::both},
    {"RS.2017", rs2017, {6425, 7250}, -166, 200, 0.1, Unverified::both},
    {"RS.2017", rs2017, {10600, 10700}, -166, 100, 0.1, Unverified::both},
    {"RS.2017", rs2017, {15200, 15400}, -169, 50, 0.1, Unverified::both},
    {"RS.2017", rs2017, {18600, 18800}, -163, 200, 0.1, Unverified::both},
    {"RS.2017", rs2017, {21200, 21400}, -169, 100, 0.1, Unverified::both},
    {"RS.2017", rs2017, {22210, 22500}, -169, 100, 0.1, Unverified::both},
    {"RS.2017", rs2017, {23600, 24000}, -166, 200, 0.01, Unverified::none},
    {"RS.2017", rs2017, {31300, 31800}, -166, 200, 0.01, Unverified::both},
    {"RS.2017", rs2017, {36000, 37000}, -166, 100, 0.1, Unverified::both},
    {"RS.2017", rs2017, {50200, 50400}, -166, 200, 0.01, Unverified::both},
    {"RS.2017", rs2017, {52600, 59300}, -169, 100, 0.01, Unverified::both},
    {"RS.2017", rs2017, {86000, 92000}, -169, 100, 0.01, Unverified::both},
    {"SA.609", sa609, {1000, 20000}, -216, 1e-6, 0.1, Unverified::level},
    {"SA.609", sa609, {20000, 30000}, -156, 1, 0.1, Unverified::level},
    {"SA.609-crewed", sa609, {1000, 20000}, -216, 1e-6, 0.001, Unverified::level},
    {"SA.609-crewed", sa609, {20000, 30000}, -156, 1, 0.001, Unverified::level},
    {"SA.609-spacecraft", sa609, {100, 30000}, -177, 0.001, 0.1, Unverified::level},
    {"SA.1027", sa1027, {7750, 7900}, -148, 10, 20, Unverified::none},
    {"SA.1027-short", sa1027, {7750, 7900}, -127, 10, 0.0016, Unverified::none},
    {"SA.1027", sa1027, {8025, 8400}, -150, 10, 20, Unverified::none},
    {"SA.1027-short", sa1027, {8025, 8400}, -133, 10, 0.005, Unverified::none},
    {"SA.1027", sa1027, {25500, 27000}, -143, 10, 20, Unverified::both},
    {"SA.1027-short", sa1027, {25500, 27000}, -116, 10, 0.005, Unverified::both},
});

/// A receiver of another width than the reference bandwidth is held to the same density.
job::NamedPreset preset_of(const Level& level, bool is_density) {
  const Measure measure = level.reference_mhz == 0.0 ? Measure::inr
                          : is_density               ? Measure::density
                                                     : Measure::interference;
  const double limit =
      level.limit - (measure == Measure::density ? core::to_db(level.reference_mhz) : 0.0);
  job::NamedPreset preset{
      std::string(level.name),
      fmt::format("{}, {} to {} MHz", level.source, level.band_mhz.min, level.band_mhz.max),
      fmt::format("name = '{}'\nworst_month = {}\n", level.name, level.is_worst_month)};
  if (level.reference_mhz > 0.0) preset.source += fmt::format(", in {:g} MHz", level.reference_mhz);
  const auto part_for = [&](Unverified value) -> std::string& {
    return level.unverified == value || level.unverified == Unverified::both ? preset.unverified
                                                                             : preset.values;
  };
  part_for(Unverified::level) += fmt::format("{} = {:.6g}\n", name_of(measure).key, limit);
  part_for(Unverified::share) += fmt::format("exceeded_pct = {}\n", level.exceeded_pct);
  return preset;
}

const Level& level_for(const job::Section& table, double freq_mhz, const core::Location& receiver) {
  const std::string name = table.text("preset");
  std::vector<std::string> bands;
  for (const Level& level : levels) {
    if (level.name != name) continue;
    if (freq_mhz >= level.band_mhz.min && freq_mhz <= level.band_mhz.max) return level;
    bands.push_back(fmt::format("{} to {}", level.band_mhz.min, level.band_mhz.max));
  }
  table.fail("preset",
             fmt::format("{} has no level for a receiver at {:g} MHz; it has them for {} MHz\n{}",
                         name, freq_mhz, core::listed(bands, 20),
                         core::locate(receiver, "this is that receiver")));
}

}  // namespace

std::vector<job::NamedPreset> criterion_presets() {
  std::vector<job::NamedPreset> presets;
  presets.reserve(levels.size());
  for (const Level& level : levels) presets.push_back(preset_of(level, false));
  return presets;
}

job::Key criterion_preset_key() {
  std::vector<std::string> names;
  core::add_new(names, job::names_of(levels));
  return job::choice("preset", names,
                     "Fills in the keys that are left out, for the band of the receiver.");
}

bool is_of_worst_month(std::string_view preset_name) {
  return std::ranges::find(levels, preset_name, &Level::name)->is_worst_month;
}

job::Section with_criterion_preset(const job::Section& table, const Receiver& receiver,
                                   const core::Location& where) {
  if (!table.has("preset")) return table;
  const Level& level = level_for(table, receiver.freq_mhz, where);
  const double width_mhz = receiver.selectivity.band.width_mhz;
  const bool is_density = receiver.selectivity.width != Selectivity::Width::stated ||
                          std::abs(width_mhz - level.reference_mhz) > 1e-9;
  std::vector<std::string> limit_keys;
  bool has_own_limit = false;
  for (const Measure measure : receiver_measures) {
    limit_keys.emplace_back(name_of(measure).key);
    has_own_limit = has_own_limit || table.has(limit_keys.back());
  }
  // Each receiver has a copy, as its band decides the level.
  job::Section own = table.own_copy();
  own.apply_named(preset_of(level, is_density),
                  has_own_limit ? limit_keys : std::vector<std::string>());
  if (level.reference_mhz > 0.0 && width_mhz > level.reference_mhz + 1e-9 && !has_own_limit)
    table.assume(fmt::format(
        "{} is judged on the mean over the receiver's band; its worst {:g} MHz may hold more",
        level.name, level.reference_mhz));
  if (has_own_limit)
    table.inform(fmt::format("The job's own level takes the place of that of {}", level.name));
  if (level.source == ra769)
    table.assume("RA.769 limits a mean over 2000 s, and each single level is held to it");
  return own;
}

}  // namespace guardband::scene
