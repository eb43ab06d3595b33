#pragma once

// UMa, UMi, RMa and the indoor office of 3GPP TR 38.901, and the ABG and CI models: within a
// network, and beyond it.

#include <optional>
#include <string>

#include "guardband/job/section.hpp"
#include "guardband/radio/propagation/link_model.hpp"

namespace guardband::scene {

struct StreetLaw {
  std::string name;  ///< "UMa", "UMi", "RMa", "indoor-office", "ABG" or "CI".
  std::string edition;
  double freq_mhz = 0.0;
  radio::LinkForm form = radio::LinkForm::tr38901;
  double los_distance_m = 0.0;
  radio::LogDistanceLaw abg{};
  radio::LogDistanceLaw close_in_clear{};
  radio::LogDistanceLaw close_in_obstructed{};
  std::optional<double> clear_chance{};  ///< Of CI. If absent, it is UMa's.
  radio::Countryside countryside{};

  [[nodiscard]] bool has_breakpoint() const { return name == "UMa" || name == "UMi"; }
  [[nodiscard]] radio::LinkModel between(double bs_height_m, double ue_height_m) const;
};

[[nodiscard]] job::Keys street_law_keys();
/// `is_in_use` says whether any result rests on it, so that its limits and defaults matter.
[[nodiscard]] StreetLaw read_street_law(const job::Section& path, const std::string& name,
                                        double freq_mhz, double lowest_height_m, bool is_in_use);

}  // namespace guardband::scene
