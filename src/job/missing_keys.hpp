#pragma once

// Which keys a job needs is known only to its study's reader. To report all that are missing at
// once, that reader is run on with a guess for each.

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "job/value.hpp"

namespace guardband::job {

class MissingKey : public core::InputError {
 public:
  using InputError::InputError;
};

class Guesses {
 public:
  /// Notes a missing key of the table of this name. Throws if nothing can stand in for it.
  [[nodiscard]] Value guess(const Key& key, const std::string& table, std::string message);

  /// Runs `read` until it gets through, or for a few times, and says all that it found missing.
  /// `file` starts that message.
  [[nodiscard]] static std::string find_all(const std::string& file,
                                            const std::function<void(Guesses&)>& read);

 private:
  struct Missing {
    std::string name;
    std::string table;
    std::string message;
    bool is_choice;
    bool is_certain;  ///< If not, it may be needed only because of a guessed choice.
  };

  /// Takes the next guess for the key that this failure names, or else for each key in turn.
  void try_another(std::string_view failure, std::size_t attempt);

  std::vector<Missing> missing_;
  std::map<std::string, std::size_t> tries_;
};

}  // namespace guardband::job
