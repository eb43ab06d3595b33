#include "studies/coordination/refine/study.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>
#include <stdexcept>
#include <string_view>
#include <utility>
#include <vector>

#include "studies/coordination/fan_painting.hpp"
#include "studies/coordination/findings.hpp"
#include "studies/coordination/refine/refinement.hpp"
#include "studies/coordination/refine/wedges.hpp"
#include "studies/coordination/survey.hpp"
#include "studies/coordination/tables.hpp"
#include "studies/coordination/tallies.hpp"

namespace guardband::studies::coordination {
namespace {

/// Records: for each radial of an item, its reaches, and then its excesses outside the fixed
/// distances and how far out they are.
constexpr std::string_view swept_radials = "swept radials";

/// Some neighbouring radials of one place.
struct Sector {
  std::size_t place;
  std::vector<Bearing> bearings{};
};

/// `outside` has a radial's excess for each pair, and then their distances. Several fixed distances
/// may have the same peak; it then stands for the one whose cut it comes nearest.
decltype(SweptRadial::peaks) nearest_peaks(std::span<const double> outside,
                                           std::span<const double> cuts_db) {
  const std::size_t pair_count = outside.size() / 2;
  std::vector<Peak> all;
  for (std::uint32_t pair = 0; pair < pair_count; ++pair)
    all.push_back(
        {pair, static_cast<float>(outside[pair]), static_cast<float>(outside[pair_count + pair])});
  std::ranges::stable_sort(all, {},
                           [&](const Peak& peak) { return cuts_db[peak.pair] - peak.excess_db; });
  decltype(SweptRadial::peaks) nearest{};
  std::size_t count = 0;
  for (const Peak& peak : all) {
    if (count < nearest.size() &&
        std::ranges::count(nearest, peak.excess_db, &Peak::excess_db) == 0)
      nearest[count++] = peak;
  }
  return nearest;
}

/// Each stage sweeps radials, and paints the map of excess. The study's own items then paint the
/// areas, since a radial that comes later may cut a notch into what two earlier ones enclose.
class RefiningStudy final : public engine::Study {
 public:
  RefiningStudy(Scenario scenario, core::Kernel kernel)
      : scenario_(std::move(scenario)), kernel_(kernel) {}

  [[nodiscard]] engine::Workload workload() const override {
    constexpr double radials_mb = 200.0;
    const std::size_t first_count =
        scenario_.service_area.positions.size() * scenario_.radials.block_count();
    engine::Workload workload =
        sector_workload(scenario_, has_begun_ ? sectors_.size() : first_count);
    workload.has_stages = true;
    workload.pass_count = 0.0;
    workload.rank_memory_mb += radials_mb;
    workload.notes.push_back(
        fmt::format("refine adds to that work, up to {} radials in all", Refinement::max_radials));
    return workload;
  }

  void prepare(engine::Stages& stages, engine::Purpose purpose) override {
    has_begun_ = true;
    for (std::set<RadialAt> radials = refinement_.first_radials(); !radials.empty();) {
      set_sectors_to_sweep(radials);
      const engine::Conclusion found = stages.run(
          *this,
          [&](engine::Partial& partial, std::uint64_t /*count*/) { return conclude(partial); });
      stages.on_all_ranks([&] { radials = refinement_.next_radials(take_in(found)); });
    }
    is_painting_areas_ = true;
    sectors_.clear();
    if (purpose == engine::Purpose::findings) set_sectors_to_paint();
  }

  void evaluate(engine::ItemRange range, engine::Partial& partial) const override {
    for (std::uint64_t item = range.first; item < range.end; ++item) {
      if (is_painting_areas_) {
        paint_areas(sectors_[item], partial);
      } else {
        partial.add_record(swept_radials, item, sweep(sectors_[item], partial));
      }
    }
  }

  [[nodiscard]] std::optional<engine::Survey> survey() const override {
    return make_survey(scenario_);
  }

  [[nodiscard]] results::Findings finish(const engine::Partial& partial,
                                         std::uint64_t /*item_count*/) const override {
    Sampling sampling{
        refinement_.radial_count(), {}, refinement_.error_shares(), refinement_.describe()};
    if (scenario_.keeps_contours) sampling.contours = contours();
    results::Findings findings = make_findings(scenario_, std::move(sampling), partial);
    if (refinement_.has_unsettled_power())
      findings.warnings.push_back(
          fmt::format("refining reached its limit of {} radials while the cut in power still rose",
                      Refinement::max_radials));
    return findings;
  }

  [[nodiscard]] std::vector<engine::Margin> margins(const engine::Partial& partial) const override {
    return margins_outside(scenario_, partial);
  }

