#pragma once

#include <map>
#include <string>
#include <vector>

#include "api/sharc/entries.hpp"

namespace guardband::api::sharc {

/// By their names in lower case.
using EntryMap = std::map<std::string, Entry>;

/// How a file names its keys.
enum class Layout {
  ini,         ///< SHARC 2020.
  flat_yaml,   ///< The same names in YAML, until late in 2024.
  early_yaml,  ///< Blocks, but the antenna keys are not yet under `array`.
  current_yaml
};

/// The layout that most of the keys have.
[[nodiscard]] Layout yaml_layout(const EntryMap& entries);

/// An entry that shows the file to be of 2018 or before, if it is.
[[nodiscard]] const Entry* mark_of_2018(const EntryMap& entries);

/// What a key of the 2025 schema is called in this file, in lower case.
[[nodiscard]] std::string name_in(Layout layout, const EntryMap& entries, const std::string& key);

/// The defaults of the flat YAML layout that are not those of 2025. They are on line 0.
[[nodiscard]] std::vector<Entry> flat_yaml_defaults();

}  // namespace guardband::api::sharc
