#include "results/draft_dataset.hpp"

#include <fmt/core.h>
#include <ogrsf_frmts.h>

#include <cerrno>
#include <fstream>
#include <list>
#include <vector>

#include "geo/gdal.hpp"
#include "guardband/core/text_file.hpp"

namespace guardband::results {
namespace {

constexpr std::string_view draft_stem = "draft";

/// A link may lead to another disk.
void move_file(const std::filesystem::path& from, const std::filesystem::path& to) {
  std::error_code error;
  std::filesystem::rename(from, to, error);
  if (error)
    std::filesystem::copy_file(from, to, std::filesystem::copy_options::overwrite_existing);
}

/// Its counts of features and of fields.
std::pair<GIntBig, int> size_of_layer(OGRLayer& layer) {
  return {layer.GetFeatureCount(), layer.GetLayerDefn()->GetFieldCount()};
}

/// The driver of Shapefiles writes their ends as it closes them, and leaves no trace of a failure.
bool reads_to_its_end(const std::filesystem::path& shapefile, std::pair<GIntBig, int> size) {
  const GDALDatasetUniquePtr dataset(GDALDataset::Open(shapefile.c_str(), GDAL_OF_VECTOR));
  OGRLayer* layer = dataset ? dataset->GetLayer(0) : nullptr;
  if (layer == nullptr || size_of_layer(*layer) != size) return false;
  return (size.first == 0 || OGRFeatureUniquePtr(layer->GetFeature(size.first - 1))) &&
         CPLGetLastErrorType() != CE_Failure;
}

}  // namespace

DraftDataset::Folder::Folder(const std::filesystem::path& beside) {
  std::string name = std::filesystem::absolute(beside).parent_path() / "guardband-partial-XXXXXX";
  if (mkdtemp(name.data()) == nullptr)
    throw std::system_error(errno, std::generic_category(), "cannot write " + beside.string());
  path = name;
}

DraftDataset::Folder::~Folder() {
  std::error_code ignored;
  std::filesystem::remove_all(path, ignored);
}

DraftDataset::DraftDataset(const std::filesystem::path& file, const char* driver, Raster raster,
                           const CPLStringList& options)
    : file_(file), staged_(file), folder_(staged_.path()), draft_(folder_.path / draft_stem) {
  draft_ += core::lower_ending(file) == ".kmz" ? ".kml" : core::lower_ending(file);
  geo::start_gdal();
  GDALDriver* maker = GetGDALDriverManager()->GetDriverByName(driver);
  if (maker == nullptr) {
    throw std::runtime_error(
        fmt::format("cannot write {}: this GDAL has no driver {}", file.string(), driver));
  }
  CPLErrorReset();
  errno = 0;
  dataset_.reset(maker->Create(draft_.c_str(), raster.columns, raster.rows, raster.bands,
                               raster.bands == 0 ? GDT_Unknown : GDT_Float32, options.List()));
  check(dataset_ != nullptr);
}

void DraftDataset::check(bool succeeded) const {
  // Several drivers never look at whether their writes succeed.
  const int error = errno;
  if (error == ENOSPC || error == EDQUOT || error == EFBIG || error == EIO)
    throw std::system_error(error, std::generic_category(), "cannot write " + file_.string());
  if (succeeded) return;
  throw std::runtime_error(fmt::format("cannot write {}: {}", file_.string(), geo::gdal_error()));
}

void DraftDataset::zip_draft() {
  const std::filesystem::path archive = std::filesystem::path(draft_).replace_extension(".kmz");
  std::unique_ptr<void, decltype(&CPLCloseZip)> zip(CPLCreateZip(archive.c_str(), nullptr),
                                                    CPLCloseZip);
  check(zip != nullptr && CPLCreateFileInZip(zip.get(), "doc.kml", nullptr) == CE_None);
  std::ifstream kml(draft_, std::ios::binary);
  for (std::string line; std::getline(kml, line);) {
    // Within a KMZ, GDAL and so QGIS lose the fields of placemarks that are in a folder. Only the
    // driver can write these tags, since it escapes users' text.
    if (line.starts_with("<Folder>") || line == "</Folder>") continue;
    line += '\n';
    check(CPLWriteFileInZip(zip.get(), line.data(), static_cast<int>(line.size())) == CE_None);
  }
  check(kml.eof() && CPLCloseFileInZip(zip.get()) == CE_None);
  check(CPLCloseZip(zip.release()) == CE_None);
  std::filesystem::remove(draft_);
  draft_ = archive;
}

void DraftDataset::finish() {
  const bool is_shapefile = core::lower_ending(file_) == ".shp";
  const auto size =
      is_shapefile ? size_of_layer(*dataset_->GetLayer(0)) : std::pair<GIntBig, int>();
  CPLErrorReset();
  dataset_.reset();
  check(CPLGetLastErrorType() != CE_Failure);
  if (is_shapefile && !reads_to_its_end(draft_, size)) {
    throw std::runtime_error(fmt::format(
        "cannot write {}: it does not read back whole; is the disk full?", file_.string()));
  }
  if (core::lower_ending(file_) == ".kmz") zip_draft();

  const auto beside = [&](const std::string& ending) {
    return file_.parent_path() / (file_.stem().string() + ending);
  };
  move_file(draft_, staged_.path());
  const std::vector<std::filesystem::path> others(std::filesystem::directory_iterator(folder_.path),
                                                  {});
  std::list<StagedFile> sidecars;
  for (const std::filesystem::path& other : others) {
    const std::string ending = other.filename().string().substr(draft_stem.size());
    move_file(other, sidecars.emplace_back(beside(ending)).path());
  }
  for (StagedFile& sidecar : sidecars) sidecar.commit();
  staged_.commit();
  if (!is_shapefile) return;
  // The index of an earlier file of this name would hide features of the new one.
  std::error_code ignored;
  for (const char* ending : {".qix", ".sbn", ".sbx"})
    std::filesystem::remove(beside(ending), ignored);
}

}  // namespace guardband::results
