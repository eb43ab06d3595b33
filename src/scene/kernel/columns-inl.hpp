// Blocks of terminals as structures of arrays, with a row for each
// terminal. Rows past the last are scratch, and must never reach a sum.
#if defined(GUARDBAND_SCENE_COLUMNS_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef GUARDBAND_SCENE_COLUMNS_INL_HPP
#undef GUARDBAND_SCENE_COLUMNS_INL_HPP
#else
#define GUARDBAND_SCENE_COLUMNS_INL_HPP
#endif

#include <span>
#include <vector>

#include "guardband/core/lookup.hpp"
#include "guardband/core/random-inl.hpp"
#include "guardband/radio/antenna/m2101.hpp"

HWY_BEFORE_NAMESPACE();
namespace guardband::scene::HWY_NAMESPACE {

using core::HWY_NAMESPACE::lane_count;
using core::HWY_NAMESPACE::lane_indices;
using core::HWY_NAMESPACE::load;
using core::HWY_NAMESPACE::max_of_lanes;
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
  [[nodiscard]] Real broadcast(std::size_t row) const { return Real(values_[row]); }

  /// Another row for each lane.
  [[nodiscard]] Real pick(Real rows) const { return gather(values_.data(), rows); }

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
  [[nodiscard]] SinCos<Real> broadcast(std::size_t row) const {
    return {sin.broadcast(row), cos.broadcast(row)};
  }
  [[nodiscard]] SinCos<Real> pick(Real rows) const { return {sin.pick(rows), cos.pick(rows)}; }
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
  [[nodiscard]] radio::Beam<Real> broadcast(std::size_t row) const {
    return {y.broadcast(row), z.broadcast(row), correction_db.broadcast(row)};
  }
  [[nodiscard]] radio::Beam<Real> pick(Real rows) const {
    return {y.pick(rows), z.pick(rows), correction_db.pick(rows)};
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
  [[nodiscard]] radio::Direction<Real> pick(Real rows) const {
    return {x.pick(rows), y.pick(rows), z.pick(rows)};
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

/// What any source gives: where its terminals are, and how their antennas face.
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

}  // namespace guardband::scene::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
