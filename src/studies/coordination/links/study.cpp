#include "studies/coordination/links/study.hpp"

#include <fmt/core.h>

#include <cmath>

#include "studies/coordination/findings.hpp"
#include "studies/coordination/item_order.hpp"
#include "studies/coordination/links/verdicts.hpp"
#include "studies/coordination/tallies.hpp"

namespace guardband::studies::coordination {
namespace {

/// The paths to near neighbours cross much the same ground, which is then still in the processor's
/// cache.
ItemOrder by_small_tiles(const ListedReceivers& receivers) {
  constexpr double tile_deg = 0.125;
  std::vector<geo::LatLon> points;
  points.reserve(receivers.all().size());
  for (const ListedReceiver& receiver : receivers.all()) points.push_back(receiver.point);
  return {points, 1, tile_deg};
}

/// An item is one receiver against every position.
class LinksStudy final : public engine::Study {
 public:
  LinksStudy(const job::Section& job, const scene::ServiceArea& service_area,
             const scene::Ground& ground)
      : receivers_(job, service_area, ground), items_(by_small_tiles(receivers_)) {}

  [[nodiscard]] engine::Workload workload() const override {
    constexpr double mb_per_row = 0.003;
    const std::size_t row_count = receivers_.all().size() + receivers_.stations().all().size();
    engine::Workload workload{.item_count = items_.count(),
                              .item_noun = "receiver",
                              .rank_memory_mb = receivers_.ground().terrain()->cache_mb() +
                                                mb_per_row * static_cast<double>(row_count),
                              .thread_memory_mb = 1.0,
                              .notes = receivers_.terrain_notes(),
                              .criteria = job::names_of(receivers_.stations().criteria()),
                              .result_mb = 1e-4 * static_cast<double>(row_count)};
    workload.notes.insert(workload.notes.begin(), describe_pairs());
    return workload;
  }

  void evaluate(engine::ItemRange range, engine::Partial& partial) const override {
    for (std::uint64_t item = range.first; item < range.end; ++item) {
      std::vector<double> record;
      for (const WorstPosition& worst :
           find_worst_positions(receivers_, receivers_.all()[items_[item].position]))
        record.insert(record.end(), {static_cast<double>(worst.position), worst.error_db});
      partial.add_record(tallies::worst_positions, item, record);
    }
  }

  [[nodiscard]] results::Findings finish(const engine::Partial& partial,
                                         std::uint64_t /*item_count*/) const override {
    results::Findings findings = gather_findings(receivers_, verdicts_of(partial));
    findings.summary.push_back(describe_pairs());
    if (!receivers_.ground().has_relief())
      findings.summary.push_back(describe_smooth_earth(receivers_.ground()));
    return findings;
  }

  [[nodiscard]] std::vector<engine::Margin> margins(const engine::Partial& partial) const override {
    std::vector<engine::Margin> least(receivers_.stations().criteria().size(),
                                      {core::exactly(HUGE_VAL)});
    for (const std::vector<ReceiverVerdict>& verdicts : verdicts_of(partial)) {
      for (std::size_t i = 0; i < least.size(); ++i) {
        const double margin_db = verdicts[i].margin_db();
        least[i].db = core::least_of(
            least[i].db, {margin_db, margin_db - verdicts[i].worst.error_db, margin_db});
      }
    }
    return least;
  }

 private:
  [[nodiscard]] std::vector<std::vector<ReceiverVerdict>> verdicts_of(
      const engine::Partial& partial) const {
    std::vector<std::vector<ReceiverVerdict>> verdicts(receivers_.all().size());
    partial.for_each_record(tallies::worst_positions, [&](std::uint64_t item,
                                                          std::span<const double> record) {
      const std::size_t index = items_[item].position;
      const ListedReceiver& receiver = receivers_.all()[index];
      for (std::size_t criterion = 0; 2 * criterion < record.size(); ++criterion) {
        const WorstPosition worst{static_cast<std::size_t>(record[2 * criterion]),
                                  record[2 * criterion + 1]};
        verdicts[index].push_back({worst, receivers_.limit_dbw(receiver, worst.position, criterion),
                                   receivers_.budgets(receiver, worst.position)[criterion]});
      }
    });
    return verdicts;
  }

  [[nodiscard]] std::string describe_pairs() const {
    const std::size_t count = receivers_.service_area().positions.size();
    return fmt::format("{} listed receiver{} against {} position{}", items_.count(),
                       items_.count() == 1 ? "" : "s", count, count == 1 ? "" : "s");
  }

  ListedReceivers receivers_;
  ItemOrder items_;
};

}  // namespace

std::unique_ptr<engine::Study> read_links_study(const job::Section& job,
                                                const scene::ServiceArea& service_area,
                                                const scene::Ground& ground) {
  return std::make_unique<LinksStudy>(job, service_area, ground);
}

}  // namespace guardband::studies::coordination
