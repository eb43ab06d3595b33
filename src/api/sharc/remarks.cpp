#include "api/sharc/remarks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <span>

namespace guardband::api::sharc {
namespace {

std::string located(const std::filesystem::path& file, const Remark& remark) {
  return core::locate({file, remark.line}, fmt::format("{}: {}", remark.name, remark.cause));
}

std::string named_briefly(std::span<const Remark> remarks) {
  constexpr std::size_t most_bytes = 450;
  std::vector<std::string> names;
  std::size_t bytes = 0;
  std::size_t fitting = 1;
  for (const Remark& remark : remarks) {
    names.push_back(remark.line == 0 ? remark.name
                                     : fmt::format("{} (line {})", remark.name, remark.line));
    bytes += names.back().size() + 2;
    if (bytes <= most_bytes) fitting = names.size();
  }
  return core::listed(names, fitting);
}

}  // namespace

void sort_by_line(std::vector<Remark>& remarks) {
  std::ranges::stable_sort(remarks, {}, [](const Remark& remark) {
    return remark.line == 0 ? std::numeric_limits<int>::max() : remark.line;
  });
}

core::InputError error_of(const std::filesystem::path& file, const std::vector<Remark>& faults) {
  if (faults.size() == 1) return core::InputError(located(file, faults.front()));
  const auto with_causes = [&](std::size_t count) {
    std::string text = fmt::format("{}: {} faults", file.string(), faults.size());
    for (const Remark& fault : std::span(faults).first(count))
      text += "\n  " + located(file.filename(), fault);
    if (count == faults.size()) return text;
    return text + "\n  also: " + named_briefly(std::span(faults).subspan(count));
  };
  std::size_t count = std::min(faults.size(), max_whole_remarks);
  std::string text = with_causes(count);
  while (count > 1 && core::shortened(text) != text) text = with_causes(--count);
  return core::InputError(text);
}

std::vector<std::string> warnings_of(const std::filesystem::path& file,
                                     const std::vector<Remark>& remarks, std::string_view rest) {
  const std::size_t count = std::min(remarks.size(), max_whole_remarks);
  std::vector<std::string> warnings;
  for (const Remark& remark : std::span(remarks).first(count))
    warnings.push_back(located(file, remark));
  if (count < remarks.size()) {
    warnings.push_back(core::locate(
        {file}, fmt::format("{}: {}", rest, named_briefly(std::span(remarks).subspan(count)))));
  }
  return warnings;
}

}  // namespace guardband::api::sharc
