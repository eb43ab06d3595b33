#include <fmt/core.h>
#include <ogrsf_frmts.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "geo/archive.hpp"
#include "geo/gdal.hpp"
#include "geo/map_text.hpp"
#include "geo/shape_file.hpp"
#include "guardband/core/corrections.hpp"
#include "guardband/core/provenance.hpp"

namespace guardband::geo {
namespace {

/// An edge that is straight on a map's grid bends in latitude and longitude, by a kilometre in 200.
constexpr double longest_edge_m = 5000.0;

/// Whether a field says only how to draw a feature or when it was logged.
bool is_of_the_format(std::string_view driver, std::string_view field) {
  constexpr std::array of_kml{"altitudeMode", "begin",   "drawOrder",  "end",       "extrude",
                              "icon",         "snippet", "tessellate", "timestamp", "visibility"};
  return driver == "GPX" ? field != "name"
                         : driver.ends_with("KML") && std::ranges::count(of_kml, field) > 0;
}

/// A field of numbers can hold anything, and GDAL would take the 100 of "100 ft". Gives the types
/// that those fields had.
std::map<int, OGRFieldType> read_numbers_as_text(OGRLayer& layer) {
  std::map<int, OGRFieldType> types;
  for (int index = 0; index < layer.GetLayerDefn()->GetFieldCount(); ++index) {
    OGRFieldDefn* field = layer.GetLayerDefn()->GetFieldDefn(index);
    const OGRFieldType type = field->GetType();
    if ((type != OFTInteger && type != OFTInteger64 && type != OFTReal) ||
        field->GetSubType() == OFSTBoolean)
      continue;
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 9, 0)
    const auto unsealed = field->GetTemporaryUnsealer();
#endif
    field->SetSubType(OFSTNone);
    field->SetType(OFTString);
    types[index] = type;
  }
  return types;
}

class ShapeCollector {
 public:
  ShapeCollector(const TableFile& file, std::string driver, const std::vector<OGRLayer*>& layers)
      : file_(file),
        driver_(std::move(driver)),
        stated_system_(stated_crs(file)),
        table_(core::CsvFile::of_features(file.path().string(), headings_of(layers))) {}

  void add_layer(OGRLayer& layer) {
    choose_system(layer);
    if (is_shapefile() || driver_ == "GPKG") number_fields_ = read_numbers_as_text(layer);
    const GIntBig last_feature = feature_count_ + (is_shapefile() ? layer.GetFeatureCount() : 0);
    std::vector<std::size_t> columns;
    columns.reserve(layer.GetLayerDefn()->GetFieldCount());
    for (int field = 0; field < layer.GetLayerDefn()->GetFieldCount(); ++field)
      columns.push_back(std::ranges::find(table_.headings(), heading_of(layer, field)) -
                        table_.headings().begin());
    for (const OGRFeatureUniquePtr& feature : layer) {
      ++feature_count_;
      OGRGeometry* geometry = feature->GetGeometryRef();
      if (geometry == nullptr || geometry->IsEmpty() != FALSE) {
        // GDAL reads faulty coordinates as none. Only KML and GPX allow a note that lies nowhere.
        if (driver_ != "GPX" && !driver_.ends_with("KML")) refuse("it has no valid coordinates");
        placeless_.push_back(fmt::format("feature {}", feature_count_));
        continue;
      }
      follow_projected_edges(*geometry);
      if (needs_turning_ && (!to_wgs84_ || geometry->transform(to_wgs84_.get()) != OGRERR_NONE))
        refuse("its coordinates cannot be turned into latitude and longitude");
      std::vector<std::string> cells(table_.headings().size());
      for (std::size_t field = 0; field < columns.size(); ++field) {
        if (columns[field] < cells.size())
          cells[columns[field]] = cell_of(*feature, static_cast<int>(field));
      }
      note_odd_numbers(*feature);
      table_.add_feature(cells, feature_count_);
      add(*geometry, table_.row_count() - 1);
    }
    if (feature_count_ < last_feature)
      file_.warn(
          fmt::format("{} of its shapes are left out, as its .dbf file lacks their rows or marks "
                      "them as deleted",
                      last_feature - feature_count_));
  }

