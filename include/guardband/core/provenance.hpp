#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace guardband::core {

struct InputChecksum {
  std::string path;
  std::string sha256;  ///< As sha256sum prints it.
};

/// Records that a result relies on a file: in this thread's innermost InputScope, or else in a list
/// that the process keeps. Thread-safe. A study names its files on the thread that builds it, so
/// that every rank has the same list.
void note_input_file(const std::filesystem::path& path);
void forget_input_file(const std::filesystem::path& path);

/// The files noted there so far, in order of their absolute paths. Each call reads them again, but
/// for those whose checksums the caller has just taken.
[[nodiscard]] std::vector<InputChecksum> input_checksums(
    const std::map<std::string, std::string>& taken = {});
[[nodiscard]] std::string file_sha256(const std::string& path);

/// Those in the innermost of those lists, and how many they are.
[[nodiscard]] std::vector<std::string> input_paths();
[[nodiscard]] std::size_t input_file_count();

struct InputList;

/// While it lives, the files that this thread notes go into a list of its own, which ends with it.
/// This keeps the inputs of one run out of the result of the next.
class InputScope {
 public:
  /// Whether input_checksums() also lists the files that were noted outside this scope.
  enum class Outer { hidden, included };

  explicit InputScope(Outer outer = Outer::hidden);
  InputScope(const InputScope&) = delete;
  InputScope& operator=(const InputScope&) = delete;
  ~InputScope();

 private:
  std::unique_ptr<InputList> list_;
  InputList* outer_;
};

[[nodiscard]] std::string sha256_hex(std::string_view bytes);

[[nodiscard]] std::string_view program_version();

}  // namespace guardband::core
