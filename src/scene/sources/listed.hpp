#pragma once

// Stations from a user's list. What a row gives takes the place of the job's keys.

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "geo/site_table.hpp"
#include "guardband/radio/antenna/m2101.hpp"
#include "scene/paths/ground.hpp"

namespace guardband::scene {

/// Heights, pointing, power, channel and antenna. `azimuth_names` are the headings that mean an
/// azimuth; a runway has a frame of its own, and so leaves out those that mean a bearing.
[[nodiscard]] geo::Quantities transmitter_quantities(
    std::string_view azimuth_names = "azimuth az azi bearing trueazimuth azimuthangle heading");

[[nodiscard]] geo::Quantity satellite_quantity();

/// `released` are the columns that revision 1 of the model read of such a list.
[[nodiscard]] geo::SiteTable read_station_list(const job::Section& table, std::string_view key,
                                               const geo::Quantities& quantities,
                                               const std::vector<std::string_view>& released,
                                               bool may_be_local = false);

[[nodiscard]] std::optional<AntennaHeight> own_height(const geo::SiteTable& sites,
                                                      std::size_t site);
/// Above the ground at this place. Refuses an antenna that is below it, or higher than a mast.
[[nodiscard]] double mast_height_m(const job::Section& table, AntennaHeight height,
                                   const Ground& ground, geo::LatLon place,
                                   const core::Location& where);
/// Of the boresight, from a tilt or an elevation.
[[nodiscard]] std::optional<double> own_elevation_deg(const geo::SiteTable& sites,
                                                      std::size_t site);

struct OwnChannel {
  std::optional<double> freq_mhz;
  std::optional<double> bandwidth_mhz;

  auto operator<=>(const OwnChannel&) const = default;
};

struct OwnAntenna {
  std::string pattern;  ///< One of the registry, or else the path of a file.
  std::optional<double> gain_dbi;
  std::optional<double> beamwidth_h_deg;
  std::optional<double> beamwidth_v_deg;
  std::optional<double> diameter_m;

  auto operator<=>(const OwnAntenna&) const = default;
};

struct OwnPower {
  double level = 0.0;  ///< In dBm, or in dBW/MHz.
  bool is_density = false;
  bool is_eirp = false;

  auto operator<=>(const OwnPower&) const = default;
  /// Before the feeder. `eirp_gain_db` turns that into the e.i.r.p.
  [[nodiscard]] double conducted_dbm(double eirp_gain_db, double bandwidth_mhz) const;
};

struct OwnNoise {
  std::string_view key;
  double level = 0.0;

  auto operator<=>(const OwnNoise&) const = default;
};

/// All that a row says of its radio. Most rows share theirs with others.
struct OwnRadio {
  OwnChannel channel{};
  OwnAntenna antenna{};
  std::optional<OwnPower> power{};
  std::optional<double> feeder_loss_db{};
  std::optional<OwnNoise> noise{};

  auto operator<=>(const OwnRadio&) const = default;
};

[[nodiscard]] OwnRadio own_radio(const geo::SiteTable& sites, std::size_t site);

// Each of these gives the job's table as one row has it; the table itself if the row has nothing of
// its own.
[[nodiscard]] job::Section with_channel(const job::Section& table, const OwnChannel& own,
                                        const core::Location& row);
/// For a table that has the key `antenna`.
[[nodiscard]] job::Section with_antenna(const job::Section& table, const OwnAntenna& own,
                                        const core::Location& row);
/// For one that has the keys of power_keys().
[[nodiscard]] job::Section with_power(const job::Section& table, const std::optional<OwnPower>& own,
                                      double eirp_gain_db, const core::Location& row);

/// The gain at which a listed e.i.r.p. holds: the peak, after any normalisation.
[[nodiscard]] double boresight_gain_dbi(const radio::Array& array);

/// Warns if a row's gain is not what came of it, as some patterns have a gain of their own.
void check_own_gain(const job::Section& table, const OwnAntenna& own, double peak_gain_dbi);

/// Numbers the different values among the rows of a list, so that each is built once.
template <class Value>
class Distinct {
 public:
  struct Entry {
    Value value;
    core::Location row;  ///< The first that has it.
  };

  /// `plural` names them in the refusal of more than `limit`.
  Distinct(std::size_t limit, std::string_view plural) : limit_(limit), plural_(plural) {}

  std::size_t index_of(const Value& value, const core::Location& row) {
    const auto [found, is_new] = indices_.try_emplace(value, entries_.size());
    if (!is_new) return found->second;
    if (entries_.size() == limit_) {
      throw core::InputError(row, "the list has more than the limit of " + std::to_string(limit_) +
                                      " different " + plural_ + "; round them, or split the list");
    }
    entries_.push_back({value, row});
    return found->second;
  }
  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }

 private:
  std::size_t limit_;
  std::string plural_;
  std::map<Value, std::size_t> indices_;
  std::vector<Entry> entries_;
};

// Stated in docs/limits.md.
inline constexpr std::size_t max_listed_channels = 200;
inline constexpr std::size_t max_listed_radios = 5000;

}  // namespace guardband::scene
