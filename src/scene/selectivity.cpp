#include "scene/selectivity.hpp"

#include <fmt/core.h>

#include <limits>

#include "guardband/core/units.hpp"

namespace guardband::scene {
namespace {

/// The filter's response, integrated between two frequencies.
double filtered_mhz(const Selectivity& selectivity, double from_mhz, double to_mhz) {
  constexpr double rounding_mhz = 1e-9;
  if (to_mhz - from_mhz < rounding_mhz) return 0.0;
  if (!selectivity.filter) return to_mhz - from_mhz;
  const double low_mhz = selectivity.band.low_mhz();
  const double high_mhz = selectivity.high_mhz();
  const double centre_mhz = 0.5 * (low_mhz + high_mhz);
  return selectivity.filter->lower.passed_mhz(low_mhz - min(to_mhz, centre_mhz),
                                              low_mhz - from_mhz) +
         (to_mhz > centre_mhz ? selectivity.filter->upper.passed_mhz(
                                    max(from_mhz, centre_mhz) - high_mhz, to_mhz - high_mhz)
                              : 0.0);
}

/// A carrier reaches from `near_mhz` to `far_mhz` beyond the edge of the pass band.
void check_skirt(const job::Section& receiver, const radio::Filter& skirt, std::string_view side,
                 double near_mhz, double far_mhz) {
  const radio::FilterPoint last = skirt.points().back();
  if (!skirt.is_specified(max(near_mhz, 0.0))) {
    receiver.warn(
        "filter",
        fmt::format(
            "its curve starts {:g} MHz {} the pass band; only {:g} dB is taken nearer to it",
            skirt.points().front().offset_mhz, side, skirt.insertion_loss_db()));
  }
  // A filter of one point that the job names means that rejection from there on.
  const bool is_meant_to_hold =
      skirt.points().size() == 1 &&
      (receiver.kind("filter") == job::Kind::choice || last.offset_mhz > 0.0);
  if (far_mhz > last.offset_mhz + 1e-6 && !is_meant_to_hold) {
    receiver.warn("filter",
                  fmt::format("its curve ends {:g} MHz {} the pass band; {:g} dB is taken beyond",
                              last.offset_mhz, side, last.rejection_db));
  }
}

}  // namespace

double Selectivity::high_mhz() const {
  return width == Width::open_above ? std::numeric_limits<double>::infinity() : band.high_mhz();
}

double Selectivity::passed_inside_mhz(const radio::Band& signal) const {
  return filtered_mhz(*this, max(signal.low_mhz(), band.low_mhz()),
                      min(signal.high_mhz(), high_mhz()));
}

double Selectivity::passed_outside_mhz(const radio::Band& signal) const {
  if (!filter && !acs_db) return 0.0;
  const double above_mhz =
      signal.high_mhz() > high_mhz()
          ? filtered_mhz(*this, max(signal.low_mhz(), high_mhz()), signal.high_mhz())
          : 0.0;
  return (filtered_mhz(*this, signal.low_mhz(), min(signal.high_mhz(), band.low_mhz())) +
          above_mhz) *
         core::from_db(-acs_db.value_or(0.0));
}

double Selectivity::passed_mw(const Carrier& carrier) const {
  return carrier.power_mw *
         (carrier_weight * passed_inside_mhz(carrier.band) + passed_outside_mhz(carrier.band)) /
         carrier.band.width_mhz;
}

void Selectivity::add_edition(std::vector<results::ModelEdition>& editions) const {
  if (filter) editions.push_back({"filter", filter->lower.description()});
}

CoupledPower coupled_power(const Emission& emission, const Selectivity& selectivity) {
  CoupledPower power;
  for (const Carrier& carrier : emission.carriers)
    power.carrier_mw += selectivity.passed_mw(carrier);
  const radio::Band& band = selectivity.band;
  power.unwanted_mw =
      (emission.unwanted_mw(band) + emission.tone_mw) *
      (selectivity.filter ? selectivity.passed_inside_mhz(band) / band.width_mhz : 1.0);
  return power;
}

job::Keys selectivity_keys() {
  job::Key filter = radio::filter_key();
  filter.default_toml.clear();
  return {filter, job::number("acs_db", {0, 200},
                              "The rejection of all that lies outside the band. With neither this "
                              "nor a filter, it is perfect.")};
}

Selectivity read_selectivity(const job::Section& receiver, const radio::Band& band,
                             Selectivity::Width width) {
  Selectivity selectivity{
      .band = band, .width = width, .acs_db = receiver.optional_number("acs_db")};
  if (receiver.has("filter"))
    selectivity.filter = radio::read_band_filter(receiver, band.low_mhz(), selectivity.high_mhz());
  constexpr double most_usual_loss_db = 6.0;
  const double loss_db = -core::to_db(selectivity.passed_inside_mhz(band) / band.width_mhz);
  if (width == Selectivity::Width::stated && loss_db > most_usual_loss_db) {
    receiver.warn("filter",
                  fmt::format("it takes {:.1f} dB off the receiver's own band, and so off the "
                              "interference there; is it the filter of another band?",
                              loss_db));
  }
  return selectivity;
}

void check_selectivity(const job::Section& receiver, const Selectivity& selectivity,
                       const radio::Band& carrier) {
  constexpr double rounding_mhz = 1e-9;
  const double below_mhz = selectivity.band.low_mhz() - carrier.low_mhz();
  const double above_mhz = carrier.high_mhz() - selectivity.high_mhz();
  if (!selectivity.filter) {
    const bool is_in_band = selectivity.width == Selectivity::Width::open_above
                                ? selectivity.passed_inside_mhz(carrier) > 0.0
                                : are_co_channel(carrier, selectivity.band);
    if (!selectivity.acs_db && !is_in_band) {
      receiver.assume(
          "the receiver rejects the neighbouring channel perfectly; give it a filter or acs_db");
    }
    return;
  }
  if (below_mhz > rounding_mhz)
    check_skirt(receiver, selectivity.filter->lower, "below", below_mhz - carrier.width_mhz,
                below_mhz);
  if (above_mhz <= rounding_mhz) return;
  check_skirt(receiver, selectivity.filter->upper, "above", above_mhz - carrier.width_mhz,
              above_mhz);
  if (selectivity.filter->is_mirrored &&
      selectivity.filter->upper.points().back().rejection_db > 0.0) {
    receiver.assume(
        "the filter's upper skirt mirrors its lower one; give its curve by frequency if they "
        "differ");
  }
}

}  // namespace guardband::scene
