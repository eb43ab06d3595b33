#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "results/hdf5_node.hpp"

namespace guardband::results::hdf5 {

/// The most bytes that any of these takes in a file, and at least one.
[[nodiscard]] std::size_t stored_width(const std::vector<std::string>& texts);

/// A new dataset of one dimension, which is filled from its start to its end. It compresses its
/// chunks by itself, several times quicker than HDF5.
class List {
 public:
  template <class Number>
  [[nodiscard]] static List of_numbers(const Node& group, const std::string& name,
                                       std::size_t count) {
    static_assert(sizeof(Number) == number_bytes);
    return {group, name, Node(H5Tcopy(type_of<Number>())), count};
  }
  /// `width` is at least the `stored_width` of them all.
  [[nodiscard]] static List of_texts(const Node& group, const std::string& name, std::size_t count,
                                     std::size_t width);

  [[nodiscard]] const Node& dataset() const { return dataset_; }

  template <class Number>
  void append(std::span<const Number> numbers) {
    append_bytes({reinterpret_cast<const char*>(numbers.data()), numbers.size_bytes()});
  }
  void append(const std::vector<std::string>& texts);

 private:
  static constexpr std::size_t number_bytes = 8;

  List(const Node& group, const std::string& name, Node type, std::size_t count);
  void append_bytes(std::string_view values);
  void write_chunk();

  Node type_;
  std::size_t width_;
  std::size_t count_;
  std::size_t chunk_length_;  ///< 0 if it is too short to be worth compressing.
  Node dataset_;
  std::size_t written_count_ = 0;
  std::string chunk_;  ///< The values of the chunk in hand.
};

void add_texts(const Node& group, const std::string& name, const std::vector<std::string>& texts);

}  // namespace guardband::results::hdf5
