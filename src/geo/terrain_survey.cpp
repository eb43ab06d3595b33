// The look that a job takes at its terrain before any work.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "geo/ground_census.hpp"
#include "geo/overlaps.hpp"
#include "geo/raster.hpp"
#include "guardband/core/corrections.hpp"
#include "guardband/geo/terrain.hpp"

namespace guardband::geo {
namespace {

using Notes = std::vector<Terrain::Note>;

Terrain::Note warning(std::string text) {
  return {.text = std::move(text), .is_warning = true, .lists_files = false};
}
Terrain::Note reading(std::string text) {
  return {.text = std::move(text), .is_for_summary = true, .lists_files = false};
}

std::string counted(const std::vector<std::string>& names, std::string_view state,
                    std::string_view separator) {
  constexpr std::size_t most = 40;
  const std::size_t shown = std::min(names.size(), separator == " " ? most : most / 4);
  return fmt::format("{} {}: {}{}", names.size(), state,
                     fmt::join(std::span(names).first(shown), separator),
                     names.empty()          ? "none"
                     : shown < names.size() ? " and more"
                                            : "");
}

/// `zone_codes` is null unless the files are of zones.
void examine_files(const Mosaic& mosaic, std::string_view role, const Coverage& coverage,
                   const ZoneCodes* zone_codes, Notes& notes) {
  RasterFindings findings;
  for (const auto& [file, parts] : coverage.files) mosaic.verify(file, parts, findings);
  compare_overlaps(mosaic, coverage, findings);
  for (const float code : findings.no_data) {
    if (zone_codes != nullptr && zone_codes->zone_of(code))
      findings.warnings.insert(core::locate(
          {mosaic.source().string()},
          fmt::format("the zone code {} is also its value for no data, so those places have the "
                      "job's `zone`; take that mark out with gdal_edit -unsetnodata",
                      code)));
  }
  constexpr std::size_t most_warnings = 5;
  std::size_t count = 0;
  for (const std::string& text : findings.warnings) {
    if (++count <= most_warnings) notes.push_back(warning(text));
  }
  if (count > most_warnings)
    notes.push_back(warning(
        fmt::format("there are {} more warnings about these files", count - most_warnings)));
  if (findings.was_misread) notes.push_back({.correction = &core::corrections::raster_meaning});
  if (!mosaic.passed_over().empty())
    notes.push_back(
        reading(fmt::format("{} leaves out {}", role, core::listed(mosaic.passed_over(), 4))));
}

/// Radials from a few of the centres: enough to show the ground, but not to read all its files.
std::vector<Track> sample_tracks(std::span<const LatLon> centres, double radius_km, double step_m) {
  constexpr std::size_t max_steps = 400;
  const auto wanted =
      static_cast<std::size_t>(std::clamp(300.0 / std::max(radius_km, 1.0), 2.0, 100.0));
  const std::size_t count = std::min(centres.size(), wanted);
  std::vector<Track> tracks;
  for (std::size_t i = 0; i < count; ++i) {
    const LatLon centre = centres[i * (centres.size() - 1) / std::max<std::size_t>(count - 1, 1)];
    for (int azimuth_deg = 0; azimuth_deg < 360; azimuth_deg += count < 3 ? 15 : 45)
      tracks.push_back({centre,
                        {0.999 * radius_km, 1.0 * azimuth_deg},
                        std::min(count_steps(radius_km, step_m), max_steps)});
  }
  return tracks;
}

}  // namespace

std::vector<std::string> Terrain::require(std::span<const LatLon> centres, double radius_km) const {
  std::vector<std::string> lines;
  for (Note& note : survey(centres, radius_km)) {
    if (note.correction == nullptr) lines.push_back(std::move(note.text));
  }
  return lines;
}

Notes Terrain::survey(std::span<const LatLon> centres, double radius_km) const {
  Notes notes;
  for (const auto& [role, raster] :
       {std::pair{"Terrain", heights_}, {"Ground cover", cover_}, {"Zones", zones_}}) {
    if (!raster) continue;
    const Mosaic& mosaic = raster->mosaic();
    const Coverage coverage = find_coverage(mosaic, centres, radius_km);
    std::vector<std::string> present;
    std::vector<std::string> missing;
    for (const auto& [file, parts] : coverage.files)
      present.push_back(mosaic.file(file).name().short_text());
    for (const LatLon gap : coverage.gaps) missing.push_back(gap_name(mosaic, gap));
    const std::string lacking = counted(missing, "missing", mosaic.is_tiled() ? " " : "; ");
    if (!missing.empty() && !missing_is_sea_)
      refuse_gaps(mosaic,
                  fmt::format("tiles: {}; {} needed and present{}{}", lacking, present.size(),
                              present.empty() ? "" : ": ", core::listed(present, 6)),
                  centres.front());
    notes.push_back(
        {fmt::format("{} tiles: {}", role, counted(present, "needed and present", " "))});
    notes.push_back(
        {fmt::format("{} tiles: {}{}", role, lacking, missing.empty() ? "" : " (taken as sea)"),
         !missing.empty()});
    examine_files(mosaic, role, coverage, raster == zones_ ? &zone_codes_ : nullptr, notes);
  }
  if (!notes.empty()) take_census(sample_tracks(centres, radius_km, step_m_), notes);
  return notes;
}

Notes Terrain::survey(LatLon from, Course way) const {
  Notes notes;
  if (!heights_ && !cover_ && !zones_) return notes;
  const Track track{from, way, std::min(count_steps(way.distance_km, step_m_), max_steps)};
  for (const auto& [role, raster] :
       {std::pair{"Terrain", heights_}, {"Ground cover", cover_}, {"Zones", zones_}}) {
    if (raster)
      examine_files(raster->mosaic(), role, find_coverage(raster->mosaic(), track),
                    raster == zones_ ? &zone_codes_ : nullptr, notes);
  }
  take_census({track}, notes);
  return notes;
}

void Terrain::take_census(const std::vector<Track>& tracks, Notes& notes) const {
  GroundCensus census;
  Profile profile;
  bool has_mends = false;
  bool has_gaps = false;
  for (const Track& track : tracks) {
    const Mends mends = sample_with_gaps(track, profile);
    has_mends = has_mends || mends.depth_count + mends.wide_void_count > 0;
    has_gaps = has_gaps || mends.has_gaps;
    census.add(profile);
  }
  if (has_mends) notes.push_back({.correction = &core::corrections::sea_surface});
  if (has_gaps)
    notes.push_back(
        warning("the heights have a void that is too wide to fill, and a path that meets it is "
                "refused; set missing = \"sea\" if it is the sea"));
  if (cover_ && cover_classes_.empty()) {
    if (const std::string fault = census.fault_of_cover(tallest_cover_m_); !fault.empty())
      throw core::InputError({cover_->mosaic().source().string()}, fault);
  }
  for (const std::string& doubt : {census.doubt_of_cover(), census.doubt_of_zones()}) {
    if (!doubt.empty()) notes.push_back(warning(doubt));
  }
  notes.push_back(reading(
      fmt::format("The ground along {} has {}{}{}",
                  tracks.size() == 1 ? "the path" : fmt::format("{} sample lines", tracks.size()),
                  heights_ ? census.describe_heights() + "; " : "",
                  cover_ ? census.describe_cover() + "; " : "", census.describe_zones())));
}

std::vector<std::string> report(const Notes& notes, const job::Section& table) {
  std::vector<std::string> lines;
  for (const Terrain::Note& note : notes) {
    if (note.correction != nullptr) {
      table.note_correction(*note.correction);
      continue;
    }
    if (note.is_warning) table.warn(note.lists_files ? "missing" : "", note.text);
    if (note.is_for_summary) table.inform(note.text);
    if (note.lists_files) lines.push_back(note.text);
  }
  return lines;
}

}  // namespace guardband::geo
