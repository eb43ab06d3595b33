#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "guardband/core/error.hpp"
#include "guardband/core/intervals.hpp"
#include "guardband/engine/partial.hpp"
#include "guardband/results/findings.hpp"

namespace guardband::engine {

/// The items from `first` to `end - 1`.
struct ItemRange {
  std::uint64_t first = 0;
  std::uint64_t end = 0;

  [[nodiscard]] std::uint64_t size() const { return end - first; }
};

struct Workload {
  std::uint64_t item_count = 0;
  std::string item_noun;  ///< Singular: "snapshot".
  /// The job key that only sets item_count, so that a finished run can be extended; or empty.
  std::string extension_key{};
  /// The most items that one partial should take, where a partial grows with its items.
  std::uint64_t max_range = std::numeric_limits<std::uint64_t>::max();
  double rank_memory_mb = 0.0;          ///< What the study's own data take on each rank.
  double thread_memory_mb = 0.0;        ///< What each thread adds to that.
  std::vector<std::string> notes{};     ///< What else `check` should say.
  std::vector<std::string> criteria{};  ///< The names of those that have a margin.
  bool has_stages = false;              ///< Whether `Study::prepare` runs any.
  /// Whether neighbouring items paint neighbouring tiles. Each rank then gets a run of items, and
  /// keeps its tiles: only the study's `Survey` can read them.
  bool is_regional = false;
  /// About how often the stages do all the items; 0 if they cannot be evaluated before `prepare`.
  double pass_count = 1.0;
  double result_mb = 0.001;  ///< An estimate.
  double maps_mb = 0.0;      ///< The part of that which is maps.
  /// Cases that have the same key have the same items and tallies, so only the first is run.
  std::string tallies_key{};
};

/// How far the interference stays below a criterion's limit, where it comes nearest.
struct Margin {
  core::Estimate db;
  /// How far that victim is from the edge of a network, if there is one.
  double from_edge_m = std::numeric_limits<double>::quiet_NaN();
};

/// What a stage found, as its study chooses to put it.
using Conclusion = std::vector<double>;

class Study;

/// Runs the work that comes before a study's own items, where each part depends on the last. A run
/// that resumes goes through the same stages, and gets the earlier conclusions at no cost.
class Stages {
 public:
  /// The partial goes on into the next stage, so empty it of what is no longer wanted.
  using Concluding = std::function<Conclusion(Partial& partial, std::uint64_t item_count)>;

  virtual ~Stages() = default;

  /// Runs all the items that the study now has. Rank 0 then concludes, for every rank.
  virtual Conclusion run(const Study& study, const Concluding& conclude) = 0;

  /// For a step between stages that may throw on some ranks alone, such as one that reads files.
  virtual void on_all_ranks(const std::function<void()>& step) = 0;
};

struct SurveyedTile {
  std::vector<double> record;
  /// Its cells in each of the first maps of the findings; none where a map lacks the tile.
  std::vector<std::vector<float>> maps;
};

/// The part of finishing that goes tile by tile. The rank that owns a tile does it, on any thread.
/// `Study::finish` then finds the records in its partial, and its first maps are never read.
struct Survey {
  static constexpr std::string_view records = "survey";

  results::MapGrid grid;
  std::size_t map_count = 0;
  /// Tiles to be surveyed even if no item has painted them.
  std::function<std::vector<results::TileIndex>()> further_tiles;
  std::function<SurveyedTile(const Partial& partial, results::TileIndex tile)> survey_tile;

  /// The item under which a tile's record is kept, and the reverse.
  [[nodiscard]] static std::uint64_t item_of(results::TileIndex tile) {
    return static_cast<std::uint64_t>(tile.row) << 32U | static_cast<std::uint32_t>(tile.column);
  }
  [[nodiscard]] static results::TileIndex tile_of(std::uint64_t item) {
    return {static_cast<std::int32_t>(item >> 32U), static_cast<std::int32_t>(item)};
  }
};

/// What will be asked of a study once its items are done.
enum class Purpose { findings, margins };

/// One case of a job, read and checked: a number of independent items. It knows nothing of ranks
/// or threads. Every rank builds its own from the same job.
class Study {
 public:
  static constexpr std::uint64_t never = std::numeric_limits<std::uint64_t>::max();

  virtual ~Study() = default;

  [[nodiscard]] virtual Workload workload() const = 0;

  /// Every rank calls it once before the study's items, if the workload has stages. It may change
  /// that workload.
  virtual void prepare(Stages& /*stages*/, Purpose /*purpose*/) {}

  /// Adds these items to the partial. Threads call it at once, each with its own partial. What an
  /// item adds must not depend on the range that it came in. A NaN throws, naming the item.
  virtual void evaluate(ItemRange items, Partial& partial) const = 0;

  /// The first count of items above `item_count` at which the stop rule is judged.
  [[nodiscard]] virtual std::uint64_t next_stop_check(std::uint64_t /*item_count*/) const {
    return never;
  }
  /// Judges the stop rule. The partial holds exactly the items before such a count.
  [[nodiscard]] virtual bool has_enough(const Partial& /*partial*/) const { return false; }

  /// A regional workload needs one.
  [[nodiscard]] virtual std::optional<Survey> survey() const { return std::nullopt; }

  /// Turns the first `item_count` items into results. Maps may refer to the partial.
  [[nodiscard]] virtual results::Findings finish(const Partial& partial,
                                                 std::uint64_t item_count) const = 0;

  /// One for each of the workload's criteria.
  [[nodiscard]] virtual std::vector<Margin> margins(const Partial& /*partial*/) const { return {}; }

  /// Every term of the calculation of one item.
  [[nodiscard]] virtual results::Table replay(std::uint64_t /*item*/) const {
    throw core::InputError("this study has no snapshots to replay");
  }
};

}  // namespace guardband::engine
