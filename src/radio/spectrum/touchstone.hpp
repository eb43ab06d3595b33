#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace guardband::radio {

inline constexpr std::size_t max_filter_points = 250'000;

struct Transmission {
  double freq_mhz;
  double s21_db;
  int line;
};

struct Touchstone {
  std::vector<Transmission> points;  ///< By rising frequency.
  std::string reading;               ///< How it was read, for the summary.
  std::string warning;               ///< Empty if nothing is amiss.
};

/// S21 from a two-port file in the Touchstone format, version 1 or 2.
[[nodiscard]] Touchstone read_touchstone(const std::filesystem::path& file);

}  // namespace guardband::radio
