#pragma once

// What the readers of SHARC's two formats give.

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "guardband/core/text_file.hpp"

namespace guardband::api::sharc {

/// SHARC's largest files have 72 kB and under 1,000 keys.
inline constexpr core::TextLimit parameter_file_limit{1, "a parameter file of SHARC"};
inline constexpr std::size_t max_name_length = 200;

/// One value of a SHARC file, as it is written.
struct Entry {
  std::string name;                ///< With its section, joined by dots.
  std::vector<std::string> texts;  ///< One, or those of a list; none for a null.
  int line = 0;
};

/// Something to be said of a key: a fault, or a warning.
struct Remark {
  std::string name;
  std::string cause;
  int line = 0;
};

/// It refuses to grow vast, as it could from a small file with aliases or a long section name.
class Entries {
 public:
  explicit Entries(std::filesystem::path file) : file_(std::move(file)) {}

  void add(Entry entry);
  /// Notes a value that may not be what its writer meant.
  void add(Remark remark);
  /// Counts a text that an entry is about to take.
  void spend(std::string_view text, int line);

  [[nodiscard]] const std::vector<Entry>& all() const { return entries_; }
  [[nodiscard]] const std::vector<Remark>& remarks() const { return remarks_; }

 private:
  std::filesystem::path file_;
  std::vector<Entry> entries_;
  std::vector<Remark> remarks_;
  std::size_t bytes_ = 0;
};

[[nodiscard]] Entries read_ini_entries(const std::filesystem::path& file);
[[nodiscard]] Entries read_yaml_entries(const std::filesystem::path& file);

/// The part of a name before its first dot.
[[nodiscard]] std::string section_of(std::string_view name);

}  // namespace guardband::api::sharc
