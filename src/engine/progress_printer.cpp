#include "engine/progress_printer.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace guardband::engine {
namespace {

constexpr double bar_interval_s = 0.2;
constexpr double first_line_s = 5.0;
constexpr double longest_line_interval_s = 300.0;

std::string clock_text(double duration_s) {
  const auto seconds = std::llround(std::min(duration_s, 1e9));
  if (seconds < 3600) return fmt::format("{}:{:02}", seconds / 60, seconds % 60);
  return fmt::format("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

}  // namespace

ProgressPrinter::ProgressPrinter()
    : is_terminal_(isatty(STDERR_FILENO) == 1),
      next_report_s_(is_terminal_ ? bar_interval_s : first_line_s) {}

void ProgressPrinter::wipe_bar() {
  if (std::exchange(has_drawn_bar_, false)) std::fputs("\r\x1b[K", stderr);
}

void ProgressPrinter::show(const Progress& progress) {
  const auto& [item_noun, done, total, resumed, elapsed_s] = progress;
  if (!std::exchange(has_started_, true) && resumed > 0)
    fmt::print(stderr, "resuming after {} of {} {}s\n", resumed, total, item_noun);
  if (done == resumed || elapsed_s < next_report_s_) return;

  const double fraction = static_cast<double>(done) / static_cast<double>(total);
  const double rate_per_s = static_cast<double>(done - resumed) / elapsed_s;
  const std::string text =
      fmt::format("{:3.0f} %  {:.{}f} {}s/s  {} left", std::floor(100.0 * fraction), rate_per_s,
                  rate_per_s < 100.0 ? 2 : 0, item_noun,
                  clock_text(static_cast<double>(total - done) / rate_per_s));
  if (is_terminal_) {
    constexpr double width = 24.0;
    const std::string bar(static_cast<std::size_t>(fraction * width), '#');
    std::fputs(fmt::format("\r[{:-<24}] {}\x1b[K", bar, text).c_str(), stderr);
    has_drawn_bar_ = true;
    next_report_s_ = elapsed_s + bar_interval_s;
  } else {
    std::fputs(fmt::format("{} ({} of {})\n", text, done, total).c_str(), stderr);
    next_report_s_ = elapsed_s + std::min(elapsed_s, longest_line_interval_s);
  }
}

}  // namespace guardband::engine
