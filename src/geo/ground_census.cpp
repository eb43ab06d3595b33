#include "geo/ground_census.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace guardband::geo {

void GroundCensus::add(const Profile& profile) {
  for (std::size_t i = 0; i < profile.height_m.size(); ++i) {
    if (std::isnan(profile.height_m[i])) continue;
    const std::vector<double>& at_km = profile.distance_km;
    samples_.push_back(
        {profile.height_m[i], profile.cover_m.empty() ? 0.0 : profile.cover_m[i],
         profile.zones.empty() ? Zone::inland : profile.zones[i],
         (at_km[std::min(i + 1, at_km.size() - 1)] - at_km[std::max<std::size_t>(i, 1) - 1]) /
             2.0});
  }
}

template <class Test>
double GroundCensus::share(const Test& test) const {
  double part_km = 0.0;
  double whole_km = 0.0;
  for (const Sample& sample : samples_) {
    // A path of no length has its shares too.
    const double length_km = std::max(sample.length_km, 1e-9);
    part_km += test(sample) ? length_km : 0.0;
    whole_km += length_km;
  }
  return samples_.empty() ? 0.0 : part_km / whole_km;
}

std::string GroundCensus::describe_heights() const {
  if (samples_.empty()) return "no heights";
  const auto [lowest, highest] = std::ranges::minmax(samples_, {}, &Sample::height_m);
  return fmt::format("heights from {:.0f} to {:.0f} m", lowest.height_m + 0.0,
                     highest.height_m + 0.0);
}

std::string GroundCensus::describe_zones() const {
  const auto pct = [&](Zone zone) {
    return 100.0 * share([zone](const Sample& sample) { return sample.zone == zone; });
  };
  return fmt::format("{:.0f} % inland, {:.0f} % coastal land and {:.0f} % sea", pct(Zone::inland),
                     pct(Zone::coastal), pct(Zone::sea));
}

std::string GroundCensus::describe_cover() const {
  return fmt::format(
      "cover up to {:.0f} m",
      samples_.empty() ? 0.0 : std::ranges::max(samples_, {}, &Sample::cover_m).cover_m);
}

std::string GroundCensus::doubt_of_cover() const {
  const double too_tall =
      share([](const Sample& sample) { return sample.cover_m > tallest_possible_cover_m; });
  if (too_tall == 0.0) return "";
  return fmt::format("{:.2g} % of the cover is over {:g} m, and is taken as no data",
                     100.0 * too_tall, tallest_possible_cover_m);
}

std::string GroundCensus::doubt_of_zones() const {
  // The shores of the Caspian, the widest land below sea level, are at -28 m.
  const double sunken = share([](const Sample& sample) { return sample.height_m < -30.0; });
  if (sunken > 0.1) {
    return fmt::format(
        "{:.0f} % of the ground is over 30 m below sea level, and is taken for dry land; if it is "
        "the sea floor, give its zone",
        100.0 * sunken);
  }
  const double sea = share([](const Sample& sample) { return sample.zone == Zone::sea; });
  const double coastal = share([](const Sample& sample) { return sample.zone == Zone::coastal; });
  const double raised_sea =
      share([](const Sample& sample) { return sample.zone == Zone::sea && sample.height_m > 1.0; });
  const double flat_coast = share(
      [](const Sample& sample) { return sample.zone == Zone::coastal && sample.height_m <= 0.0; });
  if (sea > 0.0 && coastal > 0.0 && raised_sea > 0.6 * sea && flat_coast > 0.6 * coastal)
    return "the sea lies higher than the coastal land, so the two look swapped; see zone_codes";
  return "";
}

bool GroundCensus::cover_has_class_codes() const {
  std::set<double> values;
  for (const Sample& sample : samples_) values.insert(sample.cover_m);
  values.erase(0.0);
  const std::set<double> world_cover{10, 20, 30, 40, 50, 60, 70, 80, 90, 95, 100};
  const std::set<double> nlcd{11, 12, 21, 22, 23, 24, 31, 41, 42, 43,
                              51, 52, 71, 72, 73, 74, 81, 82, 90, 95};
  // Tables of heights by class have round numbers too, but none this high.
  return !values.empty() && *values.rbegin() >= 40.0 &&
         (std::ranges::includes(world_cover, values) || std::ranges::includes(nlcd, values));
}

std::string GroundCensus::fault_of_cover(double tallest_m) const {
  constexpr std::string_view as_classes =
      "If it holds classes, give cover_classes; if they are heights after all, give cover_max_m";
  const double tall = share([&](const Sample& sample) { return sample.cover_m > tallest_m; });
  const double raised = share([](const Sample& sample) { return sample.height_m > 10.0; });
  const double on_ground = share([](const Sample& sample) {
    return sample.height_m > 10.0 && sample.cover_m > 0.98 * sample.height_m - 2.0 &&
           sample.cover_m < sample.height_m + 50.0;
  });
  const auto is_uneven = [&] {
    const auto [lowest, highest] = std::ranges::minmax(samples_, {}, &Sample::cover_m);
    return highest.cover_m > lowest.cover_m + 30.0;
  };
  if (raised > 0.2 && on_ground > 0.8 * raised &&
      (tall > 0.05 || (tallest_m <= usual_tallest_cover_m && is_uneven())))
    return fmt::format(
        "its values are near the heights of the ground, as those of a surface model are, but cover "
        "is the height above the ground. {}",
        tall > 0.05 ? as_classes : "Subtract the terrain from it");
  if (tall > 0.05)
    return fmt::format("{:.0f} % of its values are over {:g} m, which no cover is. {}",
                       100.0 * tall, tallest_m, as_classes);
  if (tallest_m <= usual_tallest_cover_m && cover_has_class_codes())
    return fmt::format("all its values are codes of land cover. {}", as_classes);
  return "";
}

}  // namespace guardband::geo
