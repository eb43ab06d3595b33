// What a snapshot holds while it is worked out: structures of arrays, with a row for each active
// station. Rows past the last are scratch, and must never reach a sum.
#if defined(GUARDBAND_MONTE_CARLO_COLUMNS_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef GUARDBAND_MONTE_CARLO_COLUMNS_INL_HPP
#undef GUARDBAND_MONTE_CARLO_COLUMNS_INL_HPP
#else
#define GUARDBAND_MONTE_CARLO_COLUMNS_INL_HPP
#endif

#include <span>
#include <vector>

#include "guardband/core/random-inl.hpp"
#include "studies/monte_carlo/recorder.hpp"
#include "studies/monte_carlo/scenario.hpp"

HWY_BEFORE_NAMESPACE();
namespace guardband::studies::monte_carlo::HWY_NAMESPACE {

using core::HWY_NAMESPACE::lane_count;
using core::HWY_NAMESPACE::lane_indices;
using core::HWY_NAMESPACE::load;
using core::HWY_NAMESPACE::store;
using core::HWY_NAMESPACE::store_where;
using core::HWY_NAMESPACE::sum_of_lanes;
using core::HWY_NAMESPACE::uniforms;

/// first, first + 1, and so on across the lanes.
template <class Real>
inline Real count_from(std::size_t first) {
  return lane_indices<Real>() + static_cast<double>(first);
}

template <class Real>
class Column {
 public:
  /// With room for a whole vector at the last row.
  explicit Column(std::size_t rows) : values_(rows + core::max_lane_count) {}

  [[nodiscard]] Real get(std::size_t row) const { return load<Real>(&values_[row]); }
  void set(std::size_t row, Real values) { store(values, &values_[row]); }
  /// One row, in every lane.
  [[nodiscard]] Real spread(std::size_t row) const { return Real(values_[row]); }

  [[nodiscard]] Element<Real>& operator[](std::size_t row) { return values_[row]; }
  [[nodiscard]] const Element<Real>& operator[](std::size_t row) const { return values_[row]; }
  [[nodiscard]] std::span<const Element<Real>> first(std::size_t rows) const {
    return {values_.data(), rows};
  }

 private:
  std::vector<Element<Real>> values_;
};

template <class Real>
struct AngleColumns {
  explicit AngleColumns(std::size_t rows) : sin(rows), cos(rows) {}

  [[nodiscard]] SinCos<Real> get(std::size_t row) const { return {sin.get(row), cos.get(row)}; }
  [[nodiscard]] SinCos<Real> spread(std::size_t row) const {
    return {sin.spread(row), cos.spread(row)};
  }
  void set(std::size_t row, const SinCos<Real>& angle) {
    sin.set(row, angle.sin);
    cos.set(row, angle.cos);
  }

  Column<Real> sin, cos;
};

template <class Real>
struct BeamColumns {
  explicit BeamColumns(std::size_t rows) : y(rows), z(rows), correction_db(rows) {}

  [[nodiscard]] radio::Beam<Real> get(std::size_t row) const {
    return {y.get(row), z.get(row), correction_db.get(row)};
  }
  [[nodiscard]] radio::Beam<Real> spread(std::size_t row) const {
    return {y.spread(row), z.spread(row), correction_db.spread(row)};
  }
  void set(std::size_t row, const radio::Beam<Real>& beam) {
    y.set(row, beam.y);
    z.set(row, beam.z);
    correction_db.set(row, beam.correction_db);
  }

  Column<Real> y, z, correction_db;
};

template <class Real>
struct DirectionColumns {
  explicit DirectionColumns(std::size_t rows) : x(rows), y(rows), z(rows) {}

  [[nodiscard]] radio::Direction<Real> get(std::size_t row) const {
    return {x.get(row), y.get(row), z.get(row)};
  }
  void set(std::size_t row, const radio::Direction<Real>& direction) {
    x.set(row, direction.x);
    y.set(row, direction.y);
    z.set(row, direction.z);
  }

  Column<Real> x, y, z;
};

/// From `first` up to, but without, `end`.
struct Rows {
  std::size_t first = 0;
  std::size_t end = 0;
};

/// The gain of an array's element in each of these directions of its panel.
template <class Real>
HWY_NOINLINE HWY_FLATTEN void find_element_gains(const radio::Array& array,
                                                 const DirectionColumns<Real>& seen, Rows rows,
                                                 Column<Real>& gain_dbi) {
  if (array.other_element) {
    for (std::size_t row = rows.first; row < rows.end; row += lane_count<Real>) {
      gain_dbi.set(row, radio::pattern_gain_dbi(*array.other_element, seen.get(row)));
    }
    return;
  }
  for (std::size_t row = rows.first; row < rows.end; row += lane_count<Real>) {
    gain_dbi.set(row, radio::element_gain_dbi(array.element, seen.get(row)));
  }
}

/// Stations, or one user of each.
template <class Real>
struct Terminals {
  std::size_t capacity;
  Column<Real> x_m{capacity}, y_m{capacity}, height_m{capacity};
  AngleColumns<Real> azimuth{capacity}, elevation{capacity};  ///< Of the panel.
  Column<Real> indoors{capacity};                             ///< 1 or 0.

  [[nodiscard]] radio::Facing<Real> panel(std::size_t row) const {
    return {azimuth.get(row), elevation.get(row)};
  }
};

template <class Real>
struct Stations {
  std::size_t capacity;
  std::size_t count = 0;
  Terminals<Real> at{capacity};
  /// Random numbers follow this number, not the row, so they are the same on any vector width.
  Column<Real> id{capacity};
  Column<Real> azimuth_turns{capacity}, floor_m{capacity};
};

/// The k-th user of every station, and its link.
template <class Real>
struct Users {
  std::size_t capacity;
  Terminals<Real> at{capacity};
  DirectionColumns<Real> way{capacity};  ///< From its station.
  Column<Real> ground_m{capacity}, slant_m{capacity};
  Column<Real> turn_draw{capacity}, tilt_draw{capacity};  ///< Uniform numbers for its panel.
  BeamColumns<Real> station_beam{capacity}, own_beam{capacity};
  Column<Real> path_loss_db{capacity}, bs_gain_dbi{capacity}, ue_gain_dbi{capacity};
  Column<Real> coupling_loss_db{capacity}, power_dbm{capacity};
  Column<Real> outside_mw{capacity};  ///< What its link receives from interferers.
};

/// The state that the stages of a snapshot share.
template <class Real>
struct Snapshot {
  const Scenario& scenario;
  Recorder& recorder;
  Stations<Real> stations;
  std::vector<Users<Real>> users{};
  std::uint64_t number = 0;

  [[nodiscard]] core::StreamKey stream(std::string_view name) const {
    return {scenario.seed, name};
  }
};

}  // namespace guardband::studies::monte_carlo::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
