#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace guardband::radio::p452 {

/// The straight ray between two antennas, over an Earth of some radius.
struct Ray {
  double length_km;
  double tx_amsl_m;
  double slope_m_km;
  double bulge_m_km2;  ///< 500 / radius

  [[nodiscard]] double rise_m(double from_tx_km, double height_m) const {
    return height_m - tx_amsl_m +
           from_tx_km * (bulge_m_km2 * (length_km - from_tx_km) - slope_m_km);
  }
};

/// Finds the sample that comes nearest to a clear ray in Fresnel zones, which has the largest nu of
/// eq. (16). That sample need not lie on a hull. A binary tree holds a line over each stretch of
/// the profile, and the search leaves out a stretch only if its line proves that it cannot win.
class ClearanceTree {
 public:
  /// The heights are `step_km` apart, and must outlive the tree.
  ClearanceTree(std::span<const double> heights_m, double step_km);

  /// Among samples 1 to `last`. The nearer `guess` is, the sooner it ends.
  [[nodiscard]] std::size_t nearest(const Ray& ray, std::size_t last, std::size_t guess) const;

 private:
  static constexpr std::size_t leaf_size = 8;

  /// No height of its stretch lies above it.
  struct Roof {
    double first_m;
    double m_per_sample;
  };

  struct Search;
  void visit(Search& search, std::size_t level, std::size_t node) const;

  std::span<const double> heights_m_;
  double step_km_;
  std::vector<std::vector<Roof>> levels_;  ///< From the leaves up.
};

}  // namespace guardband::radio::p452
