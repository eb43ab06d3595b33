#include "job/toml_text.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>

#include "guardband/core/code_page.hpp"

namespace guardband::job {
namespace {

constexpr int max_depth = 32;
constexpr std::size_t max_keys_in_table = 10'000;

Value from_node(const toml::node& node, const std::filesystem::path& file, int depth) {
  Value value;
  value.where = {file, static_cast<int>(node.source().begin.line)};
  if (depth > max_depth) {
    throw core::InputError(value.where, fmt::format("nested more than {} deep", max_depth));
  }
  if (const auto* table = node.as_table()) {
    if (table->size() > max_keys_in_table) {
      throw core::InputError(value.where,
                             fmt::format("a table has more than {} keys", max_keys_in_table));
    }
    std::vector<std::pair<const toml::key*, const toml::node*>> entries;
    for (const auto& [key, child] : *table) entries.emplace_back(&key, &child);
    std::sort(entries.begin(), entries.end(), [](const auto& a, const auto& b) {
      return a.first->source().begin < b.first->source().begin;
    });
    for (const auto& [key, child] : entries) {
      value.children.push_back(from_node(*child, file, depth + 1));
      value.children.back().key = key->str();
    }
  } else if (const auto* array = node.as_array()) {
    value.type = Value::Type::list;
    for (const toml::node& child : *array) {
      value.children.push_back(from_node(child, file, depth + 1));
    }
  } else if (const auto* text = node.as_string()) {
    value.type = Value::Type::text;
    value.text = text->get();
    value.folder = file.parent_path();
  } else if (const auto* whole = node.as_integer()) {
    value.type = Value::Type::whole_number;
    value.whole_number = whole->get();
    value.number = static_cast<double>(whole->get());
  } else if (const auto* number = node.as_floating_point()) {
    value.type = Value::Type::number;
    value.number = number->get();
  } else if (const auto* flag = node.as_boolean()) {
    value.type = Value::Type::flag;
    value.flag = flag->get();
  } else {
    throw core::InputError(value.where, "no key takes a date or a time; put text in quotes");
  }
  return value;
}

/// toml++ limits nested values, but recurses through dotted keys without a limit. And each value
/// takes a hundred times the memory of its text.
void refuse_excess(std::string_view text, const std::filesystem::path& file) {
  constexpr int max_dots = 1000;
  constexpr int max_values = 250'000;
  int line = 1;
  int dots = 0;
  int values = 0;
  bool in_comment_or_text = false;
  char closer = '\n';
  for (const char letter : text) {
    if (letter == '\n') ++line;
    if (in_comment_or_text) {
      in_comment_or_text = letter != closer && letter != '\n';
    } else if (letter == '"' || letter == '\'' || letter == '#') {
      in_comment_or_text = true;
      closer = letter == '#' ? '\n' : letter;
    } else if (std::string_view(",=[{").find(letter) != std::string_view::npos &&
               ++values > max_values) {
      throw core::InputError(
          {file, line},
          fmt::format("the job has more than the limit of {} values; put long lists in files",
                      max_values));
    } else if (letter == '.' && ++dots > max_dots) {
      throw core::InputError({file, line}, fmt::format("nested more than {} deep", max_depth));
    }
    if (letter == '\n' || (!in_comment_or_text && (letter == ',' || letter == '='))) dots = 0;
  }
}

std::string quoted_toml(std::string_view text) {
  std::string quoted = "\"";
  for (const char letter : core::valid_utf8(text)) {
    if (letter == '"' || letter == '\\') {
      quoted.append(1, '\\').append(1, letter);
    } else if (static_cast<unsigned char>(letter) < 0x20 || letter == 0x7f) {
      quoted += fmt::format("\\u{:04x}", int{letter});
    } else {
      quoted += letter;
    }
  }
  return quoted + '"';
}

std::string key_toml(const std::string& key) {
  constexpr std::string_view bare =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-";
  return !key.empty() && key.find_first_not_of(bare) == std::string::npos ? key : quoted_toml(key);
}

bool is_table(const Value& value) { return value.type == Value::Type::table; }

bool is_list_of_tables(const Value& value) {
  return value.type == Value::Type::list && !value.children.empty() &&
         std::all_of(value.children.begin(), value.children.end(), is_table);
}

void write_table(const Value& table, const std::string& name, std::string& text) {
  // Values under [sweep] and [[case]] stay on their lines, which keeps them in their order.
  const auto has_header = [&](const Value& child) {
    return name != "sweep" && name != "case" && (is_table(child) || is_list_of_tables(child));
  };
  for (const Value& child : table.children) {
    if (!has_header(child))
      text += fmt::format("{} = {}\n", key_toml(child.key), value_toml(child));
  }
  for (const Value& child : table.children) {
    if (!has_header(child)) continue;
    const std::string child_name = dotted(name, key_toml(child.key));
    if (is_table(child)) {
      text += fmt::format("\n[{}]\n", child_name);
      write_table(child, child_name, text);
      continue;
    }
    for (const Value& element : child.children) {
      text += fmt::format("\n[[{}]]\n", child_name);
      write_table(element, child_name, text);
    }
  }
}

}  // namespace

Value parse_toml(std::string_view text, const std::filesystem::path& file) {
  refuse_excess(text, file);
  try {
    return from_node(toml::parse(text), file, 0);
  } catch (const toml::parse_error& error) {
    throw core::InputError({file, static_cast<int>(error.source().begin.line)},
                           error.description());
  }
}

Value parse_value(std::string_view text, const core::Location& where) {
  Value value;
  value.type = Value::Type::text;
  value.text = text;
  value.spelling = text;
  // A word that starts with a letter cannot be TOML, save these.
  const bool is_word = !text.empty() && std::isalpha(static_cast<unsigned char>(text[0])) != 0 &&
                       text != "true" && text != "false" && text != "nan" && text != "inf";
  if (!is_word) {
    try {
      const Value document = parse_toml(fmt::format("value = {}", text), {});
      if (document.children.size() == 1) value = document.children.front();
    } catch (const core::InputError&) {
      // Not TOML, so it stays text.
    }
  }
  if (value.type != Value::Type::text) value.spelling = text;
  value.attribute(where, Value::Origin::user);
  return value;
}

std::string value_toml(const Value& value) {
  switch (value.type) {
    case Value::Type::flag:
      return value.flag ? "true" : "false";
    case Value::Type::whole_number:
      return std::to_string(value.whole_number);
    case Value::Type::number:
      return fmt::format("{}", value.number);
    case Value::Type::text:
      return quoted_toml(value.text);
    case Value::Type::list:
    case Value::Type::table:
      break;
  }
  std::vector<std::string> parts;
  for (const Value& child : value.children) {
    parts.push_back((is_table(value) ? key_toml(child.key) + " = " : "") + value_toml(child));
  }
  return is_table(value) ? fmt::format("{{ {} }}", fmt::join(parts, ", "))
                         : fmt::format("[{}]", fmt::join(parts, ", "));
}

std::string document_toml(const Value& root) {
  std::string text;
  write_table(root, "", text);
  return text;
}

}  // namespace guardband::job
