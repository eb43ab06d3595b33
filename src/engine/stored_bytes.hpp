#pragma once

#include <cstddef>
#include <memory>
#include <string>

namespace guardband::engine {

/// Bytes that are put aside for later. A process keeps the first `memory_mb` of them in memory, and
/// the others in one scratch file. Copies share the bytes, and any thread may make or read them.
class StoredBytes {
 public:
  static constexpr std::size_t memory_mb = 32;

  StoredBytes() = default;
  /// If the scratch file fails, they stay in memory, so that the work can still be saved.
  explicit StoredBytes(std::string bytes);

  [[nodiscard]] std::string read() const;
  [[nodiscard]] std::size_t size() const;

 private:
  struct Place;
  std::shared_ptr<const Place> place_;
};

/// Throws if the scratch file has failed since `forget_scratch_failure`.
void report_scratch_failure();
void forget_scratch_failure();

}  // namespace guardband::engine
