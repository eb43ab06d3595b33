#include "guardband/geo/zone_codes.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace guardband::geo {

job::Key ZoneCodes::key() {
  constexpr job::Range any{0, 1e6};
  const job::Keys own{job::numbers("coastal", any, "The codes of coastal land."),
                      job::numbers("inland", any, "The codes of other land."),
                      job::numbers("sea", any, "The codes of the sea and of large lakes.")};
  job::Key named = job::choice("", {"P.452", "ITU"}, "");
  named.aliases = {{"IDWM", "ITU"}, {"P.1812", "ITU"}, {"P.2001", "ITU"}};
  return job::either(
             "zone_codes", {named, job::table("", own, "")},
             "How zones are numbered. \"P.452\" is 1 for coastal land, 2 for inland and 3 for sea; "
             "\"ITU\", as on its world map, is 1 for sea, 3 for coastal land and 4 for inland.")
      .with_default("P.452");
}

ZoneCodes::ZoneCodes(const job::Section& table) {
  if (!table.has("zone_codes")) {
    table.assume(fmt::format(
        "zones are numbered {}; zone_codes = \"ITU\" takes those of the ITU's world map",
        legend()));
  }
  if (table.kind("zone_codes") == job::Kind::choice) {
    if (table.text("zone_codes") == "ITU")
      zones_ = {{1.0, Zone::sea}, {3.0, Zone::coastal}, {4.0, Zone::inland}};
    return;
  }
  const job::Section codes = table.table("zone_codes");
  zones_.clear();
  for (const auto& [name, zone] :
       {std::pair{"coastal", Zone::coastal}, {"inland", Zone::inland}, {"sea", Zone::sea}}) {
    if (!codes.has(name)) continue;
    constexpr std::size_t max_codes = 1000;
    for (const double code : codes.numbers(name)) {
      if (zone_of(code)) codes.fail(name, fmt::format("{} is given twice", code));
      if (zones_.size() == max_codes)
        codes.fail(name, fmt::format("has more than the limit of {} codes", max_codes));
      zones_.emplace_back(code, zone);
    }
  }
}

std::optional<Zone> ZoneCodes::zone_of(double code) const {
  const auto found = std::ranges::find(zones_, code, &std::pair<double, Zone>::first);
  return found == zones_.end() ? std::nullopt : std::optional(found->second);
}

std::string ZoneCodes::legend() const {
  std::vector<std::string> parts;
  parts.reserve(zones_.size());
  for (const auto& [code, zone] : zones_)
    parts.push_back(fmt::format("{} for {}", code,
                                zone == Zone::sea      ? "sea"
                                : zone == Zone::inland ? "inland"
                                                       : "coastal land"));
  return core::listed(parts);
}

}  // namespace guardband::geo
