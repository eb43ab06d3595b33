#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <map>

#include "guardband/core/corrections.hpp"
#include "guardband/core/csv.hpp"
#include "guardband/core/text_file.hpp"
#include "guardband/radio/spectrum/filter.hpp"
#include "radio/spectrum/touchstone.hpp"
#include "radio/text_lines.hpp"

namespace guardband::radio {
namespace {

constexpr job::Range filter_offset_range_mhz{-1e6, 1e6};
/// A measured pass band can show a little gain.
constexpr job::Range filter_rejection_range_db{-1.0, 400.0};

struct LocatedPoint {
  FilterPoint point;
  int line;
};

/// A curve as the user gave it, with its offsets below the pass band.
struct GivenCurve {
  std::string description;
  std::string file;  ///< That holds it, for messages.
  std::vector<LocatedPoint> points;
  bool has_frequencies = false;  ///< Or else it was given as offsets.
  std::string reading;           ///< For the summary; it may be empty.
  std::string warning;           ///< The same.
};

/// The curve is not empty, and runs either way.
Filter checked_filter(const GivenCurve& curve) {
  const std::vector<LocatedPoint>& given = curve.points;
  const bool is_falling = given.front().point.offset_mhz > given.back().point.offset_mhz;
  std::vector<FilterPoint> points;
  for (const auto& [point, line] : given) {
    if (!(point.rejection_db >= filter_rejection_range_db.min &&
          point.rejection_db <= filter_rejection_range_db.max)) {
      throw core::InputError(
          {curve.file, line},
          fmt::format("a rejection of {} dB is outside {} to {}; a rejection is positive, and "
                      "S21 negative",
                      point.rejection_db, filter_rejection_range_db.min,
                      filter_rejection_range_db.max));
    }
    if (!(std::abs(point.offset_mhz) <= filter_offset_range_mhz.max)) {
      throw core::InputError({curve.file, line}, "the frequency is out of range; check its unit");
    }
    const double step_mhz = points.empty() ? 0.0 : point.offset_mhz - points.back().offset_mhz;
    if (is_falling ? step_mhz > 0.0 : step_mhz < 0.0) {
      throw core::InputError({curve.file, line},
                             "the filter's points must be in order of frequency");
    }
    points.push_back(point);
  }
  if (is_falling) std::ranges::reverse(points);
  const double least_db = std::ranges::min(points, {}, &FilterPoint::rejection_db).rejection_db;
  return {curve.description, std::move(points), std::max(least_db, 0.0)};
}

/// A curve in the wrong unit would lie wholly to one side, and its end would hold everywhere.
void check_nearness(const GivenCurve& curve, double passband_mhz, double width_mhz) {
  const std::vector<LocatedPoint>& given = curve.points;
  const auto [least, most] =
      std::minmax(given.front().point.offset_mhz, given.back().point.offset_mhz);
  const bool has_lower_skirt = most >= 0.0 && least < 0.5 * passband_mhz;
  const bool has_upper_skirt = least <= -width_mhz && most > -width_mhz - 0.5 * passband_mhz;
  if (has_lower_skirt || has_upper_skirt) return;
  throw core::InputError(
      {curve.file, given.front().line},
      fmt::format(
          "the curve from {:g} to {:g} MHz misses the skirt below the pass band at {:g} MHz; "
          "check its unit",
          passband_mhz - most, passband_mhz - least, passband_mhz));
}

GivenCurve read_filter_csv(const std::filesystem::path& file, double passband_mhz) {
  const std::map<std::string, double> units_mhz{{"freq_hz", 1e-6},    {"freq_mhz", 1},
                                                {"freq_ghz", 1e3},    {"frequency_hz", 1e-6},
                                                {"frequency_mhz", 1}, {"frequency_ghz", 1e3}};
  std::vector<std::string> places{"offset_mhz"};
  for (const auto& unit : units_mhz) places.push_back(unit.first);
  std::vector<std::string> headings{"rejection_db", "s21_db"};
  headings.insert(headings.end(), places.begin(), places.end());
  const core::CsvFile table(file, headings, {8, "a filter's table"});
  if (table.row_count() > max_filter_points) {
    throw core::InputError(
        {file}, fmt::format("has more than the limit of {} rows for a filter", max_filter_points));
  }
  const std::size_t place = table.column(places);
  const std::size_t level = table.column({"rejection_db", "s21_db"});
  const double sign = table.find_column({"s21_db"}) ? -1.0 : 1.0;
  std::optional<double> unit_mhz;
  for (const auto& [name, size_mhz] : units_mhz) {
    if (table.find_column({name})) unit_mhz = size_mhz;
  }
  std::vector<LocatedPoint> given;
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    const double value = table.number(row, place);
    given.push_back(
        {{unit_mhz ? passband_mhz - value * *unit_mhz : value, sign * table.number(row, level)},
         table.location(row).line});
  }
  return {.description = file.filename().string(),
          .file = file.string(),
          .points = std::move(given),
          .has_frequencies = unit_mhz.has_value(),
          .warning = unused_columns(table, {place, level})};
}

GivenCurve read_filter_touchstone(const std::filesystem::path& file, double passband_mhz) {
  const Touchstone touchstone = read_touchstone(file);
  GivenCurve curve{file.filename().string(), file.string(),     {}, true,
                   touchstone.reading,       touchstone.warning};
  for (const Transmission& row : touchstone.points)
    curve.points.push_back({{passband_mhz - row.freq_mhz, -row.s21_db}, row.line});
  return curve;
}

GivenCurve read_curve_file(const std::filesystem::path& file, double passband_mhz,
                           double width_mhz) {
  const std::string ending = core::fold_name(file.extension().string());
  if (ending.size() == 4 && ending.starts_with(".s") && ending.ends_with('p') && ending[2] != '2' &&
      ending[2] >= '1' && ending[2] <= '9') {
    throw core::InputError({file}, "is not a file of two ports, as a filter's must be");
  }
  GivenCurve curve = ending.ends_with("s2p") || ending.ends_with("ts")
                         ? read_filter_touchstone(file, passband_mhz)
                         : read_filter_csv(file, passband_mhz);
  check_nearness(curve, passband_mhz, width_mhz);
  return curve;
}

GivenCurve read_curve_table(const job::Section& table, double passband_mhz, double width_mhz) {
  const std::string_view place_key = table.has("freq_mhz") ? "freq_mhz" : "offset_mhz";
  const core::Location where = table.location(place_key);
  GivenCurve curve{"a table in the job", where.file, {}, table.has("freq_mhz")};
  const std::vector<double> places_mhz = table.numbers(place_key);
  const std::vector<double> rejections_db = table.numbers("rejection_db");
  if (places_mhz.size() != rejections_db.size()) {
    table.fail("rejection_db",
               fmt::format("{} values for {} {}", rejections_db.size(), places_mhz.size(),
                           curve.has_frequencies ? "frequencies" : "offsets"));
  }
  for (std::size_t i = 0; i < places_mhz.size(); ++i) {
    const double offset_mhz = curve.has_frequencies ? passband_mhz - places_mhz[i] : places_mhz[i];
    curve.points.push_back({{offset_mhz, rejections_db[i]}, where.line});
  }
  if (curve.has_frequencies) check_nearness(curve, passband_mhz, width_mhz);
  return curve;
}

GivenCurve read_curve(const job::Section& receiver, double passband_mhz, double width_mhz) {
  GivenCurve curve = receiver.kind("filter") == job::Kind::path
                         ? read_curve_file(receiver.path("filter"), passband_mhz, width_mhz)
                         : read_curve_table(receiver.table("filter"), passband_mhz, width_mhz);
  if (!curve.reading.empty()) receiver.inform(curve.description + ": " + curve.reading);
  if (!curve.warning.empty()) receiver.warn_at({curve.file}, curve.warning);
  return curve;
}

const Filter& named_filter(const job::Section& receiver) {
  return std::ranges::find(named_filters(), receiver.text("filter"), &NamedFilter::name)->filter;
}

/// The least rejection of a curve that starts on the skirt says nothing of the pass band, which by
/// custom lies within 3 dB. Taking it for the insertion loss would shield the receiver.
double pass_band_loss_db(const Filter& curve, double width_mhz) {
  const bool enters_pass_band = std::ranges::any_of(curve.points(), [&](const FilterPoint& point) {
    return point.offset_mhz < 0.0 && point.offset_mhz > -width_mhz;
  });
  return enters_pass_band || curve.insertion_loss_db() <= 3.0 ? curve.insertion_loss_db() : 0.0;
}

constexpr double unbounded_mhz = std::numeric_limits<double>::infinity();

}  // namespace

