#include "engine/progress.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>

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

Progress::Progress(std::string item_noun, std::uint64_t done, std::uint64_t total, bool is_shown)
    : item_noun_(std::move(item_noun)),
      done_before_(done),
      done_(done),
      total_(total),
      is_shown_(is_shown),
      is_terminal_(isatty(STDERR_FILENO) == 1),
      next_report_s_(is_terminal_ ? bar_interval_s : first_line_s) {}

Progress::~Progress() {
  if (has_drawn_bar_) std::fputs("\r\x1b[K", stderr);
}

void Progress::advance(std::uint64_t items) {
  done_ += items;
  if (!is_shown_ || items == 0) return;
  const double elapsed_s = stopwatch_.elapsed_s();
  if (elapsed_s < next_report_s_) return;

  const double share = static_cast<double>(done_) / static_cast<double>(total_);
  const double rate_per_s = static_cast<double>(done_ - done_before_) / elapsed_s;
  const std::string text =
      fmt::format("{:3.0f} %  {:.{}f} {}s/s  {} left", std::floor(100.0 * share), rate_per_s,
                  rate_per_s < 100.0 ? 2 : 0, item_noun_,
                  clock_text(static_cast<double>(total_ - done_) / rate_per_s));
  if (is_terminal_) {
    constexpr double width = 24.0;
    const std::string bar(static_cast<std::size_t>(share * width), '#');
    std::fputs(fmt::format("\r[{:-<24}] {}\x1b[K", bar, text).c_str(), stderr);
    has_drawn_bar_ = true;
    next_report_s_ = elapsed_s + bar_interval_s;
  } else {
    std::fputs(fmt::format("{} ({} of {})\n", text, done_, total_).c_str(), stderr);
    next_report_s_ = elapsed_s + std::min(elapsed_s, longest_line_interval_s);
  }
}

}  // namespace guardband::engine
