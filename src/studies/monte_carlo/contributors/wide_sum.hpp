#pragma once

// A sum of powers that may lie 280 dB apart, in integers, so that it merges exactly. Each term
// keeps 12 bits, and goes into the limb for its size.

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>

namespace guardband::studies::monte_carlo::wide_sum {

inline constexpr std::size_t limb_count = 8;
inline constexpr int limb_bits = 12;  ///< A term is under 2^23, so a limb holds 10^12 of them.
inline constexpr int least_exponent = -56;  ///< Smaller terms are left out.

inline void add(double term, std::span<std::int64_t> limbs) {
  constexpr int highest_place = static_cast<int>(limb_count) * limb_bits - 1;
  const auto bits = std::bit_cast<std::uint64_t>(term);
  const int place = std::min(static_cast<int>(bits >> 52) - 1023 - least_exponent, highest_place);
  if (place < 0) return;
  const std::uint64_t mantissa = (((bits >> 40 & 0xfff) | 0x1000) + 1) >> 1;
  limbs[place / limb_bits] += static_cast<std::int64_t>(mantissa << place % limb_bits);
}

[[nodiscard]] inline double total(std::span<const std::int64_t> limbs) {
  double sum = 0.0;
  for (std::size_t limb = 0; limb < limb_count; ++limb)
    sum += std::ldexp(static_cast<double>(limbs[limb]),
                      (static_cast<int>(limb) - 1) * limb_bits + 1 + least_exponent);
  return sum;
}

}  // namespace guardband::studies::monte_carlo::wide_sum
