#pragma once

// Loss between a base station and a user. UMa, UMi and the indoor office of 3GPP TR 38.901 (Tables
// 7.4.1-1 and 7.4.2-1), the ABG and CI models and free space all have one form, so one kernel
// serves them. RMa has terms of its own.

#include <limits>
#include <optional>

#include "guardband/core/maths.hpp"
#include "guardband/radio/propagation/rma.hpp"

namespace guardband::radio {

/// A loss that is a straight line in log10 of the distance in metres.
struct LogDistanceLaw {
  double at_1_m_db = 0.0;
  double db_per_decade = 0.0;
  double shadowing_db = 0.0;  ///< Standard deviation.
};

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real median_loss_db(Real log10_distance_m,
                                                   const LogDistanceLaw& law) {
  return log10_distance_m * law.db_per_decade + law.at_1_m_db;
}

/// 10 alpha log10(d) + beta + 10 gamma log10(f), with d in metres and f in GHz.
[[nodiscard]] LogDistanceLaw abg_law(double alpha, double beta_db, double gamma,
                                     double shadowing_db, double freq_mhz);

/// The close-in (CI) law: free space at 1 m, and 10 n log10(d) beyond.
[[nodiscard]] LogDistanceLaw close_in_law(double exponent, double shadowing_db, double freq_mhz);

struct LinkModel {
  enum class Sight { always, street, office, fixed_chance };

  LogDistanceLaw clear;
  LogDistanceLaw obstructed;
  /// Of the slant distance in metres beyond which the clear loss rises by 40 dB a decade.
  double log10_breakpoint = std::numeric_limits<float>::max();
  Sight sight = Sight::always;
  double los_distance_m = 0.0;               ///< A street link is always clear within it.
  double los_decay_m = 1.0;                  ///< Of the chance that a longer one is.
  double high_user_factor = 0.0;             ///< C'(h_UT) of UMa.
  double clear_chance = 1.0;                 ///< With Sight::fixed_chance.
  std::optional<RuralLink<double>> rural{};  ///< If set, it stands for all the above.
};

/// SHARC keeps constants from before TR 38.901 V14; docs/methods/link-models.md lists them.
enum class LinkForm { tr38901, sharc };

struct LinkGeometry {
  double freq_mhz = 0.0;
  double bs_height_m = 0.0;
  double ue_height_m = 0.0;
};

[[nodiscard]] LinkModel uma_model(const LinkGeometry& link, LinkForm form);
[[nodiscard]] LinkModel umi_model(const LinkGeometry& link, LinkForm form,
                                  double los_distance_m = 18.0);
[[nodiscard]] LinkModel rma_model(double bs_height_m, double ue_height_m, const Countryside& land);
/// The mixed office.
[[nodiscard]] LinkModel indoor_office_model(double freq_mhz);
/// One law at every distance, such as abg_law.
[[nodiscard]] LinkModel single_law_model(const LogDistanceLaw& law);
[[nodiscard]] LinkModel free_space_model(double freq_mhz);

/// For a model that is `rural`. `log10_slant_m` is of the distance in three dimensions.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE RuralLosses<Real> rural_losses(Real log10_slant_m,
                                                              const LinkModel& model) {
  return rural_losses(exp(log10_slant_m * std::numbers::ln10), log10_slant_m, *model.rural);
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real clear_loss_db(Real log10_slant_m, const LinkModel& model) {
  if (model.rural) return rural_losses(log10_slant_m, model).clear_db;
  return median_loss_db(log10_slant_m, model.clear) +
         max(log10_slant_m - model.log10_breakpoint, 0.0) * (40.0 - model.clear.db_per_decade);
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real obstructed_loss_db(Real log10_slant_m, const LinkModel& model) {
  if (model.rural) return rural_losses(log10_slant_m, model).obstructed_db;
  return max(median_loss_db(log10_slant_m, model.obstructed), clear_loss_db(log10_slant_m, model));
}

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real los_probability(Real ground_m, const LinkModel& model) {
  if (model.rural) return rural_los_probability(ground_m);
  if (model.sight == LinkModel::Sight::always) return Real(1.0);
  if (model.sight == LinkModel::Sight::fixed_chance) return Real(model.clear_chance);
  if (model.sight == LinkModel::Sight::office) {
    const auto is_near = ground_m < 6.5;
    return select(is_near, Real(1.0), Real(0.32)) *
           exp(select(is_near, min(1.2 - ground_m, 0.0) * (1.0 / 4.7),
                      (6.5 - ground_m) * (1.0 / 32.6)));
  }
  const Real sure = model.los_distance_m / max(ground_m, model.los_distance_m);
  const Real street = sure + (1.0 - sure) * exp(ground_m * (-1.0 / model.los_decay_m));
  if (model.high_user_factor == 0.0) return street;
  const Real hectometres = ground_m * 0.01;
  const Real raised = hectometres * square(hectometres) * exp(ground_m * (-1.0 / 150.0));
  return min(street * (1.0 + raised * (1.25 * model.high_user_factor)), 1.0);
}

/// The loss of one link. `is_clear` is a uniform draw < los_probability; `deviate` is standard
/// normal, or zero for no shadowing.
template <class Real, class Condition>
[[nodiscard]] GUARDBAND_INLINE Real link_loss_db(Real log10_slant_m, Condition is_clear,
                                                 Real deviate, const LinkModel& model) {
  if (model.rural) return rural_loss_db(rural_losses(log10_slant_m, model), is_clear, deviate);
  return select(is_clear, clear_loss_db(log10_slant_m, model) + deviate * model.clear.shadowing_db,
                obstructed_loss_db(log10_slant_m, model) + deviate * model.obstructed.shadowing_db);
}

}  // namespace guardband::radio
