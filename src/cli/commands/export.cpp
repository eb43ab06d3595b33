#include "api/sharc/export.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iostream>

#include "cli/commands/command.hpp"
#include "cli/summary.hpp"
#include "guardband/core/error.hpp"
#include "guardband/results/csv_writer.hpp"
#include "guardband/results/geographic.hpp"
#include "guardband/results/joining.hpp"
#include "guardband/results/staged_file.hpp"

namespace guardband::cli {
namespace {

class ExportCommand final : public Command {
 public:
  [[nodiscard]] Help help() const override {
    return {"export", "Prints a table of a result as CSV, or writes it to a file",
            "guardband export eess-26ghz.h5 quantiles -o quantiles.csv"};
  }

  [[nodiscard]] std::vector<Argument> arguments() override {
    return {
        {"RESULT", &result_, "", "A result file", true},
        {"NAME", &name_, "", "What to export; `guardband show` lists the names"},
        {"-o,--output", &output_, "FILE", "CSV, or by its ending GeoTIFF, GeoJSON or KML"},
        {"--sharc", &sharc_folder_, "FOLDER", "In place of NAME: the CDF files that SHARC writes"}};
  }

  [[nodiscard]] ExitStatus execute(const engine::Ranks& /*ranks*/) override {
    if (!sharc_folder_.empty()) {
      if (!name_.empty() || !output_.empty())
        throw core::InputError("--sharc takes no NAME and no -o");
      api::sharc::export_result(result_, sharc_folder_);
      return done;
    }
    const results::ResultFile file(result_);
    const std::vector<std::string> names = export_names(file);
    if (std::ranges::count(names, name_) == 0) {
      throw core::InputError({result_}, fmt::format("has nothing named \"{}\" to export; it has {}",
                                                    name_, fmt::join(names, ", ")));
    }
    refuse_to_replace(result_, output_);
    const results::GeographicFormat format = results::geographic_format(output_);
    if (format == results::GeographicFormat::raster) {
      write_maps(file);
      return done;
    }
    if (name_ != "ccdf" && std::ranges::count(file.table_names(), name_) == 0) {
      throw core::InputError(fmt::format("{0} is a map: export it with -o {0}.tif", name_));
    }
    const results::Table table =
        name_ == "ccdf" ? results::ccdf_table(file.distributions(), file.table("cases"))
                        : file.table(name_).table;
    if (output_.empty()) {
      results::write_csv(table, std::cout);
    } else if (format == results::GeographicFormat::features) {
      results::write_features(table, output_);
    } else {
      results::write_whole_file(output_,
                                [&](std::ostream& out) { results::write_csv(table, out); });
    }
    return done;
  }

 private:
  void write_maps(const results::ResultFile& file) const {
    const bool has_cases = file.table("cases").table.row_count() > 1;
    std::vector<results::Map> bands;
    for (auto& [case_index, map] : file.maps()) {
      if (map.name != name_) continue;
      if (has_cases)
        map.layer = fmt::format("case {}: {}", case_index, map.layer.empty() ? name_ : map.layer);
      bands.push_back(std::move(map));
    }
    if (bands.empty()) {
      throw core::InputError(
          fmt::format("{} is a table, not a map, so it makes no GeoTIFF", name_));
    }
    results::write_geotiff(bands, output_);
  }

  std::string result_;
  std::string name_;
  std::string output_;
  std::string sharc_folder_;
};

}  // namespace

CommandPointer export_command() { return std::make_unique<ExportCommand>(); }

}  // namespace guardband::cli
