#pragma once

#include "guardband/radio/propagation/p452/losses.hpp"

namespace guardband::radio::p452 {

struct SurveyedPath {
  Geometry<double> geometry;
  Setting<double> setting;
};

/// All that the losses need of one path. In edition 18, ground cover counts from `gap_km` from each
/// terminal.
[[nodiscard]] SurveyedPath survey_path(const Profile& profile, const Link& link,
                                       const Constants& constants, double gap_km);

}  // namespace guardband::radio::p452
