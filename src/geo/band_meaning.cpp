#include "geo/band_meaning.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "geo/gdal.hpp"
#include "guardband/core/error.hpp"
#include "guardband/core/text_file.hpp"

// GDAL exports these, but installs no header for them.
// NOLINTBEGIN(readability-identifier-naming)
extern "C" {
void* HFAOpen(const char* file, const char* access);
char* HFAGetPEString(void* handle);
int HFAClose(void* handle);
}
// NOLINTEND(readability-identifier-naming)

namespace guardband::geo {
namespace {

/// GDAL's reader of Erdas files drops the vertical system that ArcGIS writes into them.
OGRSpatialReference stated_system(GDALDataset& dataset) {
  OGRSpatialReference system;
  void* erdas =
      EQUAL(dataset.GetDriverName(), "HFA") ? HFAOpen(dataset.GetDescription(), "r") : nullptr;
  if (erdas != nullptr) {
    const std::unique_ptr<char, decltype(&VSIFree)> text(HFAGetPEString(erdas), VSIFree);
    HFAClose(erdas);
    if (text && system.importFromWkt(text.get()) == OGRERR_NONE && system.IsVertical() != FALSE)
      return system;
  }
  return dataset.GetSpatialRef() != nullptr ? *dataset.GetSpatialRef() : OGRSpatialReference();
}

/// The band's own, or the `Zunits` of an ArcInfo .prj file, which GDAL passes over.
std::string stated_unit(GDALRasterBand& band) {
  const CPLStringList files(*band.GetUnitType() == '\0' &&
                                    !EQUAL(band.GetDataset()->GetDriverName(), "VRT")
                                ? band.GetDataset()->GetFileList()
                                : nullptr);
  for (int file = 0; file < files.size(); ++file) {
    if (core::lower_ending(files[file]) != ".prj" &&
        !std::string_view(files[file]).ends_with("prj.adf"))
      continue;
    const CPLStringList lines(CSLLoad2(files[file], 100, 10'000, nullptr));
    for (int line = 0; line < lines.size(); ++line) {
      const CPLStringList words(CSLTokenizeString(lines[line]));
      if (words.size() > 1 && EQUAL(words[0], "Zunits") && !EQUAL(words[1], "NO")) return words[1];
    }
  }
  return std::string(core::trimmed(band.GetUnitType()));
}

void find_unit(GDALRasterBand& band, const std::string& name, RasterKind kind,
               DescribedBand& found) {
  const std::string unit = stated_unit(band);
  std::optional<double>& metres = found.meaning.metres_per_unit;
  metres = metres_in(unit);
  if (!metres && !unit.empty() && core::fold_name(unit) != "unknown") {
    throw core::InputError({name},
                           fmt::format("its unit \"{:.40}\" is no known length{}", unit,
                                       kind == RasterKind::heights ? "; give height_unit" : ""));
  }
  const std::string lower = core::lower_case(band.GetUnitType());
  const bool was_known = lower == "ft" || lower == "foot" || lower == "feet" || lower == "ftus" ||
                         lower == "us survey foot";

  const OGRSpatialReference system = stated_system(*band.GetDataset());
  if (system.IsVertical() != FALSE) {
    const double system_m = system.GetTargetLinearUnits("VERT_CS");
    if (metres && std::abs(*metres / system_m - 1.0) > 1e-4) {
      throw core::InputError(
          {name},
          fmt::format(
              "its unit is \"{}\", but that of its vertical system is {:g} m; give height_unit",
              unit, system_m));
    }
    OGRAxisOrientation upwards = OAO_Up;
    system.GetAxis(nullptr, system.GetAxesCount() - 1, &upwards);
    metres = upwards == OAO_Down ? -system_m : system_m;
  } else if (kind == RasterKind::heights && system.GetAxesCount() == 3) {
    found.warnings.push_back(core::locate({name},
                                          "its heights are above the ellipsoid, which can be 100 m "
                                          "from the sea level that they are taken to be above"));
  } else if (!metres && system.IsProjected() != FALSE && system.GetLinearUnits() != 1.0) {
    found.warnings.push_back(
        core::locate({name},
                     "its coordinates are not in metres and its heights have no unit; they are "
                     "taken as metres unless height_unit says otherwise"));
  }
  found.was_misread = found.was_misread || (metres.value_or(1.0) != 1.0 && !was_known);
}

}  // namespace

std::optional<double> metres_in(const std::string& unit) {
  constexpr double foot_m = 0.3048;
  constexpr double survey_foot_m = 1200.0 / 3937.0;
  static const std::map<std::string, double, std::less<>> known{{"m", 1.0},
                                                                {"metre", 1.0},
                                                                {"meter", 1.0},
                                                                {"masl", 1.0},
                                                                {"mamsl", 1.0},
                                                                {"dm", 0.1},
                                                                {"decimetre", 0.1},
                                                                {"decimeter", 0.1},
                                                                {"cm", 0.01},
                                                                {"centimetre", 0.01},
                                                                {"centimeter", 0.01},
                                                                {"mm", 0.001},
                                                                {"millimetre", 0.001},
                                                                {"millimeter", 0.001},
                                                                {"km", 1000.0},
                                                                {"kilometre", 1000.0},
                                                                {"kilometer", 1000.0},
                                                                {"ft", foot_m},
                                                                {"foot", foot_m},
                                                                {"feet", foot_m},
                                                                {"internationalfoot", foot_m},
                                                                {"footinternational", foot_m},
                                                                {"ftus", survey_foot_m},
                                                                {"usft", survey_foot_m},
                                                                {"footus", survey_foot_m},
                                                                {"usfoot", survey_foot_m},
                                                                {"usfeet", survey_foot_m},
                                                                {"ussurveyfoot", survey_foot_m},
                                                                {"ussurveyfeet", survey_foot_m}};
  std::string folded = core::fold_name(unit);
  std::erase(folded, '.');
  if (!known.contains(folded) && folded.size() > 4 && folded.ends_with('s')) folded.pop_back();
  const auto found = known.find(folded);
  return found == known.end() ? std::nullopt : std::optional(found->second);
}

DescribedBand describe_band(GDALRasterBand& band, const std::string& name, RasterKind kind,
                            const BandMeaning& outer) {
  GDALDataset& dataset = *band.GetDataset();
  if (is_colour_image(dataset))
    throw core::InputError({name}, "is a colour image, not a grid of values");
  if (kind != RasterKind::codes &&
      (band.GetColorTable() != nullptr || band.GetCategoryNames() != nullptr)) {
    throw core::InputError(
        {name}, kind == RasterKind::heights
                    ? "has a palette, so it holds a picture or classes, not heights"
                    : "has a palette, so it holds classes, not heights; give cover_classes");
  }

  DescribedBand found{outer, {}};
  int has_no_data = FALSE;
  const double no_data = band.GetNoDataValue(&has_no_data);
  constexpr double largest = std::numeric_limits<float>::max();
  if (has_no_data != FALSE)
    found.meaning.no_data.push_back(static_cast<float>(std::clamp(no_data, -largest, largest)));
  if (!outer.scaling && (band.GetScale() != 1.0 || band.GetOffset() != 0.0))
    found.meaning.scaling = {band.GetScale(), band.GetOffset()};
  if (kind != RasterKind::codes && !outer.metres_per_unit) find_unit(band, name, kind, found);

  const bool has_alpha =
      (band.GetMaskFlags() & GMF_ALPHA) != 0 ||
      dataset.GetRasterBand(dataset.GetRasterCount())->GetColorInterpretation() == GCI_AlphaBand;
  if (band.GetBand() == 1 && dataset.GetRasterCount() > (has_alpha ? 2 : 1))
    found.warnings.push_back(core::locate(
        {name}, fmt::format("has {} bands; only the first is used", dataset.GetRasterCount())));
  return found;
}

}  // namespace guardband::geo
