#include "guardband/api/run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <iostream>

#include "api/overwriting.hpp"
#include "cli/commands/job_arguments.hpp"
#include "cli/summary.hpp"
#include "engine/launcher.hpp"
#include "engine/progress_printer.hpp"
#include "engine/signals.hpp"

namespace guardband::cli {
namespace {

class RunCommand final : public Command {
 public:
  [[nodiscard]] Help help() const override {
    return {"run", "Runs a job and writes its result",
            "guardband run jobs/eess-26ghz.toml --set network.link=uplink -o uplink.h5"};
  }

  [[nodiscard]] std::vector<Argument> arguments() override {
    return job_.before({
        {"-o,--output", &result_, "RESULT.h5",
         "The result file; by default the job's name with .h5, in the working folder"},
        {"--threads", &threads_, "N", "Threads for each rank; by default as many as it has cores"},
        {"--kernel", &kernel_, "auto|scalar",
         "Computes with vector instructions, or in plain double precision to check them"},
        {"--instruction-set", &options_.instruction_set, "NAME",
         "One that `guardband selftest` lists; by default the best that all ranks have"},
        {"--write", &writing_, "auto|serial|parallel",
         "Whether rank 0 appends the tiles of the maps, or their owners write them"},
        {"--resume", &options_.resumes, "",
         "Goes on from a checkpoint, or extends a finished result"},
        {"--checkpoint-every", &checkpoint_every_s_, "SECONDS",
         "Time between checkpoints; by default 300"},
        {"--shard", &shard_, "K/N", "Runs part K of N, from 1, for `guardband merge`"},
        {"--shard-by", &shard_by_, "items|cases",
         "Whether a shard takes a slice of every case, or whole cases of a sweep"},
        {"-q,--quiet", &options_.is_quiet, "", "Shows no progress"},
    });
  }

  [[nodiscard]] bool uses_all_ranks() const override { return true; }

  /// Reading a job can take minutes, and there is nothing to save until it is read.
  void prepare() override {
    engine::exit_on_stop_signals(
        stopped_with_checkpoint,
        engine::launch_of_process().task == 0
            ? "Stopped while the job was read. Run again with --resume to go on.\n"
            : "");
  }

  [[nodiscard]] ExitStatus execute(const engine::Ranks& ranks) override {
    std::optional<job::Job> job;
    ranks.together([&] {
      read_options();
      job = job_.load();
    });
    engine::ProgressPrinter printer;
    const auto warn = [&](const std::string& warning) {
      printer.wipe_bar();
      print_warnings({warning});
    };
    const auto [ending, record] =
        api::run(ranks, *job, options_,
                 {.on_warning = warn,
                  .on_progress = [&](const api::Progress& progress) { printer.show(progress); },
                  .should_stop = engine::stop_was_signalled,
                  // These handlers stay to the end, so that a late signal cannot spoil the status.
                  .on_job_read = engine::catch_stop_signals});
    printer.wipe_bar();
    const bool was_stopped = ending == api::Ending::stopped_with_checkpoint;
    if (!ranks.leads()) return was_stopped ? stopped_with_checkpoint : done;
    if (was_stopped) {
      std::cerr << fmt::format(
          "Stopped; the work so far is in {}. Run again with --resume to go on.\n",
          engine::checkpoint_path(options_.result).string());
      return stopped_with_checkpoint;
    }

    print_summary(record.value());
    std::cout << (ending == api::Ending::finished ? "Result: " : "Nothing to do; finished before: ")
              << options_.result.string() << '\n';
    return done;
  }

 private:
  void read_options() {
    const job::Section choices = job::Section::from_settings(
        {job::choice("--kernel", {"auto", "scalar"}, ""),
         job::choice("--shard-by", {"items", "cases"}, ""),
         job::choice("--write", {"auto", "serial", "parallel"}, "")},
        {{"--kernel", kernel_, {}}, {"--shard-by", shard_by_, {}}, {"--write", writing_, {}}});
    if (writing_ != "auto")
      options_.writing =
          choices.text("--write") == "serial" ? engine::Writing::serial : engine::Writing::parallel;
    options_.kernel =
        choices.text("--kernel") == "scalar" ? core::Kernel::scalar : core::Kernel::automatic;
    if (!threads_.empty())
      options_.threads = static_cast<int>(option_count("--threads", threads_, 1, 1024));
    options_.checkpoint_every_s = option_number("--checkpoint-every", checkpoint_every_s_, 0, 1e9);

    std::string& set = options_.instruction_set;
    std::ranges::transform(set, set.begin(),
                           [](unsigned char letter) { return std::toupper(letter); });
    if (set == "AVX512" || set == "AVX-512") set = "AVX3";  // As Highway calls it.

    std::string name = std::filesystem::path(job_.file).stem();
    if (!shard_.empty()) {
      const std::size_t slash = shard_.find('/');
      if (slash == std::string::npos) throw core::InputError("--shard takes K/N, such as 2/8");
      const std::uint64_t count = option_count("--shard N", shard_.substr(slash + 1), 1, 1e6);
      options_.shard = {
          option_count("--shard K", shard_.substr(0, slash), 1, static_cast<double>(count)), count,
          choices.text("--shard-by") == "cases"};
      name += fmt::format(".shard-{}-of-{}", options_.shard->number, count);
    }
    options_.result = result_.empty() ? name + ".h5" : result_;
    api::refuse_to_replace(job_.file, options_.result);
  }

  JobArguments job_;
  api::RunOptions options_;
  std::string result_;
  std::string threads_;
  std::string kernel_ = "auto";
  std::string checkpoint_every_s_ = "300";
  std::string writing_ = "auto";
  std::string shard_;
  std::string shard_by_ = "items";
};

}  // namespace

CommandPointer run_command() { return std::make_unique<RunCommand>(); }

}  // namespace guardband::cli
