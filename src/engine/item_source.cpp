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
  std::uint64_t progress = 0;  ///< Since the last request.
  bool has_failed = false;
  bool was_stopped = false;
};

}  // namespace

Dispatcher::Dispatcher(const RoundContext& context, ItemPool items, double duration_s)
    : context_(context),
      left_(std::move(items)),
      duration_s_(duration_s),
      ranks_at_work_(context.ranks.size() - 1) {
  // Everyone gets a first range before rank 0 is busy with its own.
  for (int other = 1; other < context.ranks.size(); ++other)
    answer(context.ranks.receive(other, Ranks::Channel::request));
}

std::optional<ItemRange> Dispatcher::take(std::uint64_t wanted) {
  const std::scoped_lock lock(mutex_);
  if (has_failed() || is_closed_ || left_.size() == 0) return std::nullopt;
  return left_.take(0, wanted);
}

void Dispatcher::answer(const Ranks::Message& message) {
  const Stopwatch stopwatch;
  const auto request = from_plain_bytes<Request>(message.bytes);
  ItemRange granted;
  {
    const std::scoped_lock lock(mutex_);
    was_stopped_ = was_stopped_ || request.was_stopped;
    is_closed_ = is_closed_ || request.has_failed || was_stopped_ || has_failed();
    // Towards the end the ranges shrink, so that all ranks finish together.
    const std::uint64_t even_count =
        left_.size() / (3 * static_cast<std::uint64_t>(context_.ranks.size()));
    if (!is_closed_)
      granted = left_.take(
          message.sender,
          std::clamp<std::uint64_t>(even_count, request.wanted / 32 + 1, request.wanted));
  }
  context_.ranks.send(message.sender, Ranks::Channel::grant, plain_bytes(granted));
  if (granted.size() == 0) --ranks_at_work_;
  context_.monitor.advance(request.progress);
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
    is_closed_ = is_closed_ || was_stopped_ || (done() > 0 && stopwatch_.elapsed_s() > duration_s_);
  }
  while (const auto message = context_.ranks.poll(Ranks::anyone, Ranks::Channel::request))
    answer(*message);
  context_.monitor.advance(take_progress());
}

void Dispatcher::finish() {
  communicate();
  while (ranks_at_work_ > 0) answer(context_.ranks.receive(Ranks::anyone, Ranks::Channel::request));
}

Client::Client(const RoundContext& context) : context_(context) { ask(); }

void Client::ask() {
  const double rate_per_s = static_cast<double>(done()) / std::max(stopwatch_.elapsed_s(), 1e-6);
  const std::uint64_t wanted = std::max(static_cast<std::uint64_t>(rate_per_s * range_duration_s),
                                        static_cast<std::uint64_t>(context_.threads));
  const Request request{wanted, take_progress(), has_failed(), context_.monitor.should_stop()};
  context_.ranks.send(0, Ranks::Channel::request, plain_bytes(request));
  is_asking_ = true;
}

std::optional<ItemRange> Client::take(std::uint64_t wanted) {
  const std::scoped_lock lock(mutex_);
  if (has_failed() || (is_dismissed_ && ranges_.empty())) return std::nullopt;
  if (ranges_.empty()) return ItemRange{};
  const ItemRange taken = cut_front(ranges_.front(), wanted);
  if (ranges_.front().size() == 0) ranges_.pop_front();
  queued_ -= taken.size();
  return taken;
}

void Client::communicate() {
  const auto message = is_asking_ ? context_.ranks.poll(0, Ranks::Channel::grant) : std::nullopt;
  const std::scoped_lock lock(mutex_);
  if (message) {
    const auto granted = from_plain_bytes<ItemRange>(message->bytes);
    is_asking_ = false;
    last_granted_ = granted.size();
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
