// SHARC 2020 reads its files with Python's configparser.

#include <sstream>

#include "api/sharc/entries.hpp"
#include "guardband/core/error.hpp"

namespace guardband::api::sharc {

Entries read_ini_entries(const std::filesystem::path& file) {
  std::istringstream text(core::read_text_file(file, parameter_file_limit));
  Entries entries(file);
  std::string section;
  int line_number = 0;
  for (std::string raw; std::getline(text, raw);) {
    ++line_number;
    const std::string_view line = core::trimmed(raw);
    if (line.empty() || line.front() == '#' || line.front() == ';') continue;
    const std::size_t close = line.find(']');
    if (line.front() == '[' && close != std::string_view::npos) {
      section = core::trimmed(line.substr(1, close - 1));
      continue;
    }
    const std::size_t sign = line.find_first_of("=:");
    if (section.empty()) {
      if (line.find('=') == std::string_view::npos) continue;  // A title.
      throw core::InputError({file, line_number}, "expected a section such as [GENERAL] first");
    }
    // A line that is no assignment is kept as a key, and refused only if its section is in use.
    Entry entry{section + "." + std::string(core::trimmed(line.substr(0, sign))), {}, line_number};
    if (sign != std::string_view::npos) {
      std::string_view value = line.substr(sign + 1);
      value = core::trimmed(value.substr(0, value.find_first_of("#;")));
      if (value.size() >= 2 && value.front() == '"' && value.back() == '"') {
        value = value.substr(1, value.size() - 2);
      }
      entry.texts.emplace_back(value);
    }
    entries.spend(entry.name, line_number);
    entries.add(std::move(entry));
  }
  return entries;
}

}  // namespace guardband::api::sharc
