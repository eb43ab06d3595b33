// Finds the hotspots that clash: those that overlap one in an earlier slot of their cell, or stand
// too near a macro site. One slot is tested at a time, with a lane for each cell.
#if defined(GUARDBAND_SCENE_HOTSPOT_CLASHES_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef GUARDBAND_SCENE_HOTSPOT_CLASHES_INL_HPP
#undef GUARDBAND_SCENE_HOTSPOT_CLASHES_INL_HPP
#else
#define GUARDBAND_SCENE_HOTSPOT_CLASHES_INL_HPP
#endif

#include <utility>
#include <vector>

#include "scene/sources/imt/kernel/index_list-inl.hpp"
#include "scene/sources/imt/topology/topology.hpp"
#include "scene/sources/shapes.hpp"

HWY_BEFORE_NAMESPACE();
namespace guardband::scene::HWY_NAMESPACE {

static_assert(max_stations < 0x1p24, "the id of a hotspot must be exact in single precision");

/// Hotspots, active or not, by id: slot * cell count + cell.
template <class Real>
struct HotspotColumns {
  std::size_t count;
  Column<Real> x_m{count}, y_m{count};  ///< From the centre of the cell.
  Column<Real> azimuth_turns{count};
  Column<Real> activity_draw{count};
};

template <class Real>
class ClashFinder {
 public:
  /// The cells may be those of several snapshots, one after another.
  ClashFinder(const Hotspots& hotspots, double radius_m, const HotspotColumns<Real>& spots,
              std::size_t cell_count)
      : hotspots_(hotspots), radius_m_(radius_m), spots_(spots), cell_count_(cell_count) {
    for (std::size_t cell = 0; cell < cell_count; ++cell) {
      cell_x_m_[cell] = hotspots.cell_x_m.data<Real>()[cell % hotspots.cell_x_m.size()];
      cell_y_m_[cell] = hotspots.cell_y_m.data<Real>()[cell % hotspots.cell_y_m.size()];
    }
  }

  /// Lists the cells whose hotspot in this slot clashes. Hotspots after a cell's last active one
  /// can make no difference, so they are not tested.
  void list_clashing_cells(std::size_t slot, const Column<Real>& last_active_slot,
                           IndexList<Real>& cells) {
    find_clashes(slot, CellsInUse{cell_count_, slot, last_active_slot}, clashes_);
    copy_distinct(clashes_, cells);
  }

  /// Drops the cells whose hotspot in this slot no longer clashes.
  void keep_clashing_cells(std::size_t slot, IndexList<Real>& cells) {
    find_clashes(slot, ListedCells{cells}, clashes_);
    copy_distinct(clashes_, cells);
  }

 private:
  static constexpr std::size_t width = lane_count<Real>;

  // Two ways to go through cells, a vector at a time from `row`. `is_tested` masks the lanes,
  // `cell` gives their cells, and `read` takes their entries from an array that is ordered by cell.

  /// All cells in order, which plain loads can read.
  struct CellsInUse {
    std::size_t count;
    std::size_t slot;
    const Column<Real>& last_active_slot;

    [[nodiscard]] std::size_t size() const { return count; }
    [[nodiscard]] auto is_tested(std::size_t row) const {
      return cell(row) < static_cast<double>(count) &&
             last_active_slot.get(row) >= static_cast<double>(slot);
    }
    [[nodiscard]] Real cell(std::size_t row) const { return count_from<Real>(row); }
    [[nodiscard]] static Real read(const Element<Real>* by_cell, std::size_t row, Real /*cell*/) {
      return load<Real>(by_cell + row);
    }
  };

  /// A few scattered cells, which must be gathered.
  struct ListedCells {
    const IndexList<Real>& list;

    [[nodiscard]] std::size_t size() const { return list.size(); }
    [[nodiscard]] auto is_tested(std::size_t row) const { return list.holds(row); }
    [[nodiscard]] Real cell(std::size_t row) const { return list.get(row); }
    [[nodiscard]] static Real read(const Element<Real>* by_cell, std::size_t /*row*/, Real cell) {
      return gather(by_cell, cell);
    }
  };

  /// Lists a cell once for each clash of its hotspot in this slot.
  template <class Cells>
  HWY_NOINLINE HWY_FLATTEN void find_clashes(std::size_t slot, const Cells cells,
                                             IndexList<Real>& clashes) {
    clashes.clear();
    if (hotspots_.min_site_distance_m > 0.0) add_cells_near_sites(slot, cells, clashes);
    if (hotspots_.may_overlap) return;
    // Few hotspots are near each other, so those of all cells are gathered for the costly test.
    list_neighbours(slot, cells, neighbours_);
    add_cells_with_overlaps(slot, neighbours_, clashes);
  }