Filter read_filter_file(const std::filesystem::path& file, double passband_mhz) {
  return checked_filter(read_curve_file(file, passband_mhz, unbounded_mhz));
}

job::Key filter_key() {
  const job::Keys curve{
      job::numbers("offset_mhz", filter_offset_range_mhz,
                   "Distances from the edge of the pass band, in order. They hold on both sides."),
      job::numbers("freq_mhz", {0, 1e6}, "Frequencies in order, in place of offset_mhz."),
      job::numbers("rejection_db", filter_rejection_range_db, "The loss at each of them.")};
  return job::either("filter",
                     {job::choice("", job::names_of(named_filters()), ""),
                      job::table("", curve, ""), job::path("", "")},
                     "A band-pass filter in front of the receiver: a name, a table, or a CSV or "
                     "Touchstone file.")
      .with_default("none");
}

Filter read_filter(const job::Section& receiver, double passband_mhz) {
  if (receiver.kind("filter") == job::Kind::choice) return named_filter(receiver);
  return checked_filter(read_curve(receiver, passband_mhz, unbounded_mhz));
}

BandFilter read_band_filter(const job::Section& receiver, double low_mhz, double high_mhz) {
  if (receiver.kind("filter") == job::Kind::choice)
    return {named_filter(receiver), named_filter(receiver), true};

  const double width_mhz = high_mhz - low_mhz;
  const GivenCurve given = read_curve(receiver, low_mhz, width_mhz);
  const Filter curve = checked_filter(given);
  const double loss_db = pass_band_loss_db(curve, width_mhz);
  if (loss_db != curve.insertion_loss_db())
    receiver.note_correction(core::corrections::pass_band_loss);
  const auto skirt = [&](std::vector<FilterPoint> points) {
    if (points.back().offset_mhz < 0.0) points = {{0.0, loss_db}};
    return Filter(given.description, std::move(points), loss_db);
  };
  if (!given.has_frequencies) return {skirt(curve.points()), skirt(curve.points()), true};

  std::vector<FilterPoint> above(curve.points().rbegin(), curve.points().rend());
  for (FilterPoint& point : above) point.offset_mhz = -point.offset_mhz - width_mhz;
  return {skirt(curve.points()), skirt(std::move(above))};
}

}  // namespace guardband::radio
