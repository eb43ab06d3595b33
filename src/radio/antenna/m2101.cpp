#include "guardband/radio/antenna/m2101.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <utility>

#include "guardband/core/memo.hpp"

namespace guardband::radio {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;

double aperture_wavelengths(const ArrayLine& line) { return (line.count - 1.0) * line.spacing; }

/// A line's factor is the sum over m of w_m cos(2 pi m d offset), with these weights.
double harmonic_weight(const ArrayLine& line, Index m) {
  return m == 0 ? 1.0 : 2.0 * (1.0 - static_cast<double>(m) / line.count);
}

/// w_m cos(2 pi m d u) and w_m sin(2 pi m d u): a row for each node u, a column for each m.
SinCos<MatrixXd> weighted_harmonics(const ArrayLine& line, const core::Axis& axis) {
  const auto nodes = static_cast<Index>(axis.node_count());
  const auto count = static_cast<Index>(line.count);
  SinCos<MatrixXd> terms{MatrixXd(nodes, count), MatrixXd(nodes, count)};
  for (Index node = 0; node < nodes; ++node) {
    for (Index m = 0; m < count; ++m) {
      const SinCos<double> phase = sin_cos_turns(static_cast<double>(m) * line.spacing *
                                                 axis.node(static_cast<std::size_t>(node)));
      terms.sin(node, m) = harmonic_weight(line, m) * phase.sin;
      terms.cos(node, m) = harmonic_weight(line, m) * phase.cos;
    }
  }
  return terms;
}

/// Averages over the sphere: of the element's gain, and of a port's gain times
/// cos(2 pi m d_h y) and the sine or cosine of 2 pi n d_v z.
struct SphereAverages {
  double element = 0.0;
  SinCos<MatrixXd> harmonics;
};

SphereAverages average_over_sphere(const Array& array) {
  const auto columns = static_cast<Index>(array.horizontal.count);
  const auto rows = static_cast<Index>(array.vertical.count);
  const double aperture =
      std::max(aperture_wavelengths(array.horizontal),
               aperture_wavelengths(array.vertical) + aperture_wavelengths(array.subarray));
  const double beamwidth_deg =
      std::min(array.element.beamwidth_h_deg, array.element.beamwidth_v_deg);
  const auto steps = static_cast<int>(std::max({240.0, 8.0 * aperture, 720.0 / beamwidth_deg}));

  // The midpoint rule, with each point on the left standing for its mirror image too.
  std::vector<SinCos<double>> azimuths;
  azimuths.reserve(static_cast<std::size_t>(steps));
  for (int step = 0; step < steps; ++step)
    azimuths.push_back(sin_cos_turns((step + 0.5) / steps / 2.0));

  SphereAverages averages{.harmonics{MatrixXd::Zero(columns, rows), MatrixXd::Zero(columns, rows)}};
  Eigen::VectorXd ring(columns);
  for (int step = 0; step < steps; ++step) {
    const SinCos<double> elevation = sin_cos_turns((step + 0.5) / steps / 2.0 - 0.25);
    ring.setZero();
    for (const SinCos<double>& azimuth : azimuths) {
      const Direction<double> left = along(Facing<double>{azimuth, elevation});
      double gain = core::from_db(element_gain_dbi(array, left));
      if (array.other_element) {
        const Direction<double> right{left.x, -left.y, left.z};
        gain = (gain + core::from_db(element_gain_dbi(array, right))) / 2.0;
      }
      const SinCos<double> turn = sin_cos_turns(array.horizontal.spacing * left.y);
      SinCos<double> phase{0.0, 1.0};
      for (Index m = 0; m < columns; ++m, phase = angle_sum(phase, turn))
        ring(m) += gain * phase.cos;
    }
    ring *= elevation.cos * core::pi / (2.0 * steps * steps);
    averages.element += ring(0);
    ring *= line_factor(array.subarray, elevation.sin + array.subarray_sin_downtilt);
    for (Index n = 0; n < rows; ++n) {
      const SinCos<double> phase =
          sin_cos_turns(static_cast<double>(n) * array.vertical.spacing * elevation.sin);
      averages.harmonics.sin.col(n) += ring * phase.sin;
      averages.harmonics.cos.col(n) += ring * phase.cos;
    }
  }
  return averages;
}

/// The correction changes over a beamwidth, so a larger array needs more nodes.
std::size_t steps_per_cosine(const ArrayLine& line) {
  return static_cast<std::size_t>(std::clamp(40.0 * aperture_wavelengths(line), 1.0, 768.0));
}

/// What normalising adds.
struct Corrections {
  double element_db;
  core::Lookup2d beam_db;
};

Corrections find_corrections(const Array& array) {
  // A beam's gain is a short Fourier series in its direction cosines, so one pass over the sphere
  // gives the average gain of every beam.
  const SphereAverages averages = average_over_sphere(array);

  const core::Axis y(0.0, 1.0, steps_per_cosine(array.horizontal));
  const core::Axis z(-1.0, 1.0, 2 * steps_per_cosine(array.vertical));
  const MatrixXd across = weighted_harmonics(array.horizontal, y).cos;
  const SinCos<MatrixXd> up = weighted_harmonics(array.vertical, z);
  const MatrixXd by_z = up.cos.lazyProduct(averages.harmonics.cos.transpose()) +
                        up.sin.lazyProduct(averages.harmonics.sin.transpose());
  const MatrixXd mean_gain = by_z.lazyProduct(across.transpose());

  std::vector<double> corrections_db(mean_gain.data(), mean_gain.data() + mean_gain.size());
  for (double& value : corrections_db) value = -core::to_db(value);
  return {-core::to_db(averages.element), {y, z, core::Numbers(std::move(corrections_db))}};
}

/// All of an array that they depend on.
auto shape_of(const Array& array) {
  const auto& [gain_dbi, width_h_deg, width_v_deg, front_to_back_db, sidelobe_db, slope] =
      array.element;
  return std::pair{array.other_element ? array.other_element->pattern : nullptr,
                   std::array{gain_dbi, width_h_deg, width_v_deg, front_to_back_db, sidelobe_db,
                              slope, array.horizontal.count, array.horizontal.spacing,
                              array.vertical.count, array.vertical.spacing, array.subarray.count,
                              array.subarray.spacing, array.subarray_sin_downtilt}};
}

}  // namespace

void normalise(Array& array) {
  static core::Memo<decltype(shape_of(array)), Corrections> known(16);
  Corrections corrections = known.get(shape_of(array), [&] { return find_corrections(array); });
  array.element_correction_db = corrections.element_db;
  array.beam_correction_db = std::move(corrections.beam_db);
}

double peak_gain_dbi(const Array& array) {
  const double element_dbi =
      array.other_element ? array.other_element->pattern->peak_gain_dbi() : array.element.gain_dbi;
  return element_dbi +
         core::to_db(array.horizontal.count * array.vertical.count * array.subarray.count);
}

}  // namespace guardband::radio
