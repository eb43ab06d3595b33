// Vectors of numbers with the operations of maths.hpp, for each instruction set that Highway
// compiles. Include it after <hwy/foreach_target.h>.
#if defined(GUARDBAND_CORE_LANES_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef GUARDBAND_CORE_LANES_INL_HPP
#undef GUARDBAND_CORE_LANES_INL_HPP
#else
#define GUARDBAND_CORE_LANES_INL_HPP
#endif

// clang-format off
#include <hwy/highway.h>
#include <hwy/contrib/math/math-inl.h>
// clang-format on

#include <array>
#include <cstddef>
#include <cstring>
#include <limits>
#include <type_traits>

#include "guardband/core/maths.hpp"

HWY_BEFORE_NAMESPACE();
namespace guardband::core::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// The operations are found through their arguments; in the outer namespace they would hide those
// for `double`. None may be forced inline: a formula has no instruction set until it is inlined.
namespace lanes {

/// The outcome of a comparison, lane by lane.
template <class T>
struct Mask {
  hn::Mask<hn::ScalableTag<T>> raw;
};

template <class T>
struct Lanes {
  using Element = T;
  using Tag = hn::ScalableTag<T>;

  Lanes() : raw(hn::Zero(Tag())) {}
  Lanes(double value) : raw(hn::Set(Tag(), static_cast<T>(value))) {}
  Lanes(hn::Vec<Tag> vector) : raw(vector) {}

