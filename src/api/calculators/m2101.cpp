#include "api/calculators/calculators.hpp"
#include "guardband/radio/antenna/m2101_keys.hpp"

namespace guardband::api {

Calculator m2101_calculator() {
  const auto azimuth = [](std::string_view name, std::string_view help) {
    return job::number(name, {-360, 360}, help).with_default("0");
  };
  const auto elevation = [](std::string_view name, std::string_view help) {
    return job::number(name, {-90, 90}, help).with_default("0");
  };
  return {
      "m2101", "The gain of a steered array, M.2101",
      "rows=8 columns=8 element_gain_dbi=5 beamwidth_h_deg=65 beamwidth_v_deg=65 "
      "beam_azimuth_deg=30 azimuth_deg=30",
      job::joined(
          radio::array_keys(),
          {job::number("freq_mhz", {1, 1e6}, "Frequency, needed only if the element is a dish."),
           azimuth("panel_azimuth_deg",
                   "Azimuth that the panel faces. All azimuths here run anticlockwise."),
           elevation("panel_elevation_deg",
                     "Elevation that the panel faces; negative for a downtilt."),
           azimuth("beam_azimuth_deg", "Azimuth to which the beam is steered."),
           elevation("beam_elevation_deg", "Elevation to which the beam is steered."),
           azimuth("azimuth_deg", "Azimuth at which the gain is wanted."),
           elevation("elevation_deg", "Elevation at which the gain is wanted.")}),
      [](const job::Section& in) -> Terms {
        in.apply_preset({{"pattern", "M.2101"}});
        const auto facing = [&](const std::string& prefix) {
          return radio::facing_deg(in.number(prefix + "azimuth_deg"),
                                   in.number(prefix + "elevation_deg"));
        };
        const radio::Array array = radio::read_array(in, frequency_for_pattern_mhz(in));
        const auto panel = facing("panel_");
        const auto beam = radio::steer(array, panel, radio::along(facing("beam_")));
        const auto direction = radio::seen_from(panel, radio::along(facing("")));
        const double element_dbi = radio::element_gain_dbi(array, direction);
        return {{"array_gain_dbi", radio::total_dbi(radio::beam_gain(array, beam, direction))},
                {"single_element_gain_dbi", radio::unfocused_gain_dbi(array, element_dbi)},
                {"normalisation_db", beam.correction_db}};
      }};
}

}  // namespace guardband::api
