#include "studies/coordination/study.hpp"

#include <iterator>
#include <optional>
#include <utility>

#include "studies/coordination/area_cells.hpp"
#include "studies/coordination/fan_painting.hpp"
#include "studies/coordination/findings.hpp"
#include "studies/coordination/item_order.hpp"
#include "studies/coordination/joined_studies.hpp"
#include "studies/coordination/links/study.hpp"
#include "studies/coordination/outside_excess.hpp"
#include "studies/coordination/refine/study.hpp"
#include "studies/coordination/survey.hpp"
#include "studies/coordination/tables.hpp"
#include "studies/coordination/tallies.hpp"

namespace guardband::studies::coordination {
namespace {

/// An item is one block of the radials about one position.
class AreasStudy final : public engine::Study {
 public:
  AreasStudy(Scenario scenario, core::Kernel kernel)
      : scenario_(std::move(scenario)),
        kernel_(kernel),
        items_(scenario_.service_area.points(), scenario_.radials.block_count()) {}

  [[nodiscard]] engine::Workload workload() const override {
    return sector_workload(scenario_, items_.count());
  }

  void evaluate(engine::ItemRange range, engine::Partial& partial) const override {
    for (std::uint64_t index = range.first; index < range.end; ++index)
      evaluate_item(index, partial);
  }

  [[nodiscard]] std::optional<engine::Survey> survey() const override {
    return make_survey(scenario_);
  }

  [[nodiscard]] results::Findings finish(const engine::Partial& partial,
                                         std::uint64_t /*item_count*/) const override {
    Sampling sampling{scenario_.service_area.positions.size() * scenario_.radials.count};
    if (scenario_.keeps_contours) sampling.contours = contours_of(partial);
    return make_findings(scenario_, std::move(sampling), partial);
  }

  [[nodiscard]] std::vector<engine::Margin> margins(const engine::Partial& partial) const override {
    return margins_outside(scenario_, partial);
  }

 private:
  void evaluate_item(std::uint64_t index, engine::Partial& partial) const {
    const Radials& radials = scenario_.radials;
    const auto [position, block] = items_[index];
    const geo::LatLon station = scenario_.service_area.positions[position].point;
    const std::size_t first = block * radials.per_block;
    const std::size_t end = std::min(first + radials.per_block, radials.count);

    RadialInterference interference(scenario_, position, station, kernel_);
    RadialFan fan{scenario_.grid.unrolled(station)};
    OutsideExcess outside(scenario_, station);
    std::vector<double> last_samples;
    for (std::size_t radial = first; radial <= end; ++radial) {
      interference.sweep(radials.azimuth_deg(radial % radials.count));
      fan.spokes.push_back({radials.azimuth_deg(radial), reaches_km(scenario_, interference),
                            excesses_db(scenario_, interference)});
      if (radial == end) break;  // It belongs to the next block, and only closes the last wedge.
      if (scenario_.keeps_power) outside.add(interference);
      std::ranges::copy(tallies::add_radial(scenario_, position, interference, partial),
                        std::back_inserter(last_samples));
    }
    paint_fan(scenario_, fan,
              is_in_half(scenario_.service_area, position) ? half_of(fan, first, interference)
                                                           : std::vector<Spoke>(),
              partial);
    if (scenario_.keeps_contours) partial.add_record(tallies::contours, index, last_samples);
    if (scenario_.keeps_power) tallies::add_outside_excess(position, outside, partial);
  }

  /// Every second radial of a fan that starts at radial `first`, and always the last.
  [[nodiscard]] std::vector<Spoke> half_of(const RadialFan& fan, std::size_t first,
                                           RadialInterference& interference) const {
    const Radials& radials = scenario_.radials;
    std::vector<Spoke> half;
    if (radials.per_block > 1) {
      for (std::size_t i = 0; i < fan.spokes.size(); ++i) {
        if (i % 2 == 0 || i + 1 == fan.spokes.size())
          half.push_back({fan.spokes[i].azimuth_deg, fan.spokes[i].reach_km});
      }
    } else if (radials.azimuth_step_deg < 90.0) {
      // The fan is one wedge, and so a half of the coarser one.
      const std::size_t even = first - first % 2;
      for (const std::size_t radial : {even, std::min(even + 2, radials.count)}) {
        interference.sweep(radials.azimuth_deg(radial % radials.count));
        half.push_back({radials.azimuth_deg(radial), reaches_km(scenario_, interference)});
      }
    }
    return half;
  }

  [[nodiscard]] results::Table contours_of(const engine::Partial& partial) const {
    const Radials& radials = scenario_.radials;
    const std::size_t criterion_count = scenario_.criteria.size();
    std::vector<std::uint32_t> samples(scenario_.service_area.positions.size() * radials.count *
                                       criterion_count);
    partial.for_each_record(
        tallies::contours, [&](std::uint64_t index, std::span<const double> values) {
          const Item item = items_[index];
          std::size_t place =
              (item.position * radials.count + item.block * radials.per_block) * criterion_count;
          for (const double value : values) samples[place++] = static_cast<std::uint32_t>(value);
        });
    results::Table table = contours_table();
    for (std::size_t row = 0; row < samples.size(); ++row) {
      const std::size_t radial = row / criterion_count;
      add_contour(scenario_, radial / radials.count, radials.azimuth_deg(radial % radials.count),
                  row % criterion_count, samples[row], table);
    }
    return table;
  }

  Scenario scenario_;
  core::Kernel kernel_;
  ItemOrder items_;
};

std::unique_ptr<engine::Study> read_areas_study(const job::Section& job,
                                                const scene::ServiceArea& service_area,
                                                const scene::Ground& ground, core::Kernel kernel) {
  Scenario scenario(job, service_area, ground);
  if (scenario.refines) return refining_study(job, std::move(scenario), kernel);
  return std::make_unique<AreasStudy>(std::move(scenario), kernel);
}

std::unique_ptr<engine::Study> read_coordination(const job::Section& job, core::Kernel kernel) {
  const bool receives = station_receives(job);
  const scene::ServiceArea service_area = scene::read_service_area(job.table("station"), receives);
  const scene::Ground ground = scene::Ground::with_terrain(job, job.table("path"));
  if (receives || !job.table("receiver").has("list"))
    return read_areas_study(job, service_area, ground, kernel);
  std::unique_ptr<engine::Study> links = read_links_study(job, service_area, ground);
  if (!job.has("radials")) return links;
  return one_after_another(std::move(links), read_areas_study(job, service_area, ground, kernel));
}

}  // namespace

StudyKind kind() { return {"coordination", keys, read_coordination}; }

}  // namespace guardband::studies::coordination
