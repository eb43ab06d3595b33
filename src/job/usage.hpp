#pragma once

#include <map>
#include <string>
#include <vector>

#include "job/value.hpp"

namespace guardband::job {

/// Which of the keys that the user gave were read, over any number of cases.
class Usage {
 public:
  void add(const Value& table, const Keys& keys, const std::string& prefix = "");

  /// One for each key that was never read, or for its table if none of that was.
  [[nodiscard]] std::vector<std::string> warnings() const;

  /// It grows whenever `add` meets a new key, or one that is read for the first time.
  [[nodiscard]] std::size_t fact_count() const;

 private:
  struct Use {
    core::Location where;
    std::string table;
    bool was_read = false;
  };
  std::map<std::string, Use> uses_;
};

}  // namespace guardband::job
