#pragma once

#include <vector>

#include "scene/emission.hpp"
#include "scene/paths/interference_path.hpp"

namespace guardband::scene {

/// The frequency of each signal, if any of its power passes.
struct SignalFrequencies {
  double carrier_mhz = 0.0;
  double receiver_mhz = 0.0;
  bool has_carrier = true;
  bool has_unwanted = false;

  auto operator<=>(const SignalFrequencies&) const = default;
};

/// A carrier takes its path at its own frequency, and unwanted emissions at the receiver's.
class SignalPaths {
 public:
  /// The key `path`, with the keys of every model.
  [[nodiscard]] static job::Key key(std::string_view help);

  SignalPaths() = default;
  /// The frequencies of `setting` are filled in here.
  SignalPaths(const job::Section& path, PathSetting setting, const SignalFrequencies& frequencies);

  /// One, or two if both signals pass and their frequencies differ. They are alike in all else.
  [[nodiscard]] const std::vector<InterferencePath>& all() const { return paths_; }
  [[nodiscard]] const InterferencePath& first() const { return paths_.front(); }
  [[nodiscard]] const InterferencePath& of(Signal signal) const {
    return signal == Signal::carrier ? paths_.front() : paths_.back();
  }

  void prepare_for_many(job::Range ground_m, MovingEnds moving);

 private:
  std::vector<InterferencePath> paths_;
};

}  // namespace guardband::scene
