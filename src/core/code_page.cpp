#include "guardband/core/code_page.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>

#include "guardband/core/text_file.hpp"

namespace guardband::core {
namespace {

using namespace std::string_view_literals;

constexpr const char* usual_code_page = "Windows-1252";

CodePageScope*& current_code_page() {
  thread_local CodePageScope* current = nullptr;
  return current;
}

bool has_failed(iconv_t converter) { return reinterpret_cast<std::intptr_t>(converter) == -1; }

/// As the C library spells it; empty if it has no such code page.
std::string library_name(std::string_view name) {
  // A slash would bring in the library's options, such as to drop letters.
  if (name.find('/') != std::string_view::npos) return "";
  for (const std::string& spelling :
       {"CP" + std::string(name), std::string(name), fold_name(name)}) {
    iconv_t converter = iconv_open("UTF-8", spelling.c_str());
    if (has_failed(converter)) continue;
    iconv_close(converter);
    return spelling;
  }
  return "";
}

/// The length of the UTF-8 sequence that starts the text, or 0 if it is not one: RFC 3629, §4.
std::size_t letter_size(std::string_view text) {
  const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(text[i]); };
  if (byte(0) < 0x80) return 1;
  const std::size_t size = byte(0) < 0xE0 ? 2 : byte(0) < 0xF0 ? 3 : 4;
  if (byte(0) < 0xC2 || byte(0) > 0xF4 || text.size() < size) return 0;
  const int least = byte(0) == 0xE0 ? 0xA0 : byte(0) == 0xF0 ? 0x90 : 0x80;
  const int most = byte(0) == 0xED ? 0x9F : byte(0) == 0xF4 ? 0x8F : 0xBF;
  if (byte(1) < least || byte(1) > most) return 0;
  for (std::size_t i = 2; i < size; ++i) {
    if (byte(i) < 0x80 || byte(i) > 0xBF) return 0;
  }
  return size;
}

/// Appends the bytes to `text` as UTF-8, up to the first that is not valid. True if all were.
bool decode(std::string& bytes, const char* encoding, std::string& text) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (has_failed(converter)) {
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

}  // namespace

CodePageScope::CodePageScope(std::string_view name, const Location& where)
    : name_(name.empty() ? "" : library_name(name)), outer_(current_code_page()) {
  if (name_.empty() && !name.empty()) {
    throw InputError(where, fmt::format("code_page: \"{:.40}\" is no known code page; write one "
                                        "such as Windows-1251, ISO-8859-2 or Shift_JIS",
                                        name));
  }
  current_code_page() = this;
}

CodePageScope::~CodePageScope() { current_code_page() = outer_; }

std::vector<std::string> CodePageScope::warnings() const {
  std::vector<std::string> all;
  all.reserve(guessed_files_.size());
  for (const std::string& file : guessed_files_) {
    all.push_back(
        locate({file},
               fmt::format(
                   "is not UTF-8, and was read as {}; if its letters come out wrong, set code_page",
                   usual_code_page)));
  }
  return all;
}

std::string decoded(std::string bytes, const std::string& file) {
  const char* marked = marked_encoding(bytes);
  if ((marked == nullptr || marked == "UTF-8"sv) && is_utf8(bytes)) return bytes;

  CodePageScope* scope = current_code_page();
  const bool is_stated = scope != nullptr && !scope->name_.empty();
  const char* code_page = is_stated ? scope->name_.c_str() : usual_code_page;
  std::string text;
  text.reserve(bytes.size() + bytes.size() / 8);
  if (!decode(bytes, marked != nullptr ? marked : code_page, text)) {
    throw InputError(
        {file, 1 + static_cast<int>(std::ranges::count(text, '\n'))},
        marked != nullptr
            ? fmt::format("is not valid {}; save it as UTF-8", marked)
            : fmt::format("is not valid UTF-8 or {}; save it as UTF-8, or set code_page",
                          code_page));
  }
  if (marked == nullptr && scope != nullptr && !is_stated) scope->guessed_files_.insert(file);
  return text;
}

bool is_utf8(std::string_view text) {
  if (std::ranges::all_of(text, [](char byte) { return (byte & 0x80) == 0; })) return true;
  while (!text.empty()) {
    const std::size_t size = letter_size(text);
    if (size == 0) return false;
    text.remove_prefix(size);
  }
  return true;
}

std::string valid_utf8(std::string_view text) {
  std::string valid;
  valid.reserve(text.size());
  while (!text.empty()) {
    const std::size_t size = letter_size(text);
    const auto byte = static_cast<unsigned char>(text.front());
    if (size == 0)
      valid += {static_cast<char>(0xC0U | (byte >> 6U)), static_cast<char>(byte & 0xBFU)};
    valid += text.substr(0, size);
    text.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return valid;
}

}  // namespace guardband::core
