#pragma once

#include "guardband/radio/propagation/itm.hpp"

namespace guardband::radio::itm {

[[nodiscard]] Reference reference_of(const Geometry& path, const Model::Wave& wave);

}  // namespace guardband::radio::itm
