#include "guardband/radio/spectrum/filter.hpp"

#include <cmath>
#include <utility>

#include "guardband/core/units.hpp"

namespace guardband::radio {
namespace {

core::Curve response_of(const std::vector<FilterPoint>& points, double insertion_loss_db) {
  std::vector<core::Curve::Point> response{{points.front().offset_mhz, -insertion_loss_db}};
  for (const FilterPoint& point : points)
    response.push_back({point.offset_mhz, -point.rejection_db});
  return core::Curve(std::move(response));
}

}  // namespace

Filter::Filter(std::string description, std::vector<FilterPoint> points, double insertion_loss_db)
    : description_(std::move(description)),
      points_(std::move(points)),
      insertion_loss_db_(insertion_loss_db),
      response_(response_of(points_, insertion_loss_db)) {}

double Filter::rejection_db(double offset_mhz) const { return -response_.level_db(offset_mhz); }

double Filter::passed_mhz(double from_mhz, double to_mhz) const {
  return response_.integral(from_mhz, to_mhz);
}

bool Filter::is_specified(double offset_mhz) const {
  constexpr double rounding_mhz = 1e-9;  // of a file's frequencies in other units
  return offset_mhz >= points_.front().offset_mhz - rounding_mhz;
}

// Anatel, "Estudos de Convivência entre Sistemas IMT-2020 e Sistemas FSS Profissionais" (2020):
// the standard curve is a fit to table 7, the enhanced one is footnote 10, the losses are table 10.
const std::vector<NamedFilter>& named_filters() {
  static const std::vector<FilterPoint> standard{{0, 1.4},    {10, 1.4},   {20, 5.6},   {30, 16.3},
                                                 {40, 22.9},  {50, 27.9},  {60, 31.4},  {70, 36.1},
                                                 {80, 42.4},  {90, 49.1},  {100, 54.8}, {110, 59.2},
                                                 {120, 60.8}, {140, 67.9}, {220, 82.3}};
  static const std::vector<NamedFilter> filters{
      {"none", {"none", {{0, 0}}, 0.0}},
      {"waveguide-standard",
       {"waveguide-standard: a fit to Anatel's distances (2020), not a datasheet", standard, 0.5}},
      {"waveguide-enhanced",
       {"waveguide-enhanced: 60 dB from 20 MHz outwards (Anatel, 2020)", {{20, 60}}, 1.3}}};
  return filters;
}

}  // namespace guardband::radio