  hn::Vec<Tag> raw;
};

// `min` and `max` must pass on a NaN in `x`, as those for `double` do. The instructions of x86 give
// their second operand if either is a NaN; on NEON and the fallback, Highway gives the other one.
#if HWY_ARCH_X86 && HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128
inline constexpr bool has_x86_min_max = true;
#else
inline constexpr bool has_x86_min_max = false;
#endif

// GCC gives friends that are defined in a class no instruction set, and templates would not convert
// a plain number; so the operations are stamped out for each precision.
#define GUARDBAND_LANE_OPERATIONS(T)                                                   \
  inline Lanes<T> operator+(Lanes<T> a, Lanes<T> b) { return hn::Add(a.raw, b.raw); }  \
  inline Lanes<T> operator-(Lanes<T> a, Lanes<T> b) { return hn::Sub(a.raw, b.raw); }  \
  inline Lanes<T> operator*(Lanes<T> a, Lanes<T> b) { return hn::Mul(a.raw, b.raw); }  \
  inline Lanes<T> operator/(Lanes<T> a, Lanes<T> b) { return hn::Div(a.raw, b.raw); }  \
  inline Lanes<T>& operator+=(Lanes<T>& a, Lanes<T> b) { return a = a + b; }           \
  inline Lanes<T>& operator-=(Lanes<T>& a, Lanes<T> b) { return a = a - b; }           \
  inline Lanes<T>& operator*=(Lanes<T>& a, Lanes<T> b) { return a = a * b; }           \
  inline Mask<T> operator<(Lanes<T> a, Lanes<T> b) { return {hn::Lt(a.raw, b.raw)}; }  \
  inline Mask<T> operator<=(Lanes<T> a, Lanes<T> b) { return {hn::Le(a.raw, b.raw)}; } \
  inline Mask<T> operator>(Lanes<T> a, Lanes<T> b) { return b < a; }                   \
  inline Mask<T> operator>=(Lanes<T> a, Lanes<T> b) { return b <= a; }                 \
  inline Mask<T> operator==(Lanes<T> a, Lanes<T> b) { return {hn::Eq(a.raw, b.raw)}; } \
  inline Lanes<T> select(Mask<T> condition, Lanes<T> yes, Lanes<T> no) {               \
    return hn::IfThenElse(condition.raw, yes.raw, no.raw);                             \
  }                                                                                    \
  inline Lanes<T> min(Lanes<T> x, Lanes<T> limit) {                                    \
    return has_x86_min_max ? hn::Min(limit.raw, x.raw) : select(limit < x, limit, x);  \
  }                                                                                    \
  inline Lanes<T> max(Lanes<T> x, Lanes<T> limit) {                                    \
    return has_x86_min_max ? hn::Max(limit.raw, x.raw) : select(limit > x, limit, x);  \
  }
GUARDBAND_LANE_OPERATIONS(float)
GUARDBAND_LANE_OPERATIONS(double)
#undef GUARDBAND_LANE_OPERATIONS

// clang-format off
template <class T> inline Mask<T> operator&&(Mask<T> a, Mask<T> b) { return {hn::And(a.raw, b.raw)}; }
template <class T> inline Mask<T> operator||(Mask<T> a, Mask<T> b) { return {hn::Or(a.raw, b.raw)}; }
template <class T> inline Mask<T> operator!(Mask<T> a) { return {hn::Not(a.raw)}; }
template <class T> inline bool any(Mask<T> a) { return !hn::AllFalse(hn::ScalableTag<T>(), a.raw); }
template <class T> inline bool all(Mask<T> a) { return hn::AllTrue(hn::ScalableTag<T>(), a.raw); }

template <class T> inline Lanes<T> operator-(Lanes<T> x) { return hn::Neg(x.raw); }
template <class T> inline Lanes<T> abs(Lanes<T> x) { return hn::Abs(x.raw); }
template <class T> inline Lanes<T> sqrt(Lanes<T> x) { return hn::Sqrt(x.raw); }
template <class T> inline Lanes<T> floor(Lanes<T> x) { return hn::Floor(x.raw); }
template <class T> inline Lanes<T> round_to_even(Lanes<T> x) { return hn::Round(x.raw); }
template <class T> inline Lanes<T> sin(Lanes<T> x) { return hn::Sin(hn::ScalableTag<T>(), x.raw); }
template <class T> inline Lanes<T> cos(Lanes<T> x) { return hn::Cos(hn::ScalableTag<T>(), x.raw); }
template <class T> inline Lanes<T> asin(Lanes<T> x) { return hn::Asin(hn::ScalableTag<T>(), x.raw); }
template <class T> inline Lanes<T> acos(Lanes<T> x) { return hn::Acos(hn::ScalableTag<T>(), x.raw); }
template <class T> inline Lanes<T> atan(Lanes<T> x) { return hn::Atan(hn::ScalableTag<T>(), x.raw); }
template <class T> inline Lanes<T> tanh(Lanes<T> x) { return hn::Tanh(hn::ScalableTag<T>(), x.raw); }
// clang-format on

/// Unlike Highway's own, it passes a NaN on, and overflows to infinity. It gives zero in place of
/// a subnormal number, which is many times slower to work with.
template <class T>
inline Lanes<T> exp(Lanes<T> x) {
  constexpr double overflow = (std::numeric_limits<T>::max_exponent - 1) * std::numbers::ln2;
  constexpr double underflow = std::numeric_limits<T>::min_exponent * std::numbers::ln2;
  const Lanes<T> kept = max(x, underflow);
  Lanes<T> result;
  if constexpr (std::is_same_v<T, float>) {
    // 2^n exp(r), by Taylor's series within ln(2) / 2: half the work of Highway's.
    const hn::ScalableTag<T> tag;
    const Lanes<T> n = round_to_even(kept * std::numbers::log2e);
    const Lanes<T> r = kept - n * 0.693359375 - n * (std::numbers::ln2 - 0.693359375);
    const Lanes<T> r2 = r * r;
    const Lanes<T> series = polynomial(r2, 1.0, 1.0 / 2, 1.0 / 24, 1.0 / 720) +
                            r * polynomial(r2, 1.0, 1.0 / 6, 1.0 / 120);
    const auto exponent =
        hn::BitCast(hn::RebindToUnsigned<decltype(tag)>(), (n + (0x1p23 + 127.0)).raw);
    result = series * Lanes<T>(hn::BitCast(tag, hn::ShiftLeft<23>(exponent)));
  } else {
    result = hn::Exp(hn::ScalableTag<T>(), kept.raw);
  }
  return select(x < overflow, select(x < underflow, 0.0, result),
                x + std::numeric_limits<double>::infinity());
}

/// Unlike Highway's own, it gives minus infinity at zero, and NaN for a NaN or a negative number.
template <class T>
inline Lanes<T> log(Lanes<T> x) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  Lanes<T> regular;
  if constexpr (std::is_same_v<T, float>) {
    // n ln(2) + 2 atanh((m - 1) / (m + 1)), with m within a factor of sqrt(2) of 1. A subnormal
    // number counts as about the least normal one, which halves the work of Highway's.
    const hn::ScalableTag<T> tag;
    const hn::RebindToSigned<decltype(tag)> whole;
    const auto bits = hn::BitCast(whole, x.raw);
    const auto n = hn::ShiftRight<23>(
        hn::Sub(bits, hn::BitCast(whole, Lanes<T>(std::numbers::sqrt2 / 2).raw)));
    const Lanes<T> m = hn::BitCast(tag, hn::Sub(bits, hn::ShiftLeft<23>(n)));
    const Lanes<T> z = (m - 1.0) / (m + 1.0);
    regular = Lanes<T>(hn::ConvertTo(tag, n)) * std::numbers::ln2 +
              z * polynomial(z * z, 2.0, 2.0 / 3, 2.0 / 5, 2.0 / 7);
  } else {
    regular = hn::Log(hn::ScalableTag<T>(), x.raw);
  }
  const Mask<T> is_regular = x > 0.0 && x < infinity;
  if (all(is_regular)) return regular;
  return select(is_regular, regular, select(x == 0.0, -infinity, sqrt(x)));
}

