// Damaged copies of every kind of file that we parse: each gives a result or an InputError.

#include <cpl_vsi.h>
#include <fmt/format.h>

#include <array>
#include <fstream>
#include <functional>
#include <random>

#include "guardband/api/evaluate.hpp"
#include "guardband/api/job.hpp"
#include "guardband/core/text_file.hpp"
#include "guardband/results/geographic.hpp"
#include "guardband/results/workbook.hpp"
#include "guardband/studies/registry.hpp"
#include "support/files.hpp"
#include "support/settings.hpp"

namespace guardband::api {
namespace {

using std::filesystem::path;

class Mutator {
 public:
  explicit Mutator(unsigned seed) : engine_(seed) {}

  std::string mutated(std::string text) {
    for (std::size_t edits = 1 + below(2); edits > 0 && !text.empty(); --edits) edit(text);
    return text;
  }

 private:
  std::size_t below(std::size_t limit) { return engine_() % limit; }

  void edit(std::string& text) {
    using namespace std::string_view_literals;
    constexpr std::array odd_values{
        "nan"sv,    "inf"sv,  "-1"sv,  "0"sv,    "1e308"sv,
        "1e-320"sv, ""sv,     "0.5"sv, "true"sv, "[]"sv,
        "{}"sv,     "\"\""sv, "1,5"sv, "-1e9"sv, "99999999999999999999"sv};
    constexpr std::array odd_marks{"\""sv, "["sv,  "]"sv,    "{"sv,        ","sv,
                                   ";"sv,  "\n"sv, "\r"sv,   "\t"sv,       "\0"sv,
                                   "="sv,  "<"sv,  "\xff"sv, "\xff\xfe"sv, "&a *a"sv};
    const std::size_t at = below(text.size());
    const std::size_t line = text.rfind('\n', at) + 1;
    const std::size_t line_size = std::min(text.find('\n', line), text.size() - 1) + 1 - line;
    const std::size_t number = text.find_first_of("0123456789", at);
    switch (below(10)) {
      case 0:
        text.resize(at);
        break;
      case 1:
        text.erase(line, line_size);
        break;
      case 2:
        text.insert(line, text.substr(line, line_size));
        break;
      case 3:
        text[at] = static_cast<char>(below(256));
        break;
      case 4:
      case 5:
        text.insert(at, odd_marks[below(odd_marks.size())]);
        break;
      default:
        if (number == std::string::npos) break;
        const std::size_t start = text.find_last_not_of("0123456789._-", number) + 1;
        text.replace(start, text.find_first_not_of("0123456789._-", number) - start,
                     odd_values[below(odd_values.size())]);
    }
  }

