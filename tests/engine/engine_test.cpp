#include <gmock/gmock.h>

#include <bit>
#include <cmath>
#include <csignal>
#include <fstream>
#include <sstream>

#include "engine/checkpoint.hpp"
#include "guardband/core/provenance.hpp"
#include "guardband/engine/run.hpp"
#include "guardband/results/result_file.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"

namespace guardband::engine {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

constexpr std::uint64_t toy_tiles = 40;

/// Item n counts n, and marks tile n mod 40 with n. Item `fails_at` throws, and so does the
/// finish of that many.
class Toy final : public Study {
 public:
  explicit Toy(const job::Section& job)
      : count_(static_cast<std::uint64_t>(job.whole_number("items"))),
        fails_at_(static_cast<std::uint64_t>(job.whole_number("fails_at"))) {}

  [[nodiscard]] Workload workload() const override { return {count_, "item", "items", 7}; }

  void evaluate(ItemRange items, Partial& partial) const override {
    for (std::uint64_t item = items.first; item < items.end; ++item) {
      if (item == fails_at_) throw std::runtime_error("item " + std::to_string(item) + " is NaN");
      const auto value = static_cast<double>(item);
      partial.histogram("values").add(value);
      partial.sums("sum", 1)[0] += static_cast<std::int64_t>(item);
      partial.maxima("most", 1)[0] = std::max(partial.maxima("most", 1)[0], value);
      partial.add_record("squares", item, std::array{value * value});
      partial.tile("map", {0, static_cast<std::int32_t>(item % toy_tiles)})[item / toy_tiles] =
          static_cast<float>(item);
    }
  }

  [[nodiscard]] results::Findings finish(const Partial& partial,
                                         std::uint64_t item_count) const override {
    if (item_count == fails_at_) throw std::runtime_error("it cannot finish");
    results::Table table("numbers", {{"value", ""}});
    table.add_row({static_cast<double>(partial.sums("sum")[0])});
    table.add_row({partial.maxima("most")[0]});
    partial.for_each_record("squares", [&](std::uint64_t item, std::span<const double> values) {
      if (item % 50 == 0) table.add_row({values[0]});
    });
    const results::Map map{"map",
                           "",
                           "",
                           {"EPSG:4326", 0, 0, 1, 1, 3, toy_tiles * results::tile_side - 5},
                           partial.tile_indices("map"),
                           [&](results::TileIndex tile) { return partial.read_tile("map", tile); }};
    return {.tables = {table},
            .distributions = {{"value", "", "", partial.histogram("values")}},
            .maps = {map}};
  }

 private:
  std::uint64_t count_;
  std::uint64_t fails_at_;
};

job::Job toy_job(const std::string& toml) {
  const auto keys = [] {
    return job::Keys{job::whole_number("items", {1, 1e6}, ""),
                     job::whole_number("fails_at", {0, 1e6}, "").with_default("1000000")};
  };
  return {toml, "toy.toml", {}, {{"toy", keys}}};
}

std::unique_ptr<Study> read_toy(job::Job& job, std::size_t case_index, core::Kernel /*kernel*/) {
  std::unique_ptr<Study> study;
  job.read_case(case_index, [&](const job::Section& root) { study = std::make_unique<Toy>(root); });
  return study;
}

class Engine : public ::testing::Test {
 protected:
  Ending run_toy(const std::string& settings, RunOptions options = {}) {
    if (options.result.empty()) options.result = result;
    options.is_quiet = true;
    return run(ranks, toy_job("study = 'toy'\n" + settings), read_toy, options);
  }

