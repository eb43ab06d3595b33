#include "studies/monte_carlo/results/pattern_cuts.hpp"

#include <functional>
#include <set>

namespace guardband::studies::monte_carlo {
namespace {

using GainOfDirection = std::function<double(const radio::Direction<double>&)>;

void add_cuts(results::Table& table, const std::string& antenna, const GainOfDirection& gain_dbi) {
  constexpr int steps = 180;
  for (const bool is_vertical : {false, true}) {
    for (int step = -steps; step <= steps; ++step) {
      // Finer near the boresight, where a dish's beam is.
      const double angle_deg =
          (is_vertical ? 90.0 : 180.0) * step * std::abs(step) / (steps * steps);
      const auto facing =
          is_vertical ? radio::facing_deg(0.0, angle_deg) : radio::facing_deg(angle_deg, 0.0);
      table.add_row({antenna, is_vertical ? "vertical" : "horizontal", angle_deg,
                     gain_dbi(radio::along(facing))});
    }
  }
}

void add_array_cuts(results::Table& table, const std::string& antenna, const radio::Array& array) {
  const radio::Beam<double> beam =
      radio::beam_along(array, radio::Direction<double>{1.0, 0.0, 0.0});
  add_cuts(table, antenna, [&](const auto& direction) {
    return radio::total_dbi(radio::beam_gain(array, beam, direction));
  });
}

}  // namespace

results::Table pattern_cuts_table(const Scenario& scenario) {
  results::Table table("patterns", {{"antenna", "", results::ColumnType::text},
                                    {"plane", "", results::ColumnType::text},
                                    {"angle_deg", "deg"},
                                    {"gain_dbi", "dBi"}});
  add_array_cuts(table, "bs", scenario.network.bs.array);
  if (scenario.network.needs_user_links()) add_array_cuts(table, "ue", scenario.network.ue.array);
  std::set<std::string> shown_lists;
  for (const Neighbour& neighbour : scenario.neighbours) {
    // The first row stands for its list.
    if (neighbour.list_name && !shown_lists.insert(*neighbour.list_name).second) continue;
    add_cuts(table, neighbour.station.name, [&](const auto& direction) {
      return radio::pattern_gain_dbi(neighbour.station.gains, direction);
    });
  }
  return table;
}

}  // namespace guardband::studies::monte_carlo
