#include "api/sharc/entries.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "guardband/core/error.hpp"
#include "guardband/core/text_file.hpp"

namespace guardband::api::sharc {

void Entries::add(Entry entry) {
  constexpr std::size_t max_entries = 20'000;
  if (entries_.size() >= max_entries) {
    throw core::InputError({file_, entry.line},
                           fmt::format("a parameter file may have {} keys at most", max_entries));
  }
  if (entry.name.size() > max_name_length) {
    // Such a name is no key of SHARC's, but may stand in a section that is not in use.
    entry.name = fmt::format("{:.{}}...", entry.name, max_name_length);
  }
  std::ranges::replace(entry.name, ' ', '_');
  entries_.push_back(std::move(entry));
}

void Entries::add(Remark remark) {
  spend(remark.name, remark.line);
  remarks_.push_back(std::move(remark));
}

void Entries::spend(std::string_view text, int line) {
  constexpr std::size_t max_mb = 10;
  bytes_ += sizeof(std::string) + text.size();
  if (bytes_ > max_mb * 1'000'000) {
    throw core::InputError(
        {file_, line},
        fmt::format("too large for a parameter file: written out, its keys and values pass {} MB",
                    max_mb));
  }
}

std::string section_of(std::string_view name) {
  return core::lower_case(name.substr(0, name.find('.')));
}

}  // namespace guardband::api::sharc
