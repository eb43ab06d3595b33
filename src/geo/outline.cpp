#include "guardband/geo/outline.hpp"

#include <fmt/core.h>
#include <ogrsf_frmts.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "geo/cell_rings.hpp"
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

class EastwardShift final : public OGRDefaultGeometryVisitor {
 public:
  explicit EastwardShift(double shift_deg) : shift_deg_(shift_deg) {}

  using OGRDefaultGeometryVisitor::visit;
  void visit(OGRPoint* point) override { point->setX(point->getX() + shift_deg_); }

 private:
  double shift_deg_;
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
    EastwardShift shift(-middle_deg);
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

CellOutline::CellOutline() : corners_(std::make_shared<std::vector<CellCorner>>()) {}

void CellOutline::add_tile(std::int64_t first_row, std::int64_t first_column, int side,
                           std::span<const std::uint8_t> marks) {
  add_cell_corners(first_row, first_column, side, marks, *corners_);
}

std::vector<double> CellOutline::corners() const {
  std::vector<double> numbers;
  for (const auto& [row, column, weight] : *corners_)
    numbers.insert(numbers.end(), {static_cast<double>(row), static_cast<double>(column),
                                   static_cast<double>(weight)});
  return numbers;
}

void CellOutline::add_corners(std::span<const double> corners) {
  for (; !corners.empty(); corners = corners.subspan(3))
    corners_->push_back({static_cast<std::int64_t>(corners[0]),
                         static_cast<std::int64_t>(corners[1]), static_cast<int>(corners[2])});
}

std::string CellOutline::wkt(LatLon corner, double cell_height_deg, double cell_width_deg) const {
  OGRMultiPolygon whole;
  for (const CellPolygon& rings : cell_polygons(*corners_)) {
    OGRPolygon polygon;
    for (const CellRing& points : rings) {
      OGRLinearRing ring;
      for (const CellCorner& point : points)
        ring.addPoint(corner.lon_deg + static_cast<double>(point.column) * cell_width_deg,
                      corner.lat_deg - static_cast<double>(point.row) * cell_height_deg);
      ring.closeRings();
      polygon.addRing(&ring);
    }
    whole.addGeometry(&polygon);
  }
  return polygons_text(whole);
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
