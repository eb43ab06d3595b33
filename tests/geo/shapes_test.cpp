#include <gmock/gmock.h>
#include <ogrsf_frmts.h>

#include "geo/gdal.hpp"
#include "guardband/core/random.hpp"
#include "guardband/geo/outline.hpp"
#include "guardband/geo/shape_distance.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"

namespace guardband::geo {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

job::Section shapes_from(const std::string& value) {
  return job::Section::from_settings({shape_key("shape", "")}, {{"shape", value, {}}});
}

TEST(Shapes, EveryFormatGivesTheSameRoute) {
  testing::ScratchFolder folder;
  const std::vector<std::string> sources{
      "[[35.5, -108.75], [35.25, -107]]",
      folder.write(
          "a.geojson",
          "\xEF\xBB\xBF"
          R"({"type": "LineString", "coordinates": [[-108.75, 35.5, 9], [-107, 35.25, 9]]})"),
      folder.write("a.kml",
                   R"(<?xml version="1.0"?><kml xmlns="http://www.opengis.net/kml/2.2"><Document>
        <Placemark><LineString><coordinates>-108.75,35.5,0 -107,35.25,0</coordinates></LineString>
        </Placemark></Document></kml>)"),
      folder.write("a.gpx",
                   R"(<?xml version="1.0"?><gpx version="1.1" creator=""><wpt lat="1" lon="1"/><trk>
        <trkseg><trkpt lat="35.5" lon="-108.75"/><trkpt lat="35.25" lon="-107"/></trkseg></trk></gpx>)"),
      folder.write("a.csv", "Longitude;Latitude\r\n-108,75;35,5\r\n-107;35,25\r\n")};
  for (const std::string& source : sources) {
    const std::vector<Route> routes = read_routes(shapes_from(source), "shape");
    ASSERT_EQ(routes.size(), 1U) << source;
    EXPECT_THAT(routes[0].points, ElementsAre(LatLon{35.5, -108.75}, LatLon{35.25, -107}))
        << source;
  }
}

TEST(Shapes, AShapefileIsBroughtIntoWgs84) {
  testing::ScratchFolder folder;
  const std::filesystem::path file = folder.path() / "sites.shp";
  start_gdal();
  {
    const GDALDatasetUniquePtr dataset(GetGDALDriverManager()
                                           ->GetDriverByName("ESRI Shapefile")
                                           ->Create(file.c_str(), 0, 0, 0, GDT_Unknown, nullptr));
    OGRSpatialReference utm;
    utm.importFromEPSG(32613);
    OGRLayer* layer = dataset->CreateLayer("sites", &utm, wkbPoint);
    OGRFeature feature(layer->GetLayerDefn());
    const OGRPoint on_the_central_meridian(500'000.0, 0.0);
    feature.SetGeometry(&on_the_central_meridian);
    ASSERT_EQ(layer->CreateFeature(&feature), OGRERR_NONE);
  }
  const LatLon point = read_sites(shapes_from(file), "shape").at(0).point;
  EXPECT_NEAR(point.lat_deg, 0.0, 1e-9);
  EXPECT_NEAR(point.lon_deg, -105.0, 1e-9);
}

TEST(Shapes, SitesKeepTheirNamesAndProperties) {
  testing::ScratchFolder folder;
  for (const std::string file :
       {folder.write("a.csv", "name;lat;lon;Height_m;tilt\nÅre;63,4;13,1;12,5;steep\n"),
        folder.write(
            "a.json",
            R"({"type": "Feature", "geometry": {"type": "Point", "coordinates": [13.1, 63.4]},
          "properties": {"name": "Åre", "Height_m": 12.5, "tilt": "steep"}})")}) {
    const Site site = read_sites(shapes_from(file), "shape").at(0);
    EXPECT_EQ(site.name, "Åre");
    EXPECT_EQ(site.properties.number("height_m", {0, 100}), 12.5);
    EXPECT_EQ(site.properties.number("azimuth_deg", {0, 360}), std::nullopt);
    EXPECT_THAT(testing::input_error_of([&] {
                  return site.properties.number("tilt", {0, 9});
                }),
                HasSubstr("tilt = steep is not a number"));
  }
}

TEST(Shapes, FaultsAreNamed) {
  testing::ScratchFolder folder;
  const auto refusal = [](const std::string& source) {
    return testing::input_error_of([&] { return read_polygons(shapes_from(source), "shape"); });
  };
  EXPECT_THAT(refusal("[[-108, 35], [-107, 35], [-107, 36]]"), HasSubstr("look swapped"));
  EXPECT_THAT(refusal(folder.write("a.csv", "lat,lon\n35,-108\n-107,35\n")),
              HasSubstr("a.csv:3: latitude -107"));
  EXPECT_THAT(refusal("[[35, -108], [35, -107], [35, -108]]"), HasSubstr("three different points"));
  EXPECT_THAT(refusal("[[80, 0], [80, 120], [80, -120]]"), HasSubstr("circle a pole"));
  EXPECT_THAT(refusal(folder.write("null.json", R"({"type": "FeatureCollection", "features": [
      {"type": "Feature", "geometry": {"type": "Point", "coordinates": [1, 2]}},
      {"type": "Feature", "geometry": {"type": "Point", "coordinates": [null, 2]}}]})")),
              HasSubstr("feature 2: it has no valid coordinates"));
  EXPECT_THAT(
      refusal(folder.write("cut.geojson", R"({"type": "Polygon", "coordinates": [[[1, 2], [)")),
      HasSubstr("cut.geojson: "));
}

TEST(Region, HasHolesAndCrossesTheAntimeridian) {
  testing::ScratchFolder folder;
  const Region region(
      read_polygons(shapes_from(folder.write("a.geojson", R"({"type": "Polygon", "coordinates": [
      [[178, -18], [-178, -18], [-178, -14], [178, -14], [178, -18]],
      [[-179.5, -17], [-179.5, -15], [179.5, -15], [179.5, -17], [-179.5, -17]]]})")),
                    "shape")
          .at(0));
  EXPECT_EQ(region.bounds().east_deg - region.bounds().west_deg, 4.0);
  EXPECT_TRUE(region.contains({-16, -179}));
  EXPECT_TRUE(region.contains({-16, 179}));
  EXPECT_FALSE(region.contains({-16, 180}));
  EXPECT_FALSE(region.contains({-16, 0}));
}

