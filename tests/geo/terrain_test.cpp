#include <fmt/core.h>
#include <gmock/gmock.h>

#include "geo/rasters.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"

namespace guardband::geo {
namespace {

using ::testing::HasSubstr;
using testing::hgt_bytes;
using testing::input_error_of;
using testing::terrain_of;
using testing::write_tiff;

/// Whole metres at every sample of a 3 arc-second tile.
double ramp_m(LatLon point) {
  return 3000.0 + 1200.0 * (point.lat_deg - 35.0) + 2400.0 * (point.lon_deg + 107.0);
}

void expect_surface(const Terrain& terrain, LatLon from, LatLon to,
                    const testing::Surface& height_m, double tolerance_m) {
  const Profile profile = terrain.profile(from, to);
  const Course way = course(from, to);
  ASSERT_NEAR(profile.distance_km.back(), way.distance_km, 1e-9);
  for (std::size_t i = 0; i < profile.height_m.size(); ++i) {
    ASSERT_NEAR(profile.height_m[i],
                height_m(destination(from, {profile.distance_km[i], way.azimuth_deg})), tolerance_m)
        << "sample " << i;
  }
  EXPECT_EQ(profile.void_count, 0U);
}

std::string refusal(const Terrain& terrain, LatLon centre, double radius_km) {
  return input_error_of([&] { return terrain.require({&centre, 1}, radius_km); });
}

TEST(Terrain, TwoTilesHoldOneRampAcrossTheirSeam) {
  testing::ScratchFolder folder;
  folder.write("N35W108.hgt", hgt_bytes({35, -108}, ramp_m));
  folder.write("n35w107.hgt", hgt_bytes({35, -107}, ramp_m));
  const Terrain fine = terrain_of(folder.path(), {{"step_m", "7", {}}});
  expect_surface(fine, {35.4, -107.01}, {35.41, -106.99}, ramp_m, 1e-3);
  expect_surface(fine, {35.0, -107.0}, {35.02, -107.0}, ramp_m, 1e-3);
  // The smallest cache holds three blocks, and changes nothing.
  expect_surface(terrain_of(folder.path(), {{"cache_mb", "1", {}}}), {35.1, -107.9}, {35.9, -106.1},
                 ramp_m, 1e-3);
}

TEST(Terrain, ReadsZippedTilesOfOneArcSecondInTheSouthWest) {
  testing::ScratchFolder folder;
  const auto slope_m = [](LatLon point) { return 3600.0 * (point.lat_deg + 14.0); };
  const std::string bytes = hgt_bytes({-14, -173}, slope_m, 3600);
  const std::string member = (folder.path() / "S14W173.SRTMGL1.hgt.zip" / "S14W173.hgt").string();
  VSILFILE* zipped = VSIFOpenL(("/vsizip/" + member).c_str(), "wb");
  VSIFWriteL(bytes.data(), 1, bytes.size(), zipped);
  VSIFCloseL(zipped);
  EXPECT_EQ(tile_name({-13.6, -172.5}), "S14W173");
  expect_surface(terrain_of(folder.path()), {-13.6, -172.5}, {-13.55, -172.45}, slope_m, 1e-3);
}

TEST(Terrain, GeoTiffsThatShareNoSamplesHoldOneRampToo) {
  testing::ScratchFolder folder;
  write_tiff(folder.path() / "west.tif", {4326, -107.3, 35.3, 0.001, 300}, ramp_m);
  write_tiff(folder.path() / "east.tif", {4326, -107.0, 35.3, 0.001, 300}, ramp_m);
  const Terrain terrain = terrain_of(folder.path(), {{"step_m", "7", {}}});
  expect_surface(terrain, {35.1, -107.06}, {35.2, -106.95}, ramp_m, 1e-2);
  EXPECT_EQ(refusal(terrain, {35.15, -107.0}, 16.0), "(accepted)");
  EXPECT_THAT(refusal(terrain, {35.15, -107.0}, 16.8), HasSubstr("4 missing: N34W108 at 34.999"));
}

TEST(Terrain, ReadsAnyCoordinateSystem) {
  testing::ScratchFolder folder;
  write_tiff(folder.path() / "utm.tif", {32613, 300'000, 3'910'000, 100, 300}, ramp_m);
  expect_surface(terrain_of(folder.path() / "utm.tif"), {35.1, -107.15}, {35.28, -106.9}, ramp_m,
                 1e-2);
}

TEST(Terrain, CrossesTheAntimeridian) {
  testing::ScratchFolder folder;
  const auto slope_m = [](LatLon point) {
    return 2000.0 + 1200.0 * std::remainder(point.lon_deg - 180.0, 360.0);
  };
  folder.write("S17E179.hgt", hgt_bytes({-17, 179}, slope_m));
  folder.write("S17W180.hgt", hgt_bytes({-17, -180}, slope_m));
  const Terrain terrain = terrain_of(folder.path());
  expect_surface(terrain, {-16.5, 179.9}, {-16.4, -179.8}, slope_m, 1e-3);
  EXPECT_EQ(refusal(terrain, {-16.5, -179.9}, 40.0), "(accepted)");
}

TEST(Terrain, FillsAndCountsSmallVoids) {
  testing::ScratchFolder folder;
  folder.write("N35W107.hgt", hgt_bytes({35, -107}, [](LatLon point) {
                 return std::hypot(point.lat_deg - 35.5, point.lon_deg + 106.5) < 0.01 ? -32768
                                                                                       : 1500;
               }));
  const Profile profile = terrain_of(folder.path()).profile({35.4, -106.5}, {35.6, -106.5});
  EXPECT_THAT(profile.height_m, ::testing::Each(::testing::DoubleNear(1500.0, 0.01)));
  EXPECT_NEAR(profile.void_count, 2220.0 / 90.0, 2.0);
}

TEST(Terrain, RefusesMissingAndTruncatedFilesByName) {
  testing::ScratchFolder folder;
  const std::string bytes = hgt_bytes({35, -107}, ramp_m);
  folder.write("N35W107.hgt", bytes);
  folder.write("N35W108.hgt", bytes.substr(0, 1'000'000));
  folder.write("N36W107.hgt.zip", "PK");
  const Terrain terrain = terrain_of(folder.path());
  EXPECT_EQ(refusal(terrain, {35.5, -106.5}, 45.0), "(accepted)");
  EXPECT_THAT(refusal(terrain, {35.5, -106.2}, 20.0), HasSubstr("1 missing: N35W106;"));
  EXPECT_THAT(refusal(terrain, {35.5, -106.9}, 20.0),
              HasSubstr("N35W108.hgt: this tile is truncated"));
  EXPECT_THAT(refusal(terrain, {35.9, -106.5}, 20.0),
              HasSubstr("N36W107.hgt.zip: this tile is cut short"));
  EXPECT_THAT(input_error_of([&] {
                return terrain.profile({35.5, -106.1}, {35.5, -105.9});
              }),
              HasSubstr("no data for tile N35W106"));

  const std::filesystem::path tiff = folder.path() / "cut.tif";
  write_tiff(tiff, {4326, -107.0, 35.3, 0.001, 300}, ramp_m);
  std::filesystem::resize_file(tiff, 200'000);
  EXPECT_THAT(refusal(terrain_of(tiff), {35.25, -106.9}, 1.0), HasSubstr("cut.tif: is truncated"));
}

TEST(Terrain, AMissingTileIsSeaOnlyOnRequest) {
  testing::ScratchFolder folder;
  folder.write("N35W107.hgt", hgt_bytes({35, -107}, ramp_m));
  const Profile profile =
      terrain_of(folder.path(), {{"missing", "sea", {}}}).profile({35.5, -106.1}, {35.5, -105.9});
  EXPECT_EQ(profile.zones.front(), Zone::inland);
  EXPECT_EQ(profile.zones.back(), Zone::sea);
  EXPECT_EQ(profile.height_m.back(), 0.0);
}

TEST(Terrain, AVrtHasNoDataBetweenItsSources) {
  testing::ScratchFolder folder;
  write_tiff(folder.path() / "west.tif", {4326, -107.3, 35.3, 0.001, 300}, ramp_m);
  const auto vrt = [&](std::string_view source) {
    return folder.write("all.vrt", fmt::format(R"(<VRTDataset rasterXSize="600" rasterYSize="300">
      <SRS>EPSG:4326</SRS><GeoTransform>-107.3, 0.001, 0, 35.3, 0, -0.001</GeoTransform>
      <VRTRasterBand dataType="Float32" band="1"><SimpleSource>
      <SourceFilename relativeToVRT="1">{}</SourceFilename><SourceBand>1</SourceBand>
      <SrcRect xOff="0" yOff="0" xSize="300" ySize="300"/>
      <DstRect xOff="0" yOff="0" xSize="300" ySize="300"/>
      </SimpleSource></VRTRasterBand></VRTDataset>)",
                                               source));
  };
  expect_surface(terrain_of(vrt("west.tif")), {35.1, -107.2}, {35.2, -107.01}, ramp_m, 1e-2);
  EXPECT_THAT(refusal(terrain_of(vrt("west.tif")), {35.15, -107.02}, 5.0),
              HasSubstr("missing: N35W107"));
  EXPECT_THAT(refusal(terrain_of(vrt("gone.tif")), {35.15, -107.15}, 5.0),
              HasSubstr("its source gone.tif is missing"));
}

TEST(Terrain, ReadsZonesAndCoverClassesUnblended) {
  testing::ScratchFolder folder;
  const std::filesystem::path codes = folder.path() / "codes.tif";
  write_tiff(codes, {4326, 0.0, 1.0, 0.01, 100},
             [](LatLon point) { return point.lon_deg < 0.5 ? 1 : 3; });
  const Profile profile = terrain_of("smooth", {{"zones", codes.string(), {}},
                                                {"cover", codes.string(), {}},
                                                {"cover_classes", "[[1, 15.0]]", {}}})
                              .profile({0.5, 0.4}, {0.5, 0.6001});
  for (std::size_t i = 0; i < profile.zones.size(); ++i) {
    const bool is_land = profile.distance_km[i] < 11.1315;
    EXPECT_EQ(profile.zones[i], is_land ? Zone::coastal : Zone::sea) << i;
    EXPECT_EQ(profile.cover_m[i], is_land ? 15.0 : 0.0) << i;
  }
}

using RealTerrain = testing::WithSharedData;

TEST_F(RealTerrain, AGeoTiffAndTheTileItWasCutFromAgree) {
  const LatLon from{35.05, -107.95};
  const LatLon to{35.55, -107.25};
  EXPECT_THAT(
      terrain_of(testing::shared_path("terrain/mount-taylor.tif")).profile(from, to).height_m,
      ::testing::Pointwise(
          ::testing::DoubleNear(1e-6),
          terrain_of(testing::shared_path("terrain/new-mexico")).profile(from, to).height_m));
}

TEST_F(RealTerrain, TheVoidsOfTheRivieraAreNoPits) {
  const Terrain terrain = terrain_of(testing::shared_path("terrain/riviera"));
  std::size_t void_count = 0;
  for (int step = 0; step < 100; ++step) {
    const double lat_deg = 43.7 + 0.0029 * step;
    const Profile profile = terrain.profile({lat_deg, 7.0}, {lat_deg, 8.0});
    void_count += profile.void_count;
    EXPECT_GE(std::ranges::min(profile.height_m), -11.0);
  }
  EXPECT_GT(void_count, 0U);
  EXPECT_THAT(refusal(terrain, {7.5, 43.5}, 5.0), HasSubstr("look swapped"));
}

}  // namespace
}  // namespace guardband::geo
