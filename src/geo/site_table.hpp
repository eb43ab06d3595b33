#pragma once

// Shapes together with the columns that a study asks of their file.

#include "geo/shape_file.hpp"

namespace guardband::geo {

/// As shape_key, with `columns` for these quantities too.
[[nodiscard]] job::Key shape_key(std::string_view name, std::string_view help,
                                 const Quantities& quantities);

/// The points of such a key, in the order of their file. It keeps that file's text, and nothing for
/// each site but its place.
class SiteTable {
 public:
  /// With `may_be_local`, a table may give `x_m` and `y_m` in a frame of the study's own; it then
  /// has no points.
  SiteTable(const job::Section& table, std::string_view key, const Quantities& quantities,
            bool may_be_local = false);

  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] const std::vector<LatLon>& points() const { return file_.points.shapes; }
  [[nodiscard]] std::string name(std::size_t site) const { return std::string(text(site, "name")); }
  /// A row with no name takes its number, from 1.
  [[nodiscard]] std::string name_or_number(std::size_t site) const {
    return text(site, "name").empty() ? std::to_string(site + 1) : name(site);
  }
  [[nodiscard]] core::Location location(std::size_t site) const;
  /// Of the file, from which its cells name other files.
  [[nodiscard]] std::filesystem::path folder() const {
    return std::filesystem::path(where_.file).parent_path();
  }

  [[nodiscard]] bool has(std::string_view key) const {
    return file_.columns && file_.columns->has(key);
  }
  [[nodiscard]] std::string_view text(std::size_t site, std::string_view key) const;
  [[nodiscard]] std::optional<double> number(std::size_t site, std::string_view key) const;
  /// Refuses a file that lacks the column, and a blank.
  [[nodiscard]] double required_number(std::size_t site, std::string_view key) const;
  /// Whether it has columns that revision 1 of the model, which read these, left out.
  [[nodiscard]] bool uses_more_than(const std::vector<std::string_view>& keys) const {
    return file_.columns && file_.columns->uses_more_than(keys);
  }
  /// With all the other columns of its row as its properties.
  [[nodiscard]] Site site(std::size_t index) const;

 private:
  [[nodiscard]] std::size_t row_of(std::size_t site) const {
    return points().empty() ? site : file_.points.rows[site];
  }

  ShapeFile file_;
  core::Location where_;
};

/// As read_polygons. Each of these quantities is a property under its own key, however the file
/// heads it.
[[nodiscard]] std::vector<Polygon> read_polygons(const job::Section& table, std::string_view key,
                                                 const Quantities& quantities);

}  // namespace guardband::geo
