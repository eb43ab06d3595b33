#pragma once

#include <memory>
#include <string>

#include "guardband/job/section.hpp"

namespace guardband::radio {

/// A fixed radiation pattern. It is constant once built, so threads may share it.
class Pattern {
 public:
  virtual ~Pattern() = default;

  /// The gain in the antenna's own frame: azimuth -180 to 180 degrees to the left of the boresight,
  /// elevation -90 to 90 degrees above it.
  [[nodiscard]] virtual double gain_dbi(double azimuth_deg, double elevation_deg) const = 0;

  /// The gain 0 to 180 degrees from the boresight; in the horizontal plane if not symmetric.
  [[nodiscard]] virtual double off_axis_gain_dbi(double off_axis_deg) const = 0;

  /// Whether the gain depends on the angle from the boresight alone.
  [[nodiscard]] virtual bool is_symmetric() const = 0;

  [[nodiscard]] virtual double peak_gain_dbi() const = 0;

  /// Where the main lobe gives way to the side-lobe envelope.
  [[nodiscard]] virtual double main_lobe_edge_deg() const = 0;

  /// Such as "ITU-R RS.1813-1".
  [[nodiscard]] virtual std::string edition() const = 0;
};

/// The keys of an `antenna` table: `pattern`, and those of every pattern in the registry.
[[nodiscard]] job::Keys pattern_keys();

[[nodiscard]] std::shared_ptr<const Pattern> read_pattern(const job::Section& antenna,
                                                          double freq_mhz);

}  // namespace guardband::radio
