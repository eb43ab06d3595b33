#include "guardband/results/geographic.hpp"

#include <gmock/gmock.h>
#include <ogrsf_frmts.h>

#include <cmath>

#include "support/errors.hpp"
#include "support/files.hpp"

namespace guardband::results {
namespace {

TEST(GeographicExport, FeaturesKeepTheirTextAndTheirShape) {
  const std::string name = R"(<script>"a" & 'b'</script> =Å)";
  Table table("areas", {{"criterion", "", ColumnType::text},
                        {"area_km2", "km2"},
                        {"geometry", "", ColumnType::geometry}});
  table.add_row({name, 12.5, "MULTIPOLYGON (((10 50, 12 50, 12 51, 10 50)))"});
  table.add_row({"none", HUGE_VAL, "MULTIPOLYGON EMPTY"});
  testing::ScratchFolder folder;
  for (const char* file : {"a.geojson", "a.KML"}) {
    write_features(table, folder.path() / file);
    const GDALDatasetUniquePtr dataset(
        GDALDataset::Open((folder.path() / file).c_str(), GDAL_OF_VECTOR));
    ASSERT_TRUE(dataset) << file;
    const OGRFeatureUniquePtr feature(dataset->GetLayer(0)->GetNextFeature());
    EXPECT_EQ(feature->GetFieldAsString("criterion"), name);
    EXPECT_EQ(feature->GetFieldAsDouble("area_km2"), 12.5);
    OGREnvelope extent;
    feature->GetGeometryRef()->getEnvelope(&extent);
    EXPECT_EQ(extent.MaxX, 12.0);
    EXPECT_EQ(extent.MaxY, 51.0);
  }
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 2);
}

TEST(GeographicExport, ARadialIsThePointAtItsEnd) {
  Table table("contours", {{"lat_deg"}, {"lon_deg"}, {"azimuth_deg"}, {"distance_km"}});
  table.add_row({0.0, 179.5, 90.0, 111.3194908});
  testing::ScratchFolder folder;
  write_features(table, folder.path() / "a.json");
  const GDALDatasetUniquePtr dataset(
      GDALDataset::Open((folder.path() / "a.json").c_str(), GDAL_OF_VECTOR));
  const OGRFeatureUniquePtr feature(dataset->GetLayer(0)->GetNextFeature());
  EXPECT_NEAR(feature->GetGeometryRef()->toPoint()->getX(), -179.5, 1e-7);
  EXPECT_THAT(testing::input_error_of(
                  [&] { write_features(Table("roc", {{"detection"}}), folder.path() / "b.kml"); }),
              ::testing::HasSubstr("roc has no places"));
}

TEST(GeographicExport, AGeoTiffHasEachTileInItsPlace) {
  const auto numbered = [](TileIndex /*tile*/) {
    std::vector<float> cells(tile_side * tile_side);
    for (std::size_t i = 0; i < cells.size(); ++i) cells[i] = static_cast<float>(i);
    return cells;
  };
  const MapGrid grid{"EPSG:4326", -110.0, 38.0, 0.01, 0.02, 300, 600};
  const std::vector<Map> maps{{"margin", "dB", "first", grid, {{1, 2}}, numbered},
                              {"margin", "dB", "second", grid, {}, numbered}};
  testing::ScratchFolder folder;
  write_geotiff(maps, folder.path() / "a.tif");
  const GDALDatasetUniquePtr dataset(GDALDataset::Open((folder.path() / "a.tif").c_str()));
  std::array<double, 6> placement{};
  dataset->GetGeoTransform(placement.data());
  EXPECT_THAT(placement, ::testing::ElementsAre(-110.0, 0.01, 0.0, 38.0, 0.0, -0.02));
  EXPECT_STREQ(dataset->GetRasterBand(2)->GetDescription(), "second");
  std::array<float, 2> cells{};
  ASSERT_EQ(dataset->GetRasterBand(1)->RasterIO(GF_Read, 511, 259, 2, 1, cells.data(), 2, 1,
                                                GDT_Float32, 0, 0, nullptr),
            CE_None);
  EXPECT_TRUE(std::isnan(cells[0]));
  EXPECT_EQ(cells[1], 3.0F * 256.0F);
}

}  // namespace
}  // namespace guardband::results
