#include "api/calculators/calculators.hpp"
#include "guardband/radio/antenna/pattern.hpp"

namespace guardband::api {

Calculator antenna_calculator() {
  return {"antenna", "The gain of a fixed pattern in one direction",
          "pattern=RS.1813 diameter_m=2.2 freq_mhz=23900 off_axis_deg=0.5",
          job::joined(radio::pattern_keys(),
                      {frequency_key(1, 1e6),
                       job::number("off_axis_deg", {0, 180}, "Angle from the boresight."),
                       job::number("azimuth_deg", {-180, 180},
                                   "Angle to the left of the boresight, in place of off_axis_deg.")
                           .with_default("0"),
                       job::number("elevation_deg", {-90, 90},
                                   "Angle above the boresight, in place of off_axis_deg.")
                           .with_default("0")}),
          [](const job::Section& in) -> Terms {
            const auto pattern = radio::read_pattern(in, frequency_for_pattern_mhz(in));
            return {{"directional_gain_dbi",
                     in.has("off_axis_deg")
                         ? pattern->off_axis_gain_dbi(in.number("off_axis_deg"))
                         : pattern->gain_dbi(in.number("azimuth_deg"), in.number("elevation_deg"))},
                    {"peak_gain_dbi", pattern->peak_gain_dbi()},
                    {"main_lobe_edge_deg", pattern->main_lobe_edge_deg()},
                    {"edition", pattern->edition()}};
          }};
}

}  // namespace guardband::api
