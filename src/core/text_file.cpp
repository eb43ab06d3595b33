#include "guardband/core/text_file.hpp"

#include <charconv>
#include <fstream>
#include <iterator>

#include "guardband/core/error.hpp"
#include "guardband/core/provenance.hpp"

namespace guardband::core {

std::string read_text_file(const std::filesystem::path& path) {
  std::ifstream file(path);
  if (!file) throw InputError({path}, "cannot be read");
  note_input_file(path);
  return {std::istreambuf_iterator<char>(file), {}};
}

std::optional<double> parse_number(std::string_view text) {
  double number = 0.0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error != std::errc() || end != text.end()) return std::nullopt;
  return number;
}

std::string fold_name(std::string_view name) {
  std::string folded;
  for (const char letter : name) {
    if (letter != ' ') folded += static_cast<char>(std::tolower(letter));
  }
  return folded;
}

}  // namespace guardband::core
