#include "geo/archive.hpp"

#include <cpl_string.h>
#include <cpl_vsi.h>
#include <fmt/format.h>
#include <libdeflate.h>
#include <minizip/unzip.h>
#include <zlib.h>

#include <atomic>
#include <memory>
#include <vector>

#include "guardband/core/error.hpp"

namespace guardband::geo {
namespace {

constexpr unsigned unpacked_block_bytes = 1U << 16U;

bool is_whole_gzip(const std::filesystem::path& file) {
  gzFile packed = gzopen(file.c_str(), "rb");
  if (packed == nullptr) return true;  // Its reader says why.
  std::vector<char> block(unpacked_block_bytes);
  int count = 0;
  while ((count = gzread(packed, block.data(), unpacked_block_bytes)) > 0) continue;
  return gzclose(packed) == Z_OK && count == 0;
}

/// A member that is small enough to unpack at once takes a third of the time. False leaves the
/// question open.
bool is_small_and_whole(unzFile zip) {
  constexpr std::uint64_t max_bytes = 32'000'000;
  unz_file_info64 member{};
  int method = 0;
  if (unzGetCurrentFileInfo64(zip, &member, nullptr, 0, nullptr, 0, nullptr, 0) != UNZ_OK ||
      member.compression_method != Z_DEFLATED || member.compressed_size > max_bytes ||
      member.uncompressed_size > max_bytes ||
      unzOpenCurrentFile2(zip, &method, nullptr, /*raw=*/1) != UNZ_OK)
    return false;
  std::vector<char> packed(member.compressed_size);
  const int count = unzReadCurrentFile(zip, packed.data(), static_cast<unsigned>(packed.size()));
  unzCloseCurrentFile(zip);
  std::vector<char> bytes(member.uncompressed_size);
  const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> unpacker(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  return unpacker && count == std::ssize(packed) &&
         libdeflate_deflate_decompress(unpacker.get(), packed.data(), packed.size(), bytes.data(),
                                       bytes.size(), nullptr) == LIBDEFLATE_SUCCESS &&
         libdeflate_crc32(0, bytes.data(), bytes.size()) == member.crc;
}

bool is_whole_member(unzFile zip) {
  if (is_small_and_whole(zip)) return true;
  if (unzOpenCurrentFile(zip) != UNZ_OK) return true;  // GDAL knows more methods of packing.
  std::vector<char> block(unpacked_block_bytes);
  int count = 0;
  while ((count = unzReadCurrentFile(zip, block.data(), unpacked_block_bytes)) > 0) continue;
  return unzCloseCurrentFile(zip) == UNZ_OK && count == 0;
}

bool is_whole_zip(const std::filesystem::path& file, const std::string& member) {
  const std::unique_ptr<void, decltype(&unzClose)> zip(unzOpen64(file.c_str()), unzClose);
  if (!zip) return true;
  if (!member.empty() && unzLocateFile(zip.get(), member.c_str(), 1) == UNZ_OK)
    return is_whole_member(zip.get());
  for (int found = unzGoToFirstFile(zip.get()); found == UNZ_OK;
       found = unzGoToNextFile(zip.get())) {
    if (!is_whole_member(zip.get())) return false;
  }
  return true;
}

}  // namespace

std::set<std::string> members_of(const std::string& inside) {
  const CPLStringList listed(VSIReadDirRecursive(inside.substr(0, inside.size() - 1).c_str()));
  std::set<std::string> members;
  for (int index = 0; index < listed.size(); ++index) {
    if (!std::string_view(listed[index]).ends_with('/')) members.insert(listed[index]);
  }
  return members;
}

std::string text_of_member(const std::string& gdal_name) {
  GByte* bytes = nullptr;
  vsi_l_offset size = 0;
  const bool was_read = VSIIngestFile(nullptr, gdal_name.c_str(), &bytes, &size,
                                      core::max_text_file_mb * 1'000'000) != FALSE;
  const std::unique_ptr<GByte, decltype(&VSIFree)> owner(bytes, VSIFree);
  return was_read ? std::string(reinterpret_cast<const char*>(bytes), size) : "";
}

void refuse_if_larger(const std::filesystem::path& file, core::TextLimit limit) {
  std::error_code ignored;
  double bytes = std::filesystem::is_regular_file(file, ignored)
                     ? static_cast<double>(std::filesystem::file_size(file, ignored))
                     : 0.0;
  const std::string inside = inside_zip(file);
  const std::set<std::string> members = members_of(inside);
  if (!members.empty()) bytes = 0.0;
  for (const std::string& member : members) {
    if (VSIStatBufL status; VSIStatL((inside + member).c_str(), &status) == 0)
      bytes += static_cast<double>(status.st_size);
  }
  if (bytes > 1e6 * static_cast<double>(limit.mb))
    throw core::InputError({file.string()},
                           fmt::format("unpacked, it is larger than the limit of {} MB for {}",
                                       limit.mb, limit.format));
}

void refuse_if_damaged(const std::filesystem::path& file, const std::string& member) {
  const std::string ending = core::lower_ending(file);
  const bool is_zip =
      std::set<std::string>{".zip", ".kmz", ".xlsx", ".xlsm", ".ods"}.contains(ending);
  if (is_zip ? is_whole_zip(file, member) : ending != ".gz" || is_whole_gzip(file)) return;
  throw core::InputError({file.string()},
                         "is truncated or damaged: it does not match its own checksum");
}

MemoryFile::MemoryFile(const std::string& file_name, std::string bytes) : bytes_(std::move(bytes)) {
  // GDAL remembers what an archive held by its name, so none is used twice.
  static std::atomic<std::uint64_t> count;
  gdal_name_ = fmt::format("/vsimem/{}/{}", ++count, file_name);
  if (bytes_.empty()) return;
  VSIFCloseL(VSIFileFromMemBuffer(gdal_name_.c_str(), reinterpret_cast<GByte*>(bytes_.data()),
                                  bytes_.size(), FALSE));
}

MemoryFile::~MemoryFile() { VSIUnlink(gdal_name_.c_str()); }

void MemoryFile::add_member(const std::string& member, const std::string& bytes) const {
  VSILFILE* file = VSIFOpenL((inside_zip(gdal_name_) + member).c_str(), "wb");
  if (file == nullptr) return;
  VSIFWriteL(bytes.data(), 1, bytes.size(), file);
  VSIFCloseL(file);
}

}  // namespace guardband::geo
