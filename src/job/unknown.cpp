#include "guardband/job/unknown.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string_view>

#include "job/overrides.hpp"

namespace guardband::job {
namespace {

/// The form of a key that takes one number; null if it has none.
const Key* numeric_form(const Key& key) {
  if (key.kind == Kind::number || key.kind == Kind::whole_number || key.kind == Kind::numbers)
    return &key;
  if (key.kind != Kind::either) return nullptr;
  for (const Key& form : key.children) {
    if (const Key* found = numeric_form(form)) return found;
  }
  return nullptr;
}

}  // namespace

Key solve_key() {
  const Range any{-1e15, 1e15};
  return table(
      "solve",
      {text("key", "The key to vary, dotted as for --set, such as \"victim.x_m\""),
       number("from", any, "One end of the range to search"), number("to", any, "Its other end"),
       text("criterion", "The name of the criterion to meet; by default all of them"),
       whole_number("steps", {1, 1000}, "How many steps the first scan of the range has")
           .with_default("10")},
      "Asks for the value of a key at which a criterion is just met");
}

Unknown read_unknown(const Section& solve, const Keys& keys) {
  const std::string name = solve.text("key");
  const Key* declared = declaration_of(keys, name);
  if (declared == nullptr || name.starts_with("solve."))
    solve.fail("key", fmt::format("this study has no key {}; `guardband keys` lists them", name));
  const Key* key = numeric_form(*declared);
  if (key == nullptr) solve.fail("key", fmt::format("{} takes no number", name));
  const bool is_whole = key->kind == Kind::whole_number;
  for (const std::string_view end : {"from", "to"}) {
    const double value = solve.number(end);
    if (value < key->range.min || value > key->range.max ||
        (is_whole && value != std::floor(value)))
      solve.fail(end, fmt::format("{} takes {}", name, describe(*key)));
  }
  const double from = solve.number("from");
  const double to = solve.number("to");
  if (from == to) solve.fail("to", "must differ from solve.from");
  return {.key = name,
          .from = std::min(from, to),
          .to = std::max(from, to),
          .is_whole = is_whole,
          .step_count = static_cast<std::size_t>(solve.whole_number("steps")),
          .criterion = solve.has("criterion") ? solve.text("criterion") : "",
          .where = solve.location("key"),
          .criterion_where = solve.location("criterion")};
}

}  // namespace guardband::job
