// The fan beam of an airborne radar at 32 GHz: Rec. ITU-R M.1466-1, in the steps that SHARC uses.

#include "radio/antenna/patterns.hpp"

namespace guardband::radio {

PatternPointer read_m1466(const job::Section& antenna, double /*freq_mhz*/) {
  const double peak_dbi = antenna.number_or("gain_dbi", 30.0);
  return shaped_pattern("ITU-R M.1466-1", peak_dbi, 0.5,
                        [=](double azimuth_deg, double elevation_deg) {
                          const double aside_deg = abs(azimuth_deg);
                          const double azimuth_loss_db = aside_deg < 0.5    ? 0.0
                                                         : aside_deg < 2.0  ? 10.0
                                                         : aside_deg < 5.0  ? 20.0
                                                         : aside_deg < 40.0 ? 27.5
                                                                            : 35.0;
                          const double elevation_loss_db = elevation_deg < -60.0   ? 35.0
                                                           : elevation_deg < -30.0 ? 27.5
                                                           : elevation_deg < 5.0   ? 0.0
                                                           : elevation_deg < 10.0  ? 20.0
                                                                                   : 35.0;
                          return peak_dbi - azimuth_loss_db - elevation_loss_db;
                        });
}

}  // namespace guardband::radio
