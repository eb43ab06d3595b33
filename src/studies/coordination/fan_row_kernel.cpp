#include "studies/coordination/fan_row_kernel.hpp"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "studies/coordination/fan_row_kernel.cpp"
#include <hwy/foreach_target.h>
#include "guardband/core/lanes-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace guardband::studies::coordination::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
namespace simd = core::HWY_NAMESPACE;
using simd::Doubles;

inline void store_whole(Doubles values, std::int32_t* to) {
  const hn::Rebind<std::int32_t, Doubles::Tag> whole;
  hn::StoreU(hn::DemoteTo(whole, values.raw), whole, to);
}

/// Whether cells are nearer to the next spoke than to this one.
inline auto is_past(const CellPlace<Doubles>& place, const Spoke& spoke, const Spoke& next) {
  return place.east_km * (spoke.heading.sin - next.heading.sin) +
             place.north_km * (spoke.heading.cos - next.heading.cos) <
         0.0;
}

HWY_FLATTEN void find_on_lanes(const FanRow& row, RowCells& cells) {
  const std::span<const Spoke> spokes = row.spokes;
  cells.has_any_inside = false;
  cells.reached_count = 0;
  std::size_t shared = cells.last_spoke;
  for (std::int64_t first = row.first_column; first <= row.last_column;
       first += simd::lane_count<Doubles>) {
    const Doubles column = simd::lane_indices<Doubles>() + static_cast<double>(first);
    const CellPlace<Doubles> place = row.locator.place_of<Doubles>(
        row.parallel, {simd::load<Doubles>(&row.locator.lon_sines()[first]),
                       simd::load<Doubles>(&row.locator.lon_cosines()[first])});
    const auto is_inside =
        column <= static_cast<double>(row.last_column) && place.distance_km <= row.length_km &&
        right_of_km(spokes.front(), place) >= 0.0 && right_of_km(spokes.back(), place) <= 0.0;
    Doubles nearest = static_cast<double>(spokes.size());
    if (any(is_inside)) {
      cells.has_any_inside = true;
      while (shared > 0 && any(is_inside && !is_past(place, spokes[shared - 1], spokes[shared])))
        --shared;
      nearest = select(is_inside, Doubles(static_cast<double>(shared)), nearest);
      Doubles reach_km = row.reach_about_km[shared];
      for (std::size_t next = shared + 1; next < spokes.size(); ++next) {
        const auto has_passed = is_inside && is_past(place, spokes[next - 1], spokes[next]);
        if (!any(has_passed)) break;
        shared = next;
        nearest = select(has_passed, Doubles(static_cast<double>(next)), nearest);
        reach_km = select(has_passed, Doubles(row.reach_about_km[next]), reach_km);
      }
      const auto is_reached = is_inside && place.distance_km <= reach_km;
      if (any(is_reached)) {
        cells.reached_count +=
            simd::store_where(is_reached, column, &cells.reached_columns[cells.reached_count]);
      }
    }
    store_whole(nearest, &cells.nearest_spoke[first]);
    store_whole(select(is_inside, place.distance_km * row.half_cells_per_km, Doubles(0.0)),
                &cells.half_cell[first]);
  }
  cells.last_spoke = shared;
}

}  // namespace guardband::studies::coordination::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace guardband::studies::coordination {

HWY_EXPORT(find_on_lanes);

void find_cells(const FanRow& row, RowCells& cells) {
  HWY_DYNAMIC_DISPATCH(find_on_lanes)(row, cells);
}

}  // namespace guardband::studies::coordination
#endif
