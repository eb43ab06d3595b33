#include "guardband/job/section.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "job/missing_keys.hpp"
#include "job/overrides.hpp"
#include "job/toml_text.hpp"
#include "job/usage.hpp"
#include "job/validation.hpp"

namespace guardband::job {
namespace {

std::string trimmed(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t");
  if (first == std::string_view::npos) return "";
  return std::string(text.substr(first, text.find_last_not_of(" \t") + 1 - first));
}

Value& typed(Value& value, bool fits) {
  if (!fits) throw std::logic_error("job key " + value.key + " is read as a type that it lacks");
  return value;
}

void erase_dotted(Value& table, std::string_view key) {
  const std::size_t dot = key.find('.');
  if (dot == std::string_view::npos) return table.erase(key);
  if (Value* holder = table.find(key.substr(0, dot))) erase_dotted(*holder, key.substr(dot + 1));
}

/// Lists the dotted keys of `values` that have the same value in `table`.
void list_equal_keys(const Value& values, const Value& table, const std::string& prefix,
                     std::vector<std::string>& keys) {
  for (const Value& value : values.children) {
    const Value* own = table.find(value.key);
    if (own == nullptr) continue;
    if (value.type == Value::Type::table) {
      list_equal_keys(value, *own, dotted(prefix, value.key), keys);
    } else if (value.is_number() ? own->is_number() && own->number == value.number
                                 : value_toml(*own) == value_toml(value)) {
      keys.push_back(dotted(prefix, value.key));
    }
  }
}

/// The key `preset` that names this one, in the table or one below it; else the table.
const Value& naming_key(const Value& table, const std::string& name) {
  const auto names_it = [&](const Value* key) { return key != nullptr && key->text == name; };
  for (const Value& child : table.children) {
    if (child.key == "preset" && names_it(&child)) return child;
    if (names_it(child.find("preset"))) return *child.find("preset");
  }
  return table;
}

void assign_all(Value& table, const Keys& keys, const Preset& values, const core::Location& where) {
  for (const auto& [key, given] : values) {
    const double* number = std::get_if<double>(&given);
    Value value = number != nullptr
                      ? Value{.type = Value::Type::number, .number = *number}
                      : Value{.type = Value::Type::text, .text = std::get<std::string>(given)};
    value.attribute(where, Value::Origin::preset);
    assign(table, keys, key, std::move(value));
  }
}

}  // namespace

Setting parse_setting(std::string_view assignment, std::string_view source) {
  const std::size_t equals = assignment.find('=');
  const core::Location where{std::string(source)};
  if (equals == std::string_view::npos || trimmed(assignment.substr(0, equals)).empty()) {
    throw core::InputError(where, fmt::format("\"{}\" is not KEY=VALUE", assignment));
  }
  return {trimmed(assignment.substr(0, equals)), trimmed(assignment.substr(equals + 1)), where};
}

Section::Section(std::shared_ptr<Document> document, Value& table, const Keys& keys,
                 std::string prefix)
    : document_(std::move(document)), table_(&table), keys_(&keys), prefix_(std::move(prefix)) {}

Section::Section(const std::shared_ptr<Document>& document)
    : Section(document, document->root, *document->keys, "") {
  validate_table(*table_, *keys_, "");
}

Section Section::from_settings(Keys keys, const std::vector<Setting>& settings) {
  Value root;
  for (const Setting& setting : settings) {
    assign(root, keys, setting.key, parse_value(setting.text, setting.where));
    root.where = setting.where;
  }
  return Section(std::make_shared<Document>(
      Document{std::move(root), std::make_shared<const Keys>(std::move(keys))}));
}

Section Section::from_toml(Keys keys, std::string_view toml) {
  return Section(std::make_shared<Document>(
      Document{parse_toml(toml, {}), std::make_shared<const Keys>(std::move(keys))}));
}

const Key& Section::declared(std::string_view key) const {
  const Key* found = find_key(*keys_, key);
  if (found == nullptr) throw std::logic_error("job key " + full_name(key) + " is not declared");
  return *found;
}

std::string Section::full_name(std::string_view key) const { return dotted(prefix_, key); }

Value& Section::take(std::string_view key) const {
  const Key& declaration = declared(key);
  Value* value = table_->find(key);
  if (value == nullptr) {
    Value fallback;
    if (!declaration.default_toml.empty()) {
      fallback = parse_value(declaration.default_toml, {});
    } else if (declaration.kind != Kind::table) {
      return lack(declaration,
                  core::locate(table_->where, fmt::format("{} is missing; it takes {}",
                                                          full_name(key), describe(declaration))));
    }
    fallback.attribute(table_->where, Value::Origin::fallback);
    validate(fallback, declaration, full_name(key));
    value = &table_->put(key, std::move(fallback));
  }
  value->was_read = true;
  return *value;
}

Value& Section::lack(const Key& key, std::string message) const {
  if (document_->guesses == nullptr) throw MissingKey(message);
  Value guess = document_->guesses->guess(key, prefix_, std::move(message));
  guess.attribute(table_->where, Value::Origin::preset);
  validate(guess, key, full_name(key.name));
  return table_->put(key.name, std::move(guess));
}

void Section::require_any(const std::vector<std::string_view>& keys, std::string_view cause) const {
  if (std::ranges::none_of(keys, [&](std::string_view key) { return has(key); }))
    lack(declared(keys.front()), message("", cause));
}

bool Section::has(std::string_view key) const {
  const Value* value = table_->find(declared(key).name);
  return value != nullptr && value->origin != Value::Origin::fallback;
}

Kind Section::kind(std::string_view key) const { return form_of(declared(key), take(key))->kind; }

double Section::number(std::string_view key) const {
  Value& value = take(key);
  return typed(value, value.is_number()).number;
}

std::optional<double> Section::optional_number(std::string_view key) const {
  return has(key) ? std::optional(number(key)) : std::nullopt;
}

void Section::set_default(std::string_view key, Value value) const {
  if (has(key)) return;
  value.attribute(table_->where, Value::Origin::fallback);
  table_->put(key, std::move(value));
}

double Section::number_or(std::string_view key, double fallback) const {
  set_default(key, {.type = Value::Type::number, .number = fallback});
  return number(key);
}

std::int64_t Section::whole_number_or(std::string_view key, std::int64_t fallback) const {
  set_default(key, {.type = Value::Type::whole_number,
                    .whole_number = fallback,
                    .number = static_cast<double>(fallback)});
  return whole_number(key);
}

bool Section::flag_or(std::string_view key, bool fallback) const {
  set_default(key, {.type = Value::Type::flag, .flag = fallback});
  return flag(key);
}

std::string Section::text_or(std::string_view key, std::string_view fallback) const {
  set_default(key, {.type = Value::Type::text, .text = std::string(fallback)});
  return text(key);
}

std::int64_t Section::whole_number(std::string_view key) const {
  Value& value = take(key);
  return typed(value, value.type == Value::Type::whole_number).whole_number;
}

bool Section::flag(std::string_view key) const {
  Value& value = take(key);
  return typed(value, value.type == Value::Type::flag).flag;
}

std::string Section::text(std::string_view key) const {
  Value& value = take(key);
  return typed(value, value.type == Value::Type::text).text;
}

std::vector<std::string> Section::texts(std::string_view key) const {
  const Value& value = typed(take(key), kind(key) == Kind::texts);
  if (value.type == Value::Type::text) return {value.text};
  std::vector<std::string> all;
  for (const Value& child : value.children) all.push_back(child.text);
  return all;
}

std::filesystem::path Section::path(std::string_view key) const {
  std::filesystem::path found = text(key);
  std::error_code ignored;
  if (!std::filesystem::exists(found, ignored)) {
    std::string cause = "no such file or folder: " + found.string();
    if (declared(key).kind == Kind::either) cause += "; the key takes " + describe(declared(key));
    fail(key, cause);
  }
  return found;
}

std::vector<double> Section::numbers(std::string_view key) const {
  return expand_numbers(take(key), full_name(key));
}

std::vector<std::array<double, 2>> Section::points(std::string_view key) const {
  const auto pair = [](const Value& point) {
    return std::array{point.children.front().number, point.children.back().number};
  };
  const Value& value = typed(take(key), kind(key) == Kind::points);
  if (value.children.front().is_number()) return {pair(value)};
  std::vector<std::array<double, 2>> pairs;
  for (const Value& point : value.children) pairs.push_back(pair(point));
  return pairs;
}

Section Section::table(std::string_view key) const {
  Value& value = take(key);
  return {document_, typed(value, value.type == Value::Type::table),
          form_of(declared(key), value)->children, full_name(key)};
}

std::vector<Section> Section::tables(std::string_view key) const {
  if (!has(key)) return {};
  Value& value = take(key);
  if (value.type == Value::Type::table) return {table(key)};
  std::vector<Section> sections;
  for (Value& element : value.children) {
    if (Value* name = element.find("name")) name->was_read = true;  // It serves overrides.
    sections.push_back({document_, element, form_of(declared(key), value)->children,
                        dotted(full_name(key), element_name(element, sections.size()))});
  }
  return sections;
}

void Section::apply_preset(const Preset& preset) const {
  Value values;
  assign_all(values, *keys_, preset, table_->where);
  fill_from(std::move(values));
}

void Section::fill_from(std::string_view toml) const { fill_from(parse_toml(toml, {})); }

void Section::apply_named(const NamedPreset& preset,
                          const std::vector<std::string>& without) const {
  Value values = parse_toml(preset.values, {});
  Value unverified = parse_toml(preset.unverified, {});
  for (Value* part : {&values, &unverified}) {
    for (const std::string& key : without) erase_dotted(*part, key);
    fill_from(*part);
  }
  // By value, not by origin: a resolved job states them all, and must still warn.
  std::vector<std::string> keys;
  list_equal_keys(unverified, *table_, "", keys);
  inform(fmt::format("Preset {}{}: {}", preset.name, keys.empty() ? "" : ", unverified",
                     preset.source));
  if (keys.empty()) return;
  warn_at(naming_key(*table_, preset.name).where,
          fmt::format("the preset {} is unverified: no source has been read for its {}",
                      preset.name, core::listed(keys, 30)));
}

void Section::fill_from(Value preset) const {
  preset.attribute(table_->where, Value::Origin::preset);
  validate_table(preset, *keys_, prefix_);
  fill_missing(*table_, preset);
}

Section Section::own_copy() const {
  return {document_, document_->copies.emplace_back(table_, *table_).second, *keys_, prefix_};
}

Section Section::with_values(const Preset& values, const core::Location& where,
                             const std::vector<std::string_view>& without) const {
  Section copy = own_copy();
  for (const std::string_view key : without) erase_dotted(*copy.table_, key);
  assign_all(*copy.table_, *keys_, values, where);
  validate_table(*copy.table_, *keys_, prefix_);
  return copy;
}

std::string Section::contents(const std::vector<std::string_view>& without) const {
  if (without.empty()) return value_toml(*table_);
  Value copy = *table_;
  for (const std::string_view key : without) erase_dotted(copy, key);
  return value_toml(copy);
}

core::Location Section::location(std::string_view key) const {
  const Value* value = table_->find(key);
  return (value != nullptr ? value : table_)->where;
}

std::string Section::message(std::string_view key, std::string_view cause) const {
  const std::string name = full_name(key);
  return core::locate(location(key), fmt::format("{}{}{}", name, name.empty() ? "" : ": ", cause));
}

void Section::fail(std::string_view key, std::string_view cause) const {
  throw core::InputError(message(key, cause));
}

void Section::warn(std::string_view key, std::string_view cause) const {
  document_->warnings.push_back(message(key, cause));
}

void Section::warn_at(const core::Location& where, std::string_view cause) const {
  document_->warnings.push_back(core::locate(where, cause));
}

void Section::suspect(const core::Location& where, std::string_view cause) const {
  warn_at(where, cause);
  document_->suspicions.push_back(document_->warnings.back());
}

void Section::inform(std::string_view sentence) const {
  document_->readings.push_back(core::shortened(sentence));
}

const std::vector<std::string>& Section::readings() const { return document_->readings; }

void Section::assume(std::string sentence) const {
  document_->assumptions.push_back(std::move(sentence));
}

const std::vector<std::string>& Section::assumptions() const { return document_->assumptions; }

void Section::note_correction(const core::Correction& correction, bool is_certain) const {
  document_->corrections.push_back({correction, is_certain});
}

std::vector<std::string> Section::warnings() const {
  document_->count_reads_of_copies();
  Usage usage;
  usage.add(document_->root, *document_->keys);
  std::vector<std::string> all = usage.warnings();
  all.insert(all.begin(), document_->warnings.begin(), document_->warnings.end());
  return all;
}

}  // namespace guardband::job
