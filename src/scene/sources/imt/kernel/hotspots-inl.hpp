// Draws hotspots, and draws again those that clash. Each cell has the same slots for hotspots, and
// a hotspot's id is slot * cell count + cell, so a denser network keeps those of a sparser one.
// Few hotspots of one snapshot clash, so those of a batch of snapshots are settled together, as if
// the network had that many times its cells. That fills the lanes, and changes no draw.
#if defined(GUARDBAND_SCENE_HOTSPOTS_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef GUARDBAND_SCENE_HOTSPOTS_INL_HPP
#undef GUARDBAND_SCENE_HOTSPOTS_INL_HPP
#else
#define GUARDBAND_SCENE_HOTSPOTS_INL_HPP
#endif

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "scene/sources/imt/kernel/hotspot_clashes-inl.hpp"
#include "scene/sources/imt/kernel/snapshot-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace guardband::scene::HWY_NAMESPACE {

template <class Real>
struct Spot {
  Real x_m;
  Real y_m;
  Real azimuth_turns;
  Real activity_draw;  ///< Uniform: the station is active if this is below the load.
};

template <class Real>
class HotspotDraws {
 public:
  HotspotDraws(const Hotspots& hotspots, double radius_m, double load, core::StreamKey key)
      : hotspots_(hotspots),
        load_(load),
        key_(key),
        clash_finder_(hotspots, radius_m, spots_, batch_cell_count_) {
    for (std::size_t cell = 0; cell < batch_cell_count_; ++cell) {
      const std::size_t later = cell / cell_count_;
      own_cells_[cell] = static_cast<Element<Real>>(cell % cell_count_);
      snapshots_later_[cell] = static_cast<Element<Real>>(later);
    }
  }

