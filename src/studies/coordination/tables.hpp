#pragma once

// The tables of a result; docs/guide/coordination.md explains their columns.

#include "guardband/results/table.hpp"
#include "studies/coordination/area_census.hpp"

namespace guardband::studies::coordination {

[[nodiscard]] results::Table areas_table(const Scenario& scenario, const engine::Partial& partial,
                                         const std::vector<CoordinationArea>& areas);
[[nodiscard]] results::Table roc_table(const Scenario& scenario,
                                       const std::vector<CoordinationArea>& areas,
                                       const CoveredArea& region);
/// Without its rows, which `add_contour` adds.
[[nodiscard]] results::Table contours_table();
void add_contour(const Scenario& scenario, std::size_t position, double azimuth_deg,
                 std::size_t criterion, std::size_t last_sample, results::Table& table);

[[nodiscard]] results::Table power_table(const Scenario& scenario, const engine::Partial& partial);
[[nodiscard]] results::Table positions_table(const scene::ServiceArea& service_area,
                                             const EarthStations& stations);
[[nodiscard]] results::Table service_area_table(const geo::Shapes& shapes);
[[nodiscard]] results::Table density_table(const Scenario& scenario);

}  // namespace guardband::studies::coordination
