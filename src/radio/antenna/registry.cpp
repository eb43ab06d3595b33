#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <utility>

#include "guardband/core/memo.hpp"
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
  std::string_view alias{};  ///< The name with its edition, or without it if `name` has one.
};

constexpr std::array registered_patterns{
    NamedPattern{"omni", read_omni},
    NamedPattern{"parabolic", read_parabolic},
    NamedPattern{"measured", read_measured},
    NamedPattern{"F.699", read_f699, "F.699-7"},
    NamedPattern{"F.1245-2", read_f1245, "F.1245"},
    NamedPattern{"F.1245+S.465", read_f1245_s465, "F.1245-2+S.465-6"},
    NamedPattern{"F.1336", read_f1336_sector, "F.1336-5"},
    NamedPattern{"F.1336-omni", read_f1336_omni, "F.1336-5-omni"},
    NamedPattern{"F.1891", read_f1891, "F.1891-0"},
    NamedPattern{"M.1466", read_m1466, "M.1466-1"},
    NamedPattern{"RA.1631", read_ra1631, "RA.1631-0"},
    NamedPattern{"RR-AP7", read_rr_appendix_7},
    NamedPattern{"RS.1813", read_rs1813, "RS.1813-1"},
    NamedPattern{"RS.1813-peak", read_rs1813_peak, "RS.1813-1-peak"},
    NamedPattern{"RS.1861-9a", read_rs1861_9a, "RS.1861-0-9a"},
    NamedPattern{"RS.1861-9b", read_rs1861_9b, "RS.1861-0-9b"},
    NamedPattern{"RS.1861-9c", read_rs1861_9c, "RS.1861-0-9c"},
    NamedPattern{"S.465", read_s465, "S.465-6"},
    NamedPattern{"S.465-modified", read_s465_modified, "S.465-6-modified"},
    NamedPattern{"S.580", read_s580, "S.580-6"},
    NamedPattern{"S.580-SHARC", read_s580_sharc},
    NamedPattern{"S.672", read_s672, "S.672-4"},
    NamedPattern{"S.672-SHARC", read_s672_sharc},
    NamedPattern{"S.1528", read_s1528, "S.1528-0"},
    NamedPattern{"S.1855", read_s1855, "S.1855-0"},
    NamedPattern{"SA.509", read_sa509, "SA.509-3"},
};

}  // namespace

job::Keys pattern_keys() {
  job::Key pattern_key = job::choice("pattern", job::names_of(registered_patterns),
                                     "docs/methods/antennas.md lists the keys that each takes.");
  for (const NamedPattern& pattern : registered_patterns) {
    if (!pattern.alias.empty()) pattern_key.aliases.emplace_back(pattern.alias, pattern.name);
  }
  return {
      pattern_key,
      job::number("gain_dbi", {-50, 100}, "Peak gain."),
      job::number("diameter_m", {0.001, 1000}, "The diameter of a dish."),
      job::number("efficiency", {0.01, 1},
                  "The aperture efficiency of a dish, which gives its gain or its diameter.")
          .with_default("0.6"),
      job::number("beamwidth_deg", {0.001, 180},
                  "Between the 3 dB points (parabolic, S.672, S.1528)."),
      job::number("beamwidth_h_deg", {1, 360}, "Of a sector, in azimuth (F.1336)."),
      job::number("beamwidth_v_deg", {0.1, 180},
                  "In elevation; by default from the gain (F.1336)."),
      job::number("electrical_tilt_deg", {-89, 89}, "The electrical downtilt (F.1336).")
          .with_default("0"),
      job::choice("sidelobes", {"peak", "average"}, "Which envelope (F.1336).")
          .with_default("peak"),
      job::number("k", {0, 1}, "Side-lobe factor: k_p and k_a of a sector, k of an omni (F.1336).")
          .with_default("0.7"),
      job::number("k_h", {0, 1}, "Side-lobe factor in azimuth (F.1336).").with_default("0.7"),
      job::number("k_v", {0, 1}, "Side-lobe factor in elevation (F.1336).").with_default("0.3"),
      job::number("near_sidelobe_db", {-40, -10}, "Below the peak (S.672, S.1528, F.1891)."),
      job::number("floor_dbi", {-100, 14}, "The least gain (parabolic, RS.1813, S.465-modified)."),
      job::path("file", "A measured pattern: CSV, MSI, NSMA or Radio Mobile."),
      job::choice("polarisation", {"horizontal", "vertical"},
                  "Which cuts of an NSMA file to take; by default the highest of all."),
  };
}

std::shared_ptr<const Pattern> read_pattern(const job::Section& antenna, double freq_mhz) {
  const std::string name = antenna.text("pattern");
  const auto* pattern = std::ranges::find(registered_patterns, name, &NamedPattern::name);
  if (pattern == registered_patterns.end()) antenna.fail("pattern", name + " cannot be used here");
  std::shared_ptr<const Pattern> fresh = pattern->read(antenna, freq_mhz);
  if (antenna.has("file")) return fresh;
  // Equal patterns become one object, and so share their tables.
  static core::Memo<std::pair<std::string, double>, std::shared_ptr<const Pattern>> known(16);
  return known.get({antenna.contents(), freq_mhz}, [&] { return fresh; });
}

}  // namespace guardband::radio
