#include "geo/raster_band.hpp"

#include <fmt/core.h>

#include <cmath>
#include <limits>

#include "geo/archive.hpp"
#include "geo/gdal.hpp"
#include "guardband/core/error.hpp"
#include "guardband/core/provenance.hpp"

namespace guardband::geo {
namespace {

constexpr float no_value = std::numeric_limits<float>::quiet_NaN();

[[noreturn]] void refuse_raster(const RasterName& name, std::string_view cause) {
  const std::string detail = gdal_error();
  throw core::InputError(
      {name.text()}, detail.empty() ? std::string(cause) : fmt::format("{} ({})", cause, detail));
}

/// Fills that part of `values` which lies within the band.
void read_window(GDALRasterBand& band, const RasterName& name, const Window& window,
                 std::vector<float>& values) {
  const int column = std::max(window.column, 0);
  const int row = std::max(window.row, 0);
  const int columns = std::min(window.column + window.columns, band.GetXSize()) - column;
  const int rows = std::min(window.row + window.rows, band.GetYSize()) - row;
  if (columns <= 0 || rows <= 0) return;
  CPLErrorReset();
  if (band.RasterIO(GF_Read, column, row, columns, rows,
                    &values[window.index_of({1.0 * column, 1.0 * row})], columns, rows, GDT_Float32,
                    0, static_cast<GSpacing>(sizeof(float)) * window.columns, nullptr) != CE_None ||
      CPLGetLastErrorType() == CE_Failure) {
    refuse_raster(name, "is truncated or damaged");
  }
}

/// Null unless it has a mask or an alpha band. GDAL itself heeds only an alpha band of integers.
GDALRasterBand* mask_of(GDALRasterBand& band) {
  GDALRasterBand* last = band.GetDataset()->GetRasterBand(band.GetDataset()->GetRasterCount());
  if (last != &band && last->GetColorInterpretation() == GCI_AlphaBand) return last;
  return (band.GetMaskFlags() & (GMF_ALL_VALID | GMF_NODATA)) == 0 ? band.GetMaskBand() : nullptr;
}

bool is_alike(const BandMeaning& one, const BandMeaning& other) {
  return one.scaling == other.scaling &&
         one.metres_per_unit.value_or(1.0) == other.metres_per_unit.value_or(1.0);
}

/// GDAL looks for the sidecars of a gzipped file within it. One with only statistics is no loss.
std::string unread_sidecar(const RasterName& name) {
  if (core::lower_ending(name.file) != ".gz" || !name.member.empty()) return "";
  const std::filesystem::path plain = std::filesystem::path(name.file).replace_extension();
  std::error_code error;
  if (std::filesystem::exists(plain.string() + ".msk", error))
    return plain.filename().string() + ".msk";
  if (!std::filesystem::exists(plain.string() + ".aux.xml", error)) return "";
  const std::string notes = text_of_member(plain.string() + ".aux.xml");
  for (const std::string_view tag : {"<UnitType", "<NoDataValue", "<Scale", "<Offset", "<SRS"}) {
    if (notes.find(tag) != std::string::npos) return plain.filename().string() + ".aux.xml";
  }
  return "";
}

/// From the samples of a VRT to those of its source.
Affine into_source(const VrtSource& source) {
  const double x = (source.from.high.x - source.from.low.x) / (source.to.high.x - source.to.low.x);
  const double y = (source.from.high.y - source.from.low.y) / (source.to.high.y - source.to.low.y);
  return {source.from.low.x - x * source.to.low.x, x,   0.0,
          source.from.low.y - y * source.to.low.y, 0.0, y};
}

}  // namespace

RasterBand::RasterBand(RasterName name, RasterKind kind, BandMeaning outer, int number, int depth)
    : name_(std::move(name)),
      kind_(kind),
      outer_(std::move(outer)),
      number_(number),
      depth_(depth) {}

GDALDataset& RasterBand::open() {
  if (dataset_) return *dataset_;
  start_gdal();
  const std::string name = name_.gdal_name();
  CPLErrorReset();
  const std::array<const char*, 2> vrt_alone{"VRT", nullptr};
  // Its sources are checked first, as GDAL may open them.
  if (!vrt_ && !name_.tile_corner &&
      GDALIdentifyDriverEx(name.c_str(), GDAL_OF_RASTER, vrt_alone.data(), nullptr) != nullptr) {
    vrt_ = read_vrt(name_, number_);
    sources_.resize(vrt_->sources.size());
  }
  GDALDatasetUniquePtr dataset(
      GDALDataset::Open(name.c_str(), GDAL_OF_RASTER | GDAL_OF_VERBOSE_ERROR));
  if (dataset && dataset->GetRasterCount() >= number_) return *(dataset_ = std::move(dataset));
  if (VSIStatBufL status; name_.tile_corner && VSIStatL(name.c_str(), &status) == 0) {
    CPLErrorReset();
    refuse_raster(name_,
                  fmt::format("this tile is truncated or damaged: it has {} bytes, not 2884802 "
                              "(3 arc-seconds) or 25934402 (1 arc-second)",
                              status.st_size));
  }
  refuse_raster(name_,
                dataset
                    ? "has no single grid; take the one that you want out of it with gdal_translate"
                    : "cannot be read as a raster");
}

void RasterBand::close() {
  dataset_.reset();
  for (const std::size_t index : open_sources_) sources_[index]->close();
  open_sources_.clear();
}

void RasterBand::describe() {
  if (described_) return;
  GDALRasterBand& band = *open().GetRasterBand(number_);
  DescribedBand found = describe_band(band, name_.text(), kind_, outer_);
  // GDAL may have to open every source of a VRT to find its mask.
  found.was_misread = found.was_misread || (!is_mosaic() && mask_of(band) != nullptr);
  const auto warn = [&](std::string_view cause) {
    found.warnings.push_back(core::locate({name_.text()}, cause));
  };
  const Vrt::Kind kind = vrt_ ? vrt_->kind : Vrt::Kind::mosaic;
  if (kind == Vrt::Kind::warped && found.meaning.no_data.empty() && mask_of(band) == nullptr)
    warn(
        "has no value for no data, so it gives 0 wherever its source has none; make it with "
        "gdalwarp -dstnodata");
  if (kind == Vrt::Kind::computed && kind_ != RasterKind::codes && !found.meaning.metres_per_unit)
    warn(
        "computes its values and gives them no unit, so they are taken as metres, whatever its "
        "sources say");
  if (const std::string sidecar = unread_sidecar(name_); !sidecar.empty())
    warn(fmt::format("{} is not read beside a gzipped file; unpack the raster", sidecar));
  if (vrt_ && vrt_->converts_heights && kind_ != RasterKind::codes && !outer_.metres_per_unit)
    throw core::InputError({name_.text()},
                           "its warp converts the heights, but keeps their old unit; give the new "
                           "one, which is mostly \"m\", as height_unit");
  described_ = std::move(found);
}

bool RasterBand::has_unmarked_gaps() {
  if (!vrt_ || !described_.value().meaning.no_data.empty()) return false;
  const std::vector<Box> boxes = parts();
  double sample_count = 0.0;
  for (const Box& box : boxes) sample_count += (box.high.x - box.low.x) * (box.high.y - box.low.y);
  return !boxes.empty() &&
         sample_count + 0.5 < 1.0 * open().GetRasterXSize() * open().GetRasterYSize();
}

void RasterBand::check_resampling(std::size_t index, RasterFindings& findings) {
  const VrtSource& given = vrt_.value().sources[index];
  if (kind_ == RasterKind::codes && !given.resampling.starts_with("near") &&
      given.resampling != "mode")
    throw core::InputError(
        {name_.text()},
        fmt::format("resamples codes by \"{:.20}\", which makes up others; use the nearest",
                    given.resampling));
  RasterBand& inner = source(index);
  const auto warn = [&](std::string_view cause) {
    findings.warnings.insert(core::locate(
        {name_.text()},
        fmt::format("{} {}; give that source itself", cause, inner.name().short_text())));
  };
  if (inner.has_unmarked_gaps()) warn("takes 0 for the gaps in");
  if (given.resampling == "average" && given.no_data.empty() &&
      inner.open().GetRasterBand(inner.number_)->GetMaskFlags() != GMF_ALL_VALID)
    warn("averages over the marks for no data in");
}

template <class Visit>
void RasterBand::for_each_source_of(const Parts* parts, const Visit& visit) {
  if (this->parts().empty()) parts = nullptr;
  if (vrt_ && vrt_->kind == Vrt::Kind::warped) return visit(0, parts);
  for (std::size_t index = 0; index < sources_.size(); ++index) {
    if (parts == nullptr || parts->contains(index)) visit(index, nullptr);
  }
}

const BandMeaning& RasterBand::meaning_within(const Parts* parts) {
  if (!is_mosaic() && !is_resampled()) return described_.value().meaning;
  for_each_source_of(
      parts, [&](std::size_t index, const Parts* its_parts) { take_meaning_of(index, its_parts); });
  return meaning_of_sources_ ? *meaning_of_sources_ : described_.value().meaning;
}

void RasterBand::take_meaning_of(std::size_t index, const Parts* its_parts) {
  std::error_code error;
  if (!std::filesystem::exists(vrt_.value().sources[index].name.file, error)) return;
  RasterBand& inner = source(index);
  inner.describe();
  const BandMeaning& meaning = inner.meaning_within(its_parts);
  if (its_parts != nullptr && its_parts->empty()) return;
  if (!meaning_of_sources_) meaning_of_sources_ = meaning;
  if (is_alike(*meaning_of_sources_, meaning)) return;
  throw core::InputError({name_.text()},
                         fmt::format("its source {} has another unit or scale than those before, "
                                     "and they are resampled together; give their folder instead",
                                     inner.name().short_text()));
}

RasterBand& RasterBand::source(std::size_t index) {
  constexpr int max_depth = 4;
  constexpr std::size_t max_open_sources = 6;
  const VrtSource& given = vrt_.value().sources[index];
  if (!sources_[index]) {
    std::error_code error;
    if (!std::filesystem::exists(given.name.file, error))
      throw core::InputError(
          {name_.text()},
          fmt::format("its source {} is missing, or is not a local file", given.name.short_text()));
    if (depth_ == max_depth)
      throw core::InputError({name_.text()}, "lies within too many other VRTs, or within itself");
    BandMeaning meaning = described_.value().meaning;
    meaning.no_data.insert(meaning.no_data.end(), given.no_data.begin(), given.no_data.end());
    sources_[index] = std::make_unique<RasterBand>(given.name, kind_, std::move(meaning),
                                                   std::max(given.band, 1), depth_ + 1);
  }
  if (std::ranges::count(open_sources_, index) == 0) open_sources_.push_back(index);
  if (open_sources_.size() > max_open_sources) {
    sources_[open_sources_.front()]->close();
    open_sources_.pop_front();
  }
  return *sources_[index];
}

std::vector<Box> RasterBand::warped_parts() {
  describe();
  const double columns = open().GetRasterXSize();
  const double rows = open().GetRasterYSize();
  const auto within = [&](Point point) {
    return Point{std::clamp(point.x, 0.0, columns), std::clamp(point.y, 0.0, rows)};
  };
  std::vector<Box> boxes;
  for (const Box& part : source(0).parts()) {
    const std::optional<Box> box = vrt_.value().warped(part);
    if (!box) return {};
    boxes.push_back({within(box->low), within(box->high)});
  }
  return boxes;
}

std::vector<Box> RasterBand::parts() {
  open();
  if (vrt_ && vrt_->warped) {
    if (!warped_parts_) warped_parts_ = warped_parts();
    return *warped_parts_;
  }
  std::vector<Box> boxes;
  if (!vrt_) return boxes;
  for (const VrtSource& source : vrt_->sources) {
    if (source.to.is_empty()) return {};
    boxes.push_back(source.to);
  }
  return boxes;
}

std::vector<float> RasterBand::read(const Window& window) {
  describe();
  // The members of a tar archive have no checksums of their own.
  if (!is_known_whole_ && (name_.member.empty() || core::lower_ending(name_.file) == ".zip"))
    refuse_if_damaged(name_.file, name_.member);
  is_known_whole_ = true;
  std::vector<float> values(window.size(), no_value);
  if (is_mosaic()) {
    read_sources(window, values);
  } else {
    read_own(window, values);
  }
  apply_mask(window, values);
  return values;
}

void RasterBand::read_own(const Window& window, std::vector<float>& values) {
  read_window(*open().GetRasterBand(number_), name_, window, values);
  // Without a no-data value, a VRT reads as 0 where it has no source.
  Parts reached;
  if (const std::vector<Box> all = parts(); !all.empty()) {
    std::vector<Box> boxes;
    for (std::size_t part = 0; part < all.size(); ++part) {
      if (all[part].shared_with(window.box()).is_empty()) continue;
      reached.insert(part);
      boxes.push_back(all[part]);
    }
    for (int y = 0; y < window.rows; ++y) {
      for (int x = 0; x < window.columns; ++x) {
        const Point middle{window.column + x + 0.5, window.row + y + 0.5};
        if (!any_holds(boxes, middle)) values[window.index_of(middle)] = no_value;
      }
    }
  }
  const BandMeaning& meaning = meaning_within(&reached);
  for (const float no_data : meaning.no_data) std::ranges::replace(values, no_data, no_value);
  const BandMeaning::Scaling scaling = meaning.scaling.value_or(BandMeaning::Scaling{});
  const double scale = scaling.scale * meaning.metres_per_unit.value_or(1.0);
  const double offset = scaling.offset * meaning.metres_per_unit.value_or(1.0);
  constexpr double largest = std::numeric_limits<float>::max();
  for (float& value : values)
    value = static_cast<float>(std::clamp(value * scale + offset, -largest, largest));
}

void RasterBand::read_sources(const Window& window, std::vector<float>& values) {
  const Box inside = window.box().shared_with(
      Window{0, 0, open().GetRasterXSize(), open().GetRasterYSize()}.box());
  for (std::size_t index = 0; index < sources_.size(); ++index) {
    const VrtSource& given = vrt_.value().sources[index];
    const Box shared = given.to.shared_with(inside);
    std::error_code error;
    // A block may reach into a source that the job does not. One that it does is refused by
    // `verify`.
    if (shared.is_empty() || !std::filesystem::exists(given.name.file, error)) continue;
    const Affine to_source = into_source(given);
    const Window own = Window::over(transformed(to_source, shared));
    const std::vector<float> found = source(index).read(own);
    const Window part = Window::over(shared);
    for (int y = 0; y < part.rows; ++y) {
      for (int x = 0; x < part.columns; ++x) {
        const Point middle{part.column + x + 0.5, part.row + y + 0.5};
        if (!shared.holds(middle)) continue;
        const float value = found[own.index_of(transformed(to_source, middle))];
        if (!std::isnan(value)) values[window.index_of(middle)] = value;
      }
    }
  }
}

void RasterBand::apply_mask(const Window& window, std::vector<float>& values) {
  GDALRasterBand* mask = mask_of(*open().GetRasterBand(number_));
  if (mask == nullptr) return;
  std::vector<float> opacity(window.size());
  read_window(*mask, name_, window, opacity);
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (opacity[i] == 0.0F) values[i] = no_value;
  }
}

