#include "studies/altimeter/layout.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "guardband/core/csv.hpp"

namespace guardband::studies::altimeter {
namespace {

constexpr double max_stations = 100'000;
constexpr job::Range ground_range_m{-1e6, 1e6};
constexpr job::Range mast_range_m{0, 1000};
constexpr job::Range sector_range_deg{-360, 360};
constexpr double row_pitch = std::numbers::sqrt3 / 2.0;  // in distances between sites

Zone read_zone(const job::Section& runway, std::string_view name) {
  const job::Section zone = runway.table(name);
  const double beyond_m = zone.number("beyond_ends_m");
  return {-beyond_m, runway.number("length_m") + beyond_m, zone.number("half_width_m")};
}

job::Keys zone_keys(std::string_view beyond_ends_m, std::string_view half_width_m) {
  return {job::number("beyond_ends_m", {0, 100'000}, "Past each end of the runway.")
              .with_default(beyond_ends_m),
          job::number("half_width_m", {0, 100'000}, "On each side of its centre line.")
              .with_default(half_width_m)};
}

void add_stations_of(const std::filesystem::path& file, double height_m,
                     std::vector<Station>& stations) {
  const core::CsvFile table(file, {"x_m", "y_m", "azimuth_deg", "height_m"});
  const std::size_t x = table.column({"x_m"});
  const std::size_t y = table.column({"y_m"});
  const std::size_t azimuth = table.column({"azimuth_deg"});
  const std::optional<std::size_t> height = table.find_column({"height_m"});
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    const auto cell = [&](std::size_t column, job::Range range) {
      return table.number(row, column, range.min, range.max);
    };
    const bool has_height = height && !table.text(row, *height).empty();
    stations.push_back({cell(x, ground_range_m), cell(y, ground_range_m),
                        has_height ? cell(*height, mast_range_m) : height_m,
                        cell(azimuth, sector_range_deg)});
  }
}

}  // namespace

job::Keys Layout::runway_keys() {
  using namespace job;
  return {
      number("length_m", {0, 10'000}, "From the threshold to the far end.").with_default("3000"),
      number("touchdown_m", {0, 10'000}, "Where the glide path meets it.").with_default("300"),
      table("rule", zone_keys("2100", "910"),
            "Where the rule keeps beams at or below the horizon."),
      table("clear", zone_keys("900", "150"), "Where the grid has no sites.")};
}

job::Keys Layout::station_keys() {
  using namespace job;
  const Keys station{
      text("name", "For overrides, such as network.station.NAME.x_m."),
      number("x_m", ground_range_m,
             "Along the runway from its threshold; negative under the approach."),
      number("y_m", ground_range_m, "To the left of the centre line."),
      numbers("azimuth_deg", sector_range_deg, "Of each sector, anticlockwise from x."),
      number("height_m", mast_range_m, "By default network.height_m.")};
  return {tables("station", station, "Listed base stations."),
          path("stations_file", "A CSV file with those columns, and a row for each sector."),
          number("height_m", mast_range_m, "Of the stations' antennas.").with_default("25"),
          number("intersite_m", {10, 100'000}, "Adds a hexagonal grid of three-sector sites."),
          number("extent_m", {0, 100'000}, "How far the grid reaches from glide path and runway.")
              .with_default("3000")};
}

Layout::Layout(const job::Section& job, double glide_slope_deg, double top_altitude_m)
    : touchdown_m_(job.table("runway").number("touchdown_m")),
      slope_(tan(core::to_radians(glide_slope_deg))),
      rule_zone_(read_zone(job.table("runway"), "rule")),
      height_m_(job.table("network").number("height_m")) {
  const job::Section runway = job.table("runway");
  const job::Section network = job.table("network");
  if (glide_slope_deg < 0.1) {
    job.table("flight").fail("glide_slope_deg", "an approach to a runway needs at least 0.1");
  }
  if (touchdown_m_ > runway.number("length_m"))
    runway.fail("touchdown_m", "is past the runway's end");

  if (network.has("station")) {
    for (const job::Section& station : network.tables("station")) {
      for (const double azimuth_deg : station.numbers("azimuth_deg")) {
        listed_.push_back({station.number("x_m"), station.number("y_m"),
                           station.number_or("height_m", height_m_), azimuth_deg});
      }
      if (listed_.size() > static_cast<std::size_t>(max_stations)) break;
    }
  }
  if (network.has("stations_file"))
    add_stations_of(network.path("stations_file"), height_m_, listed_);
  auto count = static_cast<double>(listed_.size());
  if (network.has("intersite_m")) {
    intersite_m_ = network.number("intersite_m");
    const double extent_m = network.number("extent_m");
    covered_ = {min(aircraft_x_m(top_altitude_m), 0.0) - extent_m,
                runway.number("length_m") + extent_m, extent_m};
    kept_clear_ = read_zone(runway, "clear");
    count += 3.0 * ((covered_.to_x_m - covered_.from_x_m) / intersite_m_ + 1.0) *
             (2.0 * extent_m / (row_pitch * intersite_m_) + 1.0);
  }
  if (count == 0.0) network.fail("", "give intersite_m, or list stations");
  if (count > max_stations) {
    network.fail("",
                 fmt::format("{:.0f} sectors are more than the limit of {}", count, max_stations));
  }
}

std::vector<Station> Layout::draw_stations(core::RandomSequence& random) const {
  std::vector<Station> stations = listed_;
  if (intersite_m_ == 0.0) return stations;
  const double shift_x = random.uniform();
  const double shift_y = random.uniform();
  for (int row = 0;; ++row) {
    const double y_m = (row + shift_y) * row_pitch * intersite_m_ - covered_.half_width_m;
    if (y_m > covered_.half_width_m) return stations;
    const double first = std::fmod(shift_x + 0.5 * row, 1.0);
    for (int column = 0;; ++column) {
      const double x_m = covered_.from_x_m + (first + column) * intersite_m_;
      if (x_m > covered_.to_x_m) break;
      if (kept_clear_.holds(x_m, y_m)) continue;
      for (const double azimuth_deg : {60.0, 180.0, 300.0}) {
        stations.push_back({x_m, y_m, height_m_, azimuth_deg});
      }
    }
  }
}

}  // namespace guardband::studies::altimeter