  /// No snapshot from `end` on will be asked for.
  void draw(std::uint64_t snapshot, std::uint64_t end) {
    snapshot_ = snapshot;
    if (!keeps_apart_ || (snapshot >= batch_start_ && snapshot < batch_end_)) return;
    batch_start_ = snapshot;
    batch_end_ = std::min({snapshot + batch_size_, end, (snapshot | 0xFFFF'FFFFU) + 1});
    settle_batch();
  }

  /// A vector of the hotspots in a slot from this cell on, each placed relative to its centre.
  [[nodiscard]] Spot<Real> spot(std::size_t slot, std::size_t cell) const {
    if (!keeps_apart_)
      return spot_of(uniforms(key_, snapshot_, count_from<Real>(slot * cell_count_ + cell), 0));
    const std::size_t row =
        slot * batch_cell_count_ + (snapshot_ - batch_start_) * cell_count_ + cell;
    return {spots_.x_m.get(row), spots_.y_m.get(row), spots_.azimuth_turns.get(row),
            spots_.activity_draw.get(row)};
  }

 private:
  static constexpr std::size_t width = lane_count<Real>;

  [[nodiscard]] std::size_t cells_in_batch() const {
    return (batch_end_ - batch_start_) * cell_count_;
  }

  /// Takes the slots in order: a hotspot gives way to the earlier ones of its cell.
  void settle_batch() {
    draw_first_attempts(spots_);
    find_last_active_slots(spots_, last_active_slot_);
    // The first slot has no earlier hotspot to overlap, so only a site can clash with it.
    const std::size_t first_slot = hotspots_.min_site_distance_m > 0.0 ? 0 : 1;
    for (std::size_t slot = first_slot; slot < slot_count_; ++slot) {
      clash_finder_.list_clashing_cells(slot, last_active_slot_, clashing_cells_);
      for (std::uint32_t attempt = 1; !clashing_cells_.empty(); ++attempt) {
        if (attempt > Hotspots::max_redraws) refuse_crowded_cell();
        redraw(slot, clashing_cells_, attempt, spots_);
        clash_finder_.keep_clashing_cells(slot, clashing_cells_);
      }
    }
  }

  [[nodiscard]] Spot<Real> draw_attempt(std::size_t slot, Real own_cell, Real snapshots_later,
                                        std::uint32_t attempt) const {
    const Real id = own_cell + static_cast<double>(slot * cell_count_);
    return spot_of(uniforms(key_, batch_start_, id, attempt, snapshots_later));
  }

  [[nodiscard]] Spot<Real> spot_of(const std::array<Real, 4>& draws) const {
    const SinCos<Real> bearing = sin_cos_turns(draws[1]);
    const Real distance_m = draws[0] * hotspots_.spread_m;
    return {distance_m * bearing.cos, distance_m * bearing.sin, draws[2], draws[3]};
  }

  HWY_NOINLINE HWY_FLATTEN void draw_first_attempts(HotspotColumns<Real>& spots) const {
    for (std::size_t slot = 0; slot < slot_count_; ++slot) {
      for (std::size_t cell = 0; cell < cells_in_batch(); cell += width) {
        const Spot<Real> fresh =
            draw_attempt(slot, own_cells_.get(cell), snapshots_later_.get(cell), 0);
        const std::size_t row = slot * batch_cell_count_ + cell;
        spots.x_m.set(row, fresh.x_m);
        spots.y_m.set(row, fresh.y_m);
        spots.azimuth_turns.set(row, fresh.azimuth_turns);
        spots.activity_draw.set(row, fresh.activity_draw);
      }
    }
  }

  /// A cell with no active hotspot gets -1.
  HWY_NOINLINE HWY_FLATTEN void find_last_active_slots(const HotspotColumns<Real>& spots,
                                                       Column<Real>& last_active_slot) const {
    for (std::size_t cell = 0; cell < batch_cell_count_; cell += width) {
      Real last = -1.0;
      Real slot = 0.0;
      for (std::size_t id = cell; id < spots.count; id += batch_cell_count_, slot += 1.0)
        last = select(spots.activity_draw.get(id) < load_, slot, last);
      last_active_slot.set(
          cell,
          select(count_from<Real>(cell) < static_cast<double>(cells_in_batch()), last, Real(-1.0)));
    }
  }

  /// Moves and turns the hotspot in this slot of these cells. Whether it is active stays as drawn.
  HWY_NOINLINE HWY_FLATTEN void redraw(std::size_t slot, const IndexList<Real>& cells,
                                       std::uint32_t attempt, HotspotColumns<Real>& spots) const {
    const std::size_t first_id = slot * batch_cell_count_;
    for (std::size_t row = 0; row < cells.size(); row += width) {
      const Spot<Real> fresh = draw_attempt(slot, own_cells_.pick(cells.get(row)),
                                            snapshots_later_.pick(cells.get(row)), attempt);
      std::array<Element<Real>, width> x_m, y_m, azimuth_turns;
      store(fresh.x_m, x_m.data());
      store(fresh.y_m, y_m.data());
      store(fresh.azimuth_turns, azimuth_turns.data());
      for (std::size_t lane = 0; lane < std::min(width, cells.size() - row); ++lane) {
        const std::size_t id = first_id + cells[row + lane];
        spots.x_m[id] = x_m[lane];
        spots.y_m[id] = y_m[lane];
        spots.azimuth_turns[id] = azimuth_turns[lane];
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
  double load_;
  core::StreamKey key_;
  std::uint64_t snapshot_ = 0;
  std::uint64_t batch_start_ = 0;
  std::uint64_t batch_end_ = 0;
  std::size_t cell_count_ = hotspots_.cell_x_m.size();
  std::size_t slot_count_ = hotspots_.slot_count();
  /// As many snapshots as keep some 5000 hotspots in the cache. Beyond 14 the lanes are no fuller.
  std::size_t batch_size_ = std::clamp<std::size_t>(5000 / (cell_count_ * slot_count_), 1, 14);
  std::size_t batch_cell_count_ = batch_size_ * cell_count_;
  Column<Real> own_cells_{batch_cell_count_}, snapshots_later_{batch_cell_count_};
  bool keeps_apart_ = hotspots_.are_kept_apart();

  /// Hotspots that cannot clash are not stored: `spot` draws them when they are asked for.
  HotspotColumns<Real> spots_{keeps_apart_ ? slot_count_ * batch_cell_count_ : 0};
  Column<Real> last_active_slot_{batch_cell_count_};
  IndexList<Real> clashing_cells_{batch_cell_count_};
  ClashFinder<Real> clash_finder_;
};

}  // namespace guardband::scene::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
