// Random numbers for a vector of things at once. Include it after <hwy/foreach_target.h>.
#if defined(GUARDBAND_CORE_RANDOM_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef GUARDBAND_CORE_RANDOM_INL_HPP
#undef GUARDBAND_CORE_RANDOM_INL_HPP
#else
#define GUARDBAND_CORE_RANDOM_INL_HPP
#endif

#include <array>

#include "guardband/core/lanes-inl.hpp"
#include "guardband/core/random.hpp"

HWY_BEFORE_NAMESPACE();
namespace guardband::core::HWY_NAMESPACE {

/// to_uniform of the four random_words of a thing, which is a whole number below 2^24.
/// `item_offset` is added to the item, and must not carry it past a multiple of 2^32.
inline std::array<double, 4> uniforms(StreamKey key, std::uint64_t item, double thing,
                                      std::uint32_t draw, double item_offset = 0.0) {
  const RandomWords words = random_words(key, item + static_cast<std::uint64_t>(item_offset),
                                         static_cast<std::uint32_t>(thing), draw);
  return {to_uniform(words[0]), to_uniform(words[1]), to_uniform(words[2]), to_uniform(words[3])};
}

#if HWY_TARGET == HWY_SCALAR

inline std::array<Floats, 4> uniforms(StreamKey key, std::uint64_t item, Floats things,
                                      std::uint32_t draw, Floats item_offset = 0.0) {
  const std::array<double, 4> numbers =
      uniforms(key, item, sum_of_lanes(things), draw, sum_of_lanes(item_offset));
  return {numbers[0], numbers[1], numbers[2], numbers[3]};
}

#else

using WordTag = hn::ScalableTag<std::uint32_t>;
using WideTag = hn::ScalableTag<std::uint64_t>;

/// Philox4x32 of Salmon et al., "Parallel Random Numbers: As Easy as 1, 2, 3". Random123 has no
/// vector form of it. Each word sits in the lower half of a 64-bit lane; the upper half is ignored.
struct PhiloxLanes {
  hn::Vec<WideTag> word0, word1, word2, word3;
};

inline PhiloxLanes philox_round(const PhiloxLanes& in, std::uint32_t key0, std::uint32_t key1) {
  const auto product0 =
      hn::MulEven(hn::BitCast(WordTag(), in.word0), hn::Set(WordTag(), 0xD2511F53U));
  const auto product1 =
      hn::MulEven(hn::BitCast(WordTag(), in.word2), hn::Set(WordTag(), 0xCD9E8D57U));
  const auto keyed1 = hn::Xor(in.word1, hn::BitCast(WideTag(), hn::Set(WordTag(), key0)));
  const auto keyed3 = hn::Xor(in.word3, hn::BitCast(WideTag(), hn::Set(WordTag(), key1)));
  return {hn::Xor(hn::ShiftRight<32>(product1), keyed1), product1,
          hn::Xor(hn::ShiftRight<32>(product0), keyed3), product0};
}

inline Floats uniform_from(hn::Vec<WideTag> even, hn::Vec<WideTag> odd) {
  const auto words =
      hn::OddEven(hn::BitCast(WordTag(), hn::ShiftLeft<32>(odd)), hn::BitCast(WordTag(), even));
  const auto bits = hn::BitCast(hn::RebindToSigned<WordTag>(), hn::ShiftRight<9>(words));
  return Floats(hn::ConvertTo(Floats::Tag(), bits)) * 0x1p-23 + 0x1p-24;
}

inline hn::Vec<WideTag> pairs_of_words(Floats whole_numbers) {
  return hn::BitCast(WideTag(), hn::ConvertTo(hn::RebindToSigned<WordTag>(), whole_numbers.raw));
}

/// `items` has the lower word of each lane's item.
inline std::array<Floats, 4> philox_uniforms(StreamKey key, hn::Vec<WordTag> items,
                                             std::uint64_t item, Floats things,
                                             std::uint32_t draw) {
  PhiloxLanes even{pairs_of_words(things), hn::Set(WideTag(), draw), hn::BitCast(WideTag(), items),
                   hn::Set(WideTag(), item >> 32U)};
  PhiloxLanes odd{hn::ShiftRight<32>(even.word0), even.word1, hn::ShiftRight<32>(even.word2),
                  even.word3};
#pragma GCC unroll 10
  for (std::uint32_t round = 0; round < 10; ++round) {
    const std::uint32_t key0 = key.low + round * 0x9E3779B9U;
    const std::uint32_t key1 = key.high + round * 0xBB67AE85U;
    even = philox_round(even, key0, key1);
    odd = philox_round(odd, key0, key1);
  }
  return {uniform_from(even.word0, odd.word0), uniform_from(even.word1, odd.word1),
          uniform_from(even.word2, odd.word2), uniform_from(even.word3, odd.word3)};
}

inline std::array<Floats, 4> uniforms(StreamKey key, std::uint64_t item, Floats things,
                                      std::uint32_t draw) {
  return philox_uniforms(key, hn::Set(WordTag(), static_cast<std::uint32_t>(item)), item, things,
                         draw);
}

inline std::array<Floats, 4> uniforms(StreamKey key, std::uint64_t item, Floats things,
                                      std::uint32_t draw, Floats item_offset) {
  const auto items = hn::Add(hn::Set(WordTag(), static_cast<std::uint32_t>(item)),
                             hn::BitCast(WordTag(), pairs_of_words(item_offset)));
  return philox_uniforms(key, items, item, things, draw);
}

#endif

}  // namespace guardband::core::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
