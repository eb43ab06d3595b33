#include "engine/dispatch.hpp"

#include <omp.h>

#include <algorithm>
#include <exception>
#include <utility>

#include "engine/backoff.hpp"
#include "engine/item_source.hpp"
#include "engine/plain_bytes.hpp"

namespace guardband::engine {
namespace {

/// What the threads of a rank find in a round, or the first error that any of them met.
class RankWork {
 public:
  RankWork(const RoundContext& context, const Study& study, std::uint64_t max_range)
      : context_(context), study_(study), max_range_(max_range) {}

  void evaluate(ItemSource& source, std::uint64_t item_count) {
    // NOLINTNEXTLINE(clang-analyzer-deadcode.DeadStores): the analyser does not see the pragma.
    const auto threads = static_cast<int>(
        std::clamp<std::uint64_t>(item_count, 1, static_cast<std::uint64_t>(context_.threads)));
#pragma omp parallel num_threads(threads)
    {
      try {
        work(source, omp_get_thread_num() == 0);
      } catch (...) {
        keep_error();
        source.fail();
      }
    }
    source.finish();
  }

  /// A binary tree with rank 0 at its root. A rank that has failed still takes part.
  void merge_ranks() {
    const Ranks& ranks = context_.ranks;
    for (int stride = 1; stride < ranks.size(); stride *= 2) {
      if (ranks.rank() % (2 * stride) != 0) return send_to(ranks.rank() - stride);
      if (ranks.rank() + stride < ranks.size()) merge_from(ranks.rank() + stride);
    }
  }

  void rethrow() const {
    if (error_) std::rethrow_exception(error_);
  }
  [[nodiscard]] Partial take_tiles() { return partial_.take_tiles(); }
  [[nodiscard]] Partial take() { return std::move(partial_); }
  [[nodiscard]] double computing_s() const { return computing_s_ / context_.threads; }

 private:
  void keep_error() {
    const std::scoped_lock lock(mutex_);
    if (!error_) error_ = std::current_exception();
  }

  void work(ItemSource& source, bool is_main) {
    // Short enough for the main thread to answer other ranks promptly, long enough to hide a lock.
    constexpr double step_duration_s = 0.005;
    Partial own;
    std::uint64_t held = 0;
    std::uint64_t step = 1;
    double busy_s = 0.0;
    const auto hand_in = [&] {
      const std::scoped_lock lock(mutex_);
      partial_.merge(std::exchange(own, {}));
      computing_s_ += std::exchange(busy_s, 0.0);
      held = 0;
    };
    Backoff backoff;
    while (true) {
      if (is_main) source.communicate();
      const std::optional<ItemRange> items = source.take(std::min(step, max_range_ - held));
      if (!items) break;
      const std::uint64_t count = items->size();
      if (count == 0) {
        backoff.wait();
        continue;
      }
      const Stopwatch stopwatch;
      study_.evaluate(*items, own);
      const double took_s = stopwatch.elapsed_s();
      if (took_s < step_duration_s && count == step) step *= 2;
      if (took_s > 4.0 * step_duration_s) step = step / 2 + 1;
      busy_s += took_s;
      source.count_done(count);
      source.count_progress(count);
      if ((held += count) == max_range_) hand_in();
      backoff = {};
    }
    hand_in();
  }

  /// An empty message ends the pieces.
  void send_to(int parent) {
    try {
      if (!error_)
        partial_.for_each_piece([&](const std::string& piece) {
          context_.ranks.send(parent, Ranks::Channel::piece, piece);
        });
    } catch (...) {
      keep_error();
    }
    context_.ranks.send(parent, Ranks::Channel::piece, "");
  }

  void merge_from(int child) {
    for (std::string piece;
         !(piece = context_.ranks.receive(child, Ranks::Channel::piece).bytes).empty();) {
      const Stopwatch stopwatch;
      try {
        if (!error_) partial_.merge_piece(piece);
      } catch (...) {
        keep_error();
      }
      context_.times.merging_s += stopwatch.elapsed_s();
    }
    context_.times.merges += 1.0;
  }

  const RoundContext& context_;
  const Study& study_;
  std::uint64_t max_range_;
  std::mutex mutex_;
  Partial partial_;
  double computing_s_ = 0.0;
  std::exception_ptr error_;
};

}  // namespace

RoundOutcome run_round(const RoundContext& context, const Study& study,
                       const std::vector<ItemRange>& items, double duration_s, CaseState& state) {
  const Stopwatch stopwatch;
  const Ranks& ranks = context.ranks;
  const Workload workload = study.workload();
  RankWork work(context, study, workload.max_range);
  RoundOutcome outcome;
  if (ranks.leads()) {
    Dispatcher dispatcher(context, {items, workload.is_regional ? ranks.size() : 1}, duration_s);
    work.evaluate(dispatcher, count_items(items));
    outcome = dispatcher.outcome();
  } else {
    Client client(context);
    work.evaluate(client, count_items(items));
  }
  Partial own_tiles = workload.is_regional ? work.take_tiles() : Partial();
  work.merge_ranks();
  ranks.together([&] { work.rethrow(); });
  state.is_spoilt = true;  // Unless the merge succeeds on all ranks.
  ranks.together([&] {
    state.tallies.unpacked().merge(std::move(own_tiles));
    if (ranks.leads()) state.tallies.unpacked().merge(work.take());
  });
  state.is_spoilt = false;
  context.times.computing_s += work.computing_s();
  context.times.waiting_s += stopwatch.elapsed_s() - work.computing_s();
  outcome.was_stopped = from_plain_bytes<bool>(ranks.broadcast(plain_bytes(outcome.was_stopped)));
  return outcome;
}

}  // namespace guardband::engine