 private:
  [[nodiscard]] const Places& places() const { return refinement_.places(); }

  [[nodiscard]] std::size_t pair_count() const {
    return scenario_.keeps_power ? scenario_.power_limit_count() : 0;
  }

  [[nodiscard]] std::size_t reach_count() const {
    return scenario_.criteria.size() * reach_depths_db.size();
  }

  /// Whether a sector that ends at this bearing is no larger than one of the job's own.
  [[nodiscard]] bool has_room(const Sector& sector, Bearing bearing) const {
    return bearing - sector.bearings.front() <
           static_cast<Bearing>(scenario_.radials.per_block) * bearings_per_step;
  }

  void set_sectors_to_sweep(const std::set<RadialAt>& radials) {
    constexpr std::size_t most_radials = 64;
    sectors_.clear();
    for (const auto& [place, bearing] : radials) {
      const bool goes_on = !sectors_.empty() && sectors_.back().place == place &&
                           bearing - sectors_.back().bearings.back() <= bearings_per_step &&
                           has_room(sectors_.back(), bearing) &&
                           sectors_.back().bearings.size() < most_radials;
      if (!goes_on) sectors_.push_back({place});
      sectors_.back().bearings.push_back(bearing);
    }
  }

  void set_sectors_to_paint() {
    for (std::size_t place = 0; place < places().all().size(); ++place) {
      for_each_wedge(places(), places().all()[place], [&](const Wedge& wedge) {
        if (!wedge.is_closed()) return;
        const bool goes_on = !sectors_.empty() && sectors_.back().place == place &&
                             sectors_.back().bearings.back() == wedge.first &&
                             has_room(sectors_.back(), wedge.last);
        if (!goes_on) sectors_.push_back({place, {wedge.first}});
        sectors_.back().bearings.push_back(wedge.last);
      });
    }
  }

  [[nodiscard]] std::vector<double> sweep(const Sector& sector, engine::Partial& partial) const {
    const Place& place = places().all()[sector.place];
    const geo::LatLon station = place.position.point;
    RadialInterference radial(scenario_, place.origin, station, kernel_);
    RadialFan fan{scenario_.grid.unrolled(station)};
    std::vector<double> record;
    for (const Bearing bearing : sector.bearings) {
      radial.sweep(places().azimuth_deg(bearing));
      fan.spokes.push_back({places().azimuth_deg(bearing), {}, excesses_db(scenario_, radial)});
      tallies::add_radial(scenario_, place.origin, radial, partial);
      for (std::size_t criterion = 0; criterion < scenario_.criteria.size(); ++criterion) {
        for (const double depth_db : reach_depths_db)
          record.push_back(
              scenario_.radials.distance_km(radial.last_exceeded(criterion, depth_db)));
      }
      if (!scenario_.keeps_power) continue;
      OutsideExcess outside(scenario_, station);
      outside.add(radial);
      tallies::add_outside_excess(place.origin, outside, partial);
      record.insert(record.end(), outside.worst_db().begin(), outside.worst_db().end());
      record.insert(record.end(), outside.distances_km().begin(), outside.distances_km().end());
    }
    // The job's own radials must leave no gap on the map; later ones only add to it.
    const Bearing rim = bearings_per_step / (refinement_.radial_count() == 0 ? 2 : 8);
    fan.spokes.insert(
        fan.spokes.begin(),
        {places().azimuth_deg(sector.bearings.front() - rim), {}, fan.spokes.front().excess_db});
    fan.spokes.push_back(
        {places().azimuth_deg(sector.bearings.back() + rim), {}, fan.spokes.back().excess_db});
    paint_fan(scenario_, fan, {}, partial);
    return record;
  }

  void paint_areas(const Sector& sector, engine::Partial& partial) const {
    const Place& place = places().all()[sector.place];
    RadialFan fan{scenario_.grid.unrolled(place.position.point)};
    for (const Bearing bearing : sector.bearings) {
      Spoke& spoke = fan.spokes.emplace_back(Spoke{places().azimuth_deg(bearing)});
      for (const Reaches& reaches_km : place.radials.at(places().wrapped(bearing)).reaches_km)
        spoke.reach_km.push_back(reaches_km.front());
    }
    paint_fan(scenario_, fan, {}, partial);
  }

  [[nodiscard]] std::vector<double> cuts_db(const engine::Partial& partial) const {
    const std::size_t position_count = scenario_.service_area.positions.size();
    std::vector<double> found_db((refinement_.group_of(position_count) + 1) * pair_count());
    for (std::size_t position = 0; position < position_count && pair_count() > 0; ++position) {
      const std::span<const double> own_db =
          tallies::outside_excess_db(scenario_, position, partial);
      const std::span group_db =
          std::span(found_db).subspan(refinement_.group_of(position) * pair_count());
      for (std::size_t pair = 0; pair < pair_count(); ++pair)
        group_db[pair] = std::max(group_db[pair], own_db[pair]);
    }
    return found_db;
  }

