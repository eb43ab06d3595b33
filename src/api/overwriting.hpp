#pragma once

#include <filesystem>

#include "guardband/core/error.hpp"

namespace guardband::api {

/// Throws if writing `output` would destroy `input`.
inline void refuse_to_replace(const std::filesystem::path& input,
                              const std::filesystem::path& output) {
  std::error_code ignored;
  if (std::filesystem::equivalent(input, output, ignored)) {
    throw core::InputError({output}, "is an input of this command, so it cannot be its output");
  }
}

}  // namespace guardband::api
