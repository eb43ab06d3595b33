#include "results/chunks.hpp"

#include <libdeflate.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <stdexcept>

#include "results/byte_planes.hpp"
#include "results/file_layout.hpp"

namespace guardband::results {

std::string deflated(std::string_view bytes) {
  thread_local const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)>
      compressor(libdeflate_alloc_compressor(1), libdeflate_free_compressor);
  if (!compressor) throw std::bad_alloc();
  std::string packed(libdeflate_zlib_compress_bound(compressor.get(), bytes.size()), '\0');
  return packed.substr(0, libdeflate_zlib_compress(compressor.get(), bytes.data(), bytes.size(),
                                                   packed.data(), packed.size()));
}

std::string chunk_of_tile(const MapGrid& grid, std::span<const float> cells) {
  if (cells.size() != tile_side * tile_side) throw std::logic_error("a tile has the wrong size");
  const hdf5::Shape chunk = chunk_shape(grid);
  if (chunk[1] == tile_side) return deflated(to_byte_planes(cells.first(chunk[0] * tile_side)));
  return deflated(to_byte_planes<float>(cropped_cells(cells, chunk)));
}

std::vector<float> tile_of_chunk(const MapGrid& grid, std::string_view chunk) {
  const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> inflater(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  if (!inflater) throw std::bad_alloc();
  const hdf5::Shape shape = chunk_shape(grid);
  std::vector<float> cropped(shape[0] * shape[1]);
  std::string planes(cropped.size() * sizeof(float), '\0');
  if (libdeflate_zlib_decompress(inflater.get(), chunk.data(), chunk.size(), planes.data(),
                                 planes.size(), nullptr) != LIBDEFLATE_SUCCESS)
    throw std::runtime_error("a tile of a map is damaged");
  from_byte_planes<float>(planes, cropped);
  return padded_cells(cropped, shape);
}

}  // namespace guardband::results
