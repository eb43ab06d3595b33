#include "geo/gdal.hpp"

#include <cpl_http.h>
#include <cpl_vsi_virtual.h>
#include <fmt/core.h>
#include <ogrsf_frmts.h>

#include <algorithm>
#include <array>
#include <memory>
#include <mutex>
#include <string_view>
#include <vector>

#include "guardband/core/error.hpp"
#include "guardband/core/text_file.hpp"

namespace guardband::geo {
namespace {

// Those that read nothing but files.
constexpr auto file_drivers = std::to_array<std::string_view>(
    {// Rasters.
     "AAIGrid", "AIG", "BT", "COG", "DTED", "EHdr", "ENVI", "ERS", "GPKG", "GRASSASCIIGrid",
     "GS7BG", "GSAG", "GSBG", "GTiff", "HF2", "HFA", "JP2OpenJPEG", "MEM", "netCDF", "NTv2",
     "NWT_GRD", "PNG", "RST", "SAGA", "SDTS", "SIGDEM", "SRTMHGT", "Terragen", "USGSDEM", "VRT",
     "XYZ", "ZMap", "ACE2", "BMP", "BYN", "GenBin", "GIF", "GRIB", "GTX", "GXF", "HDF4",
     "HDF4Image", "ILWIS", "ISG", "JDEM", "JPEG", "LAN", "LCP", "Leveller", "NITF", "NWT_GRC",
     "PAux", "PCIDSK", "PCRaster", "PNM", "RMF", "RRASTER",

     // Shapes and workbooks.
     "ESRI Shapefile", "FlatGeobuf", "GeoJSON", "GPX", "KML", "LIBKML", "MapInfo File", "Memory",
     "ODS", "OpenFileGDB", "XLS", "XLSX"});

constexpr auto local_file_systems = std::to_array<std::string_view>(
    {"/vsigzip/", "/vsimem/", "/vsisubfile/", "/vsitar/", "/vsizip/"});

void drop_other_drivers() {
  GDALDriverManager& manager = *GetGDALDriverManager();
  // Never destroyed: some drivers share state with those that stay.
  static auto& dropped = *new std::vector<GDALDriver*>;
  for (int index = manager.GetDriverCount() - 1; index >= 0; --index) {
    GDALDriver* driver = manager.GetDriver(index);
    if (std::ranges::count(file_drivers, driver->GetDescription()) > 0) continue;
    manager.DeregisterDriver(driver);
    dropped.push_back(driver);
  }
}

/// The netCDF library has a network client of its own.
void keep_netcdf_local() {
  GDALDriver* driver = GetGDALDriverManager()->GetDriverByName("netCDF");
  if (driver == nullptr || driver->pfnOpen == nullptr) return;
  static const auto open = driver->pfnOpen;
  driver->pfnOpen = [](GDALOpenInfo* file) {
    return std::string_view(file->pszFilename).find(":/") == std::string_view::npos ||
                   file->fpL != nullptr
               ? open(file)
               : nullptr;
  };
}

/// Their names become those of ordinary files, which do not exist.
void drop_other_file_systems() {
  static auto& dropped = *new std::vector<VSIFilesystemHandler*>;
  CPLStringList prefixes(VSIGetFileSystemsPrefixes());
  prefixes.AddString("/vsicurl?");
  VSIFilesystemHandler* ordinary = VSIFileManager::GetHandler("/");
  for (int index = 0; index < prefixes.size(); ++index) {
    const char* prefix = prefixes[index];
    if (std::ranges::count(local_file_systems, prefix) > 0) continue;
    dropped.push_back(VSIFileManager::GetHandler(prefix));
    VSIFileManager::InstallHandler(prefix, ordinary);
  }
}

CPLHTTPResult* refuse_http(const char* /*url*/, CSLConstList /*options*/,
                           GDALProgressFunc /*progress*/, void* /*progress_data*/,
                           CPLHTTPFetchWriteFunc /*write*/, void* /*write_data*/, void* /*data*/) {
  auto* result = static_cast<CPLHTTPResult*>(CPLCalloc(1, sizeof(CPLHTTPResult)));
  result->nStatus = 1;
  result->pszErrBuf = CPLStrdup("only local files are read");
  return result;
}

}  // namespace

void start_gdal() {
  static std::once_flag started;
  std::call_once(started, [] {
    CPLSetErrorHandler(CPLQuietErrorHandler);
    CPLSetConfigOption("GDAL_DRIVER_PATH", "disable");
    CPLSetConfigOption("GDAL_PYTHON_DRIVER_PATH", "disable");
    CPLSetConfigOption("GDAL_VRT_ENABLE_PYTHON", "NO");
    CPLSetConfigOption("CPL_VSIL_GZIP_WRITE_PROPERTIES",
                       "NO");  // It would write beside the user's files.
    CPLSetConfigOption("GTIFF_REPORT_COMPD_CS", "YES");
    CPLSetConfigOption("OGR_GEOJSON_MAX_OBJ_SIZE", "0");  // We limit the points ourselves.
    GDALAllRegister();
    drop_other_drivers();
    keep_netcdf_local();
    drop_other_file_systems();
    CPLHTTPSetFetchCallback(refuse_http, nullptr);
    OSRSetPROJEnableNetwork(FALSE);
    // By default GDAL would take a twentieth of the machine's memory on every rank.
    GDALSetCacheMax64(GIntBig{48} << 20U);
  });
}

std::string gdal_error() {
  std::string message = CPLGetLastErrorMsg();
  std::ranges::replace(message, '\n', ' ');
  return message;
}

bool is_colour_image(GDALDataset& dataset) {
  if (dataset.GetRasterCount() < 3) return false;
  GDALRasterBand& first = *dataset.GetRasterBand(1);
  return first.GetColorInterpretation() >= GCI_RedBand || first.GetRasterDataType() == GDT_Byte;
}

std::vector<OGRLayer*> layers_of(GDALDataset& dataset) {
  std::vector<OGRLayer*> layers;
  for (OGRLayer* layer : dataset.GetLayers()) layers.push_back(layer);
  return layers;
}

std::vector<OGRLayer*> chosen_layers(const std::vector<OGRLayer*>& all, const std::string& name,
                                     const std::filesystem::path& file) {
  std::vector<OGRLayer*> layers;
  std::vector<std::string> names;
  for (OGRLayer* layer : all) {
    names.emplace_back(layer->GetName());
    if (name.empty() || core::fold_name(name) == core::fold_name(names.back()))
      layers.push_back(layer);
  }
  if (layers.empty() && !name.empty())
    throw core::InputError({file.string()}, fmt::format("has no layer or sheet \"{}\", but {}",
                                                        name, core::listed(names)));
  return layers;
}

OGRSpatialReference wgs84() {
  OGRSpatialReference system;
  system.SetWellKnownGeogCS("WGS84");
  system.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  return system;
}

}  // namespace guardband::geo
