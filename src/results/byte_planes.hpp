#pragma once

// HDF5's shuffle: the first byte of every number, then the second, and so on. Neighbouring numbers
// share their leading bytes, so they then compress far better.

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

namespace guardband::results {

template <class Number>
[[nodiscard]] std::string to_byte_planes(std::span<const Number> numbers) {
  const std::size_t count = numbers.size();
  std::string planes(numbers.size_bytes(), '\0');
  const char* __restrict from = reinterpret_cast<const char*>(numbers.data());
  char* __restrict to = planes.data();
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t byte = 0; byte < sizeof(Number); ++byte)
      to[byte * count + i] = from[i * sizeof(Number) + byte];
  }
  return planes;
}

/// `planes` must have as many bytes as `numbers`.
template <class Number>
void from_byte_planes(std::string_view planes, std::span<Number> numbers) {
  const std::size_t count = numbers.size();
  const char* __restrict from = planes.data();
  char* __restrict to = reinterpret_cast<char*>(numbers.data());
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t byte = 0; byte < sizeof(Number); ++byte)
      to[i * sizeof(Number) + byte] = from[byte * count + i];
  }
}

}  // namespace guardband::results
