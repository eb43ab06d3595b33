#include "guardband/core/histogram.hpp"

#include <algorithm>
#include <bit>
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
  if (std::isfinite(value)) {
    const double kept = std::clamp(value, -max_magnitude, max_magnitude);
    ++count_of(static_cast<int>(std::lrint(kept * bins_per_unit)));
  } else if (value < 0.0) {
    ++minus_infinity_count_;
  } else {
    throw std::domain_error(std::isnan(value) ? "a result is NaN" : "a result is infinite");
  }
}

template <class Number>
void Histogram::add_each(std::span<const Number> values) {
  // Adding this leaves a whole number in the lowest bits, rounded as lrint rounds it.
  constexpr double rounder = 0x1.8p52;
  for (auto next = values.begin(); next != values.end();) {
    const std::span<std::uint64_t> counts = counts_;
    const auto first = std::bit_cast<std::uint64_t>(rounder + first_bin_);
    // Most values fall within the bins that exist. A NaN or an infinity is far outside them.
    for (; next != values.end(); ++next) {
      const std::uint64_t index =
          std::bit_cast<std::uint64_t>(double{*next} * bins_per_unit + rounder) - first;
      if (index >= counts.size()) break;
      ++counts[index];
    }
    if (next != values.end()) add(*next++);
  }
}

template void Histogram::add_each(std::span<const float>);
template void Histogram::add_each(std::span<const double>);

void Histogram::merge(const Histogram& other) {
  minus_infinity_count_ += other.minus_infinity_count_;
  if (other.counts_.empty()) return;
  count_of(other.first_bin_ + static_cast<int>(other.counts_.size()) - 1);
  std::uint64_t* own = &count_of(other.first_bin_);
  for (const std::uint64_t count : other.counts_) *own++ += count;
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
