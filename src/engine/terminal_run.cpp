#include "engine/progress_printer.hpp"
#include "engine/signals.hpp"
#include "guardband/engine/run.hpp"

namespace guardband::engine {

Ending run(const Ranks& ranks, const job::Job& job, const StudyReader& reader,
           const RunOptions& options) {
  const SavedSignalHandlers callers_handlers;
  catch_stop_signals();
  ProgressPrinter printer;
  return run_with_callbacks(ranks, job, reader, options,
                            {.on_progress = [&](const Progress& now) { printer.show(now); },
                             .should_stop = stop_was_signalled});
}

}  // namespace guardband::engine
