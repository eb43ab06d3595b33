#include "api/sharc/parameters.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <sstream>
#include <utility>

#include "guardband/core/text_file.hpp"
#include "guardband/job/keys.hpp"

namespace guardband::api::sharc {
namespace {

using Renaming = std::pair<std::string_view, std::string_view>;

/// Parts of a name in the 2025 schema, and what an .ini file has for them. All apply, in order.
constexpr std::array<Renaming, 19> ini_renamings{{
    {"imt.bs.antenna.array.", "imt_antenna.bs_"},
    {"imt.ue.antenna.array.", "imt_antenna.ue_"},
    {"imt.adjacent_antenna_model", "imt_antenna.adjacent_antenna_model"},
    {"imt.bs.", "imt.bs_"},
    {"imt.ue.", "imt.ue_"},
    {"imt.uplink.", "imt.ul_"},
    {"imt.downlink.", "imt.dl_"},
    {"imt.topology.type", "imt.topology"},
    {"imt.topology.indoor.", "indoor."},
    {"imt.topology.macrocell.", "imt."},
    {"imt.topology.single_bs.", "imt."},
    {"imt.topology.hotspot.", "hotspot."},
    {"hotspot.intersite_distance", "imt.intersite_distance"},
    {"hotspot.num_clusters", "imt.num_clusters"},
    {"hotspot.wrap_around", "imt.wrap_around"},
    {"earth_station_alt_m", "imt_altitude"},
    {"earth_station_lat_deg", "imt_lat_deg"},
    {"earth_station_long_diff_deg", "imt_long_diff_deg"},
    {"eess_ss", "eess_passive"},
}};

std::string renamed(std::string name, const Renaming& renaming) {
  const std::size_t at = name.find(renaming.first);
  return at == std::string::npos ? name : name.replace(at, renaming.first.size(), renaming.second);
}

bool is_at_or_below(std::string_view name, std::string_view root) {
  return name.starts_with(root) && (name.size() == root.size() || name[root.size()] == '.');
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower)
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return lower;
}

Parameters::Parameters(const std::filesystem::path& file)
    : file_(file), is_ini_(lower_case(file.extension().string()) == ".ini") {
  for (Entry& entry : is_ini_ ? read_ini_entries(file) : read_yaml_entries(file)) {
    std::ranges::replace(entry.name, ' ', '_');
    const std::string name = lower_case(entry.name);
    // YAML lets the last one win; SHARC refuses a key that an .ini file repeats.
    if (is_ini_ && entries_.contains(name)) repeated_.insert(name);
    entries_.insert_or_assign(name, std::move(entry));
  }
  for (const char* station : {"imt.bs.antenna.", "imt.ue.antenna."}) {
    for (const char* key :
         {"n_rows", "n_columns", "element_pattern", "element_max_g", "downtilt"}) {
      is_early_yaml_ = is_early_yaml_ || entries_.contains(std::string(station) + key);
    }
  }
}

std::string Parameters::own_name(const std::string& key) const {
  std::string name = lower_case(key);
  if (is_early_yaml_) return renamed(name, {".antenna.array.", ".antenna."});
  if (is_ini_) {
    for (const Renaming& renaming : ini_renamings) name = renamed(name, renaming);
  }
  return name;
}

bool Parameters::has(const std::string& key) const {
  const auto found = entries_.find(own_name(key));
  return found != entries_.end() && !found->second.texts.empty();
}

const Entry* Parameters::take(const std::string& key, bool has_fallback) {
  const std::string name = own_name(key);
  known_.push_back(name);
  if (repeated_.contains(name)) refuse(key, "is given twice");
  if (has(key)) return &entries_.at(name);
  if (has_fallback && !is_ini_) return nullptr;

  // A misspelling is the likely cause, and has a line to show.
  std::vector<std::string> unread;
  for (const auto& [other, entry] : entries_) {
    const bool is_sibling = other.starts_with(name.substr(0, name.rfind('.') + 1));
    if (is_sibling && std::ranges::find(known_, other) == known_.end()) unread.push_back(other);
  }
  if (unread.empty()) refuse(key, "is missing");
  const Entry& nearest = entries_.at(job::nearest(name, unread));
  refuse(key, fmt::format("is missing; the nearest is {} on line {}", nearest.name, nearest.line));
}

std::string Parameters::single_text(const std::string& key, const Entry& entry) const {
  if (entry.texts.size() != 1) refuse(key, "must be one value, not a list");
  return entry.texts.front();
}

double Parameters::to_number(const std::string& key, std::string_view text) const {
  // Python allows underscores between digits.
  std::string digits(text);
  std::erase(digits, '_');
  const double value = core::parse_number(digits).value_or(std::nan(""));
  if (!std::isfinite(value)) {
    refuse(key, fmt::format("\"{}\" is not a number", text));
  }
  return value;
}

double Parameters::number(const std::string& key, std::optional<double> fallback) {
  const Entry* entry = take(key, fallback.has_value());
  return entry != nullptr ? to_number(key, single_text(key, *entry)) : fallback.value_or(0.0);
}

bool Parameters::flag(const std::string& key, bool fallback) {
  const std::vector<std::string> words{"TRUE", "ON", "YES", "1", "FALSE", "OFF", "NO", "0"};
  return std::ranges::find(words, choice(key, words, fallback ? "TRUE" : "FALSE")) <
         words.begin() + 4;
}

std::string Parameters::choice(const std::string& key, const std::vector<std::string>& choices,
                               std::string_view fallback) {
  const Entry* entry = take(key, !fallback.empty());
  if (entry == nullptr) return std::string(fallback);
  const std::string text = single_text(key, *entry);
  for (const std::string& choice : choices) {
    if (core::fold_name(choice) == core::fold_name(text)) return choice;
  }
  refuse(key, fmt::format("\"{}\" is not supported; the choices are {}", text,
                          fmt::join(choices, ", ")));
}

bool Parameters::is_word(const std::string& key, std::string_view word) {
  return has(key) && core::fold_name(take(key, true)->texts.front()) == core::fold_name(word);
}

std::vector<double> Parameters::numbers(const std::string& key) {
  std::vector<double> values;
  for (std::string text : take(key, false)->texts) {
    std::erase_if(text, [](char letter) { return letter == '(' || letter == ')'; });
    std::istringstream parts(text);
    for (std::string part; std::getline(parts, part, ',');) values.push_back(to_number(key, part));
  }
  return values;
}

void Parameters::ignore(const std::string& prefix, std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names)
    ignored_.push_back(own_name(prefix + std::string(name)));
}

