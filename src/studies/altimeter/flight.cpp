#include "studies/altimeter/flight.hpp"

#include <fmt/core.h>

#include <cmath>

namespace guardband::studies::altimeter {

job::Keys Flight::keys() {
  using namespace job;
  const Keys flight{
      numbers("altitude_m", {0.1, 20'000}, "Where the altimeter is tried."),
      number("ground_speed_m_s", {0, 1000}, "With the slope, it sets the Doppler shift."),
      number("glide_slope_deg", {-60, 60}, "The angle of descent, which is negative in a climb.")
          .with_default("3")};
  const Keys echo{
      number("snr_db", {-300, 300}, "In a range cell at snr_altitude_m, without interference."),
      number("snr_altitude_m", {0.1, 20'000}, "The power falls with the square of the altitude."),
      choice("fading", {"none", "rayleigh"},
             "How the echo fades; it is drawn afresh for each ramp.")
          .with_default("none")};
  return {
      table("flight", flight, "The glide path."),
      table(
          "echo", echo,
          "The ground's echo. With a network, it asks for the signal chain as well as the limits."),
      table("detector", SignalChain::detector_keys(), "Gain control and CFAR.")};
}

Flight::Flight(const job::Section& job, const DescentPlan& plan, const radio::Altimeter& altimeter)
    : chain_(altimeter, job.table("detector")),
      altitudes_m_(plan.altitudes_m),
      climb_m_s_(-job.table("flight").number("ground_speed_m_s") *
                 tan(core::to_radians(plan.glide_slope_deg))),
      fades_(job.table("echo").text("fading") == "rayleigh") {
  const job::Section flight = job.table("flight");
  constexpr std::size_t max_stored_cells = 10'000'000;
  plan.require_at_most(flight, max_stored_cells / chain_.profile_size());
  if (abs(climb_m_s_) > chain_.max_climb_m_s()) {
    flight.fail("glide_slope_deg",
                fmt::format("a vertical speed of {:.1f} m/s is above detector.max_climb_m_s = {}",
                            abs(climb_m_s_), chain_.max_climb_m_s()));
  }
  const job::Section echo = job.table("echo");
  const double amplitude_at_1_m =
      std::sqrt(core::from_db(echo.number("snr_db"))) * echo.number("snr_altitude_m");
  for (const double altitude_m : altitudes_m_) {
    if (altitude_m > chain_.max_altitude_m()) {
      flight.fail("altitude_m", fmt::format("the beat from {} m is outside the IF bandwidth, which "
                                            "reaches {:.1f} m",
                                            altitude_m, chain_.max_altitude_m()));
    }
    const Descent descent{altitude_m, climb_m_s_};
    echoes_.push_back(
        {{chain_.echo_profile(descent, Ramp::up), chain_.echo_profile(descent, Ramp::down)},
         amplitude_at_1_m / altitude_m});
  }
}

Flight::Draw Flight::draw(std::uint64_t seed, std::uint64_t trial,
                          std::size_t altitude_index) const {
  core::RandomSequence random({seed, "altimeter sweep"},
                              trial * DescentPlan::max_altitudes + altitude_index);
  Draw drawn{altitude_index, {chain_.noise_profile(random), chain_.noise_profile(random)}};
  // The noise has no preferred phase, so the echo needs no random one.
  for (double& amplitude : drawn.amplitude) {
    amplitude = echoes_[altitude_index].amplitude * (fades_ ? sqrt(-log(random.uniform())) : 1.0);
  }
  return drawn;
}

Flight::Outcome Flight::measure(const Draw& draw, double desensitisation_db,
                                std::array<RampReading, 2>& ramps) const {
  const double altitude_m = altitudes_m_[draw.altitude_index];
  const double cell_m = chain_.sweep().cell_m();
  const double doppler_m = chain_.sweep().doppler_cells(climb_m_s_) * cell_m;
  // Behind the gain control, raising the noise and lowering the echo are the same.
  const double weakening = std::sqrt(core::from_db(-desensitisation_db));
  Outcome outcome;
  for (std::size_t ramp = 0; ramp < ramps.size(); ++ramp) {
    RampReading& reading = ramps[ramp];
    chain_.read_ramp(echoes_[draw.altitude_index].profile[ramp], weakening * draw.amplitude[ramp],
                     draw.noise[ramp], reading);
    const double echo_m = altitude_m + (ramp == 0 ? doppler_m : -doppler_m);
    const std::optional<double> found_m = reading.strongest_m;
    if (found_m && abs(*found_m - echo_m) < 2.0 * cell_m) ++outcome.echoes_found;

    const double reach_m = static_cast<double>(chain_.reach() + 2) * cell_m;
    for (std::size_t i = chain_.reach(); i + chain_.reach() < reading.power.size(); ++i) {
      if (abs(chain_.range_m(i) - echo_m) < reach_m) continue;
      ++outcome.noise_cells;
      if (reading.power[i] > reading.threshold[i]) ++outcome.false_alarms;
    }
  }
  if (const std::optional<double> estimate_m = chain_.altitude_m(ramps)) {
    outcome.error_cells = (*estimate_m - altitude_m) / cell_m;
  }
  return outcome;
}

results::Table Flight::profile_table(const Draw& draw,
                                     std::span<const double> desensitisations_db) const {
  results::Table table("profile", {{"altitude_m", "m"},
                                   {"desensitisation_db", "dB"},
                                   {"ramp", "", results::ColumnType::text},
                                   {"range_m", "m"},
                                   {"power_db", "dB"},
                                   {"threshold_db", "dB"}});
  std::array<RampReading, 2> ramps;
  for (const double level_db : desensitisations_db) {
    static_cast<void>(measure(draw, level_db, ramps));
    for (const RampReading& reading : ramps) {
      for (std::size_t i = chain_.reach(); i + chain_.reach() < reading.power.size(); ++i) {
        table.add_row({altitudes_m_[draw.altitude_index], level_db,
                       &reading == ramps.data() ? "up" : "down", chain_.range_m(i),
                       core::to_db(reading.power[i]), core::to_db(reading.threshold[i])});
      }
    }
  }
  return table;
}

}  // namespace guardband::studies::altimeter
