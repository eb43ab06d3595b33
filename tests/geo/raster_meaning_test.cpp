// Rasters as people download them: each gives the heights that it means, or is refused.

#include <fmt/core.h>
#include <gdal_utils.h>
#include <gmock/gmock.h>

#include "geo/rasters.hpp"
#include "guardband/core/provenance.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"

namespace guardband::geo {
namespace {

using std::filesystem::path;
using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::Not;

class Rasters : public ::testing::Test {
 protected:
  static constexpr LatLon west{45.25, 10.1};
  static constexpr LatLon east{45.25, 10.4};
  static constexpr testing::RasterShape whole{4326, 10.0, 45.5, 0.005, 100};

  static testing::Surface level(double value) {
    return [value](LatLon /*point*/) { return value; };
  }
  static testing::Surface halves(double west_value, double east_value) {
    return [=](LatLon point) { return point.lon_deg < 10.25 ? west_value : east_value; };
  }

  path tiff(const std::string& name, const testing::Surface& value,
            const std::function<void(GDALRasterBand&)>& describe = {},
            const testing::RasterShape& shape = whole) {
    path file = folder() / name;
    std::filesystem::create_directories(file.parent_path());
    testing::write_tiff(file, shape, value);
    if (describe)
      describe(
          *GDALDatasetUniquePtr(GDALDataset::Open(file.c_str(), GDAL_OF_UPDATE))->GetRasterBand(1));
    return file;
  }

  path translated(const path& source, const std::string& name, const std::string& options) {
    const CPLStringList words(CSLTokenizeString(options.c_str()));
    GDALTranslateOptions* parsed =
        GDALTranslateOptionsNew(const_cast<char**>(words.List()), nullptr);
    const GDALDatasetUniquePtr from(GDALDataset::Open(source.c_str()));
    GDALClose(GDALTranslate((folder() / name).c_str(), from.get(), parsed, nullptr));
    GDALTranslateOptionsFree(parsed);
    return folder() / name;
  }

  /// It declares nothing of its sources' values.
  path bare_vrt(const std::vector<std::pair<std::string, double>>& sources_at_columns,
                const std::string& attributes = "") {
    std::string sources;
    for (const auto& [name, column] : sources_at_columns) {
      sources +=
          fmt::format(R"(<SimpleSource {}><SourceFilename relativeToVRT="1">{}</SourceFilename>
        <SrcRect xOff="0" yOff="0" xSize="100" ySize="100"/><DstRect xOff="{}" yOff="0" xSize="100" ySize="100"/></SimpleSource>)",
                      attributes, name, column);
    }
    return folder_.write(
        "all.vrt",
        fmt::format(R"(<VRTDataset rasterXSize="1000" rasterYSize="100"><SRS>EPSG:4326</SRS>
      <GeoTransform>10, 0.005, 0, 45.5, 0, -0.005</GeoTransform><VRTRasterBand dataType="Int16">{}</VRTRasterBand></VRTDataset>)",
                    sources));
  }

  static Profile across(const path& source, const std::vector<job::Setting>& settings = {}) {
    return testing::terrain_of(source, settings).profile(west, east);
  }
  static std::vector<std::string> notes(const path& source,
                                        const std::vector<job::Setting>& settings = {}) {
    const LatLon centre{45.25, 10.25};
    return testing::terrain_of(source, settings).require({&centre, 1}, 15.0);
  }
  static std::string refusal(const path& source, const std::vector<job::Setting>& settings = {}) {
    return testing::input_error_of([&] {
      return std::pair{notes(source, settings), across(source, settings)};
    });
  }
  [[nodiscard]] path folder() const { return folder_.path(); }

 private:
  testing::ScratchFolder folder_;
};

TEST_F(Rasters, EveryUnitAndScaleGivesMetresAlsoThroughAVrt) {
  const std::vector<std::pair<const char*, double>> units{{"ft", 0.3048},
                                                          {"Foot_US", 1200.0 / 3937.0},
                                                          {"dm", 0.1},
                                                          {"Centimeters", 0.01},
                                                          {"metre", 1.0}};
  for (const auto& [unit, metres] : units) {
    const path file =
        tiff("a.tif", level((300.0 / metres - 40.0) / 2.0), [name = unit](GDALRasterBand& band) {
          band.SetUnitType(name);
          band.SetScale(2.0);
          band.SetOffset(40.0);
        });
    for (const path& source :
         {file, bare_vrt({{"a.tif", 0}}), translated(file, "copy.vrt", "-of VRT")})
      EXPECT_NEAR(across(source).height_m[5], 300.0, 1e-3) << unit << source;
  }
}

