#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace guardband::studies::altimeter {

/// Automatic gain control along a range profile (Pires, eqs. 9 to 11), on powers, in place. The
/// reference level is 1, and the gain starts where the profile's mean amplitude meets it.
void control_gain(std::span<double> power, double step);

/// Cell-averaging detection at a constant false-alarm rate (Pires, eqs. 12 to 14).
class Cfar {
 public:
  /// Both counts are even: half lie on each side of the cell under test.
  Cfar(std::size_t training_cells, std::size_t guard_cells, double false_alarm_probability);

  /// How many cells it looks at on each side.
  [[nodiscard]] std::size_t reach() const { return training_side_ + guard_side_; }

  /// The threshold of each cell; infinite for those within `reach` of an end.
  void find_thresholds(std::span<const double> power, std::vector<double>& threshold) const;

 private:
  std::size_t training_side_;
  std::size_t guard_side_;
  double factor_;  // alpha / N
};

}  // namespace guardband::studies::altimeter
