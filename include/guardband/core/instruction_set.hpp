#pragma once

#include <cstdint>
#include <string>

namespace guardband::core {

/// Which arithmetic a study runs on: the vector path, or plain `double` to check it.
enum class Kernel { automatic, scalar };

/// The instruction sets that this build has kernels for and this processor can run, one bit each.
[[nodiscard]] std::int64_t available_instruction_sets();

/// Makes all kernels use the best of these sets. Call it before any kernel runs.
void use_instruction_sets(std::int64_t sets);

/// The name of the best of these sets, such as "AVX2".
[[nodiscard]] std::string instruction_set_name(std::int64_t sets);

}  // namespace guardband::core
