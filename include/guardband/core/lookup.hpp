#pragma once

#include <cstddef>
#include <functional>
#include <type_traits>
#include <vector>

#include "guardband/core/maths.hpp"

namespace guardband::core {

/// Numbers kept in both precisions, so that any kernel can load or gather them.
class Numbers {
 public:
  Numbers() = default;
  explicit Numbers(std::vector<double> values);

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] double operator[](std::size_t index) const { return doubles_[index]; }

  /// Zeros follow the last number, so that a whole vector can be loaded from any index.
  template <class Real>
  [[nodiscard]] const Element<Real>* data() const {
    if constexpr (std::is_same_v<Element<Real>, float>) {
      return floats_.data();
    } else {
      return doubles_.data();
    }
  }

 private:
  std::size_t size_ = 0;
  std::vector<double> doubles_;
  std::vector<float> floats_;
};

/// The widest vector of any instruction set, in numbers.
inline constexpr std::size_t max_lane_count = 16;

/// Evenly spaced nodes from `first` to `last`.
struct Axis {
  Axis() = default;
  Axis(double from, double to, std::size_t step_count)
      : first(from), steps(static_cast<double>(step_count)), steps_per_unit(steps / (to - from)) {}

  [[nodiscard]] std::size_t node_count() const { return static_cast<std::size_t>(steps) + 1; }
  [[nodiscard]] double node(std::size_t index) const {
    return first + static_cast<double>(index) / steps_per_unit;
  }

  double first = 0.0;
  double steps = 1.0;
  double steps_per_unit = 1.0;
};

/// A function of one variable, sampled once.
struct Lookup {
  Lookup() = default;
  Lookup(const Axis& nodes, const std::function<double(double)>& function);

  Axis axis;
  Numbers values;
};

/// A function of two variables, sampled once; the second varies fastest in `values`.
struct Lookup2d {
  Axis rows;
  Axis columns;
  Numbers values;
};

template <class Real>
struct AxisPlace {
  Real node;
  Real fraction;
};

/// Beyond the axis its end holds. A NaN goes into the fraction, never into the node.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE AxisPlace<Real> place_on(const Axis& axis, Real x) {
  const Real steps = clamp_to((x - axis.first) * axis.steps_per_unit, 0.0, axis.steps);
  const Real node = select(steps < axis.steps, floor(steps), Real(axis.steps - 1.0));
  return {node, steps - node};
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real between_nodes(const Element<Real>* values, Real node,
                                                  Real fraction) {
  const Real below = gather(values, node);
  return below + (gather(values + 1, node) - below) * fraction;
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real interpolate(const Lookup& table, Real x) {
  const AxisPlace<Real> place = place_on(table.axis, x);
  return between_nodes(table.values.data<Real>(), place.node, place.fraction);
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real interpolate(const Lookup2d& table, Real row, Real column) {
  const AxisPlace<Real> down = place_on(table.rows, row);
  const AxisPlace<Real> across = place_on(table.columns, column);
  const Real node = down.node * (table.columns.steps + 1.0) + across.node;
  const Element<Real>* values = table.values.data<Real>();
  const Real near = between_nodes(values, node, across.fraction);
  const Real far = between_nodes(values + table.columns.node_count(), node, across.fraction);
  return near + (far - near) * down.fraction;
}

}  // namespace guardband::core
