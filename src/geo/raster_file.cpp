#include "geo/raster_file.hpp"

#include <cmath>

#include "geo/gdal.hpp"
#include "guardband/core/error.hpp"

namespace guardband::geo {
namespace {

/// A point just on the edge of a file is within it, however it was rounded.
constexpr double edge_slack_samples = 1e-6;

RasterFile::Layout layout_of(GDALDataset& dataset, const RasterName& name) {
  const bool is_tile = name.tile_corner.has_value();
  RasterFile::Layout layout{.columns = dataset.GetRasterXSize(), .rows = dataset.GetRasterYSize()};
  if (dataset.GetGeoTransform(layout.to_map.data()) != CE_None ||
      GDALInvGeoTransform(layout.to_map.data(), layout.to_samples.data()) == FALSE) {
    throw core::InputError({name.text()}, "does not say where it lies on the Earth");
  }
  if (!is_tile) {
    layout.crs_wkt = dataset.GetProjectionRef();
    if (layout.crs_wkt.empty()) {
      throw core::InputError({name.text()},
                             "has no coordinate system; give it one with gdal_edit.py -a_srs");
    }
  }
  // Neighbouring tiles repeat their common edge, so each ends at the middle of its outer samples.
  const double inset = (is_tile ? 0.5 : 0.0) - edge_slack_samples;
  layout.extent = {{inset, inset}, {layout.columns - inset, layout.rows - inset}};
  return layout;
}

}  // namespace

RasterFile::RasterFile(RasterBand band) : band_(std::move(band)) {
  if (const std::optional<LatLon> corner = name().tile_corner) {
    constexpr double slack_deg = 1e-10;
    bounds_ = {{corner->lon_deg - slack_deg, corner->lat_deg - slack_deg},
               {corner->lon_deg + 1.0 + slack_deg, corner->lat_deg + 1.0 + slack_deg}};
    return;
  }
  bounds_ = transformed(layout().to_map, layout().extent);
  measure();
}

std::vector<Box> RasterFile::bounds_of_parts() const {
  if (is_tile()) return {bounds_};
  std::vector<Box> boxes;
  for (const Box& part : layout_.value().filled)
    boxes.push_back(transformed(layout_->to_map, part));
  return boxes;
}

void RasterFile::measure() {
  const Affine& map = layout().to_map;
  sample_side_ = std::sqrt(std::abs(map[1] * map[5] - map[2] * map[4]));
  band_.close();
}

bool RasterFile::covers(Point point) const {
  if (!bounds_.holds(point)) return false;
  if (is_tile()) return true;
  const Point sample = transformed(layout_->to_samples, point);
  return layout_->extent.holds(sample) && any_holds(layout_->filled, sample);
}

std::vector<Box> RasterFile::Layout::filled_within(const Window& window) const {
  std::vector<Box> parts;
  for (const Box& whole : filled) {
    const Box part{{whole.low.x - window.column, whole.low.y - window.row},
                   {whole.high.x - window.column, whole.high.y - window.row}};
    if (part.high.x > 0.0 && part.low.x < window.columns && part.high.y > 0.0 &&
        part.low.y < window.rows) {
      parts.push_back(part);
    }
  }
  return parts;
}

const RasterFile::Layout& RasterFile::layout() {
  if (layout_) return *layout_;
  Layout found = layout_of(band_.open(), name());
  for (const Box& part : band_.parts()) {
    found.filled.push_back({{part.low.x - edge_slack_samples, part.low.y - edge_slack_samples},
                            {part.high.x + edge_slack_samples, part.high.y + edge_slack_samples}});
  }
  if (found.filled.empty()) found.filled = {found.extent};
  return layout_.emplace(std::move(found));
}

}  // namespace guardband::geo
