#pragma once

// Which of a list of real receivers does the station disturb, from any of its positions?

#include <memory>

#include "guardband/engine/study.hpp"
#include "scene/motion/service_area.hpp"

namespace guardband::studies::coordination {

[[nodiscard]] std::unique_ptr<engine::Study> read_links_study(
    const job::Section& job, const scene::ServiceArea& service_area, const scene::Ground& ground);

}  // namespace guardband::studies::coordination
