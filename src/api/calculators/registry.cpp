#include "api/calculators/calculators.hpp"

namespace guardband::api {

std::vector<Calculator> calculators() {
  // clang-format off
  return {
      link_calculator(),
      antenna_calculator(),
      m2101_calculator(),
      mask_calculator(),
      free_space_calculator(),
      uma_calculator(),
      umi_calculator(),
      rma_calculator(),
      indoor_office_calculator(),
      abg_calculator(),
      hata_calculator(),
      itm_calculator(),
      p1411_calculator(),
      rooftop_calculator(),
      p452_calculator(),
      p528_calculator(),
      p1546_calculator(),
      p1812_calculator(),
      p619_calculator(),
      scintillation_calculator(),
      p676_calculator(),
      p676_slant_calculator(),
      p835_calculator(),
      p2108_height_gain_calculator(),
      p2108_terrestrial_calculator(),
      p2108_earth_space_calculator(),
      p2109_calculator(),
  };
  // clang-format on
}

}  // namespace guardband::api
