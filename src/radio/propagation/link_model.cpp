#include "guardband/radio/propagation/link_model.hpp"

#include <algorithm>
#include <cmath>

#include "guardband/radio/propagation/free_space.hpp"

namespace guardband::radio {
namespace {

/// TR 38.901, Table 7.4.1-1, note 1, with an environment height of 1 m and its c of 3e8 m/s.
double log10_breakpoint_of(const LinkGeometry& link) {
  const double ground_m = 4.0 * std::max(link.bs_height_m - 1.0, 0.0) *
                          std::max(link.ue_height_m - 1.0, 0.0) * link.freq_mhz / 300.0;
  return log10(std::max(std::hypot(ground_m, link.bs_height_m - link.ue_height_m), 1.0));
}

}  // namespace

LogDistanceLaw abg_law(double alpha, double beta_db, double gamma, double shadowing_db,
                       double freq_mhz) {
  return {beta_db + 10.0 * gamma * log10(freq_mhz / 1000.0), 10.0 * alpha, shadowing_db};
}

LogDistanceLaw close_in_law(double exponent, double shadowing_db, double freq_mhz) {
  return {free_space_loss_db(1.0, freq_mhz), 10.0 * exponent, shadowing_db};
}

LinkModel uma_model(const LinkGeometry& link, LinkForm form) {
  const double high_user_db = 0.6 * (link.ue_height_m - 1.5);
  return {.clear = form == LinkForm::sharc ? abg_law(2.0, 32.45, 2.0, 4.0, link.freq_mhz)
                                           : abg_law(2.2, 28.0, 2.0, 4.0, link.freq_mhz),
          .obstructed = abg_law(3.908, 13.54 - high_user_db, 2.0, 6.0, link.freq_mhz),
          .log10_breakpoint = log10_breakpoint_of(link),
          .sight = LinkModel::Sight::street,
          .los_distance_m = 18.0,
          .los_decay_m = 63.0,
          .high_user_factor = std::pow(std::max(link.ue_height_m - 13.0, 0.0) / 10.0, 1.5)};
}

LinkModel umi_model(const LinkGeometry& link, LinkForm form, double los_distance_m) {
  const bool is_sharc = form == LinkForm::sharc;
  const double high_user_db = 0.3 * (link.ue_height_m - 1.5);
  return {.clear = abg_law(2.1, is_sharc ? 32.45 : 32.4, 2.0, 4.0, link.freq_mhz),
          .obstructed =
              abg_law(3.53, (is_sharc ? 26.35 : 22.4) - high_user_db, 2.13, 7.82, link.freq_mhz),
          .log10_breakpoint = log10_breakpoint_of(link),
          .sight = LinkModel::Sight::street,
          .los_distance_m = std::max(los_distance_m, 1e-9),
          .los_decay_m = 36.0};
}

LinkModel rma_model(double bs_height_m, double ue_height_m, const Countryside& land) {
  return {.rural = rural_link(bs_height_m, ue_height_m, land)};
}

LinkModel indoor_office_model(double freq_mhz) {
  return {.clear = abg_law(1.73, 32.4, 2.0, 3.0, freq_mhz),
          .obstructed = abg_law(3.83, 17.3, 2.49, 8.03, freq_mhz),
          .sight = LinkModel::Sight::office};
}

LinkModel single_law_model(const LogDistanceLaw& law) { return {.clear = law, .obstructed = law}; }

LinkModel free_space_model(double freq_mhz) {
  return single_law_model(close_in_law(2.0, 0.0, freq_mhz));
}

}  // namespace guardband::radio
