#pragma once

#include <optional>

#include "guardband/geo/shape_distance.hpp"
#include "studies/coordination/earth_station.hpp"

namespace guardband::studies::coordination {

/// A place of the station, and the way between it and a receiver.
struct Pairing {
  geo::LatLon station;
  geo::Course out;
  geo::Course back;
};

struct ListedReceiver {
  std::string name;
  geo::LatLon point;
  Mounting mounting;
  double ground_m;  ///< 0 unless its height is above the sea.
  std::size_t radio;

  [[nodiscard]] Pairing paired_with(geo::LatLon station) const {
    return {station, geo::course(station, point), geo::course(point, station)};
  }
};

/// The real receivers of a job, read and checked, and the station that may disturb them.
class ListedReceivers {
 public:
  static constexpr std::size_t max_count = 100'000;  ///< Stated in docs/limits.md.
  /// A receiver that is nearer to a position counts as this far from it.
  static constexpr double shortest_path_km = 0.001;

  ListedReceivers(const job::Section& job, scene::ServiceArea service_area, scene::Ground ground);

  [[nodiscard]] const scene::ServiceArea& service_area() const { return service_area_; }
  [[nodiscard]] const scene::Ground& ground() const { return ground_; }
  [[nodiscard]] const EarthStations& stations() const { return stations_; }
  [[nodiscard]] const std::vector<ListedReceiver>& all() const { return receivers_; }
  [[nodiscard]] const std::vector<std::string>& terrain_notes() const { return terrain_notes_; }

  /// Of the routes and polygons, if there are any.
  [[nodiscard]] std::optional<geo::LatLon> nearest_point(const ListedReceiver& receiver) const {
    return to_lines_ ? std::optional(to_lines_->nearest(receiver.point)) : std::nullopt;
  }

  /// Of those too; none if they outnumber the positions by far, and so hardly stand out.
  [[nodiscard]] const std::vector<geo::LatLon>& few_corners() const { return few_corners_; }

  /// For each criterion, the budget of each signal that passes.
  [[nodiscard]] std::vector<std::vector<scene::Budget>> budgets(const ListedReceiver& receiver,
                                                                std::size_t position) const {
    return budgets(receiver, position,
                   receiver.paired_with(service_area_.positions[position].point));
  }
  /// The same, were the station of that position moved to another point.
  [[nodiscard]] std::vector<std::vector<scene::Budget>> budgets(const ListedReceiver& receiver,
                                                                std::size_t position,
                                                                const Pairing& pairing) const;
  [[nodiscard]] double limit_dbw(const ListedReceiver& receiver, std::size_t position,
                                 std::size_t criterion) const {
    return stations_.at(position, receiver.radio).limits_dbw[criterion];
  }

 private:
  FarEnds read_list(const job::Section& table);
  void check_paths(const job::Section& path);

  scene::ServiceArea service_area_;
  std::optional<geo::ShapeDistance> to_lines_;
  std::vector<geo::LatLon> few_corners_;
  scene::Ground ground_;
  std::vector<ListedReceiver> receivers_;
  std::vector<std::string> terrain_notes_;
  EarthStations stations_;  ///< Last, since read_list fills the others on the way to it.
};

}  // namespace guardband::studies::coordination
