#include "engine/item_source.hpp"

#include <algorithm>
#include <utility>

#include "engine/backoff.hpp"
#include "engine/plain_bytes.hpp"

namespace guardband::engine {
namespace {

/// A range should last about this long: a stop request is heeded within two of them.
constexpr double range_duration_s = 0.5;

struct Request {
  std::uint64_t wanted = 0;
  std::uint64_t done = 0;  ///< Since the last request.
  bool has_failed = false;
  bool was_stopped = false;
};

std::uint64_t size_of(const ItemRange& range) { return range.end - range.first; }

ItemRange cut_front(ItemRange& range, std::uint64_t count) {
  const std::uint64_t first = range.first;
  range.first += std::min(count, size_of(range));
  return {first, range.first};
}

}  // namespace

Dispatcher::Dispatcher(const RoundContext& context, ItemRange items, double duration_s)
    : context_(context),
      left_(items),
      duration_s_(duration_s),
      ranks_at_work_(context.ranks.size() - 1) {
  // Everyone gets a first range before rank 0 is busy with its own.
  for (int other = 1; other < context.ranks.size(); ++other)
    answer(context.ranks.receive(other, Ranks::Channel::request));
}

std::optional<ItemRange> Dispatcher::take(std::uint64_t wanted) {
  const std::scoped_lock lock(mutex_);
  if (has_failed() || size_of(left_) == 0) return std::nullopt;
  return cut_front(left_, wanted);
}

void Dispatcher::answer(const Ranks::Message& message) {
  const Stopwatch stopwatch;
  const auto request = from_plain_bytes<Request>(message.bytes);
  ItemRange granted;
  {
    const std::scoped_lock lock(mutex_);
    was_stopped_ = was_stopped_ || request.was_stopped;
    if (request.has_failed || was_stopped_ || has_failed()) left_.end = left_.first;
    // Towards the end the ranges shrink, so that all ranks finish together.
    const std::uint64_t even_count =
        size_of(left_) / (3 * static_cast<std::uint64_t>(context_.ranks.size()));
    granted = cut_front(
        left_, std::clamp<std::uint64_t>(even_count, request.wanted / 32 + 1, request.wanted));
  }
  context_.ranks.send(message.sender, Ranks::Channel::grant, plain_bytes(granted));
  if (size_of(granted) == 0) --ranks_at_work_;
  context_.monitor.advance(request.done);
  context_.times.handing_out_s += stopwatch.elapsed_s();
  context_.times.hand_outs += 1.0;
}

void Dispatcher::communicate() {
  // Outside the lock, so that a slow callback does not hold up the other threads.
  const bool should_stop = context_.monitor.should_stop();
  {
    const std::scoped_lock lock(mutex_);
    was_stopped_ = was_stopped_ || should_stop;
    // A round does at least one item, however short its time.
    if (was_stopped_ || (done() > 0 && stopwatch_.elapsed_s() > duration_s_))
      left_.end = left_.first;
  }
  while (const auto message = context_.ranks.poll(Ranks::anyone, Ranks::Channel::request))
    answer(*message);
  const std::uint64_t done_here = done();
  context_.monitor.advance(done_here - std::exchange(done_shown_, done_here));
}

void Dispatcher::finish() {
  communicate();
  while (ranks_at_work_ > 0) answer(context_.ranks.receive(Ranks::anyone, Ranks::Channel::request));
}

Client::Client(const RoundContext& context) : context_(context) { ask(); }

void Client::ask() {
  const std::uint64_t done_here = done();
  const double rate_per_s = static_cast<double>(done_here) / std::max(stopwatch_.elapsed_s(), 1e-6);
  const std::uint64_t wanted = std::max(static_cast<std::uint64_t>(rate_per_s * range_duration_s),
                                        static_cast<std::uint64_t>(context_.threads));
  const Request request{wanted, done_here - std::exchange(done_reported_, done_here), has_failed(),
                        context_.monitor.should_stop()};
  context_.ranks.send(0, Ranks::Channel::request, plain_bytes(request));
  is_asking_ = true;
}

std::optional<ItemRange> Client::take(std::uint64_t wanted) {
  const std::scoped_lock lock(mutex_);
  if (has_failed() || (is_dismissed_ && ranges_.empty())) return std::nullopt;
  if (ranges_.empty()) return ItemRange{};
  const ItemRange taken = cut_front(ranges_.front(), wanted);
  if (size_of(ranges_.front()) == 0) ranges_.pop_front();
  queued_ -= size_of(taken);
  return taken;
}

void Client::communicate() {
  const auto message = is_asking_ ? context_.ranks.poll(0, Ranks::Channel::grant) : std::nullopt;
  const std::scoped_lock lock(mutex_);
  if (message) {
    const auto granted = from_plain_bytes<ItemRange>(message->bytes);
    is_asking_ = false;
    last_granted_ = size_of(granted);
    queued_ += last_granted_;
    is_dismissed_ = last_granted_ == 0;
    if (!is_dismissed_) ranges_.push_back(granted);
  }
  // The answer should be there when the main thread next looks, which may be a whole item later.
  const std::uint64_t reserve =
      std::max(last_granted_ / 2, static_cast<std::uint64_t>(context_.threads));
  if (!is_asking_ && !is_dismissed_ && (queued_ <= reserve || has_failed())) ask();
}

void Client::finish() {
  for (Backoff backoff; !is_dismissed_; backoff.wait()) communicate();
}

}  // namespace guardband::engine
