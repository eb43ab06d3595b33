#include "engine/packed_findings.hpp"

#include <cstdint>
#include <utility>
#include <vector>

#include "engine/archive.hpp"
#include "engine/compression.hpp"

namespace boost::serialization {

namespace results = guardband::results;

template <class Archive>
void serialize(Archive& archive, results::Column& column, unsigned /*version*/) {
  archive& column.heading.name& column.heading.unit& column.heading.type;
  archive& column.numbers& column.texts;
}

template <class Archive>
void serialize(Archive& archive, results::ModelEdition& model, unsigned /*version*/) {
  archive& model.role& model.edition;
}

template <class Archive>
void serialize(Archive& archive, results::Map& map, unsigned /*version*/) {
  archive& map.name& map.unit& map.layer& map.grid& map.tiles;
}

template <class Archive>
void serialize(Archive& archive, results::Distribution& found, unsigned /*version*/) {
  guardband::engine::SavedHistogram bins(found.histogram);
  archive& found.quantity& found.unit& found.subject& bins;
  if constexpr (Archive::is_loading::value) found.histogram = std::move(bins).restored();
}

template <class Archive>
void serialize(Archive& archive, results::Findings& findings, unsigned /*version*/) {
  archive& findings.summary& findings.warnings& findings.models;
  archive& findings.distributions& findings.maps;
  // A table cannot be made empty and filled in, as Boost would have it.
  std::size_t count = findings.tables.size();
  archive& count;
  for (std::size_t i = 0; i < count; ++i) {
    if constexpr (Archive::is_loading::value) {
      std::string name;
      std::vector<results::Column> columns;
      archive >> name >> columns;
      findings.tables.push_back(results::Table::from_columns(name, std::move(columns)));
    } else {
      archive << findings.tables[i].name() << findings.tables[i].columns();
    }
  }
}

}  // namespace boost::serialization

namespace guardband::engine {

std::string packed_findings(const results::Findings& findings) {
  return compressed(to_archive(findings));
}

results::Findings unpacked_findings(const std::string& bytes) {
  return from_archive<results::Findings>(decompressed(bytes));
}

}  // namespace guardband::engine