void RasterBand::verify(const Parts* parts, RasterFindings& findings) {
  describe();
  if (own_files_.empty()) {
    // A file that is cut short fails at its last sample. A tile's size tells, and spares unpacking
    // it.
    if (!name_.tile_corner && !vrt_)
      static_cast<void>(read({open().GetRasterXSize() - 1, open().GetRasterYSize() - 1, 1, 1}));
    own_files_.push_back(name_.file.string());
    const CPLStringList sidecars(vrt_ ? nullptr : open().GetFileList());
    for (int index = 0; index < sidecars.size(); ++index) own_files_.emplace_back(sidecars[index]);
  }
  for (const std::string& file : own_files_) core::note_input_file(file);
  const DescribedBand& described = described_.value();
  findings.warnings.insert(described.warnings.begin(), described.warnings.end());
  findings.no_data.insert(findings.no_data.end(), described.meaning.no_data.begin(),
                          described.meaning.no_data.end());
  const bool adds_to_vrt = depth_ > 0 && !is_alike(described.meaning, outer_);
  findings.was_misread = findings.was_misread || described.was_misread || adds_to_vrt;

  for_each_source_of(parts, [&](std::size_t index, const Parts* its_parts) {
    // What a VRT computes from need be no raster.
    if (vrt_.value().kind == Vrt::Kind::computed)
      return core::note_input_file(source(index).name().file);
    if (is_resampled()) {
      take_meaning_of(index, its_parts);
      check_resampling(index, findings);
    }
    source(index).verify(its_parts, findings);
  });
  close();
}

}  // namespace guardband::geo
