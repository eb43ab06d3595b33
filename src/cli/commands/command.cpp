#include "cli/commands/command.hpp"

#include "guardband/job/section.hpp"

namespace guardband::cli {

double option_number(const std::string& option, const std::string& text, double min, double max) {
  return job::Section::from_settings({job::number(option, {min, max}, "")}, {{option, text, {}}})
      .number(option);
}

std::uint64_t option_count(const std::string& option, const std::string& text, double min,
                           double max) {
  return static_cast<std::uint64_t>(
      job::Section::from_settings({job::whole_number(option, {min, max}, "")}, {{option, text, {}}})
          .whole_number(option));
}

}  // namespace guardband::cli
