#include "guardband/radio/antenna/pattern_table.hpp"

#include "guardband/core/memo.hpp"

namespace guardband::radio {

PatternTable::PatternTable(std::shared_ptr<const Pattern> source)
    : pattern(std::move(source)), is_symmetric(pattern->is_symmetric()) {
  if (!is_symmetric) return;
  // From 0.2 seconds of arc to 180 degrees, in steps of about 0.04 % of the angle.
  const core::Axis log_chord_squared(log(1e-12), log(4.0), 32'768);
  static core::Memo<std::shared_ptr<const Pattern>, core::Lookup> known(16);
  gain_over_chord_dbi = known.get(pattern, [&] {
    return core::Lookup(log_chord_squared, [this](double node) {
      const double half_chord = min(exp(node / 2.0) / 2.0, 1.0);
      return pattern->off_axis_gain_dbi(core::to_degrees(2.0 * asin(half_chord)));
    });
  });
}

}  // namespace guardband::radio
