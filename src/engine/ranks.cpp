#include "guardband/engine/ranks.hpp"

#include <fmt/core.h>
#include <mpi.h>

#include <array>
#include <cstdlib>
#include <exception>
#include <limits>
#include <utility>

#include "engine/backoff.hpp"
#include "engine/launcher.hpp"
#include "engine/mpi_session.hpp"
#include "engine/plain_bytes.hpp"
#include "engine/stopped.hpp"
#include "guardband/core/error.hpp"

namespace guardband::engine {
namespace {

bool is_complete(MPI_Request& request) {
  int is_done = 0;
  return MPI_Test(&request, &is_done, MPI_STATUS_IGNORE) != MPI_SUCCESS || is_done != 0;
}

void complete(MPI_Request& request) {
  for (Backoff backoff; !is_complete(request);) backoff.wait();
}

int byte_count(const std::string& bytes) {
  if (bytes.size() > std::numeric_limits<int>::max())
    throw std::length_error("a message between ranks exceeds 2 GB");
  return static_cast<int>(bytes.size());
}

std::string broadcast_from(int sender, std::string bytes) {
  int size = byte_count(bytes);
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibcast(&size, 1, MPI_INT, sender, MPI_COMM_WORLD, &request);
  complete(request);
  bytes.resize(static_cast<std::size_t>(size));
  MPI_Bcast(bytes.data(), size, MPI_BYTE, sender, MPI_COMM_WORLD);
  return bytes;
}

std::int64_t reduced(std::int64_t value, MPI_Op operation) {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Iallreduce(MPI_IN_PLACE, &value, 1, MPI_INT64_T, operation, MPI_COMM_WORLD, &request);
  complete(request);
  return value;
}

std::string host_name() {
  std::array<char, MPI_MAX_PROCESSOR_NAME> name{};
  int length = 0;
  MPI_Get_processor_name(name.data(), &length);
  return name.data();
}

/// One rank's side of an exchange. Parts travel in batches, each after its length, and an empty
/// message ends those of a sender. After an error it goes on listening, so that no rank hangs.
class Exchange {
 public:
  Exchange(const Ranks& ranks, int sender_count, const Ranks::Delivery& take)
      : ranks_(ranks), senders_left_(sender_count), take_(take) {}

  void send_to(int receiver, const std::function<void(int, const Ranks::Delivery&)>& send) {
    constexpr std::size_t batch_bytes = std::size_t{1} << 20;
    if (receiver == ranks_.rank()) return attempt([&] { send(receiver, take_); });
    std::string batch;
    attempt([&] {
      send(receiver, [&](const std::string& part) {
        batch += plain_bytes(std::uint64_t{part.size()});
        batch += part;
        if (batch.size() >= batch_bytes) post(receiver, std::exchange(batch, {}));
      });
      if (!batch.empty()) post(receiver, batch);
    });
    post(receiver, "");
  }

  void finish() {
    for (Backoff backoff; senders_left_ > 0;) listen(backoff);
    ranks_.together([&] {
      if (error_) std::rethrow_exception(error_);
    });
  }

 private:
  void attempt(const std::function<void()>& step) {
    try {
      if (!error_) step();
    } catch (...) {
      if (!error_) error_ = std::current_exception();
    }
  }

  /// Waits until the receiver has it, so that a thousand senders cannot flood one.
  void post(int receiver, const std::string& batch) {
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Issend(batch.data(), byte_count(batch), MPI_BYTE, receiver,
               static_cast<int>(Ranks::Channel::batch), MPI_COMM_WORLD, &request);
    for (Backoff backoff; !is_complete(request);) listen(backoff);
  }

  void listen(Backoff& backoff) {
    const auto message =
        senders_left_ > 0 ? ranks_.poll(Ranks::anyone, Ranks::Channel::batch) : std::nullopt;
    if (!message) return backoff.wait();
    backoff = {};
    if (message->bytes.empty()) --senders_left_;
    attempt([&] {
      for (std::string_view rest = message->bytes; !rest.empty();) {
        const auto size = cut_plain_bytes<std::uint64_t>(rest);
        take_(std::string(rest.substr(0, size)));
        rest.remove_prefix(size);
      }
    });
  }

  const Ranks& ranks_;
  int senders_left_;
  const Ranks::Delivery& take_;
  std::exception_ptr error_;
};

}  // namespace

Ranks::Ranks() : uses_mpi_(launch_of_process().offers_mpi) {
  if (!uses_mpi_) return;
  MpiSession::of_process().join();
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);
}

Ranks::~Ranks() {
  if (uses_mpi_) MpiSession::of_process().leave();
}

