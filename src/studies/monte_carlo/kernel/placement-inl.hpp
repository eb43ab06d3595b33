// Draws which stations are active, and where. They come in the order of their numbers, and are
// handed on in blocks, so that a network of any size fits in the cache.
#if defined(GUARDBAND_MONTE_CARLO_PLACEMENT_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef GUARDBAND_MONTE_CARLO_PLACEMENT_INL_HPP
#undef GUARDBAND_MONTE_CARLO_PLACEMENT_INL_HPP
#else
#define GUARDBAND_MONTE_CARLO_PLACEMENT_INL_HPP
#endif

#include <fmt/core.h>

#include "studies/monte_carlo/kernel/columns-inl.hpp"
#include "studies/monte_carlo/shapes.hpp"

HWY_BEFORE_NAMESPACE();
namespace guardband::studies::monte_carlo::HWY_NAMESPACE {

/// Takes the stations drawn so far.
template <class Real>
class BlockSink {
 public:
  virtual ~BlockSink() = default;
  virtual void take_block() = 0;
};

template <class Real>
struct Spot {
  Real x_m;
  Real y_m;
  Real azimuth_turns;
  Real activity_draw;
};

template <class Real>
class Placement {
 public:
  Placement(Snapshot<Real>& snapshot, BlockSink<Real>& sink)
      : snapshot_(snapshot), topology_(snapshot.scenario.topology), sink_(sink) {}

  void run() {
    if (const auto* hotspots = std::get_if<Hotspots>(&topology_.stations)) {
      if (keeps_apart(*hotspots)) {
        draw_first_attempts(*hotspots);
        redraw_clashes(*hotspots);
      }
      add_hotspots(*hotspots);
    } else if (const auto* fixed = std::get_if<FixedStations>(&topology_.stations)) {
      if (has_idle_buildings()) choose_buildings(*topology_.buildings);
      add_fixed(*fixed);
    } else {
      add_region(std::get<Region>(topology_.stations));
    }
    hand_on();
  }

 private:
  static constexpr std::size_t width = lane_count<Real>;

  static bool keeps_apart(const Hotspots& hotspots) {
    return (!hotspots.may_overlap && hotspots.per_cell > 1.0) || hotspots.min_site_distance_m > 0.0;
  }
  static std::size_t slot_count(const Hotspots& hotspots) {
    return static_cast<std::size_t>(std::ceil(hotspots.per_cell));
  }
  [[nodiscard]] bool has_idle_buildings() const {
    return topology_.buildings && topology_.buildings->count_in_use < topology_.buildings->count;
  }

  template <class Condition>
  void add(Condition is_active, Real id, const Spot<Real>& spot) {
    Stations<Real>& stations = snapshot_.stations;
    const std::size_t row = stations.count;
    store_where(is_active, spot.x_m, &stations.at.x_m[row]);
    store_where(is_active, spot.y_m, &stations.at.y_m[row]);
    store_where(is_active, spot.azimuth_turns, &stations.azimuth_turns[row]);
    stations.count += store_where(is_active, id, &stations.id[row]);
    if (stations.count + width > stations.capacity) hand_on();
  }

  /// Completes the rows, which only the active stations need, and empties the block.
  HWY_NOINLINE void hand_on() {
    Stations<Real>& stations = snapshot_.stations;
    if (stations.count == 0) return;
    for (Column<Real>* column :
         {&stations.id, &stations.at.x_m, &stations.at.y_m, &stations.azimuth_turns}) {
      column->set(stations.count, column->spread(0));
    }
    complete_rows();
    sink_.take_block();
    stations.count = 0;
  }

  HWY_NOINLINE HWY_FLATTEN void complete_rows() {
    Stations<Real>& stations = snapshot_.stations;
    const Network& network = snapshot_.scenario.network;
    const auto* fixed = std::get_if<FixedStations>(&topology_.stations);
    const bool is_shielded = topology_.buildings && topology_.buildings->shields_stations;
    SinCos<Real> tilt = radio::sin_cos_deg(Real(-network.downtilt_deg));
    Real floor_m = 0.0;
    Real height_m = network.bs.height_m;
    for (std::size_t row = 0; row < stations.count; row += width) {
      if (fixed != nullptr) {
        const Real id = stations.id.get(row);
        tilt = radio::sin_cos_deg(-gather(fixed->downtilt_deg.data<Real>(), id));
        floor_m = gather(fixed->floor_m.data<Real>(), id);
        height_m = floor_m + gather(fixed->height_m.data<Real>(), id);
      }
      stations.floor_m.set(row, floor_m);
      stations.at.height_m.set(row, height_m);
      stations.at.azimuth.set(row, sin_cos_turns(stations.azimuth_turns.get(row)));
      stations.at.elevation.set(row, tilt);
      stations.at.indoors.set(row, is_shielded ? 1.0 : 0.0);
    }
  }

