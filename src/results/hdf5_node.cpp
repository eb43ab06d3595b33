#include "results/hdf5_node.hpp"

#include <mpi.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

#include "guardband/core/code_page.hpp"

namespace guardband::results::hdf5 {
namespace {

/// HDF5 puts the system's own words, where there are any, after "error message = ".
std::string innermost_cause() {
  std::string cause = "HDF5 gives no cause";
  const auto keep_first = [](unsigned depth, const H5E_error2_t* error, void* kept) -> herr_t {
    if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(kept) = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_first, &cause);
  constexpr std::string_view marker = "error message = '";
  const std::size_t found = cause.find(marker);
  if (found == std::string::npos) return cause;
  const std::size_t start = found + marker.size();
  return cause.substr(start, cause.find('\'', start) - start);
}

template <class Status>
Status checked(Status status) {
  if (status < 0) throw Hdf5Error(innermost_cause());
  return status;
}

std::string up_to_zero(std::string_view padded) {
  return std::string(padded.substr(0, padded.find('\0')));
}

}  // namespace

void start() {
  // At exit HDF5 would try again to close a file that it could not flush, and crash.
  H5dont_atexit();
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

Node::Node(hid_t id)
    : id_(new hid_t(checked(id)), [](const hid_t* owned) {
        if (*owned >= 0) H5Idec_ref(*owned);
        delete owned;
      }) {}

Node Node::open_file(const std::filesystem::path& path, Access access) {
  start();
  const Node properties(H5Pcreate(H5P_FILE_ACCESS));
  // The format of HDF5 1.8 has checksums, and attributes of any length.
  checked(H5Pset_libver_bounds(properties.id(), H5F_LIBVER_V18, H5F_LIBVER_V18));
  // Many cluster file systems have no locks, and a finished result never changes.
  checked(H5Pset_file_locking(properties.id(), false, true));
  if (access == Access::update_together) {
    checked(H5Pset_fapl_mpio(properties.id(), MPI_COMM_WORLD, MPI_INFO_NULL));
    checked(H5Pset_all_coll_metadata_ops(properties.id(), true));
  }
  if (access == Access::create)
    return Node(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, properties.id()));
  return Node(H5Fopen(path.c_str(), access == Access::read ? H5F_ACC_RDONLY : H5F_ACC_RDWR,
                      properties.id()));
}

void Node::close() { checked(H5Fclose(std::exchange(*id_, -1))); }

Node Node::text_type(std::size_t bytes) {
  Node type(H5Tcopy(H5T_C_S1));
  checked(H5Tset_size(type.id(), std::max<std::size_t>(bytes, 1)));
  checked(H5Tset_cset(type.id(), H5T_CSET_UTF8));
  checked(H5Tset_strpad(type.id(), H5T_STR_NULLPAD));
  return type;
}

Node Node::space_of(const Shape& shape) {
  return Node(shape.empty()
                  ? H5Screate(H5S_SCALAR)
                  : H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr));
}

