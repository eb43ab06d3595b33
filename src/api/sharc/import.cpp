#include "api/sharc/import.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "api/sharc/remarks.hpp"
#include "api/sharc/translation.hpp"
#include "guardband/core/text_file.hpp"
#include "guardband/studies/registry.hpp"

namespace guardband::api::sharc {
namespace {

/// Sections of other systems may hold anything, but a name that SHARC does not have is suspect.
void drop_other_sections(Translation& t) {
  constexpr std::array<std::string_view, 15> system_sections{"eess_passive",
                                                             "eess_ss",
                                                             "fs",
                                                             "fss_es",
                                                             "fss_ss",
                                                             "haps",
                                                             "mestat_ss",
                                                             "metsat_ss",
                                                             "mss_d2d",
                                                             "mss_ss",
                                                             "ntn",
                                                             "ras",
                                                             "rns",
                                                             "single_earth_station",
                                                             "single_space_station"};
  std::vector<std::string> in_use{"general", "imt", system_section(t.in)};
  if (t.in.is_flat()) in_use.insert(in_use.end(), {"imt_antenna", "hotspot", "indoor"});
  std::vector<Remark> unknown;
  for (const Entry& section : t.in.keep_only_sections(in_use)) {
    if (std::ranges::find(system_sections, section.name) != system_sections.end()) continue;
    unknown.push_back({section.name, "SHARC has no such section; it is left out", section.line});
  }
  t.warn(unknown, "more sections that are left out");
}

void settle_leftovers(Translation& t, StrayKeys strays) {
  Leftovers left = t.in.leftovers(strays == StrayKeys::warn);
  t.job.faults = std::move(left.faults);
  if (strays == StrayKeys::warn) {
    t.warn(left.strays, "more unknown keys that are left out");
    for (const Remark& stray : left.strays) t.job.left_out.push_back(stray.name);
  } else {
    t.job.strays = std::move(left.strays);
  }
  for (const Entry& entry : left.without_effect) {
    t.job.without_effect.push_back(
        fmt::format("{} = {}", entry.name, fmt::join(entry.texts, ", ")));
  }
}

/// A job stops at the first value that is out of its range, so each is tried alone.
std::vector<Remark> range_faults(const ImportedJob& imported,
                                 const std::vector<job::Setting>& overrides) {
  const job::Keys keys = job::joined(job::common_keys(), studies::study_keys().at("monte-carlo")());
  std::vector<Remark> faults;
  for (const job::Setting& setting : imported.settings) {
    const auto replaces_it = [&](const job::Setting& other) {
      return (setting.key + ".").starts_with(other.key + ".");
    };
    if (std::ranges::any_of(overrides, replaces_it)) continue;
    try {
      static_cast<void>(job::Section::from_settings(keys, {{setting.key, setting.text, {}}}));
    } catch (const core::InputError& error) {
      std::string_view cause = error.what();
      for (const std::string& start : {setting.key + ": ", setting.key + " = "}) {
        if (cause.starts_with(start)) cause.remove_prefix(start.size());
      }
      faults.push_back({setting.key, std::string(cause), setting.where.line});
    }
  }
  return faults;
}

std::string as_comment(std::string text) {
  std::ranges::replace_if(
      text,
      [](char letter) { return static_cast<unsigned char>(letter) < ' ' || letter == '\x7f'; },
      ' ');
  return "# " + text + "\n";
}

/// All of a dotted key but its last part.
std::string table_of(const job::Setting& setting) {
  const std::size_t dot = setting.key.rfind('.');
  return dot == std::string::npos ? "" : setting.key.substr(0, dot);
}

}  // namespace

bool is_parameter_file(const std::filesystem::path& file) {
  const std::string ending = core::lower_ending(file);
  return ending == ".ini" || ending == ".yaml" || ending == ".yml";
}

ImportedJob import_parameters(const std::filesystem::path& file, StrayKeys strays) {
  Translation t(file);
  t.job.file = file;
  drop_other_sections(t);
  t.warn(t.in.remarks(), "more keys that are repeated, or numbers that are not decimal");
  t.set_text("study", "monte-carlo", "general");
  t.copy("seed", "general.seed", 101);
  t.copy("snapshots", "general.num_snapshots", 10'000);
  t.in.ignore("general.", {"overwrite_output", "output_dir", "output_dir_prefix"});

  const Outline outline = translate_network(t);
  const System system = translate_system(t, outline);
  translate_spectrum(t, system, outline);
  const char* link = outline.is_downlink ? "downlink" : "uplink";
  t.set_text("title",
             outline.is_network_victim ? fmt::format("{} into the IMT {}", system.name, link)
                                       : fmt::format("IMT {} into {}", link, system.name),
             "general.system");
  settle_leftovers(t, strays);
  return std::move(t.job);
}

job::Job to_job(const ImportedJob& imported, const std::vector<job::Setting>& overrides) {
  std::vector<job::Setting> settings = imported.settings;
  settings.insert(settings.end(), overrides.begin(), overrides.end());
  if (imported.faults.empty() && imported.strays.empty()) {
    try {
      job::Job job("", imported.file, settings, studies::study_keys());
      for (const std::string& warning : imported.warnings) job.warn(warning);
      return job;
    } catch (const core::InputError&) {
      if (range_faults(imported, overrides).size() < 2) throw;
    }
  }
  // Strays come last, so that many of them do not push the other faults off the screen.
  std::vector<Remark> faults = range_faults(imported, overrides);
  faults.insert(faults.end(), imported.faults.begin(), imported.faults.end());
  sort_by_line(faults);
  faults.insert(faults.end(), imported.strays.begin(), imported.strays.end());
  throw error_of(imported.file, faults);
}

std::string to_toml(const ImportedJob& job) {
  std::vector<std::string> tables{""};
  for (const job::Setting& setting : job.settings) {
    if (std::ranges::find(tables, table_of(setting)) == tables.end())
      tables.push_back(table_of(setting));
  }
  std::string toml;
  for (const std::string& warning : job.warnings) toml += as_comment("Warning: " + warning);
  for (const std::string& table : tables) {
    if (!table.empty()) toml += "\n[" + table + "]\n";
    for (const job::Setting& setting : job.settings) {
      if (table_of(setting) != table) continue;
      toml +=
          setting.key.substr(table.empty() ? 0 : table.size() + 1) + " = " + setting.text + "\n";
    }
  }
  if (!job.without_effect.empty()) toml += "\n# These have no effect in this scenario:\n";
  for (const std::string& line : job.without_effect) toml += as_comment("  " + line);
  if (!job.left_out.empty()) toml += "\n# These are unknown, and left out:\n";
  for (const std::string& name : job.left_out) toml += as_comment("  " + name);
  return toml;
}

}  // namespace guardband::api::sharc
