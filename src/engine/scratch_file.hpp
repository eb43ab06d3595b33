#pragma once

#include <fstream>

namespace guardband::engine {

/// A nameless file in TMPDIR, which goes when it is closed or the process dies.
[[nodiscard]] std::fstream open_scratch_file();

/// Throws if the last operation on it failed.
void check_scratch_file(const std::ios& file);

}  // namespace guardband::engine
