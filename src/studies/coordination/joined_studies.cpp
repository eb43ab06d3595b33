#include "studies/coordination/joined_studies.hpp"

#include <algorithm>
#include <iterator>

#include "guardband/core/lists.hpp"

namespace guardband::studies::coordination {
namespace {

class JoinedStudies final : public engine::Study {
 public:
  JoinedStudies(std::unique_ptr<engine::Study> first, std::unique_ptr<engine::Study> second)
      : first_(std::move(first)),
        second_(std::move(second)),
        first_count_(first_->workload().item_count) {}

  [[nodiscard]] engine::Workload workload() const override {
    engine::Workload both = first_->workload();
    if (!second_) return both;
    const engine::Workload more = second_->workload();
    both.has_stages = more.has_stages;
    both.is_regional = more.is_regional;
    both.pass_count = more.pass_count;
    both.result_mb += more.result_mb;
    both.maps_mb = more.maps_mb;
    both.item_count += more.item_count;
    both.item_noun = "item";
    both.max_range = std::min(both.max_range, more.max_range);
    both.rank_memory_mb = std::max(both.rank_memory_mb, more.rank_memory_mb);
    both.thread_memory_mb = std::max(both.thread_memory_mb, more.thread_memory_mb);
    core::add_new(both.notes, more.notes);
    return both;
  }

  void prepare(engine::Stages& stages, engine::Purpose purpose) override {
    if (purpose == engine::Purpose::margins) {
      second_.reset();
    } else {
      second_->prepare(stages, purpose);
    }
  }

  [[nodiscard]] std::vector<engine::Margin> margins(const engine::Partial& partial) const override {
    return first_->margins(partial);
  }

  void evaluate(engine::ItemRange items, engine::Partial& partial) const override {
    const std::uint64_t middle = std::clamp(first_count_, items.first, items.end);
    if (middle > items.first) first_->evaluate({items.first, middle}, partial);
    if (middle < items.end)
      second_->evaluate({middle - first_count_, items.end - first_count_}, partial);
  }

  [[nodiscard]] std::optional<engine::Survey> survey() const override { return second_->survey(); }

  [[nodiscard]] results::Findings finish(const engine::Partial& partial,
                                         std::uint64_t item_count) const override {
    results::Findings both = first_->finish(partial, first_count_);
    results::Findings more = second_->finish(partial, item_count - first_count_);
    core::add_new(both.summary, more.summary);
    core::add_new(both.warnings, more.warnings);
    std::ranges::move(more.models, std::back_inserter(both.models));
    std::ranges::move(more.maps, std::back_inserter(both.maps));
    for (results::Table& table : more.tables) {
      if (std::ranges::count(both.tables, table.name(), &results::Table::name) == 0)
        both.tables.push_back(std::move(table));
    }
    return both;
  }

 private:
  std::unique_ptr<engine::Study> first_;
  std::unique_ptr<engine::Study> second_;
  std::uint64_t first_count_;
};

}  // namespace

std::unique_ptr<engine::Study> one_after_another(std::unique_ptr<engine::Study> first,
                                                 std::unique_ptr<engine::Study> second) {
  return std::make_unique<JoinedStudies>(std::move(first), std::move(second));
}

}  // namespace guardband::studies::coordination
