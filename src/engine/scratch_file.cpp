#include "engine/scratch_file.hpp"

#include <unistd.h>

#include <filesystem>
#include <system_error>

namespace guardband::engine {

std::fstream open_scratch_file() {
  std::string name = std::filesystem::temp_directory_path() / "guardband-XXXXXX";
  const int descriptor = mkstemp(name.data());
  std::fstream file;
  if (descriptor < 0) {
    file.setstate(std::ios::failbit);
  } else {
    file.open(name, std::ios::in | std::ios::out | std::ios::binary);
    unlink(name.c_str());
    close(descriptor);
  }
  check_scratch_file(file);
  return file;
}

void check_scratch_file(const std::ios& file) {
  if (!file.fail()) return;
  throw std::system_error(errno, std::generic_category(),
                          "cannot use a scratch file; TMPDIR chooses where they go");
}

}  // namespace guardband::engine
