#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "guardband/radio/antenna/m2101.hpp"
#include "studies/altimeter/layout.hpp"
#include "studies/altimeter/limits.hpp"

namespace guardband::studies::altimeter {

/// Something without the airport rule, and with it.
template <class Value>
using ByRule = std::array<Value, 2>;

/// Beamforming base stations near a runway, as the aircraft on its glide path receives them.
class Network {
 public:
  Network(const job::Section& job, radio::Altimeter altimeter, Layout layout);
  /// The tables [runway] and [network].
  [[nodiscard]] static job::Keys keys();

  struct Transmitter {
    Station station;
    radio::Facing<double> panel;
    std::vector<ByRule<radio::Beam<double>>> beams;  ///< One for each user.
  };
  /// The stations that are active in one trial.
  [[nodiscard]] std::vector<Transmitter> draw(std::uint64_t seed, std::uint64_t trial) const;

  [[nodiscard]] ByRule<Stress> stress_at(double altitude_m,
                                         const std::vector<Transmitter>& transmitters) const;

  [[nodiscard]] const Layout& layout() const { return layout_; }

 private:
  struct Users {
    std::int64_t count;
    double min_distance_m;
    double max_distance_m;
    double height_m;
    double elevated_share;
    double max_height_m;
  };
  [[nodiscard]] static Users read_users(const job::Section& users);
  [[nodiscard]] radio::Facing<double> draw_user(const Station& station,
                                                core::RandomSequence& random) const;

  radio::Altimeter altimeter_;
  Layout layout_;
  radio::Band carrier_{};
  radio::Array array_;
  double downtilt_deg_ = 0.0;
  double load_ = 0.0;
  Users users_{};
  bool spurious_is_beamformed_ = false;
  Exposure at_1_m_;  // from one station, between antennas of 0 dBi
};

}  // namespace guardband::studies::altimeter
