#include "studies/coordination/study.hpp"

#include "studies/coordination/fan_painting.hpp"
#include "studies/coordination/findings.hpp"
#include "studies/coordination/joined_studies.hpp"
#include "studies/coordination/links/study.hpp"
#include "studies/coordination/outside_excess.hpp"
#include "studies/coordination/tallies.hpp"

namespace guardband::studies::coordination {
namespace {

/// Raises one position's share of a group of maxima.
void keep_maxima(engine::Partial& partial, const std::string& name, std::size_t position,
                 std::span<const double> values) {
  const std::span<double> kept = tallies::share_of(
      position, partial.maxima(name, tallies::positions_per_group * values.size()), values.size());
  for (std::size_t i = 0; i < values.size(); ++i) kept[i] = std::max(kept[i], values[i]);
}

/// An item is one block of the radials about one position.
class AreasStudy final : public engine::Study {
 public:
  AreasStudy(const job::Section& job, const scene::ServiceArea& service_area,
             const scene::Ground& ground, core::Kernel kernel)
      : scenario_(job, service_area, ground),
        kernel_(kernel),
        items_(service_area.points(), scenario_.radials.block_count()) {}

  [[nodiscard]] engine::Workload workload() const override {
    // An item's sector touches these map tiles at most, and a range's items may share none.
    const Radials& radials = scenario_.radials;
    const double radius_tiles = radials.length_km / scenario_.cell_km / tile_cells;
    const double opening_rad = core::to_radians(radials.azimuth_deg(radials.per_block));
    const double item_mb = (0.5 * opening_rad * square(radius_tiles) + 2.0 * radius_tiles + 2.0) *
                           static_cast<double>(scenario_.criteria.size() + 1) * tile_cells *
                           tile_cells * sizeof(float) * 1e-6;
    constexpr double range_mb = 64.0;
    engine::Workload workload{
        .item_count = items_.count(),
        .item_noun = "sector",
        .max_range = static_cast<std::uint64_t>(std::max(range_mb / item_mb, 1.0)),
        .rank_memory_mb = scenario_.terrain().cache_mb(),
        .thread_memory_mb = std::max(item_mb, range_mb),
        .notes = {describe_work(scenario_)}};
    if (scenario_.terrain().is_smooth())
      workload.notes.emplace_back("Terrain: none, a smooth Earth");
    workload.notes.insert(workload.notes.end(), scenario_.terrain_notes.begin(),
                          scenario_.terrain_notes.end());
    return workload;
  }

  void evaluate(engine::ItemRange range, engine::Partial& partial) const override {
    for (std::uint64_t index = range.first; index < range.end; ++index)
      evaluate_item(index, partial);
  }

  [[nodiscard]] results::Findings finish(const engine::Partial& partial,
                                         std::uint64_t /*item_count*/) const override {
    return make_findings(scenario_, items_, partial);
  }

 private:
  void evaluate_item(std::uint64_t index, engine::Partial& partial) const {
    const Radials& radials = scenario_.radials;
    const std::size_t criterion_count = scenario_.criteria.size();
    const auto [position, block] = items_[index];
    const geo::LatLon station = scenario_.service_area.positions[position].point;
    const std::size_t end = std::min((block + 1) * radials.per_block, radials.count);

    RadialInterference interference(scenario_, position, kernel_);
    RadialFan fan(scenario_, station);
    OutsideExcess outside(scenario_, station);
    std::vector<double> last_samples;
    for (std::size_t radial = block * radials.per_block; radial <= end; ++radial) {
      interference.sweep(radials.azimuth_deg(radial % radials.count));
      fan.add(radials.azimuth_deg(radial), interference);
      if (radial == end) break;  // It belongs to the next block, and only closes the last wedge.

      if (scenario_.keeps_power) outside.add(interference);
      partial.sums(tallies::void_samples, 1)[0] +=
          static_cast<std::int64_t>(interference.void_count());
      const auto truncated = partial.sums(tallies::truncated_radials, criterion_count);
      for (std::size_t criterion = 0; criterion < criterion_count; ++criterion) {
        const std::size_t last = interference.last_exceeded(criterion);
        last_samples.push_back(static_cast<double>(last));
        if (last == radials.step_count) ++truncated[criterion];
      }
      keep_maxima(partial, tallies::reach(position), position,
                  std::span(last_samples).last(criterion_count));
    }
    paint_fan(scenario_, fan, position, partial);
    if (scenario_.keeps_contours) partial.add_record(tallies::contours, index, last_samples);
    if (scenario_.keeps_power) {
      keep_maxima(partial, tallies::outside_excess(position), position, outside.worst_db());
    }
  }

  Scenario scenario_;
  core::Kernel kernel_;
  ItemOrder items_;
};

std::unique_ptr<engine::Study> read_coordination(const job::Section& job, core::Kernel kernel) {
  const bool receives = station_receives(job);
  const scene::ServiceArea service_area = scene::read_service_area(job.table("station"), receives);
  const scene::Ground ground = scene::Ground::with_terrain(job, job.table("path"));
  if (receives || !job.table("receiver").has("list"))
    return std::make_unique<AreasStudy>(job, service_area, ground, kernel);
  std::unique_ptr<engine::Study> links = read_links_study(job, service_area, ground);
  if (!job.has("radials")) return links;
  return one_after_another(std::move(links),
                           std::make_unique<AreasStudy>(job, service_area, ground, kernel));
}

}  // namespace

StudyKind kind() { return {"coordination", keys, read_coordination}; }

}  // namespace guardband::studies::coordination