template <class T>
inline Lanes<T> log10(Lanes<T> x) {
  return log(x) * std::numbers::log10e;
}

template <class T>
inline Lanes<T> atan2(Lanes<T> y, Lanes<T> x) {
  const Lanes<T> larger = max(max(abs(x), abs(y)), std::numeric_limits<T>::min());
  const Lanes<T> ratio = min(abs(y), abs(x)) / larger;
  Lanes<T> octant_rad;
  if constexpr (std::is_same_v<T, float>) {
    // Abramowitz and Stegun, 4.4.49: within 2e-8, and with no division of its own.
    const Lanes<T> r2 = ratio * ratio;
    const Lanes<T> r4 = r2 * r2;
    octant_rad =
        ratio * (polynomial(r4, 1.0, 0.1999355085, 0.1065626393, 0.0429096138, 0.0028662257) -
                 r2 * polynomial(r4, 0.3333314528, 0.1420889944, 0.0752896400, 0.0161657367));
  } else {
    octant_rad = atan(ratio);
  }
  const Lanes<T> quadrant_rad =
      select(abs(y) > abs(x), std::numbers::pi / 2.0 - octant_rad, octant_rad);
  return hn::CopySign(select(x < 0.0, std::numbers::pi - quadrant_rad, quadrant_rad).raw, y.raw);
}

// In single precision these two take Taylor series: within a quarter turn, the next terms are below
// the rounding.

template <class T>
inline Lanes<T> sin_pi_unsigned(Lanes<T> half_turns) {
  const Lanes<T> x = (half_turns - round_to_even(half_turns)) * std::numbers::pi;
  if constexpr (std::is_same_v<T, float>) {
    return x *
           polynomial(x * x, 1.0, -1.0 / 6, 1.0 / 120, -1.0 / 5040, 1.0 / 362880, -1.0 / 39916800);
  } else {
    return sin(x);
  }
}

template <class T>
inline SinCos<Lanes<T>> sin_cos_turns(Lanes<T> angle_turns) {
  const Lanes<T> half_turns = angle_turns * 2.0;
  const Lanes<T> nearest = round_to_even(half_turns);
  const Lanes<T> x = (half_turns - nearest) * std::numbers::pi;
  const Lanes<T> sign = 1.0 - 4.0 * (nearest * 0.5 - floor(nearest * 0.5));
  if constexpr (std::is_same_v<T, float>) {
    return {sign * sin_pi_unsigned(half_turns),
            sign * polynomial(x * x, 1.0, -1.0 / 2, 1.0 / 24, -1.0 / 720, 1.0 / 40320,
                              -1.0 / 3628800, 1.0 / 479001600)};
  } else {
    return {sign * sin(x), sign * cos(x)};
  }
}

template <class T>
inline Lanes<T> tan(Lanes<T> x) {
  return sin(x) / cos(x);
}

template <class T>
inline Lanes<T> gather(const T* table, Lanes<T> index) {
  const hn::ScalableTag<T> tag;
  return hn::GatherIndex(tag, table, hn::ConvertTo(hn::RebindToSigned<decltype(tag)>(), index.raw));
}

template <class T>
inline auto to_array(Lanes<T> values) {
  std::array<T, hn::MaxLanes(hn::ScalableTag<T>())> numbers{};
  hn::StoreU(values.raw, hn::ScalableTag<T>(), numbers.data());
  return numbers;
}

