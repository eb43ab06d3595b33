#include "radio/antenna/files/plane_cuts.hpp"

#include <fmt/format.h>

#include "guardband/core/corrections.hpp"
#include "guardband/core/units.hpp"

namespace guardband::radio {
namespace {

/// A level may pass the peak by this much, from rounding or from ripple.
constexpr double peak_rounding_db = 1.0;

/// A cut from -180 to 180 degrees, and how far it was measured to each side.
struct FullCut {
  Cut levels;
  double from_deg = -180.0;
  double to_deg = 180.0;
  bool is_mirrored = false;

  [[nodiscard]] bool is_whole() const { return to_deg - from_deg == 360.0; }
  [[nodiscard]] double at(double angle_deg) const { return level_db(levels, angle_deg); }
};

/// Whether some arc has no angles, and is far wider than the steps between them. Envelopes take
/// long steps, but they run from end to end.
bool leaves_an_arc_out(const Cut& cut) {
  double widest_step_deg = 5.0;
  for (auto point = std::next(cut.begin()); point != cut.end(); ++point)
    widest_step_deg = max(widest_step_deg, point->first - std::prev(point)->first);
  return 360.0 - (cut.rbegin()->first - cut.begin()->first) > 1.5 * widest_step_deg;
}

FullCut full_cut(const Cut& given) {
  FullCut full;
  for (const auto& [angle_deg, given_db] : given)
    full.levels.emplace(core::wrap_deg(angle_deg), given_db);
  const double first_deg = full.levels.begin()->first;
  const double last_deg = full.levels.rbegin()->first;
  const bool is_front_only = max(-first_deg, last_deg) <= 90.0;
  full.is_mirrored =
      first_deg != last_deg && min(abs(first_deg), abs(last_deg)) < 1e-6 && given.size() > 2;
  if (full.is_mirrored) {
    for (const auto& [angle_deg, given_db] : Cut(full.levels))
      full.levels.emplace(-angle_deg, given_db);
  }
  if (is_front_only || leaves_an_arc_out(full.is_mirrored ? full.levels : given)) {
    full.from_deg = full.levels.begin()->first;
    full.to_deg = full.levels.rbegin()->first;
    // The arc that is left out need not be the one behind.
    if (!is_front_only && !leaves_an_arc_out(full.levels)) {
      full.from_deg = given.begin()->first;
      full.to_deg = given.rbegin()->first;
    }
  }
  return full;
}

/// Whether the beam is on the boresight, and 3 dB down within 7.5 degrees to both sides.
bool is_narrow(const FullCut& cut) {
  constexpr double half_width_deg = 7.5;
  const double peak_db = highest_db(cut.levels);
  return cut.at(0.0) >= peak_db - peak_rounding_db &&
         max(cut.at(-half_width_deg), cut.at(half_width_deg)) <= peak_db - 3.0;
}

bool is_even(const FullCut& cut) {
  return std::ranges::all_of(cut.levels, [&](const auto& point) {
    return abs(cut.at(-point.first) - point.second) < 1e-3;
  });
}

/// A dish's side lobes are rings, so the sum of two cuts would miss them off the planes. The gain
/// turns about the boresight from one cut to the other.
PatternPointer round_beam(const PatternFile& file, double peak_dbi, FullCut horizontal,
                          std::optional<FullCut> vertical) {
  const double edge_deg = first_null_deg(horizontal.levels);
  if (!vertical && is_even(horizontal)) {
    return symmetric_pattern(file.edition(), edge_deg,
                             [peak_dbi, cut = std::move(horizontal)](double off_axis_deg) {
                               return peak_dbi + min(cut.at(off_axis_deg), 0.0);
                             });
  }
  return shaped_pattern(
      file.edition(), peak_dbi, edge_deg,
      [peak_dbi, across = std::move(horizontal), upright = std::move(vertical)](
          double azimuth_deg, double elevation_deg) {
        const double off_axis_deg = off_axis_deg_of(azimuth_deg, elevation_deg);
        const double down_deg = std::copysign(off_axis_deg, -elevation_deg);
        constexpr double rounding_deg = 1e-6;
        const bool is_measured = upright && down_deg >= upright->from_deg - rounding_deg &&
                                 down_deg <= upright->to_deg + rounding_deg;
        const double upright_db = is_measured
                                      ? upright->at(down_deg)
                                      : max(across.at(off_axis_deg), across.at(-off_axis_deg));
        const SinCos<double> elevation = sin_cos_turns(elevation_deg / 360.0);
        const double roll =
            atan2(elevation.sin, abs(elevation.cos * sin_cos_turns(azimuth_deg / 360.0).sin));
        return peak_dbi + min(std::lerp(across.at(std::copysign(off_axis_deg, -azimuth_deg)),
                                        upright_db, square(std::sin(roll))),
                              0.0);
      });
}

/// How two cuts make one pattern.
struct Joint {
  double shared_db = 0.0;      ///< It is in both cuts, and must count once.
  double down_deg = 0.0;       ///< Where the horizontal cut crosses the vertical one.
  double rear_from_deg = 0.0;  ///< The azimuth at which the vertical cut's rear half sets in.
};

Joint joint_of(const Cut& horizontal, const Cut& vertical) {
  const double peak_db = highest_db(vertical);

  // A level cut through a tilted beam misses the peak by what the vertical cut loses there too.
  Joint joint{.shared_db = min(min(highest_db(horizontal), peak_db), 0.0)};
  if (level_db(vertical, 0.0) >= peak_db - peak_rounding_db ||
      abs(peak_deg(vertical)) > most_tilt_deg)
    return joint;
  // The rear half seldom shows the tilt, and would take decibels off the main beam.
  joint.rear_from_deg = 90.0;
  // Files do not say whether the horizontal cut is level or follows the tilt. Behind, it shows.
  const auto mismatch_db = [&](double down_deg) {
    return abs(level_db(horizontal, 180.0) - joint.shared_db + level_db(vertical, down_deg) -
               level_db(vertical, core::wrap_deg(180.0 - down_deg)));
  };
  if (mismatch_db(peak_deg(vertical)) < mismatch_db(0.0)) joint.down_deg = peak_deg(vertical);
  return joint;
}

PatternPointer summed_cuts(const PatternFile& file, double peak_dbi, Cut horizontal, Cut vertical,
                           Joint joint) {
  const double deepest_db = min(lowest_db(horizontal), lowest_db(vertical));
  const double edge_deg = first_null_deg(horizontal);
  return shaped_pattern(
      file.edition(), peak_dbi, edge_deg,
      [=, across = std::move(horizontal), upright = std::move(vertical)](double azimuth_deg,
                                                                         double elevation_deg) {
        // The horizontal cut already holds the loss to the rear, so only the shape of the vertical
        // cut's rear half is added.
        const double ahead_db = level_db(upright, -elevation_deg);
        const double behind_db = level_db(upright, core::wrap_deg(180.0 + elevation_deg)) -
                                 level_db(upright, core::wrap_deg(180.0 - joint.down_deg)) +
                                 level_db(upright, joint.down_deg);
        const double rear_share =
            max(abs(azimuth_deg) - joint.rear_from_deg, 0.0) / (180.0 - joint.rear_from_deg);
        const double sum_db = level_db(across, -azimuth_deg) - joint.shared_db +
                              std::lerp(ahead_db, behind_db, rear_share);
        return peak_dbi + min(max(sum_db, deepest_db), 0.0);
      });
}

void check_band(const PatternFile& file, const StatedBand& band) {
  if (!file.freq_mhz) return;
  // One frequency stands for a band about it.
  const double slack = band.low_mhz == band.high_mhz ? 1.2 : 1.0;
  const auto is_in_band = [&](double freq) {
    return freq >= band.low_mhz / slack && freq <= band.high_mhz * slack;
  };
  // Some makers write GHz and name no unit.
  if (is_in_band(*file.freq_mhz) || is_in_band(*file.freq_mhz / 1e3)) return;
  file.warn(fmt::format("the pattern is for {:g}{} MHz, and is used as it stands at {:g} MHz",
                        band.low_mhz, slack > 1.0 ? "" : fmt::format(" to {:g}", band.high_mhz),
                        *file.freq_mhz));
}

void check_vertical_peak(const PatternFile& file, const FullCut& cut, double downtilt_deg) {
  const double peak_db = highest_db(cut.levels);
  const double down_deg = peak_deg(cut.levels);
  const std::string direction = fmt::format("{:g} degrees {} the horizon ahead", abs(down_deg),
                                            down_deg < 0.0 ? "above" : "below");
  double ahead_db = cut.at(0.0);
  for (const auto& [angle_deg, given_db] : cut.levels) {
    if (abs(angle_deg) <= max(most_tilt_deg, abs(downtilt_deg))) ahead_db = max(ahead_db, given_db);
  }
  file.warn_of_stray_peak(peak_db - ahead_db, direction);
  // Some makers give a downtilt a minus sign.
  if (downtilt_deg != 0.0 && max(cut.at(downtilt_deg), cut.at(abs(downtilt_deg))) < peak_db - 2.0) {
    file.warn(fmt::format(
        "the file states a downtilt of {:g} degrees, but its vertical cut peaks {}; the cut is "
        "used as it stands",
        downtilt_deg, direction));
  }
}

void report_reach(const PatternFile& file, const FullCut& cut, std::string_view plane) {
  file.warn(fmt::format(
      "the {} cut covers only {:g} degrees; the rest is filled in from the gains at its ends",
      plane, cut.to_deg - cut.from_deg));
}

double read_peak_dbi(const PatternFile& file, const PlaneCuts& cuts) {
  if (cuts.gain_dbi) return file.antenna.number_or("gain_dbi", *cuts.gain_dbi);
  file.antenna.require_any({"gain_dbi"}, fmt::format("needs gain_dbi, since {} states no gain",
                                                     file.path.filename().string()));
  return file.antenna.number("gain_dbi");
}

/// Closes the horizontal cut, and says what is amiss with it.
FullCut whole_horizontal(const PatternFile& file, const Cut& given) {
  FullCut cut = full_cut(given);
  if (cut.is_mirrored) file.assume("the horizontal cut has one side, and the other mirrors it");
  if (!cut.is_whole()) report_reach(file, cut, "horizontal");
  const double right_deg = peak_deg(cut.levels);
  close_circle(cut.levels);
  file.warn_of_stray_peak(
      highest_db(cut.levels) - cut.at(0.0),
      fmt::format("{:g} degrees to the {}", abs(right_deg), right_deg < 0.0 ? "left" : "right"));
  return cut;
}

/// Closes a vertical cut for the sum. True if it had no rear half, which then mirrors the front.
bool close_vertical(const PatternFile& file, FullCut& cut) {
  const bool is_front_only = max(-cut.from_deg, cut.to_deg) <= 90.0;
  if (!cut.is_whole() && (!is_front_only || cut.to_deg - cut.from_deg < 175.0))
    report_reach(file, cut, "vertical");
  if (is_front_only) {
    file.assume("the vertical cut has no rear half, so its front half gives the shape all round");
    for (const auto& [angle_deg, given_db] : Cut(cut.levels))
      cut.levels.emplace(core::wrap_deg(180.0 - angle_deg), given_db);
  }
  close_circle(cut.levels);
  return is_front_only;
}

}  // namespace

bool make_relative(const PatternFile& file, PlaneCuts& cuts) {
  std::vector<Cut*> given{&cuts.horizontal};
  if (!cuts.vertical.empty()) given.push_back(&cuts.vertical);
  const auto rises = [](const Cut* cut) { return highest_db(*cut) > peak_rounding_db; };
  const auto falls = [](const Cut* cut) { return lowest_db(*cut) < -peak_rounding_db; };

  if (std::ranges::any_of(given, [&](const Cut* cut) { return rises(cut) && falls(cut); })) {
    const double top_db = max(highest_db(*given.front()), highest_db(*given.back()));
    const double gain_dbi = cuts.gain_dbi ? *cuts.gain_dbi : read_peak_dbi(file, cuts);
    if (min(abs(gain_dbi - top_db), abs(gain_dbi - core::dipole_dbi - top_db)) > 0.5) {
      file.fail(fmt::format(
          "a cut has values of both signs, so they are not relative to the peak; nor are they "
          "gains, since the highest is {:g} and the peak {:g} dBi",
          top_db, gain_dbi));
    }
    for (Cut* cut : given) {
      for (auto& point : *cut) point.second -= top_db;
    }
    cuts.remarks.emplace_back("its values are absolute gains");
    return false;
  }

  // The sign of a nearly flat cut, such as an omni's, shows in the other.
  const bool has_only_losses =
      std::ranges::any_of(given, rises) && std::ranges::none_of(given, falls);
  bool are_losses = true;
  for (Cut* cut : given) {
    if (!has_only_losses && -lowest_db(*cut) > highest_db(*cut)) {
      are_losses = false;
    } else {
      for (auto& point : *cut) point.second = -point.second;
    }
  }
  return are_losses;
}

PatternPointer pattern_from_cuts(const PatternFile& file, PlaneCuts cuts) {
  const double peak_dbi = read_peak_dbi(file, cuts);
  if (cuts.band) check_band(file, *cuts.band);
  FullCut horizontal = whole_horizontal(file, cuts.horizontal);
  std::optional<FullCut> vertical;
  if (!cuts.vertical.empty()) {
    vertical = full_cut(cuts.vertical);
    if (vertical->is_mirrored)
      file.assume("the vertical cut has one side, and the other mirrors it");
    check_vertical_peak(file, *vertical, cuts.downtilt_deg);
  }

  const double horizontal_top_db = highest_db(horizontal.levels);
  const double vertical_top_db = vertical ? highest_db(vertical->levels) : horizontal_top_db;
  if (const double top_db = max(horizontal_top_db, vertical_top_db); top_db < -peak_rounding_db)
    file.warn(fmt::format("no cut comes within {:.1f} dB of the stated gain", -top_db));

  const bool is_round =
      is_narrow(horizontal) && abs(horizontal_top_db - vertical_top_db) <= peak_rounding_db &&
      (!vertical || is_narrow(*vertical) || vertical->to_deg - vertical->from_deg < 15.0);
  cuts.remarks.push_back(
      fmt::format("the peak is {:.4g} dBi{}", peak_dbi,
                  cuts.gain_dbi && *cuts.gain_dbi != peak_dbi
                      ? fmt::format(" from gain_dbi, in place of its own {:.4g}", *cuts.gain_dbi)
                      : ""));
  if (vertical && !is_round && abs(peak_deg(vertical->levels)) <= most_tilt_deg)
    cuts.remarks.back() += fmt::format(", {:g} degrees down", peak_deg(vertical->levels) + 0.0);
  cuts.remarks.emplace_back(is_round   ? "the beam is taken as round"
                            : vertical ? "the two cuts are summed"
                                       : "it has no vertical cut");
  file.inform(fmt::to_string(fmt::join(cuts.remarks, "; ")));

  const auto note_correction_if = [&](bool differs) {
    if (differs && cuts.was_read_by_revision_1)
      file.antenna.note_correction(core::corrections::antenna_files);
  };
  note_correction_if(is_round || horizontal.is_mirrored || (vertical && vertical->is_mirrored));
  if (is_round) {
    if (!vertical || !vertical->is_whole())
      file.assume("the horizontal cut is turned about the boresight where no vertical one reaches");
    if (vertical) close_circle(vertical->levels);
    return round_beam(file, peak_dbi, std::move(horizontal), std::move(vertical));
  }
  if (!vertical) {
    file.assume("there is no vertical cut, so the horizontal one holds at every elevation");
    return summed_cuts(file, peak_dbi, std::move(horizontal.levels), {{0.0, 0.0}}, {});
  }
  note_correction_if(close_vertical(file, *vertical));
  const Joint joint = joint_of(horizontal.levels, vertical->levels);
  note_correction_if(joint.shared_db < 0.0 || joint.rear_from_deg > 0.0);
  return summed_cuts(file, peak_dbi, std::move(horizontal.levels), std::move(vertical->levels),
                     joint);
}

}  // namespace guardband::radio
