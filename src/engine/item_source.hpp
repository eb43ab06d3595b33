#pragma once

#include <atomic>
#include <deque>
#include <mutex>
#include <optional>
#include <utility>

#include "engine/dispatch.hpp"
#include "engine/item_pool.hpp"

namespace guardband::engine {

/// Where the threads of one rank get their items during a round.
class ItemSource {
 public:
  virtual ~ItemSource() = default;

  /// At most `wanted` items. Empty if there are none just now; nothing if there will be no more.
  [[nodiscard]] virtual std::optional<ItemRange> take(std::uint64_t wanted) = 0;
  /// Talks to the other ranks. The main thread calls it between its items.
  virtual void communicate() = 0;
  /// Waits until the other ranks need no more of this one.
  virtual void finish() = 0;

  void count_done(std::uint64_t items) { done_ += items; }
  /// What the caller is shown. It differs from the items done where those are whole cases.
  void count_progress(std::uint64_t items) { progress_ += items; }
  /// Ends the round early on all ranks.
  void fail() { has_failed_ = true; }

 protected:
  [[nodiscard]] bool has_failed() const { return has_failed_; }
  [[nodiscard]] std::uint64_t done() const { return done_; }
  /// Since the last call.
  [[nodiscard]] std::uint64_t take_progress() { return progress_.exchange(0); }

 private:
  std::atomic<std::uint64_t> done_ = 0;
  std::atomic<std::uint64_t> progress_ = 0;
  std::atomic<bool> has_failed_ = false;
};

/// The source on rank 0. It holds the round's items, and grants ranges of them on request.
class Dispatcher final : public ItemSource {
 public:
  Dispatcher(const RoundContext& context, ItemPool items, double duration_s);

  [[nodiscard]] std::optional<ItemRange> take(std::uint64_t wanted) override;
  void communicate() override;
  void finish() override;

  [[nodiscard]] RoundOutcome outcome() const { return {left_.untaken(), was_stopped_}; }

 private:
  void answer(const Ranks::Message& message);

  const RoundContext& context_;
  std::mutex mutex_;
  ItemPool left_;
  double duration_s_;
  Stopwatch stopwatch_;
  int ranks_at_work_;
  bool was_stopped_ = false;
  bool is_closed_ = false;  ///< No more items go out.
};

/// The source on every other rank. It asks for the next range before it has run out.
class Client final : public ItemSource {
 public:
  explicit Client(const RoundContext& context);

  [[nodiscard]] std::optional<ItemRange> take(std::uint64_t wanted) override;
  void communicate() override;
  void finish() override;

 private:
  void ask();

  const RoundContext& context_;
  std::mutex mutex_;
  std::deque<ItemRange> ranges_;
  std::uint64_t queued_ = 0;
  std::uint64_t last_granted_ = 0;
  bool is_asking_ = false;
  bool is_dismissed_ = false;
  Stopwatch stopwatch_;
};

}  // namespace guardband::engine
