#include "guardband/radio/spectrum/filter.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "guardband/core/units.hpp"

namespace guardband::radio {
namespace {

double rejection_between_db(FilterPoint near, FilterPoint far, double offset_mhz) {
  return std::lerp(near.rejection_db, far.rejection_db,
                   (offset_mhz - near.offset_mhz) / (far.offset_mhz - near.offset_mhz));
}

/// The mean power response of a stretch that is straight in decibels.
double mean_response(double from_db, double to_db) {
  const double nepers = std::abs(to_db - from_db) * (std::numbers::ln10 / 10.0);
  const double highest = core::from_db(-std::min(from_db, to_db));
  return nepers == 0.0 ? highest : highest * -std::expm1(-nepers) / nepers;
}

}  // namespace

Filter::Filter(std::string description, std::vector<FilterPoint> points, double insertion_loss_db)
    : description_(std::move(description)),
      points_(std::move(points)),
      insertion_loss_db_(insertion_loss_db) {}

double Filter::rejection_db(double offset_mhz) const {
  const auto far = std::ranges::upper_bound(points_, offset_mhz, {}, &FilterPoint::offset_mhz);
  if (far == points_.begin()) return insertion_loss_db_;
  if (far == points_.end()) return points_.back().rejection_db;
  return rejection_between_db(*(far - 1), *far, offset_mhz);
}

double Filter::passed_mhz(double from_mhz, double to_mhz) const {
  double sum_mhz = 0.0;
  auto far = std::ranges::upper_bound(points_, from_mhz, {}, &FilterPoint::offset_mhz);
  for (; far != points_.end() && from_mhz < to_mhz; ++far) {
    const double end_mhz = std::min(far->offset_mhz, to_mhz);
    if (end_mhz <= from_mhz) continue;
    sum_mhz +=
        (end_mhz - from_mhz) *
        (far == points_.begin() ? core::from_db(-insertion_loss_db_)
                                : mean_response(rejection_between_db(*(far - 1), *far, from_mhz),
                                                rejection_between_db(*(far - 1), *far, end_mhz)));
    from_mhz = end_mhz;
  }
  return sum_mhz + std::max(to_mhz - from_mhz, 0.0) * core::from_db(-points_.back().rejection_db);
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
