#pragma once

#include "api/calculators/calculator.hpp"

namespace guardband::api {

[[nodiscard]] inline job::Key frequency_key(double from_mhz, double to_mhz) {
  return job::number("freq_mhz", {from_mhz, to_mhz}, "Frequency.");
}

/// Only a dish that is given by its diameter needs a frequency.
[[nodiscard]] inline double frequency_for_pattern_mhz(const job::Section& in) {
  return in.has("diameter_m") || in.has("freq_mhz") ? in.number("freq_mhz") : 1.0;
}

using CalculatorMaker = Calculator();

CalculatorMaker abg_calculator;
CalculatorMaker antenna_calculator;
CalculatorMaker free_space_calculator;
CalculatorMaker hata_calculator;
CalculatorMaker indoor_office_calculator;
CalculatorMaker itm_calculator;
CalculatorMaker link_calculator;
CalculatorMaker m2101_calculator;
CalculatorMaker mask_calculator;
CalculatorMaker p452_calculator;
CalculatorMaker p528_calculator;
CalculatorMaker p619_calculator;
CalculatorMaker p676_calculator;
CalculatorMaker p676_slant_calculator;
CalculatorMaker p835_calculator;
CalculatorMaker p1411_calculator;
CalculatorMaker p1546_calculator;
CalculatorMaker p1812_calculator;
CalculatorMaker p2108_earth_space_calculator;
CalculatorMaker p2108_height_gain_calculator;
CalculatorMaker p2108_terrestrial_calculator;
CalculatorMaker p2109_calculator;
CalculatorMaker rma_calculator;
CalculatorMaker rooftop_calculator;
CalculatorMaker scintillation_calculator;
CalculatorMaker uma_calculator;
CalculatorMaker umi_calculator;

}  // namespace guardband::api
