#include "guardband/radio/spectrum/mask.hpp"

#include "api/calculators/calculators.hpp"

namespace guardband::api {

Calculator mask_calculator() {
  return {"mask", "The unwanted power that a mask puts into a band",
          "freq_mhz=24350 bandwidth_mhz=200 power_dbm=28 victim_freq_mhz=23900 "
          "victim_bandwidth_mhz=200",
          job::joined(
              radio::mask_keys(),
              {frequency_key(1, 1e6),
               job::number("bandwidth_mhz", {1e-6, 1e5}, "Width of the transmitter's channel."),
               job::choice("station", {"bs", "indoor-bs", "ue"}, "Kind of station that transmits.")
                   .with_default("bs"),
               job::number("power_dbm", {-100, 100}, "Total power of a base station.")
                   .with_default("46"),
               job::number("victim_freq_mhz", {1, 1e6}, "Centre of the victim's band."),
               job::number("victim_bandwidth_mhz", {1e-6, 1e5}, "Width of the victim's band.")}),
          [](const job::Section& in) -> Terms {
            const radio::Band channel{in.number("freq_mhz"), in.number("bandwidth_mhz")};
            const radio::Band band{in.number("victim_freq_mhz"), in.number("victim_bandwidth_mhz")};
            const std::string station = in.text("station");
            const auto transmitter = station == "bs"   ? radio::Transmitter::base_station
                                     : station == "ue" ? radio::Transmitter::user
                                                       : radio::Transmitter::indoor_base_station;
            const radio::Mask mask =
                radio::read_mask(in, channel, transmitter, in.number("power_dbm"));
            return {{"unwanted_dbm", radio::unwanted_power_dbm(mask, channel, band)},
                    {"overlap_mhz", radio::overlap_mhz(channel, band)}};
          }};
}

}  // namespace guardband::api
