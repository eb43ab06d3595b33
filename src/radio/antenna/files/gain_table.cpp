#include "radio/antenna/files/gain_table.hpp"

#include <tuple>

#include "guardband/core/units.hpp"

namespace guardband::radio {
namespace {

/// The column of gains, and their unit.
class GainColumn {
 public:
  explicit GainColumn(const core::CsvFile& table)
      : table_(table),
        index_(table.find_column({"gain_dbi", "gain_db", "gain"})
                   ? table.column({"gain_dbi", "gain_db", "gain"})
                   : table.column({"gain_dbi", "gain_dbd"})),
        heading_(core::fold_name(table.headings()[index_])),
        to_dbi_(heading_ == "gaindbd" ? core::dipole_dbi : 0.0) {}

  [[nodiscard]] double dbi(std::size_t row) const {
    return table_.number(row, index_, -300.0, 100.0) + to_dbi_;
  }

  /// The job's, or else the table's. It also says which columns are passed over.
  [[nodiscard]] double read_peak_dbi(const PatternFile& file, double highest_dbi,
                                     std::vector<std::size_t> angle_columns) const {
    angle_columns.push_back(index_);
    if (const std::string unused = unused_columns(table_, angle_columns); !unused.empty())
      file.warn(unused, table_.header_location().line);
    if (!file.antenna.has("gain_dbi") && (heading_ == "gain" || heading_ == "gaindb")) {
      file.assume(fmt::format(
          "its gains are in dBi, with a peak of {:.4g}; if they are relative, give gain_dbi",
          highest_dbi));
    }
    return file.antenna.number_or("gain_dbi", highest_dbi);
  }

 private:
  const core::CsvFile& table_;
  std::size_t index_;
  std::string heading_;
  double to_dbi_;
};

void check_cut_size(const core::CsvFile& table, std::size_t row, const Cut& cut) {
  if (cut.size() <= max_cut_points) return;
  throw core::InputError(table.location(row),
                         fmt::format("a cut has more than the limit of {} angles", max_cut_points));
}

PatternPointer measured_cut(const PatternFile& file, const core::CsvFile& table) {
  const std::size_t angles = table.column({"off_axis_deg", "angle_deg", "angle"});
  const GainColumn gains(table);
  Cut cut;
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    const double angle_deg = table.number(row, angles, -360.0, 360.0);
    const double wrapped_deg = abs(angle_deg) > 180.0 ? core::wrap_deg(angle_deg) : angle_deg;
    if (!cut.emplace(wrapped_deg, gains.dbi(row)).second && abs(angle_deg) < 360.0)
      table.fail(row, angles, "this angle is there twice");
    check_cut_size(table, row, cut);
  }
  if (cut.begin()->first > 0.0 || cut.rbegin()->first <= 0.0) {
    throw core::InputError(table.header_location(),
                           "the angles must run from the boresight, at 0, outwards");
  }
  const double peak_dbi = gains.read_peak_dbi(file, highest_db(cut), {angles});
  file.warn_of_stray_peak(highest_db(cut) - level_db(cut, 0.0),
                          fmt::format("{:g} degrees off it", abs(peak_deg(cut))));
  file.inform(
      fmt::format("read as a cut about the boresight out to {:g} degrees; the peak is {:.4g} dBi",
                  max(cut.rbegin()->first, -cut.begin()->first), peak_dbi));
  const double shift_db = peak_dbi - highest_db(cut);
  const double edge_deg = first_null_deg(cut);
  return symmetric_pattern(
      file.edition(), edge_deg, [shift_db, levels = std::move(cut)](double off_axis_deg) {
        const double one_side_db = level_db(levels, off_axis_deg);
        const bool has_other_side = -off_axis_deg >= levels.begin()->first;
        return shift_db +
               (has_other_side ? max(one_side_db, level_db(levels, -off_axis_deg)) : one_side_db);
      });
}

/// Cuts in azimuth, by their elevation.
std::map<double, Cut> read_grid(const core::CsvFile& table, std::size_t azimuths,
                                std::size_t elevations, const GainColumn& gains) {
  constexpr std::size_t max_elevations = 20'000;
  struct GridPoint {
    double elevation_deg;
    double azimuth_deg;
    double gain_dbi;
    std::size_t row;
  };
  std::vector<GridPoint> points;
  points.reserve(table.row_count());
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    points.push_back({table.number(row, elevations, -90.0, 90.0),
                      core::wrap_deg(table.number(row, azimuths, -360.0, 360.0)), gains.dbi(row),
                      row});
  }
  // The cuts fill several times faster in order.
  std::ranges::sort(points, {}, [](const GridPoint& point) {
    return std::tuple(point.elevation_deg, point.azimuth_deg, point.row);
  });
  std::map<double, Cut> by_elevation;
  for (const auto& [elevation_deg, azimuth_deg, gain_dbi, row] : points) {
    Cut& cut = by_elevation[elevation_deg];
    if (!cut.emplace(azimuth_deg, gain_dbi).second && azimuth_deg != 0.0)
      table.fail(row, azimuths, "this direction is there twice");
    check_cut_size(table, row, cut);
    if (by_elevation.size() > max_elevations)
      table.fail(row, elevations,
                 fmt::format("there are more than the limit of {}", max_elevations));
  }
  return by_elevation;
}

