#include "geo/vrt.hpp"

#include <cpl_minixml.h>
#include <fmt/core.h>
#include <gdal_alg.h>

#include <cmath>
#include <limits>

#include "geo/gdal.hpp"
#include "guardband/core/error.hpp"
#include "guardband/core/text_file.hpp"

namespace guardband::geo {
namespace {

RasterName source_name(const RasterName& vrt, const CPLXMLNode& node) {
  const std::string given = CPLGetXMLValue(&node, nullptr, "");
  const bool is_relative = CPLTestBool(CPLGetXMLValue(&node, "relativeToVRT", "0"));
  if (is_relative && !vrt.member.empty())
    return {vrt.file,
            (std::filesystem::path(vrt.member).parent_path() / given).lexically_normal().string()};

  std::string name = given;
  bool is_archive = false;
  for (const std::string_view prefix : {"/vsizip/", "/vsigzip/", "/vsitar/"}) {
    if (!name.starts_with(prefix)) continue;
    name.erase(0, prefix.size());
    std::erase_if(name, [](char letter) { return letter == '{' || letter == '}'; });
    is_archive = true;
  }
  if (name.starts_with("/vsi") || name.find(":/") != std::string::npos || name.starts_with('<'))
    throw core::InputError({vrt.text()},
                           fmt::format("its source {} is missing, or is not a local file", given));
  const std::filesystem::path whole =
      is_relative ? vrt.file.parent_path() / name : std::filesystem::path(name);
  std::error_code error;
  for (std::filesystem::path file = whole.parent_path(); is_archive && file.has_relative_path();
       file = file.parent_path()) {
    if (std::filesystem::is_regular_file(file, error))
      return {file, whole.lexically_relative(file).string()};
  }
  return {whole};
}

Box rectangle_of(const CPLXMLNode& source, const char* name) {
  const CPLXMLNode* node = CPLGetXMLNode(&source, name);
  const auto number = [&](const char* key) {
    const double value = CPLAtof(CPLGetXMLValue(node, key, "0"));
    return std::abs(value) < 1e9 ? value : 0.0;
  };
  return {{number("xOff"), number("yOff")},
          {number("xOff") + number("xSize"), number("yOff") + number("ySize")}};
}

Vrt::Kind kind_of(const CPLXMLNode& node, const VrtSource& source) {
  const auto has = [&](const char* name) { return CPLGetXMLNode(&node, name) != nullptr; };
  if (std::ranges::any_of(std::array{"ScaleRatio", "ScaleOffset", "Exponent", "LUT",
                                     "ColorTableComponent", "OpenOptions"},
                          has) ||
      !has("SourceFilename") || source.band == 0) {
    return Vrt::Kind::computed;
  }
  const Box& from = source.from;
  const Box& to = source.to;
  if (from.is_empty() || to.is_empty() || EQUAL(node.pszValue, "KernelFilteredSource"))
    return Vrt::Kind::smoothed;
  const Point ratio{(from.high.x - from.low.x) / (to.high.x - to.low.x),
                    (from.high.y - from.low.y) / (to.high.y - to.low.y)};
  const auto is_whole = [](double number) { return std::abs(number - std::round(number)) < 1e-3; };
  const bool is_copied = std::abs(ratio.x - 1.0) + std::abs(ratio.y - 1.0) < 1e-6 &&
                         is_whole(from.low.x - to.low.x) && is_whole(from.low.y - to.low.y);
  // A far finer source would have to be read whole for each block.
  constexpr double most_samples_in_one = 4.0;
  const bool is_nearest =
      source.resampling.starts_with("near") && std::max(ratio.x, ratio.y) <= most_samples_in_one;
  return is_copied || is_nearest ? Vrt::Kind::mosaic : Vrt::Kind::smoothed;
}

int whole_number_of(const CPLXMLNode& node, const char* name) {
  return static_cast<int>(std::clamp(CPLAtof(CPLGetXMLValue(&node, name, "1")), 0.0, 65'536.0));
}

void add_sources(const RasterName& name, const CPLXMLNode& band, Vrt& vrt) {
  if (!EQUAL(CPLGetXMLValue(&band, "subClass", "VRTSourcedRasterBand"), "VRTSourcedRasterBand"))
    vrt.kind = Vrt::Kind::computed;
  for (const CPLXMLNode* node = band.psChild; node != nullptr; node = node->psNext) {
    if (node->eType != CXT_Element || EQUAL(node->pszValue, "Overview")) continue;
    // A raw band names its file itself.
    const CPLXMLNode* file =
        EQUAL(node->pszValue, "SourceFilename") ? node : CPLGetXMLNode(node, "SourceFilename");
    if (file == nullptr) continue;
    VrtSource& source = vrt.sources.emplace_back(
        VrtSource{source_name(name, *file), whole_number_of(*node, "SourceBand"),
                  rectangle_of(*node, "SrcRect"), rectangle_of(*node, "DstRect")});
    source.resampling = EQUAL(node->pszValue, "AveragedSource")
                            ? "average"
                            : core::lower_case(CPLGetXMLValue(node, "resampling", "near"));
    if (const char* no_data = CPLGetXMLValue(node, "NODATA", nullptr)) {
      constexpr double largest = std::numeric_limits<float>::max();
      source.no_data.push_back(static_cast<float>(std::clamp(CPLAtof(no_data), -largest, largest)));
    }
    vrt.kind = std::max(vrt.kind, kind_of(*node, source));
  }
}

/// Empty if the warp has no transformer that GDAL knows.
decltype(Vrt::warped) warping_of(const CPLXMLNode& warp) {
  const CPLXMLNode* node = CPLGetXMLNode(&warp, "Transformer");
  GDALTransformerFunc transform = nullptr;
  void* made = nullptr;
  if (node == nullptr || node->psChild == nullptr ||
      GDALDeserializeTransformer(node->psChild, &transform, &made) != CE_None || made == nullptr)
    return {};
  return [transform, state = std::shared_ptr<void>(made, GDALDestroyTransformer)](
             const Box& box) -> std::optional<Box> {
    constexpr int steps = 8;
    Box around{{HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL}};
    for (int row = 0; row <= steps; ++row) {
      for (int column = 0; column <= steps; ++column) {
        Point point{std::lerp(box.low.x, box.high.x, 1.0 * column / steps),
                    std::lerp(box.low.y, box.high.y, 1.0 * row / steps)};
        double height = 0.0;
        int has_place = FALSE;
        transform(state.get(), FALSE, 1, &point.x, &point.y, &height, &has_place);
        if (has_place == FALSE) return std::nullopt;
        around = around.with(point);
      }
    }
    // Its edges may bow out between those points.
    const double margin =
        1.0 + 0.002 * (around.high.x - around.low.x + around.high.y - around.low.y);
    return Box{{around.low.x - margin, around.low.y - margin},
               {around.high.x + margin, around.high.y + margin}};
  };
}

Vrt warped_vrt(const RasterName& name, const CPLXMLNode& warp, int band) {
  Vrt vrt{Vrt::Kind::warped,
          {{.name = source_name(name, *CPLGetXMLNode(&warp, "SourceDataset")),
            .band = band,
            .resampling = core::lower_case(CPLGetXMLValue(&warp, "ResampleAlg", "near"))}}};
  for (const CPLXMLNode* node = warp.psChild; node != nullptr; node = node->psNext) {
    if (EQUAL(CPLGetXMLValue(node, "name", ""), "MULT_FACTOR_VERTICAL_SHIFT"))
      vrt.converts_heights = CPLAtof(CPLGetXMLValue(node, nullptr, "1")) != 1.0;
  }
  vrt.warped = warping_of(warp);
  return vrt;
}

}  // namespace

Vrt read_vrt(const RasterName& name, int band) {
  const CPLXMLTreeCloser tree(CPLParseXMLFile(name.gdal_name().c_str()));
  const CPLXMLNode* root = tree ? CPLGetXMLNode(tree.get(), "=VRTDataset") : nullptr;
  if (root == nullptr)
    throw core::InputError({name.text()}, "cannot be read as a VRT: " + gdal_error());
  if (const CPLXMLNode* warp = CPLGetXMLNode(root, "GDALWarpOptions");
      warp != nullptr && CPLGetXMLNode(warp, "SourceDataset") != nullptr)
    return warped_vrt(name, *warp, band);

  Vrt vrt;
  int number = 0;
  for (const CPLXMLNode* node = root->psChild; node != nullptr; node = node->psNext) {
    if (node->eType == CXT_Element && EQUAL(node->pszValue, "VRTRasterBand") && ++number == band)
      add_sources(name, *node, vrt);
  }
  return vrt;
}

}  // namespace guardband::geo
