// SHARC reads its YAML files with PyYAML. yaml-cpp parses them here, and its events are put
// together by PyYAML's rules for merges and repeated keys.

#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <deque>
#include <map>
#include <sstream>

#include "api/sharc/entries.hpp"
#include "api/sharc/yaml_text.hpp"
#include "guardband/core/error.hpp"

namespace guardband::api::sharc {
namespace {

// Aliases and merges can make a small file endless, or vast.
constexpr std::size_t max_yaml_depth = 32;
constexpr std::size_t max_yaml_nodes = 100'000;

struct YamlNode;

struct YamlPair {
  const YamlNode* key = nullptr;
  const YamlNode* value = nullptr;
  int replaced_line = 0;  ///< Of the same key with another value, earlier in the same block.
};

/// An alias is a second pointer to its node.
struct YamlNode {
  enum class Kind { null, scalar, list, map };

  Kind kind = Kind::null;
  int line = 0;
  YAML::anchor_t anchor = YAML::NullAnchor;
  std::string text{};
  bool is_plain = false;                 ///< Whether its text decides its type, as without quotes.
  std::vector<const YamlNode*> items{};  ///< Of a map: its keys and values in turn.
  std::vector<YamlPair> pairs{};         ///< Of a map: with its merges, and each key once.

  [[nodiscard]] bool is_merge_key() const { return is_plain && text == "<<"; }
};

class YamlTree final : public YAML::EventHandler {
 public:
  explicit YamlTree(std::string file) : file_(std::move(file)) {}

  /// Absent if the file is empty.
  [[nodiscard]] const YamlNode* root() const { return root_; }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override { anchored_.clear(); }
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    attach(add(YamlNode::Kind::null, mark, anchor));
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    count(mark.line + 1);
    const auto found = anchored_.find(anchor);
    if (found == anchored_.end()) fail(mark.line + 1, "an alias stands within its own anchor");
    attach(*found->second);
  }
  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    YamlNode& node = add(YamlNode::Kind::scalar, mark, anchor);
    node.text = value;
    node.is_plain =
        tag == "?" || tag == "tag:yaml.org,2002:int" || tag == "tag:yaml.org,2002:merge";
    attach(node);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open_.push_back(&add(YamlNode::Kind::list, mark, anchor));
  }
  void OnSequenceEnd() override { close(); }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open_.push_back(&add(YamlNode::Kind::map, mark, anchor));
  }
  void OnMapEnd() override {
    find_pairs(*open_.back());
    close();
  }

 private:
  [[noreturn]] void fail(int line, std::string_view cause) const {
    throw core::InputError({file_, line}, cause);
  }

  void count(int line) {
    if (++count_ > max_yaml_nodes || open_.size() > max_yaml_depth)
      fail(line, "too deep or too large for a parameter file");
  }

  YamlNode& add(YamlNode::Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor) {
    count(mark.line + 1);
    return nodes_.emplace_back(YamlNode{kind, mark.line + 1, anchor});
  }

  void attach(const YamlNode& node) {
    if (node.anchor != YAML::NullAnchor) anchored_[node.anchor] = &node;
    if (!open_.empty()) {
      open_.back()->items.push_back(&node);
    } else if (node.kind != YamlNode::Kind::null) {
      if (root_ != nullptr) fail(node.line, "a second document begins here; SHARC takes only one");
      root_ = &node;
    }
  }

  void close() {
    const YamlNode& node = *open_.back();
    open_.pop_back();
    attach(node);
  }

  /// The blocks that a map merges, the weakest first: of a list the first one wins.
  [[nodiscard]] std::vector<const YamlNode*> merged_blocks(const YamlNode& map) {
    std::vector<const YamlNode*> blocks;
    for (std::size_t i = 0; i + 1 < map.items.size(); i += 2) {
      if (!map.items[i]->is_merge_key()) continue;
      const YamlNode* value = map.items[i + 1];
      const auto listed = value->kind == YamlNode::Kind::list ? value->items : std::vector{value};
      for (std::size_t left = listed.size(); left > 0; --left) {
        count(map.items[i]->line);
        if (listed[left - 1]->kind != YamlNode::Kind::map)
          fail(map.items[i]->line, "<< merges a block of keys, or a list of such blocks");
        blocks.push_back(listed[left - 1]);
      }
    }
    return blocks;
  }

  /// A map's own keys win over merged ones, wherever they stand. A later key replaces an earlier
  /// one whole: blocks are never joined.
  void find_pairs(YamlNode& map) {
    std::map<std::string_view, YamlPair> own;
    const auto name_of = [](const YamlNode* key) {
      return std::string_view(key->text).substr(0, max_name_length);
    };
    for (std::size_t i = 0; i + 1 < map.items.size(); i += 2) {
      if (map.items[i]->is_merge_key()) continue;
      YamlPair& pair = own[name_of(map.items[i])];
      const YamlNode* value = map.items[i + 1];
      const bool loses_value =
          pair.value != nullptr && pair.value->kind != YamlNode::Kind::null &&
          (value->kind != YamlNode::Kind::scalar || name_of(pair.value) != name_of(value));
      pair = {map.items[i], value, loses_value ? pair.key->line : pair.replaced_line};
    }
    const std::vector<const YamlNode*> blocks = merged_blocks(map);
    for (std::size_t left = blocks.size(); left > 0; --left) {
      for (const YamlPair& pair : blocks[left - 1]->pairs) {
        count(map.line);
        own.emplace(name_of(pair.key), pair);
      }
    }
    for (const auto& named : own) map.pairs.push_back(named.second);
  }

  std::string file_;
  std::deque<YamlNode> nodes_;
  std::vector<YamlNode*> open_;
  std::map<YAML::anchor_t, const YamlNode*> anchored_;  ///< Only those that are complete.
  const YamlNode* root_ = nullptr;
  std::size_t count_ = 0;
};

