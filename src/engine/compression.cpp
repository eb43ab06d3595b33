#include "engine/compression.hpp"

#include <fmt/core.h>
#include <zstd.h>

#include <memory>
#include <stdexcept>

namespace guardband::engine {
namespace {

std::size_t checked_size(std::size_t outcome) {
  if (ZSTD_isError(outcome) == 0) return outcome;
  throw std::runtime_error(fmt::format("Zstandard has failed: {}", ZSTD_getErrorName(outcome)));
}

}  // namespace

std::string compressed(std::string_view bytes) {
  thread_local const std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context(ZSTD_createCCtx(),
                                                                                  ZSTD_freeCCtx);
  if (!context) throw std::bad_alloc();
  std::string frame(ZSTD_compressBound(bytes.size()), '\0');
  return frame.substr(0, checked_size(ZSTD_compressCCtx(context.get(), frame.data(), frame.size(),
                                                        bytes.data(), bytes.size(), 1)));
}

std::string decompressed(std::string_view frame) {
  thread_local const std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context(ZSTD_createDCtx(),
                                                                                  ZSTD_freeDCtx);
  if (!context) throw std::bad_alloc();
  std::string bytes(checked_size(ZSTD_getFrameContentSize(frame.data(), frame.size())), '\0');
  checked_size(
      ZSTD_decompressDCtx(context.get(), bytes.data(), bytes.size(), frame.data(), frame.size()));
  return bytes;
}

}  // namespace guardband::engine
