#include <fmt/core.h>
#include <ogrsf_frmts.h>

#include <array>

#include "geo/gdal.hpp"
#include "geo/shape_file.hpp"
#include "guardband/core/error.hpp"
#include "guardband/core/provenance.hpp"
#include "guardband/core/text_file.hpp"

namespace guardband::geo {
namespace {

/// GDAL knows its text formats in UTF-8 alone, so it is given a decoded copy in memory.
class DecodedCopy {
 public:
  explicit DecodedCopy(const std::filesystem::path& file)
      : text_(core::read_text_file(file)),
        name_(fmt::format("/vsimem/{}/{}", static_cast<void*>(this), file.filename().string())) {
    if (const std::size_t end = text_.find("?>");
        text_.starts_with("<?xml") && end != std::string::npos) {
      text_.replace(0, end, R"(<?xml version="1.0" encoding="UTF-8")");
    }
    VSIFCloseL(VSIFileFromMemBuffer(name_.c_str(), reinterpret_cast<GByte*>(text_.data()),
                                    text_.size(), FALSE));
  }
  DecodedCopy(const DecodedCopy&) = delete;
  DecodedCopy& operator=(const DecodedCopy&) = delete;
  ~DecodedCopy() { VSIUnlink(name_.c_str()); }

  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  std::string text_;
  std::string name_;
};

class ShapeCollector {
 public:
  explicit ShapeCollector(const std::filesystem::path& file) : where_{file.string()} {}

  /// A note is a feature that lies nowhere, as KML and GPX allow.
  void add_layer(OGRLayer& layer, bool may_have_notes) {
    const OGRSpatialReference lon_lat = wgs84();
    const int name_field = layer.GetLayerDefn()->GetFieldIndex("name");
    for (const OGRFeatureUniquePtr& feature : layer) {
      ++feature_count_;
      OGRGeometry* geometry = feature->GetGeometryRef();
      if (geometry == nullptr || geometry->IsEmpty() != FALSE) {
        // GDAL reads faulty coordinates as none. To pass over them would lose a place unseen.
        if (!may_have_notes) refuse("it has no valid coordinates");
        continue;
      }
      const OGRSpatialReference* system = geometry->getSpatialReference();
      if (system != nullptr && system != known_system_) {
        known_system_ = system;
        to_wgs84_.reset(OGRCreateCoordinateTransformation(system, &lon_lat));
      }
      if (system != nullptr &&
          (!to_wgs84_ || geometry->transform(to_wgs84_.get()) != OGRERR_NONE)) {
        refuse("its coordinates cannot be turned into latitude and longitude");
      }
      properties_ = {where_, fmt::format("feature {}: ", feature_count_)};
      for (int field = 0; field < feature->GetFieldCount(); ++field) {
        const std::string text = feature->GetFieldAsString(field);
        properties_.add(feature->GetFieldDefnRef(field)->GetNameRef(), text,
                        core::parse_number(text));
      }
      add(*geometry, name_field < 0 ? "" : feature->GetFieldAsString(name_field));
    }
  }

  [[nodiscard]] Shapes take() { return std::move(shapes_); }

 private:
  [[noreturn]] void refuse(std::string_view cause) const {
    throw core::InputError(where_, fmt::format("feature {}: {}", feature_count_, cause));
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

  void add(const OGRGeometry& geometry, const std::string& name) {
    if (geometry.IsEmpty() != FALSE) return;
    const OGRwkbGeometryType type = wkbFlatten(geometry.getGeometryType());
    if (type == wkbPoint) {
      shapes_.sites.push_back({name, checked(*geometry.toPoint()), properties_});
    } else if (type == wkbLineString) {
      shapes_.routes.push_back({name, points_of(*geometry.toLineString())});
    } else if (type == wkbPolygon) {
      Polygon polygon{name, {}, properties_};
      for (const OGRLinearRing* ring : *geometry.toPolygon())
        polygon.rings.push_back(points_of(*ring));
      shapes_.polygons.push_back(std::move(polygon));
    } else if (OGR_GT_IsSubClassOf(type, wkbGeometryCollection) != FALSE) {
      for (const OGRGeometry* part : *geometry.toGeometryCollection()) add(*part, name);
    } else {
      refuse(fmt::format("a {} is no point, line or polygon", geometry.getGeometryName()));
    }
  }

  core::Location where_;
  Shapes shapes_;
  Properties properties_;  ///< Of the feature at hand.
  std::size_t feature_count_ = 0;
  std::size_t point_count_ = 0;
  const OGRSpatialReference* known_system_ = nullptr;
  std::unique_ptr<OGRCoordinateTransformation> to_wgs84_;
};

}  // namespace

Shapes read_map_layers(const std::filesystem::path& file) {
  start_gdal();
  const std::string ending = CPLString(file.extension().string()).tolower();
  std::optional<DecodedCopy> copy;
  std::string name = ending == ".zip" ? "/vsizip/{" + file.string() + "}" : file.string();
  if (ending == ".geojson" || ending == ".json" || ending == ".kml" || ending == ".gpx") {
    name = copy.emplace(file).name();
  }
  const auto refuse = [&](std::string_view cause) {
    throw core::InputError(
        {file.string()},
        fmt::format("{} ({})", cause,
                    CPLString(gdal_error()).replaceAll(name, file.string()).c_str()));
  };
  CPLErrorReset();
  const GDALDatasetUniquePtr dataset(
      GDALDataset::Open(name.c_str(), GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR));
  if (!dataset) refuse("cannot be read as GeoJSON, KML, GPX, a Shapefile or a GeoPackage");

  ShapeCollector collector(file);
  const std::string_view driver = dataset->GetDriverName();
  const bool is_gpx = driver == "GPX";
  for (OGRLayer* layer : dataset->GetLayers()) {
    if (layer->GetGeomType() == wkbNone) continue;
    // GPX has the points of its routes and tracks once more, as layers of their own.
    if (is_gpx && std::string_view(layer->GetName()).ends_with("_points")) continue;
    collector.add_layer(*layer, is_gpx || driver.ends_with("KML"));
    if (CPLGetLastErrorType() == CE_Failure) refuse("is cut short or damaged");
  }
  const CPLStringList parts(dataset->GetFileList());
  for (int index = 0; index < parts.size(); ++index) {
    if (std::filesystem::is_regular_file(parts[index])) core::note_input_file(parts[index]);
  }
  if (std::filesystem::is_regular_file(file)) core::note_input_file(file);
  return collector.take();
}

}  // namespace guardband::geo
