#pragma once

#include <list>

#include "geo/archive.hpp"
#include "geo/table_file.hpp"

namespace guardband::geo {

/// GDAL knows GeoJSON, KML and GPX in UTF-8 alone, and misreads some of what they may hold. So it
/// is given mended copies: one for each KML file of a KMZ file, and none for any other format. A
/// file with too many points is refused here, as it would take GDAL gigabytes to find that.
[[nodiscard]] std::list<MemoryFile> decoded_copies(const TableFile& file);

}  // namespace guardband::geo
