#include "job/sweep.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "job/overrides.hpp"
#include "job/toml_text.hpp"
#include "job/validation.hpp"

namespace guardband::job {
namespace {

/// TOML reads an unquoted a.b = 1 as nested tables; both spellings name the same key here.
void flatten(const Value& table, const std::string& prefix, Value& flat) {
  for (const Value& child : table.children) {
    const std::string name = dotted(prefix, child.key);
    if (child.type == Value::Type::table && !is_number_range(child)) {
      flatten(child, name, flat);
    } else {
      flat.put(name, child);
    }
  }
}

bool lies_within(const std::string& key, const std::string& outer) {
  return key == outer || key.starts_with(outer + '.');
}

void refuse_fixed_key(const std::string& key, const core::Location& where) {
  if (key == "study" || key == "title") {
    throw core::InputError(where, key + " is the same for all cases of a job");
  }
}

Value read_named_case(const Value& entry, const std::vector<Value>& earlier) {
  const Value* name = entry.find("name");
  if (name == nullptr || name->type != Value::Type::text) {
    throw core::InputError(entry.where, "each [[case]] needs a name, as text");
  }
  for (const Value& other : earlier) {
    if (other.key != name->text) continue;
    throw core::InputError(name->where, fmt::format("two cases have the name \"{}\"", name->text));
  }
  Value settings{.key = name->text, .where = entry.where};
  flatten(entry, "", settings);
  settings.erase("name");
  for (const Value& setting : settings.children) refuse_fixed_key(setting.key, setting.where);
  return settings;
}

/// The value as validated in its place, where the paths in it become absolute.
Value resolved(const std::string& key, const Value& value, Value root, const Keys& declared) {
  const Value& placed = assign(root, declared, key, value);
  validate_table(root, declared, "");
  return placed;
}

}  // namespace

Sweep::Sweep(Value& root) {
  if (const Value* cases = root.find("case")) {
    if (cases->type != Value::Type::list || cases->children.size() > 1000) {
      throw core::InputError(cases->where, "case takes up to 1000 tables, each headed [[case]]");
    }
    for (const Value& entry : cases->children) {
      named_cases_.push_back(read_named_case(entry, named_cases_));
    }
  }
  if (const Value* sweep = root.find("sweep")) {
    if (sweep->type != Value::Type::table) {
      throw core::InputError(sweep->where, "sweep is not a table");
    }
    Value flat;
    flatten(*sweep, "", flat);
    for (const Value& values : flat.children) add(values.key, values);
  }
  root.erase("case");
  root.erase("sweep");
}

void Sweep::add(const std::string& key, const Value& values) {
  refuse_fixed_key(key, values.where);
  Axis axis{key, {}};
  if (is_number_range(values)) {
    for (const double number : expand_numbers(values, "sweep." + key)) {
      if (axis.values.size() > Job::max_cases) break;
      axis.values.push_back({.type = Value::Type::number, .number = number, .where = values.where});
    }
  } else if (values.type == Value::Type::list && !values.children.empty()) {
    axis.values.assign(values.children.begin(), values.children.end());
  } else {
    throw core::InputError(values.where,
                           fmt::format("sweep.{} needs a list, or {{ from, to, step }}", key));
  }
  axis.is_numeric =
      std::all_of(axis.values.begin(), axis.values.end(), std::mem_fn(&Value::is_number));
  const auto earlier =
      std::find_if(axes_.begin(), axes_.end(), [&](const Axis& other) { return other.key == key; });
  if (earlier == axes_.end()) {
    axes_.push_back(std::move(axis));
  } else {
    *earlier = std::move(axis);
  }
  static_cast<void>(case_count());
}

void Sweep::pin(const std::string& key) {
  std::erase_if(axes_, [&](const Axis& axis) { return lies_within(axis.key, key); });
  for (Value& settings : named_cases_) {
    settings.children.remove_if(
        [&](const Value& setting) { return lies_within(setting.key, key); });
  }
}

bool Sweep::sets(std::size_t case_index, const std::string& key) const {
  const auto is_set_by = [&](const auto& setting) { return lies_within(setting.key, key); };
  return std::ranges::any_of(axes_, is_set_by) ||
         (!named_cases_.empty() &&
          std::ranges::any_of(named_cases_.at(choices(case_index)[0]).children, is_set_by));
}

std::size_t Sweep::case_count() const {
  std::size_t count = std::max<std::size_t>(named_cases_.size(), 1);
  for (const Axis& axis : axes_) {
    count *= axis.values.size();
    if (count > Job::max_cases) {
      throw core::InputError(axis.values.front().where,
                             fmt::format("with {} the sweep has at least {} cases; the limit is {}",
                                         axis.key, count, Job::max_cases));
    }
  }
  return count;
}

std::vector<std::string> Sweep::keys() const {
  std::vector<std::string> names;
  if (!named_cases_.empty()) names.emplace_back("case");
  for (const Axis& axis : axes_) names.push_back(axis.key);
  return names;
}

std::vector<std::size_t> Sweep::choices(std::size_t case_index) const {
  std::vector<std::size_t> chosen(axes_.size() + 1);
  for (std::size_t axis = axes_.size(); axis > 0; --axis) {
    chosen[axis] = case_index % axes_[axis - 1].values.size();
    case_index /= axes_[axis - 1].values.size();
  }
  chosen[0] = case_index;
  return chosen;
}

std::vector<SweptValue> Sweep::values(std::size_t case_index) const {
  const std::vector<std::size_t> chosen = choices(case_index);
  std::vector<SweptValue> shown;
  if (!named_cases_.empty()) shown.emplace_back(named_cases_.at(chosen[0]).key);
  for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
    const Value& value = axes_[axis].values[chosen[axis + 1]];
    if (axes_[axis].is_numeric) {
      shown.emplace_back(value.number);
    } else {
      shown.emplace_back(value.type == Value::Type::text ? value.text : value_toml(value));
    }
  }
  return shown;
}

void Sweep::apply(std::size_t case_index, Value& root, const Keys& declared) const {
  const std::vector<std::size_t> chosen = choices(case_index);
  if (!named_cases_.empty()) {
    for (const Value& setting : named_cases_.at(chosen[0]).children) {
      assign(root, declared, setting.key, setting);
    }
  }
  for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
    assign(root, declared, axes_[axis].key, axes_[axis].values[chosen[axis + 1]]);
  }
}

void Sweep::write_into(Value& root, const Keys& declared) const {
  const auto written = [&](const std::string& key, const Value& value) {
    return value.is_number() ? value : resolved(key, value, root, declared);
  };
  Value cases{.type = Value::Type::list};
  for (const Value& settings : named_cases_) {
    Value& entry = cases.children.emplace_back();
    entry.put("name", {.type = Value::Type::text, .text = settings.key});
    for (const Value& setting : settings.children) {
      entry.put(setting.key, written(setting.key, setting));
    }
  }
  Value sweep;
  for (const Axis& axis : axes_) {
    Value& list = sweep.put(axis.key, {.type = Value::Type::list});
    for (const Value& value : axis.values) list.children.push_back(written(axis.key, value));
  }
  if (!named_cases_.empty()) root.put("case", std::move(cases));
  if (!axes_.empty()) root.put("sweep", std::move(sweep));
}

}  // namespace guardband::job
