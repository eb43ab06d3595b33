#pragma once

// Text that is not UTF-8.

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "guardband/core/error.hpp"

namespace guardband::core {

/// While it lives, this thread takes unmarked text that is not UTF-8 to be in one code page.
class CodePageScope {
 public:
  /// With no name that is Windows-1252, as it is outside any scope, and the scope keeps the names
  /// of the files so read. Throws InputError, at `where`, if the name is of no known code page.
  explicit CodePageScope(std::string_view name = {}, const Location& where = {});
  CodePageScope(const CodePageScope&) = delete;
  CodePageScope& operator=(const CodePageScope&) = delete;
  ~CodePageScope();

  /// One for each file whose code page had to be assumed.
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  friend std::string decoded(std::string bytes, const std::string& file);

  std::string name_;
  std::set<std::string> guessed_files_;
  CodePageScope* outer_;
};

/// Bytes of a file as UTF-8: from UTF-8, from UTF-16 or UTF-32 with or without a byte-order mark,
/// or else from the scope's code page. Throws InputError if they are none of these.
[[nodiscard]] std::string decoded(std::string bytes, const std::string& file);

[[nodiscard]] bool is_utf8(std::string_view text);
/// For all that we write: each byte that is not part of UTF-8 becomes its letter in Latin-1.
[[nodiscard]] std::string valid_utf8(std::string_view text);

}  // namespace guardband::core
