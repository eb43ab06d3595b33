#include "geo/overlaps.hpp"

#include <fmt/core.h>

#include <cmath>

#include "guardband/core/error.hpp"

namespace guardband::geo {
namespace {

/// On a lattice, wherever both have data; in rising order.
std::vector<double> differences(const Mosaic& mosaic, int first, int second,
                                RasterFindings& findings) {
  constexpr int steps = 16;
  const Box shared = mosaic.file(first).bounds().shared_with(mosaic.file(second).bounds());
  const auto value_at = [&](int file, Point place) {
    const Point sample = transformed(mosaic.layout(file).to_samples, place);
    return mosaic.read_alone(file, Window::over({sample, sample})).front();
  };
  std::vector<double> found;
  for (int row = 0; row < steps; ++row) {
    for (int column = 0; column < steps; ++column) {
      // Off the middle of each step, so as not to fall on the edge between two samples.
      const Point place{std::lerp(shared.low.x, shared.high.x, (column + 0.4142) / steps),
                        std::lerp(shared.high.y, shared.low.y, (row + 0.4142) / steps)};
      const double own = value_at(first, place);
      const double other = value_at(second, place);
      if (std::isnan(other)) continue;
      findings.was_misread = findings.was_misread || own != other;
      if (!std::isnan(own)) found.push_back(std::abs(own - other));
    }
  }
  std::ranges::sort(found);
  return found;
}

void compare(const Mosaic& mosaic, int first, int second, RasterFindings& findings) {
  const std::vector<double> apart = differences(mosaic, first, second, findings);
  const bool has_codes = mosaic.kind() == RasterKind::codes;
  constexpr double rounding_m = 1.0;
  if (apart.empty() || apart.back() <= (has_codes ? 0.0 : rounding_m)) return;

  // Two surveys of the same ground differ by a few metres, and by the trees on it.
  constexpr double most_usual_m = 15.0;
  const RasterName& used = mosaic.file(first).name();
  const double median = apart[apart.size() / 2];
  const std::string cause = fmt::format(
      "overlaps {}, and differs from it{}",
      std::filesystem::path(mosaic.file(second).name().text())
          .lexically_relative(mosaic.source())
          .string(),
      has_codes
          ? ""
          : fmt::format(" by {:.0f} m in the median and up to {:.0f} m", median, apart.back()));
  const bool is_finer = 1.2 * mosaic.sample_size_m(first).y < mosaic.sample_size_m(second).y;
  if (!is_finer && median > (has_codes ? 0.0 : most_usual_m))
    throw core::InputError({used.text()}, cause + "; take one of them out of the folder");
  findings.warnings.insert(
      core::locate({used.text()}, cause + "; this one is used wherever it has data"));
}

}  // namespace

void compare_overlaps(const Mosaic& mosaic, const Coverage& coverage, RasterFindings& findings) {
  for (const auto& [file, parts] : coverage.files) {
    for (const int other : mosaic.overlapping(file)) {
      if (other > file && coverage.files.contains(other)) compare(mosaic, file, other, findings);
    }
  }
}

}  // namespace guardband::geo
