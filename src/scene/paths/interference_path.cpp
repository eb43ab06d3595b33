#include "scene/paths/interference_path.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scene/paths/loss_table.hpp"
#include "scene/paths/on_lanes.hpp"
#include "scene/paths/over_ground.hpp"

namespace guardband::scene {
namespace {

using Reach = PathModelKind::Reach;

const PathModelKind& read_kind(const job::Section& path, std::string_view usual_model) {
  const std::string name =
      usual_model.empty() ? path.text("model") : path.text_or("model", usual_model);
  return *std::ranges::find_if(path_model_kinds(), [&](const PathModelKind& kind) {
    return kind.name == name || std::ranges::count(kind.editions, name) > 0;
  });
}

/// A key that several models read is described by each of them.
void add_model_keys(const job::Keys& own, job::Keys& keys) {
  for (const job::Key& key : own) {
    const auto known = std::ranges::find(keys, key.name, &job::Key::name);
    if (known == keys.end()) {
      keys.push_back(key);
    } else if (key.default_toml.empty() && known->help.find(key.help) == std::string::npos) {
      known->help += " " + key.help;
    }
  }
}

}  // namespace

job::Keys InterferencePath::keys() {
  job::Key model =
      job::choice("model", {}, "The propagation model. docs/guide/paths.md describes each.");
  for (const PathModelKind& kind : path_model_kinds()) {
    model.choices.push_back(kind.name);
    model.choices.insert(model.choices.end(), kind.editions.begin(), kind.editions.end());
    for (const std::string& alias : kind.aliases) model.aliases.emplace_back(alias, kind.name);
  }
  job::Keys keys{model,
                 job::number("polarisation_loss_db", {0, 100},
                             "Added to the path's loss. It is 3 dB by default in most Monte Carlo "
                             "jobs, and else none."),
                 job::number("location_pct", {0.001, 99.999},
                             "The share of locations where clutter, building entry and shadowing "
                             "leave less loss than is taken. By default it is drawn "
                             "where a study draws, and is else 50.")};
  keys = job::joined({keys, path_time_keys(), Ground::keys(), surroundings_keys()});
  for (const PathModelKind& kind : path_model_kinds()) add_model_keys(kind.keys, keys);
  return keys;
}

Ground InterferencePath::read_ground(const job::Section& job, const job::Section& path,
                                     std::string_view usual_model, Remote remote) {
  const PathModelKind& kind = read_kind(path, usual_model);
  if (kind.reach == Reach::slant || remote == Remote::satellite) return {path, false};
  return {job, path, kind.has_profiles};
}

bool InterferencePath::has_profiles(const job::Section& path, std::string_view usual_model) {
  return read_kind(path, usual_model).has_profiles;
}

bool InterferencePath::needs_heights(const job::Section& path, std::string_view usual_model) {
  const PathModelKind& kind = read_kind(path, usual_model);
  return kind.has_profiles || kind.reads_heights || kind.reach == Reach::airspace;
}

bool InterferencePath::is_slant(const job::Section& path, std::string_view usual_model) {
  return read_kind(path, usual_model).reach == Reach::slant;
}

bool InterferencePath::is_along_ground(const job::Section& path, std::string_view usual_model) {
  return read_kind(path, usual_model).reach == Reach::ground;
}

InterferencePath::InterferencePath(const job::Section& path, PathSetting setting)
    : setting_(std::move(setting)) {
  const PathModelKind& kind = read_kind(path, setting_.usual_model);
  model_ = kind.read(path, setting_);
  const PathTraits traits = model_->traits();
  editions_ = traits.editions;
  has_profiles_ = kind.has_profiles;
  knows_horizon_ = traits.gives_own_ray;
  is_for_airspace_ = kind.reach == Reach::airspace;
  polarisation_loss_db_ =
      path.number_or("polarisation_loss_db", setting_.usual_polarisation_loss_db) +
      setting_.more_polarisation_loss_db;
  time_ = read_path_time(path, *model_, setting_);

  if (traits.surroundings) {
    // Coordination and separation do not say whether the remote end flies.
    const bool flies = setting_.remote != Remote::ground ||
                       (is_for_airspace_ && setting_.remote_height_m > tallest_mast_m);
    const bool is_slant = kind.reach == Reach::slant || (kind.reach != Reach::ground && flies);
    surroundings_ = read_surroundings(path, setting_, *traits.surroundings, is_slant, editions_);
  }
  check_reach(path, kind);
  const bool may_set = !knows_horizon_ && setting_.remote >= Remote::platform;
  surroundings_.hides_remote_below_horizon = may_set && !setting_.ground.has_relief();
  read_location(path);

  if (setting_.ground.terrain() != nullptr) check_terrain(path);
  if (reads_ground()) model_ = over_ground(model_, setting_, has_profiles_, may_set);
  surroundings_.follows_ray = has_own_ray();
  if (traits.is_worth_a_table) path_toml_ = path.contents();
}

bool InterferencePath::reads_ground() const {
  if (setting_.ground.has_relief()) return true;
  return has_profiles_ &&
         (setting_.ground.terrain() != nullptr || !model_->traits().is_fast_on_level_ground);
}

/// The Monte Carlo study checks slant models itself, as only a neighbour's kind says whether it
/// flies.
void InterferencePath::check_reach(const job::Section& path, const PathModelKind& kind) const {
  if (kind.reach == Reach::slant && setting_.remote == Remote::ground &&
      !setting_.is_network_path) {
    path.fail("model", kind.name + " is for a slant path, and both these ends are on the ground");
  }
  if (kind.reach != Reach::ground) return;
  const std::string cause = kind.name + " is for a path along the ground, and this one leaves it";
  if (setting_.remote == Remote::satellite && !setting_.is_network_path) path.fail("model", cause);
  const bool is_high =
      setting_.remote != Remote::ground && setting_.remote_height_m > tallest_mast_m;
  const bool rises =
      setting_.remote == Remote::aircraft && setting_.remote_height_m > setting_.highest_local_m();
  if (has_ground_clutter() && (is_high || rises)) {
    path.warn("model",
              cause + ". Its clutter understates the interference; P.619 holds on a slant");
  } else if (is_high || rises) {
    path.warn("model", cause);
  }
}

void InterferencePath::read_location(const job::Section& path) {
  if (!varies_by_location() || (setting_.sampling == Sampling::drawn && !path.has("location_pct")))
    return;
  const double share = path.number_or("location_pct", 50.0) / 100.0;
  // The locations that have no clutter are those of least loss.
  const double clear_share = 1.0 - surroundings_.cluttered_share;
  const bool has_clutter = share > clear_share;
  const double among_cluttered =
      has_clutter ? (share - clear_share) / surroundings_.cluttered_share : 0.5;
  const double presence = has_clutter ? 0.0 : 1.0;
  fixed_draws_ = {.clutter = among_cluttered,
                  .building = share,
                  .variation = share,
                  .far_clutter = surroundings_.has_slant_clutter() ? presence : among_cluttered,
                  .has_ground_clutter = presence,
                  .sight = share};
}

void InterferencePath::check_terrain(const job::Section& path) const {
  const Ground& ground = setting_.ground;
  if (!setting_.plane && (has_profiles_ || ground.has_relief())) {
    ground.terrain_table().fail("",
                                fmt::format("needs a place on the Earth: {}", setting_.place_keys));
  }
  if (ground.terrain()->has_cover() && !model_->traits().takes_ground_cover) {
    const std::string cause =
        "ground cover counts in P.452-18 and P.1812 alone; earlier editions of P.452 take the "
        "height of the clutter at each end";
    // Revision 1 ran Monte Carlo jobs with such a cover, so they must still run.
    if (setting_.sampling != Sampling::drawn) ground.terrain_table().fail("cover", cause);
    ground.terrain_table().warn("cover", cause);
  }
  if (ground.has_relief() && !has_profiles_) {
    path.warn("model",
              "this model takes from the terrain only the heights of the two ends, so no hill "
              "between them shields anything");
  }
}

void InterferencePath::check_length(const job::Section& path, double ground_m) const {
  check_length(path, {.height_m = setting_.lowest_local_m(),
                      .ground_m = ground_m,
                      .remote_height_m = setting_.remote_height_m});
}

void InterferencePath::check_length(const job::Section& path,
                                    const PathQuery<double>& query) const {
  const double ground_m = query.ground_m;
  if (has_profiles_ && ground_m > 0.0 && ground_m < abs(query.remote_height_m - query.height_m)) {
    path.warn("model",
              "this model is for paths along the ground, and overstates the signal on one steeper "
              "than 45 degrees");
  }
  if (surroundings_.has_slant_clutter() &&
      query.remote_height_m < 2.0 * surroundings_.clutter_height_m) {
    path.warn("clutter",
              "the clutter of a slant path is for a station far above the roofs, and understates "
              "what reaches one this low");
  }
  const PathTraits& traits = model_->traits();
  if (traits.check_path) traits.check_path(path, query);
  if (ground_m > traits.max_distance_m) {
    path.warn("model",
              fmt::format("{} holds up to {:g} km, and is taken farther",
                          traits.editions.front().edition, traits.max_distance_m / 1000.0));
  }
  if (knows_horizon_ || hides_remote_below_horizon() || setting_.ground.has_relief()) return;
  constexpr double least_height_m = 1.0;  // Where a job gives none, an antenna is on the ground.
  const double horizon_m = radio_horizon_m(max(query.height_m, least_height_m)) +
                           radio_horizon_m(max(query.remote_height_m, least_height_m));
  if (ground_m <= horizon_m) return;
  path.warn("model", fmt::format("some paths reach beyond the radio horizon of their ends, which "
                                 "is {:.1f} km. This model lets the signal "
                                 "through the Earth, and so overstates it; P.452 holds there",
                                 horizon_m / 1000.0));
}

void InterferencePath::check_shortest(const job::Section& path, double ground_m) const {
  if (!model_->traits().check_path) return;
  model_->traits().check_path(path, {.height_m = setting_.highest_local_m(),
                                     .ground_m = ground_m,
                                     .remote_height_m = setting_.remote_height_m});
}

void InterferencePath::prepare_for_many(job::Range ground_m, MovingEnds moving) {
  if (!has_own_ray() || (model_->traits().is_fast_on_level_ground && !reads_ground())) return;
  const PathModelPointer remembered = remembering(model_, setting_, moving);
  // Each takes up to 20 MB.
  constexpr std::size_t max_tables = 16;
  if (setting_.ground.terrain() != nullptr || setting_.list_size > max_tables ||
      !model_->traits().is_worth_a_table) {
    model_ = remembered;
    return;
  }
  const bool is_fixed = time_.kind == PathTime::Kind::fixed || time_.kind == PathTime::Kind::steady;
  model_ = tabulated(*model_, remembered, setting_,
                     {ground_m, is_fixed ? std::optional(time_.fixed_pct) : std::nullopt,
                      time_.is_worst_month, path_toml_});
}

bool InterferencePath::varies_by_location() const {
  const PathTraits& traits = model_->traits();
  return surroundings_.has_clutter() || traits.has_shadowing || traits.draws_sight ||
         (surroundings_.building_entry && setting_.has_indoor_ends);
}

bool InterferencePath::needs_rare_draws() const {
  return model_->traits().draws_sight ||
         (surroundings_.cluttered_share < 1.0 && !surroundings_.has_slant_clutter());
}

PathQuery<double> InterferencePath::completed(PathQuery<double> query) const {
  query.time_pct = time_.fixed_pct;
  query.is_worst_month = time_.is_worst_month;
  query.indoors = surroundings_.has_building() ? 1.0 : 0.0;
  if (fixed_draws_) query.draws = *fixed_draws_;
  return query;
}

PathLoss<double> InterferencePath::loss(const PathQuery<double>& query) const {
  return with_surroundings(model_->loss(query), query);
}

std::vector<PathLoss<double>> InterferencePath::losses(
    const PathQuery<double>& query, std::span<const std::optional<TimeShare>> times) const {
  const std::optional<AnalysedPath> path =
      times.size() > 1 ? std::optional(model_->analyse(query)) : std::nullopt;
  std::vector<PathLoss<double>> found;
  for (const std::optional<TimeShare>& time : times) {
    PathQuery<double> asked = query;
    if (time) {
      asked.time_pct = time->pct;
      asked.is_worst_month = time->of_worst_month;
    }
    found.push_back(path ? with_surroundings(path->loss(asked), asked) : loss(asked));
  }
  return found;
}

PathLoss<double> InterferencePath::with_surroundings(PathLoss<double> found,
                                                     const PathQuery<double>& query) const {
  if (!has_own_ray()) {
    found.local_ray_deg = query.elevation_deg;
    found.remote_ray_deg = query.remote_elevation_deg;
  }
  add_surroundings(surroundings_, query, found);
  return found;
}

void InterferencePath::loss_block(const PathBlock<float>& block) const {
  model_->loss_block(block);
  if (!surroundings_.is_empty()) loss_on_lanes(&surroundings_, block);
}

void InterferencePath::loss_block(const PathBlock<double>& block) const {
  fill_path_by_path(block, [this](const PathQuery<double>& query) { return loss(query); });
}

void InterferencePath::loss_along(const Radial& radial, RadialLosses& losses) const {
  model_->loss_along(radial, has_profiles_, losses);
  if (surroundings_.is_empty()) return;
  for (std::size_t sample = 1; sample < radial.profile.distance_km.size(); ++sample) {
    PathLoss<double> added{.local_ray_deg = losses.tx_elevation_deg[sample]};
    add_surroundings(surroundings_, radial.query_at(sample), added);
    for (std::vector<double>& loss_db : losses.loss_db) loss_db[sample] += total_db(added);
  }
}

}  // namespace guardband::scene