  // A hotspot's number is slot * cells + cell, so a denser network keeps those of a sparser one.

  /// Its place is relative to the centre of its cell.
  Spot<Real> draw_hotspot(const Hotspots& hotspots, std::size_t first_id,
                          std::uint32_t attempt) const {
    const auto draws = uniforms(key_, snapshot_.number, count_from<Real>(first_id), attempt);
    const SinCos<Real> bearing = sin_cos_turns(draws[1]);
    const Real radius_m = draws[0] * hotspots.spread_m;
    return {radius_m * bearing.cos, radius_m * bearing.sin, draws[2], draws[3]};
  }

  Spot<Real> kept(std::size_t id) const {
    return {x_m_.get(id), y_m_.get(id), azimuth_turns_.get(id), activity_draw_.get(id)};
  }

  void keep(std::size_t id, const Spot<Real>& spot) {
    x_m_.set(id, spot.x_m);
    y_m_.set(id, spot.y_m);
    azimuth_turns_.set(id, spot.azimuth_turns);
    facing_.set(id, sin_cos_turns(spot.azimuth_turns));
  }

  HWY_NOINLINE HWY_FLATTEN void draw_first_attempts(const Hotspots& hotspots) {
    const std::size_t count = slot_count(hotspots) * hotspots.cell_x_m.size();
    for (std::size_t id = 0; id < count; id += width) {
      const Spot<Real> spot = draw_hotspot(hotspots, id, 0);
      keep(id, spot);
      activity_draw_.set(id, spot.activity_draw);
    }
  }

  /// Which of the `candidates` meet an earlier hotspot of their cell, or are too near a site.
  template <class Condition>
  Condition clashes(const Hotspots& hotspots, std::size_t cell, std::size_t id,
                    Condition candidates) const {
    const Offset<Real> place{x_m_.get(id), y_m_.get(id)};
    Condition clash = candidates && !candidates;
    const double per_m = 1.0 / topology_.cell_radius_m;
    const std::size_t end = hotspots.may_overlap ? 0 : id;
    for (std::size_t earlier = cell; earlier < end; earlier += hotspots.cell_x_m.size()) {
      const Offset<Real> apart{(x_m_.get(earlier) - place.x) * per_m,
                               (y_m_.get(earlier) - place.y) * per_m};
      if (any(candidates && square(apart.x) + square(apart.y) <= 4.0)) {
        clash = clash || sectors_meet(apart, facing_.get(id), facing_.get(earlier));
      }
    }
    if (hotspots.min_site_distance_m > 0.0) {
      const Real x_m = place.x + load<Real>(hotspots.cell_x_m.data<Real>() + cell);
      const Real y_m = place.y + load<Real>(hotspots.cell_y_m.data<Real>() + cell);
      for (const Point& site : hotspots.sites_m) {
        clash = clash || square(x_m - site[0]) + square(y_m - site[1]) <
                             square(hotspots.min_site_distance_m);
      }
    }
    return clash && candidates;
  }

  HWY_NOINLINE HWY_FLATTEN void redraw_clashes(const Hotspots& hotspots) {
    const std::size_t cells = hotspots.cell_x_m.size();
    for (std::size_t slot = 0; slot < slot_count(hotspots); ++slot) {
      for (std::size_t cell = 0; cell < cells; cell += width) {
        const std::size_t id = slot * cells + cell;
        auto clash = count_from<Real>(cell) < static_cast<double>(cells);
        for (std::uint32_t attempt = 1; any(clash = clashes(hotspots, cell, id, clash));
             ++attempt) {
          if (attempt > Hotspots::max_redraws) refuse_crowded_cell(hotspots);
          const Spot<Real> fresh = draw_hotspot(hotspots, id, attempt);
          const Spot<Real> old = kept(id);
          keep(id, {select(clash, fresh.x_m, old.x_m), select(clash, fresh.y_m, old.y_m),
                    select(clash, fresh.azimuth_turns, old.azimuth_turns), old.activity_draw});
        }
      }
    }
  }

  [[noreturn]] HWY_NOINLINE static void refuse_crowded_cell(const Hotspots& hotspots) {
    throw core::InputError(
        hotspots.where,
        fmt::format("no room for a hotspot after {} draws; use fewer or smaller ones, a "
                    "smaller min_site_distance_m, or overlap = true",
                    Hotspots::max_redraws));
  }

