#include "job/missing_keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "job/toml_text.hpp"

namespace guardband::job {
namespace {

/// As a job would spell them, the likeliest to be accepted first.
std::vector<std::string> candidates(const Key& key, const std::string& name) {
  std::vector<std::string> found;
  switch (key.kind) {
    case Kind::number:
    case Kind::whole_number:
    case Kind::numbers: {
      std::vector<double> numbers{10.0, 1000.0, 100.0, 1.0, key.range.max, key.range.min};
      if (name.ends_with("freq_mhz")) numbers.insert(numbers.begin(), {26'000.0, 3600.0, 6000.0});
      for (const double number : numbers) {
        if (number >= key.range.min && number <= key.range.max)
          found.push_back(fmt::to_string(number));
      }
      return found;
    }
    case Kind::choice:
      found = key.choices;
      std::ranges::stable_sort(found, {},
                               [](const std::string& choice) { return choice != "omni"; });
      return found;
    case Kind::flag:
      return {"false"};
    case Kind::text:
    case Kind::texts:
      return {"guess"};
    case Kind::points:
      return {"[[0, 0], [0, 0.01], [0.01, 0]]"};
    case Kind::table:
    case Kind::tables:
      return {"{}"};
    case Kind::either:
      return candidates(key.children.front(), name);
    case Kind::path:
      break;
  }
  return found;
}

}  // namespace

Value Guesses::guess(const Key& key, const std::string& table, std::string message) {
  const std::string name = dotted(table, key.name);
  if (std::ranges::count(missing_, name, &Missing::name) == 0) {
    const bool follows_choice = std::ranges::any_of(missing_, [&](const Missing& other) {
      return other.is_choice &&
             (other.table.empty() || (table + '.').starts_with(other.table + '.'));
    });
    missing_.push_back(
        {name, table, std::move(message), key.kind == Kind::choice, !follows_choice});
  }
  const std::vector<std::string> values = candidates(key, name);
  if (values.empty()) throw MissingKey(std::ranges::find(missing_, name, &Missing::name)->message);
  return parse_value(values[tries_[name] % values.size()], {});
}

void Guesses::try_another(std::string_view failure, std::size_t attempt) {
  const auto named = std::ranges::find_if(missing_, [&](const Missing& key) {
    return failure.find(key.name + ':') != std::string_view::npos && tries_[key.name] < 3;
  });
  ++tries_[(named != missing_.end() ? *named
                                    : missing_[missing_.size() - 1 - attempt % missing_.size()])
               .name];
}

std::string Guesses::find_all(const std::string& file, const std::function<void(Guesses&)>& read) {
  constexpr std::size_t max_attempts = 24;
  Guesses guesses;
  std::vector<Missing> most;
  for (std::size_t attempt = 0; attempt < max_attempts; ++attempt) {
    guesses.missing_.clear();
    std::string failure;
    try {
      read(guesses);
    } catch (const std::exception& error) {
      failure = error.what();
    }
    if (guesses.missing_.size() > most.size()) most = guesses.missing_;
    // Once each key has had another guess, the fault is unlikely to be theirs.
    if (failure.empty() || guesses.missing_.empty() || attempt > 2 * most.size()) break;
    guesses.try_another(failure, attempt);
  }

  std::vector<std::string> names;
  std::vector<std::string> messages;
  for (const Missing& key : most) {
    if (!key.is_certain) continue;
    names.push_back(key.name);
    messages.push_back(key.message);
  }
  std::string in_full = fmt::to_string(fmt::join(messages, "\n"));
  if (core::shortened(in_full) == in_full) return in_full;
  return core::locate({file},
                      fmt::format("{} keys are missing: {}. `guardband keys` says what each takes",
                                  names.size(), core::listed(names, 50)));
}

}  // namespace guardband::job
