#include "guardband/core/random.hpp"

#include <Random123/philox.h>

namespace guardband::core {

RandomWords random_words(StreamKey key, std::uint64_t item, std::uint32_t thing,
                         std::uint32_t draw) {
  const auto words = r123::Philox4x32{}(
      {{thing, draw, static_cast<std::uint32_t>(item), static_cast<std::uint32_t>(item >> 32U)}},
      {{key.low, key.high}});
  return {words[0], words[1], words[2], words[3]};
}

double RandomSequence::uniform() {
  const std::uint64_t block = words_used_ / words_.size();
  const std::uint64_t place = words_used_++ % words_.size();
  if (place == 0) {
    words_ = random_words(key_, item_, static_cast<std::uint32_t>(block),
                          static_cast<std::uint32_t>(block >> 32U));
  }
  return (words_[place] + 0.5) * 0x1p-32;
}

}  // namespace guardband::core
