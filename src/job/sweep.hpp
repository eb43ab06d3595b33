#pragma once

#include <string>
#include <vector>

#include "guardband/job/job.hpp"
#include "job/value.hpp"

namespace guardband::job {

/// The cases of a job: the entries of [[case]], times the values of each key under [sweep].
class Sweep {
 public:
  /// Takes [sweep] and [[case]] out of the job's root.
  explicit Sweep(Value& root);

  /// Sweeps one more key, or gives a swept key other values.
  void add(const std::string& key, const Value& values);
  /// Stops varying a key, because an override has set it.
  void pin(const std::string& key);

  /// Whether a case sets this key, or one within it.
  [[nodiscard]] bool sets(std::size_t case_index, const std::string& key) const;

  /// Throws past Job::max_cases.
  [[nodiscard]] std::size_t case_count() const;
  [[nodiscard]] std::vector<std::string> keys() const;
  [[nodiscard]] std::vector<SweptValue> values(std::size_t case_index) const;

  void apply(std::size_t case_index, Value& root, const Keys& declared) const;
  /// Puts [sweep] and [[case]] back, with the paths in them made absolute.
  void write_into(Value& root, const Keys& declared) const;

 private:
  struct Axis {
    std::string key;
    std::vector<Value> values;
    bool is_numeric = false;  ///< A column has one type, so a number among words is a word.
  };

  /// The chosen entry of [[case]], then the chosen value of each axis.
  [[nodiscard]] std::vector<std::size_t> choices(std::size_t case_index) const;

  std::vector<Value> named_cases_;  ///< Tables of dotted keys, each with its name as its key.
  std::vector<Axis> axes_;
};

}  // namespace guardband::job
