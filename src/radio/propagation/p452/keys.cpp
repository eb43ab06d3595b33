#include "guardband/radio/propagation/p452/keys.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "guardband/core/text_file.hpp"
#include "guardband/radio/propagation/p452/climate.hpp"
#include "guardband/radio/propagation/p835.hpp"

namespace guardband::radio::p452 {
namespace {

constexpr job::Range delta_n_range{0.0, 150.0};
constexpr job::Range n0_range{150.0, 500.0};

// The ITU's maps run south from 90 N and east from 0, both ends included.
constexpr double map_step_deg = 1.5;
constexpr std::size_t map_rows = 121;
constexpr std::size_t map_columns = 241;

/// Returns how many numbers the line has.
std::size_t read_map_row(std::string_view line, const core::Location& where, job::Range range,
                         std::vector<double>& values) {
  constexpr std::string_view blanks = " \t\r";
  std::size_t count = 0;
  for (std::size_t start = line.find_first_not_of(blanks); start != std::string_view::npos;
       ++count) {
    const std::size_t end = line.find_first_of(blanks, start);
    const std::string_view word = line.substr(start, end - start);
    const double value = core::parse_number(word).value_or(std::nan(""));
    if (!(value >= range.min && value <= range.max)) {
      throw core::InputError(where, fmt::format("\"{:.20}\" is not a number from {} to {}", word,
                                                range.min, range.max));
    }
    values.push_back(value);
    start = line.find_first_not_of(blanks, end);
  }
  return count;
}

std::vector<double> read_map(const std::filesystem::path& file, job::Range range) {
  const std::string text = core::read_text_file(file, {5, "a map of refractivity"});

  std::vector<double> values;
  core::Location where{file.string()};
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    ++where.line;
    const std::size_t count =
        read_map_row(std::string_view(text).substr(start, end - start), where, range, values);
    if (count != 0 && count != map_columns) {
      throw core::InputError(
          where, fmt::format("a row of the ITU's map has {} numbers, not {}", map_columns, count));
    }
    start = end + 1;
  }
  if (values.size() != map_rows * map_columns) {
    throw core::InputError({file.string()}, fmt::format("the ITU's map has {} rows, not {}",
                                                        map_rows, values.size() / map_columns));
  }
  return values;
}

std::vector<double> read_number_or_map(const job::Section& path, std::string_view key,
                                       job::Range range) {
  if (path.kind(key) == job::Kind::path) return read_map(path.path(key), range);
  return {path.number(key)};
}

double map_value(const std::vector<double>& values, geo::LatLon point) {
  if (values.size() == 1) return values.front();
  const double row = (90.0 - point.lat_deg) / map_step_deg;
  const double column = (point.lon_deg - 360.0 * std::floor(point.lon_deg / 360.0)) / map_step_deg;
  const auto top = std::min(static_cast<std::size_t>(row), map_rows - 2);
  const auto left = std::min(static_cast<std::size_t>(column), map_columns - 2);
  const auto along = [&](std::size_t at_row) {
    const double* pair = &values[at_row * map_columns + left];
    return std::lerp(pair[0], pair[1], column - static_cast<double>(left));
  };
  return std::lerp(along(top), along(top + 1), row - static_cast<double>(top));
}

}  // namespace

std::vector<std::string> model_names() { return {"P.452-16", "P.452-17", "P.452-18"}; }

Edition edition_of(std::string_view model_name) {
  if (model_name.ends_with("16")) return Edition::p452_16;
  return model_name.ends_with("17") ? Edition::p452_17 : Edition::p452_18;
}

