#include "scene/motion/attitude.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>

#include "guardband/core/units.hpp"

namespace guardband::scene {

job::Keys Attitude::keys() {
  return {uniform_key("roll_deg", {-90, 90},
                      "The aircraft's roll, with the right wing down. A range is drawn from for "
                      "each landing, and against an emitter its worst holds."),
          uniform_key("pitch_deg", {-90, 90}, "Its pitch, with the nose up, in the same way.")};
}

Attitude Attitude::read(const job::Section& table) {
  const auto range_of = [&](std::string_view key) {
    return table.has(key) ? read_uniform(table, key) : UniformRange{};
  };
  return {range_of("roll_deg"), range_of("pitch_deg")};
}

double Attitude::greatest_tilt_deg() const {
  const auto least_cosine = [](const UniformRange& range_deg) {
    return std::cos(core::to_radians(std::max(-range_deg.min, range_deg.max)));
  };
  return core::to_degrees(std::acos(least_cosine(roll_deg) * least_cosine(pitch_deg)));
}

Pose Attitude::turned(Pose level, core::RandomSequence numbers) const {
  const double roll_rad = core::to_radians(roll_deg.at(numbers.uniform()));
  const double pitch_rad = core::to_radians(pitch_deg.at(numbers.uniform()));
  // The y axis is to the left, so a roll to the right lifts it.
  for (std::array<double, 3>& axis : level.axes) {
    const auto [ahead, left, up] = axis;
    const double rolled_up = left * std::sin(roll_rad) + up * std::cos(roll_rad);
    axis = {ahead * std::cos(pitch_rad) - rolled_up * std::sin(pitch_rad),
            left * std::cos(roll_rad) - up * std::sin(roll_rad),
            ahead * std::sin(pitch_rad) + rolled_up * std::cos(pitch_rad)};
  }
  return level;
}

}  // namespace guardband::scene
