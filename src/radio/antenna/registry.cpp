#include <algorithm>
#include <array>
#include <string_view>

#include "radio/antenna/patterns.hpp"

namespace guardband::radio {
namespace {

PatternPointer read_omni(const job::Section& antenna, double /*freq_mhz*/) {
  return symmetric_pattern("omnidirectional", 180.0,
                           [gain_dbi = antenna.number_or("gain_dbi", 0.0)](
                               double /*off_axis_deg*/) { return gain_dbi; });
}

struct NamedPattern {
  std::string_view name;
  PatternReader* read;
};

constexpr std::array registered_patterns{
    NamedPattern{"omni", read_omni},
    NamedPattern{"parabolic", read_parabolic},
    NamedPattern{"measured", read_measured},
    NamedPattern{"F.699", read_f699},
    NamedPattern{"F.1245-2", read_f1245},
    NamedPattern{"F.1245+S.465", read_f1245_s465},
    NamedPattern{"F.1336", read_f1336_sector},
    NamedPattern{"F.1336-omni", read_f1336_omni},
    NamedPattern{"F.1891", read_f1891},
    NamedPattern{"M.1466", read_m1466},
    NamedPattern{"RR-AP7", read_rr_appendix_7},
    NamedPattern{"RS.1813", read_rs1813},
    NamedPattern{"RS.1861-9a", read_rs1861_9a},
    NamedPattern{"RS.1861-9b", read_rs1861_9b},
    NamedPattern{"RS.1861-9c", read_rs1861_9c},
    NamedPattern{"S.465", read_s465},
    NamedPattern{"S.465-modified", read_s465_modified},
    NamedPattern{"S.580", read_s580},
    NamedPattern{"S.580-SHARC", read_s580_sharc},
    NamedPattern{"S.672", read_s672},
    NamedPattern{"S.672-SHARC", read_s672_sharc},
    NamedPattern{"S.1528", read_s1528},
    NamedPattern{"S.1855", read_s1855},
    NamedPattern{"SA.509", read_sa509},
};

}  // namespace

job::Keys pattern_keys() {
  std::vector<std::string> names;
  names.reserve(registered_patterns.size());
  for (const NamedPattern& pattern : registered_patterns) names.emplace_back(pattern.name);
  return {
      job::choice("pattern", names, "docs/methods/antennas.md lists the keys that each takes."),
      job::number("gain_dbi", {-50, 100}, "Peak gain."),
      job::number("diameter_m", {0.001, 1000}, "Of a dish."),
      job::number("efficiency", {0.01, 1}, "Of a dish; gives the gain or the diameter.")
          .with_default("0.6"),
      job::number("beamwidth_deg", {0.001, 180},
                  "Between the 3 dB points (parabolic, S.672, S.1528)."),
      job::number("beamwidth_h_deg", {1, 360}, "Of a sector, in azimuth (F.1336)."),
      job::number("beamwidth_v_deg", {0.1, 180},
                  "In elevation; by default from the gain (F.1336)."),
      job::number("electrical_tilt_deg", {-89, 89}, "Downwards (F.1336).").with_default("0"),
      job::choice("sidelobes", {"peak", "average"}, "Which envelope (F.1336).")
          .with_default("peak"),
      job::number("k", {0, 1}, "Side-lobe factor: k_p and k_a of a sector, k of an omni (F.1336).")
          .with_default("0.7"),
      job::number("k_h", {0, 1}, "Side-lobe factor in azimuth (F.1336).").with_default("0.7"),
      job::number("k_v", {0, 1}, "Side-lobe factor in elevation (F.1336).").with_default("0.3"),
      job::number("near_sidelobe_db", {-40, -10}, "Below the peak (S.672, S.1528, F.1891)."),
      job::number("floor_dbi", {-100, 14}, "The least gain (parabolic, RS.1813, S.465-modified)."),
      job::path("file", "A measured pattern, as CSV or MSI."),
  };
}

std::shared_ptr<const Pattern> read_pattern(const job::Section& antenna, double freq_mhz) {
  const std::string name = antenna.text("pattern");
  const auto* pattern = std::ranges::find(registered_patterns, name, &NamedPattern::name);
  if (pattern == registered_patterns.end()) antenna.fail("pattern", name + " cannot be used here");
  return pattern->read(antenna, freq_mhz);
}

}  // namespace guardband::radio
