#include "job/usage.hpp"

#include "job/validation.hpp"

namespace guardband::job {

void Usage::add(const Value& table, const Keys& keys, const std::string& prefix) {
  for (const Value& child : table.children) {
    if (child.origin != Value::Origin::user) continue;
    const std::string name = dotted(prefix, child.key);
    Use& use = uses_.try_emplace(name, Use{child.where, prefix}).first->second;
    use.was_read = use.was_read || child.was_read;

    const Key& form = *form_of(*find_key(keys, child.key), child);
    if (form.kind != Kind::table && form.kind != Kind::tables) continue;
    if (child.type == Value::Type::table) {
      add(child, form.children, name);
      continue;
    }
    std::size_t index = 0;
    for (const Value& element : child.children) {
      const std::string element_prefix = dotted(name, element_name(element, index++));
      uses_.try_emplace(element_prefix, Use{element.where, name, child.was_read});
      add(element, form.children, element_prefix);
    }
  }
}

std::size_t Usage::fact_count() const {
  std::size_t count = 0;
  for (const auto& [name, use] : uses_) count += use.was_read ? 2 : 1;
  return count;
}

std::vector<std::string> Usage::warnings() const {
  std::vector<std::string> warnings;
  for (const auto& [name, use] : uses_) {
    if (use.was_read || (!use.table.empty() && !uses_.at(use.table).was_read)) continue;
    warnings.push_back(core::locate(use.where, name + " has no effect with these settings"));
  }
  return warnings;
}

}  // namespace guardband::job
