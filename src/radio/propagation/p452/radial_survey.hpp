#pragma once

// The geometry of a path whose far end moves out one sample at a time. docs/methods/p452.md derives
// it.

#include <optional>
#include <span>
#include <vector>

#include "guardband/radio/propagation/p452/geometry.hpp"
#include "radio/propagation/p452/clearance_tree.hpp"
#include "radio/propagation/p452/hulls.hpp"
#include "radio/propagation/p452/smooth_surface.hpp"

namespace guardband::radio::p452 {

/// The steepest rays from both antennas to the samples added so far, over an Earth of one radius.
/// Lowering each sample by the Earth's fall from the transmitter makes the rays straight lines that
/// do not depend on where the path ends.
class Skyline {
 public:
  Skyline(double bulge_m_km2, double tx_amsl_m, std::size_t capacity)
      : bulge_m_km2_(bulge_m_km2), tx_amsl_m_(tx_amsl_m), hull_(capacity) {}

  void add(double from_tx_km, double height_m, std::size_t sample) {
    const double lowered_m = height_m - bulge_m_km2_ * square(from_tx_km);
    hull_.add(from_tx_km, lowered_m, sample);
    if (lowered_m - tx_amsl_m_ > tx_slope_m_km_ * from_tx_km) {
      tx_slope_m_km_ = (lowered_m - tx_amsl_m_) / from_tx_km;
      tx_horizon_ = sample;
    }
  }

  [[nodiscard]] bool empty() const { return hull_.empty(); }
  [[nodiscard]] Ray ray(const Geometry<double>& path, double slope_m_km) const {
    return {path.length_km, tx_amsl_m_, slope_m_km, bulge_m_km2_};
  }

  /// Slopes are those above the ray.
  [[nodiscard]] double tx_slope_m_km(const Ray& ray) const {
    return tx_slope_m_km_ + bulge_m_km2_ * ray.length_km - ray.slope_m_km;
  }
  [[nodiscard]] std::size_t tx_horizon() const { return tx_horizon_; }

  struct Horizon {
    double slope_m_km;
    std::size_t sample;
  };
  [[nodiscard]] Horizon rx_horizon(const Ray& ray) {
    const double lowered_m_km = ray.slope_m_km - bulge_m_km2_ * ray.length_km;
    const double lowered_m = tx_amsl_m_ + lowered_m_km * ray.length_km;
    const HullVertex& vertex = hull_.tangent_from(ray.length_km, lowered_m);
    return {(vertex.y - lowered_m) / (ray.length_km - vertex.x) + lowered_m_km, vertex.sample};
  }

  /// For a flat Earth alone.
  [[nodiscard]] double highest_rise_m(const Ray& ray) {
    const HullVertex& vertex = hull_.highest_over(ray.slope_m_km);
    return ray.rise_m(vertex.x, vertex.y);
  }

 private:
  double bulge_m_km2_;
  double tx_amsl_m_;
  UpperHull hull_;
  double tx_slope_m_km_ = -unbounded;
  std::size_t tx_horizon_ = 0;
};

class RadialSurvey {
 public:
  /// `cover_m` may be empty. `ground_m` must outlive the survey.
  RadialSurvey(std::span<const double> ground_m, std::span<const double> cover_m, double step_km,
               double tx_height_m, double radius_km, double wavelength_m);

  /// Fills in what depends on the terrain, for a receiver at sample 3 or beyond. `end` never falls
  /// from one call to the next.
  void describe(std::size_t end, double rx_height_m, Geometry<double>& path);

 private:
  /// The terrain with its cover, as Bullington's construction sees it over one radius.
  struct Edges {
    Skyline skyline;
    std::size_t nearest = 1;
  };

  [[nodiscard]] double from_tx_km(std::size_t sample) const {
    return static_cast<double>(sample) * step_km_;
  }
  void advance_to(std::size_t end);
  [[nodiscard]] double covered_nu(Edges& edges, const Geometry<double>& path, double ray_m_km);
  [[nodiscard]] const HullVertex& roughest(double slope_m_km, std::size_t first, std::size_t last);

  std::span<const double> ground_m_;
  std::vector<double> cover_tops_m_;  ///< Empty without cover.
  std::span<const double> tops_m_;    ///< With cover if there is any.
  double step_km_;
  double tx_amsl_m_;
  double radius_km_;
  double wavelength_m_;
  std::size_t bare_count_ = 0;  ///< Samples next to each terminal whose cover does not count.

  std::size_t end_ = 0;
  std::size_t last_covered_ = 0;
  SurfaceFit fit_;
  Skyline flat_;
  Edges bare_;
  Edges covered_;  ///< Used only with cover.
  Edges beta_;
  HullTree beyond_horizon_;
  ClearanceTree ground_tree_;
  std::optional<ClearanceTree> cover_tree_;
};

}  // namespace guardband::radio::p452
