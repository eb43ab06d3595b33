#include "guardband/core/text_file.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cstdint>
#include <fstream>

#include "guardband/core/error.hpp"
#include "guardband/core/provenance.hpp"

namespace guardband::core {
namespace {

using namespace std::string_view_literals;

constexpr std::array blank_marks{" "sv, "\t"sv, "\n"sv, "\r"sv, "\u00a0"sv, "\u202f"sv, "\u200b"sv};

std::string read_bytes(const std::filesystem::path& path) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored))
    throw InputError({path}, "is a folder, not a file");
  std::ifstream file(path, std::ios::binary);
  if (!file) throw InputError({path}, "cannot be read: " + std::generic_category().message(errno));

  constexpr std::size_t max_bytes = max_text_file_mb * 1'000'000;
  const bool is_regular = std::filesystem::is_regular_file(path, ignored);
  const std::uintmax_t size = is_regular ? std::filesystem::file_size(path, ignored) : 0;
  std::string bytes;
  std::array<char, 65536> block{};
  while (file && size <= max_bytes && bytes.size() <= max_bytes) {
    file.read(block.data(), block.size());
    bytes.append(block.data(), static_cast<std::size_t>(file.gcount()));
  }
  if (file.bad()) throw InputError({path}, "cannot be read to its end");
  if (size > max_bytes || bytes.size() > max_bytes) {
    throw InputError(
        {path}, fmt::format("is larger than the limit of {} MB for a text file", max_text_file_mb));
  }
  if (is_regular) note_input_file(path);  // A pipe cannot be read again for its checksum.
  return bytes;
}

/// Appends the bytes to `text` as UTF-8, up to the first that is not valid. True if all were.
bool decode(std::string& bytes, const char* encoding, std::string& text) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw std::runtime_error(fmt::format("the C library cannot decode {}", encoding));
  }
  char* input = bytes.data();
  std::size_t input_left = bytes.size();
  std::array<char, 65536> block{};
  for (bool is_going = true; is_going && input_left > 0;) {
    char* output = block.data();
    std::size_t output_left = block.size();
    is_going = iconv(converter, &input, &input_left, &output, &output_left) == 0 || errno == E2BIG;
    text.append(block.data(), output);
  }
  iconv_close(converter);
  return input_left == 0;
}

/// The encoding that a byte-order mark declares, or that zero bytes betray; else null.
const char* marked_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xEF\xBB\xBF")) return "UTF-8";
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  const std::size_t pairs = std::min<std::size_t>(bytes.size() / 2, 200);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < 2 * pairs; ++i) zeros[i % 2] += bytes[i] == '\0' ? 1 : 0;
  if (2 * zeros[1] > pairs && zeros[0] == 0) return "UTF-16LE";
  if (2 * zeros[0] > pairs && zeros[1] == 0) return "UTF-16BE";
  return nullptr;
}

std::string with_plain_line_ends(std::string_view text) {
  while (text.starts_with("\ufeff")) text.remove_prefix("\ufeff"sv.size());
  if (text.ends_with('\x1A')) text.remove_suffix(1);  // how DOS ends a file
  std::string plain;
  plain.reserve(text.size());
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text.substr(i, 2) != "\r\n") plain += text[i] == '\r' ? '\n' : text[i];
  }
  return plain;
}

int last_line_of(std::string_view text) {
  return 1 + static_cast<int>(std::ranges::count(text, '\n'));
}

}  // namespace

std::string read_text_file(const std::filesystem::path& path) {
  std::string bytes = read_bytes(path);
  const char* marked = marked_encoding(bytes);
  std::string text;
  bool is_whole = decode(bytes, marked != nullptr ? marked : "UTF-8", text);
  if (!is_whole && marked == nullptr) {
    text.clear();
    is_whole = decode(bytes, "WINDOWS-1252", text);
  }
  text = with_plain_line_ends(text);
  if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
    throw InputError({path, last_line_of(text.substr(0, zero))},
                     bytes.starts_with("PK")
                         ? "is a workbook or an archive, not text; save it as CSV"
                         : "has a zero byte, so it is not a text file");
  }
  if (!is_whole) {
    throw InputError({path, last_line_of(text)},
                     fmt::format("is not valid {}; save it as UTF-8",
                                 marked != nullptr ? marked : "UTF-8 or Windows-1252"));
  }
  return text;
}

std::string_view trimmed(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view blank : blank_marks) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::optional<double> parse_number(std::string_view text) {
  text = trimmed(text);
  double sign = 1.0;
  for (const std::string_view mark : {"+"sv, "-"sv, "\u2212"sv}) {
    if (!text.starts_with(mark)) continue;
    text.remove_prefix(mark.size());
    sign = mark == "+" ? 1.0 : -1.0;
    break;
  }
  double number = 0.0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error != std::errc() || end != text.end() || text.starts_with('-')) return std::nullopt;
  return sign * number;
}

std::string fold_name(std::string_view name) {
  std::string folded;
  for (name = trimmed(name); !name.empty(); name = trimmed(name.substr(1))) {
    const char letter = name.front();
    if ("_-()[]"sv.find(letter) != std::string_view::npos) continue;
    folded += letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  }
  return folded;
}

}  // namespace guardband::core
