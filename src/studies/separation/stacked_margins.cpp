#include <fmt/core.h>

#include <cmath>

#include "guardband/core/normal.hpp"
#include "studies/separation/analysis.hpp"

namespace guardband::studies::separation {

void answer_stacked_margins(const job::Section& margins, results::Findings& findings) {
  const std::vector<double> terms_db = margins.numbers("std_db");
  const double deviations = margins.number("deviations");
  double stacked_db = 0.0;
  double std_of_sum_db = 0.0;
  for (const double std_db : terms_db) {
    stacked_db += deviations * std_db;
    std_of_sum_db = std::hypot(std_of_sum_db, std_db);
  }
  const std::size_t count = terms_db.size();
  const double each_pct = 100.0 * core::normal_cdf(deviations);
  const double together_pct = 100.0 * core::normal_cdf(stacked_db / std_of_sum_db);
  results::Table table("margins", {{"terms", "", results::ColumnType::integer},
                                   {"each_pct", "%"},
                                   {"together_pct", "%"},
                                   {"stacked_db", "dB"},
                                   {"sufficient_db", "dB"}});
  table.add_row(
      {static_cast<double>(count), each_pct, together_pct, stacked_db, deviations * std_of_sum_db});
  findings.tables.push_back(std::move(table));
  findings.summary.push_back(
      fmt::format("Margins that each cover {:.1f} % of cases cover {:.1f} % when {} are stacked.",
                  each_pct, together_pct, count));
}

}  // namespace guardband::studies::separation
