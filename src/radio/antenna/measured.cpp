// Patterns from users' files: docs/methods/antennas.md describes the forms.

#include <fmt/core.h>

#include "guardband/core/csv.hpp"
#include "radio/antenna/msi.hpp"
#include "radio/antenna/patterns.hpp"

namespace guardband::radio {
namespace {

using Headings = std::vector<std::string>;

Headings gain_headings() { return {"gain_dbi", "gain_db", "gain"}; }

double read_measured_gain(const core::CsvFile& file, std::size_t row, std::size_t column) {
  return file.number(row, column, -300.0, 100.0);
}

/// The first minimum that is 3 dB or more below the boresight.
double first_null_deg(const Cut& cut) {
  const double shoulder_db = level_db(cut, 0.0) - 3.0;
  const auto rise =
      std::adjacent_find(cut.lower_bound(0.0), cut.end(), [&](const auto& a, const auto& b) {
        return a.second <= shoulder_db && b.second >= a.second;
      });
  return rise == cut.end() ? cut.rbegin()->first : rise->first;
}

PatternPointer measured_cut(const job::Section& antenna, const core::CsvFile& file,
                            std::string source) {
  const std::size_t angles = file.column({"off_axis_deg", "angle_deg", "angle"});
  const std::size_t gains = file.column(gain_headings());
  Cut cut;
  for (std::size_t row = 0; row < file.row_count(); ++row) {
    const double angle_deg = file.number(row, angles, -360.0, 360.0);
    const double wrapped_deg = abs(angle_deg) > 180.0 ? core::wrap_deg(angle_deg) : angle_deg;
    if (!cut.emplace(wrapped_deg, read_measured_gain(file, row, gains)).second &&
        abs(angle_deg) < 360.0) {
      file.fail(row, angles, "this angle is there twice");
    }
  }
  if (cut.begin()->first > 0.0 || cut.rbegin()->first <= 0.0) {
    throw core::InputError(file.header_location(),
                           "the angles must run from the boresight, at 0, outwards");
  }
  const double shift_db = antenna.number_or("gain_dbi", highest_db(cut)) - highest_db(cut);
  return symmetric_pattern(std::move(source), first_null_deg(cut), [=](double off_axis_deg) {
    const double one_side_db = level_db(cut, off_axis_deg);
    const bool has_other_side = -off_axis_deg >= cut.begin()->first;
    return shift_db +
           (has_other_side ? max(one_side_db, level_db(cut, -off_axis_deg)) : one_side_db);
  });
}

PatternPointer measured_grid(const job::Section& antenna, const core::CsvFile& file,
                             std::string source) {
  const std::size_t azimuths = file.column({"azimuth_deg", "azimuth"});
  const std::size_t elevations = file.column({"elevation_deg", "elevation"});
  const std::size_t gains = file.column(gain_headings());
  std::map<double, Cut> by_elevation;
  for (std::size_t row = 0; row < file.row_count(); ++row) {
    Cut& cut = by_elevation[file.number(row, elevations, -90.0, 90.0)];
    const double azimuth_deg = file.number(row, azimuths, -360.0, 360.0);
    if (!cut.emplace(core::wrap_deg(azimuth_deg), read_measured_gain(file, row, gains)).second &&
        abs(azimuth_deg) < 360.0 && azimuth_deg != 0.0) {
      file.fail(row, azimuths, "this direction is there twice");
    }
  }
  double highest_dbi = -HUGE_VAL;
  for (auto& [elevation_deg, cut] : by_elevation) {
    highest_dbi = max(highest_dbi, highest_db(cut));
    close_circle(cut);
  }
  const double peak_dbi = antenna.number_or("gain_dbi", highest_dbi);
  const auto level = by_elevation.lower_bound(min(by_elevation.rbegin()->first, 0.0));
  return shaped_pattern(std::move(source), peak_dbi, first_null_deg(level->second),
                        [=](double azimuth_deg, double elevation_deg) {
                          return peak_dbi - highest_dbi +
                                 between_angles(by_elevation, elevation_deg, [&](const Cut& cut) {
                                   return level_db(cut, azimuth_deg);
                                 });
                        });
}

PatternPointer measured_msi(const job::Section& antenna, const MsiPattern& msi,
                            std::string source) {
  const double peak_dbi =
      msi.gain_dbi ? antenna.number_or("gain_dbi", *msi.gain_dbi) : antenna.number("gain_dbi");
  Cut gains_db;
  for (const auto& [angle_deg, loss_db] : msi.horizontal_loss_db)
    gains_db.emplace(angle_deg, -loss_db);
  return shaped_pattern(std::move(source), peak_dbi, first_null_deg(gains_db),
                        [=](double azimuth_deg, double elevation_deg) {
                          return peak_dbi - msi.loss_db(azimuth_deg, elevation_deg);
                        });
}

}  // namespace

PatternPointer read_measured(const job::Section& antenna, double /*freq_mhz*/) {
  const std::filesystem::path path = antenna.path("file");
  std::string source = fmt::format("measured, {}", path.filename().string());
  if (const std::optional<MsiPattern> msi = read_msi(path)) {
    return measured_msi(antenna, *msi, std::move(source));
  }
  const core::CsvFile file(path, {"off_axis_deg", "azimuth_deg", "elevation_deg", "gain_dbi"});
  if (file.row_count() == 0) throw core::InputError(file.header_location(), "there are no gains");
  return file.find_column({"azimuth_deg", "azimuth"})
             ? measured_grid(antenna, file, std::move(source))
             : measured_cut(antenna, file, std::move(source));
}

}  // namespace guardband::radio
