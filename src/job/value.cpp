#include "job/value.hpp"

#include <algorithm>
#include <utility>

namespace guardband::job {
namespace {

void copy_reads(const Value& copy, Value& original) {
  original.was_read = original.was_read || copy.was_read;
  for (Value& child : original.children) {
    if (const Value* twin = copy.find(child.key)) copy_reads(*twin, child);
  }
}

}  // namespace

const Value* Value::find(std::string_view name) const {
  if (type != Type::table) return nullptr;
  const auto found = std::find_if(children.begin(), children.end(),
                                  [name](const Value& child) { return child.key == name; });
  return found == children.end() ? nullptr : &*found;
}

Value* Value::find(std::string_view name) {
  return const_cast<Value*>(std::as_const(*this).find(name));
}

Value& Value::put(std::string_view name, Value child) {
  child.key = name;
  if (Value* earlier = find(name)) return *earlier = std::move(child);
  return children.emplace_back(std::move(child));
}

void Value::erase(std::string_view name) {
  children.remove_if([name](const Value& child) { return child.key == name; });
}

void Value::attribute(const core::Location& place, Origin source) {
  where = place;
  origin = source;
  for (Value& child : children) child.attribute(place, source);
}

void Document::count_reads_of_copies() {
  // The latest first, as it may be a copy of a copy.
  std::for_each(copies.rbegin(), copies.rend(),
                [](auto& pair) { copy_reads(pair.second, *pair.first); });
}

std::string dotted(std::string_view prefix, std::string_view key) {
  return std::string(prefix).append(prefix.empty() || key.empty() ? "" : ".").append(key);
}

std::string element_name(const Value& element, std::size_t index) {
  const Value* name = element.find("name");
  return name != nullptr && !name->text.empty() ? name->text : std::to_string(index + 1);
}

}  // namespace guardband::job
