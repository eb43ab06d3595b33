#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace guardband::core {

using RandomWords = std::array<std::uint32_t, 4>;

/// Names a stream of random numbers. Philox4x32-10 turns this key and a counter into four words,
/// so that any number can be had at once, on any rank or thread.
struct StreamKey {
  constexpr StreamKey(std::uint64_t seed, std::string_view stream) {
    std::uint64_t hash = 0xcbf29ce484222325;  // FNV-1a
    for (const char letter : stream) {
      hash = (hash ^ static_cast<unsigned char>(letter)) * 0x100000001b3;
    }
    // The odd factor keeps nearby seeds from meeting nearby names.
    hash ^= seed * 0x9e3779b97f4a7c15;
    low = static_cast<std::uint32_t>(hash);
    high = static_cast<std::uint32_t>(hash >> 32U);
  }

  std::uint32_t low;
  std::uint32_t high;
};

/// The words for one draw of one thing (a station, a link) within an item.
[[nodiscard]] RandomWords random_words(StreamKey key, std::uint64_t item, std::uint32_t thing,
                                       std::uint32_t draw);

/// Strictly within 0 to 1. It takes 23 bits, so single precision holds the very same number.
[[nodiscard]] constexpr double to_uniform(std::uint32_t word) {
  return ((word >> 9U) + 0.5) * 0x1p-23;
}

/// The numbers of one stream and one item, in sequence, for code that is not vectorised.
class RandomSequence {
 public:
  RandomSequence(StreamKey key, std::uint64_t item) : key_(key), item_(item) {}

  /// Strictly within 0 to 1, in steps of 2^-32.
  [[nodiscard]] double uniform();

 private:
  StreamKey key_;
  std::uint64_t item_;
  std::uint64_t words_used_ = 0;
  RandomWords words_{};
};

}  // namespace guardband::core
