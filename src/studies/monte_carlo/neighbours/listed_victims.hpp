#pragma once

// A [victim] with a `list` stands for one victim in each row.

#include "studies/monte_carlo/neighbours/neighbour.hpp"

namespace guardband::studies::monte_carlo {

/// The victim's table as each row has it. Refuses more than `limit` rows.
[[nodiscard]] std::vector<job::Section> listed_victim_tables(const job::Section& job,
                                                             const job::Section& victim,
                                                             std::size_t limit);

/// Does for all the victims of one list what read_neighbour does for any other by itself.
void check_listed_victims(const job::Section& victim, const scene::Topology& topology,
                          std::span<Neighbour> neighbours);

}  // namespace guardband::studies::monte_carlo