  std::mt19937 engine_;
};

void survives_mutation(const std::string& name, const std::string& sample, unsigned count,
                       const std::function<void(const path&)>& read) {
  testing::ScratchFolder folder;
  ASSERT_NO_THROW(read(folder.write(name, sample))) << name;
#ifdef GUARDBAND_IS_SANITIZED
  count = std::max(count / 4, std::min(count, 20U));  // Each takes twenty times as long.
#endif
  unsigned refused = 0;
  for (unsigned seed = 0; seed < count; ++seed) {
    const std::string text = Mutator(seed).mutated(sample);
    try {
      read(folder.write(name, text));
    } catch (const core::InputError&) {
      ++refused;
    } catch (const std::exception& error) {
      FAIL() << name << ", seed " << seed << ": " << error.what() << "\n" << text;
    }
  }
  EXPECT_GT(refused, 0U) << name;
}

std::string bytes_of(const path& file) {
  std::ifstream bytes(file, std::ios::binary);
  return {std::istreambuf_iterator<char>(bytes), {}};
}

/// Writes a text into a zip or gzip file, by one of GDAL's paths.
void pack(const std::string& packed_path, const std::string& text) {
  VSILFILE* file = VSIFOpenL(packed_path.c_str(), "wb");
  ASSERT_NE(file, nullptr);
  EXPECT_EQ(VSIFWriteL(text.data(), 1, text.size(), file), text.size());
  EXPECT_EQ(VSIFCloseL(file), 0);
}

/// Reads the first case, and computes its first item.
void start_job(const path& file, const std::vector<std::string>& overrides = {}) {
  job::Job job = load_job(file, testing::settings_of(overrides));
  const auto study = studies::read_study(job, 0, core::Kernel::automatic);
  engine::Partial partial;
  study->evaluate({0, std::min<std::uint64_t>(study->workload().item_count, 1)}, partial);
}

void work_out(const std::string& model, const std::vector<std::string>& inputs,
              const path& cases = {}) {
  static_cast<void>(evaluate(model, testing::settings_of(inputs), cases));
}

TEST(Mutation, Jobs) {
  for (const char* name :
       {"eess-26ghz.toml", "coordination-i40.toml", "gso-arc-7ghz.toml", "separation-blocking.toml",
        "altimeter-landing.toml", "solve-distance.toml", "altimeter-fleet.toml"}) {
    survives_mutation(name, core::read_text_file(path("jobs") / name), 60,
                      [](const path& file) { start_job(file); });
  }
}

TEST(Mutation, SharcFiles) {
  for (const char* name : {"hotspots.ini", "earth-station.yaml", "flat.yaml", "merges.yaml"}) {
    survives_mutation(name, core::read_text_file(path("tests/api/data") / name), 80,
                      [](const path& file) { start_job(file); });
  }
  survives_mutation(
      "strays.yaml", core::read_text_file("tests/api/data/merges.yaml") + "  colour: 5\n", 80,
      [](const path& file) { static_cast<void>(load_job(file, {}, sharc::StrayKeys::warn)); });
}

TEST(Mutation, Cases) {
  survives_mutation("cases.csv", "freq_mhz,distance_m,form\n3500,500,SHARC\n26000,20.5,\n", 300,
                    [](const path& file) { work_out("uma", {}, file); });
}

TEST(Mutation, MeasuredPatterns) {
  const auto read = [](const path& file) {
    work_out("antenna", {"pattern=measured", "file=" + file.string(), "azimuth_deg=170"});
  };
  survives_mutation("cut.csv", "off_axis_deg,gain_dbi\n0,30\n2.5,12\n40,-8\n", 200, read);
  survives_mutation("grid.csv",
                    "azimuth_deg,elevation_deg,gain_dbi\n0,0,9\n90,0,1\n0,45,2\n90,45,-3\n", 200,
                    read);
  survives_mutation(
      "panel.msi",
      "NAME panel\nGAIN 15 dBd\nHORIZONTAL 3\n0 0\n120 20\n240 20\nVERTICAL 2\n0 0\n180 25\n", 200,
      read);
  survives_mutation(
      "dish.adf",
      "GUNITS:,DBI/DBR\nLOWFRQ:,5925\nHGHFRQ:,6425\nMDGAIN:,38\nELTILT:,0\nPATFRE:,6175\n"
      "NUMCUT:,3\nPATCUT:,AZ\nPOLARI:,H/H\nNUPOIN:,4\n-180,-60\n-5,-30\n0,0\n180,-60\n"
      "PATCUT:,AZ\nPOLARI:,V/V\n0,0\n5,-30\n5,-35\n180,-55\n"
      "PATCUT:,EL\nPOLARI:,H/H\n-5,-25\n0,0\n5,-25\nENDFIL:,EOF\n",
      400, read);
  survives_mutation("dish.dat",
                    "Maker\nD1\nNONE\n5925-6425\n38.0\n1.8\nHH 3\n0 0\n5 -30\n180 -60\n"
                    "ELHH 3\n-5 -25\n0 0\n5 -25\n",
                    300, read);
  std::string levels;
  for (int line = 0; line < 720; ++line) levels += fmt::format("-{}.5\n", line % 90);
  survives_mutation("panel.ant", levels, 100, [](const path& file) {
    work_out("antenna", {"pattern=measured", "file=" + file.string(), "gain_dbi=17"});
  });
}

TEST(Mutation, Profiles) {
  survives_mutation("profile.csv",
                    "distance_km,height_m,zone\n0,10,2\n4,55.5,2\n9,0,3\n14,0,3\n20,31,1\n", 300,
                    [](const path& file) {
                      work_out("p452", {"profile=" + file.string(), "freq_mhz=3500", "time_pct=1",
                                        "lat_deg=50", "tx_height_m=30", "rx_height_m=10"});
                    });
}

TEST(Mutation, Rasters) {
  const std::string projection =
      R"(GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]])";
  const auto read = [&](const path& file) {
    std::ofstream(file.parent_path() / "grid.prj") << projection;
    work_out("p452", {"terrain=" + file.string(), "freq_mhz=3500", "time_pct=1", "tx_lat_deg=45.01",
                      "tx_lon_deg=10.01", "rx_lat_deg=45.02", "rx_lon_deg=10.02", "tx_height_m=30",
                      "rx_height_m=10"});
  };
  const std::string grid =
      "ncols 3\nnrows 3\nxllcorner 10\nyllcorner 45\ncellsize 0.01\nNODATA_value -1\n5 6 7\n8 -1 "
      "9\n4 3 2\n";
  survives_mutation("grid.asc", grid, 100, read);
  survives_mutation("all.vrt", R"(<VRTDataset rasterXSize="6" rasterYSize="6"><SRS>EPSG:4326</SRS>
<GeoTransform>10, 0.005, 0, 45.03, 0, -0.005</GeoTransform>
<VRTRasterBand dataType="Float32"><UnitType>ft</UnitType><ComplexSource>
<SourceFilename relativeToVRT="1">grid.asc</SourceFilename><SourceBand>1</SourceBand><NODATA>9</NODATA>
<SrcRect xOff="0" yOff="0" xSize="3" ySize="3"/>
<DstRect xOff="0" yOff="0" xSize="6" ySize="6"/>
</ComplexSource></VRTRasterBand></VRTDataset>)",
                    200, [&](const path& file) {
                      std::ofstream(file.parent_path() / "grid.asc") << grid;
                      read(file);
                    });

