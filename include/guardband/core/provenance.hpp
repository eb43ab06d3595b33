#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace guardband::core {

struct InputChecksum {
  std::string path;
  std::string sha256;  ///< As sha256sum prints it.
};

/// Records that this process relies on a file. Thread-safe. A study names its files when it is
/// built, so that every rank has the same list.
void note_input_file(const std::filesystem::path& path);
void forget_input_file(const std::filesystem::path& path);

/// The files noted so far, in order of their absolute paths. Each is read once.
[[nodiscard]] std::vector<InputChecksum> input_checksums();

[[nodiscard]] std::string sha256_hex(std::string_view bytes);

[[nodiscard]] std::string_view program_version();

}  // namespace guardband::core
