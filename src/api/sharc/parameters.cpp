#include "api/sharc/parameters.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <sstream>
#include <utility>

#include "api/sharc/remarks.hpp"
#include "guardband/core/text_file.hpp"
#include "guardband/job/keys.hpp"

namespace guardband::api::sharc {
namespace {

constexpr double no_number = std::numeric_limits<double>::quiet_NaN();
constexpr std::string_view missing_cause = "is missing";

/// The first of `names` that lies below `name`, or else nothing.
std::string first_below(const std::set<std::string>& names, const std::string& name) {
  const auto found = names.lower_bound(name + ".");
  return found != names.end() && found->starts_with(name + ".") ? *found : "";
}

bool is_at_or_below(std::string name, const std::set<std::string>& roots) {
  while (!roots.contains(name)) {
    const std::size_t dot = name.rfind('.');
    if (dot == std::string::npos) return false;
    name.resize(dot);
  }
  return true;
}

std::string quoted_briefly(std::string_view text) {
  const std::string start = fmt::format("{:.60}", text);
  return fmt::format("\"{}{}\"", start, start.size() < text.size() ? "..." : "");
}

}  // namespace

Parameters::Parameters(const std::filesystem::path& file) : file_(file) {
  const bool is_yaml = core::lower_ending(file) != ".ini";
  const Entries read = is_yaml ? read_yaml_entries(file) : read_ini_entries(file);
  remarks_ = read.remarks();
  for (const Entry& entry : read.all()) {
    const auto [found, is_new] = entries_.emplace(core::lower_case(entry.name), entry);
    if (is_new) continue;
    // SHARC refuses a key that an .ini file repeats. In YAML these are two spellings of one key.
    Entry other = entry;
    if (other.line >= found->second.line) std::swap(other, found->second);
    if (!is_yaml) {
      repeated_.insert(found->first);
    } else if (other.texts != found->second.texts) {
      remarks_.push_back({found->second.name,
                          fmt::format("replaces {} on line {}", other.name, other.line),
                          found->second.line});
    }
  }
  sort_by_line(remarks_);
  if (is_yaml) layout_ = yaml_layout(entries_);
  if (layout_ == Layout::flat_yaml) {
    for (const Entry& entry : flat_yaml_defaults()) {
      Entry& present = entries_.emplace(entry.name, entry).first->second;
      if (present.texts.empty()) present = entry;
    }
  }
  if (const Entry* mark = mark_of_2018(entries_)) {
    give_up(mark->name,
            "this is the layout of 2018, with an antenna each for sending and receiving; files "
            "are taken from SHARC 2020 on");
  }
}

std::string Parameters::own_name(const std::string& key) const {
  return name_in(layout_, entries_, key);
}

bool Parameters::has(const std::string& key) const {
  const auto found = entries_.find(own_name(key));
  return found != entries_.end() && !found->second.texts.empty();
}

const Entry* Parameters::take(const std::string& key, bool has_fallback) {
  const std::string name = own_name(key);
  known_.insert(name);
  if (repeated_.contains(name)) refuse(key, "is given twice");
  if (has(key)) return &entries_.at(name);
  if (!has_fallback || is_ini()) refuse(key, missing_cause);
  return nullptr;
}

std::optional<std::string> Parameters::single_text(const std::string& key, bool has_fallback) {
  const Entry* entry = take(key, has_fallback);
  if (entry == nullptr) return std::nullopt;
  if (entry->texts.size() == 1) return entry->texts.front();
  refuse(key, "must be one value, not a list");
  return std::nullopt;
}

double Parameters::to_number(const std::string& key, std::string_view text) {
  // Python allows underscores between digits.
  std::string digits(text);
  std::erase(digits, '_');
  const double value = core::parse_number(digits).value_or(no_number);
  if (std::isfinite(value)) return value;
  refuse(key,
         quoted_briefly(text) + " is not a number" +
             (digits.find("\u00a0") != std::string::npos ? "; it holds a no-break space" : ""));
  return no_number;
}

double Parameters::number(const std::string& key, std::optional<double> fallback) {
  if (const auto text = single_text(key, fallback.has_value())) return to_number(key, *text);
  return has_fault(key) ? no_number : fallback.value_or(no_number);
}

bool Parameters::flag(const std::string& key, bool fallback) {
  const std::vector<std::string> words{"TRUE", "ON", "YES", "1", "FALSE", "OFF", "NO", "0"};
  return std::ranges::find(words, choice(key, words, fallback ? "TRUE" : "FALSE")) <
         words.begin() + 4;
}

std::string Parameters::choice(const std::string& key, const std::vector<std::string>& choices,
                               std::string_view fallback) {
  const std::optional<std::string> text = single_text(key, !fallback.empty());
  if (!text) return std::string(has_fault(key) ? "" : fallback);
  const std::string folded = core::fold_name(*text);
  for (const std::string& choice : choices) {
    if (core::fold_name(choice) == folded) return choice;
  }
  refuse(key, fmt::format("{} is not supported; the choices are {}", quoted_briefly(*text),
                          fmt::join(choices, ", ")));
  return "";
}

bool Parameters::is_word(const std::string& key, std::string_view word) {
  return has(key) && core::fold_name(take(key, true)->texts.front()) == core::fold_name(word);
}

std::vector<double> Parameters::numbers(const std::string& key) {
  std::vector<double> values;
  const Entry* entry = take(key, false);
  if (entry == nullptr) return values;
  for (std::string text : entry->texts) {
    std::erase_if(text, [](char letter) { return letter == '(' || letter == ')'; });
    std::istringstream parts(text);
    for (std::string part; std::getline(parts, part, ',');) {
      values.push_back(to_number(key, part));
      if (std::isnan(values.back())) return {};
    }
  }
  return values;
}

std::optional<std::array<double, 2>> Parameters::angles_deg(const std::string& key) {
  ignore(key, {""});
  if (!has(key)) return std::nullopt;
  const std::vector<double> ends_deg = numbers(key);
  if (ends_deg.size() == 2) return std::array{ends_deg[0], ends_deg[1]};
  refuse(key, "needs two angles");
  return std::nullopt;
}

void Parameters::ignore(const std::string& prefix, std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) ignored_.insert(own_name(prefix + std::string(name)));
}