  const testing::ScratchFolder whole;
  const std::string folder = whole.path().string();
  pack("/vsizip/" + folder + "/grid.zip/grid.asc", grid);
  pack("/vsizip/" + folder + "/grid.zip/grid.prj", projection);
  survives_mutation("grid.zip", bytes_of(folder + "/grid.zip"), 100, read);
  pack("/vsigzip/" + folder + "/N45E010.hgt.gz", std::string(2UL * 1201 * 1201, '\1'));
  survives_mutation("N45E010.hgt.gz", bytes_of(folder + "/N45E010.hgt.gz"), 12, read);
}

TEST(Mutation, RefractivityMaps) {
  std::string map;
  for (int row = 0; row < 121; ++row)
    map += fmt::format("{}\n", fmt::join(std::vector(241, 45.5), " "));
  survives_mutation("DN50.TXT", map, 30, [](const path& file) {
    work_out("p452", {"delta_n=" + file.string(), "distance_km=50", "freq_mhz=3500", "time_pct=1",
                      "lat_deg=-90", "lon_deg=359.9", "tx_height_m=30", "rx_height_m=10"});
  });
}

TEST(Mutation, Filters) {
  const auto read = [](const path& file) {
    start_job("jobs/separation-blocking.toml", {"victim.filter=" + file.string()});
  };
  survives_mutation("filter.csv", "offset_mhz,rejection_db\n0,0.5\n20,25\n100,60\n", 100, read);
  survives_mutation("filter.s2p",
                    "# MHz S DB R 50\n3500 -1 0 -60 0 -60 0 -1 0\n3680 -3 0 -25 0 -25 0 -3 0\n"
                    "3700 -20 0 -0.5 0 -0.5 0 -20 0\n",
                    100, read);
  survives_mutation("filter.ts",
                    "[Version] 2.0\n# MHz S DB R 50 75\n[Number of Ports] 2\n[Reference] 50\n75\n"
                    "[Number of Frequencies] 2\n[Network Data]\n3500 -inf 0 -60 0\n-60 0 -1 0\n"
                    "3700 -20 0 -0.5 0 -0.5 0 -inf nan\n[End]\n",
                    100, read);
}

TEST(Mutation, SitesAndRoutes) {
  const std::string points =
      "name,lat_deg,lon_deg,height_m\nA,35.50,-108.70,12\nB,35.51,-108.69,30\n";
  const std::string features =
      R"({"type": "FeatureCollection", "features": [
{"type": "Feature", "properties": {"height_m": 12},
 "geometry": {"type": "Point", "coordinates": [-108.70, 35.50]}},
{"type": "Feature", "properties": {"azimuth_deg": 90},
 "geometry": {"type": "Point", "coordinates": [-108.69, 35.51]}}]})";
  const auto as_sites = [](const path& file) {
    start_job(
        "jobs/eess-26ghz.toml",
        {"topology={kind='sites', cell_radius_m=100}", "topology.sites=" + file.string(),
         "bs.antenna.normalise=false", "ue.antenna.normalise=false", "path={model='free-space'}"});
  };
  survives_mutation("sites.csv", points, 100, as_sites);
  survives_mutation(
      "licensed.csv",
      "Site ID;Latitude;Longitude;Height (ft);Tilt;EIRP (W);Frequency (GHz);Gain (dBd)\n"
      "A;35°30'0.5N;108 42 W;40;3;200;26,1;15\nB;353036N;108W4130;90 m;0;43 dBm;25,9;\n",
      200, as_sites);
  survives_mutation(
      "split.csv",
      "lat_deg,lat_min,lat_sec,lat_dir,lon_deg,lon_min,lon_dir\n35,30,1.5,N,108,42,W\n", 60,
      as_sites);
  survives_mutation("projected.csv", "Easting,Northing\n708600,3931000\n709500,3932100\n", 60,
                    [&](const path& file) {
                      as_sites(fmt::format("{{file='{}', crs='EPSG:32612'}}", file.string()));
                    });
  survives_mutation("sites.kml",
                    R"(<?xml version="1.0" encoding="windows-1251"?><kml><Placemark><name>A</name>
<Point><coordinates>-108.7,35.5</coordinates></Point></Placemark></kml>)",
                    60, as_sites);
  survives_mutation("sites.geojson", features, 60, as_sites);
  results::Table table("sites", {{"lat_deg", "deg"}, {"lon_deg", "deg"}, {"height_m", "m"}});
  table.add_row({35.50, -108.70, 12.0});
  table.add_row({35.51, -108.69, 30.0});
  const testing::ScratchFolder whole;
  for (const std::string name : {"sites.xlsx", "sites.gpkg", "sites.kmz", "sites.shp"}) {
    (name.ends_with("xlsx") ? results::write_workbook : results::write_features)(
        table, whole.path() / name);
    survives_mutation(name, bytes_of(whole.path() / name), 40, [&](const path& file) {
      // A Shapefile needs the files beside it.
      for (const auto& other : std::filesystem::directory_iterator(whole.path()))
        std::filesystem::copy_file(other, file.parent_path() / other.path().filename(),
                                   std::filesystem::copy_options::skip_existing);
      as_sites(file);
    });
  }
  survives_mutation("route.csv", points, 40, [](const path& file) {
    start_job("jobs/coordination-i40.toml", {"station.route=" + file.string(),
                                             "radials.max_distance_km=5", "station.spacing_km=50"});
  });
}

}  // namespace
}  // namespace guardband::api
