#include "guardband/results/staged_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <fstream>
#include <system_error>

#include "guardband/core/error.hpp"

namespace guardband::results {
namespace {

[[noreturn]] void fail_to_write(const std::filesystem::path& file, int error) {
  throw std::system_error(error, std::generic_category(), "cannot write " + file.string());
}

bool is_device_or_pipe(const std::filesystem::path& file) {
  std::error_code ignored;
  return std::filesystem::is_other(file, ignored);
}

void write_stream(const std::filesystem::path& path, const std::filesystem::path& shown,
                  const std::function<void(std::ostream&)>& write) {
  std::ofstream out(path, std::ios::binary);
  if (out) write(out);
  if (out) out.close();
  if (!out) fail_to_write(shown, errno);
}

}  // namespace

StagedFile::StagedFile(const std::filesystem::path& destination) : destination_(destination) {
  std::error_code error;
  if (std::filesystem::is_directory(destination, error) || is_device_or_pipe(destination)) {
    throw core::InputError({destination}, "is not an ordinary file, so it cannot be replaced");
  }
  // Through a link, it is the target that is replaced.
  if (std::filesystem::is_regular_file(destination, error))
    destination_ = std::filesystem::canonical(destination);
  path_ = destination_.string() + ".partial";
  if (std::ofstream(path_, std::ios::binary)) return;
  if (errno == ENOSPC || errno == EDQUOT) fail_to_write(destination, errno);
  throw core::InputError({destination},
                         "cannot be written: " + std::generic_category().message(errno));
}

StagedFile::~StagedFile() {
  std::error_code ignored;
  if (!path_.empty()) std::filesystem::remove(path_, ignored);
}

void StagedFile::commit() {
  const int descriptor = open(path_.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) fail_to_write(destination_, errno);
  const int error = fsync(descriptor) == 0 ? 0 : errno;
  close(descriptor);
  if (error != 0) fail_to_write(destination_, error);
  std::filesystem::rename(path_, destination_);
  path_.clear();
}

void write_whole_file(const std::filesystem::path& file,
                      const std::function<void(std::ostream&)>& write) {
  if (is_device_or_pipe(file)) return write_stream(file, file, write);
  StagedFile staged(file);
  write_stream(staged.path(), file, write);
  staged.commit();
}

}  // namespace guardband::results
