#pragma once

#include <complex>
#include <cstddef>
#include <memory>
#include <vector>

struct fftw_plan_s;

namespace guardband::studies::altimeter {

using Samples = std::vector<std::complex<double>>;

/// The discrete Fourier transform of one length. It gives the same bits on every rank, and threads
/// may share it.
class Fourier {
 public:
  explicit Fourier(std::size_t size);

  /// The smallest length from `size` up that transforms quickly.
  [[nodiscard]] static std::size_t quick_size(std::size_t size);

  [[nodiscard]] Samples operator()(Samples samples) const;

 private:
  std::size_t size_;
  std::shared_ptr<fftw_plan_s> plan_;
};

}  // namespace guardband::studies::altimeter
