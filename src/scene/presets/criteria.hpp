#pragma once

// The protection criteria of the ITU's Recommendations.

#include <string_view>
#include <vector>

#include "guardband/job/keys.hpp"
#include "guardband/job/section.hpp"
#include "scene/receiver.hpp"

namespace guardband::scene {

/// A name comes once for each band in which it has a level.
[[nodiscard]] std::vector<job::NamedPreset> criterion_presets();

[[nodiscard]] job::Key criterion_preset_key();

[[nodiscard]] bool is_of_worst_month(std::string_view preset_name);

/// A [[criterion]] as its preset fills it in for this receiver; the table itself if it names none.
/// `where` is the line that gives the receiver its frequency.
[[nodiscard]] job::Section with_criterion_preset(const job::Section& table,
                                                 const Receiver& receiver,
                                                 const core::Location& where);

}  // namespace guardband::scene
