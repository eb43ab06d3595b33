#include <fmt/core.h>

#include <map>

#include "geo/shape_file.hpp"
#include "guardband/core/csv.hpp"
#include "guardband/core/text_file.hpp"

namespace guardband::geo {

Shapes read_point_table(const std::filesystem::path& file) {
  const std::vector<std::string> lat_names{"lat_deg", "lat", "latitude", "latitude_deg"};
  const std::vector<std::string> lon_names{"lon_deg", "lon",       "lng",
                                           "long",    "longitude", "longitude_deg"};
  const core::CsvFile table(file, lat_names);
  const std::size_t lat_column = table.column(lat_names);
  const std::size_t lon_column = table.column(lon_names);
  const std::optional<std::size_t> name_column = table.find_column({"name"});
  const std::optional<std::size_t> part_column = table.find_column({"part"});
  if (table.row_count() > max_shape_points) {
    throw core::InputError({file.string()}, fmt::format("has {} points; the limit is {}",
                                                        table.row_count(), max_shape_points));
  }

  Shapes shapes;
  std::map<std::string, std::size_t> route_of_part;
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    Site site{name_column ? table.text(row, *name_column) : "",
              {table.number(row, lat_column), table.number(row, lon_column)},
              {table.location(row), ""}};
    if (const std::string fault = fault_of(site.point); !fault.empty()) {
      throw core::InputError(table.location(row), fault);
    }
    for (std::size_t column = 0; column < table.headings().size(); ++column) {
      if (column == lat_column || column == lon_column || column == name_column) continue;
      site.properties.add(table.headings()[column], table.text(row, column),
                          core::parse_number(table.plain_text(row, column)));
    }
    if (part_column) {
      const std::string& part = table.text(row, *part_column);
      const auto [route, is_new] = route_of_part.emplace(part, shapes.routes.size());
      if (is_new) shapes.routes.push_back({part});
      shapes.routes[route->second].points.push_back(site.point);
    }
    shapes.sites.push_back(std::move(site));
  }
  return shapes;
}

}  // namespace guardband::geo
