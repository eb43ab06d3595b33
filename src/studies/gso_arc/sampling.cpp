#include "studies/gso_arc/sampling.hpp"

#include <cmath>
#include <limits>
#include <random>

namespace guardband::studies::gso_arc {
namespace {

/// A random sequence as the standard distributions want it.
struct WordSource {
  using result_type = std::uint32_t;
  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return std::numeric_limits<result_type>::max(); }
  result_type operator()() { return static_cast<result_type>(random.uniform() * 0x1p32); }

  core::RandomSequence random;
};

}  // namespace

std::int64_t count_exceedances(const Terms& terms, double threshold, std::int64_t trials,
                               core::RandomSequence random) {
  WordSource source{random};
  std::gamma_distribution<double> gain(terms.shape);
  const auto pfd = [&] { return std::lerp(terms.pfd_floor, 1.0, source.random.uniform()); };
  std::int64_t count = 0;
  for (std::int64_t trial = 0; trial < trials; ++trial) {
    double sum = 0.0;
    for (const double level : terms.main_lobe) sum += level * pfd();
    for (const double scale : terms.side_lobe) {
      const double level = scale * pfd();
      sum += level * gain(source);
    }
    if (sum > threshold) ++count;
  }
  return count;
}

}  // namespace guardband::studies::gso_arc