Node Node::add_group(const std::string& name) const {
  return Node(H5Gcreate2(id(), name.c_str(), H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
}

Node Node::add_dataset(const std::string& name, hid_t type, const Layout& layout) const {
  const Node properties(H5Pcreate(H5P_DATASET_CREATE));
  if (!layout.chunk.empty()) {
    checked(
        H5Pset_chunk(properties.id(), static_cast<int>(layout.chunk.size()), layout.chunk.data()));
    if (H5Tget_class(type) != H5T_STRING) checked(H5Pset_shuffle(properties.id()));
    checked(H5Pset_deflate(properties.id(), 1));
  }
  if (layout.gaps != Layout::Gaps::none) {
    const double nothing = std::nan("");
    checked(H5Pset_fill_value(properties.id(), H5T_NATIVE_DOUBLE, &nothing));
  }
  if (layout.gaps == Layout::Gaps::are_reserved)
    checked(H5Pset_alloc_time(properties.id(), H5D_ALLOC_TIME_EARLY));
  return Node(H5Dcreate2(id(), name.c_str(), type, space_of(layout.shape).id(), H5P_DEFAULT,
                         properties.id(), H5P_DEFAULT));
}

void Node::add_text(const std::string& name, const std::string& text) const {
  const std::string valid = core::valid_utf8(text);
  const Node type = text_type(valid.size());
  checked(H5Dwrite(add_dataset(name, type.id(), {}).id(), type.id(), H5S_ALL, H5S_ALL, H5P_DEFAULT,
                   valid.c_str()));
}

bool Node::has(const std::string& name) const {
  return checked(H5Lexists(id(), name.c_str(), H5P_DEFAULT)) > 0;
}

Node Node::child(const std::string& name) const {
  return Node(H5Oopen(id(), name.c_str(), H5P_DEFAULT));
}

std::vector<std::string> Node::child_names() const {
  std::vector<std::string> names;
  const auto keep = [](hid_t /*group*/, const char* name, const H5L_info_t* /*link*/,
                       void* kept) -> herr_t {
    static_cast<std::vector<std::string>*>(kept)->emplace_back(name);
    return 0;
  };
  checked(H5Literate(id(), H5_INDEX_NAME, H5_ITER_INC, nullptr, keep, &names));
  return names;
}

void Node::write_attribute(const std::string& attribute, hid_t type, const void* value) const {
  const Node made(
      H5Acreate2(id(), attribute.c_str(), type, space_of({}).id(), H5P_DEFAULT, H5P_DEFAULT));
  checked(H5Awrite(made.id(), type, value));
}

void Node::set(const std::string& attribute, const std::string& text) const {
  const std::string valid = core::valid_utf8(text);
  write_attribute(attribute, text_type(valid.size()).id(), valid.c_str());
}
void Node::set(const std::string& attribute, double number) const {
  write_attribute(attribute, H5T_NATIVE_DOUBLE, &number);
}
void Node::set(const std::string& attribute, std::int64_t number) const {
  write_attribute(attribute, H5T_NATIVE_INT64, &number);
}

bool Node::has_attribute(const std::string& attribute) const {
  return checked(H5Aexists(id(), attribute.c_str())) > 0;
}

Node Node::open_attribute(const std::string& attribute) const {
  Node opened(H5Aopen(id(), attribute.c_str(), H5P_DEFAULT));
  if (H5Sget_simple_extent_npoints(Node(H5Aget_space(opened.id())).id()) != 1) {
    throw Hdf5Error("attribute " + attribute + " is not a single value");
  }
  return opened;
}

void Node::read_attribute(const std::string& attribute, hid_t type, void* value) const {
  checked(H5Aread(open_attribute(attribute).id(), type, value));
}

std::string Node::text(const std::string& attribute) const {
  std::string padded(H5Aget_storage_size(open_attribute(attribute).id()) + 1, '\0');
  read_attribute(attribute, text_type(padded.size()).id(), padded.data());
  return up_to_zero(padded);
}

double Node::number(const std::string& attribute) const {
  double value = 0.0;
  read_attribute(attribute, H5T_NATIVE_DOUBLE, &value);
  return value;
}

std::int64_t Node::whole_number(const std::string& attribute) const {
  std::int64_t value = 0;
  read_attribute(attribute, H5T_NATIVE_INT64, &value);
  return value;
}

Shape Node::shape() const {
  const Node space(H5Dget_space(id()));
  Shape extents(static_cast<std::size_t>(checked(H5Sget_simple_extent_ndims(space.id()))));
  checked(H5Sget_simple_extent_dims(space.id(), extents.data(), nullptr));
  return extents;
}

std::size_t Node::element_count(std::size_t element_bytes) const {
  constexpr double most_compression = 1100.0;  // Of deflate.
  double count = 1.0;
  for (const hsize_t extent : shape()) count *= static_cast<double>(extent);
  if (count * static_cast<double>(element_bytes) >
      most_compression * static_cast<double>(H5Dget_storage_size(id()))) {
    throw Hdf5Error("a dataset holds less than it claims");
  }
  return static_cast<std::size_t>(count);
}

std::pair<Node, Node> Node::spaces_of(const Slice& slice) const {
  const Node in_file(H5Dget_space(id()));
  const bool is_empty = std::ranges::count(slice.count, 0) > 0;
  const Node in_memory = space_of(is_empty ? Shape(slice.count.size(), 1) : slice.count);
  if (slice.count.size() != shape().size()) throw Hdf5Error("a dataset has the wrong shape");
  if (is_empty) {
    checked(H5Sselect_none(in_file.id()));
    checked(H5Sselect_none(in_memory.id()));
  } else if (!slice.count.empty()) {
    checked(H5Sselect_hyperslab(in_file.id(), H5S_SELECT_SET, slice.start.data(), nullptr,
                                slice.count.data(), nullptr));
  }
  return {in_memory, in_file};
}

void Node::write(hid_t type, const Slice& slice, const void* values, bool is_collective) const {
  const auto [in_memory, in_file] = spaces_of(slice);
  const Node transfer(H5Pcreate(H5P_DATASET_XFER));
  if (is_collective) checked(H5Pset_dxpl_mpio(transfer.id(), H5FD_MPIO_COLLECTIVE));
  checked(H5Dwrite(id(), type, in_memory.id(), in_file.id(), transfer.id(),
                   values != nullptr ? values : ""));
}

void Node::write_chunk(const Shape& start, std::string_view chunk) const {
  checked(H5Dwrite_chunk(id(), H5P_DEFAULT, 0, start.data(), chunk.size(), chunk.data()));
}

void Node::read(hid_t type, const Slice& slice, void* values) const {
  if (std::ranges::count(slice.count, 0) > 0) return;
  const auto [in_memory, in_file] = spaces_of(slice);
  checked(H5Dread(id(), type, in_memory.id(), in_file.id(), H5P_DEFAULT, values));
}

std::vector<std::string> Node::texts() const {
  const std::size_t width = H5Tget_size(Node(H5Dget_type(id())).id());
  std::string padded(element_count(width) * width, '\0');
  read(text_type(width).id(), {Shape(shape().size(), 0), shape()}, padded.data());
  std::vector<std::string> values;
  for (std::size_t start = 0; start < padded.size(); start += width) {
    values.push_back(up_to_zero(std::string_view(padded).substr(start, width)));
  }
  return values;
}

}  // namespace guardband::results::hdf5
