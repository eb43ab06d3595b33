#pragma once

// Where the cells of a map lie within a fan of radials.

#include <algorithm>
#include <array>
#include <optional>
#include <span>

#include "guardband/core/lookup.hpp"
#include "studies/coordination/radial_fan.hpp"

namespace guardband::studies::coordination {

/// The centre of a cell, as seen from the station.
template <class Real>
struct CellPlace {
  Real east_km;  ///< East and north are in the station's level plane, and give only the heading.
  Real north_km;
  Real distance_km;  ///< Along the ground.
};

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real right_of_km(const Spoke& spoke, const CellPlace<Real>& place) {
  return place.east_km * spoke.heading.cos - place.north_km * spoke.heading.sin;
}

/// With room for a whole vector at the last column.
inline constexpr std::size_t padded_tile_side = results::tile_side + core::max_lane_count;

/// Places the cells of one tile by the chord from the station to each. A chord needs only a term
/// for its row and one for its column, so it costs far less than a geodesic, and it has the same
/// heading to within a metre at 200 km. Rows and columns are counted within the tile.
class CellLocator {
 public:
  CellLocator(const CellGrid& grid, results::TileIndex tile, geo::LatLon station)
      : grid_(grid),
        first_row_(tile.row * tile_cells),
        station_(geo::earth_centred({station.lat_deg, 0.0})),
        station_lat_(sin_cos_turns(station.lat_deg / 360.0)) {
    for (std::int64_t column = 0; column < tile_cells; ++column) {
      const double lon_deg = grid.centre_of(0, tile.column * tile_cells + column).lon_deg;
      const SinCos<double> lon = sin_cos_turns((lon_deg - station.lon_deg) / 360.0);
      lon_sines_[column] = lon.sin;
      lon_cosines_[column] = lon.cos;
    }
  }

  /// The term for a row: where its parallel crosses the station's meridian.
  [[nodiscard]] geo::Vector parallel_of(std::int64_t row) const {
    return geo::earth_centred({grid_.centre_of(first_row_ + row, 0).lat_deg, 0.0});
  }

  /// The terms for the columns: their longitudes from the station's.
  [[nodiscard]] std::span<const double> lon_sines() const { return lon_sines_; }
  [[nodiscard]] std::span<const double> lon_cosines() const { return lon_cosines_; }

  template <class Real>
  [[nodiscard]] GUARDBAND_INLINE CellPlace<Real> place_of(const geo::Vector& parallel,
                                                          SinCos<Real> lon) const {
    const Real east_km = parallel.x_km * lon.sin;
    const Real from_axis_km = parallel.x_km * lon.cos - station_.x_km;
    const double along_axis_km = parallel.z_km - station_.z_km;
    return {east_km, along_axis_km * station_lat_.cos - from_axis_km * station_lat_.sin,
            geo::arc_over_chord_km<Real>(
                sqrt(square(east_km) + square(from_axis_km) + square(along_axis_km)))};
  }

 private:
  const CellGrid& grid_;
  std::int64_t first_row_;
  geo::Vector station_;  ///< With the Earth turned to put the station at longitude 0.
  SinCos<double> station_lat_;
  std::array<double, padded_tile_side> lon_sines_{};
  std::array<double, padded_tile_side> lon_cosines_{};
};

/// A cell that lies between two neighbouring spokes.
struct CellInWedge {
  CellPlace<double> place;
  const Spoke& before;
  const Spoke& after;
  double right_of_before_km;
  double left_of_after_km;

  /// Whether the cell is in the triangle of the station and the criterion's reach on both spokes.
  [[nodiscard]] bool is_within_reach(std::size_t criterion) const {
    const double before_km = before.reach_km[criterion];
    const double after_km = after.reach_km[criterion];
    if (place.distance_km > std::max(before_km, after_km)) return false;
    // It is inside if the two triangles that it makes with the spokes are together smaller than
    // that one. The cell is first moved out from its level distance to its distance on the ground.
    const double sin_opening =
        after.heading.sin * before.heading.cos - after.heading.cos * before.heading.sin;
    const double parts_km2 = right_of_before_km * before_km + left_of_after_km * after_km;
    const double whole_km2 = sin_opening * before_km * after_km;
    return square(parts_km2 * place.distance_km) <
           square(whole_km2) * (square(place.east_km) + square(place.north_km));
  }
};

/// Finds the wedge of one cell after another. Each search starts at the wedge where the last ended,
/// which is nearly always the right one.
class WedgeFinder {
 public:
  explicit WedgeFinder(std::span<const Spoke> spokes) : spokes_(spokes) {}

  /// Gives nothing for a cell outside the fan.
  [[nodiscard]] std::optional<CellInWedge> find(const CellPlace<double>& place) {
    double right_km = right_of_km(spokes_[wedge_], place);
    double left_km = -right_of_km(spokes_[wedge_ + 1], place);
    while (right_km < 0.0 && wedge_ > 0) {
      --wedge_;
      left_km = -right_km;
      right_km = right_of_km(spokes_[wedge_], place);
    }
    while (left_km < 0.0 && wedge_ + 2 < spokes_.size()) {
      ++wedge_;
      right_km = -left_km;
      left_km = -right_of_km(spokes_[wedge_ + 1], place);
    }
    if (right_km < 0.0 || left_km < 0.0) return std::nullopt;
    return CellInWedge{place, spokes_[wedge_], spokes_[wedge_ + 1], right_km, left_km};
  }

 private:
  std::span<const Spoke> spokes_;
  std::size_t wedge_ = 0;  ///< It lies between this spoke and the next.
};

}  // namespace guardband::studies::coordination
