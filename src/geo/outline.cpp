#include "guardband/geo/outline.hpp"

#include <fmt/core.h>
#include <gdal_alg.h>
#include <ogrsf_frmts.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "geo/gdal.hpp"

namespace guardband::geo {
namespace {

using Geometry = std::unique_ptr<OGRGeometry>;

Geometry owned(OGRGeometry* geometry) {
  if (geometry == nullptr) throw std::runtime_error("cannot outline an area: " + gdal_error());
  return Geometry(geometry);
}

OGRPolygon rectangle(double left, double bottom, double right, double top) {
  OGRLinearRing ring;
  for (const auto& [x, y] : {std::pair{left, bottom}, {right, bottom}, {right, top}, {left, top}}) {
    ring.addPoint(x, y);
  }
  ring.closeRings();
  OGRPolygon polygon;
  polygon.addRing(&ring);
  return polygon;
}

/// Adds those parts of a geometry that have this type.
void collect(const OGRGeometry& geometry, OGRwkbGeometryType type, OGRGeometryCollection& parts) {
  if (geometry.IsEmpty() != FALSE) return;
  if (geometry.getGeometryType() == type) {
    parts.addGeometry(&geometry);
  } else if (OGR_GT_IsSubClassOf(geometry.getGeometryType(), wkbGeometryCollection) != FALSE) {
    for (const OGRGeometry* part : *geometry.toGeometryCollection()) collect(*part, type, parts);
  }
}

class Rescaling final : public OGRDefaultGeometryVisitor {
 public:
  Rescaling(LatLon origin, LatLon scale) : origin_(origin), scale_(scale) {}

  using OGRDefaultGeometryVisitor::visit;
  void visit(OGRPoint* point) override {
    point->setX(origin_.lon_deg + point->getX() * scale_.lon_deg);
    point->setY(origin_.lat_deg + point->getY() * scale_.lat_deg);
  }

