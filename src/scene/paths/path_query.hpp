#pragma once

// What a path model is asked, and what it answers. A path has a local end, which stands on the
// ground among any clutter and of which a study may have many, and one remote end. `Value` is a
// number, a vector of them, or a pointer to a column.

#include <array>
#include <optional>

#include "guardband/core/units.hpp"
#include "guardband/geo/profile.hpp"

namespace guardband::scene {

/// The loss of a path that is cut off: even in double precision nothing is left of a signal.
inline constexpr double blocked_loss_db = 9999.0;

/// The ground under a path, from the transmitter to the receiver.
struct GroundProfile {
  geo::Profile samples;
  std::optional<std::array<geo::LatLon, 2>> ends{};  ///< If the path has a place on the Earth.
};

/// Where a path lies among all that its model allows, as numbers strictly within 0 to 1.
template <class Value>
struct PathDraws {
  Value clutter{};
  Value building{};
  Value variation{};  ///< For shadowing, or for a share of time that is drawn for each link.
  /// The clutter at the remote end. A slant path has none there, and takes this draw for whether it
  /// has clutter at all.
  Value far_clutter{};
  Value has_ground_clutter{};
  Value sight{};
};

template <class Value>
struct PathQuery {
  Value x_m{};  ///< Of the local end, on the study's plane.
  Value y_m{};
  Value height_m{};       ///< Above the ground.
  Value ground_m{};       ///< Between the ends, along the ground.
  Value slant_m{};        ///< Between the ends, in a straight line.
  Value elevation_deg{};  ///< Of that line, at the local end.
  Value indoors{};        ///< 1 or 0.
  Value time_pct{};       ///< For which the loss is not exceeded.
  PathDraws<Value> draws{};

  double remote_x_m = 0.0;
  double remote_y_m = 0.0;
  double remote_height_m = 0.0;
  double remote_elevation_deg =
      0.0;                      ///< Of the straight line. In a block of paths it is not known.
  bool is_worst_month = false;  ///< Whether `time_pct` is of the worst month or of the year.
  bool is_user = false;         ///< Whether the local end is a user of an IMT network.
  const GroundProfile* profile = nullptr;
};

template <class Value>
struct PathLoss {
  Value basic_db{};       ///< Free space, or what takes its place.
  Value atmosphere_db{};  ///< Gases, beam spreading and scintillation.
  Value clutter_db{};
  Value building_db{};

  // Only a model that gives its own ray sets the rest.
  Value local_ray_deg{};  ///< The elevation at which the ray leaves each end.
  Value remote_ray_deg{};
  Value scatter_weight{};  ///< From 0 to 1: how much of the signal comes by troposcatter.
};

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real total_db(const PathLoss<Real>& loss) {
  return loss.basic_db + loss.atmosphere_db + loss.clutter_db + loss.building_db;
}

/// Narrow beams take in only a part of the volume that scatters. This is what they add to a loss
/// that was found for two antennas of 0 dBi: Rec. ITU-R P.452-17, eqs. (45b) and (64).
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real scatter_coupling_db(Real scatter_weight, Real gains_dbi) {
  const Real coupling_db = 0.051 * (exp(0.055 * gains_dbi) - 1.0);
  return -0.5 *
         core::to_db(1.0 - scatter_weight + scatter_weight * core::from_db(-2.0 * coupling_db));
}

/// Many paths to one remote end, with room in each column for a whole vector at the last row.
template <class Number>
struct PathBlock {
  std::size_t count = 0;
  PathQuery<const Number*> queries;
  PathLoss<Number*> losses;
};

/// One row of a block, or the vector that starts there. `read` takes a pointer to its number.
template <class Real, class Number, class Read>
[[nodiscard]] GUARDBAND_INLINE PathQuery<Real> query_at(const PathBlock<Number>& block,
                                                        std::size_t row, Read read) {
  const PathQuery<const Number*>& in = block.queries;
  const PathDraws<const Number*>& draws = in.draws;
  return {read(in.x_m + row),
          read(in.y_m + row),
          read(in.height_m + row),
          read(in.ground_m + row),
          read(in.slant_m + row),
          read(in.elevation_deg + row),
          read(in.indoors + row),
          read(in.time_pct + row),
          {read(draws.clutter + row), read(draws.building + row), read(draws.variation + row),
           read(draws.far_clutter + row), read(draws.has_ground_clutter + row),
           read(draws.sight + row)},
          in.remote_x_m,
          in.remote_y_m,
          in.remote_height_m,
          in.remote_elevation_deg,
          in.is_worst_month,
          in.is_user};
}

/// Fills a block path by path, in double precision.
template <class Number, class LossOf>
void fill_path_by_path(const PathBlock<Number>& block, const LossOf& loss_of) {
  const PathLoss<Number*>& out = block.losses;
  for (std::size_t row = 0; row < block.count; ++row) {
    const PathLoss<double> loss =
        loss_of(query_at<double>(block, row, [](const Number* number) { return *number; }));
    out.basic_db[row] = static_cast<Number>(loss.basic_db);
    out.atmosphere_db[row] = static_cast<Number>(loss.atmosphere_db);
    out.clutter_db[row] = static_cast<Number>(loss.clutter_db);
    out.building_db[row] = static_cast<Number>(loss.building_db);
    out.local_ray_deg[row] = static_cast<Number>(loss.local_ray_deg);
    out.remote_ray_deg[row] = static_cast<Number>(loss.remote_ray_deg);
    out.scatter_weight[row] = static_cast<Number>(loss.scatter_weight);
  }
}

}  // namespace guardband::scene
