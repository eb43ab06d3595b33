#include "radio/spectrum/touchstone.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <sstream>
#include <string>

#include "guardband/core/error.hpp"
#include "guardband/core/maths.hpp"
#include "guardband/core/text_file.hpp"

namespace guardband::radio {
namespace {

class TouchstoneReader {
 public:
  explicit TouchstoneReader(const std::filesystem::path& file) : where_{file.string()} {}

  std::vector<Transmission> read(const std::string& text) {
    std::istringstream lines(text);
    for (std::string line; !is_done_ && std::getline(lines, line);) {
      ++where_.line;
      line.erase(std::min(line.find('!'), line.size()));
      line.erase(0, line.find_first_not_of(" \t\r"));
      for (char& letter : line) {
        if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
      }
      if (line.starts_with('#')) {
        read_options(line.substr(1));
      } else if (line.starts_with('[')) {
        read_keyword(line);
      } else if (is_in_data_ && !line.empty()) {
        read_data(line);
      }
    }
    if (!record_.empty()) fail("the last frequency lacks some of its values");
    if (points_.empty()) fail("there are no network data");
    return points_;
  }

 private:
  [[noreturn]] void fail(std::string_view cause) const { throw core::InputError(where_, cause); }

  void read_options(const std::string& line) {
    if (has_options_) return;  // the format ignores all but the first
    has_options_ = true;
    const std::map<std::string, double> units{
        {"hz", 1e-6}, {"khz", 1e-3}, {"mhz", 1}, {"ghz", 1e3}};
    std::istringstream words(line);
    for (std::string word; words >> word;) {
      if (units.contains(word)) {
        unit_mhz_ = units.at(word);
      } else if (word == "db" || word == "ma" || word == "ri") {
        format_ = word;
      } else if (word == "r") {
        words >> word;
      } else if (word != "s") {
        fail(fmt::format("cannot use the option \"{}\": S-parameters as DB, MA or RI are needed",
                         word));
      }
    }
  }

  void read_keyword(const std::string& line) {
    const std::size_t end = line.find(']');
    if (end == std::string::npos) fail("a keyword lacks its ]");
    const std::string keyword = line.substr(1, end - 1);
    std::string argument;
    std::istringstream(line.substr(end + 1)) >> argument;
    if (keyword == "number of ports" && argument != "2") fail("a filter has two ports");
    if (keyword == "two-port data order") s12_is_first_ = argument == "12_21";
    if (keyword == "matrix format") is_full_matrix_ = argument == "full";
    has_keywords_ = true;
    is_in_data_ = keyword == "network data";
    is_done_ = keyword == "noise data" || keyword == "end";
  }

  void read_data(const std::string& line) {
    if (!has_options_) fail("expected the option line, such as \"# MHz S DB R 50\"");
    const bool starts_record = record_.empty();
    std::istringstream words(line);
    for (std::string word; words >> word;) {
      const std::optional<double> number = core::parse_number(word);
      if (!number || !std::isfinite(*number)) fail(fmt::format("\"{}\" is not a number", word));
      record_.push_back(*number);
    }
    const double freq_mhz = record_.front() * unit_mhz_;
    if (starts_record && !points_.empty() && freq_mhz <= points_.back().freq_mhz) {
      // In version 1 this is all that marks the start of the noise parameters.
      if (record_.size() != 5) fail("the frequencies must rise");
      record_.clear();
      is_done_ = true;
      return;
    }
    const std::size_t size = is_full_matrix_ ? 9 : 7;
    if (record_.size() > size || (!has_keywords_ && record_.size() < size)) {
      fail(fmt::format("{} values where a two-port file has {}", record_.size(), size));
    }
    if (record_.size() < size) return;
    const std::size_t s21 = is_full_matrix_ && s12_is_first_ ? 5 : 3;
    const double magnitude =
        format_ == "ri" ? std::hypot(record_[s21], record_[s21 + 1]) : abs(record_[s21]);
    constexpr double deepest = 1e-15;  // stands for a perfect null
    points_.push_back({freq_mhz,
                       format_ == "db" ? max(record_[s21], 20.0 * log10(deepest))
                                       : 20.0 * log10(max(magnitude, deepest)),
                       where_.line});
    record_.clear();
  }

  core::Location where_;
  bool has_options_ = false;
  bool has_keywords_ = false;  // as in version 2, which lets a record span lines
  bool is_in_data_ = true;
  bool is_done_ = false;
  bool is_full_matrix_ = true;
  bool s12_is_first_ = false;
  double unit_mhz_ = 1e3;
  std::string format_ = "ma";
  std::vector<double> record_;
  std::vector<Transmission> points_;
};

}  // namespace

std::vector<Transmission> read_touchstone(const std::filesystem::path& file) {
  return TouchstoneReader(file).read(core::read_text_file(file));
}

}  // namespace guardband::radio
