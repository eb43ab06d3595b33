#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "guardband/results/result_writer.hpp"

namespace guardband::engine {

/// The processes of a run and the messages between them; only the main thread may use it. A process
/// that no launcher started is a single rank, and never starts MPI. Otherwise the first Ranks
/// starts MPI unless the program has, and MPI then lasts until the process ends. A waiting rank
/// sleeps, so that ranks can share cores.
class Ranks final : public results::Team {
 public:
  Ranks();
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;
  ~Ranks() override;

  /// This process as a run of its own, whatever others there are.
  [[nodiscard]] static Ranks alone() { return Ranks(Alone{}); }

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return size_; }
  [[nodiscard]] bool leads() const { return rank_ == 0; }

  [[nodiscard]] std::string broadcast(std::string bytes) const override;
  [[nodiscard]] std::string scatter(const std::vector<std::string>& parts) const override;
  /// Rank 0 gets every rank's bytes; the others get nothing.
  [[nodiscard]] std::vector<std::string> gather(const std::string& bytes) const;
  [[nodiscard]] std::int64_t common_bits(std::int64_t bits) const;

  /// Runs `step` on every rank. If it throws on any, it throws on all, with the first one's error.
  void together(const std::function<void()>& step) const;
  /// Like `together`, but only rank 0 runs `step`.
  void on_leader(const std::function<void()>& step) const;
  /// For a failure inside a collective call, where the others cannot be told.
  [[noreturn]] void abort(std::string_view message) const;

  using Delivery = std::function<void(const std::string& part)>;
  /// Each rank has `send` make parts for each of its `receivers`, and `take`s those of
  /// `sender_count` other ranks as they come. An error on either side is thrown on all ranks.
  void exchange(const std::vector<int>& receivers,
                const std::function<void(int receiver, const Delivery& deliver)>& send,
                int sender_count, const Delivery& take) const;
  /// An exchange in which rank 0 takes the parts of all ranks, its own first.
  void funnel(const std::function<void(const Delivery& deliver)>& send, const Delivery& take) const;

  enum class Channel { request, grant, piece, part, batch };
  struct Message {
    int sender;
    std::string bytes;
  };
  static constexpr int anyone = -1;

  void send(int receiver, Channel channel, const std::string& bytes) const;
  [[nodiscard]] std::optional<Message> poll(int sender, Channel channel) const;
  [[nodiscard]] Message receive(int sender, Channel channel) const;

 private:
  struct Alone {};
  explicit Ranks(Alone /*tag*/) {}

  int rank_ = 0;
  int size_ = 1;
  bool uses_mpi_ = false;
};

}  // namespace guardband::engine
