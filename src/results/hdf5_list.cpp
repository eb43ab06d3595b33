#include "results/hdf5_list.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "guardband/core/code_page.hpp"
#include "results/byte_planes.hpp"
#include "results/chunks.hpp"

namespace guardband::results::hdf5 {
namespace {

std::size_t chunk_length_of(std::size_t count, std::size_t width) {
  constexpr std::size_t worth_compressing = 1024;
  constexpr std::size_t most_values = 16'384;
  constexpr std::size_t most_bytes = 16 * most_values;
  if (count < worth_compressing) return 0;
  return std::clamp<std::size_t>(most_bytes / width, 1, std::min(count, most_values));
}

}  // namespace

std::size_t stored_width(const std::vector<std::string>& texts) {
  std::size_t width = 1;
  for (const std::string& text : texts)
    width = std::max(width, core::is_utf8(text) ? text.size() : core::valid_utf8(text).size());
  return width;
}

List::List(const Node& group, const std::string& name, Node type, std::size_t count)
    : type_(std::move(type)),
      width_(H5Tget_size(type_.id())),
      count_(count),
      chunk_length_(chunk_length_of(count, width_)),
      dataset_(group.add_dataset(name, type_.id(),
                                 {{count}, chunk_length_ == 0 ? Shape{} : Shape{chunk_length_}})) {}

List List::of_texts(const Node& group, const std::string& name, std::size_t count,
                    std::size_t width) {
  return {group, name, Node::text_type(width), count};
}

void List::append(const std::vector<std::string>& texts) {
  std::string padded(width_ * texts.size(), '\0');
  for (std::size_t i = 0; i < texts.size(); ++i) {
    if (core::is_utf8(texts[i])) {
      texts[i].copy(&padded[i * width_], width_);
    } else {
      core::valid_utf8(texts[i]).copy(&padded[i * width_], width_);
    }
  }
  append_bytes(padded);
}

void List::append_bytes(std::string_view values) {
  if (chunk_length_ == 0) {
    dataset_.write(type_.id(), {{written_count_}, {values.size() / width_}}, values.data());
    written_count_ += values.size() / width_;
    return;
  }
  while (!values.empty()) {
    const std::string_view part = values.substr(0, chunk_length_ * width_ - chunk_.size());
    chunk_ += part;
    values.remove_prefix(part.size());
    if (chunk_.size() == std::min(chunk_length_, count_ - written_count_) * width_) write_chunk();
  }
}

void List::write_chunk() {
  chunk_.resize(chunk_length_ * width_);
  // As `Node::add_dataset` has it, numbers go through the shuffle filter first.
  if (H5Tget_class(type_.id()) != H5T_STRING)
    chunk_ = to_byte_planes(
        std::span(reinterpret_cast<const std::uint64_t*>(chunk_.data()), chunk_length_));
  dataset_.write_chunk({written_count_}, deflated(chunk_));
  written_count_ += chunk_length_;
  chunk_.clear();
}

void add_texts(const Node& group, const std::string& name, const std::vector<std::string>& texts) {
  List::of_texts(group, name, texts.size(), stored_width(texts)).append(texts);
}

}  // namespace guardband::results::hdf5
