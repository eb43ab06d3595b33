#include "guardband/api/run.hpp"

#include <gmock/gmock.h>

#include <csignal>

#include "guardband/api/job.hpp"
#include "guardband/core/provenance.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"
#include "support/settings.hpp"

namespace guardband::api {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

// Two filters, with the checksums that sha256sum prints for them.
constexpr const char* gentle_filter = "offset_mhz,rejection_db\n0,0\n100,20\n";
constexpr const char* gentle_sha256 =
    "4658285a5b3718b44401a5121231753e49fd675193e7635488964320a9955eaa";
constexpr const char* steep_filter = "offset_mhz,rejection_db\n0,0\n100,60\n";
constexpr const char* steep_sha256 =
    "d1c18f522f2813d8d02ea4ae85a7494c61eacc23f98c3d12315b7556c702fd79";

job::Job filter_job(const std::filesystem::path& filter) {
  return load_job("jobs/separation-blocking.toml",
                  testing::settings_of({"victim.filter=" + filter.string()}));
}

job::Job snapshot_job(std::vector<std::string> overrides = {}) {
  overrides.insert(overrides.end(),
                   {"snapshots=60", "bs.antenna.normalise=false", "ue.antenna.normalise=false"});
  return load_job("jobs/eess-26ghz.toml", testing::settings_of(overrides));
}

class Runs : public ::testing::Test {
 protected:
  [[nodiscard]] std::vector<std::string> inputs(const std::string& column) const {
    return results::ResultFile(options.result).table("inputs").table.column(column).texts;
  }
  [[nodiscard]] std::vector<std::string> summary_of(const job::Job& job,
                                                    const Callbacks& callbacks = {}) const {
    return run(ranks, job, options, callbacks).record.value_or(results::RunRecord{}).summary;
  }

