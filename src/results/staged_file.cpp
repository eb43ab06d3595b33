#include "guardband/results/staged_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <fstream>
#include <system_error>

#include "guardband/core/error.hpp"
#include "guardband/core/provenance.hpp"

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

enum class Claim { won, lost, is_stale, has_no_locks };

Claim claim(int descriptor, const std::filesystem::path& path) {
  struct flock lock {};
  lock.l_type = F_WRLCK;
  if (fcntl(descriptor, F_OFD_SETLK, &lock) != 0)
    return errno == EAGAIN || errno == EACCES ? Claim::lost : Claim::has_no_locks;
  // Its last holder may have removed it since it was opened here.
  struct stat held {};
  struct stat named {};
  const bool is_same = fstat(descriptor, &held) == 0 && stat(path.c_str(), &named) == 0 &&
                       held.st_ino == named.st_ino;
  return is_same ? Claim::won : Claim::is_stale;
}

/// With both endings, a name must stay within the 255 bytes that file systems allow.
std::filesystem::path lock_path_of(std::filesystem::path destination) {
  constexpr std::size_t longest = 230;
  const std::string name = destination.filename();
  if (name.size() > longest) destination.replace_filename(core::sha256_hex(name));
  return destination += ".partial";
}

/// That of this process on this host.
std::string own_ending() {
  std::array<char, 65> host{};
  gethostname(host.data(), host.size() - 1);
  return "." + core::sha256_hex(fmt::format("{} {}", host.data(), getpid())).substr(0, 12);
}

/// Removes the files of earlier holders of this lock, which were killed.
void remove_orphans(const std::filesystem::path& lock_path) {
  const std::string start = lock_path.filename().string() + ".";
  const std::size_t length = start.size() + own_ending().size() - 1;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(
           std::filesystem::absolute(lock_path).parent_path(), ignored)) {
    const std::string name = entry.path().filename();
    if (name.starts_with(start) && name.size() == length &&
        name.find_first_not_of("0123456789abcdef", start.size()) == std::string::npos)
      std::filesystem::remove(entry.path(), ignored);
  }
}

int open_to_write(const std::filesystem::path& path, const std::filesystem::path& shown) {
  const int descriptor = open(path.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
  if (descriptor >= 0) return descriptor;
  if (errno == ENOSPC || errno == EDQUOT) fail_to_write(shown, errno);
  throw core::InputError({shown}, "cannot be written: " + std::generic_category().message(errno));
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
  lock_path_ = lock_path_of(destination_);
  const bool was_there = std::filesystem::exists(lock_path_, error);
  Claim outcome = Claim::is_stale;
  while (outcome == Claim::is_stale) {
    lock_ = open_to_write(lock_path_, destination);
    outcome = claim(lock_, lock_path_);
    if (outcome == Claim::is_stale || outcome == Claim::lost) close(lock_);
  }
  if (outcome == Claim::lost)
    throw core::InputError({destination}, "is being written by another process");
  if (was_there) remove_orphans(lock_path_);
  path_ = lock_path_.string() + own_ending();
}

StagedFile::~StagedFile() {
  std::error_code ignored;
  if (!path_.empty()) std::filesystem::remove(path_, ignored);
  std::filesystem::remove(lock_path_, ignored);
  close(lock_);
}

void StagedFile::flush() const {
  const int descriptor = open(path_.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) fail_to_write(destination_, errno);
  const int error = fsync(descriptor) == 0 ? 0 : errno;
  close(descriptor);
  if (error != 0) fail_to_write(destination_, error);
}

void StagedFile::commit() {
  flush();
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
