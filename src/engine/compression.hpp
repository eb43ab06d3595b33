#pragma once

#include <string>
#include <string_view>

namespace guardband::engine {

/// A Zstandard frame, made for speed.
[[nodiscard]] std::string compressed(std::string_view bytes);
[[nodiscard]] std::string decompressed(std::string_view frame);

}  // namespace guardband::engine
