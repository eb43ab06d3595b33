#pragma once

// The tables of a result; docs/guide/coordination.md explains their columns.

#include "guardband/results/table.hpp"
#include "studies/coordination/area_census.hpp"
#include "studies/coordination/item_order.hpp"

namespace guardband::studies::coordination {

[[nodiscard]] results::Table areas_table(const Scenario& scenario, const engine::Partial& partial,
                                         const std::vector<CoordinationArea>& areas);
[[nodiscard]] results::Table roc_table(const Scenario& scenario,
                                       const std::vector<CoordinationArea>& areas);
[[nodiscard]] results::Table contours_table(const Scenario& scenario, const ItemOrder& items,
                                            const engine::Partial& partial);
[[nodiscard]] results::Table power_table(const Scenario& scenario, const engine::Partial& partial);
[[nodiscard]] results::Table positions_table(const scene::ServiceArea& service_area,
                                             const EarthStations& stations);
[[nodiscard]] results::Table service_area_table(const geo::Shapes& shapes);
[[nodiscard]] results::Table density_table(const Scenario& scenario);

}  // namespace guardband::studies::coordination
