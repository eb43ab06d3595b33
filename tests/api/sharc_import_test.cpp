#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "api/sharc/import.hpp"
#include "guardband/core/text_file.hpp"
#include "guardband/studies/registry.hpp"
#include "support/files.hpp"

namespace guardband::api::sharc {
namespace {

std::string resolved(const ImportedJob& imported) {
  job::Job job = to_job(imported, {});
  static_cast<void>(studies::read_study(job, 0, core::Kernel::automatic));
  return job.resolved_toml();
}

/// Another value of the same type; empty for a name.
std::string another_value(std::string_view text) {
  if (const std::optional<double> number = core::parse_number(text)) {
    return fmt::format("{}", *number == std::floor(*number) ? *number + 1.0 : *number * 1.001);
  }
  const std::string word = core::fold_name(text);
  if (word == "true" || word == "on") return "false";
  return word == "false" ? "true" : "";
}

TEST(SharcImport, EachValueChangesTheResolvedJobOrIsRefusedOrIsListedAsIdle) {
  for (const std::string name : {"hotspots.ini", "earth-station.yaml"}) {
    const std::string sample = core::read_text_file("tests/api/data/" + name);
    testing::ScratchFolder folder;
    const std::string first = resolved(import_parameters(folder.write(name, sample)));
    int changes = 0;
    for (std::size_t sign = sample.find_first_of("=:"); sign != std::string::npos;
         sign = sample.find_first_of("=:", sign + 1)) {
      const std::size_t start = sample.rfind('\n', sign) + 1;
      const std::size_t end = sample.find('\n', sign);
      const std::string key(core::trimmed(sample.substr(start, sign - start)));
      const std::string value = another_value(sample.substr(sign + 1, end - sign - 1));
      if (value.empty()) continue;
      const auto file =
          folder.write(name, sample.substr(0, sign + 1) + " " + value + sample.substr(end));
      try {
        const ImportedJob imported = import_parameters(file);
        const bool is_idle =
            std::ranges::any_of(imported.without_effect, [&](const std::string& line) {
              return line.ends_with(fmt::format(".{} = {}", key, value));
            });
        const bool has_changed = resolved(imported) != first;
        EXPECT_NE(has_changed, is_idle) << name << ": " << key;
        changes += has_changed ? 1 : 0;
      } catch (const core::InputError& error) {
        EXPECT_TRUE(std::string_view(error.what()).starts_with(file.string())) << error.what();
      }
    }
    EXPECT_GT(changes, 30) << name;
  }
}

}  // namespace
}  // namespace guardband::api::sharc
