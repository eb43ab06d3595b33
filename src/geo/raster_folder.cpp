#include "geo/raster_folder.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "geo/archive.hpp"
#include "geo/gdal.hpp"
#include "guardband/core/error.hpp"

namespace guardband::geo {
namespace {

namespace fs = std::filesystem;

std::string lower_name(const fs::path& path) { return core::lower_case(path.filename().string()); }

bool ends_with_any(std::string_view name, std::initializer_list<std::string_view> endings) {
  return std::ranges::any_of(endings,
                             [&](std::string_view ending) { return name.ends_with(ending); });
}

/// GDAL's name for the inside of an archive; empty if the file is none.
std::string inside_of(const fs::path& file) {
  const std::string name = lower_name(file);
  if (name.ends_with(".zip")) return inside_zip(file);
  return ends_with_any(name, {".tar", ".tar.gz", ".tgz"}) ? "/vsitar/" + file.string() + "/" : "";
}

std::optional<LatLon> corner_at_start(std::string_view name) {
  if (name.size() < 8 || (name[0] != 'n' && name[0] != 's') || (name[3] != 'e' && name[3] != 'w') ||
      name[7] != '.')
    return {};
  const std::string digits = std::string(name.substr(1, 2)).append(name.substr(4, 3));
  if (digits.find_first_not_of("0123456789") != std::string::npos) return {};
  return LatLon{std::stoi(digits.substr(0, 2)) * (name[0] == 'n' ? 1.0 : -1.0),
                std::stoi(digits.substr(2)) * (name[3] == 'e' ? 1.0 : -1.0)};
}

/// Of N35W108.hgt, N35W108.hgt.gz, N35W108.SRTMGL1.hgt.zip, N35W108.zip or NASADEM_HGT_n35w108.zip.
std::optional<LatLon> corner_of_tile(const fs::path& path) {
  const std::string name = lower_name(path);
  constexpr std::string_view nasadem = "nasadem_hgt_";
  if (name.starts_with(nasadem) && name.ends_with(".zip"))
    return corner_at_start(name.substr(nasadem.size()));
  const bool is_tile = ends_with_any(name, {".hgt", ".hgt.gz", ".hgt.zip"}) ||
                       (name.size() == 11 && name.ends_with(".zip"));
  return is_tile ? corner_at_start(name) : std::nullopt;
}

/// Some of these GDAL would take for rasters of their own.
bool is_sidecar_or_text(const fs::path& path) {
  const std::string name = lower_name(path);
  return name.starts_with('.') || path.string().find("__MACOSX") != std::string::npos ||
         ends_with_any(
             name, {".aux", ".csv", ".hdr", ".htm", ".html", ".json", ".kml", ".md", ".msk", ".ovr",
                    ".pdf", ".prj", ".rrd", ".sgrd", ".stx", ".tfw", ".xml", ".h5"});
}

/// What Copernicus, ASTER, ALOS and NASADEM put beside each tile, with the same extent.
bool is_companion(const fs::path& path) {
  const fs::path folder = path.parent_path().filename();
  const std::string name = lower_name(path);
  const std::string stem = name.substr(0, name.rfind('.'));
  return folder == "AUXFILES" || folder == "PREVIEW" ||
         ends_with_any(name, {".num", ".swb", ".num.zip"}) ||
         ends_with_any(stem, {"_browse", "_edm", "_flm", "_hem", "_hillshade", "_msk", "_num",
                              "_preview", "_ql", "_stk", "_thumb", "_wbm"});
}

/// An ArcInfo grid is a folder.
bool is_grid_folder(const fs::path& path) { return fs::exists(path / "hdr.adf"); }

class RasterFinder {
 public:
  void add_folder(const fs::path& folder) {
    std::error_code error;
    // A link may lead back to a folder that has been seen.
    if (!seen_.insert(fs::canonical(folder, error)).second) return;
    std::set<fs::path> entries;
    for (const auto& entry :
         fs::directory_iterator(folder, fs::directory_options::skip_permission_denied, error))
      entries.insert(entry.path());
    for (const fs::path& path : entries) {
      if (is_sidecar_or_text(path)) continue;
      if (fs::is_directory(path, error) && !is_grid_folder(path)) {
        add_folder(path);
      } else if (!inside_of(path).empty() && !corner_of_tile(path) && !is_companion(path)) {
        add_archive(path);
      } else if (seen_.insert(fs::weakly_canonical(path, error)).second) {
        consider({path}, path);
      }
    }
  }

