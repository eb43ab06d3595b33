// The .ant files of Radio Mobile: a level for each degree, and nothing else.

#include "radio/antenna/files/plane_cuts.hpp"

namespace guardband::radio {

bool is_radio_mobile(const PatternFile& file) {
  // A table without a header, such as "0,30", could pass for numbers with decimal commas.
  constexpr int telling_lines = 20;
  int count = 0;
  for (TextLines lines = file.first_lines(); count < telling_lines && lines.next(); ++count) {
    if (!parse_written_number(lines.line())) return false;
  }
  return count == telling_lines;
}

PlaneCuts read_radio_mobile(const PatternFile& file) {
  constexpr std::size_t turn = 360;
  std::vector<double> levels_db;
  for (TextLines lines = file.lines(); lines.next();) {
    const double given_db = parse_written_number(lines.line()).value_or(std::nan(""));
    if (!(abs(given_db) <= 300.0))
      lines.fail(fmt::format("\"{:.20}\" is not a number from -300 to 300", lines.line()));
    levels_db.push_back(given_db);
  }
  const std::size_t count = levels_db.size();
  const int version = count == turn ? 1 : count == 540 || count == 541 ? 2 : count == 720 ? 3 : 0;
  if (version == 0) {
    file.fail(fmt::format(
        "has {} values and no header; a file of Radio Mobile has 360, 540, 541 or 720", count));
  }

  PlaneCuts cuts{.remarks = {fmt::format("read as Radio Mobile V{}", version)}};
  for (std::size_t i = 0; i < count; ++i) {
    const auto step_deg = static_cast<double>(i % turn);
    if (i < turn) {
      cuts.horizontal.emplace(step_deg, levels_db[i]);
    } else {
      cuts.vertical.emplace(step_deg - 90.0, levels_db[i]);  // From the zenith, down the front.
    }
  }
  if (make_relative(file, cuts) && std::ranges::max(levels_db) > 1.0) {
    file.assume("its values are positive, so they are losses below the peak");
  }
  return cuts;
}

}  // namespace guardband::radio