TEST_F(Rasters, AResamplingVrtTakesTheUnitOfItsSources) {
  tiff("feet.tif", level(1000.0), [](GDALRasterBand& band) { band.SetUnitType("ft"); });
  tiff("metres.tif", level(304.8), [](GDALRasterBand& band) { band.SetUnitType("m"); });
  const std::string smoothing = "resampling=\"bilinear\"";
  EXPECT_NEAR(across(bare_vrt({{"feet.tif", 0.5}}, smoothing)).height_m.front(), 304.8, 1e-3);
  EXPECT_THAT(refusal(bare_vrt({{"feet.tif", 0.5}, {"metres.tif", 50}}, smoothing)),
              HasSubstr("has another unit or scale"));
}

TEST_F(Rasters, TheVerticalSystemGivesTheUnit) {
  const path feet = tiff("feet.tif", level(1000.0));
  for (const char* name : {"navd.tif", "navd.img", "navd.vrt"})
    EXPECT_NEAR(across(translated(feet, name, "-a_srs EPSG:4269+6360")).height_m[5], 304.8006, 1e-3)
        << name;
  EXPECT_NEAR(across(feet, {{"height_unit", "ft", {}}}).height_m[5], 304.8, 1e-3);
  EXPECT_THAT(notes(translated(feet, "gps.vrt", "-a_srs EPSG:4979")),
              Contains(HasSubstr("above the ellipsoid")));
}

TEST_F(Rasters, AnUnknownUnitAndAPictureAreRefused) {
  const path odd =
      tiff("odd.tif", level(100.0), [](GDALRasterBand& band) { band.SetUnitType("fathom"); });
  EXPECT_THAT(refusal(odd), HasSubstr("odd.tif: its unit \"fathom\" is no known length"));
  translated(tiff("grey.tif", level(100.0)), "rgb.tif", "-ot Byte -b 1 -b 1 -b 1");
  EXPECT_THAT(refusal(folder() / "rgb.tif"), HasSubstr("is a colour image"));
  EXPECT_THAT(refusal(bare_vrt({{"rgb.tif", 0}})), HasSubstr("rgb.tif: is a colour image"));
}

TEST_F(Rasters, AWideVoidIsSeaOnRequestHoweverItIsMarked) {
  const path no_data = tiff("no-data.tif", halves(100.0, 7.0),
                            [](GDALRasterBand& band) { band.SetNoDataValue(7.0); });
  const path masked = translated(no_data, "masked.tif", "-mask mask,1 -a_nodata none");
  const path alpha = translated(no_data, "alpha.tif", "-b 1 -b mask -co ALPHA=YES -a_nodata none");
  for (const path& file : {no_data, masked, alpha}) {
    for (const path& source : {file, bare_vrt({{file.filename(), 0}})}) {
      const Profile profile = across(source, {{"missing", "sea", {}}});
      for (std::size_t i = 0; i < profile.zones.size(); ++i) {
        const bool is_land = profile.distance_km[i] < profile.distance_km.back() / 2.0;
        if (std::abs(profile.distance_km[i] - profile.distance_km.back() / 2.0) < 0.05) continue;
        ASSERT_NEAR(profile.height_m[i], is_land ? 100.0 : 0.0, 1e-4) << source << i;
        ASSERT_EQ(profile.zones[i], is_land ? Zone::inland : Zone::sea) << source << i;
      }
      EXPECT_THAT(refusal(source), HasSubstr("too wide to fill"));
    }
  }
}

TEST_F(Rasters, DepthsCountAsZeroOnlyWhereTheZoneIsSea) {
  for (const double depth_m : {-300.0, -4000.0})
    EXPECT_EQ(
        across(tiff("floor.tif", halves(20.0, depth_m)), {{"zone", "sea", {}}}).height_m.back(),
        0.0);
  const path valley = tiff("valley.tif", halves(20.0, -300.0));
  EXPECT_EQ(across(valley).height_m.back(), -300.0);
  EXPECT_THAT(notes(valley), Contains(HasSubstr("taken for dry land")));
}

TEST_F(Rasters, AFileWithDataBeatsOneWithoutAndTheFinerBeatsTheCoarser) {
  tiff("tiles/a.tif", halves(100.0, -9999.0));
  tiff("tiles/b.tif", halves(100.0, 250.0));
  EXPECT_EQ(across(folder() / "tiles").height_m.back(), 250.0);
  EXPECT_THAT(notes(folder() / "tiles"), Not(Contains(HasSubstr("overlaps"))));
  // The path starts outside the finer file.
  tiff("tiles/c.tif", level(270.0), {}, {4326, 10.35, 45.3, 0.001, 100});
  EXPECT_EQ(across(folder() / "tiles").height_m.back(), 270.0);
  EXPECT_THAT(notes(folder() / "tiles"), Contains(HasSubstr("c.tif: overlaps b.tif")));
}