void Parameters::discard(const std::string& key) {
  std::erase(known_, own_name(key));
  ignored_.push_back(own_name(key));
}

std::vector<Entry> Parameters::keep_only_sections(const std::vector<std::string>& kept) {
  std::vector<Entry> dropped;
  std::erase_if(entries_, [&](const auto& pair) {
    const std::string section = pair.first.substr(0, pair.first.find('.'));
    const auto is_this = [&](const std::string& name) { return own_name(name) == section; };
    if (std::ranges::any_of(kept, is_this)) return false;
    if (dropped.empty() || dropped.back().name != section) {
      dropped.push_back({section, {}, pair.second.line});
    }
    return true;
  });
  return dropped;
}

std::vector<Entry> Parameters::without_effect() const {
  std::vector<Entry> unread;
  for (const auto& pair : entries_) {
    // A section that is empty holds nothing to drop.
    const auto covers = [&](const std::string& name) {
      return pair.second.texts.empty() ? is_at_or_below(name, pair.first) : name == pair.first;
    };
    if (std::ranges::none_of(known_, covers)) unread.push_back(pair.second);
  }
  std::ranges::stable_sort(unread, {}, &Entry::line);
  for (const Entry& entry : unread) {
    const std::string name = lower_case(entry.name);
    const auto covers = [&](const std::string& root) {
      return is_at_or_below(name, root) || (entry.texts.empty() && is_at_or_below(root, name));
    };
    if (std::ranges::any_of(ignored_, covers)) continue;
    std::vector<std::string> candidates = known_;
    candidates.insert(candidates.end(), ignored_.begin(), ignored_.end());
    throw core::InputError({file_, entry.line},
                           fmt::format("{}: unknown or unsupported key; the nearest is {}",
                                       entry.name, job::nearest(name, candidates)));
  }
  return unread;
}

core::Location Parameters::location(const std::string& key) const {
  const auto found = entries_.find(own_name(key));
  return {file_, found == entries_.end() ? 0 : found->second.line};
}

std::string Parameters::spelling(const std::string& key) const {
  const auto found = entries_.find(own_name(key));
  return found == entries_.end() ? own_name(key) : found->second.name;
}

void Parameters::refuse(const std::string& key, std::string_view cause) const {
  throw core::InputError(location(key), fmt::format("{}: {}", spelling(key), cause));
}

}  // namespace guardband::api::sharc
