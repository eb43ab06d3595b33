#include "studies/coordination/links/worst_positions.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <stdexcept>

namespace guardband::studies::coordination {
namespace {

/// Where a beam passes between two positions, if it does. A narrow one may touch neither. `offsets`
/// are from the beam's own end to the other, with azimuths from its boresight.
std::optional<geo::LatLon> crossing(const std::array<geo::LatLon, 2>& ends,
                                    const std::array<geo::Course, 2>& offsets, double spacing_km) {
  std::array<double, 2> across_km{};
  std::array<double, 2> ahead_km{};
  for (std::size_t end = 0; end < ends.size(); ++end) {
    across_km[end] =
        offsets[end].distance_km * std::sin(core::to_radians(offsets[end].azimuth_deg));
    ahead_km[end] = offsets[end].distance_km * std::cos(core::to_radians(offsets[end].azimuth_deg));
  }
  const bool is_between = across_km[0] * across_km[1] < 0.0;  // False too if it has no azimuth.
  if (!is_between) return std::nullopt;
  const double share = across_km[0] / (across_km[0] - across_km[1]);
  const geo::Course step = geo::course(ends[0], ends[1]);
  // The rows of a polygon follow each other, but their ends are no neighbours.
  if (std::lerp(ahead_km[0], ahead_km[1], share) <= 0.0 || step.distance_km > 1.01 * spacing_km)
    return std::nullopt;
  return geo::destination(ends[0], {share * step.distance_km, step.azimuth_deg});
}

geo::Course from_boresight(geo::Course course, const Mounting& mounting, geo::LatLon point,
                           double ground_m) {
  return {course.distance_km, course.azimuth_deg - mounting.look_from(point, ground_m).azimuth_deg};
}

std::vector<double> margins_db(const ListedReceivers& receivers, const ListedReceiver& receiver,
                               std::size_t position, const Pairing& pairing) {
  std::vector<double> found;
  for (const std::vector<scene::Budget>& budgets : receivers.budgets(receiver, position, pairing)) {
    found.push_back(receivers.limit_dbw(receiver, position, found.size()) -
                    scene::interference_dbw(budgets));
    if (std::isnan(found.back()))
      throw std::runtime_error(fmt::format(
          "the interference from position {} at {} is not a number", position, receiver.name));
  }
  return found;
}

/// The least margins so far, by one criterion.
struct LeastMargins {
  std::size_t position = 0;
  std::array<double, 2> by_half_db{HUGE_VAL, HUGE_VAL};  ///< Of the even and the odd positions.
  double on_boresight_db = HUGE_VAL;                     ///< Of the receiver.
  double elsewhere_db = HUGE_VAL;  ///< At the other points that are tried between the positions.

  [[nodiscard]] double least_db() const { return std::min(by_half_db[0], by_half_db[1]); }

  /// A site is no sample of anything, and so counts in both halves.
  void add(std::size_t at, bool is_site, double margin_db) {
    if (margin_db < least_db()) position = at;
    for (std::size_t half = 0; half < by_half_db.size(); ++half) {
      if (at % 2 == half || is_site) by_half_db[half] = std::min(by_half_db[half], margin_db);
    }
  }

  [[nodiscard]] double error_db() const {
    if (std::isinf(least_db())) return 0.0;
    const double gap_db = std::abs(by_half_db[0] - by_half_db[1]);
    // Where the beam's own crossing is known, the halves differ mostly by their distance from it.
    const double sampling_db = on_boresight_db < least_db() ? least_db() - on_boresight_db : gap_db;
    return std::max(std::isfinite(sampling_db) ? sampling_db : 0.0, least_db() - elsewhere_db);
  }
};

}  // namespace

std::vector<WorstPosition> find_worst_positions(const ListedReceivers& receivers,
                                                const ListedReceiver& receiver) {
  const scene::ServiceArea& service_area = receivers.service_area();
  std::vector<LeastMargins> least(receivers.stations().criteria().size());
  const auto try_between = [&](std::size_t position, std::optional<geo::LatLon> point,
                               double LeastMargins::*known_db) {
    if (!point || !receivers.stations().can_stand_at(position, *point)) return;
    const std::vector<double> own_db =
        margins_db(receivers, receiver, position, receiver.paired_with(*point));
    for (std::size_t i = 0; i < least.size(); ++i)
      least[i].*known_db = std::min(least[i].*known_db, own_db[i]);
  };
  const std::vector<scene::Position>& positions = service_area.positions;
  std::array<geo::Course, 2> seen_by_receiver{};
  std::array<geo::Course, 2> seen_by_station{};
  for (std::size_t position = 0; position < positions.size(); ++position) {
    const Pairing pairing = receiver.paired_with(positions[position].point);
    const std::vector<double> own_db = margins_db(receivers, receiver, position, pairing);
    for (std::size_t i = 0; i < least.size(); ++i)
      least[i].add(position, position < service_area.shapes.sites.size(), own_db[i]);
    seen_by_receiver = {seen_by_receiver[1], from_boresight(pairing.back, receiver.mounting,
                                                            receiver.point, receiver.ground_m)};
    seen_by_station = {seen_by_station[1],
                       from_boresight(pairing.out, receivers.stations().mounting_at(position),
                                      pairing.station, 0.0)};
    if (position == 0 || positions[position].shape != positions[position - 1].shape) continue;
    const std::array ends{positions[position - 1].point, pairing.station};
    try_between(position, crossing(ends, seen_by_receiver, service_area.spacing_km),
                &LeastMargins::on_boresight_db);
    try_between(position, crossing(ends, seen_by_station, service_area.spacing_km),
                &LeastMargins::elsewhere_db);
  }
  try_between(positions.size() - 1, receivers.nearest_point(receiver), &LeastMargins::elsewhere_db);
  constexpr double close_db = 30.0;
  if (std::ranges::any_of(least,
                          [](const LeastMargins& one) { return one.least_db() < close_db; })) {
    for (const geo::LatLon corner : receivers.few_corners())
      try_between(positions.size() - 1, corner, &LeastMargins::elsewhere_db);
  }
  std::vector<WorstPosition> worst;
  worst.reserve(least.size());
  for (const LeastMargins& one : least) worst.push_back({one.position, one.error_db()});
  return worst;
}

}  // namespace guardband::studies::coordination
