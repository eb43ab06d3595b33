#pragma once

// The radios at the two ends of a path: the station's, and that of whatever stands far from it.

#include <map>
#include <optional>
#include <tuple>

#include "guardband/radio/spectrum/s524.hpp"
#include "scene/criterion.hpp"
#include "scene/link.hpp"
#include "scene/sources/listed.hpp"

namespace guardband::studies::coordination {

/// One radio of the station, and one at the far end.
struct RadioPair {
  scene::Carrier channel;    ///< Of whichever transmits.
  scene::Receiver receiver;  ///< Unless the job gives its band, that is the transmitter's channel.
  scene::CoupledPower power;
  scene::Link link;  ///< The station's aim is left to each path.
  bool station_receives = false;
  std::vector<double> limits_dbw{};  ///< By criterion. A preset may give each receiver its own.
  std::optional<radio::DensityLimit> s524_limit{};  ///< On the power before the feeder.

  [[nodiscard]] const scene::LinkEnd& station_end() const {
    return station_receives ? link.receiver : link.transmitter;
  }
  [[nodiscard]] const scene::LinkEnd& far_end() const {
    return station_receives ? link.transmitter : link.receiver;
  }
  [[nodiscard]] double power_dbw_mhz() const;
};

/// What some row of a list says of its radio, and the first row that says so.
using ListedRadio = scene::Distinct<scene::OwnRadio>::Entry;

[[nodiscard]] bool station_receives(const job::Section& job);
/// [receiver], or [transmitter] if the station receives.
[[nodiscard]] job::Section far_table(const job::Section& job);

/// Builds each antenna once, however many pairs have it.
class RadioReader {
 public:
  explicit RadioReader(job::Section job) : job_(std::move(job)) {}

  /// All but the pair's paths.
  [[nodiscard]] RadioPair read(const ListedRadio& station, const ListedRadio& far);
  /// Those of the first pair that was read.
  [[nodiscard]] const std::vector<scene::Criterion>& criteria() const { return criteria_; }

 private:
  struct End {
    job::Section table;
    double freq_mhz;
    scene::Antenna antenna;
  };

  End read_end(const job::Section& table, const ListedRadio& listed, double freq_mhz, bool is_far);

  job::Section job_;
  std::map<std::tuple<bool, double, scene::OwnAntenna>, scene::Antenna> antennas_;
  std::vector<scene::Criterion> criteria_;
};

/// Pairs on the same frequencies share their paths.
void read_paths(const job::Section& path, const scene::PathSetting& setting,
                std::vector<RadioPair>& pairs);

}  // namespace guardband::studies::coordination
