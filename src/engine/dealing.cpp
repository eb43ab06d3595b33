#include "engine/dealing.hpp"

#include <algorithm>
#include <exception>
#include <iterator>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "engine/backoff.hpp"
#include "engine/case_work.hpp"
#include "engine/decisions.hpp"
#include "engine/item_source.hpp"
#include "engine/packed_findings.hpp"
#include "engine/stopped.hpp"

namespace guardband::engine {
namespace {

/// What rank 0 learns of a case that was dealt out.
struct CaseOutcome {
  std::size_t index = 0;
  std::uint64_t planned_items = 0;
  bool is_finished = false;
  CaseCounts counts{};
  std::string findings{};  ///< Packed.

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& index& planned_items& is_finished& counts& findings;
  }
};

/// The cases that one rank gets in a round.
class OwnCases {
 public:
  OwnCases(const RoundContext& context, const Sweep& sweep, const std::vector<std::size_t>& indices,
           double duration_s)
      : context_(context), sweep_(sweep), indices_(indices), duration_s_(duration_s) {}

  /// The source's items are places among the indices.
  void run(ItemSource& source) {
    try {
      for (Backoff backoff;;) {
        source.communicate();
        const std::optional<ItemRange> place = source.take(1);
        if (!place) break;
        if (place->size() == 0) {
          backoff.wait();
          continue;
        }
        context_.monitor.heed_stop();
        run_case(indices_[place->first], source);
        source.count_done(1);
        backoff = {};
      }
    } catch (...) {
      error_ = std::current_exception();
      source.fail();
    }
    source.finish();
  }

  /// The tallies of a finished case stay here, as only a checkpoint needs them.
  DealOutcome hand_in() {
    std::vector<CaseState>& states = sweep_.state.cases;
    try {
      context_.ranks.funnel(
          [&](const Ranks::Delivery& deliver) {
            for (const std::size_t index : unfinished_) {
              if (!context_.ranks.leads())
                deliver_pieces(index, std::exchange(states[index].tallies, {}), deliver);
            }
          },
          [&](const std::string& piece) { take_piece(piece, states); });
      DealOutcome outcome;
      std::vector<bool> was_run(states.size());
      context_.ranks.funnel(
          [&](const Ranks::Delivery& deliver) {
            for (const StoredBytes& archive : outcomes_) deliver(archive.read());
          },
          [&](const std::string& archive) {
            auto one = from_archive<CaseOutcome>(archive);
            was_run[one.index] = true;
            if (one.is_finished) outcome.finished.push_back(one.index);
            take_in(std::move(one));
          });
      std::ranges::copy_if(indices_, std::back_inserter(outcome.untouched),
                           [&](std::size_t index) { return !was_run[index]; });
      return outcome;
    } catch (...) {
      for (const std::size_t index : indices_) states[index].is_spoilt = true;
      throw;
    }
  }

  void rethrow() const {
    if (error_) std::rethrow_exception(error_);
  }
  [[nodiscard]] double busy_s() const { return busy_s_; }

 private:
  struct IsLong {};

  /// How long a case may run on one rank. To share it, every rank must read it and send a few
  /// messages; that is worth it once it has run for twenty times their sum. With few cases for the
  /// ranks, the others should not wait for longer than twice what sharing them all would cost.
  [[nodiscard]] double time_limit_s(double reading_s) const {
    constexpr double messages_s = 0.01;
    const double factor =
        std::min(20.0 * context_.ranks.size(), 2.0 * static_cast<double>(indices_.size()));
    return std::min(factor * (reading_s + messages_s), duration_s_);
  }

