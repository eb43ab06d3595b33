#pragma once

// Point-to-area prediction from measured curves: Rec. ITU-R P.1546-6, whose Annex 5 the sections
// here belong to. The method is not reciprocal: one end is the base, and the other the mobile.

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "guardband/geo/profile.hpp"
#include "guardband/job/keys.hpp"

namespace guardband::radio::p1546 {

inline constexpr job::Range freq_range_mhz{30.0, 4000.0};
inline constexpr job::Range time_range_pct{1.0, 50.0};
inline constexpr job::Range location_range_pct{1.0, 99.0};
/// Of either antenna above the ground. The greatest also holds for h1.
inline constexpr job::Range height_range_m{1.0, 3000.0};
inline constexpr double least_height_at_sea_m = 3.0;
inline constexpr double greatest_distance_km = 1000.0;
/// On a shorter path the ground is averaged from a fifth of the way to its end.
inline constexpr double base_reach_km = 15.0;
inline constexpr double mobile_reach_km = 16.0;

/// What surrounds the mobile.
enum class Area { rural, suburban, urban, dense_urban, sea };

[[nodiscard]] std::vector<std::string> area_names();
[[nodiscard]] Area area_named(std::string_view name);
/// R2, as the ITU's validation cases have it.
[[nodiscard]] double usual_clutter_m(Area area);

/// What the method takes from the ground under a path.
struct GroundTerms {
  double effective_height_m = 0.0;  ///< Of the base, over the mean ground ahead of it: §3.
  /// The greatest elevation of the ground within reach of each end, over a flat Earth: §4.3, §11.
  std::optional<double> base_clearance_deg{};
  std::optional<double> mobile_clearance_deg{};
  double rise_m = 0.0;  ///< From the ground at the base to that at the mobile.
  double sea_km = 0.0;  ///< Coastal land counts as sea, as in the ITU's validation cases.
};

/// The antennas at the two ends of a profile, above the ground.
struct Ends {
  double base_m = 0.0;
  double mobile_m = 0.0;
  bool is_base_first = true;
};

/// For the path from the first sample of a profile to the sample `last`.
[[nodiscard]] GroundTerms survey(const geo::Profile& profile, std::size_t last, const Ends& ends);
/// The same for each sample in turn, at a cost that does not grow with the path.
void survey_along(const geo::Profile& profile, const Ends& ends, std::vector<GroundTerms>& terms);
/// The same for ground that is level, and all land or all sea.
[[nodiscard]] GroundTerms survey_level(double length_km, const Ends& ends, bool is_sea);

/// h1 where nothing is known of the terrain but the effective height: eqs. (4), (5) and (7).
[[nodiscard]] double height_without_terrain_m(double length_km, double base_m, double effective_m);

struct Link {
  double length_km = 0.0;
  double base_m = 0.0;  ///< Above the ground.
  double mobile_m = 0.0;
  GroundTerms ground{};  ///< Its effective height is taken as h1.
  Area area = Area::rural;
  double mobile_clutter_m = 10.0;
  std::optional<double> base_clutter_m{};
};

/// What holds for every path at one frequency.
struct Model {
  Model(double its_freq_mhz, bool its_sea_is_warm);

  /// The standard deviation over locations, §12: within a square this wide where the terrain is
  /// known, and else over a whole area.
  [[nodiscard]] double location_sigma_db(Area area, std::optional<double> width_m) const;
  /// From the field of 1 kW e.r.p.: eq. (40).
  [[nodiscard]] double loss_db(double field_dbuv_m) const;

  double freq_mhz;
  double log10_freq;
  bool is_sea_warm;
  std::size_t lower_curves;  ///< Of the nominal frequencies.
  double freq_fraction;
};

/// All that depends on the share of time alone.
struct TimeTerms {
  /// Beyond the model's range its ends hold.
  explicit TimeTerms(double time_pct);

  double rarity = 0.0;           ///< log10(50 % / time).
  double scatter_gain_db = 0.0;  ///< G_t of eq. (36b).
  std::size_t lower_curves = 0;  ///< Of the nominal shares.
  double fraction = 0.0;
};

/// The normal deviate that is exceeded at this share of locations, as §16 approximates it.
[[nodiscard]] double location_deviate(double location_pct);

/// Field strengths for 1 kW e.r.p.
struct Fields {
  double field_dbuv_m = 0.0;  ///< The result.
  double most_dbuv_m = 0.0;
  double curves_dbuv_m = 0.0;
  std::optional<double> scatter_dbuv_m{};
};

/// What is added to the field of the curves.
struct Corrections {
  double clearance_db = 0.0;
  double mobile_height_db = 0.0;
  double base_clutter_db = 0.0;
  double slope_db = 0.0;
};

/// One link, at any share of time and of locations.
class Path {
 public:
  Path(const Model& model, const Link& link);

  /// `location_db` is how far the place is above the median of its like.
  [[nodiscard]] Fields fields(const TimeTerms& time, double location_db = 0.0) const;
  [[nodiscard]] const Corrections& corrections() const { return corrections_; }
  [[nodiscard]] double h1_m() const { return h1_m_; }

 private:
  Model model_;
  double curves_km_;  ///< The curves start at 1 km.
  double sea_fraction_;
  double h1_m_;
  double free_space_dbuv_m_ = 0.0;
  double sea_gain_db_ = 0.0;  ///< Of the greatest field, for each decade of rarity.
  Corrections corrections_;
  std::optional<double> median_scatter_dbuv_m_;
  /// A path under 1 km has a blend of the field at 1 km and that of free space near the base.
  double far_weight_ = 1.0;
  double near_dbuv_m_ = 0.0;
};

}  // namespace guardband::radio::p1546
