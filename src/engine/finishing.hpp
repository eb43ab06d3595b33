#pragma once

#include <cstddef>
#include <vector>

#include "engine/case_state.hpp"
#include "engine/dispatch.hpp"
#include "engine/stored_bytes.hpp"

namespace guardband::engine {

/// A finished tile, compressed as the result will hold it. It waits on the rank that made it.
struct MapChunk {
  struct Place {
    std::size_t case_index = 0;
    std::size_t map = 0;  ///< Among the maps of that case.
    results::TileIndex tile;
  };
  Place place;
  StoredBytes bytes;
};

/// Gives rank 0 the findings of a case whose items are done. Their maps cannot be read: the cells
/// are added to the `chunks` of the context's ranks, which all call it.
[[nodiscard]] results::Findings finish_case(const RoundContext& context, const Study& study,
                                            std::size_t case_index, CaseState& state,
                                            std::vector<MapChunk>& chunks);

}  // namespace guardband::engine
