#include <yaml-cpp/yaml.h>

#include "api/sharc/parameters.hpp"
#include "guardband/core/text_file.hpp"

namespace guardband::api::sharc {
namespace {

// Aliases can make a small file endless, or vast.
constexpr int max_yaml_depth = 16;
constexpr std::size_t max_yaml_entries = 20'000;

void flatten(const YAML::Node& map, const std::string& prefix, int depth,
             std::vector<Entry>& entries) {
  for (const auto& pair : map) {
    if (depth > max_yaml_depth || entries.size() > max_yaml_entries) {
      throw YAML::ParserException(pair.first.Mark(), "too deep or too large for a parameter file");
    }
    const YAML::Node& value = pair.second;
    Entry entry{
        prefix + std::string(core::trimmed(pair.first.Scalar())), {}, pair.first.Mark().line + 1};
    if (value.IsMap() && value.size() > 0) {
      flatten(value, pair.first.Scalar() == "<<" ? prefix : entry.name + ".", depth + 1, entries);
      continue;
    }
    if (value.IsScalar()) entry.texts.push_back(value.Scalar());
    if (value.IsSequence()) {
      for (const YAML::Node& item : value) entry.texts.push_back(item.Scalar());
    }
    entries.push_back(std::move(entry));
  }
}

}  // namespace

std::vector<Entry> read_yaml_entries(const std::filesystem::path& file) {
  try {
    const YAML::Node root = YAML::Load(core::read_text_file(file));
    if (!root.IsMap())
      throw core::InputError({file, 1}, "expected sections such as general: and imt:");
    std::vector<Entry> entries;
    flatten(root, "", 0, entries);
    return entries;
  } catch (const YAML::Exception& error) {
    throw core::InputError({file, error.mark.line + 1}, error.msg);
  }
}

}  // namespace guardband::api::sharc
