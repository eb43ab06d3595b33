#include "api/cases_file.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace guardband::api {
namespace {

geo::Quantities quantities_of(const job::Keys& keys) {
  geo::Quantities quantities;
  for (const job::Key& key : keys) {
    geo::Quantity& quantity = quantities.emplace_back(geo::Quantity{key.name});
    const geo::Unit* unit = quantity.unit();
    if (unit == nullptr || key.kind != job::Kind::number) continue;
    quantity.names = core::fold_name(key.name.substr(0, key.name.size() - unit->name.size()));
    if (quantity.names == "freq") quantity.names += " frequency";
  }
  return quantities;
}

const job::Key* key_named(const job::Keys& keys, std::string_view name) {
  const auto found = std::ranges::find(keys, name, &job::Key::name);
  return found == keys.end() ? nullptr : &*found;
}

}  // namespace

CasesReader::CasesReader(const Calculator& calculator, const CasesFile& cases,
                         const job::Section& listener)
    : calculator_(calculator),
      keeps_other_columns_(cases.keeps_other_columns),
      folder_(cases.path == "-" ? "" : cases.path.parent_path()),
      table_(geo::TableFile(cases.path == "-" ? "/dev/stdin" : cases.path, listener)
                 .read_table(quantities_of(calculator.keys))) {
  const geo::Quantities quantities = quantities_of(calculator.keys);
  const std::vector<std::string>& headings = table_.headings();
  for (std::size_t column = 0; column < headings.size(); ++column) {
    const Meaning meaning = meaning_of(column, quantities);
    const auto twin = std::ranges::find(meanings_, meaning.key, &Meaning::key);
    if (twin != meanings_.end() && !meaning.key.empty()) {
      throw core::InputError(table_.header_location(),
                             fmt::format(R"(the columns "{}" and "{}" mean the same; keep one)",
                                         headings[twin - meanings_.begin()], headings[column]));
    }
    meanings_.push_back(meaning);
    if (is_input(meaning.key) && !meaning.key.ends_with("_deg"))
      geo::warn_of_thousands_point(table_, column, nullptr, listener);
  }
  geo::warn_of_commented_rows(table_, listener);

  std::vector<std::string> doubtful;
  for (const CaseCell& cell : row(0)) {
    const std::string& key = cell.setting.key;
    if (cell.is_input || geo::is_label(key)) continue;
    // A misspelt key mostly starts as the right one does.
    const std::string start = core::fold_name(key).substr(0, 4);
    if (geo::might_be_quantity(key) ||
        core::fold_name(job::nearest(key, job::names_of(calculator_.keys))).starts_with(start))
      doubtful.push_back(fmt::format("\"{:.40}\"", key));
  }
  if (!doubtful.empty())
    listener.warn_at(
        table_.header_location(),
        fmt::format("these columns may hold quantities, but are only passed through: {}",
                    core::listed(doubtful)));
}

CasesReader::Meaning CasesReader::meaning_of(std::size_t column,
                                             const geo::Quantities& quantities) const {
  const std::string& heading = table_.headings()[column];
  // That is how pandas heads its index.
  if (column == 0 &&
      ((heading.empty() && !table_.headings().back().empty()) || heading == "Unnamed: 0"))
    return {"index"};
  for (const geo::Quantity& quantity : quantities) {
    if (core::fold_name(heading) == core::fold_name(quantity.key)) return {quantity.key};
  }
  for (const geo::Quantity& quantity : quantities) {
    const std::optional<geo::HeadingMatch> found =
        quantity.names.empty() ? std::nullopt : geo::match(heading, quantity);
    if (found && found->unit != nullptr)
      return {quantity.key, found->unit == quantity.unit() ? nullptr : found->unit};
  }
  return {heading};
}

bool CasesReader::is_input(const std::string& key) const {
  if (key_named(calculator_.keys, key.substr(0, key.find('.'))) != nullptr) return true;
  // Any other column is refused unless it is asked for, as it may be a misspelt key.
  return !geo::is_label(key) && !keeps_other_columns_;
}

std::vector<CaseCell> CasesReader::row(std::size_t index) const {
  std::vector<job::Setting> settings;
  for (std::size_t column = 0; column < meanings_.size(); ++column) {
    const auto& [key, unit] = meanings_[column];
    std::string text =
        is_input(key) ? table_.plain_text(index, column) : std::string(table_.cell(index, column));
    if (key.empty() && !text.empty()) table_.fail(index, column, "its column has no heading");
    if (unit != nullptr && !text.empty())
      text = fmt::format("{:.14g}",
                         unit->converted(table_.number(index, column), *geo::unit_of_key(key)));
    if (!key.empty()) settings.push_back({key, std::move(text), table_.location(index)});
  }
  if (calculator_.translate_row) settings = calculator_.translate_row(std::move(settings));

  std::vector<CaseCell> cells;
  for (job::Setting& setting : settings) {
    const job::Key* key = key_named(calculator_.keys, setting.key);
    const bool may_be_file =
        key != nullptr && (key->kind == job::Kind::path ||
                           std::ranges::count(key->children, job::Kind::path, &job::Key::kind) > 0);
    if (key == nullptr && is_input(setting.key) && !setting.text.empty() &&
        setting.key.find('.') == std::string::npos) {
      throw core::InputError(
          setting.where,
          fmt::format("unknown key {:.80}; the nearest valid key is {}. --keep-columns passes such "
                      "a column through",
                      setting.key, job::nearest(setting.key, job::names_of(calculator_.keys))));
    }
    std::error_code absent;
    if (may_be_file && !setting.text.empty() &&
        std::filesystem::exists(folder_ / setting.text, absent))
      setting.text = folder_ / setting.text;
    cells.push_back({setting, is_input(setting.key)});
  }
  std::ranges::stable_sort(cells, {}, [&](const CaseCell& cell) {
    return cell.is_input ? std::ranges::find(calculator_.keys, cell.setting.key, &job::Key::name) -
                               calculator_.keys.begin()
                         : -1;
  });
  return cells;
}

}  // namespace guardband::api
