#pragma once

// For other programs, which hold a whole result on rank 0; the engine writes its own bit by bit. It
// is written in three steps: rank 0 lays it out, all ranks fill in the large datasets with
// collective calls, and rank 0 adds what is known only then.

#include <filesystem>
#include <string>
#include <vector>

#include "guardband/results/result_file.hpp"

namespace guardband::results {

/// The processes of MPI_COMM_WORLD, or one by itself.
class Team {
 public:
  virtual ~Team() = default;

  [[nodiscard]] virtual int rank() const = 0;
  [[nodiscard]] virtual int size() const = 0;
  /// Gives every rank the bytes of rank 0.
  [[nodiscard]] virtual std::string broadcast(std::string bytes) const = 0;
  /// Gives each rank its own of the parts that rank 0 has.
  [[nodiscard]] virtual std::string scatter(const std::vector<std::string>& parts) const = 0;
};

/// Call it before MPI starts. Otherwise HDF5 shuts down within MPI_Finalize, and crashes there if a
/// write has failed.
void start_hdf5();

void lay_out_result(const std::filesystem::path& path, const Result& result);

/// Writes the CDFs and the maps, each rank its own slices. Only rank 0's `result` is looked at.
void fill_result(const Team& team, const std::filesystem::path& path, const Result& result);

/// Adds a table and the warnings, and checks that what the ranks wrote reads back.
void complete_result(const std::filesystem::path& path, const Result& result, const Table& timings);

}  // namespace guardband::results
