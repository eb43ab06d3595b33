// Draws hotspots, and draws again those that clash. A hotspot's number is slot * cells + cell, so a
// denser network keeps the hotspots of a sparser one.
#if defined(GUARDBAND_SCENE_HOTSPOTS_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef GUARDBAND_SCENE_HOTSPOTS_INL_HPP
#undef GUARDBAND_SCENE_HOTSPOTS_INL_HPP
#else
#define GUARDBAND_SCENE_HOTSPOTS_INL_HPP
#endif

#include <fmt/core.h>

#include <utility>

#include "scene/sources/imt/kernel/snapshot-inl.hpp"
#include "scene/sources/imt/topology/shapes.hpp"

HWY_BEFORE_NAMESPACE();
namespace guardband::scene::HWY_NAMESPACE {

template <class Real>
struct Spot {
  Real x_m;
  Real y_m;
  Real azimuth_turns;
  Real activity_draw;
};

template <class Real>
class HotspotDraws {
 public:
  HotspotDraws(const Hotspots& hotspots, double radius_m, double load, core::StreamKey key)
      : hotspots_(hotspots), radius_m_(radius_m), load_(load), key_(key) {}

  void draw(std::uint64_t snapshot) {
    snapshot_ = snapshot;
    if (!keeps_apart_) return;
    draw_first_attempts();
    find_last_active_slots();
    // Clashes are rare, so they are gathered from all cells before the costly exact test.
    for (std::size_t slot = hotspots_.min_site_distance_m > 0.0 ? 0 : 1;
         slot < hotspots_.slot_count(); ++slot) {
      find_suspects<true>(slot, cells_);
      for (std::uint32_t attempt = 1; const std::size_t count = find_clashes(slot); ++attempt) {
        if (attempt > Hotspots::max_redraws) refuse_crowded_cell();
        redraw(slot, count, attempt);
        find_suspects<false>(slot, count);
      }
    }
  }

  /// From this number on; their places are relative to the centres of their cells.
  [[nodiscard]] Spot<Real> spot(std::size_t id) const {
    if (!keeps_apart_) return attempt_at(count_from<Real>(id), 0);
    return {x_m_.get(id), y_m_.get(id), azimuth_turns_.get(id), activity_draw_.get(id)};
  }

 private:
  static constexpr std::size_t width = lane_count<Real>;

  [[nodiscard]] Spot<Real> attempt_at(Real id, std::uint32_t attempt) const {
    const auto draws = uniforms(key_, snapshot_, id, attempt);
    const SinCos<Real> bearing = sin_cos_turns(draws[1]);
    const Real distance_m = draws[0] * hotspots_.spread_m;
    return {distance_m * bearing.cos, distance_m * bearing.sin, draws[2], draws[3]};
  }

  HWY_NOINLINE HWY_FLATTEN void draw_first_attempts() {
    for (std::size_t id = 0; id < kept_count_; id += width) {
      const Spot<Real> fresh = attempt_at(count_from<Real>(id), 0);
      x_m_.set(id, fresh.x_m);
      y_m_.set(id, fresh.y_m);
      azimuth_turns_.set(id, fresh.azimuth_turns);
      activity_draw_.set(id, fresh.activity_draw);
    }
  }

  /// The hotspots after a cell's last active one can make no difference, so they may clash.
  HWY_NOINLINE HWY_FLATTEN void find_last_active_slots() {
    const std::size_t slots = hotspots_.slot_count();
    for (std::size_t cell = 0; cell < cells_; cell += width) {
      Real last = -1.0;
      Real number = 0.0;
      for (std::size_t slot = 0; slot < slots; ++slot, number += 1.0) {
        last = select(activity_draw_.get(slot * cells_ + cell) < load_, number, last);
      }
      last_active_slot_.set(cell, last);
    }
  }

  /// Looks at this slot of all cells, or of the `count` pending ones. Lists the earlier hotspots
  /// that are near enough to meet it, and the cells where it is too near a site.
  template <bool is_every_cell>
  HWY_NOINLINE HWY_FLATTEN void find_suspects(std::size_t slot, std::size_t count) {
    const std::size_t cells = cells_;
    const std::size_t earlier_ids = hotspots_.may_overlap ? 0 : slot * cells;
    const Real reach_m2 = square(2.0 * radius_m_);
    std::size_t suspect_count = 0;
    clash_count_ = 0;
    for (std::size_t row = 0; row < count; row += width) {
      auto is_listed = count_from<Real>(row) < static_cast<double>(count);
      if (is_every_cell)
        is_listed = is_listed && last_active_slot_.get(row) >= static_cast<double>(slot);
      const Real cell =
          is_every_cell ? count_from<Real>(row) : select(is_listed, pending_.get(row), Real(0.0));
      const Offset<Real> place =
          fetch<is_every_cell>(&x_m_[slot * cells], &y_m_[slot * cells], row, cell);
      Real other_id = cell;
      for (std::size_t first = 0; first < earlier_ids; first += cells) {
        const Offset<Real> other = fetch<is_every_cell>(&x_m_[first], &y_m_[first], row, cell);
        const auto is_near = square(other.x - place.x) + square(other.y - place.y) <= reach_m2;
        suspect_count += store_where(is_listed && is_near, other_id, &suspects_[suspect_count]);
        other_id += static_cast<double>(cells);
      }
      if (hotspots_.min_site_distance_m > 0.0) {
        const Offset<Real> centre = fetch<is_every_cell>(
            hotspots_.cell_x_m.data<Real>(), hotspots_.cell_y_m.data<Real>(), row, cell);
        clash_count_ +=
            store_where(is_listed && is_near_site(place.x + centre.x, place.y + centre.y), cell,
                        &clashes_[clash_count_]);
      }
    }
    suspect_count_ = suspect_count;
  }