void add_yaml_text(const YamlNode& node, Entry& entry, Entries& entries) {
  entries.spend(node.text, entry.line);
  const auto number = node.is_plain ? other_base_number(node.text) : std::nullopt;
  if (!number) return entry.texts.push_back(node.text);
  entry.texts.push_back(fmt::format("{}", number->value));
  if ((number->base == 8 || number->base == 60) && core::parse_number(node.text) != number->value) {
    entries.add(Remark{entry.name,
                       fmt::format("{} is {}, as SHARC reads it in base {}", node.text,
                                   number->value, number->base),
                       entry.line});
  }
}

void flatten(const YamlNode& map, const std::string& prefix, Entries& entries) {
  for (const YamlPair& pair : map.pairs) {
    const YamlNode& value = *pair.value;
    Entry entry{prefix + std::string(core::trimmed(pair.key->text)), {}, pair.key->line};
    entries.spend(pair.key->text, entry.line);
    entries.spend(prefix, entry.line);
    if (pair.replaced_line != 0) {
      entries.add(
          Remark{entry.name,
                 fmt::format("is given again; as in SHARC, all that line {} gives it is lost",
                             pair.replaced_line),
                 entry.line});
    }
    // The name's length bounds the depth, which aliases could otherwise raise without end.
    if (!value.pairs.empty() && entry.name.size() <= max_name_length) {
      flatten(value, entry.name + ".", entries);
      continue;
    }
    if (value.kind == YamlNode::Kind::scalar) add_yaml_text(value, entry, entries);
    if (value.kind == YamlNode::Kind::list) {
      for (const YamlNode* item : value.items) add_yaml_text(*item, entry, entries);
    }
    entries.add(std::move(entry));
  }
}

/// yaml-cpp holds hundreds of bytes for each of these marks while it looks for a line's colon.
void refuse_too_many_marks(std::string_view text, const std::filesystem::path& file) {
  const auto marks = std::ranges::count_if(text, [](char letter) {
    return std::string_view("[{,:?").find(letter) != std::string::npos;
  });
  if (static_cast<std::size_t>(marks) > max_yaml_nodes)
    throw core::InputError({file}, "too deep or too large for a parameter file");
}

}  // namespace

Entries read_yaml_entries(const std::filesystem::path& file) {
  const std::string text = core::read_text_file(file, parameter_file_limit);
  refuse_too_many_marks(text, file);
  const FalseBlanks blanks = find_false_blanks(text);
  const auto blanks_error = [&] {
    const auto [line, cause] = blanks.fault();
    return core::InputError({file, line}, cause);
  };
  // A no-break space would become part of a name, and move its key to another block.
  if (!blanks.no_break_lines.empty()) throw blanks_error();

  YamlTree tree(file);
  try {
    std::istringstream stream(text);
    YAML::Parser parser(stream);
    // After some faults the parser gives empty documents without end.
    constexpr int max_documents = 8;
    for (int i = 0; i < max_documents; ++i) parser.HandleNextDocument(tree);
  } catch (const YAML::Exception& error) {
    const int line = error.mark.line + 1;
    if (!blanks.tab_lines.empty() && blanks.tab_lines.front() <= line + 1) throw blanks_error();
    throw core::InputError({file, line}, error.msg);
  }
  if (tree.root() == nullptr || tree.root()->kind != YamlNode::Kind::map)
    throw core::InputError({file, 1}, "expected sections such as general: and imt:");
  Entries entries(file);
  flatten(*tree.root(), "", entries);
  return entries;
}

}  // namespace guardband::api::sharc
