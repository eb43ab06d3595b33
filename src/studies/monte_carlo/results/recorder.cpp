#include "studies/monte_carlo/results/recorder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

namespace guardband::studies::monte_carlo {
namespace {

// These names and places are in checkpoints and shards: they must not change.
constexpr std::string_view totals_name = "totals";
constexpr std::string_view samples_name = "samples";
enum Total : std::size_t { snapshots, active_stations, alone_bits, interfered_bits, total_count };
constexpr double units_per_bit = 65'536.0;

std::string histogram_name(Quantity quantity, std::size_t subject) {
  return fmt::format("{} {}", info_of(quantity).name, subject);
}

Total bits_of(Quantity quantity) {
  return quantity == Quantity::throughput ? alone_bits : interfered_bits;
}

std::uint64_t total_of(const engine::Partial& partial, Total total) {
  const auto totals = partial.sums(totals_name);
  return totals.empty() ? 0 : static_cast<std::uint64_t>(totals[total]);
}

}  // namespace

Recorder::Recorder(const Scenario& scenario, engine::Partial& partial, bool keeps_samples,
                   Trace* trace)
    : scenario_(scenario),
      partial_(partial),
      keeps_samples_(keeps_samples),
      trace_(trace),
      histograms_((scenario.systems.size() + 1) * quantities.size()),
      totals_(partial.sums(totals_name, total_count)),
      sample_dbw_(scenario.victim_count) {}

template <class Number>
void Recorder::add(Quantity quantity, std::size_t subject, std::span<const Number> values) {
  core::Histogram*& histogram =
      histograms_[subject * quantities.size() + static_cast<std::size_t>(quantity)];
  if (histogram == nullptr) histogram = &partial_.histogram(histogram_name(quantity, subject));
  try {
    for (const double value : values) histogram->add(value);
  } catch (const std::domain_error& error) {
    throw std::runtime_error(
        fmt::format("snapshot {0}, {1}: {2}; `guardband replay --snapshot {0}` shows its terms",
                    snapshot_, info_of(quantity).name, error.what()));
  }
  if (quantity == Quantity::throughput || quantity == Quantity::interfered_throughput) {
    for (const double value : values)
      totals_[bits_of(quantity)] += std::llrint(value * units_per_bit);
  }
}

template void Recorder::add(Quantity, std::size_t, std::span<const float>);
template void Recorder::add(Quantity, std::size_t, std::span<const double>);

void Recorder::count_stations(std::size_t count) {
  totals_[active_stations] += static_cast<std::int64_t>(count);
}

void Recorder::end_snapshot(std::span<const double> interference_mw) {
  ++totals_[snapshots];
  for (std::size_t i = 0; i < interference_mw.size(); ++i) {
    const OtherSystem& victim = scenario_.systems[i];
    const double level_dbw = sample_dbw_[i] = core::to_db(interference_mw[i]) - core::dbm_per_dbw;
    // A replay must show the terms of a NaN, not stop at it.
    if (trace_ != nullptr) continue;
    const auto add_one = [&](Quantity quantity, double value) {
      add<double>(quantity, i, {&value, 1});
    };
    add_one(Quantity::interference, level_dbw);
    add_one(Quantity::inr, level_dbw - victim.noise_dbw);
    if (victim.effective_area_db_m2)
      add_one(Quantity::pfd, level_dbw - *victim.effective_area_db_m2);
  }
  if (trace_ != nullptr) trace_->interference_dbw = sample_dbw_;
  if (keeps_samples_) partial_.add_record(samples_name, snapshot_, sample_dbw_);
}

const core::Histogram& Recording::histogram(Quantity quantity, std::size_t subject) const {
  return partial_.histogram(histogram_name(quantity, subject));
}

std::uint64_t Recording::snapshot_count() const { return total_of(partial_, snapshots); }
std::uint64_t Recording::active_station_count() const {
  return total_of(partial_, active_stations);
}

std::uint64_t Recording::independent_count(Quantity quantity, std::size_t subject) const {
  if (subject < scenario_.victim_count && quantity <= Quantity::pfd) return snapshot_count();
  // The links of different stations are as good as independent, unless one draw moves them all.
  const double downlink_share = scenario_.network.downlink_share;
  const auto& buildings = scenario_.topology.buildings;
  const bool moves_together = (downlink_share > 0.0 && downlink_share < 1.0) ||
                              (info_of(quantity).involves_other_system &&
                               ((buildings && buildings->count_in_use < buildings->count) ||
                                std::ranges::any_of(scenario_.systems, [](const auto& system) {
                                  return system.placing.varies();
                                })));
  return moves_together ? std::min(snapshot_count(), active_station_count())
                        : active_station_count();
}

double Recording::mean_bps_hz(Quantity quantity) const {
  const std::uint64_t links = active_station_count() * scenario_.network.users_per_bs;
  return static_cast<double>(total_of(partial_, bits_of(quantity))) / units_per_bit /
         static_cast<double>(links);
}

void Recording::for_each_sample(
    const std::function<void(std::uint64_t, std::span<const double>)>& visit) const {
  partial_.for_each_record(samples_name, visit);
}

}  // namespace guardband::studies::monte_carlo
