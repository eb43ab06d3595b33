#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "guardband/core/csv.hpp"
#include "guardband/core/text_file.hpp"
#include "guardband/radio/spectrum/filter.hpp"
#include "radio/spectrum/touchstone.hpp"

namespace guardband::radio {
namespace {

constexpr job::Range filter_offset_range_mhz{-1e6, 1e6};
/// A measured pass band can show a little gain.
constexpr job::Range filter_rejection_range_db{-1.0, 400.0};

struct LocatedPoint {
  FilterPoint point;
  core::Location where;
};

/// `given` is not empty, and runs either way.
Filter checked_filter(std::string description, std::vector<LocatedPoint> given) {
  const bool is_falling = given.front().point.offset_mhz > given.back().point.offset_mhz;
  std::vector<FilterPoint> points;
  for (const auto& [point, where] : given) {
    if (!(point.rejection_db >= filter_rejection_range_db.min &&
          point.rejection_db <= filter_rejection_range_db.max)) {
      throw core::InputError(
          where,
          fmt::format("a rejection of {} dB is outside {} to {}; a rejection is positive, and "
                      "S21 negative",
                      point.rejection_db, filter_rejection_range_db.min,
                      filter_rejection_range_db.max));
    }
    if (!(std::abs(point.offset_mhz) <= filter_offset_range_mhz.max)) {
      throw core::InputError(where, "the frequency is out of range; check its unit");
    }
    const double step_mhz = points.empty() ? 0.0 : point.offset_mhz - points.back().offset_mhz;
    if (is_falling ? step_mhz > 0.0 : step_mhz < 0.0) {
      throw core::InputError(where, "the filter's points must be in order of frequency");
    }
    points.push_back(point);
  }
  if (is_falling) std::ranges::reverse(points);
  const double least_db = std::ranges::min(points, {}, &FilterPoint::rejection_db).rejection_db;
  return {std::move(description), std::move(points), std::max(least_db, 0.0)};
}

/// A curve in the wrong unit would lie wholly to one side, and its end would hold everywhere.
void check_nearness(const std::vector<LocatedPoint>& given, double passband_mhz) {
  const auto [least, most] =
      std::minmax(given.front().point.offset_mhz, given.back().point.offset_mhz);
  if (most >= 0.0 && least < 0.5 * passband_mhz) return;
  throw core::InputError(
      given.front().where,
      fmt::format(
          "the curve from {:g} to {:g} MHz misses the skirt below the pass band at {:g} MHz; "
          "check its unit",
          passband_mhz - most, passband_mhz - least, passband_mhz));
}

std::vector<LocatedPoint> read_filter_csv(const std::filesystem::path& file, double passband_mhz) {
  const std::map<std::string, double> units_mhz{
      {"freq_hz", 1e-6}, {"freq_mhz", 1}, {"freq_ghz", 1e3}};
  const std::vector<std::string> places{"offset_mhz", "freq_mhz", "freq_ghz", "freq_hz"};
  const core::CsvFile table(
      file, {"offset_mhz", "freq_mhz", "freq_ghz", "freq_hz", "rejection_db", "s21_db"});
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
         table.location(row)});
  }
  return given;
}

}  // namespace

Filter read_filter_file(const std::filesystem::path& file, double passband_mhz) {
  const std::string ending = core::fold_name(file.extension().string());
  std::vector<LocatedPoint> given;
  if (ending.ends_with("s2p") || ending.ends_with("ts")) {
    for (const Transmission& row : read_touchstone(file)) {
      given.push_back({{passband_mhz - row.freq_mhz, -row.s21_db}, {file.string(), row.line}});
    }
  } else {
    given = read_filter_csv(file, passband_mhz);
  }

  check_nearness(given, passband_mhz);
  return checked_filter(file.filename().string(), std::move(given));
}

job::Key filter_key() {
  std::vector<std::string> names;
  for (const NamedFilter& named : named_filters()) names.push_back(named.name);
  const job::Keys curve{
      job::numbers("offset_mhz", filter_offset_range_mhz, "Below the pass band, in order."),
      job::numbers("rejection_db", filter_rejection_range_db, "At each offset.")};
  return job::either("filter",
                     {job::choice("", names, ""), job::table("", curve, ""), job::path("", "")},
                     "In front of the LNB: a name, a table, or a CSV or Touchstone file.")
      .with_default("none");
}

Filter read_filter(const job::Section& receiver, double passband_mhz) {
  const job::Kind form = receiver.kind("filter");
  if (form == job::Kind::path) return read_filter_file(receiver.path("filter"), passband_mhz);
  if (form == job::Kind::choice) {
    return std::ranges::find(named_filters(), receiver.text("filter"), &NamedFilter::name)->filter;
  }
  const job::Section curve = receiver.table("filter");
  const std::vector<double> offsets_mhz = curve.numbers("offset_mhz");
  const std::vector<double> rejections_db = curve.numbers("rejection_db");
  if (offsets_mhz.size() != rejections_db.size()) {
    curve.fail("rejection_db",
               fmt::format("{} values for {} offsets", rejections_db.size(), offsets_mhz.size()));
  }
  std::vector<LocatedPoint> given;
  given.reserve(offsets_mhz.size());
  for (std::size_t i = 0; i < offsets_mhz.size(); ++i) {
    given.push_back({{offsets_mhz[i], rejections_db[i]}, curve.location("offset_mhz")});
  }
  return checked_filter("a table in the job", std::move(given));
}

}  // namespace guardband::radio
