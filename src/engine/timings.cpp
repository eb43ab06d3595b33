#include "engine/timings.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/plain_bytes.hpp"

namespace guardband::engine {
namespace {

using results::ColumnType;

struct RankRecord {
  RankTimes times;
  int threads = 1;
};

}  // namespace

results::Table gather_timings(const Ranks& ranks, const RankTimes& own_times,
                              const ThreadAllocation& cores) {
  results::Table table("timings", {{"rank", "", ColumnType::integer},
                                   {"host", "", ColumnType::text},
                                   {"threads", "", ColumnType::integer},
                                   {"computing_s", "s"},
                                   {"waiting_s", "s"},
                                   {"writing_s", "s"},
                                   {"checkpoints_s", "s"},
                                   {"hand_outs", "", ColumnType::integer},
                                   {"handing_out_s", "s"},
                                   {"merges", "", ColumnType::integer},
                                   {"merging_s", "s"},
                                   {"finishing_s", "s"},
                                   {"reading_s", "s"},
                                   {"checkpoints", "", ColumnType::integer}});
  for (const std::string& report :
       ranks.gather(plain_bytes(RankRecord{own_times, cores.threads}) + cores.host)) {
    const auto [times, threads] = from_plain_bytes<RankRecord>(report);
    table.add_row({static_cast<double>(table.row_count()), report.substr(sizeof(RankRecord)),
                   static_cast<double>(threads), times.computing_s, times.waiting_s,
                   times.writing_s, times.checkpoints_s, times.hand_outs, times.handing_out_s,
                   times.merges, times.merging_s, times.finishing_s, times.reading_s,
                   times.checkpoints});
  }
  return table;
}

void warn_of_idle_ranks(const results::Table& timings, std::vector<std::string>& warnings) {
  constexpr double noticeable_s = 1.0;
  const std::vector<double>& waiting_s = timings.column("waiting_s").numbers;
  const std::vector<double>& computing_s = timings.column("computing_s").numbers;
  std::size_t idle_count = 0;
  for (std::size_t rank = 0; rank < waiting_s.size(); ++rank) {
    idle_count += waiting_s[rank] > std::max(computing_s[rank] / 3.0, noticeable_s) ? 1 : 0;
  }
  if (idle_count == 0) return;
  warnings.push_back(
      fmt::format("{} of {} ranks sat idle for over a quarter of the run; fewer ranks or threads "
                  "would do as well",
                  idle_count, waiting_s.size()));
}

}  // namespace guardband::engine
