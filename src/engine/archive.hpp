#pragma once

// What goes into an archive is part of the checkpoint format: add to it only with a new version.

#include <boost/archive/binary_iarchive.hpp>
#include <boost/archive/binary_oarchive.hpp>
#include <boost/serialization/map.hpp>
#include <boost/serialization/string.hpp>
#include <boost/serialization/vector.hpp>
#include <sstream>
#include <string>

#include "guardband/engine/study.hpp"

namespace boost::serialization {

template <class Archive>
void serialize(Archive& archive, guardband::results::TileIndex& tile, unsigned /*version*/) {
  archive& tile.row& tile.column;
}

template <class Archive>
void serialize(Archive& archive, guardband::engine::ItemRange& items, unsigned /*version*/) {
  archive& items.first& items.end;
}

template <class Archive>
void serialize(Archive& archive, guardband::results::MapGrid& grid, unsigned /*version*/) {
  archive& grid.crs& grid.left& grid.top& grid.cell_width& grid.cell_height;
  archive& grid.rows& grid.columns;
}

}  // namespace boost::serialization

namespace guardband::engine {

// Boost's own header would tie a checkpoint to the release of Boost that wrote it.
inline constexpr unsigned archive_flags = boost::archive::no_header | boost::archive::no_codecvt;

struct SavedHistogram {
  SavedHistogram() = default;
  explicit SavedHistogram(const core::Histogram& histogram)
      : first_bin(histogram.first_bin()),
        counts(histogram.counts().begin(), histogram.counts().end()),
        minus_infinity_count(histogram.minus_infinity_count()) {}

  [[nodiscard]] core::Histogram restored() && {
    return {first_bin, std::move(counts), minus_infinity_count};
  }

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& first_bin& counts& minus_infinity_count;
  }

  std::int32_t first_bin = 0;
  std::vector<std::uint64_t> counts;
  std::uint64_t minus_infinity_count = 0;
};

template <class Value>
[[nodiscard]] std::string to_archive(const Value& value) {
  std::ostringstream bytes;
  boost::archive::binary_oarchive(bytes, archive_flags) << value;
  return std::move(bytes).str();
}

template <class Value>
[[nodiscard]] Value from_archive(const std::string& archive) {
  std::istringstream bytes(archive);
  Value value;
  boost::archive::binary_iarchive(bytes, archive_flags) >> value;
  return value;
}

}  // namespace guardband::engine