template <class Function, class T, class... More>
inline Lanes<T> each_lane(const Function& function, Lanes<T> first, More... more) {
  auto numbers = to_array(first);
  for (std::size_t lane = 0; lane < numbers.size(); ++lane) {
    numbers[lane] = static_cast<T>(function(numbers[lane], to_array(more)[lane]...));
  }
  return hn::LoadU(hn::ScalableTag<T>(), numbers.data());
}

}  // namespace lanes

using lanes::Lanes;
using Floats = Lanes<float>;
using Doubles = Lanes<double>;

// Moving numbers in and out of arrays, for lanes and for `double` alike, so that one loop serves
// both: for (i = 0; i < n; i += lane_count<Real>). Arrays need no alignment.

template <class Real>
inline constexpr std::size_t lane_count = 1;
template <class T>
inline constexpr std::size_t lane_count<Lanes<T>> = hn::MaxLanes(hn::ScalableTag<T>());

using guardband::Element;

template <class Real>
inline Real load(const Element<Real>* from) {
  if constexpr (std::is_same_v<Real, double>) {
    return *from;
  } else {
    return hn::LoadU(typename Real::Tag(), from);
  }
}

inline void store(double value, double* to) { *to = value; }
template <class T>
inline void store(Lanes<T> values, T* to) {
  // An intrinsic's store may alias anything, so a loop would read all its parameters again after
  // it.
  using Unaligned [[gnu::vector_size(sizeof(values)), gnu::aligned(alignof(T))]] = T;
  Unaligned numbers;
  std::memcpy(&numbers, &values, sizeof(values));
  *reinterpret_cast<Unaligned*>(to) = numbers;
}

/// 0, 1, 2 and so on across the lanes.
template <class Real>
inline Real lane_indices() {
  if constexpr (std::is_same_v<Real, double>) {
    return 0.0;
  } else {
    // Highway's Iota fills an array number by number, and the load from it then stalls.
    static constexpr std::array<Element<Real>, 16> indices{0, 1, 2,  3,  4,  5,  6,  7,
                                                           8, 9, 10, 11, 12, 13, 14, 15};
    return load<Real>(indices.data());
  }
}

/// Stores the chosen lanes side by side, and says how many. It may write a whole vector.
inline std::size_t store_where(bool is_chosen, double value, double* to) {
  *to = value;
  return is_chosen ? 1 : 0;
}
template <class T>
inline std::size_t store_where(lanes::Mask<T> is_chosen, Lanes<T> values, T* to) {
  const hn::ScalableTag<T> tag;
  if constexpr (HWY_TARGET == HWY_AVX2 && std::is_same_v<T, float>) {
    // Highway 1.0 copies its table to the stack on every call, which costs twenty times as much.
    static constexpr auto orders = [] {
      std::array<std::array<std::int32_t, 8>, 256> table{};
      for (std::size_t bits = 0; bits < table.size(); ++bits) {
        for (std::size_t lane = 0, count = 0; lane < 8; ++lane) {
          if ((bits >> lane & 1U) != 0) table[bits][count++] = static_cast<std::int32_t>(lane);
        }
      }
      return table;
    }();
    std::array<std::uint8_t, 8> bits{};
    hn::StoreMaskBits(tag, is_chosen.raw, bits.data());
    store(Lanes<T>(
              hn::TableLookupLanes(values.raw, hn::SetTableIndices(tag, orders[bits[0]].data()))),
          to);
    return hn::CountTrue(tag, is_chosen.raw);
  } else {
    return hn::CompressStore(values.raw, is_chosen.raw, tag, to);
  }
}

inline double sum_of_lanes(double value) { return value; }
template <class T>
inline double sum_of_lanes(Lanes<T> values) {
  return hn::GetLane(hn::SumOfLanes(hn::ScalableTag<T>(), values.raw));
}

/// It is a NaN if any lane is, which Highway's own leaves to the target and the lane.
inline double max_of_lanes(double value) { return value; }
template <class T>
inline double max_of_lanes(Lanes<T> values) {
  const Lanes<T> infinity = std::numeric_limits<double>::infinity();
  if (!all(values <= infinity)) return std::numeric_limits<double>::quiet_NaN();
  return hn::GetLane(hn::MaxOfLanes(hn::ScalableTag<T>(), values.raw));
}

}  // namespace guardband::core::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