TEST_F(Rasters, FilesThatDisagreeAreRefusedAndPreviewsAreLeftOut) {
  tiff("tiles/t1_dem.tif", level(200.0));
  tiff("tiles/t1_browse.tif", level(180.0));
  EXPECT_EQ(across(folder() / "tiles").height_m.back(), 200.0);
  EXPECT_THAT(notes(folder() / "tiles"), Contains("Terrain leaves out t1_browse.tif"));
  tiff("tiles/slope.tif", level(3.0));
  EXPECT_THAT(refusal(folder() / "tiles"),
              HasSubstr("slope.tif: overlaps t1_dem.tif, and differs from it by 197 m"));
}

TEST_F(Rasters, AFolderMayHoldAnyFormatPackedOrLinked) {
  const auto pack = [](const std::string& name, const std::string& bytes) {
    VSILFILE* file = VSIFOpenL(name.c_str(), "wb");
    VSIFWriteL(bytes.data(), 1, bytes.size(), file);
    VSIFCloseL(file);
  };
  const path plain = tiff("plain.tif", level(200.0));
  const std::string tile = testing::hgt_bytes({45, 10}, level(200.0));
  const std::vector<std::string> names{"bil", "gz", "nasadem", "zipped", "linked"};
  for (const std::string& name : names) std::filesystem::create_directory(folder() / name);
  translated(plain, "bil/n45_e010.bil", "-of EHdr -ot Int16");
  pack("/vsigzip/" + (folder() / "gz/N45E010.hgt.gz").string(), tile);
  pack("/vsizip/" + (folder() / "nasadem/NASADEM_HGT_n45e010.zip/n45e010.hgt").string(), tile);
  CPLCopyFile(("/vsizip/" + (folder() / "zipped/order.zip/dem/a.tif").string()).c_str(),
              plain.c_str());
  std::filesystem::create_directory_symlink(folder() / "bil", folder() / "linked/more");
  std::filesystem::create_directory_symlink(folder() / "linked", folder() / "linked/loop");
  for (const std::string& name : names)
    EXPECT_THAT(notes(folder() / name), Contains(HasSubstr("heights from 200 to 200 m"))) << name;
}

TEST_F(Rasters, SidecarsAreInputsAndUnreachedSourcesAreNot) {
  translated(tiff("plain.tif", level(200.0)), "near.bil", "-of EHdr");
  std::filesystem::resize_file(tiff("far.tif", level(200.0)), 100);
  const core::InputScope inputs;
  static_cast<void>(notes(bare_vrt({{"near.bil", 0}, {"far.tif", 600}, {"gone.tif", 800}})));
  std::vector<std::string> names;
  for (const core::InputChecksum& input : core::input_checksums())
    names.push_back(path(input.path).filename());
  EXPECT_THAT(names, ::testing::IsSupersetOf({"all.vrt", "near.bil", "near.hdr", "near.prj"}));
  EXPECT_THAT(names, Not(Contains("far.tif")));
}

TEST_F(Rasters, CoverThatIsNoHeightOfCoverIsRefused) {
  const path ground = tiff("ground.tif", halves(20.0, 55.0));
  const auto with_cover = [&](const testing::Surface& cover,
                              const job::Setting& more = {"step_m", "90", {}}) {
    return refusal(ground, {{"cover", tiff("cover.tif", cover).string(), {}}, more});
  };
  EXPECT_EQ(with_cover(halves(25.0, 10.0)), "(accepted)");
  EXPECT_THAT(with_cover(level(211.0)), HasSubstr("which no cover is"));
  EXPECT_THAT(with_cover(halves(50.0, 10.0)), HasSubstr("codes of land cover"));
  EXPECT_THAT(with_cover(halves(22.0, 58.0)), HasSubstr("surface model"));
  EXPECT_EQ(with_cover(level(211.0), {"cover_classes", "[[211, 4]]", {}}), "(accepted)");
  EXPECT_EQ(with_cover(level(111.0), {"cover_max_m", "150", {}}), "(accepted)");
}

TEST_F(Rasters, ZoneCodesCanBeMappedAndTheirSharesAreGiven) {
  const job::Setting zones{"zones", tiff("zones.tif", halves(1.0, 4.0)).string(), {}};
  EXPECT_THAT(refusal("smooth", {zones}), HasSubstr("zones.tif: 4 in N45E010"));
  for (const char* codes : {"ITU", "{sea = 1, inland = [4, 5]}"}) {
    const Profile profile = across("smooth", {zones, {"zone_codes", codes, {}}});
    EXPECT_EQ(profile.zones.front(), Zone::sea);
    EXPECT_EQ(profile.zones.back(), Zone::inland);
  }
  EXPECT_THAT(notes("smooth", {zones, {"zone_codes", "{sea = [1, 4]}", {}}}),
              Contains(HasSubstr("0 % inland, 0 % coastal land and 100 % sea")));
}

}  // namespace
}  // namespace guardband::geo
