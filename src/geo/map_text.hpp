#pragma once

#include <filesystem>
#include <string>

namespace guardband::geo {

/// GDAL's name for the KML file in a KMZ file; empty unless there is just one.
[[nodiscard]] std::string only_kml_within(const std::filesystem::path& file);

/// GDAL knows GeoJSON, KML and GPX in UTF-8 alone, so it is given a decoded copy in memory.
class DecodedCopy {
 public:
  /// Refuses a file with too many points, which would take GDAL gigabytes to find.
  explicit DecodedCopy(const std::filesystem::path& file);
  DecodedCopy(const DecodedCopy&) = delete;
  DecodedCopy& operator=(const DecodedCopy&) = delete;
  ~DecodedCopy();

  [[nodiscard]] bool has_network_links() const {
    return text_.find("<NetworkLink") != std::string::npos;
  }
  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  std::string text_;
  std::string name_;
};

}  // namespace guardband::geo
