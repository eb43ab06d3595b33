// Patterns from users' files, whose content tells their format.

#include <array>

#include "guardband/core/text_file.hpp"
#include "radio/antenna/files/gain_table.hpp"
#include "radio/antenna/files/plane_cuts.hpp"

namespace guardband::radio {
namespace {

struct MakersFormat {
  core::TextLimit limit;
  bool (*matches)(const PatternFile&);
  PlaneCuts (*read)(const PatternFile&);
};

constexpr std::array makers_formats{
    MakersFormat{{2, "an MSI file"}, is_msi, read_msi},
    MakersFormat{{4, "an NSMA file"}, is_nsma, read_nsma},
    MakersFormat{{1, "a Radio Mobile file"}, is_radio_mobile, read_radio_mobile}};

bool has_makers_ending(const std::filesystem::path& path) {
  constexpr auto endings =
      std::to_array<std::string_view>({".msi", ".pln", ".pla", ".adf", ".nsm", ".nsma", ".ant"});
  return std::ranges::count(endings, core::lower_ending(path)) > 0;
}

}  // namespace

PatternPointer read_measured(const job::Section& antenna, double freq_mhz) {
  const std::filesystem::path path = antenna.path("file");
  // A calculator that is given no frequency passes 1 MHz.
  PatternFile file{antenna, freq_mhz > 1.0 ? std::optional(freq_mhz) : std::nullopt, path,
                   core::read_text_file(path, {16, "an antenna pattern"})};
  if (file.text.empty()) file.fail("is empty");
  for (const auto& [limit, matches, read] : makers_formats) {
    if (!matches(file)) continue;
    if (file.text.size() > limit.mb * 1'000'000)
      file.fail(fmt::format("is larger than the limit of {} MB for {}", limit.mb, limit.format));
    return pattern_from_cuts(file, read(file));
  }
  try {
    return read_gain_table(file);
  } catch (const core::InputError& error) {
    if (!has_makers_ending(path)) throw;
    file.fail(fmt::format(
        "has no HORIZONTAL as MSI has, no cuts as NSMA has, and not one number a line as Radio "
        "Mobile has. Nor is it a table: {}",
        error.what()));
  }
}

}  // namespace guardband::radio