  [[nodiscard]] double checksum_of_sectors() const {
    std::uint32_t sum = 0;
    for (const Sector& sector : sectors_) {
      for (const Bearing bearing : sector.bearings)
        sum = 31 * (31 * sum + static_cast<std::uint32_t>(sector.place)) +
              static_cast<std::uint32_t>(bearing);
    }
    return sum;
  }

  /// That checksum, the members of each radial's SweptRadial, and then the cuts in power so far.
  [[nodiscard]] engine::Conclusion conclude(engine::Partial& partial) const {
    const std::vector<double> all_cuts_db = cuts_db(partial);
    engine::Conclusion found{checksum_of_sectors()};
    partial.for_each_record(swept_radials, [&](std::uint64_t item, std::span<const double> record) {
      const std::size_t group = refinement_.group_of(places().all()[sectors_[item].place].origin);
      const std::span own_cuts_db = std::span(all_cuts_db).subspan(group * pair_count());
      for (; !record.empty(); record = record.subspan(reach_count() + 2 * pair_count())) {
        found.insert(found.end(), record.data(), record.data() + reach_count());
        if (pair_count() == 0) continue;
        for (const Peak& peak :
             nearest_peaks(record.subspan(reach_count(), 2 * pair_count()), own_cuts_db))
          found.insert(found.end(),
                       {static_cast<double>(peak.pair), peak.excess_db, peak.distance_km});
      }
    });
    partial.erase_records(swept_radials);
    found.insert(found.end(), all_cuts_db.begin(), all_cuts_db.end());
    return found;
  }

  /// Adds the radials of a conclusion, and gives its cuts in power.
  std::vector<double> take_in(const engine::Conclusion& found) {
    auto next = found.begin();
    if (*next++ != checksum_of_sectors())
      throw std::runtime_error(
          "refine: this host chooses other radials than the one that swept them, as their "
          "mathematical libraries differ");
    const std::size_t peak_count = pair_count() > 0 ? SweptRadial().peaks.size() : 0;
    for (const Sector& sector : sectors_) {
      for (const Bearing bearing : sector.bearings) {
        if (std::cmp_less(found.end() - next, reach_count() + 3 * peak_count))
          throw core::InputError(
              "refine: the earlier work is of another build; run the job afresh");
        SweptRadial radial{std::vector<Reaches>(scenario_.criteria.size())};
        for (Reaches& reaches_km : radial.reaches_km) {
          for (float& reach_km : reaches_km) reach_km = static_cast<float>(*next++);
        }
        for (Peak& peak : std::span(radial.peaks).first(peak_count))
          peak = {static_cast<std::uint32_t>(*next++), static_cast<float>(*next++),
                  static_cast<float>(*next++)};
        refinement_.add({sector.place, bearing}, std::move(radial));
      }
    }
    return {next, found.end()};
  }

  /// Of the job's own positions, with the radials that were added to them.
  [[nodiscard]] results::Table contours() const {
    results::Table table = contours_table();
    for (std::size_t position = 0; position < scenario_.service_area.positions.size(); ++position) {
      for (const auto& [bearing, radial] : places().all()[position].radials) {
        for (std::size_t criterion = 0; criterion < radial.reaches_km.size(); ++criterion) {
          const double sample =
              radial.reaches_km[criterion].front() / scenario_.radials.distance_km(1);
          add_contour(scenario_, position, places().azimuth_deg(bearing), criterion,
                      static_cast<std::size_t>(std::lround(sample)), table);
        }
      }
    }
    return table;
  }

  Scenario scenario_;
  core::Kernel kernel_;
  Refinement refinement_{scenario_};
  bool has_begun_ = false;
  bool is_painting_areas_ = false;
  std::vector<Sector> sectors_;  ///< The items in hand.
};

}  // namespace

std::unique_ptr<engine::Study> refining_study(const job::Section& job, Scenario scenario,
                                              core::Kernel kernel) {
  const std::size_t count = scenario.service_area.positions.size() * scenario.radials.count;
  if (count > Refinement::max_radials / 4)
    job.fail("refine",
             fmt::format("the job has {} radials to start from, and the limit is {}; widen "
                         "station.spacing_km or radials.azimuth_step_deg, or split the job",
                         count, Refinement::max_radials / 4));
  return std::make_unique<RefiningStudy>(std::move(scenario), kernel);
}

}  // namespace guardband::studies::coordination