  template <bool is_every_cell>
  static Offset<Real> fetch(const Element<Real>* x_m, const Element<Real>* y_m, std::size_t row,
                            Real cell) {
    if constexpr (is_every_cell) {
      return {load<Real>(x_m + row), load<Real>(y_m + row)};
    } else {
      return {gather(x_m, cell), gather(y_m, cell)};
    }
  }

  [[nodiscard]] auto is_near_site(Real x_m, Real y_m) const {
    Real nearest_m2 = 1e30;
    for (const Point& site : hotspots_.sites_m)
      nearest_m2 = min(nearest_m2, square(x_m - site[0]) + square(y_m - site[1]));
    return nearest_m2 < square(hotspots_.min_site_distance_m);
  }

  /// Tests the suspects, and makes the cells with a clash the pending ones. Says how many they are.
  HWY_NOINLINE HWY_FLATTEN std::size_t find_clashes(std::size_t slot) {
    const auto cells = static_cast<double>(cells_);
    for (std::size_t row = 0; row < suspect_count_; row += width) {
      const auto is_listed = count_from<Real>(row) < static_cast<double>(suspect_count_);
      const Real other = select(is_listed, suspects_.get(row), Real(0.0));
      const Real cell = other - floor((other + 0.5) * (1.0 / cells)) * cells;
      const Real own = cell + static_cast<double>(slot) * cells;
      const Offset<Real> apart{
          (gather(&x_m_[0], other) - gather(&x_m_[0], own)) * (1.0 / radius_m_),
          (gather(&y_m_[0], other) - gather(&y_m_[0], own)) * (1.0 / radius_m_)};
      const auto meet = sectors_meet(apart, sin_cos_turns(gather(&azimuth_turns_[0], own)),
                                     sin_cos_turns(gather(&azimuth_turns_[0], other)));
      clash_count_ += store_where(is_listed && meet, cell, &clashes_[clash_count_]);
    }
    // A cell may be listed more than once.
    ++round_;
    std::size_t count = 0;
    for (const Element<Real> cell : clashes_.first(clash_count_)) {
      pending_[count] = cell;
      count += std::exchange(last_clash_round_[static_cast<std::size_t>(cell)], round_) != round_
                   ? 1
                   : 0;
    }
    return count;
  }

  HWY_NOINLINE HWY_FLATTEN void redraw(std::size_t slot, std::size_t count, std::uint32_t attempt) {
    for (std::size_t row = 0; row < count; row += width) {
      const Spot<Real> spot =
          attempt_at(pending_.get(row) + static_cast<double>(slot * cells_), attempt);
      std::array<std::array<Element<Real>, width>, 3> fresh;
      store(spot.x_m, fresh[0].data());
      store(spot.y_m, fresh[1].data());
      store(spot.azimuth_turns, fresh[2].data());
      for (std::size_t lane = 0; lane < std::min(width, count - row); ++lane) {
        const std::size_t id = slot * cells_ + static_cast<std::size_t>(pending_[row + lane]);
        x_m_[id] = fresh[0][lane];
        y_m_[id] = fresh[1][lane];
        azimuth_turns_[id] = fresh[2][lane];
      }
    }
  }

  [[noreturn]] HWY_NOINLINE void refuse_crowded_cell() const {
    throw core::InputError(
        hotspots_.where,
        fmt::format("no room for a hotspot after {} draws; use fewer or smaller ones, a "
                    "smaller min_site_distance_m, or overlap = true",
                    Hotspots::max_redraws));
  }

  const Hotspots& hotspots_;
  double radius_m_;
  double load_;
  core::StreamKey key_;
  std::uint64_t snapshot_ = 0;
  std::size_t cells_ = hotspots_.cell_x_m.size();
  bool keeps_apart_ = hotspots_.are_kept_apart();

  // Every hotspot, active or not, while they are kept apart.
  std::size_t kept_count_ = keeps_apart_ ? hotspots_.slot_count() * cells_ : 0;
  Column<Real> x_m_{kept_count_};
  Column<Real> y_m_{kept_count_};
  Column<Real> azimuth_turns_{kept_count_};
  Column<Real> activity_draw_{kept_count_};
  Column<Real> last_active_slot_{cells_};

  Column<Real> suspects_{kept_count_};  ///< Numbers of hotspots.
  std::size_t suspect_count_ = 0;
  Column<Real> clashes_{kept_count_};  ///< Cells.
  std::size_t clash_count_ = 0;
  Column<Real> pending_{cells_};  ///< Cells, each once.
  std::vector<std::uint64_t> last_clash_round_ = std::vector<std::uint64_t>(cells_);
  std::uint64_t round_ = 0;
};

}  // namespace guardband::scene::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
