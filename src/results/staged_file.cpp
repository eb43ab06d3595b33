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

/// The lock is on a byte far past the end, so that it cannot meet those of MPI-IO.
Claim claim(int descriptor, const std::filesystem::path& path) {
  struct flock lock {};
  lock.l_type = F_WRLCK;
  lock.l_start = off_t{1} << 62;
  lock.l_len = 1;
  if (fcntl(descriptor, F_OFD_SETLK, &lock) != 0)
    return errno == EAGAIN || errno == EACCES ? Claim::lost : Claim::has_no_locks;
  // Its last holder may have renamed or removed it since it was opened here.
  struct stat held {};
  struct stat named {};
  const bool is_same = fstat(descriptor, &held) == 0 && stat(path.c_str(), &named) == 0 &&
                       held.st_ino == named.st_ino;
  return is_same ? Claim::won : Claim::is_stale;
}

/// The ending must not take a name past the 255 bytes that file systems allow.
std::filesystem::path staging_path(std::filesystem::path destination) {
  constexpr std::size_t longest = 240;
  const std::string name = destination.filename();
  if (name.size() > longest) destination.replace_filename(core::sha256_hex(name));
  return destination += ".partial";
}

/// An ending that no other process on any host has.
std::string own_ending() {
  std::array<char, 65> host{};
  gethostname(host.data(), host.size() - 1);
  return fmt::format(".{}-{}", host.data(), getpid());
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
  path_ = staging_path(destination_);
  Claim outcome = Claim::is_stale;
  while (outcome == Claim::is_stale) {
    descriptor_ = open_to_write(path_, destination);
    outcome = claim(descriptor_, path_);
    if (outcome != Claim::won) close(descriptor_);
  }
  if (outcome == Claim::lost)
    throw core::InputError({destination}, "is being written by another process");
  if (outcome == Claim::has_no_locks) {
    std::filesystem::remove(path_, error);
    descriptor_ = open_to_write(path_ += own_ending(), destination);
  }
  std::filesystem::resize_file(path_, 0, error);
}

StagedFile::~StagedFile() {
  std::error_code ignored;
  if (!path_.empty()) std::filesystem::remove(path_, ignored);
  close(descriptor_);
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
