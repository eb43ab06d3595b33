#pragma once

// A receiver's band-pass filter. Offsets count outwards from an edge of the pass band, so those
// inside it are negative. Where only one skirt is meant, it is the lower one.

#include <filesystem>
#include <string>
#include <vector>

#include "guardband/core/curve.hpp"
#include "guardband/job/section.hpp"

namespace guardband::radio {

struct FilterPoint {
  double offset_mhz;
  double rejection_db;
};

/// One skirt, linear in decibels between its points. The farthest point holds beyond them; closer
/// in than the nearest, the filter is not specified.
class Filter {
 public:
  /// At least one point, by rising offset. A repeated offset is a step.
  Filter(std::string description, std::vector<FilterPoint> points, double insertion_loss_db);

  [[nodiscard]] const std::string& description() const { return description_; }
  [[nodiscard]] double insertion_loss_db() const { return insertion_loss_db_; }
  [[nodiscard]] const std::vector<FilterPoint>& points() const { return points_; }

  [[nodiscard]] bool is_specified(double offset_mhz) const;

  /// Where the filter is not specified, the least that it can be: the insertion loss.
  [[nodiscard]] double rejection_db(double offset_mhz) const;

  /// The integral of that power response between two offsets. Over their distance, it is the
  /// net filter discrimination of a flat carrier.
  [[nodiscard]] double passed_mhz(double from_mhz, double to_mhz) const;

 private:
  std::string description_;
  std::vector<FilterPoint> points_;
  double insertion_loss_db_;
  core::Curve response_;
};

struct NamedFilter {
  std::string name;
  Filter filter;
};

/// The built-in filters by rising insertion loss, "none" first.
[[nodiscard]] const std::vector<NamedFilter>& named_filters();

/// A CSV file, or a two-port Touchstone file (.s2p, .ts). `passband_mhz` is the lower edge of the
/// pass band, from which the offsets of absolute frequencies are counted.
[[nodiscard]] Filter read_filter_file(const std::filesystem::path& file, double passband_mhz);

/// The key `filter`: a name, a table or a file.
[[nodiscard]] job::Key filter_key();
[[nodiscard]] Filter read_filter(const job::Section& receiver, double passband_mhz);

struct BandFilter {
  Filter lower;
  Filter upper;
  bool is_mirrored = false;  ///< Whether one curve of offsets serves for both skirts.
};

/// The key `filter`, about the pass band between these frequencies. A skirt that a curve of
/// frequencies does not reach has only the insertion loss.
[[nodiscard]] BandFilter read_band_filter(const job::Section& receiver, double low_mhz,
                                          double high_mhz);

}  // namespace guardband::radio
