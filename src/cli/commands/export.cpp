#include <iostream>

#include "api/exports.hpp"
#include "cli/commands/command.hpp"
#include "cli/summary.hpp"
#include "guardband/api/sharc.hpp"
#include "guardband/core/error.hpp"
#include "guardband/results/csv_writer.hpp"

namespace guardband::cli {
namespace {

class ExportCommand final : public Command {
 public:
  [[nodiscard]] Help help() const override {
    return {"export", "Prints a table of a result as CSV, or writes it to a file",
            "guardband export eess-26ghz.h5 quantiles -o quantiles.csv"};
  }

  [[nodiscard]] std::vector<Argument> arguments() override {
    return {{"RESULT", &result_, "", "A result file", true},
            {"NAME", &name_, "", "What to export; `guardband show` lists the names"},
            {"-o,--output", &output_, "FILE",
             "The file to write, by its ending: .csv, .xlsx, .geojson, .kml, .kmz, .gpkg, .shp or "
             ".tif"},
            {"--sharc", &sharc_folder_, "FOLDER",
             "Writes SHARC's CDF files into this folder, in place of NAME"}};
  }

  [[nodiscard]] ExitStatus execute(const engine::Ranks& /*ranks*/) override {
    if (!sharc_folder_.empty()) {
      if (!name_.empty() || !output_.empty())
        throw core::InputError("--sharc takes no NAME and no -o");
      api::sharc::export_result(result_, sharc_folder_);
    } else if (output_.empty()) {
      const results::Table table = api::export_table(result_, name_);
      print_warnings(api::warnings_of_text(table));
      results::write_csv(table, std::cout);
    } else {
      print_warnings(api::export_file(result_, name_, output_));
    }
    return done;
  }

 private:
  std::string result_;
  std::string name_;
  std::string output_;
  std::string sharc_folder_;
};

}  // namespace

CommandPointer export_command() { return std::make_unique<ExportCommand>(); }

}  // namespace guardband::cli
