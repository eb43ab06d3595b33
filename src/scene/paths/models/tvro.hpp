#pragma once

#include <optional>
#include <string_view>

#include "guardband/radio/propagation/tvro.hpp"

namespace guardband::scene {

inline constexpr std::string_view tvro_edition = "TVRO, Fernandes and Linhares 2017";

/// Absent if the model is not one of TVRO's.
[[nodiscard]] inline std::optional<radio::TvroTown> tvro_town(std::string_view model) {
  if (model == "TVRO-urban") return radio::tvro_urban;
  if (model == "TVRO-suburban") return radio::tvro_suburban;
  return std::nullopt;
}

}  // namespace guardband::scene
