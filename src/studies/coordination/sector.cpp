#include "studies/coordination/sector.hpp"

#include <array>
#include <limits>

#include "studies/coordination/tallies.hpp"

namespace guardband::studies::coordination {

struct Sector::Rows {
  std::int64_t first_row;
  std::vector<std::pair<std::int64_t, std::int64_t>> columns;  ///< First and last.
};

/// Finds where each cell lies as seen from the station. The chord to it, in the station's level
/// frame, parts into a factor for the row and one for the column; its heading is that of the
/// geodesic to within a metre at 200 km.
class Sector::TilePainter {
 public:
  TilePainter(const Sector& sector, results::TileIndex tile, engine::Partial& partial)
      : scenario_(sector.scenario_),
        spokes_(sector.spokes_),
        tile_(tile),
        partial_(partial),
        origin_(geo::earth_centred({sector.station_.lat_deg, 0.0})),
        tilt_(sin_cos_turns(sector.station_.lat_deg / 360.0)),
        areas_(scenario_.criteria.size()) {
    for (std::int64_t column = 0; column < tile_cells; ++column) {
      const double lon_deg = scenario_.grid.centre_of(0, tile.column * tile_cells + column).lon_deg;
      turns_[column] = sin_cos_turns((lon_deg - sector.station_.lon_deg) / 360.0);
    }
  }

  /// Rows and columns are the tile's own.
  void paint_row(std::int64_t row, std::int64_t first_column, std::int64_t last_column) {
    const geo::Vector parallel = geo::earth_centred(
        {scenario_.grid.centre_of(tile_.row * tile_cells + row, 0).lat_deg, 0.0});
    const double polar_km = parallel.z_km - origin_.z_km;
    for (std::int64_t column = first_column; column <= last_column; ++column) {
      const double east_km = parallel.x_km * turns_[column].sin;
      const double outward_km = parallel.x_km * turns_[column].cos - origin_.x_km;
      const double north_km = polar_km * tilt_.cos - outward_km * tilt_.sin;
      const double distance_km =
          geo::arc_of_chord_km(sqrt(square(east_km) + square(outward_km) + square(polar_km)));
      if (distance_km <= scenario_.radials.length_km) {
        paint_cell(row * tile_cells + column, east_km, north_km, distance_km);
      }
    }
  }

 private:
  void paint_cell(std::int64_t cell, double east_km, double north_km, double distance_km) {
    double right_km = spokes_[wedge_].offset_km(east_km, north_km);
    double left_km = -spokes_[wedge_ + 1].offset_km(east_km, north_km);
    while (right_km < 0.0 && wedge_ > 0) {
      left_km = -right_km;
      right_km = spokes_[--wedge_].offset_km(east_km, north_km);
    }
    while (left_km < 0.0 && wedge_ + 2 < spokes_.size()) {
      right_km = -left_km;
      left_km = -spokes_[++wedge_ + 1].offset_km(east_km, north_km);
    }
    if (right_km < 0.0 || left_km < 0.0) return;
    const Spoke& before = spokes_[wedge_];
    const Spoke& after = spokes_[wedge_ + 1];

    if (excess_db_.empty()) excess_db_ = partial_.tile(tallies::excess_map, tile_);
    // Across half a turn both offsets are the same.
    const bool is_nearer_before = east_km * (before.heading.sin - after.heading.sin) +
                                      north_km * (before.heading.cos - after.heading.cos) >=
                                  0.0;
    const auto half_cell = static_cast<std::size_t>(distance_km * half_cells_per_km_);
    excess_db_[cell] =
        std::max(excess_db_[cell], (is_nearer_before ? before : after).excess_db[half_cell]);

    // The triangle of the station and both ends, with the point moved out to its geodesic distance.
    const double opening =
        after.heading.sin * before.heading.cos - after.heading.cos * before.heading.sin;
    for (std::size_t criterion = 0; criterion < areas_.size(); ++criterion) {
      const double before_km = before.reach_km[criterion];
      const double after_km = after.reach_km[criterion];
      if (distance_km > std::max(before_km, after_km) ||
          square((right_km * before_km + left_km * after_km) * distance_km) >=
              square(opening * before_km * after_km) * (square(east_km) + square(north_km))) {
        continue;
      }
      std::span<float>& area = areas_[criterion];
      if (area.empty()) area = partial_.tile(tallies::area_map(criterion), tile_);
      area[cell] = 1.0F;
    }
  }

