// How items, tiles and bytes are shared out and put aside.

#include <gmock/gmock.h>

#include <algorithm>
#include <map>

#include "engine/case_state.hpp"
#include "engine/item_pool.hpp"
#include "engine/stored_bytes.hpp"
#include "engine/tile_owners.hpp"
#include "engine/tile_store.hpp"
#include "guardband/core/random.hpp"

namespace guardband::engine {
namespace {

using ::testing::Each;
using ::testing::ElementsAre;

TEST(ItemPool, EachRankStartsInARegionOfItsOwn) {
  ItemPool pool({{0, 50}, {70, 120}}, 4);
  EXPECT_EQ(pool.take(0, 1).first, 0);
  EXPECT_EQ(pool.take(1, 1).first, 25);
  EXPECT_EQ(pool.take(2, 1).first, 70);
  EXPECT_EQ(pool.take(3, 100).first, 95);
  EXPECT_EQ(pool.take(3, 100).first, 13);  // The back half of the first region.
}

TEST(ItemPool, RoundsThatAreCutShortDoEveryItemOnce) {
  for (std::uint64_t seed = 0; seed < 50; ++seed) {
    core::RandomSequence numbers({seed, "rounds"}, 0);
    const auto below = [&](int end) { return static_cast<int>(numbers.uniform() * end); };
    CaseCounts counts{.end = 500};
    std::vector<int> times_done(500);
    while (counts.done < counts.end) {
      const int rank_count = 1 + below(9);
      ItemPool pool(counts.items_left(counts.end), rank_count);
      for (int takes = below(30); takes > 0; --takes) {
        const ItemRange taken = pool.take(below(rank_count), 1 + below(12));
        for (std::uint64_t item = taken.first; item < taken.end; ++item) ++times_done[item];
      }
      counts.leave(pool.untaken(), counts.end);
      ASSERT_EQ(counts.items_done(), std::ranges::count(times_done, 1));
    }
    EXPECT_THAT(times_done, Each(1));
    EXPECT_TRUE(counts.ahead.empty());
  }
}

std::vector<results::TileIndex> tiles_between(std::int32_t first, std::int32_t end) {
  std::vector<results::TileIndex> tiles;
  for (std::int32_t column = first; column < end; ++column) tiles.push_back({0, column});
  return tiles;
}

std::vector<int> ranks_of(const std::vector<TileOwner>& owners) {
  std::vector<int> ranks(owners.size());
  std::ranges::transform(owners, ranks.begin(), &TileOwner::rank);
  return ranks;
}

TEST(TileOwners, ATileStaysWithAHolderUnlessThatHasItsShare) {
  EXPECT_THAT(ranks_of(choose_owners({tiles_between(0, 4), tiles_between(3, 6)}, {})),
              ElementsAre(0, 0, 0, 1, 1, 1));
  EXPECT_THAT(ranks_of(choose_owners({tiles_between(0, 5), {}, {}}, tiles_between(4, 6))),
              ElementsAre(0, 0, 1, 1, 2, 2));
}

TEST(StoredBytes, ComeBackFromMemoryAndFromReusedScratch) {
  const auto block = [](std::size_t number) {
    return std::string((1 << 20) - 1000 * (number % 7), static_cast<char>(number));
  };
  std::map<std::size_t, StoredBytes> stored;
  for (std::size_t number = 0; number < 3 * StoredBytes::memory_mb; ++number) {
    stored[number] = StoredBytes(block(number));
    if (number % 3 == 2) stored.erase(number - 1);
  }
  for (const auto& [number, bytes] : stored) EXPECT_TRUE(bytes.read() == block(number)) << number;
}

TEST(TileStore, MergesIntoTilesThatWerePacked) {
  constexpr std::int32_t count = TileStore::max_open_tiles + 10;
  Partial whole;
  for (const std::size_t cell : {0, 1}) {
    for (std::int32_t column = 0; column < count; ++column) {
      Partial one;
      one.tile("map", {0, column})[cell] = static_cast<float>(column);
      whole.merge(std::move(one));
    }
  }
  Partial copy;
  whole.for_each_piece([&](const std::string& piece) { copy.merge_piece(piece); });
  for (const std::int32_t column : {0, 9, count - 1}) {
    const std::vector<float> cells = copy.read_tile("map", {0, column});
    EXPECT_THAT(std::span(cells).first(3), ElementsAre(column, column, -HUGE_VALF));
  }
}

}  // namespace
}  // namespace guardband::engine
