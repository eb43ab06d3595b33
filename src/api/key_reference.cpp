#include "guardband/api/key_reference.hpp"

#include <fmt/format.h>

#include <map>

#include "guardband/studies/registry.hpp"

namespace guardband::api {
namespace {

std::string markdown_cell(std::string_view text) {
  std::string cell;
  for (const char letter : text) {
    if (letter == '|' || letter == '<') cell += '\\';
    cell += letter;
  }
  return cell;
}

/// The keys below a table, or below the form of an `either` that is one.
const job::Keys* keys_below(const job::Key& key) {
  if (key.kind == job::Kind::table || key.kind == job::Kind::tables) return &key.children;
  for (const job::Key& form : key.children) {
    if (const job::Keys* keys = keys_below(form)) return keys;
  }
  return nullptr;
}

std::string key_rows(const job::Keys& keys) {
  std::string rows;
  for (const job::Key& key : keys) {
    std::string_view help = key.help;
    if (help.ends_with('.') && !help.ends_with("..")) help.remove_suffix(1);
    rows += fmt::format("| `{}` | {} | {} | {} |\n", key.name, markdown_cell(help),
                        markdown_cell(job::describe(key)), markdown_cell(key.default_toml));
  }
  return rows;
}

/// Lists a set of keys in full once, and refers back to it from then on.
class KeyTableWriter {
 public:
  [[nodiscard]] std::string write(const job::Keys& keys, const std::string& name,
                                  const std::string& study) {
    const std::string rows = key_rows(keys);
    const auto [first, is_new] = first_listed_.try_emplace(
        rows, fmt::format("`{}`{}{}", name, study.empty() ? "" : " of ", study));
    if (!is_new) return fmt::format("As {}.\n", first->second);

    std::string text = "| Key | Meaning | Takes | Default |\n|---|---|---|---|\n" + rows;
    for (const job::Key& key : keys) {
      const job::Keys* below = keys_below(key);
      if (below == nullptr) continue;
      const std::string full_name = name.empty() ? key.name : name + "." + key.name;
      text += fmt::format("\n### `{}`\n\n{}", full_name, write(*below, full_name, study));
    }
    return text;
  }

 private:
  std::map<std::string, std::string> first_listed_;
};

}  // namespace

std::string key_tables(const job::Keys& keys) { return KeyTableWriter().write(keys, "", ""); }

std::string job_reference() {
  KeyTableWriter writer;
  std::string text =
      "# Job reference\n\n"
      "`guardband keys` prints this page, from the declarations that check every job. A key with "
      "no\n"
      "default is either needed, and a job without it is told so, or it switches something on.\n"
      "[Jobs](guide/jobs.md) explains `[sweep]`, `[[case]]` and `--set`.\n\n"
      "## Every study\n\n" +
      writer.write(job::common_keys(), "", "");
  for (const auto& [study, keys] : studies::study_keys()) {
    text += fmt::format("\n## {}\n\n{}", study, writer.write(keys(), "", study));
  }
  return text;
}

}  // namespace guardband::api
