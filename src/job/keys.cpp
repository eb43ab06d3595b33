#include "guardband/job/keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace guardband::job {
namespace {

Key make_key(std::string_view name, Kind kind, std::string_view help, Range range = {},
             Keys children = {}) {
  return {.name = std::string(name),
          .kind = kind,
          .help = std::string(help),
          .range = range,
          .children = std::move(children)};
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

Key Key::with_default(std::string_view toml) const {
  Key key = *this;
  key.default_toml = toml;
  return key;
}

Key number(std::string_view name, Range range, std::string_view help) {
  return make_key(name, Kind::number, help, range);
}
Key whole_number(std::string_view name, Range range, std::string_view help) {
  return make_key(name, Kind::whole_number, help, range);
}
Key flag(std::string_view name, std::string_view help) { return make_key(name, Kind::flag, help); }
Key text(std::string_view name, std::string_view help) { return make_key(name, Kind::text, help); }
Key texts(std::string_view name, std::string_view help) {
  return make_key(name, Kind::texts, help);
}
Key choice(std::string_view name, std::vector<std::string> choices, std::string_view help) {
  Key key = make_key(name, Kind::choice, help);
  key.choices = std::move(choices);
  return key;
}
Key path(std::string_view name, std::string_view help) { return make_key(name, Kind::path, help); }
Key numbers(std::string_view name, Range range, std::string_view help) {
  return make_key(name, Kind::numbers, help, range);
}
Key points(std::string_view name, std::string_view help) {
  return make_key(name, Kind::points, help);
}
Key table(std::string_view name, Keys keys, std::string_view help) {
  return make_key(name, Kind::table, help, {}, std::move(keys));
}
Key tables(std::string_view name, Keys keys, std::string_view help) {
  return make_key(name, Kind::tables, help, {}, std::move(keys));
}
Key either(std::string_view name, Keys forms, std::string_view help) {
  return make_key(name, Kind::either, help, {}, std::move(forms));
}

Keys joined(Keys first, const Keys& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Keys joined(std::initializer_list<Keys> groups) {
  Keys keys;
  for (const Keys& group : groups) keys = joined(std::move(keys), group);
  return keys;
}

Keys united(Keys first, const Keys& second) {
  for (const Key& key : second) {
    if (std::ranges::count(first, key.name, &Key::name) == 0) first.push_back(key);
  }
  return first;
}

std::string describe(const Key& key) {
  const std::string range = fmt::format("from {} to {}", key.range.min, key.range.max);
  switch (key.kind) {
    case Kind::number:
      return "a number " + range;
    case Kind::whole_number:
      return "a whole number " + range;
    case Kind::flag:
      return "true or false";
    case Kind::text:
      return "text";
    case Kind::texts:
      return "text, or a list of texts";
    case Kind::choice:
      return fmt::format("{}\"{}\"", key.choices.size() > 1 ? "one of " : "",
                         fmt::join(key.choices, "\", \""));
    case Kind::path:
      return "a path";
    case Kind::numbers:
      return "a number, a list or a range of numbers " + range;
    case Kind::points:
      return "a pair of numbers, or a list of pairs";
    case Kind::table:
      return "a table";
    case Kind::tables:
      return "a table, or a list of tables";
    case Kind::either:
      break;
  }
  std::vector<std::string> forms;
  for (const Key& form : key.children) forms.push_back(describe(form));
  return fmt::format("{}", fmt::join(forms, "; or "));
}

std::string nearest(std::string_view name, const std::vector<std::string>& candidates) {
  // A key without its unit is many edits away, yet it is the likeliest slip.
  const auto distance = [typed = name.substr(0, 200)](std::string_view candidate) {
    const bool lacks_ending = candidate.starts_with(std::string(typed) + '_');
    return lacks_ending ? 1 : edit_distance(typed, candidate);
  };
  const auto best = std::min_element(
      candidates.begin(), candidates.end(),
      [&](const std::string& a, const std::string& b) { return distance(a) < distance(b); });
  return best == candidates.end() ? "" : *best;
}

}  // namespace guardband::job
