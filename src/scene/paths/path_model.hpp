#pragma once

// What a path model must provide. docs/developing.md says how to add one.

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "guardband/core/instruction_set.hpp"
#include "guardband/radio/propagation/p452/sweep.hpp"
#include "guardband/results/findings.hpp"
#include "scene/paths/path_query.hpp"
#include "scene/paths/path_setting.hpp"

namespace guardband::scene {

using radio::p452::RadialLosses;
using radio::p452::TimeShare;

/// The clutter and the building entry that go with a model unless the job says otherwise.
struct UsualSurroundings {
  bool has_clutter = false;
  int clutter_edition = 1;
  int clutter_ends = 1;
  bool ends_share_a_draw = false;
  bool clutter_may_be_gain = true;
  bool has_building_entry = false;
  std::optional<double> indoor_loss_db{};  ///< In place of P.2109.
};

struct PathTraits {
  std::vector<results::ModelEdition> editions;
  /// If absent, the model has clutter and building entry of its own.
  std::optional<UsualSurroundings> surroundings = UsualSurroundings{};

  bool gives_own_ray = false;  ///< Or else it takes the straight line, and knows no horizon.
  bool takes_ground_cover = false;
  bool has_shadowing = false;     ///< Whether it reads the draw `variation`.
  bool draws_sight = false;       ///< Whether it reads the draw `sight`.
  bool is_worth_a_table = false;  ///< Whether it is slow, and depends on distance and time alone.
  bool is_fast_on_level_ground = false;  ///< Whether it needs no table there, and no profile.
  bool takes_heights_above_sea = false;  ///< In its queries over terrain.
  double max_distance_m = std::numeric_limits<double>::infinity();
  /// If set, it warns of a path whose heights the model does not hold for.
  std::function<void(const job::Section& path, const PathQuery<double>& query)> check_path{};

  /// If its loss varies with time: the shares for which it holds. It takes its end values beyond.
  std::optional<job::Range> time_range_pct{};
  bool has_worst_month = false;
  /// Whether its variation in time is local, so that each link has a share of its own by default.
  bool varies_link_by_link = false;
  /// If it is sure of fewer shares than it takes: those. Any other draws a warning.
  std::optional<job::Range> sound_time_pct{};
  /// Whether its spread grows so fast that a search for a distance needs small steps.
  bool may_fall_with_distance = false;
};

/// A path whose geometry has been worked out, so that another share of time or draw costs little.
struct AnalysedPath {
  std::function<PathLoss<double>(const PathQuery<double>& time_and_draws)> loss;
  std::size_t held_bytes = 0;  ///< Of a profile, if it keeps one.
};

/// A transmitter, which is the local end, and a receiver at each sample of a profile in turn. If
/// the setting has the remote end transmit, the two names change places.
struct Radial {
  const geo::Track& track;
  const geo::Profile& profile;
  PathQuery<double> ends;  ///< With their heights and the draws.
  std::span<const TimeShare> times;
  /// Each antenna's gain by the elevation of the ray. The receiver's may be empty.
  std::function<double(double elevation_deg)> tx_gain_dbi;
  std::function<double(double elevation_deg)> rx_gain_dbi;
  double rx_peak_dbi = 0.0;  ///< The receiver's gain where that is empty.
  core::Kernel kernel = core::Kernel::automatic;
  bool is_path_by_path = false;  ///< Asks for the plain calculation, as a check.

  /// The straight line to the receiver at this sample.
  [[nodiscard]] PathQuery<double> query_at(std::size_t sample) const;
  /// For a ray that leaves the two ends at these elevations.
  void set_gains(std::size_t sample, double tx_deg, double rx_deg, RadialLosses& losses) const;
};

/// It is constant once built, so threads may share it.
class PathModel {
 public:
  explicit PathModel(PathTraits traits) : traits_(std::move(traits)) {}
  virtual ~PathModel() = default;

  [[nodiscard]] const PathTraits& traits() const { return traits_; }

  /// The one thing that a new model must write: the loss between antennas of 0 dBi.
  [[nodiscard]] virtual PathLoss<double> loss(const PathQuery<double>& query) const = 0;

  // These call `loss` unless the model has a faster way.
  [[nodiscard]] virtual AnalysedPath analyse(const PathQuery<double>& query) const;
  virtual void loss_block(const PathBlock<float>& block) const;
  /// The losses are totals, and include what the antennas' gains add to troposcatter.
  virtual void loss_along(const Radial& radial, bool has_profiles, RadialLosses& losses) const;

  /// Refuses a share of the worst month that the model cannot give at this latitude, or at its own.
  virtual void check_worst_month(const job::Section& /*table*/, std::string_view /*key*/,
                                 double /*time_pct*/, std::optional<double> /*lat_deg*/) const {}

 private:
  PathTraits traits_;
};

using PathModelPointer = std::shared_ptr<const PathModel>;

/// A value of `path.model`.
struct PathModelKind {
  /// A model for the airspace holds from the ground up to an aircraft or a platform.
  enum class Reach { any, ground, slant, airspace };

  std::string name;
  /// Other spellings. Those that name one of several editions reach the reader as they are.
  std::vector<std::string> aliases{};
  std::vector<std::string> editions{};
  Reach reach = Reach::any;
  bool has_profiles = false;  ///< Whether its queries need the ground between the ends.
  job::Keys keys{};
  std::function<PathModelPointer(const job::Section& path, const PathSetting& setting)> read;
  bool reads_heights = false;  ///< Whether its loss depends on the height of each end.
};

/// Every model, in the order of models/list.inc.
[[nodiscard]] const std::vector<PathModelKind>& path_model_kinds();

}  // namespace guardband::scene
