#pragma once

#include <optional>

#include "guardband/radio/receivers/m2059.hpp"
#include "guardband/results/findings.hpp"

namespace guardband::studies::altimeter {

/// Emissions as they reach the receiver's input, before its RF filter.
struct Exposure {
  double carrier_mw = 0.0;
  double spurious_mw_mhz = 0.0;  ///< Flat across the sweep.
  double tone_mw = 0.0;          ///< Narrow-band, within the sweep.
};

/// What each limit of Rec. ITU-R M.2059 is set against.
struct Stress {
  double inr;
  double input_mw;     ///< Behind the RF filter.
  double detector_mw;  ///< In the detector's bandwidth.
};

[[nodiscard]] Stress stress_of(const radio::Altimeter& altimeter, radio::Band carrier,
                               const Exposure& exposure);

/// One emitter in free space.
struct Emitter {
  radio::Band carrier;
  Exposure at_1_m;
};

[[nodiscard]] job::Keys emitter_keys();
[[nodiscard]] Emitter read_emitter(const job::Section& table, const radio::Altimeter& altimeter);

/// The table `limits`, with the distance at which the emitter, if there is one, meets each.
void add_limits(const radio::Altimeter& altimeter, const std::optional<Emitter>& emitter,
                results::Findings& findings);

}  // namespace guardband::studies::altimeter