  void expect_two_hundred_items() const {
    const results::ResultFile file(result);
    EXPECT_THAT(file.table("numbers").table.column("value").numbers,
                ElementsAre(19'900, 199, 0, 2500, 10'000, 22'500));
    EXPECT_EQ(file.distributions().at(0).finding.histogram.nth_largest(200), 0.0);
    const results::Map map = file.maps().at(0).finding;
    ASSERT_EQ(map.tiles.size(), toy_tiles);
    const std::vector<float> cells = map.read_tile({0, 39});
    EXPECT_THAT(std::span(cells).first(6), ElementsAre(39, 79, 119, 159, 199, -HUGE_VALF));
    EXPECT_TRUE(std::isnan(cells[results::tile_side - 1]));  // Past the edge of the map.
  }

  Ranks ranks;
  testing::ScratchFolder folder;
  std::filesystem::path result = folder.path() / "toy.h5";
};

TEST_F(Engine, MergesEveryKindOfContainerOverThreads) {
  EXPECT_EQ(run_toy("items = 200", {.threads = 3}), Ending::finished);
  expect_two_hundred_items();
}

TEST_F(Engine, ExtendsAFinishedRun) {
  EXPECT_EQ(run_toy("items = 90", {.resumes = true}), Ending::finished);
  EXPECT_EQ(run_toy("items = 90", {.resumes = true}), Ending::was_finished_before);
  EXPECT_EQ(run_toy("items = 200", {.resumes = true}), Ending::finished);
  expect_two_hundred_items();
}

TEST_F(Engine, MergesShards) {
  std::vector<std::filesystem::path> shards;
  for (const std::uint64_t number : {2, 3, 1}) {
    shards.push_back(folder.path() / std::to_string(number));
    EXPECT_EQ(run_toy("items = 200", {.result = shards.back(), .shard = Shard{number, 3}}),
              Ending::finished);
  }
  merge(ranks, shards, toy_job, read_toy, result);
  expect_two_hundred_items();
}

TEST_F(Engine, AFailureNamesItsItemAndLeavesAGoodCheckpoint) {
  EXPECT_THAT(
      [&] { run_toy("items = 200\nfails_at = 9", {.threads = 1, .checkpoint_every_s = 0.0}); },
      ::testing::ThrowsMessage<std::runtime_error>(HasSubstr("item 9 is NaN")));
  EXPECT_FALSE(std::filesystem::exists(result));
  EXPECT_THAT(testing::input_error_of(
                  [&] { return run_toy("items = 5\nfails_at = 9", {.resumes = true}); }),
              HasSubstr("already has 9 items"));
}

TEST_F(Engine, AResumeKeepsTheInstructionSetOrIsRefused) {
  EXPECT_EQ(run_toy("items = 2"), Ending::finished);
  RunState state = read_state_of_result(result);
  const auto resume_on = [&](const std::string& instruction_set) {
    state.identity.instruction_set = instruction_set;
    write_checkpoint(ranks, state, checkpoint_path(result));
    return testing::input_error_of([&] { return run_toy("items = 3", {.resumes = true}); });
  };
  EXPECT_THAT(resume_on("AltiVec"), HasSubstr("instruction set AltiVec, which not every rank has"));
  const std::int64_t available = core::available_instruction_sets();
  const std::string plainest = core::instruction_set_name(
      static_cast<std::int64_t>(std::bit_floor(static_cast<std::uint64_t>(available))));
  EXPECT_EQ(resume_on(plainest), "(accepted)");
  EXPECT_EQ(results::ResultFile(result).run().instruction_set, plainest);
}

TEST_F(Engine, AnInstructionSetThatFailsItsCheckIsPassedOver) {
  const std::int64_t sets = core::available_instruction_sets();
  const std::string best = core::instruction_set_name(sets);
  const auto fail_first = [calls = 0]() mutable {
    if (calls++ == 0) throw std::runtime_error("2 + 2 is 5");
  };
  EXPECT_THAT([&] { run_toy("items = 2", {.instruction_set = best, .check_kernels = fail_first}); },
              ::testing::ThrowsMessage<std::runtime_error>(HasSubstr("2 + 2 is 5")));
  if (std::has_single_bit(static_cast<std::uint64_t>(sets)))
    GTEST_SKIP() << "there is only one set";
  EXPECT_EQ(run_toy("items = 2", {.check_kernels = fail_first}), Ending::finished);
  const results::RunRecord record = results::ResultFile(result).run();
  EXPECT_EQ(record.instruction_set, core::instruction_set_name(sets & (sets - 1)));
  EXPECT_THAT(record.warnings, ::testing::Contains(HasSubstr(best + " gives wrong answers")));
}

TEST_F(Engine, AStopIsHeededWhileCasesAreReadAndWhileTheResultIsWritten) {
  const auto job = [] { return toy_job("study = 'toy'\nitems = 200"); };
  EXPECT_EQ(
      run_with_callbacks(ranks, job(), read_toy, {result}, {.should_stop = [] { return true; }}),
      Ending::stopped_with_checkpoint);
  EXPECT_FALSE(std::filesystem::exists(checkpoint_path(result)));

  const auto is_writing = [&] {
    return std::ranges::any_of(
        std::filesystem::directory_iterator(folder.path()), [](const auto& file) {
          return file.path().filename().string().starts_with("toy.h5.partial.");
        });
  };
  EXPECT_EQ(run_with_callbacks(ranks, job(), read_toy, {result}, {.should_stop = is_writing}),
            Ending::stopped_with_checkpoint);
  Progress first;
  const auto keep_first = [&](const Progress& now) { first = first.total == 0 ? now : first; };
  EXPECT_EQ(run_with_callbacks(ranks, job(), read_toy, {.result = result, .resumes = true},
                               {.on_progress = keep_first}),
            Ending::finished);
  EXPECT_EQ(first.resumed, 200);
  expect_two_hundred_items();
}

TEST_F(Engine, AnErrorWhileFinishingLeavesACheckpointOfAllTheWork) {
  EXPECT_THAT([&] { run_toy("items = 200\nfails_at = 200"); },
              ::testing::ThrowsMessage<std::runtime_error>(HasSubstr("cannot finish")));
  std::ifstream saved(checkpoint_path(result), std::ios::binary);
  EXPECT_EQ(read_state(saved, "checkpoint").cases.at(0).done, 200);
}

TEST_F(Engine, AResultThatIsHeldWholeIsWrittenInThreeSteps) {
  job::Job job = toy_job("study = 'toy'\nitems = 200");
  const std::unique_ptr<Study> toy = read_toy(job, 0, core::Kernel::automatic);
  Partial partial;
  toy->evaluate({0, 200}, partial);
  const results::Findings found = toy->finish(partial, 200);
  results::Table cases("cases", {{"case_index", ""}});
  cases.add_row({0.0});
  std::istringstream state("its own bytes");
  const results::Result whole{{},
                              {{found.tables[0]}, {cases}},
                              {{0, found.distributions[0]}},
                              {{0, found.maps[0]}},
                              &state};
  results::lay_out_result(result, whole);
  results::fill_result(ranks, result, whole);
  results::complete_result(result, whole, {"timings", {}});
  expect_two_hundred_items();
  std::ostringstream copied;
  results::ResultFile(result).copy_state(copied);
  EXPECT_EQ(copied.str(), state.str());
}

TEST_F(Engine, ASignalStopsOneRunAndTheCallersHandlerComesBack) {
  const auto original = std::signal(SIGUSR1, SIG_IGN);
  const auto send_signal = [](const std::vector<std::string>& /*warnings*/) {
    std::raise(SIGUSR1);
  };
  EXPECT_EQ(run_toy("items = 200", {.on_start = send_signal}), Ending::stopped_with_checkpoint);
  EXPECT_EQ(run_toy("items = 200", {.resumes = true}), Ending::finished);
  expect_two_hundred_items();
  EXPECT_EQ(std::signal(SIGUSR1, original), SIG_IGN);
}

TEST_F(Engine, ListsTheCallersFilesAndThoseOfThisRunAlone) {
  const std::filesystem::path callers = folder.write("callers.txt", "");
  core::note_input_file(callers);
  const auto inputs_with = [&](const std::filesystem::path& data) {
    const auto reader = [&](job::Job& job, std::size_t index, core::Kernel kernel) {
      core::note_input_file(data);
      return read_toy(job, index, kernel);
    };
    EXPECT_EQ(run(ranks, toy_job("study = 'toy'\nitems = 1"), reader, {result}), Ending::finished);
    return results::ResultFile(result).table("inputs").table;
  };
  const std::filesystem::path first = folder.write("first.txt", "");
  const std::filesystem::path second = folder.write("second.txt", "");
  EXPECT_THAT(inputs_with(first).column("path").texts, ElementsAre(callers, first));
  EXPECT_THAT(inputs_with(second).column("path").texts, ElementsAre(callers, second));

  // The first example of FIPS 180-2.
  folder.write("callers.txt", "abc");
  EXPECT_THAT(inputs_with(first).column("sha256").texts.at(0),
              ::testing::StartsWith("ba7816bf8f01"));
  std::filesystem::remove(callers);
  EXPECT_THAT(inputs_with(first).column("sha256").texts.at(0),
              ::testing::StartsWith("ba7816bf8f01"));
  core::forget_input_file(callers);
  EXPECT_THAT(inputs_with(first).column("path").texts, ElementsAre(first));
}

TEST_F(Engine, SweptKeysLeadEveryTable) {
  EXPECT_EQ(run_toy("[sweep]\nitems = [1, 2]"), Ending::finished);
  const results::StoredTable stored = results::ResultFile(result).table("numbers");
  EXPECT_EQ(stored.swept_columns, 1);
  EXPECT_THAT(stored.table.columns()[0].numbers, ElementsAre(1, 1, 1, 2, 2, 2));
}

}  // namespace
}  // namespace guardband::engine
