#include <fmt/core.h>

#include <cmath>

#include "guardband/core/units.hpp"
#include "guardband/radio/spectrum/filter.hpp"
#include "studies/separation/analysis.hpp"

namespace guardband::studies::separation {
namespace {

/// At the LNB's input: eqs. 1 and 2.
double system_temp_k(double antenna_temp_k, double loss_db, double noise_figure_db) {
  constexpr double ambient_k = 290.0;
  const double loss = core::from_db(loss_db);
  return (antenna_temp_k + ambient_k * (loss - 1.0)) / loss +
         ambient_k * (core::from_db(noise_figure_db) - 1.0);
}

double filter_loss_db(const job::Section& job) {
  const job::Section victim = job.table("victim");
  // A receiver with a bandwidth and no filter is perfectly selective, which "none" is not.
  if (!victim.has("filter") && victim.has("bandwidth_mhz")) return 0.0;
  victim.apply_preset({{"filter", "none"}});
  const double low_mhz = victim.has("freq_mhz")
                             ? victim.number("freq_mhz") - victim.number("bandwidth_mhz") / 2.0
                             : job.number("freq_mhz");
  const double width_mhz = victim.optional_number("bandwidth_mhz").value_or(INFINITY);
  const double loss_db =
      radio::read_band_filter(victim, low_mhz, low_mhz + width_mhz).lower.insertion_loss_db();
  if (loss_db != radio::read_filter(victim, low_mhz).insertion_loss_db()) {
    victim.warn("filter",
                "its curve says nothing of the pass band, so G/T is taken without its loss; give "
                "g_over_t.insertion_loss_db");
  }
  return loss_db;
}

}  // namespace

void answer_g_over_t(const job::Section& job, results::Findings& findings) {
  const job::Section chain = job.table("g_over_t");
  const double loss_db =
      chain.has("insertion_loss_db") ? chain.number("insertion_loss_db") : filter_loss_db(job);
  const double antenna_temp_k = chain.number("antenna_temp_k");
  const double noise_figure_db = chain.number("noise_figure_db");
  const double temp_k = system_temp_k(antenna_temp_k, loss_db, noise_figure_db);
  const double reference_k = system_temp_k(
      antenna_temp_k, 0.0, chain.number_or("reference_noise_figure_db", noise_figure_db));
  const double change_db = core::to_db(reference_k / temp_k) - loss_db;  // eqs. 3 and 4

  results::Table table("g_over_t",
                       {{"insertion_loss_db", "dB"}, {"system_temp_k", "K"}, {"change_db", "dB"}});
  table.add_row({loss_db, temp_k, change_db});
  findings.tables.push_back(std::move(table));
  findings.summary.push_back(fmt::format("G/T changes by {:.2f} dB.", change_db));
}

}  // namespace guardband::studies::separation