job::Keys climate_keys() {
  return {
      job::either("delta_n", {job::number("", delta_n_range, ""), job::path("", "")},
                  "Refractivity lapse rate in N-units/km, or the ITU's map DN50.TXT.")
          .with_default("45"),
      job::either("n0", {job::number("", n0_range, ""), job::path("", "")},
                  "Sea-level refractivity in N-units, or the ITU's map N050.TXT.")
          .with_default("325"),
      job::either("pressure_hpa",
                  {job::number("", {100, 1100}, ""), job::choice("", {"terrain"}, "")},
                  "Of dry air, for the loss in gases. \"terrain\" takes that of P.835 at the mean "
                  "height of each path's ground.")
          .with_default("1013"),
      job::number("temp_c", {-90, 60}, "Of the air, for the loss in gases.").with_default("15"),
      job::choice("polarisation", {"horizontal", "vertical", "h", "v"},
                  "It matters for diffraction over a smooth Earth alone.")
          .with_default("horizontal"),
  };
}

Polarisation read_polarisation(const job::Section& path) {
  return path.text("polarisation").starts_with('v') ? Polarisation::vertical
                                                    : Polarisation::horizontal;
}

Conditions read_conditions(const job::Section& path, Edition edition, double freq_mhz) {
  if (!(freq_mhz >= freq_range_mhz.min && freq_mhz <= freq_range_mhz.max)) {
    path.fail("", fmt::format("P.452 holds from {} to {} MHz, not at {} MHz", freq_range_mhz.min,
                              freq_range_mhz.max, freq_mhz));
  }
  const bool follows_ground = path.kind("pressure_hpa") == job::Kind::choice;
  return {.edition = edition,
          .freq_ghz = freq_mhz / 1000.0,
          .polarisation = read_polarisation(path),
          .pressure_hpa = follows_ground ? Air{}.pressure_hpa : path.number("pressure_hpa"),
          .temp_c = path.number("temp_c"),
          .pressure_follows_ground = follows_ground};
}

RefractivityMaps::RefractivityMaps(const job::Section& path)
    : delta_n_(read_number_or_map(path, "delta_n", delta_n_range)),
      n0_(read_number_or_map(path, "n0", n0_range)) {}

Refractivity RefractivityMaps::at(geo::LatLon point) const {
  return {map_value(delta_n_, point), map_value(n0_, point)};
}

job::Keys terminal_keys(const std::string& prefix) {
  return {
      job::number(prefix + "height_m", antenna_height_range_m, "Of the antenna, above the ground."),
      job::number(prefix + "clutter_height_m", {0, 1000},
                  "Nominal height of the clutter around it (P.452-16 and -17, Table 4)."),
      job::number(prefix + "clutter_distance_km", {0, 1}, "Nominal distance to that clutter."),
  };
}

Terminal read_terminal(const job::Section& table, Edition edition, const std::string& prefix) {
  const double height_m = table.number(prefix + "height_m");
  Terminal terminal = read_terminal_clutter(table, edition, prefix);
  terminal.height_m = height_m;
  return terminal;
}

Terminal read_terminal_clutter(const job::Section& table, Edition edition,
                               const std::string& prefix) {
  Terminal terminal;
  const std::string height_key = prefix + "clutter_height_m";
  if (!table.has(height_key)) return terminal;
  terminal.clutter_height_m = table.number(height_key);
  const std::string distance_key = prefix + "clutter_distance_km";
  if (terminal.clutter_height_m > 0.0 || table.has(distance_key)) {
    terminal.clutter_distance_km = table.number(distance_key);
  }
  if (edition == Edition::p452_18 && terminal.clutter_height_m > 0.0) {
    table.fail(height_key,
               "P.452-18 has no clutter at the terminals: give the ground cover along the path, or "
               "use edition 16 or 17");
  }
  return terminal;
}

void check_time_share(const job::Section& table, std::string_view key, TimeShare time,
                      double lat_deg, double sea_fraction) {
  if (!time.of_worst_month) return;
  const double pct = annual_pct(time.pct, lat_deg, sea_fraction);
  if (pct >= TimeShare::min_pct && pct <= TimeShare::max_pct) return;
  table.fail(key, fmt::format("{} % of the worst month is {:.3g} % of the year here; P.452 holds "
                              "from {} to {} %",
                              time.pct, pct, TimeShare::min_pct, TimeShare::max_pct));
}

}  // namespace guardband::radio::p452
