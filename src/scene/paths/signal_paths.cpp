#include "scene/paths/signal_paths.hpp"

namespace guardband::scene {

job::Key SignalPaths::key(std::string_view help) {
  const job::Key unwanted_freq = job::choice("unwanted_freq", {"receiver", "carrier"},
                                             "The frequency at which unwanted emissions take the "
                                             "path. SHARC takes that of the carrier.")
                                     .with_default("receiver");
  return job::table("path", job::joined(InterferencePath::keys(), {unwanted_freq}), help);
}

SignalPaths::SignalPaths(const job::Section& path, PathSetting setting,
                         const SignalFrequencies& frequencies) {
  const double unwanted_mhz =
      path.text("unwanted_freq") == "carrier" ? frequencies.carrier_mhz : frequencies.receiver_mhz;
  std::vector<double> freqs_mhz;
  if (frequencies.has_carrier || !frequencies.has_unwanted)
    freqs_mhz.push_back(frequencies.carrier_mhz);
  if (frequencies.has_unwanted && (freqs_mhz.empty() || unwanted_mhz != freqs_mhz.front()))
    freqs_mhz.push_back(unwanted_mhz);

  setting.lowest_freq_mhz = min(freqs_mhz.front(), freqs_mhz.back());
  for (const double freq_mhz : freqs_mhz) {
    setting.freq_mhz = freq_mhz;
    paths_.emplace_back(path, setting);
  }
}

void SignalPaths::prepare_for_many(job::Range ground_m, MovingEnds moving) {
  for (InterferencePath& path : paths_) path.prepare_for_many(ground_m, moving);
}

}  // namespace guardband::scene
