// The highest ground between the two horizons, for the roughness of eq. (171).
#if defined(GUARDBAND_P452_SUMMITS_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef GUARDBAND_P452_SUMMITS_INL_HPP
#undef GUARDBAND_P452_SUMMITS_INL_HPP
#else
#define GUARDBAND_P452_SUMMITS_INL_HPP
#endif

#include "radio/propagation/p452/skyline-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace guardband::radio::p452::HWY_NAMESPACE {

/// Both horizons are vertices of the skyline's hull, and so is whatever is highest over a line
/// between them. Each vertex is linked to the one before it on a flat Earth's hull that starts at
/// the transmitter's horizon, and those links skip the vertices that only the bulge makes.
template <class Real>
class Summits {
 public:
  /// Both must outlive it.
  Summits(const PaddedHeights& ground_m, const Skyline<Real>& skyline)
      : ground_m_(ground_m), skyline_(skyline) {
    links_.reserve(usual_hull_size);
  }

  /// The most of height - slope * distance, from sample `first` to `last`. These are the horizons
  /// that the skyline found last; in a lane that is not wanted, `last` is infinite.
  [[nodiscard]] Real highest_m(const Rays<Real>& rays, Real slope_m_km, Real first, Real last) {
    Between between{slope_m_km, first, last};
#pragma GCC unroll 8
    for (std::ptrdiff_t back = 1; back <= near_count; ++back) {
      const Real sample = samples_from<Real>(rays.first_end) - static_cast<double>(back);
      between.offer(sample, sample * rays.step_km, ground_m_.from<Real>(rays.first_end - back));
    }

    const std::vector<HullVertex>& hull = skyline_.hull();
    std::size_t shared = skyline_.first_tangent();
    while (shared > 0 && any(last < hull[shared].sample)) --shared;
    for (std::size_t index = shared + 1; index <= skyline_.last_tangent(); ++index)
      between.offer(hull[index].sample, hull[index].x_km, ground_at(hull[index]));

    link_up_to(shared, -simd::max_of_lanes(-first));
    for (std::size_t index = shared;; index = links_[index].before) {
      const HullVertex& vertex = links_[index].vertex;
      between.offer(vertex.sample, vertex.x_km, vertex.y_m);
      if (!any(vertex.slope_in_m_km < slope_m_km)) return between.highest_m;
    }
  }

 private:
  struct Between {
    Real slope_m_km;
    Real first;
    Real last;
    Real highest_m = -HUGE_VAL;

    void offer(Real sample, Real x_km, Real height_m) {
      highest_m = select(sample >= first && sample <= last,
                         max(height_m - slope_m_km * x_km, highest_m), highest_m);
    }
  };

  struct Link {
    HullVertex vertex;  ///< Its slope is infinite where no vertex is before it.
    std::size_t before;
  };

  [[nodiscard]] double ground_at(const HullVertex& vertex) const {
    return ground_m_.from(static_cast<std::ptrdiff_t>(vertex.sample));
  }

  /// The transmitter's horizon only ever moves out to the newest sample, so old links still hold.
  void link_up_to(std::size_t last, double tx_horizon) {
    const std::vector<HullVertex>& hull = skyline_.hull();
    while (!links_.empty() && (links_.size() > hull.size() ||
                               links_.back().vertex.sample != hull[links_.size() - 1].sample))
      links_.pop_back();
    for (std::size_t index = links_.size(); index <= last; ++index) {
      Link link{{hull[index].x_km, ground_at(hull[index]), HUGE_VAL, hull[index].sample}, index};
      if (index > 0 && hull[index - 1].sample >= tx_horizon) {
        HullVertex& own = link.vertex;
        link.before = index - 1;
        while (links_[link.before].before != link.before &&
               !links_[link.before].vertex.aims_over(own.x_km, own.y_m + collinear_slack_m))
          link.before = links_[link.before].before;
        const HullVertex& before = links_[link.before].vertex;
        own.slope_in_m_km = (own.y_m - before.y_m) / (own.x_km - before.x_km);
      }
      links_.push_back(link);
    }
  }

  const PaddedHeights& ground_m_;
  const Skyline<Real>& skyline_;
  std::vector<Link> links_;  ///< For the first vertices of the skyline's hull.
};

}  // namespace guardband::radio::p452::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