  HWY_NOINLINE HWY_FLATTEN void add_hotspots(const Hotspots& hotspots) {
    const std::size_t cells = hotspots.cell_x_m.size();
    for (std::size_t slot = 0; slot < slot_count(hotspots); ++slot) {
      const double chance =
          snapshot_.scenario.network.load * min(hotspots.per_cell - static_cast<double>(slot), 1.0);
      for (std::size_t cell = 0; cell < cells; cell += width) {
        const std::size_t id = slot * cells + cell;
        Spot<Real> spot = keeps_apart(hotspots) ? kept(id) : draw_hotspot(hotspots, id, 0);
        spot.x_m += load<Real>(hotspots.cell_x_m.data<Real>() + cell);
        spot.y_m += load<Real>(hotspots.cell_y_m.data<Real>() + cell);
        add(count_from<Real>(cell) < static_cast<double>(cells) && spot.activity_draw < chance,
            count_from<Real>(id), spot);
      }
    }
  }

  /// Knuth's selection sampling.
  void choose_buildings(const Buildings& buildings) {
    core::RandomSequence numbers(snapshot_.stream("buildings"), snapshot_.number);
    auto wanted = static_cast<double>(buildings.count_in_use);
    for (std::size_t i = 0; i < buildings.count; ++i) {
      const bool is_chosen = numbers.uniform() * static_cast<double>(buildings.count - i) < wanted;
      building_in_use_[i] = is_chosen ? 1 : 0;
      wanted -= building_in_use_[i];
    }
  }

  HWY_NOINLINE HWY_FLATTEN void add_fixed(const FixedStations& fixed) {
    const auto count = static_cast<double>(fixed.x_m.size());
    for (std::size_t first = 0; first < fixed.x_m.size(); first += width) {
      const Real id = count_from<Real>(first);
      const auto draws = uniforms(key_, snapshot_.number, id, 0);
      Real chance = snapshot_.scenario.network.load;
      if (has_idle_buildings()) {
        const double per_building = count / static_cast<double>(topology_.buildings->count);
        chance *= gather(&building_in_use_[0], floor((id + 0.5) / per_building));
      }
      const Real azimuth_turns = load<Real>(fixed.azimuth_turns.data<Real>() + first);
      add(id < count && draws[3] < chance, id,
          {load<Real>(fixed.x_m.data<Real>() + first), load<Real>(fixed.y_m.data<Real>() + first),
           select(azimuth_turns == FixedStations::any_azimuth, draws[2], azimuth_turns), draws[3]});
    }
  }

  HWY_NOINLINE HWY_FLATTEN void add_region(const Region& region) {
    const auto triangles = static_cast<double>(region.alias.size());
    const double whole_count = floor(region.station_count);
    const double load_chance = snapshot_.scenario.network.load;
    for (std::size_t first = 0; static_cast<double>(first) < region.station_count; first += width) {
      const Real id = count_from<Real>(first);
      const auto draws = uniforms(key_, snapshot_.number, id, 0);
      const Real chance = select(id < whole_count, Real(load_chance),
                                 Real(load_chance * (region.station_count - whole_count)));
      const auto is_active = id <= whole_count && draws[3] < chance;
      if (!any(is_active)) continue;

      const auto picks = uniforms(key_, snapshot_.number, id, 1);
      Real triangle = min(floor(picks[0] * triangles), triangles - 1.0);
      triangle = select(picks[1] < gather(region.keep_chance.data<Real>(), triangle), triangle,
                        gather(region.alias.data<Real>(), triangle));
      // Two uniform numbers cut the unit interval into barycentric coordinates.
      const std::array<Real, 3> weights{min(draws[0], draws[1]), abs(draws[0] - draws[1]),
                                        1.0 - max(draws[0], draws[1])};
      Spot<Real> spot{0.0, 0.0, draws[2], draws[3]};
      for (std::size_t corner = 0; corner < weights.size(); ++corner) {
        spot.x_m += weights[corner] * gather(region.corner_x_m[corner].data<Real>(), triangle);
        spot.y_m += weights[corner] * gather(region.corner_y_m[corner].data<Real>(), triangle);
      }
      add(is_active, id, spot);
    }
  }

  [[nodiscard]] std::size_t kept_count() const {
    const auto* hotspots = std::get_if<Hotspots>(&topology_.stations);
    return hotspots != nullptr && keeps_apart(*hotspots)
               ? static_cast<std::size_t>(topology_.station_count)
               : 0;
  }

  Snapshot<Real>& snapshot_;
  const Topology& topology_;
  BlockSink<Real>& sink_;
  core::StreamKey key_ = snapshot_.stream("stations");
  Column<Real> building_in_use_{topology_.buildings ? topology_.buildings->count : 0};
  // Every hotspot, active or not, while they are kept apart.
  Column<Real> x_m_{kept_count()};
  Column<Real> y_m_{kept_count()};
  Column<Real> azimuth_turns_{kept_count()};
  Column<Real> activity_draw_{kept_count()};
  AngleColumns<Real> facing_{kept_count()};
};

}  // namespace guardband::studies::monte_carlo::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
