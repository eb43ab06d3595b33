#pragma once

#include <string>
#include <vector>

#include "job/value.hpp"

namespace guardband::job {

/// The declaration of this name, or null.
[[nodiscard]] const Key* find_key(const Keys& keys, std::string_view name);

/// Throws the error for a key that is not among `keys`, with the nearest one that is.
[[noreturn]] void refuse_unknown_key(const Keys& keys, std::string_view prefix,
                                     std::string_view name, const core::Location& where);

/// The form of an `either` that suits the value, or null; any other key is its own form.
[[nodiscard]] const Key* form_of(const Key& key, const Value& value);

/// Checks a value against its declaration. On the way, choices get their declared spelling and
/// paths become absolute. `name` is the key's dotted name.
void validate(Value& value, const Key& key, const std::string& name);
void validate_table(Value& table, const Keys& keys, const std::string& prefix);

[[nodiscard]] bool is_number_range(const Value& value);

/// The numbers of a single number, a list, or { from, to, step }.
[[nodiscard]] std::vector<double> expand_numbers(const Value& value, const std::string& name);

}  // namespace guardband::job
