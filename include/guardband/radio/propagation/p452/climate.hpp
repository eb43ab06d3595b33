#pragma once

// Radio meteorology and shares of time: Rec. ITU-R P.452-17, §3.2.1 and Attachment 3.

#include "guardband/core/units.hpp"
#include "guardband/radio/propagation/p452/inputs.hpp"

namespace guardband::radio::p452 {

template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real ten_to(Real exponent) {
  return exp(exponent * std::numbers::ln10);
}

/// For a base of zero or more and a positive exponent.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real raised(Real base, double exponent) {
  return exp(log(max(base, 1e-100)) * exponent);
}

/// tau, eq. (3a).
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real inland_weight(Real inland_run_km) {
  return 1.0 - exp(-4.12e-4 * raised(inland_run_km, 2.41));
}

/// log10 of beta_0, the percentage of time with ducts near the ground: eqs. (2) to (4).
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real log10_beta0(Real lat_deg, Real land_run_km, Real tau) {
  const Real log10_mu1 = min(
      0.2 * log10(ten_to(-land_run_km / (16.0 - 6.6 * tau)) + ten_to(-5.0 * (0.496 + 0.354 * tau))),
      0.0);
  const Real phi_deg = abs(lat_deg);
  return select(phi_deg <= 70.0, 1.67 - 0.015 * phi_deg + (0.065 + 0.0176 * phi_deg) * log10_mu1,
                std::log10(4.17) + 1.3 * log10_mu1);
}

/// The share of an average year that matches one of the worst month: eqs. (1) and (1a).
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real annual_pct(double worst_month_pct, Real lat_deg,
                                               Real sea_fraction) {
  const Real swing = raised(abs(cos(core::to_radians(2.0 * lat_deg))), 0.7);
  const Real log10_gl = 0.5 * log10(1.1 + select(abs(lat_deg) <= 45.0, swing, -swing));
  return max(ten_to((std::log10(worst_month_pct) + log10_gl - 0.186 * sea_fraction - 0.444) /
                    (0.816 + 0.078 * sea_fraction)),
             worst_month_pct / 12.0);
}

/// I(p/100), eq. (172), from log10 of a percentage up to 50.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE Real inverse_normal(Real log10_pct) {
  const Real t = sqrt((2.0 - log10_pct) * (2.0 * std::numbers::ln10));
  return polynomial(t, 2.515516698, 0.802853, 0.010328) /
             polynomial(t, 1.0, 1.432788, 0.189269, 0.001308) -
         t;
}

/// All that depends on the annual share of time alone.
template <class Real>
struct TimeTerms {
  Real log10_pct;
  Real log10_of_median;  ///< log10(p/50)
  Real inverse_normal;
  Real scatter_gain_db;  ///< The last term of eq. (45).
};

template <class Real>
[[nodiscard]] GUARDBAND_INLINE TimeTerms<Real> time_terms(Real pct) {
  const Real log10_of_median = log10(pct / TimeShare::max_pct);
  const Real log10_pct = log10_of_median + std::log10(TimeShare::max_pct);
  return {log10_pct, log10_of_median, inverse_normal(log10_pct),
          10.1 * raised(-log10_of_median, 0.7)};
}

/// For the worst month, whose annual share differs from path to path. It is held within the
/// model's range.
template <class Real>
[[nodiscard]] GUARDBAND_INLINE TimeTerms<Real> worst_month_terms(double pct, Real lat_deg,
                                                                 Real sea_fraction) {
  return time_terms(
      min(max(annual_pct(pct, lat_deg, sea_fraction), TimeShare::min_pct), TimeShare::max_pct));
}

}  // namespace guardband::radio::p452
