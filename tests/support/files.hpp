#pragma once

// Test programs run in the root of the checkout.

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>

namespace guardband::testing {

/// A file among the reference values, papers and terrain, which are not part of the project.
inline std::filesystem::path shared_path(std::string_view relative) {
  const char* folder = std::getenv("GUARDBAND_SHARED");
  return std::filesystem::absolute(folder != nullptr ? folder : "../shared") / relative;
}

/// The fixture of tests that need those files: `using Gases = testing::WithSharedData;`.
class WithSharedData : public ::testing::Test {
 protected:
  void SetUp() override {
    if (std::filesystem::exists(shared_path("reference"))) return;
    const std::string reason =
        "no reference data in " + shared_path("").string() + "; set GUARDBAND_SHARED";
    // Nobody reads the list of skipped tests in CI, so it would pass without having checked them.
    const char* ci = std::getenv("CI");
    if (ci != nullptr && std::string_view(ci) == "true") FAIL() << reason;
    GTEST_SKIP() << reason;
  }
};

/// A new folder that is removed with all it holds.
class ScratchFolder {
 public:
  ScratchFolder() {
    std::string name = std::filesystem::temp_directory_path() / "guardband-test-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
    path_ = name;
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  std::filesystem::path write(std::string_view name, std::string_view bytes) {
    std::ofstream(path_ / name, std::ios::binary) << bytes;
    return path_ / name;
  }

 private:
  std::filesystem::path path_;
};

}  // namespace guardband::testing
