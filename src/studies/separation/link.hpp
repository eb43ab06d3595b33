#pragma once

#include <optional>
#include <string>

#include "guardband/results/findings.hpp"
#include "studies/separation/path.hpp"

namespace guardband::studies::separation {

/// What both mechanisms share: all that lies between the interferer's antenna and the feed.
struct Link {
  explicit Link(const job::Section& job);

  /// Adds the path loss and the distance to the summary and to the models.
  void describe(double needed_db, double distance_km, results::Findings& findings) const;

  Path path;
  double victim_gain_dbi = 0.0;
  std::string antenna_edition;  ///< Empty where the gain is a number.
  double margin_db;
  std::optional<double> target_km;
};

/// The density of interference at which the earth station's I/N is at its limit.
[[nodiscard]] double tolerable_dbm_mhz(const job::Section& victim);

/// Why a distance is missing; empty if it is not.
[[nodiscard]] std::string distance_note(double needed_db, double distance_km);

}  // namespace guardband::studies::separation
