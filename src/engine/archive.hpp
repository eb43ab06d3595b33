#pragma once

// What goes into an archive is part of the checkpoint format: add to it only with a new version.

#include <boost/archive/binary_iarchive.hpp>
#include <boost/archive/binary_oarchive.hpp>
#include <boost/serialization/map.hpp>
#include <boost/serialization/string.hpp>
#include <boost/serialization/vector.hpp>
#include <sstream>
#include <string>

namespace guardband::engine {

// Boost's own header would tie a checkpoint to the release of Boost that wrote it.
inline constexpr unsigned archive_flags = boost::archive::no_header | boost::archive::no_codecvt;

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
