#include "guardband/core/text_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cstdint>
#include <fstream>

#include "guardband/core/code_page.hpp"
#include "guardband/core/error.hpp"
#include "guardband/core/provenance.hpp"

namespace guardband::core {
namespace {

using namespace std::string_view_literals;

constexpr std::array blank_marks{" "sv, "\t"sv, "\n"sv, "\r"sv, "\u00a0"sv, "\u202f"sv, "\u200b"sv};

std::string read_bytes(const std::filesystem::path& path, TextLimit limit) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored))
    throw InputError({path}, "is a folder, not a file");
  std::ifstream file(path, std::ios::binary);
  if (!file) throw InputError({path}, "cannot be read: " + std::generic_category().message(errno));

  const std::size_t max_bytes = limit.mb * 1'000'000;
  const bool is_regular = std::filesystem::is_regular_file(path, ignored);
  const std::uintmax_t size = is_regular ? std::filesystem::file_size(path, ignored) : 0;
  std::string bytes;
  std::array<char, 65536> block{};
  // Only the pages that are filled take memory, and the text is then never moved.
  if (size <= max_bytes) bytes.reserve((is_regular ? size : max_bytes) + block.size());
  while (file && size <= max_bytes && bytes.size() <= max_bytes) {
    file.read(block.data(), block.size());
    bytes.append(block.data(), static_cast<std::size_t>(file.gcount()));
  }
  if (file.bad()) throw InputError({path}, "cannot be read to its end");
  if (size > max_bytes || bytes.size() > max_bytes) {
    throw InputError(
        {path}, fmt::format("is larger than the limit of {} MB for {}", limit.mb, limit.format));
  }
  if (is_regular) note_input_file(path);  // A pipe cannot be read again for its checksum.
  return bytes;
}

void make_line_ends_plain(std::string& text) {
  std::size_t first = 0;
  while (std::string_view(text).substr(first).starts_with("\ufeff")) first += "\ufeff"sv.size();
  if (text.ends_with('\x1A')) text.pop_back();  // how DOS ends a file
  if (first == 0 && text.find('\r') == std::string::npos) return;
  std::size_t kept = 0;
  for (std::size_t i = first; i < text.size(); ++i) {
    if (text[i] != '\r' || text[i + 1] != '\n') text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

}  // namespace

std::string read_text_file(const std::filesystem::path& path) {
  return read_text_file(path, {max_text_file_mb, "a text file"});
}

std::string read_text_file(const std::filesystem::path& path, TextLimit limit) {
  std::string bytes = read_bytes(path, limit);
  if (bytes.starts_with("PK\3\4"))
    throw InputError({path}, "is a workbook or an archive, not text; save it as CSV");
  if (static_cast<std::size_t>(std::ranges::count(bytes, '\n')) > limit.lines)
    throw InputError({path}, fmt::format("has more than the limit of {} lines for {}", limit.lines,
                                         limit.format));
  std::string text = decoded(std::move(bytes), path);
  make_line_ends_plain(text);
  if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
    const auto line = 1 + std::ranges::count(std::string_view(text).substr(0, zero), '\n');
    throw InputError({path, static_cast<int>(line)}, "has a zero byte, so it is not a text file");
  }
  return text;
}

std::string_view trimmed(std::string_view text) {
  const auto is_visible = [](char letter) { return letter > ' ' && letter < '\x7f'; };
  if (text.empty() || (is_visible(text.front()) && is_visible(text.back()))) return text;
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

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lower;
}

std::string lower_ending(const std::filesystem::path& file) {
  return lower_case(file.extension().string());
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