  const Scenario& scenario_;
  const std::vector<Spoke>& spokes_;
  results::TileIndex tile_;
  engine::Partial& partial_;
  geo::Vector origin_;
  SinCos<double> tilt_;
  double half_cells_per_km_ = 2.0 / scenario_.cell_km;
  std::array<SinCos<double>, results::tile_side> turns_{};
  std::size_t wedge_ = 0;  ///< That of the last cell.
  std::span<float> excess_db_;
  std::vector<std::span<float>> areas_;
};

Sector::Sector(const Scenario& scenario, geo::LatLon station)
    : scenario_(scenario), station_(scenario.grid.unrolled(station)) {}

void Sector::add(double azimuth_deg, const RadialInterference& radial) {
  const Radials& radials = scenario_.radials;
  Spoke spoke{azimuth_deg, sin_cos_turns(azimuth_deg / 360.0)};
  std::vector<double> worst_db = radial.excess_db(0);
  for (std::size_t criterion = 0; criterion < scenario_.criteria.size(); ++criterion) {
    spoke.reach_km.push_back(radials.distance_km(radial.last_exceeded(criterion)));
    if (criterion == 0) continue;
    std::ranges::transform(worst_db, radial.excess_db(criterion), worst_db.begin(),
                           [](double a_db, double b_db) { return std::max(a_db, b_db); });
  }
  const double samples_per_half_cell = 0.5 * scenario_.cell_km / radials.distance_km(1);
  const auto nearest_sample = [&](double half_cells) {
    return static_cast<std::ptrdiff_t>(std::clamp(half_cells * samples_per_half_cell + 0.5, 1.0,
                                                  static_cast<double>(radials.step_count)));
  };
  spoke.excess_db.resize(static_cast<std::size_t>(2.0 * radials.length_km / scenario_.cell_km) + 2);
  for (std::size_t half_cell = 0; half_cell < spoke.excess_db.size(); ++half_cell) {
    const auto start = static_cast<double>(half_cell);
    spoke.excess_db[half_cell] =
        static_cast<float>(*std::max_element(worst_db.begin() + nearest_sample(start - 0.5),
                                             worst_db.begin() + nearest_sample(start + 1.5) + 1));
  }
  spokes_.push_back(std::move(spoke));
}

Sector::Rows Sector::outline() const {
  constexpr int side_steps = 48;
  const CellGrid& grid = scenario_.grid;
  const double length_km = scenario_.radials.length_km;
  const double first_deg = spokes_.front().azimuth_deg;
  const double last_deg = spokes_.back().azimuth_deg;
  struct Corner {
    double row;
    double column;
  };
  std::vector<Corner> corners;
  for (int step = 0; step <= 3 * side_steps; ++step) {
    const double share = static_cast<double>(step) / side_steps;
    const geo::LatLon point = geo::destination(
        station_, {length_km * std::min({share, 1.0, 3.0 - share}),
                   std::lerp(first_deg, last_deg, std::clamp(share - 1.0, 0.0, 1.0))});
    corners.push_back({grid.row_at(point.lat_deg), grid.column_at(point.lon_deg)});
  }

  const auto [top, bottom] = std::ranges::minmax(corners, {}, &Corner::row);
  // The true edge bows out between two corners, by far less than this.
  const auto slack = [&](const Corner& from, const Corner& to) {
    return 1.0 + 0.1 * std::hypot(to.row - from.row, to.column - from.column);
  };
  const auto clamped = [](double cell, std::int64_t count) {
    return std::clamp<std::int64_t>(static_cast<std::int64_t>(cell), 0, count - 1);
  };
  const double most_slack = 1.0 + 0.1 * (bottom.row - top.row);
  Rows rows{clamped(top.row - most_slack, grid.map.rows)};
  rows.columns.assign(clamped(bottom.row + most_slack, grid.map.rows) - rows.first_row + 1,
                      {grid.map.columns, -1});
  for (std::size_t i = 1; i < corners.size(); ++i) {
    const double margin = slack(corners[i - 1], corners[i]);
    const auto [upper, lower] = std::minmax(corners[i - 1].row, corners[i].row);
    const auto [west, east] = std::minmax(corners[i - 1].column, corners[i].column);
    const std::int64_t last = clamped(lower + std::min(margin, most_slack), grid.map.rows);
    for (auto row = clamped(upper - std::min(margin, most_slack), grid.map.rows); row <= last;
         ++row) {
      auto& [first_column, last_column] = rows.columns[row - rows.first_row];
      first_column = std::min(first_column, clamped(west - margin, grid.map.columns));
      last_column = std::max(last_column, clamped(east + margin, grid.map.columns));
    }
  }
  return rows;
}

void Sector::draw(engine::Partial& partial) const {
  const Rows rows = outline();
  const std::int64_t end_row = rows.first_row + static_cast<std::int64_t>(rows.columns.size());
  for (std::int64_t top = rows.first_row / tile_cells * tile_cells; top < end_row;
       top += tile_cells) {
    const std::int64_t first_row = std::max(top, rows.first_row);
    const auto band =
        std::span(rows.columns)
            .subspan(first_row - rows.first_row, std::min(top + tile_cells, end_row) - first_row);
    std::int64_t west = std::numeric_limits<std::int32_t>::max();
    std::int64_t east = -1;
    for (const auto& [first, last] : band) {
      west = std::min(west, first);
      east = std::max(east, last);
    }
    for (std::int64_t left = west / tile_cells * tile_cells; left <= east; left += tile_cells) {
      TilePainter painter(*this,
                          {static_cast<std::int32_t>(top / tile_cells),
                           static_cast<std::int32_t>(left / tile_cells)},
                          partial);
      std::int64_t row = first_row - top;
      for (const auto& [first, last] : band) {
        if (first < left + tile_cells && last >= left) {
          painter.paint_row(row, std::max<std::int64_t>(first - left, 0),
                            std::min(last - left, tile_cells - 1));
        }
        ++row;
      }
    }
  }
}

}  // namespace guardband::studies::coordination
