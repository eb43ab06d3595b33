#pragma once

// The operations that a formula over a number type may use, for `double`. lanes-inl.hpp has the
// same for vectors. They live in the outer namespace so that formulas call them unqualified.

#include <cmath>
#include <cstddef>
#include <numbers>

/// Marks a formula over a number type. It has no instruction set of its own, so it must always be
/// inlined into the kernel that calls it.
#define GUARDBAND_INLINE [[gnu::always_inline]] inline

namespace guardband {

using std::abs;
using std::acos;
using std::asin;
using std::atan;
using std::atan2;
using std::cos;
using std::exp;
using std::floor;
using std::log;
using std::log10;
using std::sin;
using std::sqrt;
using std::tan;
using std::tanh;

template <class Real>
struct ElementOf {
  using Type = typename Real::Element;
};
template <>
struct ElementOf<double> {
  using Type = double;
};
/// What an array holds that `Real` is loaded from.
template <class Real>
using Element = typename ElementOf<Real>::Type;

template <class Real>
struct SinCos {
  Real sin;
  Real cos;
};

[[nodiscard]] constexpr double select(bool condition, double yes, double no) {
  return condition ? yes : no;
}
[[nodiscard]] constexpr bool any(bool condition) { return condition; }
[[nodiscard]] constexpr bool all(bool condition) { return condition; }

/// Both pass on a NaN in their first argument: write max(x, limit), not max(limit, x).
[[nodiscard]] constexpr double min(double x, double limit) { return limit < x ? limit : x; }
[[nodiscard]] constexpr double max(double x, double limit) { return limit > x ? limit : x; }

[[nodiscard]] inline double round_to_even(double x) { return std::nearbyint(x); }

/// Sine and cosine of an angle in whole turns, which needs no lossy reduction by pi.
[[nodiscard]] inline SinCos<double> sin_cos_turns(double angle_turns) {
  const double angle_rad = 2.0 * std::numbers::pi * (angle_turns - round_to_even(angle_turns));
  return {std::sin(angle_rad), std::cos(angle_rad)};
}

/// The sine of pi times x, up to its sign.
[[nodiscard]] inline double sin_pi_unsigned(double x) {
  return std::sin(std::numbers::pi * (x - round_to_even(x)));
}

/// table[index], for a whole-numbered index.
[[nodiscard]] inline double gather(const double* table, double index) {
  return table[static_cast<std::size_t>(index)];
}

/// For what has no vector form: lanes call the function on one number after another.
template <class Function, class... More>
[[nodiscard]] double each_lane(const Function& function, double first, More... more) {
  return function(first, more...);
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real square(Real x) {
  return x * x;
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real clamp_to(Real x, double low, double high) {
  return min(max(x, low), high);
}

/// c0 + c1 x + c2 x^2 + ..., by Horner's rule.
template <class Real, class... Higher>
[[nodiscard]] GUARDBAND_INLINE Real polynomial(Real x, double c0, Higher... higher) {
  if constexpr (sizeof...(higher) == 0) {
    return Real(c0);
  } else {
    return polynomial(x, higher...) * x + c0;
  }
}

}  // namespace guardband
