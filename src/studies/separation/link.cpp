#include "studies/separation/link.hpp"

#include <fmt/core.h>

#include <cmath>

#include "guardband/core/units.hpp"
#include "guardband/radio/antenna/pattern.hpp"

namespace guardband::studies::separation {

Link::Link(const job::Section& job)
    : path(job), margin_db(job.table("interferer").number("margin_db")) {
  const job::Section victim = job.table("victim");
  if (victim.has("antenna")) {
    const auto pattern = radio::read_pattern(victim.table("antenna"), job.number("freq_mhz"));
    // The interferer is on the horizon.
    const SinCos tilt = sin_cos_turns(victim.number("elevation_deg") / 360.0);
    const SinCos turn = sin_cos_turns(victim.number("azimuth_offset_deg") / 360.0);
    victim_gain_dbi = pattern->gain_dbi(core::to_degrees(atan2(turn.sin, turn.cos * tilt.cos)),
                                        core::to_degrees(asin(-turn.cos * tilt.sin)));
    antenna_edition = pattern->edition();
  } else {
    victim_gain_dbi = victim.number("gain_dbi");
  }
  if (job.has("target")) target_km = job.table("target").number("distance_km");
}

void Link::describe(double needed_db, double distance_km, results::Findings& findings) const {
  findings.summary.push_back(
      std::isnan(distance_km)
          ? fmt::format("Separation: {}.", distance_note(needed_db, distance_km))
          : fmt::format("Separation: {:.3f} km, for a path loss of {:.2f} dB.", distance_km,
                        needed_db));
  findings.models.push_back({"path", path.edition()});
  if (!antenna_edition.empty()) findings.models.push_back({"victim antenna", antenna_edition});
}

double tolerable_dbm_mhz(const job::Section& victim) {
  return core::thermal_noise_dbw(victim.number("noise_temp_k"), 1.0) + core::dbm_per_dbw +
         victim.number("inr_db");
}

std::string distance_note(double needed_db, double distance_km) {
  if (std::isnan(needed_db)) return "not specified";
  return std::isnan(distance_km) ? "beyond the range of the path model" : "";
}

}  // namespace guardband::studies::separation
