#include "guardband/results/workbook.hpp"

#include <fmt/core.h>

#include "guardband/core/error.hpp"
#include "results/layer_fields.hpp"

namespace guardband::results {

std::vector<std::string> write_workbook(const Table& table, const std::filesystem::path& file) {
  // Excel's limits. The header takes one row of its 2^20.
  constexpr std::size_t max_rows = 1'048'575;
  constexpr std::size_t max_text_bytes = 32'767;
  constexpr std::size_t max_sheet_name_bytes = 31;
  if (table.row_count() > max_rows) {
    throw core::InputError(
        {file}, fmt::format("{} has {} rows, and a sheet holds {}; export it as CSV", table.name(),
                            table.row_count(), max_rows));
  }
  DraftDataset dataset(file, "XLSX");
  OGRLayer* sheet =
      dataset->CreateLayer(table.name().substr(0, max_sheet_name_bytes).c_str(), nullptr, wkbNone);
  dataset.check(sheet != nullptr);
  LayerFields fields(dataset, *sheet, table, {.text_bytes = max_text_bytes, .is_xml = true});
  for (std::size_t row = 0; row < table.row_count(); ++row) fields.add_feature(row, nullptr);
  if (table.row_count() == 0) {
    // The driver writes the header only above a row, which may be blank.
    OGRFeature blank(sheet->GetLayerDefn());
    dataset.check(sheet->CreateFeature(&blank) == OGRERR_NONE);
  }
  dataset.finish();
  return fields.warnings();
}

}  // namespace guardband::results
