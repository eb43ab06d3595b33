// Draws which stations are active, and where. They come in the order of their numbers, and are
// handed on in blocks, so that a network of any size fits in the cache.
#if defined(GUARDBAND_SCENE_STATIONS_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef GUARDBAND_SCENE_STATIONS_INL_HPP
#undef GUARDBAND_SCENE_STATIONS_INL_HPP
#else
#define GUARDBAND_SCENE_STATIONS_INL_HPP
#endif

#include "scene/kernel/source-inl.hpp"
#include "scene/sources/imt/kernel/hotspots-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace guardband::scene::HWY_NAMESPACE {

template <class Real>
class StationDraws {
 public:
  StationDraws(NetworkSnapshot<Real>& snapshot, BlockSink& sink)
      : snapshot_(snapshot), topology_(snapshot.topology), sink_(sink) {
    if (const auto* hotspots = std::get_if<Hotspots>(&topology_.stations)) {
      hotspot_draws_.emplace(*hotspots, topology_.cell_radius_m, snapshot.network().load, key_);
    }
  }

  void run() {
    if (const auto* hotspots = std::get_if<Hotspots>(&topology_.stations)) {
      hotspot_draws_->draw(snapshot_.number, snapshot_.end);
      add_hotspots(*hotspots);
    } else if (const auto* fixed = std::get_if<FixedStations>(&topology_.stations)) {
      if (has_idle_buildings()) choose_buildings(*topology_.buildings);
      add_fixed(*fixed);
    } else {
      add_region(std::get<RegionStations>(topology_.stations));
    }
    hand_on();
  }

 private:
  static constexpr std::size_t width = lane_count<Real>;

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
      column->set(stations.count, column->broadcast(0));
    }
    complete_rows();
    find_radios();
    sink_.take_block();
    stations.count = 0;
  }

  HWY_NOINLINE HWY_FLATTEN void complete_rows() {
    Stations<Real>& stations = snapshot_.stations;
    const Network& network = snapshot_.network();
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

  void find_radios() {
    Stations<Real>& stations = snapshot_.stations;
    const SiteChannel& channel = snapshot_.channel();
    const ListedSites* sites = snapshot_.deployment.sites.get();
    const radio::Array* usual = &channel.network.bs.array;
    stations.antennas.assign(1, {{0, stations.count}, usual});
    const bool are_alike = sites == nullptr || (channel.powers_dbm.size() == 1 &&
                                                sites->arrays[channel.first] == nullptr &&
                                                sites->arrays[channel.end - 1] == nullptr);
    if (!are_alike) {
      stations.antennas.clear();
      for (std::size_t row = 0; row < stations.count; ++row) {
        const auto id = static_cast<std::size_t>(stations.id[row]);
        const radio::Array* array = sites->arrays[id] != nullptr ? sites->arrays[id] : usual;
        if (row == 0 || stations.antennas.back().array != array)
          stations.antennas.push_back({{row, row}, array});
        ++stations.antennas.back().rows.end;
        stations.power_index[row] = static_cast<Element<Real>>(sites->power_index[id]);
      }
      // The rows past the last are looked up too, in the tables of this channel.
      stations.power_index.set(stations.count, 0.0);
    }
    if (!channel.network.has_kpis) return;
    const double per_beam_db = channel.network.beam_power_dbm(0.0);
    for (std::size_t row = 0; row < stations.count; ++row) {
      const std::size_t index = are_alike ? 0 : static_cast<std::size_t>(stations.power_index[row]);
      stations.beam_power_dbm[row] =
          static_cast<Element<Real>>(channel.powers_dbm[index] + per_beam_db);
    }
  }

  HWY_NOINLINE HWY_FLATTEN void add_hotspots(const Hotspots& hotspots) {
    const std::size_t cells = hotspots.cell_x_m.size();
    for (std::size_t slot = 0; slot < hotspots.slot_count(); ++slot) {
      const double chance =
          snapshot_.network().load * min(hotspots.per_cell - static_cast<double>(slot), 1.0);
      for (std::size_t cell = 0; cell < cells; cell += width) {
        const std::size_t id = slot * cells + cell;
        Spot<Real> spot = hotspot_draws_->spot(slot, cell);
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
    const std::size_t end = std::min(snapshot_.channel().end, fixed.x_m.size());
    for (std::size_t first = snapshot_.channel().first; first < end; first += width) {
      const Real id = count_from<Real>(first);
      const auto draws = uniforms(key_, snapshot_.number, id, 0);
      Real chance = snapshot_.network().load;
      if (has_idle_buildings()) {
        const double per_building = count / static_cast<double>(topology_.buildings->count);
        chance *= gather(&building_in_use_[0], floor((id + 0.5) / per_building));
      }
      const Real azimuth_turns = load<Real>(fixed.azimuth_turns.data<Real>() + first);
      add(id < static_cast<double>(end) && draws[3] < chance, id,
          {load<Real>(fixed.x_m.data<Real>() + first), load<Real>(fixed.y_m.data<Real>() + first),
           select(azimuth_turns == FixedStations::any_azimuth, draws[2], azimuth_turns), draws[3]});
    }
  }

  HWY_NOINLINE HWY_FLATTEN void add_region(const RegionStations& region) {
    const auto triangles = static_cast<double>(region.alias.size());
    const double whole_count = floor(region.station_count);
    const double load_chance = snapshot_.network().load;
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

  NetworkSnapshot<Real>& snapshot_;
  const Topology& topology_;
  BlockSink& sink_;
  core::StreamKey key_ = snapshot_.stream("stations");
  Column<Real> building_in_use_{topology_.buildings ? topology_.buildings->count : 0};
  std::optional<HotspotDraws<Real>> hotspot_draws_;
};

}  // namespace guardband::scene::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
