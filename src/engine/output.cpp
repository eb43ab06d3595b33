#include "engine/output.hpp"

#include <fmt/core.h>

#include <stdexcept>
#include <string_view>
#include <utility>

#include "engine/decisions.hpp"
#include "engine/parallel_output.hpp"
#include "engine/plain_bytes.hpp"
#include "engine/stopped.hpp"
#include "engine/timings.hpp"
#include "guardband/core/lists.hpp"

namespace guardband::engine {

using Opening = results::ResultDraft::Opening;

Output::Output(const Ranks& ranks, std::filesystem::path path)
    : ranks_(ranks), path_(std::move(path)) {
  ranks_.on_leader([&] { staged_.emplace(path_); });
}

void Output::prefer_parallel() {
  is_parallel_ = true;
  const std::string fault = try_parallel_output(ranks_, staged_ ? staged_->path() : "");
  if (!fault.empty()) fall_back(fault);
}

void Output::fall_back(const std::string& fault) {
  is_parallel_ = false;
  warnings_.push_back(
      fmt::format("rank 0 writes {} alone, not in parallel: {}", path_.string(), fault));
}

void Output::writing(const std::function<void()>& step) const {
  try {
    step();
  } catch (const Stopped&) {
    throw;
  } catch (const std::exception& error) {
    throw std::runtime_error(fmt::format("cannot write {}: {}", path_.string(), error.what()));
  }
}

void Output::write_findings(const RoundContext& context, Report& report, const RunState& state) {
  Report::MapNumbers numbers;
  ranks_.on_leader([&] {
    draft_.emplace(staged_->path(), Opening::afresh);
    numbers = report.write_findings(
        state, is_parallel_ ? results::Filling::by_all_ranks : results::Filling::by_this_process,
        context.monitor, *draft_);
  });
  if (!is_parallel_) {
    return ranks_.funnel(
        [&](const Ranks::Delivery& deliver) {
          for (const auto& [place, bytes] : report.chunks()) {
            context.monitor.heed_stop();
            deliver(plain_bytes(place) + bytes.read());
          }
        },
        [&](std::string_view chunk) {
          const auto place = cut_plain_bytes<MapChunk::Place>(chunk);
          draft_->add_chunk(numbers.of(place), place.tile, chunk);
        });
  }
  numbers = decide(ranks_, [&] {
    draft_->close();
    return numbers;
  });
  const std::string fault =
      write_maps_in_parallel(context, staged_ ? staged_->path() : "", numbers, report.chunks());
  if (fault.empty())
    return ranks_.on_leader([&] { draft_.emplace(staged_->path(), Opening::to_go_on); });
  fall_back(fault);
  write_findings(context, report, state);
}

void Output::write_state_into_draft(Monitor& monitor, const RunState& state, bool with_partials) {
  // Its size must be known before it is written.
  std::vector<StoredBytes> blocks;
  std::uint64_t size = 0;
  write_state(ranks_, state, with_partials, [&](const std::string& block) {
    monitor.heed_stop();
    size += blocks.emplace_back(block).size();
  });
  ranks_.on_leader([&] {
    auto next = blocks.begin();
    draft_->add_state(size, [&] { return (next++)->read(); });
  });
}

void Output::write(const RoundContext& context, Report& report, const RunState& state,
                   bool with_partials, const ThreadAllocation& cores) {
  const Stopwatch stopwatch;
  writing([&] {
    write_findings(context, report, state);
    write_state_into_draft(context.monitor, state, with_partials);
    context.times.writing_s = stopwatch.elapsed_s();
    const results::Table timings = gather_timings(ranks_, context.times, cores);
    ranks_.on_leader([&] {
      results::RunRecord run = report.record(state);
      run.ranks = ranks_.size();
      run.threads = cores.threads;
      core::add_new(run.warnings, warnings_);
      core::add_new(run.warnings, cores.warnings);
      warn_of_idle_ranks(timings, run.warnings);
      draft_->add_table({timings});
      draft_->add_warnings(run.warnings);
      staged_->flush();
      run.elapsed_s += stopwatch.elapsed_s();
      draft_->describe(run);
      draft_->close();
    });
  });
  ranks_.on_leader([&] { staged_->commit(); });
}

}  // namespace guardband::engine
