#pragma once

#include <string>
#include <string_view>

#include "job/value.hpp"

namespace guardband::job {

/// Sets the value of a dotted key, making the tables on the way. An element of a list of tables is
/// addressed by its name, which may be left out if it is the only one.
Value& assign(Value& table, const Keys& keys, std::string_view dotted_key, Value value,
              const std::string& prefix = "");

/// The declaration of a dotted key, past the names of any elements; null if there is none.
[[nodiscard]] const Key* declaration_of(const Keys& keys, std::string_view dotted_key);

/// Sets the keys that `table` lacks, at any depth.
void fill_missing(Value& table, const Value& preset);

}  // namespace guardband::job
