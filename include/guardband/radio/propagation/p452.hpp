#pragma once

// Clear-air loss between two stations on the ground: Rec. ITU-R P.452, editions 16, 17 and 18.
// Valid for 0.1 to 50 GHz and 0.001 to 50 % of the time.
//
//   const p452::Model model({.edition = p452::Edition::p452_18, .freq_ghz = 3.5});
//   const p452::Link link{.tx = {30.0}, .rx = {10.0}, .refractivity = {45.0, 325.0}, .lat_deg =
//   50}; const double loss_db = model.path(p452::flat_profile(40.0), link).loss_db({.pct = 1.0});

#include <string>
#include <vector>

#include "guardband/radio/propagation/p452/losses.hpp"

namespace guardband::radio::p452 {

/// One analysed path, from which the loss for any share of time costs little.
struct Path {
  Geometry<double> geometry;
  Setting<double> setting;
  PathTerms<double> terms;

  [[nodiscard]] Losses<double> losses(TimeShare time) const;
  /// L_b, the basic transmission loss not exceeded for this share of time.
  [[nodiscard]] double loss_db(TimeShare time) const { return losses(time).total_db; }
};

/// Building one takes some microseconds. Threads may share it.
class Model {
 public:
  explicit Model(const Conditions& conditions) : constants_(conditions) {}

  /// Scans the whole profile. One of fewer than four samples is resampled, and one shorter than 1 m
  /// is taken as 1 m long.
  [[nodiscard]] Path path(const Profile& profile, const Link& link) const;

  /// L_dsph at the median radius, as the edition states it.
  [[nodiscard]] double spherical_diffraction_db(const Path& path) const;

  [[nodiscard]] const Constants& constants() const { return constants_; }

 private:
  Constants constants_;
};

/// Where the climate of a path is taken: in edition 16 at the mean of the ends' latitudes, and
/// later half its length along the great circle.
[[nodiscard]] geo::LatLon path_centre(Edition edition, geo::LatLon tx, geo::LatLon rx,
                                      double length_km);

/// The latitude of that centre for a receiver at each sample of a track, to 0.001 degrees.
void find_mid_latitudes(Edition edition, const geo::Track& track, std::vector<double>& lat_deg);

/// Such as "ITU-R P.452-16".
[[nodiscard]] std::string edition_name(Edition edition);

}  // namespace guardband::radio::p452
