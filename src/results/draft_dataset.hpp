#pragma once

#include <gdal_priv.h>

#include <filesystem>
#include <string>

#include "guardband/results/staged_file.hpp"

namespace guardband::results {

/// What GDAL writes: a file and its sidecars. They are made in a folder of their own, and take
/// their places only once all are whole. A file that ends in .kmz is written as KML, and zipped.
class DraftDataset {
 public:
  struct Raster {
    int columns;
    int rows;
    int bands;
  };

  DraftDataset(const std::filesystem::path& file, const char* driver, Raster raster = {},
               const CPLStringList& options = {});

  GDALDataset* operator->() { return dataset_.get(); }

  /// Call it after each step. Throws if that failed, by GDAL's word or by the system's.
  void check(bool succeeded) const;

  void finish();

 private:
  /// It is removed with all that it holds.
  struct Folder {
    explicit Folder(const std::filesystem::path& beside);
    Folder(const Folder&) = delete;
    Folder& operator=(const Folder&) = delete;
    ~Folder();

    std::filesystem::path path;
  };

  void zip_draft();

  std::filesystem::path file_;
  StagedFile staged_;
  Folder folder_;
  std::filesystem::path draft_;
  GDALDatasetUniquePtr dataset_;
};

}  // namespace guardband::results
