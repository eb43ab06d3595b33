#include "guardband/core/histogram.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <stdexcept>

namespace guardband::core {

Histogram::Histogram(int first_bin, std::vector<std::uint64_t> counts,
                     std::uint64_t minus_infinity_count)
    : counts_(std::move(counts)), minus_infinity_count_(minus_infinity_count) {
  while (!counts_.empty() && counts_.back() == 0) counts_.pop_back();
  if (counts_.empty()) return;
  const auto occupied = std::ranges::find_if(counts_, [](auto count) { return count != 0; });
  first_bin_ = first_bin + static_cast<int>(occupied - counts_.begin());
  counts_.erase(counts_.begin(), occupied);
}

std::uint64_t& Histogram::count_of(int bin) {
  if (counts_.empty()) first_bin_ = bin;
  if (bin < first_bin_) {
    counts_.insert(counts_.begin(), static_cast<std::size_t>(first_bin_ - bin), 0);
    first_bin_ = bin;
  }
  const auto index = static_cast<std::size_t>(bin - first_bin_);
  if (index >= counts_.size()) counts_.resize(index + 1);
  return counts_[index];
}

void Histogram::add(double value) {
  // Most values fall within the bins that exist; a NaN fails both comparisons.
  const double scaled = value * bins_per_unit;
  if (scaled >= first_bin_ &&
      scaled <= first_bin_ - 1.0 + static_cast<double>(std::ssize(counts_))) {
    ++counts_[static_cast<std::size_t>(std::lrint(scaled) - first_bin_)];
  } else if (std::isfinite(value)) {
    const double kept = std::clamp(value, -max_magnitude, max_magnitude);
    ++count_of(static_cast<int>(std::lrint(kept * bins_per_unit)));
  } else if (value < 0.0) {
    ++minus_infinity_count_;
  } else {
    throw std::domain_error(std::isnan(value) ? "a result is NaN" : "a result is infinite");
  }
}

void Histogram::merge(const Histogram& other) {
  minus_infinity_count_ += other.minus_infinity_count_;
  int bin = other.first_bin_;
  for (const std::uint64_t count : other.counts_) count_of(bin++) += count;
}

std::uint64_t Histogram::total() const {
  return std::accumulate(counts_.begin(), counts_.end(), minus_infinity_count_);
}

double Histogram::nth_largest(std::uint64_t rank) const {
  std::uint64_t passed = 0;
  for (std::size_t index = counts_.size(); index-- > 0;) {
    passed += counts_[index];
    if (passed >= rank) return bin_centre(first_bin_ + static_cast<int>(index));
  }
  return -std::numeric_limits<double>::infinity();
}

}  // namespace guardband::core
