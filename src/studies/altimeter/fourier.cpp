#include "studies/altimeter/fourier.hpp"

#include <fftw3.h>

#include <cassert>
#include <mutex>

namespace guardband::studies::altimeter {
namespace {

/// FFTW lets threads run plans at once, but not make or destroy them.
std::mutex planner_mutex;

fftw_complex* as_fftw(Samples& signal) { return reinterpret_cast<fftw_complex*>(signal.data()); }

}  // namespace

Fourier::Fourier(std::size_t size) : size_(size) {
  Samples input(size);
  Samples output(size);
  const std::scoped_lock lock(planner_mutex);
  // A measured plan would depend on timing, and a vector one on each node's processor.
  plan_.reset(fftw_plan_dft_1d(static_cast<int>(size), as_fftw(input), as_fftw(output),
                               FFTW_FORWARD, FFTW_ESTIMATE | FFTW_UNALIGNED | FFTW_NO_SIMD),
              [](fftw_plan plan) {
                const std::scoped_lock destroying(planner_mutex);
                fftw_destroy_plan(plan);
              });
}

std::size_t Fourier::quick_size(std::size_t size) {
  for (;; ++size) {
    std::size_t rest = size;
    for (const std::size_t prime : {2U, 3U, 5U}) {
      while (rest % prime == 0) rest /= prime;
    }
    if (rest == 1) return size;
  }
}

Samples Fourier::operator()(Samples samples) const {
  assert(samples.size() == size_);
  Samples spectrum(size_);
  fftw_execute_dft(plan_.get(), as_fftw(samples), as_fftw(spectrum));
  return spectrum;
}

}  // namespace guardband::studies::altimeter