  void run_case(std::size_t index, ItemSource& source) {
    const Stopwatch stopwatch;
    // The last study goes only once the next is built, so that the two share their terrain.
    study_ = sweep_.cases.take_study(index);
    CaseState& state = sweep_.state.cases[index];
    CaseOutcome outcome{index, state.items_in_all()};
    std::exception_ptr error;
    try {
      outcome.findings = run_alone(index, time_limit_s(stopwatch.elapsed_s()), source);
      outcome.is_finished = true;
    } catch (const IsLong&) {
      // All ranks go on with it later.
    } catch (...) {
      error = std::current_exception();
    }
    const bool was_spoilt = std::exchange(state.is_spoilt, true);  // Until its counts are noted.
    outcome.counts = state;
    outcomes_.emplace_back(to_archive(outcome));
    if (!outcome.is_finished) unfinished_.push_back(index);
    state.is_spoilt = was_spoilt;
    busy_s_ += stopwatch.elapsed_s();
    if (error) std::rethrow_exception(error);
    state.tallies.put_aside();
  }

  /// Gives the case's packed findings, unless the run is a shard.
  std::string run_alone(std::size_t index, double limit_s, ItemSource& source) {
    const Stopwatch stopwatch;
    CaseState& state = sweep_.state.cases[index];
    std::uint64_t shown = 0;
    const auto pass_on = [&](const Progress& progress) {
      source.count_progress(progress.done - std::exchange(shown, progress.done));
    };
    const auto should_stop = [&] {
      source.communicate();
      return context_.monitor.should_stop();
    };
    Monitor monitor({.on_progress = pass_on, .should_stop = should_stop}, true);
    const Ranks alone = Ranks::alone();
    const RoundContext own{alone, context_.threads, context_.times, monitor};
    const auto time_left_s = [&] { return limit_s - stopwatch.elapsed_s(); };
    const auto leave_if_long = [&] {
      if (time_left_s() < 0.0 && state.done < state.end) throw IsLong();
    };
    try {
      work_through(own, *study_, state, {time_left_s, leave_if_long, sweep_.is_slice});
      if (sweep_.report == nullptr) return "";
      return packed_findings(finish_case(own, *study_, index, state, sweep_.report->chunks()));
    } catch (const Stopped&) {
      monitor.rethrow();
      throw;
    }
  }

  void take_in(CaseOutcome one) {
    const std::uint64_t done = one.counts.items_done();
    context_.monitor.revise_total(one.planned_items,
                                  one.is_finished ? done : one.counts.items_in_all());
    static_cast<CaseCounts&>(sweep_.state.cases[one.index]) = std::move(one.counts);
    if (one.is_finished && sweep_.report != nullptr)
      sweep_.report->add_packed_case(one.index, std::move(one.findings), done);
  }

  const RoundContext& context_;
  const Sweep& sweep_;
  const std::vector<std::size_t>& indices_;
  double duration_s_;
  std::unique_ptr<Study> study_;
  std::vector<StoredBytes> outcomes_;
  std::vector<std::size_t> unfinished_;
  double busy_s_ = 0.0;
  std::exception_ptr error_;
};

}  // namespace

bool is_worth_dealing(std::size_t case_count, int rank_count) {
  constexpr int many = 16;
  return rank_count > 1 && std::cmp_greater_equal(case_count, std::min(2 * rank_count, many));
}

DealOutcome deal_cases(const RoundContext& context, const Sweep& sweep,
                       const std::vector<std::size_t>& indices, double duration_s) {
  const Stopwatch stopwatch;
  // A rank runs one case at a time, on all its threads.
  const RoundContext one_by_one{context.ranks, 1, context.times, context.monitor};
  OwnCases own(context, sweep, indices, duration_s);
  if (context.ranks.leads()) {
    Dispatcher dispatcher(one_by_one, {{{0, indices.size()}}, 1}, duration_s);
    own.run(dispatcher);
  } else {
    Client client(one_by_one);
    own.run(client);
  }
  DealOutcome outcome = own.hand_in();
  context.times.waiting_s += stopwatch.elapsed_s() - own.busy_s();
  context.ranks.together([&] {
    own.rethrow();
    context.monitor.heed_stop();
  });
  return decide(context.ranks, [&] { return std::move(outcome); });
}

}  // namespace guardband::engine
