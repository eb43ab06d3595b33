#pragma once

#include <filesystem>
#include <functional>
#include <ostream>

namespace guardband::results {

/// A file that appears whole or not at all: it is written under another name, which is removed
/// unless it is committed. Only one process at a time can stage a file. Where the hosts of a
/// cluster do not see each other's locks, each still has a name of its own.
class StagedFile {
 public:
  /// Throws core::InputError if nothing can be written there, or another process is at it.
  explicit StagedFile(const std::filesystem::path& destination);
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;
  ~StagedFile();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// Waits until the disk has what was written so far.
  void flush() const;
  /// Flushes it, and gives it its name.
  void commit();

 private:
  std::filesystem::path destination_;
  std::filesystem::path path_;
  std::filesystem::path lock_path_;
  int lock_ = -1;
};

/// Stages what `write` writes. A device or a pipe is written directly.
void write_whole_file(const std::filesystem::path& file,
                      const std::function<void(std::ostream&)>& write);

}  // namespace guardband::results
