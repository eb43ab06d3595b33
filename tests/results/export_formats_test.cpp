#include <gmock/gmock.h>
#include <ogrsf_frmts.h>
#include <sys/resource.h>

#include <cmath>
#include <csignal>

#include "guardband/results/csv_writer.hpp"
#include "guardband/results/geographic.hpp"
#include "guardband/results/workbook.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"

namespace guardband::results {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;

constexpr std::array export_endings{".geojson", ".kml", ".kmz", ".gpkg", ".shp", ".xlsx"};

class ExportFormats : public ::testing::Test {
 protected:
  std::vector<std::string> write(const Table& table, const std::string& name) {
    const std::filesystem::path file = folder_.path() / name;
    return name.ends_with(".xlsx") ? write_workbook(table, file) : write_features(table, file);
  }

  OGRFeatureUniquePtr first_feature(const std::string& name) {
    dataset_.reset(GDALDataset::Open((folder_.path() / name).c_str(), GDAL_OF_VECTOR));
    if (!dataset_) throw std::runtime_error("GDAL cannot open " + name);
    return OGRFeatureUniquePtr(dataset_->GetLayer(0)->GetNextFeature());
  }

  int field_count() { return dataset_->GetLayer(0)->GetLayerDefn()->GetFieldCount(); }

  [[nodiscard]] std::vector<std::filesystem::path> files() const {
    return {std::filesystem::directory_iterator(folder_.path()), {}};
  }

  static Table sites(const std::string& label, double level_db, int count = 1) {
    Table table(
        "layout",
        {{"label", "", ColumnType::text}, {"lat_deg"}, {"lon_deg"}, {"azimuth_deg"}, {"level_db"}});
    for (int row = 0; row < count; ++row)
      table.add_row({label, 50.5, 4.25, 120.0 + std::sqrt(row), level_db});
    return table;
  }

 private:
  testing::ScratchFolder folder_;
  GDALDatasetUniquePtr dataset_;
};

TEST_F(ExportFormats, EachKeepsPlacesNumbersAndText) {
  for (const std::string ending : export_endings) {
    SCOPED_TRACE(ending);
    write(sites("=1+1 <Жук> & \xE9", 1.23456789012e-15), "a" + ending);
    const OGRFeatureUniquePtr feature = first_feature("a" + ending);
    EXPECT_STREQ(feature->GetFieldAsString("label"), "=1+1 <Жук> & é");
    EXPECT_NEAR(feature->GetFieldAsDouble("level_db"), 1.23456789012e-15, 1e-26);
    if (ending == ".xlsx") continue;
    const OGRPoint& point = *feature->GetGeometryRef()->toPoint();
    EXPECT_EQ(point.getX(), 4.25);
    EXPECT_EQ(point.getY(), 50.5);
    EXPECT_TRUE(point.getSpatialReference()->IsGeographic());
  }
  EXPECT_EQ(files().size(), export_endings.size() + 4);  // .shx, .dbf, .prj and .cpg
  EXPECT_EQ(csv_cell("\xE9"), "é");
}

TEST_F(ExportFormats, WhatAFormatCannotHoldIsNamed) {
  for (const std::string ending : export_endings) {
    const std::vector<std::string> warnings = write(sites("a", -HUGE_VAL, 2), "a" + ending);
    if (ending == ".gpkg") {
      EXPECT_EQ(first_feature("a.gpkg")->GetFieldAsDouble("level_db"), -HUGE_VAL);
    } else {
      EXPECT_THAT(warnings, Contains(HasSubstr("level_db: in 2 rows, the value is left empty")));
    }
  }
  EXPECT_THAT(write(sites("a", std::nan("")), "a.xlsx"), ::testing::IsEmpty());
  EXPECT_THAT(write(sites("a\x1B", 0.0), "a.kml"), Contains(HasSubstr("control characters")));

  const std::string most(253, 'a');
  EXPECT_THAT(write(sites(most + "Ж", 0.0), "a.shp"),
              Contains(HasSubstr("cut to this format's 254")));
  EXPECT_EQ(first_feature("a.shp")->GetFieldAsString("label"), most);

  Table table("t", {{"lat_deg"}, {"lon_deg"}, {"satellite_azimuth_deg"}, {"satellite_range_km"}});
  table.add_row({1.0, 2.0, 3.0, 123456789012.0});
  table.add_row({std::nan(""), 2.0, 3.0, 4.0});
  EXPECT_THAT(write(table, "b.shp"),
              ::testing::ElementsAre(HasSubstr("satellite_range_km is satellit_2"),
                                     HasSubstr("1 of the 2 rows have no place")));
  EXPECT_EQ(first_feature("b.shp")->GetFieldAsDouble("satellit_2"), 123456789012.0);
}

TEST_F(ExportFormats, AnEmptyTableIsAFileWithoutRows) {
  for (const std::string ending : export_endings) {
    write(sites("a", 0.0, 0), "a" + ending);
    EXPECT_THAT(files(), Contains(::testing::Property(&std::filesystem::path::extension, ending)));
  }
  EXPECT_EQ(first_feature("a.shp"), nullptr);
  EXPECT_EQ(first_feature("a.gpkg"), nullptr);
  static_cast<void>(first_feature("a.xlsx"));
  EXPECT_EQ(field_count(), 5);
}

TEST_F(ExportFormats, WhatCannotBeWrittenIsRefused) {
  const auto refusal_of = [&](const Table& table, const std::string& name) {
    return testing::input_error_of([&] { return write(table, name); });
  };
  Table nowhere("layout", {{"lat_deg"}, {"lon_deg"}});
  nowhere.add_row({std::nan(""), std::nan("")});
  EXPECT_THAT(refusal_of(nowhere, "a.gpkg"), HasSubstr("no place on the Earth"));
  Table mixed("service_area", {{"geometry", "", ColumnType::geometry}});
  mixed.add_row({"POINT (1 2)"});
  mixed.add_row({"LINESTRING (1 2, 3 4)"});
  EXPECT_THAT(refusal_of(mixed, "a.shp"), HasSubstr("several kinds"));
  EXPECT_THAT(
      refusal_of(Table::from_columns("t", {{{"x"}, std::vector(1U << 20U, 0.0)}}), "a.xlsx"),
      HasSubstr("a sheet holds 1048575"));
  EXPECT_THAT(files(), ::testing::IsEmpty());
}

TEST_F(ExportFormats, AFailedWriteLeavesNothing) {
  const Table table = sites("a", 1.0, 300);
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  for (const std::string ending : export_endings) {
    write(table, "a" + ending);
    std::uintmax_t largest = 0;
    for (const std::filesystem::path& file : files()) {
      largest = std::max(largest, std::filesystem::file_size(file));
      std::filesystem::remove(file);
    }
    for (const rlim_t bytes :
         {rlim_t{0}, rlim_t{200}, largest / 3, largest / 2, largest - 500, largest - 10}) {
      const rlimit tight{bytes, usual.rlim_max};
      setrlimit(RLIMIT_FSIZE, &tight);
      bool has_failed = false;
      try {
        write(table, "a" + ending);
      } catch (const std::runtime_error&) {
        has_failed = true;
      }
      setrlimit(RLIMIT_FSIZE, &usual);
      EXPECT_TRUE(has_failed) << ending << " within " << bytes;
      EXPECT_THAT(files(), ::testing::IsEmpty()) << ending << " within " << bytes;
    }
  }
  static_cast<void>(std::signal(SIGXFSZ, handler));
}

}  // namespace
}  // namespace guardband::results