 private:
  LatLon origin_;
  LatLon scale_;
};

/// RFC 7946, §3.1.9.
void cut_at_antimeridian(const OGRGeometry& geometry, OGRwkbGeometryType type,
                         OGRGeometryCollection& parts) {
  if (geometry.IsEmpty() != FALSE) return;
  OGREnvelope extent;
  geometry.getEnvelope(&extent);
  const long first_turn = std::lround(extent.MinX / 360.0);
  const long last_turn = std::lround(extent.MaxX / 360.0);
  for (long turn = first_turn; turn <= last_turn; ++turn) {
    const double middle_deg = 360.0 * static_cast<double>(turn);
    const OGRPolygon world = rectangle(middle_deg - 180.0, -90.0, middle_deg + 180.0, 90.0);
    const Geometry part =
        owned(first_turn == last_turn ? geometry.clone() : geometry.Intersection(&world));
    Rescaling shift({0.0, -middle_deg}, {1.0, 1.0});
    part->accept(&shift);
    collect(*part, type, parts);
  }
}

std::string text_of(const OGRGeometry& geometry) {
  OGRWktOptions options;
  options.format = OGRWktFormat::F;
  options.precision = 8;
  return geometry.exportToWkt(options);
}

std::string polygons_text(const OGRGeometry& geometry) {
  OGRMultiPolygon polygons;
  cut_at_antimeridian(geometry, wkbPolygon, polygons);
  for (OGRPolygon* polygon : polygons) {
    for (OGRLinearRing* ring : *polygon) {
      const bool is_outer = ring == polygon->getExteriorRing();
      if ((ring->isClockwise() != FALSE) == is_outer) ring->reverseWindingOrder();
    }
  }
  return text_of(polygons);
}

}  // namespace

CellOutline::CellOutline() : pieces_(std::make_shared<OGRMultiPolygon>()) {}

void CellOutline::add_tile(std::int64_t first_row, std::int64_t first_column, int side,
                           std::span<const std::uint8_t> marks) {
  const auto left = static_cast<double>(first_column);
  const auto top = static_cast<double>(first_row);
  const auto clear_count = std::ranges::count(marks, 0);
  if (clear_count == std::ssize(marks)) return;
  if (clear_count == 0) {
    return collect(rectangle(left, top, left + side, top + side), wkbPolygon, *pieces_);
  }
  start_gdal();
  GDALDriverManager& drivers = *GetGDALDriverManager();
  const GDALDatasetUniquePtr raster(
      drivers.GetDriverByName("MEM")->Create("", side, side, 1, GDT_Byte, nullptr));
  std::array<double, 6> placement{left, 1.0, 0.0, top, 0.0, 1.0};
  raster->SetGeoTransform(placement.data());
  GDALRasterBand* band = raster->GetRasterBand(1);
  const GDALDatasetUniquePtr layers(
      drivers.GetDriverByName("Memory")->Create("", 0, 0, 0, GDT_Unknown, nullptr));
  OGRLayer* layer = layers->CreateLayer("cells");
  std::vector<std::uint8_t> cells(marks.begin(), marks.end());
  if (band->RasterIO(GF_Write, 0, 0, side, side, cells.data(), side, side, GDT_Byte, 0, 0,
                     nullptr) != CE_None ||
      GDALPolygonize(band, band, layer, -1, nullptr, nullptr, nullptr) != CE_None) {
    throw std::runtime_error("cannot outline an area: " + gdal_error());
  }
  // Where cells meet at a corner, GDAL lets a ring touch itself.
  for (const OGRFeatureUniquePtr& feature : *layer) {
    collect(*owned(feature->GetGeometryRef()->MakeValid()), wkbPolygon, *pieces_);
  }
}

// Each polygon is its count of rings, and each ring its count of points and then their x and y.
std::vector<double> CellOutline::corners() const {
  std::vector<double> numbers;
  for (const OGRPolygon* polygon : *pieces_) {
    numbers.push_back(1.0 + polygon->getNumInteriorRings());
    for (const OGRLinearRing* ring : *polygon) {
      numbers.push_back(ring->getNumPoints());
      for (const OGRPoint& point : *ring)
        numbers.insert(numbers.end(), {point.getX(), point.getY()});
    }
  }
  return numbers;
}

void CellOutline::add_corners(std::span<const double> corners) {
  for (auto next = corners.begin(); next != corners.end();) {
    OGRPolygon polygon;
    for (auto rings_left = static_cast<int>(*next++); rings_left > 0; --rings_left) {
      OGRLinearRing ring;
      for (auto points_left = static_cast<int>(*next++); points_left > 0; --points_left, next += 2)
        ring.addPoint(next[0], next[1]);
      polygon.addRing(&ring);
    }
    pieces_->addGeometry(&polygon);
  }
}

std::string CellOutline::wkt(LatLon corner, double cell_height_deg, double cell_width_deg) const {
  if (pieces_->IsEmpty() != FALSE) return text_of(*pieces_);
  const Geometry whole = owned(pieces_->UnionCascaded());
  Rescaling to_degrees(corner, {-cell_height_deg, cell_width_deg});
  whole->accept(&to_degrees);
  return polygons_text(*whole);
}

std::string wkt(LatLon point) {
  return fmt::format("POINT ({:.8f} {:.8f})", std::remainder(point.lon_deg, 360.0), point.lat_deg);
}

std::string wkt(const Route& route) {
  if (std::ranges::adjacent_find(route.points, std::not_equal_to()) == route.points.end()) {
    return wkt(route.points.front());
  }
  OGRLineString line;
  double lon_deg = 0.0;
  for (const LatLon point : route.points) {
    lon_deg += std::remainder(point.lon_deg - lon_deg, 360.0);
    line.addPoint(lon_deg, point.lat_deg);
  }
  OGRMultiLineString lines;
  cut_at_antimeridian(line, wkbLineString, lines);
  return text_of(lines);
}

std::string wkt(const Polygon& polygon) {
  start_gdal();
  OGRPolygon whole;
  for (const Ring& points : polygon.rings) {
    OGRLinearRing ring;
    for (const LatLon point : points) ring.addPoint(point.lon_deg, point.lat_deg);
    ring.closeRings();
    whole.addRing(&ring);
  }
  OGRMultiPolygon valid;
  collect(*owned(whole.MakeValid()), wkbPolygon, valid);
  return polygons_text(valid);
}

}  // namespace guardband::geo