  [[nodiscard]] ShapeFile take(const Quantities& quantities) {
    if (!placeless_.empty())
      file_.warn(fmt::format("{} of its features have no place, and are left out: {}",
                             placeless_.size(), core::listed(placeless_)));
    Columns& columns = found_.columns.emplace(file_, std::move(table_), quantities);
    // The shapes say where they are, so any such columns only repeat that.
    for (const Quantity& place : with_place({})) {
      if (place.key == "name" || !columns.has(place.key)) continue;
      columns.pass_over(columns.column(place.key));
      columns.drop(place.key);
    }
    if (is_shapefile() && !quantities.empty()) check_dbf(columns.table().headings());
    return std::move(found_);
  }

 private:
  [[nodiscard]] bool is_shapefile() const { return driver_ == "ESRI Shapefile"; }

  /// Revision 1 took as much of a number as suited the type of its field.
  void note_odd_numbers(const OGRFeature& feature) const {
    for (const auto& [field, type] : number_fields_) {
      const std::string cell = cell_of(feature, field);
      const std::optional<double> value = core::parse_number(cell);
      if (!cell.empty() && (!value || (type != OFTReal && *value != std::floor(*value))) &&
          file_.listener())
        file_.listener()->note_correction(core::corrections::table_columns);
    }
  }

  void check_dbf(const std::vector<std::string>& headings) const {
    if (headings.empty()) file_.warn("has no attributes; is its .dbf file missing?");
    if (file_.options() && file_.options()->has("columns")) return;
    for (const std::string& heading : headings) {
      if (heading.find_first_of("([") != std::string::npos &&
          heading.find_first_of(")]") == std::string::npos)
        file_.warn(
            fmt::format("the heading \"{}\" has been cut at 10 letters, and may have lost a part "
                        "such as /MHz or AMSL; say what it is with `columns`",
                        heading));
    }
  }

  [[nodiscard]] std::string text_of(std::string_view raw) const {
    return std::string(core::trimmed(core::is_utf8(raw)
                                         ? std::string(raw)
                                         : core::decoded(std::string(raw), file_.path().string())));
  }

  [[nodiscard]] std::string cell_of(const OGRFeature& feature, int field) const {
    if (feature.GetFieldDefnRef(field)->GetSubType() == OFSTBoolean &&
        feature.IsFieldSetAndNotNull(field))
      return feature.GetFieldAsInteger(field) != 0 ? "true" : "false";
    std::string text = text_of(feature.GetFieldAsString(field));
    if (!number_fields_.contains(field)) return text;
    // A Shapefile leaves a number blank with stars, and SQLite spells a whole one with a point.
    if (is_shapefile()) return text.find_first_not_of('*') == std::string::npos ? "" : text;
    return text.ends_with(".0") ? text.substr(0, text.size() - 2) : text;
  }

  void follow_projected_edges(OGRGeometry& geometry) const {
    const OGRwkbGeometryType type = wkbFlatten(geometry.getGeometryType());
    if (!metres_per_unit_ || (type != wkbPolygon && type != wkbMultiPolygon)) return;
    OGREnvelope extent;
    geometry.getEnvelope(&extent);
    constexpr double round_the_earth_m = 4.1e7;
    if (!(std::max(extent.MaxX - extent.MinX, extent.MaxY - extent.MinY) * *metres_per_unit_ <
          round_the_earth_m))
      refuse("it is larger than the Earth");
    const std::size_t size_before = geometry.WkbSize();
    geometry.segmentize(longest_edge_m / *metres_per_unit_);
    if (geometry.WkbSize() != size_before && file_.listener())
      file_.listener()->note_correction(core::corrections::projected_edges);
  }

  [[nodiscard]] std::string heading_of(OGRLayer& layer, int field) const {
    return text_of(layer.GetLayerDefn()->GetFieldDefn(field)->GetNameRef());
  }

  [[nodiscard]] std::vector<std::string> headings_of(const std::vector<OGRLayer*>& layers) const {
    std::vector<std::string> headings;
    for (OGRLayer* layer : layers) {
      for (int field = 0; field < layer->GetLayerDefn()->GetFieldCount() &&
                          headings.size() <= core::CsvFile::max_columns;
           ++field) {
        const std::string heading = heading_of(*layer, field);
        if (!is_of_the_format(driver_, heading) && std::ranges::count(headings, heading) == 0)
          headings.push_back(heading);
      }
    }
    return headings;
  }

