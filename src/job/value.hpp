#pragma once

#include <cstdint>
#include <filesystem>
#include <list>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "guardband/core/error.hpp"
#include "guardband/job/section.hpp"

namespace guardband::job {

/// A node of a job. Unlike toml++'s nodes it keeps the order of the file, and can come from an
/// override or a preset.
struct Value {
  enum class Type { flag, whole_number, number, text, list, table };
  enum class Origin { user, preset, fallback };

  Type type = Type::table;
  bool flag = false;
  std::int64_t whole_number = 0;
  double number = 0.0;  ///< Also set for a whole number.
  std::string text;
  std::list<Value> children;  ///< A list, so that adding a default moves no other value.

  std::string key;  ///< Its name in the table above it.
  core::Location where;
  std::filesystem::path folder;  ///< What a relative path starts from; empty for the working one.
  std::string spelling;          ///< Of a setting: the text as typed, for keys that take text.
  Origin origin = Origin::user;
  bool was_read = false;

  [[nodiscard]] bool is_number() const {
    return type == Type::number || type == Type::whole_number;
  }
  [[nodiscard]] const Value* find(std::string_view name) const;
  [[nodiscard]] Value* find(std::string_view name);
  /// Adds the child, or replaces the one of that name.
  Value& put(std::string_view name, Value child);
  void erase(std::string_view name);
  /// Gives this value and all within it one place and one origin.
  void attribute(const core::Location& place, Origin source);
};

class Guesses;

/// One case of a job while it is read.
struct Document {
  Value root;
  std::shared_ptr<const Keys> keys;  ///< All cases of a job share them.
  std::vector<std::string> warnings;
  std::vector<std::string> assumptions{};
  std::vector<NotedCorrection> corrections{};
  std::vector<std::string> readings{};
  std::vector<std::string> suspicions{};
  /// Set while it is read for all its missing keys.
  Guesses* guesses = nullptr;
  /// Tables that several readers share, each with one reader's copy.
  std::list<std::pair<Value*, Value>> copies{};

  /// Marks in each shared table what was read of its copies.
  void count_reads_of_copies();
};

/// "prefix.key", or the one of them that is not empty.
[[nodiscard]] std::string dotted(std::string_view prefix, std::string_view key);

/// How messages name an element of a list of tables: by its `name`, or else by its place from 1.
[[nodiscard]] std::string element_name(const Value& element, std::size_t index);

}  // namespace guardband::job