  template <class Cells>
  void add_cells_near_sites(std::size_t slot, const Cells cells, IndexList<Real>& clashes) const {
    const std::size_t first_id = slot * cell_count_;
    for (std::size_t row = 0; row < cells.size(); row += width) {
      const Real cell = cells.cell(row);
      const Real x_m =
          Cells::read(&spots_.x_m[first_id], row, cell) + Cells::read(&cell_x_m_[0], row, cell);
      const Real y_m =
          Cells::read(&spots_.y_m[first_id], row, cell) + Cells::read(&cell_y_m_[0], row, cell);
      Real nearest_m2 = 1e30;
      for (const Point& site : hotspots_.sites_m)
        nearest_m2 = min(nearest_m2, square(x_m - site[0]) + square(y_m - site[1]));
      clashes.add_where(cells.is_tested(row) && nearest_m2 < square(hotspots_.min_site_distance_m),
                        cell);
    }
  }

  /// Lists the ids of the earlier hotspots that are within two radii of their cell's in this slot.
  template <class Cells>
  void list_neighbours(std::size_t slot, const Cells cells, IndexList<Real>& neighbours) const {
    const std::size_t cell_count = cell_count_;
    const std::size_t first_id = slot * cell_count;
    const Element<Real>* const x_m = &spots_.x_m[0];
    const Element<Real>* const y_m = &spots_.y_m[0];
    const Real reach_m2 = square(2.0 * radius_m_);
    neighbours.clear();
    for (std::size_t row = 0; row < cells.size(); row += width) {
      const auto is_tested = cells.is_tested(row);
      const Real cell = cells.cell(row);
      const Offset<Real> own_m{Cells::read(x_m + first_id, row, cell),
                               Cells::read(y_m + first_id, row, cell)};
      Real other_id = cell;
      for (std::size_t earlier = 0; earlier < first_id; earlier += cell_count) {
        const Offset<Real> apart_m{Cells::read(x_m + earlier, row, cell) - own_m.x,
                                   Cells::read(y_m + earlier, row, cell) - own_m.y};
        neighbours.add_where(is_tested && square(apart_m.x) + square(apart_m.y) <= reach_m2,
                             other_id);
        other_id += static_cast<double>(cell_count);
      }
    }
  }

  void add_cells_with_overlaps(std::size_t slot, const IndexList<Real>& neighbours,
                               IndexList<Real>& clashes) const {
    for (std::size_t row = 0; row < neighbours.size(); row += width) {
      const Real other_id = neighbours.get(row);
      const Real cell = cell_of(other_id);
      const Real own_id = cell + static_cast<double>(slot * cell_count_);
      clashes.add_where(neighbours.holds(row) && overlap(own_id, other_id), cell);
    }
  }

  /// id % cell count. The half keeps the rounded quotient clear of a whole number.
  [[nodiscard]] Real cell_of(Real id) const {
    const auto cell_count = static_cast<double>(cell_count_);
    return id - floor((id + 0.5) * (1.0 / cell_count)) * cell_count;
  }

  [[nodiscard]] auto overlap(Real own_id, Real other_id) const {
    const Offset<Real> apart_radii{
        (spots_.x_m.pick(other_id) - spots_.x_m.pick(own_id)) * (1.0 / radius_m_),
        (spots_.y_m.pick(other_id) - spots_.y_m.pick(own_id)) * (1.0 / radius_m_)};
    return sectors_meet(apart_radii, sin_cos_turns(spots_.azimuth_turns.pick(own_id)),
                        sin_cos_turns(spots_.azimuth_turns.pick(other_id)));
  }

  void copy_distinct(const IndexList<Real>& cells, IndexList<Real>& distinct) {
    // Stamping each cell with the number of this call saves clearing a flag afterwards.
    const std::uint64_t stamp = ++stamp_count_;
    distinct.assign_if(
        cells, [&](std::size_t cell) { return std::exchange(stamps_[cell], stamp) != stamp; });
  }

  const Hotspots& hotspots_;
  double radius_m_;
  const HotspotColumns<Real>& spots_;
  std::size_t cell_count_;
  Column<Real> cell_x_m_{cell_count_}, cell_y_m_{cell_count_};

  // Working space, kept only to save allocating it. No result depends on an earlier call.
  IndexList<Real> neighbours_{spots_.count};
  IndexList<Real> clashes_{spots_.count};
  std::vector<std::uint64_t> stamps_ = std::vector<std::uint64_t>(cell_count_);
  std::uint64_t stamp_count_ = 0;
};

}  // namespace guardband::scene::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
