#pragma once

#include <string>

#include "guardband/core/error.hpp"

namespace guardband::testing {

/// The message of the InputError that `action` throws.
template <class Action>
std::string input_error_of(const Action& action) {
  try {
    static_cast<void>(action());
  } catch (const core::InputError& error) {
    return error.what();
  }
  return "(accepted)";
}

}  // namespace guardband::testing
