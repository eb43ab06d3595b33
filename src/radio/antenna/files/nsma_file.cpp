#include "radio/antenna/files/nsma_file.hpp"

#include <array>
#include <set>

#include "guardband/core/text_file.hpp"

namespace guardband::radio {
namespace {

struct NsmaField {
  std::string tag;
  std::string_view value;  ///< The first; a second is its tolerance.
};

NsmaField nsma_field(std::string_view line) {
  line = line.substr(0, line.find('!'));
  std::string tag = core::lower_case(take_word(line, ":,; \t"));
  line.remove_prefix(std::min(line.find_first_not_of(":,; \t"), line.size()));
  return {std::move(tag), core::trimmed(take_word(line, ",;"))};
}

/// Nothing if the maker left it blank.
std::optional<double> nsma_number(const TextLines& lines, std::string_view text, double most) {
  const std::vector<double> numbers = numbers_among(text);
  if (numbers.empty()) return std::nullopt;
  if (numbers.size() > 1 || !(abs(numbers[0]) <= most))
    lines.fail(fmt::format("\"{:.30}\" is not one number from {} to {}", text, -most, most));
  return numbers[0];
}

void add_nsma_cut(const TextLines& lines, NsmaFile& nsma, NsmaCut cut) {
  constexpr std::size_t max_cuts = 10'000;
  if (nsma.cuts.size() == max_cuts)
    lines.fail(fmt::format("there are more than the limit of {} cuts", max_cuts));
  cut.line = lines.where().line;
  nsma.cuts.push_back(std::move(cut));
}

NsmaCut& current_cut(const TextLines& lines, NsmaFile& nsma) {
  if (nsma.cuts.empty()) lines.fail("this comes before the first PATCUT");
  return nsma.cuts.back();
}

void read_nsma_units(const TextLines& lines, NsmaFile& nsma) {
  const std::string lower = core::lower_case(lines.line().substr(0, lines.line().find('!')));
  std::string_view words = lower;
  constexpr std::string_view gaps = ":,;/ \t";
  take_word(words, gaps);
  nsma.gain_unit = take_word(words, gaps);
  nsma.value_unit = take_word(words, gaps);
  const auto is_absolute = [](const std::string& unit) {
    return unit == "dbi" || unit == "dbd" || unit.empty();
  };
  if (!is_absolute(nsma.gain_unit) ||
      !(is_absolute(nsma.value_unit) || nsma.value_unit == "dbr" || nsma.value_unit == "lin")) {
    lines.fail("GUNITS must be DBI or DBD, a slash, and DBR, DBI, DBD or LIN");
  }
}

void pass_over(const TextLines& lines, const NsmaField& field, NsmaFile& nsma) {
  constexpr std::size_t most_named = 50;
  if (field.tag.empty() || field.tag == "fstlst" || field.tag == "revnum") return;
  if (!nsma.cuts.empty() && lines.line().find(':') == std::string_view::npos)
    lines.fail("expected a tag, or an angle and its value");
  if (!field.value.empty() && nsma.unused_fields.size() < most_named)
    nsma.unused_fields.emplace(lines.line().substr(0, std::min<std::size_t>(field.tag.size(), 20)));
}

/// Makers miscount, as the Recommendation's own example does. But where a file stops short of its
/// counts and has no last line, it was cut off.
void check_nsma_count(const PatternFile& file, bool is_whole, std::size_t count, double stated,
                      std::string_view noun, int line) {
  if (static_cast<double>(count) == stated) return;
  const std::string cause =
      fmt::format("{:g} {} are announced, and {} follow", stated, noun, count);
  if (!is_whole && static_cast<double>(count) < stated) file.fail(cause + "; is it cut off?", line);
  file.warn(cause + "; those are read", line);
}

void check_nsma_cuts(const PatternFile& file, const NsmaFile& nsma, bool is_whole) {
  if (nsma.cuts.empty()) file.fail("there is no PATCUT, so there is no pattern");
  bool has_warned = false;
  for (const NsmaCut& cut : nsma.cuts) {
    if (cut.points.empty()) file.fail("this cut has no angles", cut.line);
    const auto count = static_cast<double>(cut.points.size());
    const double stated = cut.stated_size.value_or(count);
    if (count == stated || (has_warned && (is_whole || count > stated))) continue;
    check_nsma_count(file, is_whole, cut.points.size(), stated, "angles", cut.line);
    has_warned = true;
  }
}

NsmaFile parse_tagged_nsma(const PatternFile& file) {
  NsmaFile nsma{.layout = "WG16.99.050"};
  std::optional<double> low_mhz;
  std::optional<double> high_mhz;
  double freq_mhz = 0.0;
  double stated_cuts = 0.0;
  double stated_frequencies = 0.0;
  bool is_whole = false;
  TextLines lines = file.lines();
  while (!is_whole && lines.next()) {
    if (starts_with_number(lines.line())) {
      nsma.has_phases |= add_cut_point(lines, lines.line(), current_cut(lines, nsma).points);
      continue;
    }
    const NsmaField field = nsma_field(lines.line());
    const std::string& tag = field.tag;
    const auto number = [&](double most) { return nsma_number(lines, field.value, most); };
    const auto frequency_mhz = [&] {
      const std::optional<StatedBand> band = parse_band(field.value);
      return band ? std::optional((band->low_mhz + band->high_mhz) / 2.0) : std::nullopt;
    };
    if (tag == "gunits") {
      read_nsma_units(lines, nsma);
    } else if (tag == "lowfrq" || tag == "hghfrq") {
      (tag == "lowfrq" ? low_mhz : high_mhz) = frequency_mhz();
    } else if (tag == "lwgain" || tag == "hggain") {
      (tag == "lwgain" ? nsma.low_gain : nsma.high_gain) = number(100.0);
    } else if (tag == "mdgain") {
      nsma.mid_gain = number(100.0);
    } else if (tag == "eltilt" && numbers_among(field.value).size() == 1) {
      nsma.downtilt_deg = number(90.0).value_or(0.0);
    } else if (tag == "nofreq" || tag == "numcut") {
      (tag == "nofreq" ? stated_frequencies : stated_cuts) += number(1e6).value_or(0.0);
    } else if (tag == "patfre") {
      freq_mhz = frequency_mhz().value_or(0.0);
    } else if (tag == "patcut") {
      add_nsma_cut(lines, nsma, {.plane = core::lower_case(field.value), .freq_mhz = freq_mhz});
    } else if (tag == "polari") {
      current_cut(lines, nsma).polarisation = core::lower_case(field.value);
    } else if (tag == "nupoin") {
      current_cut(lines, nsma).stated_size = number(1e9);
    } else if (tag == "endfil") {
      is_whole = true;
    } else {
      pass_over(lines, field, nsma);
    }
  }
  if (is_whole && lines.next()) file.warn("what follows ENDFIL is not read", lines.where().line);

  check_nsma_cuts(file, nsma, is_whole);
  std::set<double> frequencies_mhz;
  for (const NsmaCut& cut : nsma.cuts) frequencies_mhz.insert(cut.freq_mhz);
  if (stated_cuts > static_cast<double>(nsma.cuts.size()))
    check_nsma_count(file, is_whole, nsma.cuts.size(), stated_cuts, "cuts", 0);
  if (stated_frequencies > static_cast<double>(frequencies_mhz.size()))
    check_nsma_count(file, is_whole, frequencies_mhz.size(), stated_frequencies, "frequencies", 0);
  if (low_mhz && high_mhz) nsma.band = {min(*low_mhz, *high_mhz), max(*low_mhz, *high_mhz)};
  return nsma;
}

/// Such as "HH 33", or "ELVV 9" for a cut in elevation.
std::optional<NsmaCut> plain_cut_heading(std::string_view line) {
  constexpr std::string_view gaps = " \t,;";
  std::string name = core::lower_case(take_word(line, gaps));
  std::erase(name, '/');
  const bool is_elevation = name.starts_with("el");
  if (is_elevation || name.starts_with("az")) name.erase(0, 2);
  if (name.size() != 2 || name.find_first_not_of("hv") != std::string::npos) return std::nullopt;
  const std::optional<double> size = core::parse_number(take_word(line, gaps));
  if (!size || !take_word(line, gaps).empty()) return std::nullopt;
  return NsmaCut{.plane = is_elevation ? "el" : "az",
                 .polarisation = {name[0], '/', name[1]},
                 .stated_size = size};
}

NsmaFile parse_plain_nsma(const PatternFile& file) {
  NsmaFile nsma{.layout = "WG16.89.003",
                .gain_unit = "dbi",
                .value_unit = "dbr",
                .unused_fields = {"the beam width"}};
  // The header has no tags, and makers leave lines out of its start. It ends with these three.
  std::array<TextLines, 3> header{file.lines(), file.lines(), file.lines()};
  const auto& [band, gain, beamwidth] = header;
  for (TextLines lines = file.lines(); lines.next();) {
    if (std::optional<NsmaCut> cut = plain_cut_heading(lines.line())) {
      add_nsma_cut(lines, nsma, std::move(*cut));
    } else if (nsma.cuts.empty()) {
      std::shift_left(header.begin(), header.end(), 1);
      header.back() = lines;
    } else {
      nsma.has_phases |= add_cut_point(lines, lines.line(), nsma.cuts.back().points);
    }
  }
  check_nsma_cuts(file, nsma, false);
  nsma.band = parse_band(band.line());
  if (!nsma.band && core::lower_case(band.line()) != "none") {
    file.fail("the band, the gain and the beam width must be the three lines before this one",
              nsma.cuts.front().line);
  }
  nsma.mid_gain = nsma_number(gain, gain.line(), 100.0);
  if (core::lower_case(gain.line()).find("dbd") != std::string::npos) nsma.gain_unit = "dbd";
  return nsma;
}

}  // namespace

bool is_tagged_nsma(const PatternFile& file) {
  for (TextLines lines = file.first_lines(); lines.next();) {
    const std::string start = core::lower_case(lines.line().substr(0, 7));
    if (start == "patcut:" || start == "gunits:") return true;
  }
  return false;
}

bool is_plain_nsma(const PatternFile& file) {
  bool follows_heading = false;
  for (TextLines lines = file.first_lines(); lines.next();) {
    if (follows_heading && starts_with_number(lines.line())) return true;
    follows_heading = plain_cut_heading(lines.line()).has_value();
  }
  return false;
}

NsmaFile parse_nsma(const PatternFile& file) {
  return is_tagged_nsma(file) ? parse_tagged_nsma(file) : parse_plain_nsma(file);
}

}  // namespace guardband::radio
