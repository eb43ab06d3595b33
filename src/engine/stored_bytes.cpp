#include "engine/stored_bytes.hpp"

#include <exception>
#include <fstream>
#include <map>
#include <mutex>
#include <optional>

#include "engine/scratch_file.hpp"

namespace guardband::engine {
namespace {

struct Extent {
  std::streamoff offset = 0;
  std::size_t capacity = 0;
};

/// The scratch file of the process. It is open only while it holds something.
class Shelf {
 public:
  static Shelf& of_process() {
    static Shelf shelf;
    return shelf;
  }

  /// Gives nothing if the bytes are to stay in memory.
  std::optional<Extent> put(const std::string& bytes) {
    const std::scoped_lock lock(mutex_);
    if (!failure_ && bytes_in_memory_ + bytes.size() > StoredBytes::memory_mb << 20) {
      try {
        return write(bytes);
      } catch (const std::exception&) {
        failure_ = std::current_exception();
        file_.clear();
      }
    }
    bytes_in_memory_ += bytes.size();
    return std::nullopt;
  }

  std::string read(Extent extent, std::size_t size) {
    std::string bytes(size, '\0');
    const std::scoped_lock lock(mutex_);
    check_scratch_file(file_.seekg(extent.offset).read(bytes.data(), std::ssize(bytes)));
    return bytes;
  }

  void release(std::optional<Extent> extent, std::size_t size) {
    const std::scoped_lock lock(mutex_);
    if (!extent) {
      bytes_in_memory_ -= size;
    } else if (--extent_count_ > 0) {
      free_offsets_.emplace(extent->capacity, extent->offset);
    } else {
      file_ = {};
      free_offsets_.clear();
      file_size_ = 0;
    }
  }

  void report_failure() {
    const std::scoped_lock lock(mutex_);
    if (failure_) std::rethrow_exception(failure_);
  }

  void forget_failure() {
    const std::scoped_lock lock(mutex_);
    failure_ = nullptr;
  }

 private:
  Extent write(const std::string& bytes) {
    if (!file_.is_open()) file_ = open_scratch_file();
    Extent extent{file_size_, bytes.size()};
    const auto gap = free_offsets_.lower_bound(bytes.size());
    const bool fits_gap = gap != free_offsets_.end() && gap->first <= 2 * bytes.size();
    if (fits_gap) extent = {gap->second, gap->first};
    check_scratch_file(file_.seekp(extent.offset).write(bytes.data(), std::ssize(bytes)));
    if (fits_gap) {
      free_offsets_.erase(gap);
    } else {
      file_size_ += std::ssize(bytes);
    }
    ++extent_count_;
    return extent;
  }

  std::mutex mutex_;
  std::size_t bytes_in_memory_ = 0;
  std::fstream file_;
  std::streamoff file_size_ = 0;
  std::size_t extent_count_ = 0;
  std::multimap<std::size_t, std::streamoff> free_offsets_;  ///< By their capacity.
  std::exception_ptr failure_;
};

}  // namespace

struct StoredBytes::Place {
  explicit Place(std::string given) : size(given.size()), extent(Shelf::of_process().put(given)) {
    if (!extent) bytes = std::move(given);
  }
  Place(const Place&) = delete;
  Place& operator=(const Place&) = delete;
  ~Place() { Shelf::of_process().release(extent, size); }

  std::size_t size;
  std::optional<Extent> extent;
  std::string bytes;
};

StoredBytes::StoredBytes(std::string bytes) : place_(std::make_shared<Place>(std::move(bytes))) {}

std::string StoredBytes::read() const {
  if (!place_) return "";
  return place_->extent ? Shelf::of_process().read(*place_->extent, place_->size) : place_->bytes;
}

std::size_t StoredBytes::size() const { return place_ ? place_->size : 0; }

void report_scratch_failure() { Shelf::of_process().report_failure(); }
void forget_scratch_failure() { Shelf::of_process().forget_failure(); }

}  // namespace guardband::engine
