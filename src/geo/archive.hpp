// Files that hold others: zip and tar archives, KMZ files and workbooks.
#pragma once

#include <filesystem>
#include <set>
#include <string>

#include "guardband/core/text_file.hpp"

namespace guardband::geo {

/// GDAL's name for the inside of a zip archive, whatever its ending, with a slash at the end.
[[nodiscard]] inline std::string inside_zip(const std::filesystem::path& file) {
  return "/vsizip/{" + file.string() + "}/";
}

/// The files in an archive, in order. `inside` is GDAL's name for it, with a slash at its end.
[[nodiscard]] std::set<std::string> members_of(const std::string& inside);

/// Empty if it cannot be read.
[[nodiscard]] std::string text_of_member(const std::string& gdal_name);

/// An archive counts as what it holds.
void refuse_if_larger(const std::filesystem::path& file, core::TextLimit limit);

/// Holds a gzipped file, or one or all of the members of a zip archive, to their checksums. GDAL
/// does that only for compressed data that are read to their end. Any other file passes.
void refuse_if_damaged(const std::filesystem::path& file, const std::string& member = "");

/// A file that only GDAL sees, in memory.
class MemoryFile {
 public:
  explicit MemoryFile(const std::string& file_name, std::string bytes = "");
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile();

  [[nodiscard]] const std::string& gdal_name() const { return gdal_name_; }

  /// Makes an empty file a zip archive, and adds to that.
  void add_member(const std::string& member, const std::string& bytes) const;

 private:
  std::string bytes_;
  std::string gdal_name_;
};

}  // namespace guardband::geo