  void choose_system(OGRLayer& layer) {
    const OGRSpatialReference* own = layer.GetSpatialRef();
    // GeoJSON claims WGS 84 whenever it says nothing.
    if (stated_system_ && own != nullptr && driver_ != "GeoJSON" &&
        own->IsSame(stated_system_.get()) == FALSE)
      file_.warn(fmt::format("the job's crs is taken in place of its own, which is {}",
                             own->GetName() != nullptr ? own->GetName() : "another"));
    const OGRSpatialReference* system = stated_system_ ? stated_system_.get() : own;
    if (system == nullptr && file_.listener())
      file_.listener()->assume(
          fmt::format("{} is in WGS 84, as it names no system; its key takes a crs",
                      file_.path().filename().string()));
    needs_turning_ = system != nullptr;
    metres_per_unit_ = needs_turning_ && system->IsProjected() != FALSE
                           ? std::optional(system->GetLinearUnits())
                           : std::nullopt;
    // Points and lines of several systems have no one grid.
    if (feature_count_ == 0 && metres_per_unit_)
      found_.grid = std::make_shared<OGRSpatialReference>(*system);
    if (found_.grid && (system == nullptr || system->IsSame(found_.grid.get()) == FALSE))
      found_.grid.reset();
    const OGRSpatialReference lon_lat = wgs84();
    if (needs_turning_) to_wgs84_.reset(OGRCreateCoordinateTransformation(system, &lon_lat));
  }

  [[noreturn]] void refuse(std::string_view cause) const {
    throw core::InputError({file_.path().string()},
                           fmt::format("feature {}: {}", feature_count_, cause));
  }

  LatLon checked(const OGRPoint& given) {
    const LatLon point{given.getY(), given.getX()};
    if (const std::string fault = fault_of(point); !fault.empty()) refuse(fault);
    if (++point_count_ > max_shape_points) {
      refuse(fmt::format("the file has more than {} points; simplify it", max_shape_points));
    }
    return point;
  }

  std::vector<LatLon> points_of(const OGRLineString& line) {
    std::vector<LatLon> points;
    for (const OGRPoint& point : line) points.push_back(checked(point));
    return points;
  }

  void add(const OGRGeometry& geometry, std::size_t row) {
    if (geometry.IsEmpty() != FALSE) return;
    const OGRwkbGeometryType type = wkbFlatten(geometry.getGeometryType());
    if (type == wkbPoint) {
      found_.points.add(checked(*geometry.toPoint()), row);
      found_.has_altitudes = found_.has_altitudes || geometry.toPoint()->getZ() != 0.0;
    } else if (type == wkbLineString) {
      found_.lines.add(points_of(*geometry.toLineString()), row);
    } else if (type == wkbPolygon) {
      std::vector<Ring> rings;
      for (const OGRLinearRing* ring : *geometry.toPolygon()) rings.push_back(points_of(*ring));
      found_.polygons.add(std::move(rings), row);
    } else if (OGR_GT_IsSubClassOf(type, wkbGeometryCollection) != FALSE) {
      for (const OGRGeometry* part : *geometry.toGeometryCollection()) add(*part, row);
    } else {
      refuse(fmt::format("a {} is no point, line or polygon", geometry.getGeometryName()));
    }
  }

  const TableFile& file_;
  std::string driver_;
  std::shared_ptr<OGRSpatialReference> stated_system_;
  core::CsvFile table_;
  ShapeFile found_;
  std::vector<std::string> placeless_;
  std::map<int, OGRFieldType> number_fields_;  ///< Of the layer in hand, now read as text.
  int feature_count_ = 0;
  std::size_t point_count_ = 0;
  bool needs_turning_ = false;
  std::optional<double> metres_per_unit_;  ///< Of a projected system.
  std::unique_ptr<OGRCoordinateTransformation> to_wgs84_;
};

/// A Shapefile's mark 87 means "the code page of whoever wrote it", which GDAL takes for Latin-1.
bool has_unknown_code_page(GDALDataset& dataset) {
  OGRLayer* layer = dataset.GetLayerCount() > 0 ? dataset.GetLayer(0) : nullptr;
  const char* mark = layer != nullptr ? layer->GetMetadataItem("LDID_VALUE", "SHAPEFILE") : nullptr;
  return mark != nullptr && EQUAL(mark, "87") &&
         layer->GetMetadataItem("CPG_VALUE", "SHAPEFILE") == nullptr;
}

/// Null if GDAL cannot read it.
GDALDatasetUniquePtr open_layers(const std::string& gdal_name) {
  const auto open = [&](const char* option) {
    const std::array<const char*, 2> options{option, nullptr};
    return GDALDatasetUniquePtr(GDALDataset::Open(
        gdal_name.c_str(), GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR, nullptr, options.data()));
  };
  GDALDatasetUniquePtr dataset = open(nullptr);
  return dataset && has_unknown_code_page(*dataset) ? open("ENCODING=") : std::move(dataset);
}

std::vector<OGRLayer*> layers_with_shapes(const std::vector<OGRLayer*>& all, bool is_gpx,
                                          const TableFile& file) {
  std::vector<OGRLayer*> layers;
  std::vector<std::string> tables;
  for (OGRLayer* layer : chosen_layers(all, file.option("layer"), file.path())) {
    const std::string_view name = layer->GetName();
    // GPX has the points of its routes and tracks once more, as layers of their own. QGIS keeps
    // styles in one.
    if ((is_gpx && name.ends_with("_points")) || name == "layer_styles") continue;
    if (layer->GetGeomType() != wkbNone) {
      layers.push_back(layer);
    } else {
      tables.emplace_back(name);
    }
  }
  if (!tables.empty())
    file.warn(fmt::format("{} of its layers have no shapes, and are left out: {}", tables.size(),
                          core::listed(tables)));
  return layers;
}

}  // namespace

