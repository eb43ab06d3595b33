#include "studies/monte_carlo/results/recorder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "guardband/core/convolution.hpp"
#include "guardband/core/error.hpp"
#include "scene/criterion.hpp"
#include "studies/monte_carlo/contributors/tally.hpp"

namespace guardband::studies::monte_carlo {
namespace {

// These names and places are in checkpoints and shards: they must not change.
constexpr std::string_view totals_name = "totals";
constexpr std::string_view samples_name = "samples";
enum Total : std::size_t { snapshots, active_stations, alone_bits, interfered_bits, total_count };
constexpr double units_per_bit = 65'536.0;
// One integer would overflow in a long run, so a snapshot's throughput is summed in two parts:
// whole carries here, and what is left in the totals.
constexpr std::string_view carries_name = "throughput carries";
constexpr std::int64_t units_per_carry = std::int64_t{1} << 20;

// The mean loss of throughput gets its interval from batches of snapshots, which have the
// throughput without interferers and with them, in coarser units.
constexpr std::string_view batches_name = "throughput batches";
constexpr std::size_t batch_count = 64;
constexpr std::int64_t units_per_batch_unit = 16;

std::string histogram_name(Quantity quantity, std::size_t subject) {
  return fmt::format("{} {}", info_of(quantity).name, subject);
}

std::string stratum_name(std::size_t stratum, std::size_t victim) {
  return fmt::format("stratum {} of {}", stratum, victim);
}

std::string units_name(std::size_t victim) { return fmt::format("units of {}", victim); }

constexpr std::size_t slots_per_subject = quantities.size() + scene::time_strata::count;

std::size_t throughput_index(Quantity quantity) { return quantity == Quantity::throughput ? 0 : 1; }

/// Whether it is the interference at a victim, in some unit.
bool is_level(Quantity quantity) {
  return quantity <= Quantity::pfd || quantity == Quantity::pfd_0dbi;
}

std::uint64_t total_of(const engine::Partial& partial, Total total) {
  const auto totals = partial.sums(totals_name);
  return totals.empty() ? 0 : static_cast<std::uint64_t>(totals[total]);
}

}  // namespace

Recorder::Recorder(const Scenario& scenario, engine::Partial& partial, bool keeps_samples,
                   ContributorTally* contributors, Trace* trace)
    : scenario_(scenario),
      partial_(partial),
      keeps_samples_(keeps_samples),
      contributors_(contributors),
      trace_(trace),
      histograms_((scenario.neighbours.size() + 1) * slots_per_subject),
      totals_(partial.sums(totals_name, total_count)),
      carries_(partial.sums(carries_name, snapshot_bits_.size())),
      sample_dbw_(scenario.victims.size()),
      units_mw_(scenario.thinning ? scenario.victims.size() : 0) {
  if (scenario.has_interferers()) batches_ = partial.sums(batches_name, 2 * batch_count);
  for (const Victim& victim : scenario.victims) {
    offsets_db_.push_back({scene::offset_db(scene::Measure::inr, victim.receiver),
                           scene::offset_db(scene::Measure::pfd, victim.receiver)});
  }
}

template <class Number, class Name>
void Recorder::count(std::size_t slot, const Name& name, Quantity quantity,
                     std::span<const Number> values) {
  core::Histogram*& histogram = histograms_[slot];
  if (histogram == nullptr) histogram = &partial_.histogram(name());
  try {
    histogram->add_all(values);
  } catch (const std::domain_error& error) {
    throw std::runtime_error(
        fmt::format("snapshot {0}, {1}: {2}; `guardband replay --snapshot {0}` shows its terms",
                    snapshot_, info_of(quantity).name, error.what()));
  }
}

template <class Number>
void Recorder::add(Quantity quantity, std::size_t subject, std::span<const Number> values) {
  count(
      subject * slots_per_subject + static_cast<std::size_t>(quantity),
      [&] { return histogram_name(quantity, subject); }, quantity, values);
  if (quantity == Quantity::throughput || quantity == Quantity::interfered_throughput) {
    for (const double value : values)
      snapshot_bits_[throughput_index(quantity)] += std::llrint(value * units_per_bit);
  }
}

template void Recorder::add(Quantity, std::size_t, std::span<const float>);
template void Recorder::add(Quantity, std::size_t, std::span<const double>);

template <class Number>
void Recorder::add_stations(std::size_t victim, double weight, std::span<const Number> stations,
                            std::span<const Number> powers_mw) {
  if (contributors_ != nullptr) return contributors_->add(victim, weight, stations, powers_mw);
  const auto per_unit = static_cast<std::uint32_t>(scenario_.thinning->stations_per_unit);
  for (std::size_t row = 0; row < stations.size(); ++row)
    units_mw_[victim][static_cast<std::uint32_t>(stations[row]) / per_unit] +=
        weight * powers_mw[row];
}

template void Recorder::add_stations(std::size_t, double, std::span<const float>,
                                     std::span<const float>);
template void Recorder::add_stations(std::size_t, double, std::span<const double>,
                                     std::span<const double>);

void Recorder::add_level(std::size_t victim, double level_dbw) {
  const std::size_t first_slot = victim * slots_per_subject;
  if (scenario_.thinning) {
    auto levels_dbw = std::exchange(units_mw_[victim], {});
    for (double& level : levels_dbw) level = core::to_db(level) - core::dbm_per_dbw;
    return count<double>(
        first_slot, [&] { return units_name(victim); }, Quantity::interference, levels_dbw);
  }
  if (scenario_.neighbours[victim].station.is_time_stratified) {
    const std::size_t stratum = scene::time_strata::stratum_of(snapshot_);
    return count<double>(first_slot + quantities.size() + stratum,
                         [&] { return stratum_name(stratum, victim); }, Quantity::interference,
                         {&level_dbw, 1});
  }
  const auto add_one = [&](Quantity quantity, double value) {
    add<double>(quantity, victim, {&value, 1});
  };
  add_one(Quantity::interference, level_dbw);
  const auto [inr_offset_db, pfd_offset_db] = offsets_db_[victim];
  add_one(Quantity::inr, level_dbw + inr_offset_db);
  if (scenario_.victims[victim].reports_pfd) add_one(Quantity::pfd, level_dbw + pfd_offset_db);
}

void Recorder::count_stations(std::size_t count) {
  totals_[active_stations] += static_cast<std::int64_t>(count);
}

void Recorder::end_snapshot(std::span<const double> interference_mw) {
  ++totals_[snapshots];
  for (std::size_t i = 0; i < snapshot_bits_.size(); ++i) {
    carries_[i] += snapshot_bits_[i] / units_per_carry;
    totals_[alone_bits + i] += snapshot_bits_[i] % units_per_carry;
    if (!batches_.empty())
      batches_[i * batch_count + snapshot_ % batch_count] +=
          snapshot_bits_[i] / units_per_batch_unit;
  }
  snapshot_bits_ = {};
  for (std::size_t i = 0; i < interference_mw.size(); ++i) {
    sample_dbw_[i] = core::to_db(interference_mw[i]) - core::dbm_per_dbw;
    // A replay must show the terms of a NaN, not stop at it.
    if (trace_ == nullptr) add_level(i, sample_dbw_[i]);
  }
  if (contributors_ != nullptr) contributors_->end_snapshot(snapshot_, interference_mw);
  if (trace_ != nullptr) trace_->interference_dbw = sample_dbw_;
  if (keeps_samples_) partial_.add_record(samples_name, snapshot_, sample_dbw_);
}

const core::Histogram& Recording::histogram(Quantity quantity, std::size_t subject) const {
  return partial_.histogram(histogram_name(quantity, subject));
}

std::optional<core::ExceedanceCurve> Recording::curve(Quantity quantity,
                                                      std::size_t subject) const {
  if (subject >= scenario_.victims.size() || !is_level(quantity)) return std::nullopt;
  const Victim& victim = scenario_.victims[subject];
  const bool is_stratified = scenario_.neighbours[subject].station.is_time_stratified;
  if ((!is_stratified && !scenario_.thinning) || (quantity >= Quantity::pfd && !victim.reports_pfd))
    return std::nullopt;

  if (histogram(Quantity::interference, subject).total() > 0)
    throw core::InputError("some of the earlier work is of plain snapshots; run the job afresh");
  const auto [found, is_new] = interference_curves_.try_emplace(subject);
  if (is_new && is_stratified) {
    std::vector<core::Stratum> strata;
    for (std::size_t i = 0; i < scene::time_strata::count; ++i)
      strata.push_back(
          {scene::time_strata::share_of(i), &partial_.histogram(stratum_name(i, subject))});
    found->second = core::mix_strata(strata);
  } else if (is_new) {
    found->second = core::power_sum_distribution(partial_.histogram(units_name(subject)),
                                                 scenario_.thinning->unit_count,
                                                 scenario_.thinning->count_spread);
  }
  using scene::Measure;
  const Measure measure = quantity == Quantity::inr        ? Measure::inr
                          : quantity == Quantity::pfd      ? Measure::pfd
                          : quantity == Quantity::pfd_0dbi ? Measure::pfd_0dbi
                                                           : Measure::interference;
  return found->second.shifted(scene::offset_db(measure, victim.receiver));
}

core::Histogram Recording::distribution(Quantity quantity, std::size_t subject) const {
  if (const auto worked_out = curve(quantity, subject)) return worked_out->histogram();
  if (quantity != Quantity::pfd_0dbi) return histogram(quantity, subject);
  if (subject >= scenario_.victims.size() || !scenario_.victims[subject].reports_pfd) return {};
  const core::Histogram& levels = histogram(Quantity::interference, subject);
  const double offset_db =
      scene::offset_db(scene::Measure::pfd_0dbi, scenario_.victims[subject].receiver);
  return {
      levels.first_bin() + static_cast<int>(std::lrint(offset_db * core::Histogram::bins_per_unit)),
      {levels.counts().begin(), levels.counts().end()},
      levels.minus_infinity_count()};
}

std::uint64_t Recording::snapshot_count() const { return total_of(partial_, snapshots); }
std::uint64_t Recording::active_station_count() const {
  return total_of(partial_, active_stations);
}

std::uint64_t Recording::independent_count(Quantity quantity, std::size_t subject) const {
  if (subject < scenario_.victims.size() && is_level(quantity))
    return snapshot_count() * (scenario_.thinning ? Thinning::units_drawn : 1);
  // The links of different stations are as good as independent, unless one draw moves them all.
  const double downlink_share = scenario_.network.downlink_share;
  const auto& buildings = scenario_.topology.buildings;
  const bool moves_together =
      (downlink_share > 0.0 && downlink_share < 1.0) ||
      (info_of(quantity).involves_neighbour &&
       ((buildings && buildings->count_in_use < buildings->count) ||
        std::ranges::any_of(scenario_.neighbours, [](const Neighbour& neighbour) {
          return neighbour.station.motion.varies() ||
                 neighbour.path().time().kind == scene::PathTime::Kind::snapshot;
        })));
  return moves_together ? std::min(snapshot_count(), active_station_count())
                        : active_station_count();
}

double Recording::mean_bps_hz(Quantity quantity) const {
  const std::size_t index = throughput_index(quantity);
  const auto carries = partial_.sums(carries_name);
  const double units =
      static_cast<double>(total_of(partial_, static_cast<Total>(alone_bits + index))) +
      (carries.empty() ? 0.0 : static_cast<double>(carries[index]) * units_per_carry);
  return units / units_per_bit /
         (static_cast<double>(active_station_count()) *
          static_cast<double>(scenario_.network.users_per_bs));
}

core::Estimate Recording::throughput_loss_pct() const {
  const std::span<const std::int64_t> batches = partial_.sums(batches_name);
  std::vector<double> alone;
  std::vector<double> lost;
  for (std::size_t i = 0; i < batches.size() / 2; ++i) {
    if (batches[i] == 0) continue;
    alone.push_back(static_cast<double>(batches[i]));
    lost.push_back(static_cast<double>(batches[i] - batches[batch_count + i]));
  }
  const core::Estimate share = core::ratio_of_sums(lost, alone);
  const double reach_pct = 100.0 * (share.high - share.value);
  const double loss_pct = 100.0 * (1.0 - mean_bps_hz(Quantity::interfered_throughput) /
                                             mean_bps_hz(Quantity::throughput));
  return {loss_pct, std::max(loss_pct - reach_pct, 0.0), std::min(loss_pct + reach_pct, 100.0)};
}

void Recording::for_each_sample(
    const std::function<void(std::uint64_t, std::span<const double>)>& visit) const {
  partial_.for_each_record(samples_name, visit);
}

}  // namespace guardband::studies::monte_carlo
