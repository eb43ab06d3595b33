#include "engine/dealing.hpp"

#include <algorithm>
#include <exception>
#include <iterator>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "engine/backoff.hpp"
#include "engine/case_work.hpp"
#include "engine/decisions.hpp"
#include "engine/item_source.hpp"
#include "engine/packed_findings.hpp"
#include "engine/plain_bytes.hpp"
#include "engine/stopped.hpp"

namespace guardband::engine {
namespace {

/// What rank 0 learns of a case that was dealt out.
struct HandedIn {
  std::size_t index = 0;
  bool is_finished = false;
  CaseCounts counts{};
  std::string findings{};  ///< Packed.

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& index& is_finished& counts& findings;
  }
};

/// The cases that one rank gets in a round.
class Hand {
 public:
  Hand(const RoundContext& context, const Sweep& sweep, double duration_s)
      : context_(context), sweep_(sweep), duration_s_(duration_s) {}

  /// The source's items are places in `fresh`.
  void play(ItemSource& source, const std::vector<std::size_t>& fresh) {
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
        run_case(fresh[place->first], source);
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
  DealOutcome hand_in(const std::vector<std::size_t>& fresh) {
    std::vector<CaseState>& states = sweep_.state.cases;
    const bool leads = context_.ranks.leads();
    context_.ranks.funnel(
        [&](const Ranks::Delivery& deliver) {
          for (const Played& played : played_) {
            if (leads || played.is_finished) continue;
            std::exchange(states[played.index].tallies, {}).for_each_piece([&](const auto& piece) {
              deliver(plain_bytes(played.index) + piece);
            });
          }
        },
        [&](std::string_view piece) {
          CaseState& state = states.at(cut_plain_bytes<std::size_t>(piece));
          state.tallies.add_piece(std::string(piece));
        });

    DealOutcome outcome;
    std::vector<bool> was_played(states.size());
    context_.ranks.funnel(
        [&](const Ranks::Delivery& deliver) {
          for (const auto& [index, is_finished, planned, findings] : played_)
            deliver(plain_bytes(planned) +
                    to_archive(HandedIn{index, is_finished, states[index], findings.read()}));
        },
        [&](std::string_view bytes) {
          const auto planned = cut_plain_bytes<std::uint64_t>(bytes);
          auto one = from_archive<HandedIn>(std::string(bytes));
          was_played[one.index] = true;
          if (one.is_finished) outcome.finished.push_back(one.index);
          take_in(std::move(one), planned);
        });
    std::ranges::copy_if(fresh, std::back_inserter(outcome.untouched),
                         [&](std::size_t index) { return !was_played[index]; });
    return outcome;
  }

  void rethrow() const {
    if (error_) std::rethrow_exception(error_);
  }
  [[nodiscard]] double busy_s() const { return busy_s_; }

 private:
  struct Played {
    std::size_t index;
    bool is_finished;
    std::uint64_t planned_items;
    StoredBytes findings{};
  };
  struct OutOfPatience {};

  /// Sharing a case costs every rank the time to read it and a few messages. It is worth that once
  /// the case has run for twenty times as long.
  [[nodiscard]] double patience_s(double reading_s) const {
    constexpr double messages_s = 0.01;
    return std::min(20.0 * context_.ranks.size() * (reading_s + messages_s), duration_s_);
  }

  void run_case(std::size_t index, ItemSource& source) {
    const Stopwatch stopwatch;
    CaseState& state = sweep_.state.cases[index];
    // The last study goes only once the next is built, so that the two share their terrain.
    study_ = sweep_.cases.take_study(index);
    const double limit_s = patience_s(stopwatch.elapsed_s());
    Played& played = played_.emplace_back(Played{index, false, state.items_in_all()});

    std::uint64_t shown = 0;
    Monitor monitor(
        {.on_progress =
             [&](const Progress& progress) {
               source.count_progress(progress.done - std::exchange(shown, progress.done));
             },
         .should_stop =
             [&] {
               source.communicate();
               return context_.monitor.should_stop();
             }},
        true);
    const Ranks alone = Ranks::alone();
    const RoundContext own{alone, context_.threads, context_.times, monitor};
    const auto time_left_s = [&] { return limit_s - stopwatch.elapsed_s(); };
    const auto give_up_if_late = [&] {
      if (time_left_s() < 0.0 && state.done < state.end) throw OutOfPatience();
    };
    try {
      work_through(own, *study_, state, {time_left_s, give_up_if_late, sweep_.is_slice});
      if (sweep_.report != nullptr) {
        played.findings = StoredBytes(
            packed_findings(finish_case(own, *study_, index, state, sweep_.report->chunks())));
      }
      played.is_finished = true;
    } catch (const OutOfPatience&) {
      // All ranks go on with it later.
    }
    state.tallies.put_aside();
    busy_s_ += stopwatch.elapsed_s();
  }

  void take_in(HandedIn one, std::uint64_t planned_items) {
    const std::uint64_t done = one.counts.items_done();
    context_.monitor.revise_total(planned_items,
                                  one.is_finished ? done : one.counts.items_in_all());
    static_cast<CaseCounts&>(sweep_.state.cases[one.index]) = std::move(one.counts);
    if (one.is_finished && sweep_.report != nullptr)
      sweep_.report->add_packed_case(one.index, std::move(one.findings), done);
  }

  const RoundContext& context_;
  const Sweep& sweep_;
  double duration_s_;
  std::unique_ptr<Study> study_;
  std::vector<Played> played_;
  double busy_s_ = 0.0;
  std::exception_ptr error_;
};

}  // namespace

DealOutcome deal_cases(const RoundContext& context, const Sweep& sweep,
                       const std::vector<std::size_t>& fresh, double duration_s) {
  const Stopwatch stopwatch;
  // A rank runs one case at a time, on all its threads.
  const RoundContext one_by_one{context.ranks, 1, context.times, context.monitor};
  Hand hand(context, sweep, duration_s);
  if (context.ranks.leads()) {
    Dispatcher dispatcher(one_by_one, {{{0, fresh.size()}}, 1}, duration_s);
    hand.play(dispatcher, fresh);
  } else {
    Client client(one_by_one);
    hand.play(client, fresh);
  }
  DealOutcome outcome = hand.hand_in(fresh);
  context.times.waiting_s += stopwatch.elapsed_s() - hand.busy_s();
  context.ranks.together([&] { hand.rethrow(); });
  context.ranks.together([&] { context.monitor.heed_stop(); });
  return decide(context.ranks, [&] { return outcome; });
}

}  // namespace guardband::engine