std::string Ranks::broadcast(std::string bytes) const {
  return size_ > 1 ? broadcast_from(0, std::move(bytes)) : bytes;
}

std::string Ranks::scatter(const std::vector<std::string>& parts) const {
  if (!leads()) return receive(0, Channel::part).bytes;
  for (int other = 1; other < size_; ++other)
    send(other, Channel::part, parts[static_cast<std::size_t>(other)]);
  return parts.front();
}

std::vector<std::string> Ranks::gather(const std::string& bytes) const {
  if (!leads()) {
    send(0, Channel::part, bytes);
    return {};
  }
  std::vector<std::string> parts{bytes};
  for (int other = 1; other < size_; ++other) parts.push_back(receive(other, Channel::part).bytes);
  return parts;
}

std::int64_t Ranks::common_bits(std::int64_t bits) const {
  return size_ > 1 ? reduced(bits, MPI_BAND) : bits;
}

void Ranks::together(const std::function<void()>& step) const {
  if (size_ == 1) return step();
  // The first letter tells a stop and bad input from any other failure.
  std::string failure;
  const auto on_host = [this] {
    return leads() ? "" : fmt::format(" (rank {} on {})", rank_, host_name());
  };
  try {
    step();
  } catch (const Stopped&) {
    failure = "s";
  } catch (const core::InputError& error) {
    failure = fmt::format("i{}{}", error.what(), on_host());
  } catch (const std::exception& error) {
    failure = fmt::format("f{}{}", error.what(), on_host());
  }
  // An error on any rank comes before a stop, which counts as one of a rank past the last.
  const int own = failure.empty() ? size_ + 1 : failure == "s" ? size_ : rank_;
  const auto first = static_cast<int>(reduced(own, MPI_MIN));
  if (first > size_) return;
  if (first == size_) throw Stopped();
  failure = broadcast_from(first, failure);
  if (failure.front() == 'i') throw core::InputError(failure.substr(1));
  throw std::runtime_error(failure.substr(1));
}

void Ranks::on_leader(const std::function<void()>& step) const {
  together([&] {
    if (leads()) step();
  });
}

void Ranks::exchange(const std::vector<int>& receivers,
                     const std::function<void(int receiver, const Delivery& deliver)>& send,
                     int sender_count, const Delivery& take) const {
  Exchange exchange(*this, sender_count, take);
  for (const int receiver : receivers) exchange.send_to(receiver, send);
  exchange.finish();
}

void Ranks::funnel(const std::function<void(const Delivery& deliver)>& send,
                   const Delivery& take) const {
  exchange(
      {0}, [&](int /*receiver*/, const Delivery& deliver) { send(deliver); },
      leads() ? size_ - 1 : 0, take);
}

void Ranks::abort(std::string_view message) const {
  if (size_ == 1) throw std::runtime_error(std::string(message));
  // If all ranks have failed alike, rank 0 ends the others before they can repeat its message.
  if (!leads()) std::this_thread::sleep_for(std::chrono::seconds(2));
  fmt::print(stderr, "guardband: {}\n", message);
  MPI_Abort(MPI_COMM_WORLD, 1);
  std::abort();
}

void Ranks::send(int receiver, Channel channel, const std::string& bytes) const {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Isend(bytes.data(), byte_count(bytes), MPI_BYTE, receiver, static_cast<int>(channel),
            MPI_COMM_WORLD, &request);
  complete(request);
}

std::optional<Ranks::Message> Ranks::poll(int sender, Channel channel) const {
  if (size_ == 1) return std::nullopt;
  int has_arrived = 0;
  MPI_Status status;
  // MPI probes before it takes in new messages, so a single probe can miss one that has arrived.
  for (int look = 0; look < 2 && has_arrived == 0; ++look) {
    MPI_Iprobe(sender == anyone ? MPI_ANY_SOURCE : sender, static_cast<int>(channel),
               MPI_COMM_WORLD, &has_arrived, &status);
  }
  if (has_arrived == 0) return std::nullopt;
  int size = 0;
  MPI_Get_count(&status, MPI_BYTE, &size);
  Message message{status.MPI_SOURCE, std::string(static_cast<std::size_t>(size), '\0')};
  MPI_Recv(message.bytes.data(), size, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG, MPI_COMM_WORLD,
           MPI_STATUS_IGNORE);
  return message;
}

Ranks::Message Ranks::receive(int sender, Channel channel) const {
  for (Backoff backoff;; backoff.wait()) {
    if (std::optional<Message> message = poll(sender, channel)) return std::move(*message);
  }
}

}  // namespace guardband::engine
