#pragma once

#include "scene/motion/service_area.hpp"
#include "studies/coordination/mounting.hpp"
#include "studies/coordination/radios.hpp"

namespace guardband::studies::coordination {

/// Of a radio of the station and one at the far end. Stated in docs/limits.md.
inline constexpr std::size_t max_radio_pairs = 20'000;

/// What stands at the other ends of the station's paths.
struct FarEnds {
  std::vector<ListedRadio> radios;
  double highest_m = 0.0;
  scene::Aim aim{};  ///< Unless each has its own.
};

/// One of them, as seen from one position.
struct FarPlace {
  geo::LatLon point;
  geo::Course course;  ///< From the station.
  double height_m = 0.0;
  scene::Aim aim{};
  std::size_t radio = 0;
};

/// The station at each position: as the job has it, or as its row of a list of sites does.
class EarthStations {
 public:
  EarthStations(const job::Section& job, const scene::ServiceArea& service_area,
                const scene::Ground& ground, const FarEnds& far_ends);

  [[nodiscard]] const Mounting& mounting_at(std::size_t position) const {
    return place_at(position).mounting;
  }
  /// Whether the station of a position, moved to this point, would be above the ground.
  [[nodiscard]] bool can_stand_at(std::size_t position, geo::LatLon point) const {
    const scene::AntennaHeight& height = mounting_at(position).height;
    return !height.is_above_sea_level || height.above(ground_.height_m(point)) > 0.0;
  }
  [[nodiscard]] const RadioPair& at(std::size_t position, std::size_t far_radio = 0) const {
    return pairs_[place_at(position).radio * far_radio_count_ + far_radio];
  }
  /// Each different one once.
  [[nodiscard]] const std::vector<RadioPair>& all() const { return pairs_; }
  [[nodiscard]] const std::vector<scene::Criterion>& criteria() const { return criteria_; }
  [[nodiscard]] bool receives() const { return pairs_.front().station_receives; }

  /// For each criterion, the budget of each signal that passes. `point` is that of the position.
  [[nodiscard]] std::vector<std::vector<scene::Budget>> budgets(std::size_t position,
                                                                geo::LatLon point,
                                                                const FarPlace& far) const;
  /// Names the models of all the pairs.
  void add_editions(std::vector<results::ModelEdition>& editions) const;

 private:
  struct Place {
    Mounting mounting;
    std::size_t radio;
  };

  [[nodiscard]] const Place& place_at(std::size_t position) const {
    return places_[std::min(position, places_.size() - 1)];
  }
  void check_off_axis_mask(const job::Section& table);

  scene::Ground ground_;
  /// One for each site; then one for all other positions, if there are any.
  std::vector<Place> places_;
  std::size_t far_radio_count_;
  std::vector<RadioPair> pairs_;
  std::vector<scene::Criterion> criteria_;
  std::vector<std::optional<scene::TimeShare>> times_;  ///< Of the criteria.
};

}  // namespace guardband::studies::coordination
