#pragma once

// A table's columns as the fields of a layer, within what its format can hold.

#include <ogrsf_frmts.h>

#include <string>
#include <vector>

#include "guardband/results/table.hpp"
#include "results/draft_dataset.hpp"

namespace guardband::results {

struct FieldLimits {
  std::size_t text_bytes = std::string::npos;
  bool is_xml = false;    ///< It cannot hold control characters.
  bool is_dbase = false;  ///< Names have 10 letters, and numbers a fixed count of decimals.
  bool holds_infinity = false;
  bool labels_by_name = false;  ///< A placemark of KML is labelled by its field `name`.
};

class LayerFields {
 public:
  /// Adds a field to the layer for each column but those of geometry.
  LayerFields(const DraftDataset& dataset, OGRLayer& layer, const Table& table, FieldLimits limits);

  /// The geometry may be null.
  void add_feature(std::size_t row, std::unique_ptr<OGRGeometry> geometry);

  /// What has had to be renamed, cut or left empty so far.
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  struct Field {
    std::string name;
    const Column* column;
    std::size_t cut_texts = 0;
    std::size_t mended_texts = 0;
    std::size_t lost_numbers = 0;
  };

  void shorten_names();
  void create(const Field& field);
  [[nodiscard]] bool holds(const Column& column, double number) const;
  [[nodiscard]] std::string fitted(Field& field, const std::string& given) const;

  const DraftDataset& dataset_;
  OGRLayer& layer_;
  FieldLimits limits_;
  std::vector<Field> fields_;
};

}  // namespace guardband::results
