#pragma once

#include <cstring>
#include <string>
#include <string_view>
#include <type_traits>

namespace guardband::engine {

// For small messages between the ranks of one run, which share their binary.

template <class Plain>
[[nodiscard]] std::string plain_bytes(const Plain& value) {
  static_assert(std::is_trivially_copyable_v<Plain>);
  return {reinterpret_cast<const char*>(&value), sizeof(Plain)};
}

template <class Plain>
[[nodiscard]] Plain from_plain_bytes(std::string_view bytes) {
  Plain value;
  std::memcpy(static_cast<void*>(&value), bytes.data(), sizeof(Plain));
  return value;
}

/// Takes it off the front.
template <class Plain>
[[nodiscard]] Plain cut_plain_bytes(std::string_view& bytes) {
  const auto value = from_plain_bytes<Plain>(bytes);
  bytes.remove_prefix(sizeof(Plain));
  return value;
}

}  // namespace guardband::engine
