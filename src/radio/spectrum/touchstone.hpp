#pragma once

#include <filesystem>
#include <vector>

namespace guardband::radio {

struct Transmission {
  double freq_mhz;
  double s21_db;
  int line;
};

/// S21 from a two-port file in the Touchstone format, version 1 or 2, by rising frequency.
[[nodiscard]] std::vector<Transmission> read_touchstone(const std::filesystem::path& file);

}  // namespace guardband::radio
