#pragma once

// The HDF5 file of docs/result-format.md.

#include <cstdint>
#include <filesystem>
#include <functional>
#include <iosfwd>
#include <memory>
#include <string>
#include <vector>

#include "guardband/core/revision.hpp"
#include "guardband/results/findings.hpp"

namespace guardband::results {

inline constexpr int result_format_version = 1;

struct RunRecord {
  std::string study;
  std::string title;
  std::string job;
  std::string kernel;
  std::string instruction_set;
  std::int64_t ranks = 1;
  std::int64_t threads = 1;
  double elapsed_s = 0.0;
  std::vector<std::string> summary{};
  std::vector<std::string> warnings{};
  std::int64_t model_revision = core::model_revision;  ///< The oldest that computed any of it.
};

struct StoredTable {
  Table table;
  std::size_t swept_columns = 0;
};

template <class Finding>
struct OfCase {
  std::size_t case_index = 0;
  Finding finding;
};

/// The findings of all cases, joined.
struct Result {
  RunRecord run;
  std::vector<StoredTable> tables{};
  std::vector<OfCase<Distribution>> distributions{};
  std::vector<OfCase<Map>> maps{};
  std::istream* state = nullptr;  ///< The engine's own bytes, if any.
};

/// Reads a result. All its members throw core::InputError if the file is not a whole one.
class ResultFile {
 public:
  explicit ResultFile(const std::filesystem::path& path);

  [[nodiscard]] RunRecord run() const;
  [[nodiscard]] std::vector<std::string> table_names() const;
  [[nodiscard]] StoredTable table(const std::string& name) const;
  [[nodiscard]] std::vector<OfCase<Distribution>> distributions() const;
  /// They keep the file open.
  [[nodiscard]] std::vector<OfCase<Map>> maps() const;
  void copy_state(std::ostream& out) const;

 private:
  struct Open;
  std::shared_ptr<const Open> open_;
};

}  // namespace guardband::results
