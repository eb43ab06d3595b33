#pragma once

// The few things that a result needs of HDF5's C interface. Failures throw Hdf5Error. Text is made
// valid UTF-8 as it is written.

#include <hdf5.h>

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace guardband::results::hdf5 {

class Hdf5Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Starts the library, silent and with no shutdown of its own.
void start();

using Shape = std::vector<hsize_t>;

enum class Access { create, read, update, update_together };

struct Layout {
  Shape shape;
  Shape chunk{};  ///< If not empty, it is compressed in chunks of this shape.
  /// For a dataset of floats, which holds NaN where nothing is written.
  enum class Gaps { none, take_no_space, are_reserved } gaps = Gaps::none;
};

/// A part of a dataset. If it is empty, the call only keeps the other ranks company.
struct Slice {
  Shape start;
  Shape count;
};

template <class Number>
[[nodiscard]] hid_t type_of() {
  if constexpr (std::is_same_v<Number, double>) return H5T_NATIVE_DOUBLE;
  if constexpr (std::is_same_v<Number, std::uint64_t>) return H5T_NATIVE_UINT64;
  if constexpr (std::is_same_v<Number, std::int32_t>) return H5T_NATIVE_INT32;
  throw std::logic_error("no HDF5 type is declared for this number");
}

/// A file, a group or a dataset.
class Node {
 public:
  [[nodiscard]] static Node open_file(const std::filesystem::path& path, Access access);
  /// Of a file that was written, so that a failure to flush it is seen. Drop all else first.
  void close();
  /// Leaves it open for good. Closing is collective, so a rank that fails alone must not try.
  void abandon() { *id_ = -1; }

  [[nodiscard]] Node add_group(const std::string& name) const;
  [[nodiscard]] Node add_dataset(const std::string& name, hid_t type, const Layout& layout) const;
  void add_text(const std::string& name, const std::string& text) const;

  [[nodiscard]] bool has(const std::string& name) const;
  [[nodiscard]] Node child(const std::string& name) const;
  [[nodiscard]] std::vector<std::string> child_names() const;

  void set(const std::string& attribute, const std::string& text) const;
  void set(const std::string& attribute, double number) const;
  void set(const std::string& attribute, std::int64_t number) const;
  [[nodiscard]] bool has_attribute(const std::string& attribute) const;
  [[nodiscard]] std::string text(const std::string& attribute) const;
  [[nodiscard]] double number(const std::string& attribute) const;
  [[nodiscard]] std::int64_t whole_number(const std::string& attribute) const;

  [[nodiscard]] Shape shape() const;
  void write(hid_t type, const Slice& slice, const void* values, bool is_collective = false) const;
  /// `chunk` has been through the dataset's filters.
  void write_chunk(const Shape& start, std::string_view chunk) const;
  void read(hid_t type, const Slice& slice, void* values) const;
  [[nodiscard]] std::vector<std::string> texts() const;
  template <class Number>
  [[nodiscard]] std::vector<Number> numbers() const {
    std::vector<Number> values(element_count(sizeof(Number)));
    read(type_of<Number>(), {Shape(shape().size(), 0), shape()}, values.data());
    return values;
  }

 private:
  friend class List;

  explicit Node(hid_t id);
  [[nodiscard]] hid_t id() const { return *id_; }
  /// Refuses a dataset that claims far more than the file can hold.
  [[nodiscard]] std::size_t element_count(std::size_t element_bytes) const;
  void write_attribute(const std::string& attribute, hid_t type, const void* value) const;
  void read_attribute(const std::string& attribute, hid_t type, void* value) const;
  [[nodiscard]] Node open_attribute(const std::string& attribute) const;
  [[nodiscard]] static Node text_type(std::size_t bytes);
  [[nodiscard]] static Node space_of(const Shape& shape);
  [[nodiscard]] std::pair<Node, Node> spaces_of(const Slice& slice) const;

  std::shared_ptr<hid_t> id_;
};

}  // namespace guardband::results::hdf5
