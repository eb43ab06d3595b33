#include "guardband/core/provenance.hpp"

#include <fmt/format.h>
#include <openssl/evp.h>

#include <array>
#include <fstream>
#include <map>
#include <memory>
#include <mutex>

#include "guardband/core/error.hpp"

namespace guardband::core {
namespace {

class Sha256 {
 public:
  Sha256() { require(EVP_DigestInit_ex(context_.get(), EVP_sha256(), nullptr)); }

  void add(std::string_view bytes) {
    require(EVP_DigestUpdate(context_.get(), bytes.data(), bytes.size()));
  }

  [[nodiscard]] std::string hex() {
    std::array<unsigned char, 32> digest{};
    require(EVP_DigestFinal_ex(context_.get(), digest.data(), nullptr));
    return fmt::format("{:02x}", fmt::join(digest, ""));
  }

 private:
  static void require(int status) {
    if (status != 1) throw std::runtime_error("OpenSSL cannot compute a SHA-256 checksum");
  }

  std::unique_ptr<EVP_MD_CTX, decltype(&EVP_MD_CTX_free)> context_{EVP_MD_CTX_new(),
                                                                   EVP_MD_CTX_free};
};

std::string file_sha256(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw InputError({path}, "cannot be read for its checksum");
  Sha256 checksum;
  std::vector<char> block(std::size_t{1} << 16);
  do {
    file.read(block.data(), std::ssize(block));
    checksum.add({block.data(), static_cast<std::size_t>(file.gcount())});
  } while (file);
  return checksum.hex();
}

struct InputFiles {
  std::mutex mutex;
  std::map<std::string, std::string> sha256_by_path;
};

InputFiles& input_files() {
  static InputFiles files;
  return files;
}

}  // namespace

void note_input_file(const std::filesystem::path& path) {
  // A pipe cannot be read a second time.
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return;
  const std::scoped_lock lock(input_files().mutex);
  input_files().sha256_by_path.try_emplace(std::filesystem::absolute(path).lexically_normal());
}

void forget_input_file(const std::filesystem::path& path) {
  const std::scoped_lock lock(input_files().mutex);
  input_files().sha256_by_path.erase(std::filesystem::absolute(path).lexically_normal());
}

std::vector<InputChecksum> input_checksums() {
  const std::scoped_lock lock(input_files().mutex);
  std::vector<InputChecksum> checksums;
  for (auto& [path, sha256] : input_files().sha256_by_path) {
    if (sha256.empty()) sha256 = file_sha256(path);
    checksums.push_back({path, sha256});
  }
  return checksums;
}

std::string sha256_hex(std::string_view bytes) {
  Sha256 checksum;
  checksum.add(bytes);
  return checksum.hex();
}

std::string_view program_version() { return GUARDBAND_VERSION; }

}  // namespace guardband::core
