#include "radio/antenna/msi.hpp"

#include <fmt/core.h>

#include <sstream>
#include <vector>

#include "guardband/core/error.hpp"
#include "guardband/core/text_file.hpp"
#include "guardband/core/units.hpp"

namespace guardband::radio {
namespace {

struct MsiLine {
  /// Some makers write decimal commas; no number in these files has thousands.
  [[nodiscard]] double number(std::size_t index, double least, double most) const {
    std::string word = index < words.size() ? words[index] : "";
    std::ranges::replace(word, ',', '.');
    const double value = core::parse_number(word).value_or(std::nan(""));
    if (value >= least && value <= most) return value;
    throw core::InputError(
        where, fmt::format("\"{:.20}\" is not a number from {} to {}", word, least, most));
  }

  std::vector<std::string> words;
  core::Location where;
};

using MsiLines = std::vector<MsiLine>;

MsiLines read_msi_lines(const std::filesystem::path& file) {
  std::istringstream text(core::read_text_file(file));
  MsiLines lines;
  core::Location where{file};
  for (std::string line; std::getline(text, line);) {
    ++where.line;
    std::istringstream words(line);
    MsiLine split{{std::istream_iterator<std::string>(words), {}}, where};
    if (!split.words.empty()) lines.push_back(std::move(split));
  }
  return lines;
}

MsiLines::const_iterator find_keyword(const MsiLines& lines, std::string_view keyword) {
  return std::ranges::find(lines, keyword,
                           [](const MsiLine& line) { return core::fold_name(line.words[0]); });
}

Cut read_msi_cut(const MsiLines& lines, MsiLines::const_iterator heading) {
  const auto count = static_cast<std::ptrdiff_t>(heading->number(1, 1, 1e6));
  if (lines.end() - heading <= count) {
    throw core::InputError(heading->where,
                           fmt::format("the file ends before these {} angles do", count));
  }
  Cut cut;
  for (auto line = heading + 1; line <= heading + count; ++line) {
    // A loss is positive; a little gain is the rounding of the peak.
    cut.emplace(core::wrap_deg(line->number(0, -360, 360)), line->number(1, -1, 300));
  }
  close_circle(cut);
  return cut;
}

/// In dBd unless it says dBi, which may be joined to the number.
double read_msi_gain_dbi(MsiLine line) {
  constexpr double dipole_dbi = 2.15;
  const bool is_dbi = core::fold_name(line.words.back()).ends_with("dbi");
  if (line.words.size() > 1)
    line.words[1].resize(std::min(line.words[1].find_first_of("dD"), line.words[1].size()));
  return line.number(1, -50, 100) + (is_dbi ? 0.0 : dipole_dbi);
}

}  // namespace

double MsiPattern::loss_db(double azimuth_deg, double elevation_deg) const {
  // The horizontal cut already holds the loss to the rear, so only the shape of the vertical cut's
  // rear half is added.
  const double ahead_db = level_db(vertical_loss_db, -elevation_deg);
  const double behind_db = level_db(vertical_loss_db, core::wrap_deg(180.0 + elevation_deg)) -
                           level_db(vertical_loss_db, 180.0) + level_db(vertical_loss_db, 0.0);
  const double sum_db = level_db(horizontal_loss_db, -azimuth_deg) +
                        std::lerp(ahead_db, behind_db, abs(azimuth_deg) / 180.0);
  return max(min(sum_db, deepest_db), 0.0);
}

std::optional<MsiPattern> read_msi(const std::filesystem::path& file) {
  const MsiLines lines = read_msi_lines(file);
  const auto horizontal = std::ranges::find_if(lines, [](const MsiLine& line) {
    return line.words.size() == 2 && core::fold_name(line.words[0]) == "horizontal" &&
           core::parse_number(line.words[1]);
  });
  if (horizontal == lines.end()) return std::nullopt;
  const auto vertical = find_keyword(lines, "vertical");
  if (vertical == lines.end()) throw core::InputError({file}, "there is no VERTICAL cut");

  MsiPattern pattern{.horizontal_loss_db = read_msi_cut(lines, horizontal),
                     .vertical_loss_db = read_msi_cut(lines, vertical)};
  pattern.deepest_db =
      max(highest_db(pattern.horizontal_loss_db), highest_db(pattern.vertical_loss_db));
  const auto gain = find_keyword(lines, "gain");
  if (gain != lines.end()) pattern.gain_dbi = read_msi_gain_dbi(*gain);
  return pattern;
}

}  // namespace guardband::radio
