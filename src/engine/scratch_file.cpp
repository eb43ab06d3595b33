#include "engine/scratch_file.hpp"

#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <system_error>

namespace guardband::engine {

std::fstream open_scratch_file() {
  const char* folder = std::getenv("TMPDIR");
  std::string name = std::filesystem::path(folder != nullptr && *folder != '\0' ? folder : "/tmp") /
                     "guardband-XXXXXX";
  const int descriptor = mkstemp(name.data());
  std::fstream file;
  // With no buffer, a write that fails leaves nothing behind to fail again.
  file.rdbuf()->pubsetbuf(nullptr, 0);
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
