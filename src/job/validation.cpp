#include "job/validation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <set>

#include "guardband/core/text_file.hpp"
#include "job/toml_text.hpp"

namespace guardband::job {
namespace {

constexpr double max_numbers_in_range = 1e6;

[[noreturn]] void refuse_value(const Value& value, const std::string& name,
                               std::string_view cause) {
  constexpr std::size_t longest_shown = 80;
  const std::string shown = value.children.size() > longest_shown ? "..." : value_toml(value);
  throw core::InputError(
      value.where,
      fmt::format("{} = {} {}", name, shown.size() > longest_shown ? "..." : shown, cause));
}

[[noreturn]] void refuse_type(const Value& value, const Key& key, const std::string& name) {
  refuse_value(value, name, "is not " + describe(key));
}

void check_range(double number, const Value& value, Range range, const std::string& name) {
  if (number >= range.min && number <= range.max) return;
  refuse_value(value, name,
               fmt::format("is outside the allowed range [{}, {}]", range.min, range.max));
}

/// What the value says as text: a setting such as title=2030 needs no quotes.
const std::string* text_of(const Value& value) {
  if (value.type == Value::Type::text) return &value.text;
  return value.spelling.empty() ? nullptr : &value.spelling;
}

const std::string* matching_choice(const Key& key, const Value& value) {
  const std::string* text = text_of(value);
  const std::string typed = core::fold_name(text != nullptr ? *text : value_toml(value));
  for (const std::string& choice : key.choices) {
    if (core::fold_name(choice) == typed) return &choice;
  }
  for (const auto& [alias, choice] : key.aliases) {
    if (core::fold_name(alias) == typed) return &choice;
  }
  return nullptr;
}

/// Settings and cells may spell numbers as TOML does not: .5, 5. or 007.
void accept_plain_number(Value& value) {
  if (value.type != Value::Type::text || value.spelling.empty()) return;
  if (const auto number = core::parse_number(value.spelling)) {
    value.type = Value::Type::number;
    value.number = *number;
  }
}

bool is_pair(const Value& value) {
  const auto is_finite = [](const Value& part) {
    return part.is_number() && std::isfinite(part.number);
  };
  return value.type == Value::Type::list && value.children.size() == 2 &&
         is_finite(value.children.front()) && is_finite(value.children.back());
}

bool suits(const Key& form, const Value& value) {
  switch (form.kind) {
    case Kind::number:
    case Kind::whole_number:
      return value.is_number();
    case Kind::flag:
      return value.type == Value::Type::flag;
    case Kind::choice:
      return matching_choice(form, value) != nullptr;
    case Kind::text:
    case Kind::path:
      return value.type == Value::Type::text;
    case Kind::texts:
      return value.type == Value::Type::text ||
             (value.type == Value::Type::list &&
              std::ranges::all_of(value.children, [](const Value& child) {
                return child.type == Value::Type::text;
              }));
    case Kind::numbers:
      return value.is_number() || value.type == Value::Type::list || is_number_range(value);
    case Kind::points:
      return value.type == Value::Type::list;
    case Kind::table:
      return value.type == Value::Type::table;
    case Kind::tables:
      return value.type == Value::Type::table ||
             (value.type == Value::Type::list &&
              (value.children.empty() || value.children.front().type == Value::Type::table));
    case Kind::either:
      break;
  }
  return false;
}

void set_text(Value& value, std::string text) {
  value.text = std::move(text);
  value.type = Value::Type::text;
  value.children.clear();
}

void validate_tables(Value& value, const Key& key, const std::string& name) {
  if (value.type == Value::Type::table) return validate_table(value, key.children, name);
  if (value.type != Value::Type::list) refuse_type(value, key, name);
  std::set<std::string> names;
  for (Value& element : value.children) {
    if (element.type != Value::Type::table) refuse_type(element, key, name);
    const std::string own_name = element_name(element, names.size());
    if (!names.insert(own_name).second) {
      throw core::InputError(element.where,
                             fmt::format("two of {} have the name \"{}\"", name, own_name));
    }
    validate_table(element, key.children, dotted(name, own_name));
  }
}

/// 0.1 + 2 * 0.1 should be the 0.3 that the user would have typed.
double without_rounding_noise(double number, double step) {
  if (std::abs(number) < 1e-9 * std::abs(step)) return 0.0;
  const std::string digits = fmt::format("{:.14g}", number);
  std::from_chars(digits.data(), digits.data() + digits.size(), number);
  return number;
}

std::vector<double> expand_range(const Value& range, const std::string& name) {
  static const Keys range_keys{number("from", {-1e18, 1e18}, ""), number("to", {-1e18, 1e18}, ""),
                               number("step", {-1e18, 1e18}, "")};
  Value checked = range;
  validate_table(checked, range_keys, name);
  if (checked.children.size() != 3) refuse_value(range, name, "needs from, to and step");
  const double from = checked.find("from")->number;
  const double step = checked.find("step")->number;
  const double steps = std::floor((checked.find("to")->number - from) / step + 1e-9);
  if (step == 0.0 || steps < 0.0) refuse_value(range, name, "never reaches its end");
  if (steps >= max_numbers_in_range) {
    refuse_value(range, name,
                 fmt::format("has {} values; the limit is {}", steps + 1, max_numbers_in_range));
  }
  std::vector<double> values;
  for (int i = 0; i <= static_cast<int>(steps); ++i) {
    values.push_back(without_rounding_noise(from + i * step, step));
  }
  return values;
}

}  // namespace

const Key* find_key(const Keys& keys, std::string_view name) {
  const auto found =
      std::find_if(keys.begin(), keys.end(), [name](const Key& key) { return key.name == name; });
  return found == keys.end() ? nullptr : &*found;
}

void refuse_unknown_key(const Keys& keys, std::string_view prefix, std::string_view name,
                        const core::Location& where) {
  std::vector<std::string> names;
  for (const Key& key : keys) names.push_back(key.name);
  throw core::InputError(
      where, fmt::format("unknown key {:.80}; the nearest valid key is {}", dotted(prefix, name),
                         dotted(prefix, nearest(name, names))));
}

const Key* form_of(const Key& key, const Value& value) {
  if (key.kind != Kind::either) return &key;
  for (const Key& form : key.children) {
    if (suits(form, value)) return &form;
  }
  return nullptr;
}

void validate(Value& value, const Key& key, const std::string& name) {
  switch (key.kind) {
    case Kind::number:
    case Kind::whole_number:
      accept_plain_number(value);
      if (!value.is_number()) refuse_type(value, key, name);
      check_range(value.number, value, key.range, name);
      if (key.kind == Kind::whole_number && value.type == Value::Type::number) {
        if (value.number != std::floor(value.number) || std::abs(value.number) > 0x1p53) {
          refuse_type(value, key, name);
        }
        value.type = Value::Type::whole_number;
        value.whole_number = static_cast<std::int64_t>(value.number);
      }
      break;
    case Kind::flag:
      if (value.type == Value::Type::text && !value.spelling.empty()) {
        // Spreadsheets write TRUE.
        const std::string word = core::fold_name(value.text);
        if (word == "true" || word == "false") value.type = Value::Type::flag;
        value.flag = word == "true";
      }
      if (value.type != Value::Type::flag) refuse_type(value, key, name);
      break;
    case Kind::text:
      if (text_of(value) == nullptr) refuse_type(value, key, name);
      set_text(value, *text_of(value));
      break;
    case Kind::texts:
      if (!suits(key, value)) refuse_type(value, key, name);
      break;
    case Kind::choice:
      if (matching_choice(key, value) == nullptr) refuse_type(value, key, name);
      set_text(value, *matching_choice(key, value));
      break;
    case Kind::path:
      if (text_of(value) == nullptr || text_of(value)->empty()) refuse_type(value, key, name);
      set_text(value, std::filesystem::absolute(value.folder / *text_of(value)));
      break;
    case Kind::numbers:
      accept_plain_number(value);
      if (!suits(key, value)) refuse_type(value, key, name);
      for (const double number : expand_numbers(value, name)) {
        check_range(number, value, key.range, name);
      }
      break;
    case Kind::points:
      if (is_pair(value)) break;
      if (!suits(key, value) || value.children.empty()) refuse_type(value, key, name);
      for (const Value& point : value.children) {
        if (!is_pair(point)) refuse_value(point, name, "is not a pair of numbers");
      }
      break;
    case Kind::table:
      if (!suits(key, value)) refuse_type(value, key, name);
      validate_table(value, key.children, name);
      break;
    case Kind::tables:
      validate_tables(value, key, name);
      break;
    case Kind::either:
      accept_plain_number(value);
      if (form_of(key, value) == nullptr) refuse_type(value, key, name);
      validate(value, *form_of(key, value), name);
      break;
  }
}

void validate_table(Value& table, const Keys& keys, const std::string& prefix) {
  for (Value& child : table.children) {
    const Key* key = find_key(keys, child.key);
    if (key == nullptr) refuse_unknown_key(keys, prefix, child.key, child.where);
    validate(child, *key, dotted(prefix, child.key));
  }
}

bool is_number_range(const Value& value) {
  return value.find("from") != nullptr || value.find("to") != nullptr ||
         value.find("step") != nullptr;
}

std::vector<double> expand_numbers(const Value& value, const std::string& name) {
  if (value.is_number()) return {value.number};
  if (value.type == Value::Type::table) return expand_range(value, name);
  if (value.children.empty()) refuse_value(value, name, "is empty");
  std::vector<double> values;
  for (const Value& child : value.children) {
    if (!child.is_number()) refuse_value(child, name, "is not a number");
    values.push_back(child.number);
  }
  return values;
}

}  // namespace guardband::job