void Parameters::discard(const std::string& key) {
  known_.erase(own_name(key));
  ignored_.insert(own_name(key));
}

std::vector<Entry> Parameters::keep_only_sections(const std::vector<std::string>& kept) {
  std::set<std::string> sections;
  for (const std::string& name : kept) sections.insert(own_name(name));
  std::vector<Entry> dropped;
  std::erase_if(entries_, [&](const auto& pair) {
    const std::string section = section_of(pair.first);
    if (sections.contains(section)) return false;
    if (dropped.empty() || dropped.back().name != section) {
      dropped.push_back({section, {}, pair.second.line});
    }
    return true;
  });
  std::erase_if(remarks_,
                [&](const Remark& remark) { return !sections.contains(section_of(remark.name)); });
  return dropped;
}

Leftovers Parameters::leftovers(bool is_lenient) const {
  Leftovers left{faults_, {}, {}};
  for (const auto& [name, entry] : entries_) {
    const std::string below = first_below(known_, name);
    // A section that is empty holds nothing to drop.
    if (entry.line == 0 || known_.contains(name) || (entry.texts.empty() && !below.empty()))
      continue;
    if (is_at_or_below(name, ignored_) ||
        (entry.texts.empty() && !first_below(ignored_, name).empty())) {
      left.without_effect.push_back(entry);
    } else if (below.empty()) {
      left.strays.push_back({entry.name, "unknown or unsupported key", entry.line});
    } else {
      left.faults.push_back({entry.name, "must be a block of keys, such as " + below, entry.line});
    }
  }
  std::ranges::stable_sort(left.without_effect, {}, &Entry::line);
  sort_by_line(left.strays);
  explain_strays(left, is_lenient);
  return left;
}

void Parameters::explain_strays(Leftovers& left, bool is_lenient) const {
  std::vector<std::string> candidates(known_.begin(), known_.end());
  candidates.insert(candidates.end(), ignored_.begin(), ignored_.end());
  std::vector<Remark> others;
  for (Remark& stray : left.strays) {
    if (others.size() < max_whole_remarks) {
      const std::string nearest = job::nearest(core::lower_case(stray.name), candidates);
      const auto missing = std::ranges::find_if(left.faults, [&](const Remark& fault) {
        return fault.cause == missing_cause && core::lower_case(fault.name) == nearest;
      });
      if (missing != left.faults.end()) {
        missing->cause += fmt::format("; the nearest is {} on line {}", stray.name, stray.line);
        continue;
      }
      if (is_lenient) stray.cause += ", which is left out";
      stray.cause += "; the nearest is " + nearest;
      if (!is_lenient && others.empty()) stray.cause += ". --lenient leaves such keys out";
    }
    others.push_back(std::move(stray));
  }
  left.strays = std::move(others);
}

core::Location Parameters::location(const std::string& key) const {
  const auto found = entries_.find(own_name(key));
  return {file_, found == entries_.end() ? 0 : found->second.line};
}

std::string Parameters::spelling(const std::string& key) const {
  const auto found = entries_.find(own_name(key));
  return found == entries_.end() ? own_name(key) : found->second.name;
}

void Parameters::refuse(const std::string& key, std::string_view cause) {
  if (!has_fault(key)) faults_.push_back({spelling(key), std::string(cause), location(key).line});
}

bool Parameters::has_fault(const std::string& key) const {
  return has_faults() && std::ranges::find(faults_, spelling(key), &Remark::name) != faults_.end();
}

void Parameters::give_up(const std::string& key, std::string_view cause) const {
  throw core::InputError(location(key), fmt::format("{}: {}", spelling(key), cause));
}

}  // namespace guardband::api::sharc
