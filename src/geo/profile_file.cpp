#include "guardband/geo/profile_file.hpp"

#include <algorithm>

#include "guardband/core/csv.hpp"
#include "guardband/core/text_file.hpp"

namespace guardband::geo {
namespace {

/// The ITU's files have two, with their legends in the headings; both say the same.
std::optional<std::size_t> find_zone_column(const core::CsvFile& table) {
  const std::vector<std::string>& headings = table.headings();
  const auto found = std::ranges::find_if(headings, [](const std::string& heading) {
    return core::fold_name(heading).starts_with("zone");
  });
  if (found == headings.end()) return std::nullopt;
  return found - headings.begin();
}

Zone read_zone(const core::CsvFile& table, std::size_t row, std::size_t column) {
  const std::string name = core::fold_name(table.text(row, column));
  const std::optional<double> code = core::parse_number(table.plain_text(row, column));
  if (code == 1.0 || name == "a1" || name == "coastal" || name == "coastalland")
    return Zone::coastal;
  if (code == 2.0 || name == "a2" || name == "inland") return Zone::inland;
  if (code == 3.0 || name == "b" || name == "sea") return Zone::sea;
  table.fail(row, column, "a zone is coastal, inland or sea; or A1, A2 or B; or 1, 2 or 3");
}

}  // namespace

Profile read_profile(const std::filesystem::path& file) {
  const std::vector<std::string> distance_names{"distance_km", "d_km"};
  const core::CsvFile table(file, distance_names);
  const std::size_t distance_column = table.column(distance_names);
  const std::size_t height_column = table.column({"height_m", "h_m", "elevation_m", "ground_m"});
  const std::optional<std::size_t> cover_column =
      table.find_column({"cover_m", "cover_height_m", "ground_cover_m", "ground_cover_height_m"});
  const std::optional<std::size_t> zone_column = find_zone_column(table);
  if (table.row_count() < 2) {
    throw core::InputError(table.header_location(), "a profile needs two rows or more");
  }

  constexpr double longest_km = 10'000.0;
  constexpr double shortest_step_km = 1e-6;
  const double start_km = table.number(0, distance_column, 0.0, longest_km);
  Profile profile;
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    const double distance_km = table.number(row, distance_column, 0.0, longest_km) - start_km;
    // Two rows may coincide: that is a receiver at the transmitter.
    const double least_step_km = table.row_count() == 2 ? 0.0 : shortest_step_km;
    if (row > 0 && distance_km < profile.distance_km.back() + least_step_km) {
      table.fail(row, distance_column, "must be beyond that of the row before");
    }
    profile.distance_km.push_back(distance_km);
    profile.height_m.push_back(table.number(row, height_column, -500.0, 9000.0));
    if (cover_column) profile.cover_m.push_back(table.number(row, *cover_column, 0.0, 1000.0));
    if (zone_column) profile.zones.push_back(read_zone(table, row, *zone_column));
  }
  return profile;
}

}  // namespace guardband::geo
