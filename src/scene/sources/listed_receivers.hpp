#pragma once

// Receivers from a user's list. What a row gives takes the place of the job's keys.

#include "scene/sources/listed.hpp"

namespace guardband::scene {

/// Heights, pointing or the far end of the link, channel, antenna, feeder loss and noise.
[[nodiscard]] geo::Quantities receiver_quantities();
/// The key `list`, for the table of a receiver.
[[nodiscard]] job::Key receiver_list_key();
/// Refuses a list of more than `limit` rows.
[[nodiscard]] geo::SiteTable read_receiver_list(const job::Section& table, std::size_t limit);
/// A row without a name takes its number, and one with the name of an earlier row gets a count.
[[nodiscard]] std::vector<std::string> distinct_names(const geo::SiteTable& sites);

/// The receiver's table with the row's feeder loss and noise.
[[nodiscard]] job::Section with_feeder_and_noise(const job::Section& table, const OwnRadio& own,
                                                 const core::Location& row);

/// What is known of where an antenna points. A satellite leaves the angles without effect.
struct Pointing {
  std::optional<double> satellite_lon_deg{};
  std::optional<double> azimuth_deg{};
  std::optional<double> elevation_deg{};
};

/// The far end of a link gives the angles that its row leaves out. `table` has the usual height.
[[nodiscard]] Pointing own_pointing(const job::Section& table, const geo::SiteTable& sites,
                                    std::size_t site, const GroundReader& ground);

/// Whether such a row points at the job's satellite. It does, with a warning, if it has one angle
/// and neither it nor the job has the other.
[[nodiscard]] bool takes_usual_satellite(const job::Section& table, const Pointing& own);

}  // namespace guardband::scene
