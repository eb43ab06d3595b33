#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "guardband/geo/profile.hpp"
#include "guardband/job/section.hpp"

namespace guardband::geo {

/// How a raster or a profile numbers the radio-climatic zones.
class ZoneCodes {
 public:
  /// The key `zone_codes`.
  [[nodiscard]] static job::Key key();

  /// As the ITU's validation files for P.452 have them.
  ZoneCodes() = default;
  /// From the table that has that key. Has the summary name the default, if the job leaves it out.
  explicit ZoneCodes(const job::Section& table);

  [[nodiscard]] std::optional<Zone> zone_of(double code) const;
  /// "1 for coastal land, 2 for inland and 3 for sea".
  [[nodiscard]] std::string legend() const;

 private:
  std::vector<std::pair<double, Zone>> zones_{
      {1.0, Zone::coastal}, {2.0, Zone::inland}, {3.0, Zone::sea}};
};

}  // namespace guardband::geo
