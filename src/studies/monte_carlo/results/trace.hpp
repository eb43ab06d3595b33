#pragma once

#include <vector>

#include "guardband/results/table.hpp"
#include "scene/paths/path_query.hpp"
#include "studies/monte_carlo/scenario.hpp"

namespace guardband::studies::monte_carlo {

/// Every term of one snapshot.
struct Trace {
  static constexpr std::size_t max_links = 1'000'000;
  static constexpr std::size_t max_terminals = 5000;

  /// Between a beam, or a single element, and a neighbour.
  struct NeighbourLink {
    std::size_t subject;
    bool is_user;
    bool is_focused;
    double station;
    std::uint32_t user;
    std::array<double, 3> place_m;
    double indoors;
    double power_dbm;
    double gain_dbi;
    double elevation_deg;
    double distance_m;
    scene::PathLoss<double> loss;
    double other_losses_db;
    double neighbour_gain_dbi;
    double user_distance_m;
    double coupling_loss_db;
    double freq_mhz;
    double time_pct;
    geo::PlanePoint neighbour_point;
  };

  struct PlacedTerminal {
    bool is_user;
    double station;
    double x_m;
    double y_m;
    SinCos<double> azimuth;
  };

  /// Throws past max_links.
  void add_link(const NeighbourLink& link);
  /// Keeps the first max_terminals.
  void add_terminal(const PlacedTerminal& terminal);

  scene::LinkDirection drawn_link = scene::LinkDirection::downlink;
  std::vector<NeighbourLink> links{};
  std::vector<PlacedTerminal> terminals{};
  std::vector<double> interference_dbw{};  ///< Into each victim.
};

[[nodiscard]] Trace trace_of(const Scenario& scenario, std::uint64_t snapshot);

/// One snapshot's link budget, a row for each link.
[[nodiscard]] results::Table replay_table(const Scenario& scenario, std::uint64_t snapshot);

}  // namespace guardband::studies::monte_carlo
