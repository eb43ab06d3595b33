#pragma once

namespace guardband::engine {

/// From now on SIGTERM, SIGUSR1 and SIGINT ask the run to stop. A second SIGINT ends it at once.
void catch_stop_signals();

[[nodiscard]] bool stop_was_signalled();

}  // namespace guardband::engine
