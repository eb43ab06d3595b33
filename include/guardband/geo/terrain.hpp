#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "guardband/geo/profile.hpp"
#include "guardband/geo/zone_codes.hpp"
#include "guardband/job/section.hpp"

namespace guardband::geo {

class Raster;

/// Ground heights, and optionally ground cover and radio-climatic zones; or a smooth Earth at sea
/// level. Files are read as they are needed, into a cache of limited size. Threads may share it.
class Terrain {
 public:
  static constexpr std::size_t max_steps = 1'000'000;

  /// The keys of a [terrain] table.
  [[nodiscard]] static job::Keys keys();

  /// `source_key` names the heights, where `table` has them under another key than `source`.
  explicit Terrain(const job::Section& table, std::string_view source_key = "source");

  [[nodiscard]] bool is_smooth() const { return heights_ == nullptr; }
  [[nodiscard]] bool has_cover() const { return cover_ != nullptr; }
  [[nodiscard]] bool may_have_sea() const;
  [[nodiscard]] double step_m() const { return step_m_; }
  /// The most that the caches take together.
  [[nodiscard]] double cache_mb() const { return cache_mb_; }

  /// A line for people about the files that a job needs.
  struct Note {
    std::string text;
    bool is_warning = false;
    bool is_for_summary = false;
    bool lists_files = true;                       ///< Such as the missing ones that count as sea.
    const core::Correction* correction = nullptr;  ///< If it is about nothing but that.
  };

  /// Checks that all is there and whole within `radius_km` of each centre, and notes the files as
  /// inputs of the result. Throws core::InputError naming what is not. The notes list the files
  /// needed and the missing ones that count as sea, and say what some sample profiles show.
  [[nodiscard]] std::vector<Note> survey(std::span<const LatLon> centres, double radius_km) const;
  /// The same along one line, but that what is missing is left for `sample` to refuse.
  [[nodiscard]] std::vector<Note> survey(LatLon from, Course way) const;
  /// The first of those, with the text of the notes alone.
  std::vector<std::string> require(std::span<const LatLon> centres, double radius_km) const;

  /// Heights are bilinear. It reuses the memory of `profile`, and throws core::InputError where
  /// there are no data.
  void sample(const Track& track, Profile& profile) const;

  /// In equal steps of at most step_m().
  [[nodiscard]] Profile profile(LatLon from, LatLon to) const {
    return profile_along(from, course(from, to));
  }
  [[nodiscard]] Profile profile_along(LatLon from, Course way) const;

  /// For pictures: NaN where there are no data.
  [[nodiscard]] std::vector<double> heights_m(std::span<const LatLon> points) const;

 private:
  /// What the samples of a profile have had done to them.
  struct Mends {
    std::size_t depth_count = 0;
    std::size_t wide_void_count = 0;
    bool has_gaps = false;  ///< Whether any height is left unknown.
  };

  /// Leaves NaN where it knows no height.
  Mends sample_with_gaps(const Track& track, Profile& profile) const;
  void take_census(const std::vector<Track>& tracks, std::vector<Note>& notes) const;
  void sample_cover(const Track& track, Profile& profile) const;
  void sample_zones(const Track& track, Profile& profile) const;

  std::shared_ptr<const Raster> heights_;
  std::shared_ptr<const Raster> cover_;
  std::shared_ptr<const Raster> zones_;
  std::vector<std::array<double, 2>> cover_classes_;
  double tallest_cover_m_ = 0.0;
  ZoneCodes zone_codes_;
  Zone zone_ = Zone::inland;
  bool missing_is_sea_ = false;
  double step_m_;
  double cache_mb_ = 0.0;
};

/// Passes the notes of a survey on to the job. Returns the lines that are for `guardband check`
/// alone.
std::vector<std::string> report(const std::vector<Terrain::Note>& notes, const job::Section& table);

/// The SRTM tile that holds a point, such as "S14W173".
[[nodiscard]] std::string tile_name(LatLon point);

}  // namespace guardband::geo
