#include "job/overrides.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "job/validation.hpp"

namespace guardband::job {
namespace {

const Key* table_form(const Key& key) {
  if (key.kind == Kind::table || key.kind == Kind::tables) return &key;
  if (key.kind != Kind::either) return nullptr;
  for (const Key& form : key.children) {
    if (const Key* found = table_form(form)) return found;
  }
  return nullptr;
}

/// Takes the element's name off the front of `rest`. Names may hold dots, so the longest one wins.
Value* take_named_element(Value& tables, std::string_view& rest) {
  Value* found = nullptr;
  std::size_t taken = 0;
  std::size_t index = 0;
  const auto consider = [&](Value& element) {
    const std::string name = element_name(element, index++);
    for (const std::string& start : {name + '.', '"' + name + "\"."}) {
      if (rest.starts_with(start) && start.size() > taken) {
        found = &element;
        taken = start.size();
      }
    }
  };
  if (tables.type == Value::Type::table) {
    consider(tables);
  } else {
    std::for_each(tables.children.begin(), tables.children.end(), consider);
  }
  rest.remove_prefix(taken);
  return found;
}

Value& addressed_element(Value& tables, const Keys& keys, std::string_view& rest,
                         const std::string& name, const core::Location& where) {
  if (Value* named = take_named_element(tables, rest)) return *named;
  const bool starts_with_key = find_key(keys, rest.substr(0, rest.find('.'))) != nullptr ||
                               rest.find('.') == std::string_view::npos;
  if (starts_with_key && tables.type == Value::Type::table) return tables;
  if (starts_with_key && tables.children.size() == 1) return tables.children.front();
  if (tables.type == Value::Type::table && tables.find("name") == nullptr) return tables;

  std::vector<std::string> names;
  if (tables.type == Value::Type::table) {
    names.push_back(element_name(tables, 0));
  } else {
    for (const Value& element : tables.children) {
      names.push_back(element_name(element, names.size()));
    }
  }
  throw core::InputError(where, fmt::format("{0}.{1} names no {0} of the job; it has: {2}", name,
                                            rest, fmt::join(names, ", ")));
}

}  // namespace

Value& assign(Value& table, const Keys& keys, std::string_view dotted_key, Value value,
              const std::string& prefix) {
  const std::size_t dot = dotted_key.find('.');
  const std::string_view head = dotted_key.substr(0, dot);
  const Key* key = find_key(keys, head);
  if (key == nullptr) refuse_unknown_key(keys, prefix, head, value.where);
  if (dot == std::string_view::npos) {
    return table.put(head, std::move(value));
  }

  const std::string name = dotted(prefix, head);
  std::string_view rest = dotted_key.substr(dot + 1);
  Value* child = table.find(head);
  const Key* form = table_form(*key);
  if (form == nullptr) {
    if (child == nullptr || !is_number_range(*child)) {
      throw core::InputError(value.where,
                             fmt::format("{} is not a table, so it has no key {}", name, rest));
    }
    return child->put(rest, std::move(value));
  }
  const bool is_list = child != nullptr && child->type == Value::Type::list;
  if (child == nullptr ||
      !(child->type == Value::Type::table || (is_list && form->kind == Kind::tables))) {
    // A key that names a file keeps it when it is given options.
    Value fresh{.where = value.where};
    const Key* file = find_key(form->children, "file");
    if (child != nullptr && child->type == Value::Type::text && key->kind == Kind::either &&
        file != nullptr)
      fresh.put("file", *child);
    child = &table.put(head, std::move(fresh));
  }
  if (form->kind == Kind::tables) {
    child = &addressed_element(*child, form->children, rest, name, value.where);
    if (child->type != Value::Type::table) validate(*child, *form, name);
  }
  return assign(*child, form->children, rest, std::move(value), name);
}

const Key* declaration_of(const Keys& keys, std::string_view dotted_key) {
  std::size_t dot = dotted_key.find('.');
  const Key* key = find_key(keys, dotted_key.substr(0, dot));
  if (key == nullptr || dot == std::string_view::npos) return key;
  const Key* form = table_form(*key);
  for (; form != nullptr && dot != std::string_view::npos; dot = dotted_key.find('.', dot + 1)) {
    const Key* found = declaration_of(form->children, dotted_key.substr(dot + 1));
    if (found != nullptr || form->kind != Kind::tables) return found;
  }
  return nullptr;
}

void fill_missing(Value& table, const Value& preset) {
  for (const Value& offered : preset.children) {
    Value* given = table.find(offered.key);
    if (given == nullptr || given->origin == Value::Origin::fallback) {
      if (given != nullptr && given->type == Value::Type::table) {
        given->origin = offered.origin;
        fill_missing(*given, offered);
      } else {
        table.put(offered.key, offered);
      }
    } else if (given->type == Value::Type::table && offered.type == Value::Type::table) {
      fill_missing(*given, offered);
    } else if (given->type == Value::Type::list && offered.type == Value::Type::table) {
      for (Value& element : given->children) {
        if (element.type == Value::Type::table) fill_missing(element, offered);
      }
    }
  }
}

}  // namespace guardband::job
