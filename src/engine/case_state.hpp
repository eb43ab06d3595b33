#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/stored_bytes.hpp"
#include "guardband/engine/partial.hpp"
#include "guardband/engine/study.hpp"

namespace guardband::engine {

struct FinishedStage {
  std::uint64_t item_count = 0;
  Conclusion conclusion;

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& item_count& conclusion;
  }
};

/// How far a case has come. This run is to take its items from `first` up to `end`.
struct CaseCounts {
  std::uint64_t first = 0;
  std::uint64_t done = 0;  ///< All from `first` up to here are.
  std::uint64_t end = 0;
  std::vector<ItemRange> ahead{};       ///< In order: the later ones that are done too.
  std::vector<FinishedStage> stages{};  ///< Those that came before these items.

  [[nodiscard]] std::uint64_t items_of_stages() const;
  /// With those of the stages.
  [[nodiscard]] std::uint64_t items_done() const;
  [[nodiscard]] std::uint64_t items_in_all() const { return items_of_stages() + end - first; }
  [[nodiscard]] bool has_begun() const { return done > first || !ahead.empty() || !stages.empty(); }

  /// The items before `until` that are not done, in order.
  [[nodiscard]] std::vector<ItemRange> items_left(std::uint64_t until) const;
  /// Of the items before `until`, only these are now not done.
  void leave(const std::vector<ItemRange>& left, std::uint64_t until);

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& first& done& end& ahead& stages;
  }
};

/// One rank's part of the tallies of a case. They are packed and put aside, except while the
/// case is worked on.
class CaseTallies {
 public:
  /// All of them as one partial.
  [[nodiscard]] Partial& unpacked();
  void put_aside();

  void add_piece(std::string piece) { pieces_.emplace_back(std::move(piece)); }
  void add(CaseTallies other);
  /// Of what has been put aside. The two share its bytes.
  [[nodiscard]] CaseTallies copy() const;
  void for_each_piece(const Partial::PieceVisitor& visit) const;

 private:
  std::optional<Partial> partial_;
  std::vector<StoredBytes> pieces_;
};

/// The counts are rank 0's. The tallies are those of all ranks together.
struct CaseState : CaseCounts {
  CaseTallies tallies{};
  /// An error came while the tallies changed, so that they may not match the counts. No checkpoint
  /// may then replace the last.
  bool is_spoilt = false;
};

/// Each piece of a case's tallies after the case's index, as it is sent or saved; and the reverse.
void deliver_pieces(std::uint64_t case_index, const CaseTallies& tallies,
                    const Partial::PieceVisitor& deliver);
void take_piece(std::string_view delivered, std::vector<CaseState>& cases);

}  // namespace guardband::engine
