#include "guardband/geo/profile_file.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "geo/columns.hpp"
#include "geo/ground_census.hpp"
#include "guardband/geo/terrain.hpp"

namespace guardband::geo {
namespace {

constexpr double longest_profile_km = 10'000.0;

Quantities profile_quantities() {
  return {
      {"distance_km", "distance d dist range", job::Range{0, longest_profile_km}, true},
      {"height_m",
       "height h elevation ground elev terrain altitude groundheight groundelevation terrainheight "
       "terrainelevation "
       "heightamsl hamsl elevationamsl groundamsl altitudeamsl groundheightamsl terrainheightamsl",
       job::Range{-11'000, 9000}},
      {"cover_m", "cover coverheight groundcover groundcoverheight clutter clutterheight",
       job::Range{0, 1000}},
      {"zone", "zone radiozone radioclimaticzone climaticzone climatezone radiometzone zonecode"}};
}

/// The ITU's files have two columns of zones, with their legends in the headings; both say the
/// same.
void find_zones_by_legend(Columns& columns) {
  for (std::size_t column = 0; column < columns.table().headings().size(); ++column) {
    if (!core::fold_name(columns.table().headings()[column]).starts_with("zone")) continue;
    if (!columns.has("zone")) columns.take(column, profile_quantities().back());
    columns.pass_over(column);
  }
}

std::optional<Zone> zone_named(std::string_view cell) {
  const std::string name = core::fold_name(cell);
  if (name == "a1" || name == "coastal" || name == "coastalland") return Zone::coastal;
  if (name == "a2" || name == "inland") return Zone::inland;
  return name == "b" || name == "sea" ? std::optional(Zone::sea) : std::nullopt;
}

std::vector<Zone> read_zones(const Columns& columns, const TableFile& file) {
  // Only a file with numbers needs the job's coding of them.
  std::optional<ZoneCodes> codes;
  std::vector<Zone> zones;
  for (std::size_t row = 0; row < columns.table().row_count(); ++row) {
    const std::string cell = columns.plain_text(row, "zone");
    const std::optional<double> code = core::parse_number(cell);
    if (code && !codes) codes = file.listener() ? ZoneCodes(*file.listener()) : ZoneCodes();
    const std::optional<Zone> zone = code ? codes->zone_of(*code) : zone_named(cell);
    if (!zone) {
      columns.fail(row, "zone",
                   fmt::format("\"{:.40}\" is no zone. A zone is coastal, inland or sea; or A1, A2 "
                               "or B; or {}, unless zone_codes says otherwise",
                               cell, codes.value_or(ZoneCodes()).legend()));
    }
    zones.push_back(*zone);
  }
  return zones;
}

Profile read_profile_of(const TableFile& file) {
  Columns columns(file, file.read_table(profile_quantities(), Terrain::max_steps),
                  profile_quantities());
  const core::CsvFile& table = columns.table();
  columns.require("distance_km");
  columns.require("height_m");
  if (table.row_count() < 2)
    throw core::InputError(table.header_location(), "a profile needs two rows or more");
  if (table.row_count() > Terrain::max_steps + 1)
    throw core::InputError({file.path().string()},
                           fmt::format("has more than the limit of {} steps", Terrain::max_steps));

  constexpr double shortest_step_km = 1e-6;
  const double start_km = columns.required_number(0, "distance_km");
  Profile profile;
  find_zones_by_legend(columns);
  if (columns.has("zone")) profile.zones = read_zones(columns, file);
  std::size_t depth_count = 0;
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    const double distance_km = columns.required_number(row, "distance_km") - start_km;
    // Two rows may coincide: that is a receiver at the transmitter.
    const double least_step_km = table.row_count() == 2 ? 0.0 : shortest_step_km;
    if (row > 0 && distance_km < profile.distance_km.back() + least_step_km)
      columns.fail(row, "distance_km", "must be beyond that of the row before");
    profile.distance_km.push_back(distance_km);
    const double height_m = columns.required_number(row, "height_m");
    const bool is_depth =
        height_m < 0.0 && !profile.zones.empty() && profile.zones[row] == Zone::sea;
    if (height_m < -500.0 && !is_depth)
      columns.fail(row, "height_m",
                   fmt::format("{:g} m is below all land; if it is a depth, give its zone as sea",
                               height_m));
    depth_count += is_depth ? 1 : 0;
    profile.height_m.push_back(is_depth ? 0.0 : height_m);
    if (columns.has("cover_m")) profile.cover_m.push_back(columns.required_number(row, "cover_m"));
  }

  GroundCensus census;
  census.add(profile);
  if (const std::string doubt = census.doubt_of_zones(); !doubt.empty()) file.warn(doubt);
  if (const std::string fault = census.fault_of_cover(usual_tallest_cover_m); !fault.empty())
    file.warn("its cover is doubtful: " + fault.substr(0, fault.find(". ")));
  columns.report(file, fmt::format("{} rows", table.row_count()), Columns::Unused::all_but_labels);
  if (file.listener()) {
    file.listener()->inform(fmt::format("The profile has {}{}; {}", census.describe_heights(),
                                        depth_count > 0 ? ", as depths count as 0" : "",
                                        census.describe_zones()));
  }
  return profile;
}

}  // namespace

job::Key profile_key(std::string_view name, std::string_view help) {
  return job::either(name, table_file_forms(profile_quantities()), help);
}

Profile read_profile(const std::filesystem::path& file) { return read_profile_of(TableFile(file)); }

Profile read_profile(const job::Section& table, std::string_view key) {
  return read_profile_of(TableFile(table, key));
}

}  // namespace guardband::geo