  void add_archive(const fs::path& file) {
    const std::set<std::string> members = members_of(inside_of(file));
    if (members.empty())
      list_.passed_over.push_back(file.filename().string() + " (an empty or damaged archive)");
    for (const std::string& member : members) {
      if (!is_sidecar_or_text(member)) consider({file, member}, member);
    }
  }

  /// A VRT among its own tiles would only repeat them.
  [[nodiscard]] RasterList take() {
    if (list_.rasters.empty()) std::swap(list_.rasters, virtual_rasters_);
    for (const RasterName& name : virtual_rasters_) list_.passed_over.push_back(name.short_text());
    std::ranges::sort(list_.rasters, {},
                      [](const RasterName& name) { return fs::path(name.text()); });
    return std::move(list_);
  }

 private:
  void consider(RasterName name, const fs::path& own_path) {
    name.tile_corner = corner_of_tile(own_path);
    const std::string ending = lower_name(own_path);
    if (is_companion(own_path)) {
      list_.passed_over.push_back(name.short_text());
    } else if (ending.ends_with(".vrt")) {
      virtual_rasters_.push_back(std::move(name));
    } else if (name.tile_corner ||
               ends_with_any(ending, {".tif", ".tiff", ".dt0", ".dt1", ".dt2"}) ||
               is_placed_raster(name)) {
      // Those known by their names are taken even if they are damaged, so as to be refused.
      list_.rasters.push_back(std::move(name));
    }
  }

  bool is_placed_raster(const RasterName& name) {
    const std::string ending = core::lower_ending(name.text());
    // GDAL would take any table of numbers for a grid.
    const std::array<const char*, 2> of_text{"AAIGrid", nullptr};
    const GDALDatasetUniquePtr dataset(GDALDataset::Open(
        name.gdal_name().c_str(), GDAL_OF_RASTER, ending == ".txt" ? of_text.data() : nullptr));
    if (!dataset && ends_with_any(ending, {".asc", ".bil", ".dem", ".flt", ".grd", ".gz", ".hgt",
                                           ".img", ".jp2", ".nc", ".xyz"}))
      list_.passed_over.push_back(name.short_text() + " (it cannot be read)");
    if (!dataset) return false;
    std::array<double, 6> placement{};
    const bool is_placed =
        dataset->GetRasterCount() > 0 && dataset->GetGeoTransform(placement.data()) == CE_None;
    if (!is_placed || is_colour_image(*dataset)) list_.passed_over.push_back(name.short_text());
    return is_placed && !is_colour_image(*dataset);
  }

  RasterList list_;
  std::vector<RasterName> virtual_rasters_;
  std::set<fs::path> seen_;
};

}  // namespace

std::string RasterName::gdal_name() const {
  const std::string inside = inside_of(file);
  if (inside.empty()) return (lower_name(file).ends_with(".gz") ? "/vsigzip/" : "") + file.string();
  if (!member.empty()) return inside + member;
  for (const std::string& name : members_of(inside)) {
    if (corner_of_tile(name) == tile_corner) return inside + name;
  }
  throw core::InputError({text()},
                         "this tile is cut short, or is no zip archive of a .hgt file of its name");
}

RasterList list_rasters(const fs::path& source) {
  start_gdal();
  RasterFinder finder;
  if (fs::is_directory(source) && !is_grid_folder(source)) {
    finder.add_folder(source);
  } else if (!inside_of(source).empty() && !corner_of_tile(source)) {
    finder.add_archive(source);
  } else {
    return {{{source, "", corner_of_tile(source)}}, {}};
  }
  RasterList list = finder.take();
  if (list.rasters.empty()) {
    throw core::InputError(
        {source.string()},
        "holds no tiles such as N35W108.hgt, and no other raster that says where it lies" +
            (list.passed_over.empty() ? "" : ", but for " + core::listed(list.passed_over)));
  }
  return list;
}

}  // namespace guardband::geo
