#include "guardband/radio/propagation/hata.hpp"

#include "api/calculators/calculators.hpp"
#include "guardband/core/normal.hpp"

namespace guardband::api {
namespace {

Terms evaluate_hata(const job::Section& in) {
  namespace hata = radio::hata;
  const hata::Model model(hata::read_conditions(in, in.number("freq_mhz")));
  const double ground_m = 1000.0 * in.number("distance_km");
  const double tx_m = in.number("tx_height_m");
  const double rx_m = in.number("rx_height_m");
  const hata::Link<double> link = hata::link_of(ground_m, tx_m, rx_m);
  if (ground_m < link.ground_m && link.higher_m == link.lower_m)
    in.fail("distance_km", "puts both antennas in one place");
  hata::check_heights(in, "", min(tx_m, rx_m), max(tx_m, rx_m), model);
  hata::check_distance(in, "distance_km", ground_m, model);

  const auto indoor_ends = static_cast<double>(in.whole_number("indoor_ends"));
  const double median_db = hata::median_loss_db(link, model) + indoor_ends * hata::wall_loss_db;
  const double shadowing_db = hata::shadowing_db(ground_m, indoor_ends, model);
  const double deviate = core::normal_quantile(in.number("location_pct") / 100.0);
  return {{"loss_db", median_db + deviate * shadowing_db},
          {"median_db", median_db},
          {"shadowing_db", shadowing_db},
          {"free_space_db", hata::free_space_db(link, model)}};
}

}  // namespace

Calculator hata_calculator() {
  const job::Keys own{
      frequency_key(radio::hata::freq_range_mhz.min, radio::hata::freq_range_mhz.max),
      job::number("distance_km", {0, radio::hata::max_distance_m / 1000.0},
                  "Distance along the ground."),
      job::number("tx_height_m", {0, 1000}, "Of the transmitter, above the ground."),
      job::number("rx_height_m", {0, 1000}, "Of the receiver, above the ground."),
      job::number("location_pct", {0.001, 99.999},
                  "Percentage of locations at which the loss is not exceeded.")
          .with_default("50")};
  return {"hata", "Extended Hata as in SEAMCAT of 2009, unverified against ERC Report 68",
          "freq_mhz=900 distance_km=1 tx_height_m=30 rx_height_m=1.5 environment=urban",
          job::joined(own, radio::hata::keys()), evaluate_hata};
}

}  // namespace guardband::api
