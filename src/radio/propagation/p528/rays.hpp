#pragma once

// Rays through the mean atmosphere of P.835, in the layers of P.676 Annex 1, §2.2: P.528-5, §5.

#include "radio/propagation/p528/constants.hpp"

namespace guardband::radio::p528 {

/// For Model::gas_db_km.
[[nodiscard]] std::shared_ptr<const core::Lookup> tabulate_gases(double freq_ghz);

[[nodiscard]] Terminal terminal_at(double height_km, Tracing tracing);

/// It leaves the lower height level, or rising.
[[nodiscard]] Ray trace_upwards(const Model& model, double bottom_km, double top_km,
                                double cos_elevation = 1.0);

/// Where a ray that leaves this height downwards is level.
[[nodiscard]] double lowest_height_km(double start_km, double cos_elevation);

}  // namespace guardband::radio::p528