Ring with_edges_on_grid(const Ring& corners, const OGRSpatialReference& grid,
                        const TableFile& file) {
  const OGRSpatialReference lon_lat = wgs84();
  const std::unique_ptr<OGRCoordinateTransformation> to_grid(
      OGRCreateCoordinateTransformation(&lon_lat, &grid));
  const std::unique_ptr<OGRCoordinateTransformation> back(
      OGRCreateCoordinateTransformation(&grid, &lon_lat));
  OGRLinearRing ring;
  for (const LatLon corner : corners) ring.addPoint(corner.lon_deg, corner.lat_deg);
  ring.closeRings();
  const int corner_count = ring.getNumPoints();
  const auto turn = [&](OGRCoordinateTransformation* way) {
    if (way == nullptr || ring.transform(way) != OGRERR_NONE)
      throw core::InputError({file.path().string()},
                             "its edges cannot be followed in its coordinate system");
  };
  turn(to_grid.get());
  ring.segmentize(longest_edge_m / grid.GetLinearUnits());
  if (ring.getNumPoints() == corner_count) return corners;
  turn(back.get());
  Ring points;
  for (const OGRPoint& point : ring) points.push_back({point.getY(), point.getX()});
  return points;
}

ShapeFile read_map_layers(const TableFile& file, const Quantities& quantities) {
  start_gdal();
  const std::filesystem::path& path = file.path();
  const std::string ending = core::lower_ending(path);
  if (ending == ".kmz") refuse_if_larger(path, {core::max_text_file_mb, "a KMZ file"});
  refuse_if_damaged(path);
  const std::list<MemoryFile> copies = decoded_copies(file);
  std::vector<std::string> names;
  for (const MemoryFile& copy : copies) names.push_back(copy.gdal_name());
  if (names.empty()) names.push_back(ending == ".zip" ? inside_zip(path) : path.string());

  const auto refuse = [&](std::string_view cause) {
    CPLString detail = gdal_error();
    for (const std::string& name : names) detail.replaceAll(name, path.string());
    throw core::InputError({path.string()}, fmt::format("{} ({})", cause, detail.c_str()));
  };
  // GDAL would turn the brackets of "EIRP (dBW)" into underscores.
  const CPLConfigOptionSetter whole_headings("LIBKML_LAUNDER_FIELD_NAMES", "NO", false);
  CPLErrorReset();
  std::vector<GDALDatasetUniquePtr> datasets;
  std::vector<OGRLayer*> all;
  for (const std::string& name : names) {
    if (!datasets.emplace_back(open_layers(name)))
      refuse("cannot be read as GeoJSON, KML, GPX, a Shapefile or a GeoPackage");
    std::ranges::copy(layers_of(*datasets.back()), std::back_inserter(all));
  }

  const std::string driver = datasets.front()->GetDriverName();
  const std::vector<OGRLayer*> layers = layers_with_shapes(all, driver == "GPX", file);
  ShapeCollector collector(file, driver, layers);
  for (OGRLayer* layer : layers) {
    collector.add_layer(*layer);
    if (CPLGetLastErrorType() == CE_Failure) refuse("is cut short or damaged");
  }
  const CPLStringList parts(datasets.front()->GetFileList());
  for (int index = 0; index < parts.size(); ++index) core::note_input_file(parts[index]);
  core::note_input_file(path);
  return collector.take(quantities);
}

}  // namespace guardband::geo