PatternPointer measured_grid(const PatternFile& file, const core::CsvFile& table) {
  const std::size_t azimuths = table.column({"azimuth_deg", "azimuth"});
  const std::size_t elevations = table.column({"elevation_deg", "elevation"});
  const GainColumn gains(table);
  std::map<double, Cut> by_elevation = read_grid(table, azimuths, elevations, gains);
  const auto& [top_deg, top_cut] = *std::ranges::max_element(
      by_elevation, {}, [](const auto& entry) { return highest_db(entry.second); });
  const double highest_dbi = highest_db(top_cut);
  const std::string direction =
      fmt::format("at azimuth {:g} and elevation {:g} degrees", peak_deg(top_cut), top_deg);
  double widest_gap_deg = top_cut.begin()->first + 360.0 - top_cut.rbegin()->first;
  for (auto point = top_cut.begin(); std::next(point) != top_cut.end(); ++point)
    widest_gap_deg = max(widest_gap_deg, std::next(point)->first - point->first);
  if (widest_gap_deg > 180.0)
    file.warn(fmt::format(
        "its grid leaves out {:g} degrees of azimuth, which are filled from their two ends",
        widest_gap_deg));
  for (auto& [elevation_deg, cut] : by_elevation) close_circle(cut);
  const auto ahead_of = [](const Cut& cut) { return level_db(cut, 0.0); };
  double ahead_dbi = between_angles(by_elevation, 0.0, ahead_of);
  for (const auto& [elevation_deg, cut] : by_elevation) {
    if (abs(elevation_deg) <= most_tilt_deg) ahead_dbi = max(ahead_dbi, ahead_of(cut));
  }

  const double peak_dbi = gains.read_peak_dbi(file, highest_dbi, {azimuths, elevations});
  file.warn_of_stray_peak(highest_dbi - ahead_dbi, direction);
  file.inform(
      fmt::format("read as a grid from elevation {:g} to {:g} degrees; the peak is {:.4g} dBi, {}",
                  by_elevation.begin()->first, by_elevation.rbegin()->first, peak_dbi, direction));
  const double edge_deg =
      first_null_deg(by_elevation.lower_bound(min(by_elevation.rbegin()->first, 0.0))->second);
  return shaped_pattern(file.edition(), peak_dbi, edge_deg,
                        [shift_db = peak_dbi - highest_dbi, grid = std::move(by_elevation)](
                            double azimuth_deg, double elevation_deg) {
                          return shift_db +
                                 between_angles(grid, elevation_deg, [&](const Cut& cut) {
                                   return level_db(cut, azimuth_deg);
                                 });
                        });
}

}  // namespace

PatternPointer read_gain_table(PatternFile& file) {
  constexpr std::ptrdiff_t max_lines = 600'000;
  if (std::ranges::count(file.text, '\n') > max_lines)
    file.fail(fmt::format("has more than the limit of {} lines for a pattern", max_lines));
  const core::CsvFile table(file.path.string(), std::move(file.text), [](const std::string& cell) {
    const std::string name = core::fold_name(cell);
    return name == "offaxisdeg" || name == "azimuthdeg" || name == "elevationdeg" ||
           name == "gaindbi";
  });
  return table.find_column({"azimuth_deg", "azimuth"}) ? measured_grid(file, table)
                                                       : measured_cut(file, table);
}

}  // namespace guardband::radio
