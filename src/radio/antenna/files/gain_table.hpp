#pragma once

#include "radio/antenna/files/pattern_file.hpp"

namespace guardband::radio {

/// A CSV file of one cut or of a grid. It uses up the file's text.
[[nodiscard]] PatternPointer read_gain_table(PatternFile& file);

}  // namespace guardband::radio
