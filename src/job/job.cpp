#include "guardband/job/job.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "guardband/core/code_page.hpp"
#include "guardband/core/lists.hpp"
#include "job/missing_keys.hpp"
#include "job/overrides.hpp"
#include "job/sweep.hpp"
#include "job/toml_text.hpp"
#include "job/usage.hpp"
#include "job/validation.hpp"

namespace guardband::job {
namespace {

std::string read_study_name(const Value& root, const std::vector<Setting>& overrides,
                            const StudyKeys& studies) {
  std::vector<std::string> names;
  for (const auto& [name, keys] : studies) names.push_back(name);
  const Key key = choice("study", names, "");

  std::optional<Value> study;
  if (const Value* given = root.find("study")) study = *given;
  for (const Setting& setting : overrides) {
    if (setting.key == "study") study = parse_value(setting.text, setting.where);
  }
  if (!study) throw core::InputError(root.where, "study is missing; it takes " + describe(key));
  validate(*study, key, "study");
  return study->text;
}

std::size_t count_values(const Value& value) {
  std::size_t count = 1;
  for (const Value& child : value.children) count += count_values(child);
  return count;
}

/// Drops from `common` whatever `other` lacks or has otherwise.
void keep_shared(Value& common, const Value& other) {
  if (common.type == Value::Type::list) {
    if (common.children.size() != other.children.size()) common.children.clear();
    auto twin = other.children.begin();
    for (Value& element : common.children) keep_shared(element, *twin++);
    return;
  }
  common.children.remove_if([&](Value& child) {
    const Value* twin = other.find(child.key);
    if (twin == nullptr) return true;
    if (child.children.empty() || child.type != twin->type) {
      return value_toml(child) != value_toml(*twin);
    }
    keep_shared(child, *twin);
    return false;
  });
}

/// Adds to `given` the defaults and preset values that were read.
void add_read_defaults(Value& given, const Value& read) {
  if (given.type != read.type) return;
  if (given.type == Value::Type::list) {
    if (given.children.size() != read.children.size()) return;
    auto twin = read.children.begin();
    for (Value& element : given.children) add_read_defaults(element, *twin++);
    return;
  }
  for (const Value& child : read.children) {
    if (Value* own = given.find(child.key)) {
      add_read_defaults(*own, child);
    } else if (child.type == Value::Type::table && !is_number_range(child)) {
      Value table;
      add_read_defaults(table, child);
      if (!table.children.empty()) given.put(child.key, std::move(table));
    } else if (child.origin != Value::Origin::user && child.was_read) {
      given.put(child.key, child);
    }
  }
}

void mark_as_read(Value& value) {
  value.was_read = true;
  for (Value& child : value.children) mark_as_read(child);
}

/// A key that an override has set is no longer sought.
void pin_unknown(const std::string& key, Value& root) {
  const Value* solve = root.find("solve");
  const Value* sought = solve != nullptr ? solve->find("key") : nullptr;
  if (sought != nullptr && sought->text == key) root.erase("solve");
}

}  // namespace

Key code_page_key() {
  return text("code_page",
              "The code page of files that are not UTF-8, such as Windows-1251. By default it is "
              "Windows-1252, with a warning");
}

Keys common_keys() {
  return {text("study", "The kind of study"),
          text("title", "A heading for the summary and the report"), code_page_key(), solve_key()};
}

struct Job::State {
  Value root;
  Sweep sweep{root};
  std::string study{};
  std::string title{};
  std::string code_page{};
  std::vector<std::string> readings{};
  std::shared_ptr<const Keys> keys{};
  std::optional<Value> read_by_all{};
  Usage usage{};
  std::vector<std::string> warnings{};
  std::vector<std::string> assumptions{};
  std::vector<NotedCorrection> corrections{};
  StudyKeys studies{};
  std::size_t unshared_count = 0;  ///< Of the values that have been dropped from `read_by_all`.
};

Job::Job(std::string_view toml, const std::filesystem::path& file,
         const std::vector<Setting>& overrides, const StudyKeys& studies)
    : state_(new State{parse_toml(toml, file)}) {
  State& job = *state_;
  job.studies = studies;
  job.study = read_study_name(job.root, overrides, studies);
  job.keys = std::make_shared<const Keys>(joined(common_keys(), studies.find(job.study)->second()));

  constexpr std::string_view sweep_prefix = "sweep.";
  for (const Setting& setting : overrides) {
    Value value = parse_value(setting.text, setting.where);
    if (setting.key.starts_with(sweep_prefix)) {
      std::string key = setting.key.substr(sweep_prefix.size());
      std::erase(key, '"');
      job.sweep.add(key, value);
    } else {
      job.sweep.pin(setting.key);
      pin_unknown(setting.key, job.root);
      assign(job.root, *job.keys, setting.key, std::move(value));
    }
  }

  // So that a misspelt [sweep] is told what it is near.
  const Keys with_sweep = joined(*job.keys, {table("sweep", {}, ""), tables("case", {}, "")});
  validate_table(job.root, with_sweep, "");
  Value& study = *job.root.find("study");
  study.text = job.study;
  study.was_read = true;
  if (Value* title = job.root.find("title")) {
    job.title = title->text;
    title->was_read = true;
  }
  if (Value* code_page = job.root.find("code_page")) {
    job.code_page = code_page->text;
    code_page->was_read = true;
    const core::CodePageScope known(job.code_page, code_page->where);
  }
}

Job Job::with_text(std::string_view toml, const std::filesystem::path& file) const {
  return {toml, file, {}, state_->studies};
}

const std::string& Job::study() const { return state_->study; }
const std::string& Job::title() const { return state_->title; }

std::size_t Job::case_count() const { return state_->sweep.case_count(); }
std::vector<std::string> Job::swept_keys() const { return state_->sweep.keys(); }

std::vector<SweptValue> Job::swept_values(std::size_t case_index) const {
  return state_->sweep.values(case_index);
}

void Job::read_case(std::size_t case_index, const std::function<void(const Section&)>& reader) {
  core::add_new(state_->warnings, read_amended(
                                      case_index, [](Value& /*root*/) {}, reader)
                                      ->warnings);
}

std::optional<Unknown> Job::unknown(std::size_t case_index) const {
  const State& job = *state_;
  if (job.root.find("solve") == nullptr && !job.sweep.sets(case_index, "solve"))
    return std::nullopt;
  const auto document = std::make_shared<Document>(Document{job.root, job.keys});
  job.sweep.apply(case_index, document->root, *job.keys);
  const Section solve = Section(document).table("solve");
  Unknown found = read_unknown(solve, *job.keys);
  if (job.sweep.sets(case_index, found.key))
    solve.fail("key", found.key + " is swept too, or set by a [[case]]");
  return found;
}

std::vector<std::string> Job::read_trial(std::size_t case_index, const Unknown& unknown,
                                         double value,
                                         const std::function<void(const Section&)>& reader) {
  const Value* placed = nullptr;
  const auto amend = [&](Value& root) {
    mark_as_read(*root.find("solve"));
    placed = &assign(root, *state_->keys, unknown.key,
                     {.type = unknown.is_whole ? Value::Type::whole_number : Value::Type::number,
                      .whole_number = std::llround(value),
                      .number = value,
                      .where = unknown.where});
  };
  const std::shared_ptr<Document> document = read_amended(case_index, amend, reader);
  if (!placed->was_read)
    throw core::InputError(
        unknown.where, fmt::format("solve.key: {} has no effect with these settings", unknown.key));
  return document->warnings;
}

std::shared_ptr<Document> Job::read_amended(std::size_t case_index,
                                            const std::function<void(Value& root)>& amend,
                                            const std::function<void(const Section&)>& reader) {
  State& job = *state_;
  const auto new_document = [&] {
    auto made = std::make_shared<Document>(Document{job.root, job.keys});
    job.sweep.apply(case_index, made->root, *job.keys);
    amend(made->root);
    return made;
  };
  const core::CodePageScope code_page(job.code_page);
  std::shared_ptr<Document> document = new_document();
  try {
    reader(Section(document));
  } catch (const MissingKey&) {
    throw core::InputError(Guesses::find_all(job.root.where.file, [&](Guesses& guesses) {
      const std::shared_ptr<Document> again = new_document();
      again->guesses = &guesses;
      reader(Section(again));
    }));
  } catch (const core::InputError& error) {
    if (document->suspicions.empty()) throw;
    throw core::InputError(
        fmt::format("{}\nThat may be why: {}", document->suspicions.front(), error.what()));
  }

  document->count_reads_of_copies();
  job.usage.add(document->root, *job.keys);
  core::add_new(document->warnings, code_page.warnings());
  core::add_new(job.readings, document->readings);
  core::add_new(job.assumptions, document->assumptions);
  core::add_new(job.corrections, document->corrections);
  if (job.read_by_all) {
    const std::size_t count_before = count_values(*job.read_by_all);
    keep_shared(*job.read_by_all, document->root);
    job.unshared_count += count_before - count_values(*job.read_by_all);
  } else {
    job.read_by_all = document->root;
  }
  return document;
}

std::string Job::resolved_toml() const {
  Value resolved = state_->root;
  if (state_->read_by_all) add_read_defaults(resolved, *state_->read_by_all);
  state_->sweep.write_into(resolved, *state_->keys);
  return document_toml(resolved);
}

void Job::warn(std::string message) { core::add_new(state_->warnings, {std::move(message)}); }

std::vector<std::string> Job::warnings() const {
  std::vector<std::string> all = state_->usage.warnings();
  all.insert(all.begin(), state_->warnings.begin(), state_->warnings.end());
  return all;
}

const std::vector<std::string>& Job::assumptions() const { return state_->assumptions; }

const std::vector<std::string>& Job::readings() const { return state_->readings; }

std::size_t Job::note_count() const {
  const State& job = *state_;
  return job.warnings.size() + job.assumptions.size() + job.corrections.size() +
         job.readings.size() + job.usage.fact_count() + job.unshared_count;
}

const std::vector<NotedCorrection>& Job::corrections() const { return state_->corrections; }

}  // namespace guardband::job
