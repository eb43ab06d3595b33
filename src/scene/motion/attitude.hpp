#pragma once

#include "guardband/core/random.hpp"
#include "guardband/job/section.hpp"
#include "scene/motion/motion.hpp"

namespace guardband::scene {

/// How an aircraft that flies along the x axis lies in the air.
struct Attitude {
  UniformRange roll_deg;   ///< Positive with the right wing down.
  UniformRange pitch_deg;  ///< Positive with the nose up.

  [[nodiscard]] static job::Keys keys();
  [[nodiscard]] static Attitude read(const job::Section& table);

  /// The most that its belly turns from the vertical.
  [[nodiscard]] double greatest_tilt_deg() const;

  /// A pose of level flight, turned by one draw.
  [[nodiscard]] Pose turned(Pose level, core::RandomSequence numbers) const;
};

}  // namespace guardband::scene
