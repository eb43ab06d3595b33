#pragma once

#include <optional>
#include <string>

#include "guardband/job/section.hpp"
#include "guardband/radio/propagation/p452.hpp"

namespace guardband::studies::separation {

/// Loss against distance: free space or P.452, with the clutter around the earth station.
class Path {
 public:
  explicit Path(const job::Section& job);
  /// The keys of [path].
  [[nodiscard]] static job::Keys keys();

  [[nodiscard]] double loss_db(double distance_km) const;
  /// The distance beyond which the loss is at least this. NaN if that is past the model's range.
  [[nodiscard]] double distance_km(double needed_db) const;

  [[nodiscard]] std::string edition() const;

  static constexpr double max_p452_km = 10'000.0;

 private:
  struct SmoothEarth {
    radio::p452::Edition edition;
    radio::p452::Model model;
    radio::p452::Link link;
    radio::p452::TimeShare time;
    radio::p452::Zone zone;
  };
  [[nodiscard]] static SmoothEarth read_smooth_earth(const job::Section& job);

  double freq_mhz_;
  std::optional<SmoothEarth> p452_;
  double clutter_db_ = 0.0;
  double full_clutter_km_ = 1.0;
  double shadowing_db_ = 0.0;
};

}  // namespace guardband::studies::separation
