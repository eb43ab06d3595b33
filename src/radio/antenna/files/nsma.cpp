// Of an NSMA file's frequencies, planes and polarisations, the two cuts that a job needs.

#include <set>

#include "guardband/core/units.hpp"
#include "radio/antenna/files/nsma_file.hpp"
#include "radio/antenna/files/plane_cuts.hpp"

namespace guardband::radio {
namespace {

using NsmaCuts = std::vector<const NsmaCut*>;

bool is_horizontal_cut(const NsmaCut* cut) { return cut->plane == "az" || cut->plane == "h"; }
bool is_vertical_cut(const NsmaCut* cut) { return cut->plane == "el" || cut->plane == "v"; }

bool is_cross_polar(const NsmaCut* cut) {
  const std::string_view both = cut->polarisation;
  const std::size_t slash = both.find('/');
  return slash != std::string_view::npos &&
         core::trimmed(both.substr(0, slash)) != core::trimmed(both.substr(slash + 1));
}

std::string names_of_cuts(const NsmaCuts& cuts) {
  std::vector<std::string> names;
  for (const NsmaCut* cut : cuts) {
    std::string& name = names.emplace_back(
        core::trimmed(fmt::format("{:.10} {:.10}", cut->plane, cut->polarisation)));
    for (char& letter : name) {
      if (letter >= 'a' && letter <= 'z') letter = static_cast<char>(letter - 'a' + 'A');
    }
  }
  return core::listed(names);
}

NsmaCuts cuts_at_nearest_frequency(const PatternFile& file, const NsmaFile& nsma,
                                   std::vector<std::string>& remarks) {
  std::set<double> frequencies_mhz;
  for (const NsmaCut& cut : nsma.cuts) frequencies_mhz.insert(cut.freq_mhz);
  const double wanted_mhz =
      file.freq_mhz.value_or((*frequencies_mhz.begin() + *frequencies_mhz.rbegin()) / 2.0);
  const double nearest_mhz = *std::ranges::min_element(
      frequencies_mhz, {}, [&](double freq_mhz) { return abs(freq_mhz - wanted_mhz); });
  if (nearest_mhz > 0.0) remarks.back() += fmt::format(" at {:g} MHz", nearest_mhz);
  if (frequencies_mhz.size() > 1) {
    file.assume(fmt::format("of its {} frequencies, only the cuts at {:g} MHz are used",
                            frequencies_mhz.size(), nearest_mhz));
  }
  NsmaCuts cuts;
  for (const NsmaCut& cut : nsma.cuts) {
    if (cut.freq_mhz == nearest_mhz) cuts.push_back(&cut);
  }
  return cuts;
}

/// The co-polar cuts in the two planes, of the job's polarisation if it names one.
NsmaCuts wanted_cuts(const PatternFile& file, NsmaCuts cuts) {
  const auto has_horizontal = [](const NsmaCuts& some) {
    return std::ranges::any_of(some, is_horizontal_cut);
  };
  const NsmaCuts all = cuts;
  if (!has_horizontal(cuts))
    file.fail("there is no cut AZ or H, but only " + names_of_cuts(cuts), cuts.front()->line);
  std::erase_if(
      cuts, [](const NsmaCut* cut) { return !is_horizontal_cut(cut) && !is_vertical_cut(cut); });
  NsmaCuts co_polar = cuts;
  std::erase_if(co_polar, is_cross_polar);
  if (has_horizontal(co_polar)) {
    cuts = co_polar;
  } else {
    file.warn("no horizontal cut is marked as co-polar, so these are used: " + names_of_cuts(cuts));
  }
  if (file.antenna.has("polarisation")) {
    const char letter = file.antenna.text("polarisation").front();
    std::erase_if(cuts, [&](const NsmaCut* cut) { return !cut->polarisation.starts_with(letter); });
    if (!has_horizontal(cuts)) {
      file.antenna.fail("polarisation", fmt::format("{} has no such cut in azimuth, but only {}",
                                                    file.path.string(), names_of_cuts(all)));
    }
  }
  constexpr std::size_t max_wanted = 8;
  if (cuts.size() > max_wanted)
    file.fail(
        fmt::format("has more than the limit of {} co-polar cuts at a frequency", max_wanted));
  return cuts;
}

Cut in_decibels(const PatternFile& file, const NsmaCut& cut, const std::string& unit) {
  CutPoints points = cut.points;
  for (auto& [angle_deg, value] : points) {
    if (is_vertical_cut(&cut)) angle_deg = -angle_deg;  // NSMA counts upwards.
    if (unit == "dbd") value += core::dipole_dbi;
    if (unit != "lin") continue;
    if (value < 0.0) file.fail("GUNITS says LIN, but this cut has a negative value", cut.line);
    constexpr double deepest = 1e-5;  // stands for a perfect null
    value = 20.0 * log10(max(value, deepest));
  }
  return cut_through(points);
}

/// At each angle, the highest of the cuts that reach it.
Cut envelope_of(const std::vector<Cut>& cuts) {
  Cut envelope;
  for (const Cut& cut : cuts) envelope.insert(cut.begin(), cut.end());
  for (auto& [angle_deg, top_db] : envelope) {
    for (const Cut& cut : cuts) {
      for (const double turn_deg : {-360.0, 0.0, 360.0}) {
        const double same_deg = angle_deg + turn_deg;
        if (same_deg >= cut.begin()->first && same_deg <= cut.rbegin()->first)
          top_db = max(top_db, level_db(cut, same_deg));
      }
    }
  }
  return envelope;
}

/// Straight between the gains that are stated for the band's ends and its middle.
std::optional<double> stated_gain_dbi(const PatternFile& file, const NsmaFile& nsma) {
  const StatedBand band = nsma.band.value_or(StatedBand{0.0, 0.0});
  const double middle_mhz = (band.low_mhz + band.high_mhz) / 2.0;
  std::map<double, double> by_frequency;
  if (nsma.mid_gain) by_frequency.emplace(middle_mhz, *nsma.mid_gain);
  // Some makers write 0 for a gain that they do not state.
  if (nsma.low_gain.value_or(0.0) != 0.0) by_frequency.emplace(band.low_mhz, *nsma.low_gain);
  if (nsma.high_gain.value_or(0.0) != 0.0) by_frequency.emplace(band.high_mhz, *nsma.high_gain);
  if (by_frequency.empty()) return std::nullopt;
  const double freq_mhz = file.freq_mhz.value_or(middle_mhz);
  const bool is_in_band = freq_mhz >= band.low_mhz && freq_mhz <= band.high_mhz;
  return level_db(by_frequency, is_in_band ? freq_mhz : middle_mhz) +
         (nsma.gain_unit == "dbd" ? core::dipole_dbi : 0.0);
}

/// For cuts in dBi, which state the gain themselves.
void take_gain_from_cuts(const PatternFile& file, PlaneCuts& cuts) {
  const double top_dbi = max(highest_db(cuts.horizontal), highest_db(cuts.vertical));
  if (cuts.gain_dbi && abs(*cuts.gain_dbi - top_dbi) > 1.0) {
    file.warn(fmt::format(
        "the stated gain is {:.4g} dBi, but by GUNITS the cuts peak at {:.4g} dBi, which is used",
        *cuts.gain_dbi, top_dbi));
  }
  cuts.gain_dbi = top_dbi;
  for (auto& point : cuts.horizontal) point.second -= top_dbi;
  for (auto& point : cuts.vertical) point.second -= top_dbi;
}

bool is_lopsided(const Cut& cut) {
  Cut circle;
  for (const auto& [angle_deg, given_db] : cut) circle.emplace(core::wrap_deg(angle_deg), given_db);
  return circle.begin()->first < 0.0 && std::ranges::any_of(circle, [&](const auto& point) {
           return abs(level_db(circle, -point.first) - point.second) > 3.0;
         });
}

}  // namespace

bool is_nsma(const PatternFile& file) { return is_tagged_nsma(file) || is_plain_nsma(file); }

PlaneCuts read_nsma(const PatternFile& file) {
  const NsmaFile nsma = parse_nsma(file);
  PlaneCuts cuts{.gain_dbi = stated_gain_dbi(file, nsma),
                 .band = nsma.band,
                 .downtilt_deg = nsma.downtilt_deg,
                 .remarks = {fmt::format("read as NSMA {}", nsma.layout)}};
  NsmaCuts others = cuts_at_nearest_frequency(file, nsma, cuts.remarks);
  const NsmaCuts used = wanted_cuts(file, others);
  if (const double freq_mhz = used.front()->freq_mhz; !cuts.band && freq_mhz > 0.0)
    cuts.band = {freq_mhz, freq_mhz};
  cuts.remarks.back() += ", from " + names_of_cuts(used);
  std::erase_if(others, [&](const NsmaCut* cut) { return std::ranges::count(used, cut) > 0; });
  if (!others.empty()) cuts.remarks.push_back("cuts not used: " + names_of_cuts(others));
  if (!nsma.unused_fields.empty()) {
    cuts.remarks.push_back("not used: " +
                           core::listed({nsma.unused_fields.begin(), nsma.unused_fields.end()}));
  }
  if (nsma.has_phases) cuts.remarks.emplace_back("its phases are not used");

  if (nsma.gain_unit.empty()) file.assume("there is no GUNITS, so the gain is in dBi");
  if (nsma.value_unit.empty()) file.assume("the cuts have no unit, so they are relative, in dB");
  if (nsma.value_unit == "lin") file.assume("LIN is relative field strength, not power");
  const bool is_absolute = nsma.value_unit == "dbi" || nsma.value_unit == "dbd";
  std::vector<Cut> horizontal;
  std::vector<Cut> vertical;
  for (const NsmaCut* cut : used) {
    PlaneCuts one{.gain_dbi = cuts.gain_dbi,
                  .horizontal = in_decibels(file, *cut, nsma.value_unit)};
    const bool is_positive = highest_db(one.horizontal) > 1.0;
    if (!is_absolute && is_positive) {
      file.warn(make_relative(file, one)
                    ? "this cut should be relative, but is positive; it is read as losses"
                    : "this cut should be relative, but peaks at the gain; it is read as gains",
                cut->line);
    }
    (is_horizontal_cut(cut) ? horizontal : vertical).push_back(std::move(one.horizontal));
  }
  if (horizontal.size() > 1 || vertical.size() > 1)
    file.assume("the highest of its co-polar cuts holds at each angle; polarisation chooses one");
  cuts.horizontal = envelope_of(horizontal);
  cuts.vertical = envelope_of(vertical);
  if (is_absolute) take_gain_from_cuts(file, cuts);
  if (is_lopsided(cuts.horizontal))
    file.assume("its azimuths run clockwise as seen from above, which is unverified for NSMA");
  return cuts;
}

}  // namespace guardband::radio
