#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace guardband::core {

/// Counts of values in bins 0.01 wide: bin k is centred on k/100. Minus infinity has a bin of its
/// own, below all others. Only the occupied span is stored, and merging is exact.
class Histogram {
 public:
  static constexpr int bins_per_unit = 100;
  /// Finite values beyond this, either way, fall in the outermost bin.
  static constexpr double max_magnitude = 2000.0;

  Histogram() = default;
  Histogram(int first_bin, std::vector<std::uint64_t> counts, std::uint64_t minus_infinity_count);

  /// Throws std::domain_error on NaN or plus infinity.
  void add(double value);
  void add_all(std::span<const float> values) { add_each(values); }
  void add_all(std::span<const double> values) { add_each(values); }
  void merge(const Histogram& other);

  /// The first and the last of counts() are never zero.
  [[nodiscard]] std::span<const std::uint64_t> counts() const { return counts_; }
  [[nodiscard]] int first_bin() const { return first_bin_; }
  [[nodiscard]] std::uint64_t minus_infinity_count() const { return minus_infinity_count_; }
  [[nodiscard]] std::uint64_t total() const;

  [[nodiscard]] static double bin_centre(int bin) { return bin / double{bins_per_unit}; }

  /// The rank-th largest value, from 1 to total(), as the centre of its bin.
  [[nodiscard]] double nth_largest(std::uint64_t rank) const;

  bool operator==(const Histogram&) const = default;

 private:
  template <class Number>
  void add_each(std::span<const Number> values);
  std::uint64_t& count_of(int bin);

  int first_bin_ = 0;
  std::vector<std::uint64_t> counts_;
  std::uint64_t minus_infinity_count_ = 0;
};

}  // namespace guardband::core
