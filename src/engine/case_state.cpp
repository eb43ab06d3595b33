#include "engine/case_state.hpp"

#include <algorithm>
#include <iterator>

#include "engine/item_pool.hpp"
#include "engine/plain_bytes.hpp"

namespace guardband::engine {
namespace {

/// What some ranges, which are in order, leave of a whole.
std::vector<ItemRange> gaps_between(const std::vector<ItemRange>& ranges, ItemRange whole) {
  std::vector<ItemRange> gaps;
  for (const ItemRange& range : ranges) {
    if (range.first > whole.first) gaps.push_back({whole.first, range.first});
    whole.first = range.end;
  }
  if (whole.first < whole.end) gaps.push_back(whole);
  return gaps;
}

}  // namespace

std::uint64_t CaseCounts::items_of_stages() const {
  std::uint64_t count = 0;
  for (const FinishedStage& stage : stages) count += stage.item_count;
  return count;
}

std::uint64_t CaseCounts::items_done() const {
  return items_of_stages() + done - first + count_items(ahead);
}

std::vector<ItemRange> CaseCounts::items_left(std::uint64_t until) const {
  return gaps_between(ahead, {done, until});
}

void CaseCounts::leave(const std::vector<ItemRange>& left, std::uint64_t until) {
  done = left.empty() ? until : left.front().first;
  ahead = gaps_between(left, {done, until});
}

Partial& CaseTallies::unpacked() {
  if (!partial_) partial_.emplace();
  for (; !pieces_.empty(); pieces_.pop_back()) partial_->merge_piece(pieces_.back().read());
  return *partial_;
}

void CaseTallies::put_aside() {
  if (!partial_) return;
  std::vector<StoredBytes> more;
  partial_->for_each_piece([&](const std::string& piece) { more.emplace_back(piece); });
  partial_.reset();
  std::ranges::move(more, std::back_inserter(pieces_));
}

void CaseTallies::add(CaseTallies other) {
  other.put_aside();
  std::ranges::move(other.pieces_, std::back_inserter(pieces_));
}

CaseTallies CaseTallies::copy() const {
  CaseTallies twin;
  twin.pieces_ = pieces_;
  return twin;
}

void CaseTallies::for_each_piece(const Partial::PieceVisitor& visit) const {
  for (const StoredBytes& piece : pieces_) visit(piece.read());
  if (partial_) partial_->for_each_piece(visit);
}

void deliver_pieces(std::uint64_t case_index, const CaseTallies& tallies,
                    const Partial::PieceVisitor& deliver) {
  tallies.for_each_piece(
      [&](const std::string& piece) { deliver(plain_bytes(case_index) + piece); });
}

void take_piece(std::string_view delivered, std::vector<CaseState>& cases) {
  CaseState& state = cases.at(cut_plain_bytes<std::uint64_t>(delivered));
  state.tallies.add_piece(std::string(delivered));
}

}  // namespace guardband::engine