TEST(ShapeDistance, EqualsASearchOfEveryHundredMetres) {
  core::RandomSequence random({3, "shapes"}, 0);
  const auto somewhere = [&] {
    return LatLon{59.0 + 2.0 * random.uniform(), 178.0 + 4.0 * random.uniform()};
  };
  const Shapes shapes{{{"", somewhere()}, {"", somewhere()}},
                      {{"", {somewhere(), somewhere(), somewhere()}}}};
  std::vector<LatLon> dense{shapes.sites[0].point, shapes.sites[1].point};
  const std::vector<LatLon>& route = shapes.routes[0].points;
  for (std::size_t leg = 0; leg < 2; ++leg) {
    const Course way = course(route[leg], route[leg + 1]);
    const int count = static_cast<int>(way.distance_km * 10.0);
    for (int i = 0; i <= count; ++i) {
      dense.push_back(destination(route[leg], {way.distance_km * i / count, way.azimuth_deg}));
    }
  }
  const ShapeDistance distance(shapes);
  for (int trial = 0; trial < 30; ++trial) {
    const LatLon point = somewhere();
    double least_km = HUGE_VAL;
    for (const LatLon other : dense)
      least_km = std::min(least_km, course(point, other).distance_km);
    EXPECT_NEAR(distance.distance_km(point), least_km, 0.005);
  }
}

TEST(ShapeDistance, IsNegativeWithinAPolygon) {
  const ShapeDistance distance({.polygons = {{"", {{{30, 0}, {30, 10}, {40, 10}, {40, 0}}}}}});
  EXPECT_NEAR(distance.distance_km({41, 5.03}), course({41, 5}, {40, 5}).distance_km, 0.005);
  EXPECT_NEAR(distance.distance_km({31, 5.03}), -course({31, 5}, {30, 5}).distance_km, 0.005);
}

TEST(CellOutline, OfRandomCellsIsValidAndHasTheirArea) {
  core::RandomSequence random({3, "cells"}, 0);
  constexpr int side = 16;
  CellOutline outline;
  double count = 0;
  for (int tile = 0; tile < 6; ++tile) {
    std::vector<std::uint8_t> marks(side * side);
    for (std::uint8_t& mark : marks) count += mark = random.uniform() < 0.3 + 0.15 * tile ? 1 : 0;
    outline.add_tile(tile / 3 * side, tile % 3 * side, side, marks);
  }
  OGRGeometry* parsed = nullptr;
  OGRGeometryFactory::createFromWkt(outline.wkt({10.0, 179.793}, 0.02, 0.01).c_str(), nullptr,
                                    &parsed);
  const std::unique_ptr<OGRGeometry> polygons(parsed);
  EXPECT_TRUE(polygons->IsValid());
  EXPECT_NEAR(polygons->toMultiPolygon()->get_Area(), count * 0.02 * 0.01, 1e-9);
  OGREnvelope extent;
  polygons->getEnvelope(&extent);
  EXPECT_EQ(extent.MinX, -180.0);
  EXPECT_EQ(extent.MaxX, 180.0);
}

TEST(CellOutline, HoldsExactlyTheMarkedCells) {
  constexpr int side = 12;
  for (std::uint64_t trial = 0; trial < 40; ++trial) {
    core::RandomSequence random({4, "cells"}, trial);
    const double share = random.uniform();
    CellOutline outline;
    std::array<std::vector<std::uint8_t>, 4> tiles;
    for (int tile = 0; tile < 4; ++tile) {
      while (tiles[tile].size() < side * side)
        tiles[tile].push_back(random.uniform() < share ? 1 : 0);
      outline.add_tile(tile / 2 * side, tile % 2 * side, side, tiles[tile]);
    }
    OGRGeometry* parsed = nullptr;
    OGRGeometryFactory::createFromWkt(outline.wkt({0.0, 0.0}, 1.0, 1.0).c_str(), nullptr, &parsed);
    const std::unique_ptr<OGRGeometry> polygons(parsed);
    ASSERT_TRUE(polygons->IsValid()) << trial;
    const OGRPreparedGeometryUniquePtr prepared(
        OGRCreatePreparedGeometry(OGRGeometry::ToHandle(parsed)));
    for (int row = 0; row < 2 * side; ++row) {
      for (int column = 0; column < 2 * side; ++column) {
        OGRPoint centre(column + 0.5, -row - 0.5);
        ASSERT_EQ(OGRPreparedGeometryContains(prepared.get(), OGRGeometry::ToHandle(&centre)),
                  tiles[row / side * 2 + column / side][row % side * side + column % side])
            << trial;
      }
    }
  }
}

}  // namespace
}  // namespace guardband::geo
