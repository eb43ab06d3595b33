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

struct InputList {
  std::mutex mutex;
  std::map<std::string, std::string> sha256_by_path;  ///< Empty until the file is first read.
  InputList* included = nullptr;
};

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

InputList*& current_inputs() {
  static InputList outside_any_scope;
  thread_local InputList* current = &outside_any_scope;
  return current;
}

}  // namespace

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

InputScope::InputScope(Outer outer)
    : list_(std::make_unique<InputList>()), outer_(current_inputs()) {
  if (outer == Outer::included) list_->included = outer_;
  current_inputs() = list_.get();
}

InputScope::~InputScope() { current_inputs() = outer_; }

void note_input_file(const std::filesystem::path& path) {
  // A pipe cannot be read a second time.
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return;
  InputList& list = *current_inputs();
  const std::scoped_lock lock(list.mutex);
  list.sha256_by_path.try_emplace(std::filesystem::absolute(path).lexically_normal());
}

void forget_input_file(const std::filesystem::path& path) {
  for (InputList* list = current_inputs(); list != nullptr; list = list->included) {
    const std::scoped_lock lock(list->mutex);
    list->sha256_by_path.erase(std::filesystem::absolute(path).lexically_normal());
  }
}

std::vector<InputChecksum> input_checksums(const std::map<std::string, std::string>& taken) {
  std::map<std::string, std::string> found;
  for (InputList* list = current_inputs(); list != nullptr; list = list->included) {
    const std::scoped_lock lock(list->mutex);
    for (auto& [path, sha256] : list->sha256_by_path) {
      if (found.contains(path)) continue;
      // A file that has since been removed was last used with the checksum that it had then.
      if (sha256.empty() || std::filesystem::exists(path))
        sha256 = taken.contains(path) ? taken.at(path) : file_sha256(path);
      found[path] = sha256;
    }
  }
  std::vector<InputChecksum> checksums;
  checksums.reserve(found.size());
  for (const auto& [path, sha256] : found) checksums.push_back({path, sha256});
  return checksums;
}

std::vector<std::string> input_paths() {
  InputList& list = *current_inputs();
  const std::scoped_lock lock(list.mutex);
  std::vector<std::string> paths;
  paths.reserve(list.sha256_by_path.size());
  for (const auto& [path, sha256] : list.sha256_by_path) paths.push_back(path);
  return paths;
}

std::size_t input_file_count() {
  InputList& list = *current_inputs();
  const std::scoped_lock lock(list.mutex);
  return list.sha256_by_path.size();
}

std::string sha256_hex(std::string_view bytes) {
  Sha256 checksum;
  checksum.add(bytes);
  return checksum.hex();
}

std::string_view program_version() { return GUARDBAND_VERSION; }

}  // namespace guardband::core
