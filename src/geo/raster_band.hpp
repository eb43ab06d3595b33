#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <set>

#include "geo/band_meaning.hpp"
#include "geo/vrt.hpp"

class GDALDataset;

namespace guardband::geo {

/// What a look at the files that a job reaches has found.
struct RasterFindings {
  std::set<std::string> warnings;
  std::vector<float> no_data;
  bool was_misread = false;  ///< By revision 1 of the model.
};

/// The values of one band, as all that GDAL says of it makes them. It is opened when first needed,
/// and so is each source of a VRT. Not thread-safe.
class RasterBand {
 public:
  using Parts = std::set<std::size_t>;

  RasterBand(RasterName name, RasterKind kind, BandMeaning outer, int number = 1, int depth = 0);

  [[nodiscard]] const RasterName& name() const { return name_; }
  GDALDataset& open();
  void close();

  /// Where each source of a VRT lies, in samples; of a warp, each part of its source. Empty if the
  /// band has data all over.
  [[nodiscard]] std::vector<Box> parts();

  /// Row by row, and in metres unless they are codes. NaN marks voids and all that lies outside.
  [[nodiscard]] std::vector<float> read(const Window& window);

  /// Refuses a file that is cut short, and notes it and its sidecars as inputs. Of a VRT's sources
  /// it takes those of these parts, or all if there is no list.
  void verify(const Parts* parts, RasterFindings& findings);

 private:
  void describe();
  /// Of the values in these parts, or anywhere. Where GDAL puts a VRT's values together, they must
  /// mean the same in all the sources that are ever asked about.
  [[nodiscard]] const BandMeaning& meaning_within(const Parts* parts);
  void take_meaning_of(std::size_t index, const Parts* its_parts);

  /// Calls visit(index, its parts) for each source that holds any of these parts.
  template <class Visit>
  void for_each_source_of(const Parts* parts, const Visit& visit);
  [[nodiscard]] std::vector<Box> warped_parts();
  /// Whether it is a VRT that GDAL would read as 0 between its sources.
  [[nodiscard]] bool has_unmarked_gaps();
  /// GDAL resamples the numbers of a source without knowing all that they mean.
  void check_resampling(std::size_t index, RasterFindings& findings);
  RasterBand& source(std::size_t index);
  void read_own(const Window& window, std::vector<float>& values);
  void read_sources(const Window& window, std::vector<float>& values);
  void apply_mask(const Window& window, std::vector<float>& values);
  [[nodiscard]] bool is_mosaic() const { return vrt_ && vrt_->kind == Vrt::Kind::mosaic; }

  [[nodiscard]] bool is_resampled() const {
    return vrt_ && (vrt_->kind == Vrt::Kind::smoothed || vrt_->kind == Vrt::Kind::warped);
  }

  RasterName name_;
  RasterKind kind_;
  BandMeaning outer_;
  int number_;
  int depth_;  ///< How many VRTs lie around it.
  std::shared_ptr<GDALDataset> dataset_;
  std::optional<DescribedBand> described_;
  std::optional<BandMeaning> meaning_of_sources_;
  std::optional<Vrt> vrt_;
  std::optional<std::vector<Box>> warped_parts_;
  bool is_known_whole_ = false;
  std::vector<std::unique_ptr<RasterBand>> sources_;
  std::deque<std::size_t> open_sources_;
  std::vector<std::string> own_files_;  ///< Empty until it has been verified.
};

}  // namespace guardband::geo