  Ranks ranks;
  testing::ScratchFolder folder;
  RunOptions options{.result = folder.path() / "result.h5", .threads = 1};
};

TEST_F(Runs, EachListsOnlyItsOwnFiles) {
  const core::InputScope callers_files;
  core::note_input_file(folder.write("unrelated.txt", ""));
  for (const char* name : {"first.csv", "second.csv"}) {
    const std::filesystem::path filter = folder.write(name, gentle_filter);
    EXPECT_EQ(run(ranks, filter_job(filter), options).ending, Ending::finished);
    EXPECT_THAT(inputs("path"), ElementsAre(filter));
  }
  EXPECT_EQ(core::input_checksums().size(), 1);
}

TEST_F(Runs, AChangedDataFileGivesANewChecksumAndNewNumbers) {
  const job::Job job = filter_job(folder.write("filter.csv", gentle_filter));
  const std::vector<std::string> first = summary_of(job);
  EXPECT_THAT(inputs("sha256"), ElementsAre(gentle_sha256));

  folder.write("filter.csv", steep_filter);
  options.resumes = true;
  EXPECT_THAT(testing::input_error_of([&] { return summary_of(job); }),
              HasSubstr("the checksum of"));
  options.resumes = false;
  EXPECT_NE(summary_of(job), first);
  EXPECT_THAT(inputs("sha256"), ElementsAre(steep_sha256));
}

TEST_F(Runs, AStopRequestEndsOneRunAndNotTheNext) {
  Progress last;
  Callbacks callbacks{.on_progress = [&](const Progress& progress) { last = progress; },
                      .should_stop = [&] { return last.done > 0; }};
  const RunOutcome stopped = run(ranks, snapshot_job(), options, callbacks);
  EXPECT_EQ(stopped.ending, Ending::stopped_with_checkpoint);
  EXPECT_FALSE(stopped.record.has_value());
  EXPECT_FALSE(std::filesystem::exists(options.result));
  const std::uint64_t done_at_stop = last.done;
  EXPECT_GT(done_at_stop, 0);
  EXPECT_LT(done_at_stop, 60);

  options.resumes = true;
  callbacks.should_stop = nullptr;
  const std::vector<std::string> resumed = summary_of(snapshot_job(), callbacks);
  EXPECT_EQ(last.resumed, done_at_stop);
  EXPECT_EQ(last.done, 60);
  EXPECT_EQ(last.total, 60);
  EXPECT_EQ(last.item_noun, "snapshot");

  options.resumes = false;
  ASSERT_FALSE(resumed.empty());
  EXPECT_EQ(summary_of(snapshot_job()), resumed);
}

TEST_F(Runs, AnErrorInACallbackIsPassedOnAndLosesNoWork) {
  struct Interrupted : std::exception {};
  for (const std::uint64_t throws_at : {1, 60}) {
    options.resumes = false;
    const auto interrupt = [&](const Progress& progress) {
      if (progress.done >= throws_at) throw Interrupted();
    };
    EXPECT_THROW(static_cast<void>(summary_of(snapshot_job(), {.on_progress = interrupt})),
                 Interrupted);
    options.resumes = true;
    std::uint64_t resumed = 0;
    const auto note = [&](const Progress& progress) { resumed = progress.resumed; };
    EXPECT_EQ(run(ranks, snapshot_job(), options, {.on_progress = note}).ending, Ending::finished);
    EXPECT_GE(resumed, throws_at);
    std::filesystem::remove(options.result);
  }
}

TEST_F(Runs, WarningsGoToTheCallerOnceAndNothingIsPrinted) {
  // The program would print this warning, and a line about resuming.
  const job::Job job = snapshot_job({"bs.antenna.spacing_v=3"});
  int polls = 0;
  std::vector<std::string> warnings;
  ::testing::internal::CaptureStdout();
  ::testing::internal::CaptureStderr();
  const RunOutcome stopped = run(ranks, job, options, {.should_stop = [&] { return ++polls > 1; }});
  options.resumes = true;
  const RunOutcome resumed =
      run(ranks, job, options,
          {.on_warning = [&](const std::string& text) { warnings.push_back(text); }});
  const CheckedJob checked = check(job);
  EXPECT_THAT(::testing::internal::GetCapturedStderr(), IsEmpty());
  EXPECT_THAT(::testing::internal::GetCapturedStdout(), IsEmpty());

  EXPECT_EQ(stopped.ending, Ending::stopped_with_checkpoint);
  EXPECT_THAT(warnings, Contains(HasSubstr("spacing_v")).Times(1));
  EXPECT_THAT(checked.warnings, Contains(HasSubstr("spacing_v")));
  EXPECT_EQ(warnings, resumed.record.value_or(results::RunRecord{}).warnings);
}

TEST_F(Runs, SignalsAreLeftToTheCaller) {
  const auto handlers = [] {
    std::vector<void (*)(int)> found;
    for (const int signal : {SIGINT, SIGTERM, SIGUSR1, SIGXFSZ}) {
      struct sigaction action {};
      sigaction(signal, nullptr, &action);
      found.push_back(action.sa_handler);
    }
    return found;
  };
  const auto before = handlers();
  std::vector<void (*)(int)> during;
  const auto look = [&](const Progress& /*progress*/) { during = handlers(); };
  EXPECT_EQ(run(ranks, snapshot_job(), options, {.on_progress = look}).ending, Ending::finished);
  EXPECT_EQ(during, before);
  EXPECT_EQ(handlers(), before);
}

TEST_F(Runs, ShardsMergeAfterARunWithOtherFiles) {
  const std::vector<std::string> whole = summary_of(snapshot_job());
  std::vector<std::filesystem::path> shards;
  for (const std::uint64_t number : {1, 2}) {
    shards.push_back(folder.path() / std::to_string(number));
    const RunOptions part{.result = shards.back(), .shard = engine::Shard{number, 2}};
    EXPECT_EQ(run(ranks, snapshot_job(), part).ending, Ending::finished);
    EXPECT_EQ(run(ranks, filter_job(folder.write("filter.csv", gentle_filter)), options).ending,
              Ending::finished);
  }
  EXPECT_EQ(merge(ranks, shards, options.result).summary, whole);
  EXPECT_THAT(testing::input_error_of([&] { return merge(ranks, {}, options.result); }),
              HasSubstr("no shards"));
}

TEST(Check, CountsTheCasesAndItems) {
  const CheckedJob checked = check(snapshot_job({"sweep.seed=[1, 2, 3]"}));
  EXPECT_EQ(checked.case_count, 3);
  EXPECT_EQ(checked.item_count, 180);
  EXPECT_THAT(checked.resolved_toml, HasSubstr("snapshots = 60"));
}

TEST(Replay, RefusesASnapshotThatTheJobDoesNotHave) {
  EXPECT_GT(replay(snapshot_job(), 59).row_count(), 0);
  EXPECT_THAT(testing::input_error_of([] { return replay(snapshot_job(), 60); }),
              HasSubstr("there is no snapshot 60"));
}

}  // namespace
}  // namespace guardband::api
