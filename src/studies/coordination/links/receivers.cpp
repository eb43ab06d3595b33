#include "studies/coordination/links/receivers.hpp"

#include <algorithm>

namespace guardband::studies::coordination {

ListedReceivers::ListedReceivers(const job::Section& job, scene::ServiceArea service_area,
                                 scene::Ground ground)
    : service_area_(std::move(service_area)),
      ground_(std::move(ground)),
      stations_(job, service_area_, ground_, read_list(job.table("receiver"))) {
  check_paths(job.table("path"));
  if (service_area_.spacing_km == 0.0) return;
  geo::Shapes lines = service_area_.shapes;
  lines.sites.clear();
  to_lines_.emplace(lines);
  for (const geo::Route& route : lines.routes)
    few_corners_.insert(few_corners_.end(), route.points.begin(), route.points.end());
  for (const geo::Polygon& polygon : lines.polygons) {
    for (const geo::Ring& ring : polygon.rings)
      few_corners_.insert(few_corners_.end(), ring.begin(), ring.end());
  }
  constexpr std::size_t always_few = 64;
  if (few_corners_.size() > always_few + service_area_.positions.size()) few_corners_ = {};
}

FarEnds ListedReceivers::read_list(const job::Section& table) {
  const geo::SiteTable sites = scene::read_receiver_list(table, max_count);
  // Before any height is looked up, so that all missing tiles are named at once.
  terrain_notes_ = ground_.require_between(service_area_.points(), sites.points());
  std::vector<std::string> names = scene::distinct_names(sites);
  scene::Distinct<scene::OwnRadio> radios(max_radio_pairs, "radios");
  double highest_m = 0.0;
  for (std::size_t site = 0; site < sites.size(); ++site) {
    const geo::LatLon point = sites.points()[site];
    Mounting mounting = read_mounting(table, {&sites, site}, ground_, true);
    if (!mounting.pointing.azimuth_deg && !mounting.pointing.satellite_lon_deg)
      mounting.path_left_deg = table.number("azimuth_offset_deg");
    highest_m =
        std::max(highest_m, check_mounting(table, {&sites, site}, mounting, ground_, point));
    // A height above the ground needs no terrain, whose tiles a list reaches in no order.
    const double ground_m = mounting.height.is_above_sea_level ? ground_.height_m(point) : 0.0;
    receivers_.push_back({std::move(names[site]), point, mounting, ground_m,
                          radios.index_of(scene::own_radio(sites, site), sites.location(site))});
  }
  return {radios.entries(), highest_m};
}

void ListedReceivers::check_paths(const job::Section& path) {
  const scene::InterferencePath& first = stations_.all().front().link.paths.first();
  const std::vector<scene::Position>& positions = service_area_.positions;
  // One check, of the lowest antennas on the longest path, stands for all.
  scene::PathQuery<double> query{.height_m = first.setting().lowest_local_m(),
                                 .remote_height_m = first.setting().remote_height_m};
  double shortest_m = HUGE_VAL;
  for (const ListedReceiver& receiver : receivers_) {
    query.remote_height_m =
        std::min(query.remote_height_m, receiver.mounting.height.above(receiver.ground_m));
    for (const scene::Position& end :
         {positions.front(), positions[positions.size() / 2], positions.back()}) {
      const double ground_m = 1000.0 * geo::course(end.point, receiver.point).distance_km;
      query.ground_m = std::max(query.ground_m, ground_m);
      shortest_m = std::min(shortest_m, ground_m);
    }
  }
  first.check_length(path, query);
  first.check_shortest(path, shortest_m);
}

std::vector<std::vector<scene::Budget>> ListedReceivers::budgets(const ListedReceiver& receiver,
                                                                 std::size_t position,
                                                                 const Pairing& pairing) const {
  geo::Course course = pairing.out;
  course.distance_km = std::max(course.distance_km, shortest_path_km);
  const Mounting& mounting = receiver.mounting;
  return stations_.budgets(
      position, pairing.station,
      {receiver.point, course, mounting.height.above(receiver.ground_m),
       mounting.aim_along(pairing.back.azimuth_deg, receiver.point, receiver.ground_m),
       receiver.radio});
}

}  // namespace guardband::studies::coordination
