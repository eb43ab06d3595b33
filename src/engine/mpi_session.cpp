#include "engine/mpi_session.hpp"

#include <mpi.h>

#include <stdexcept>

#include "guardband/results/result_writer.hpp"

namespace guardband::engine {
namespace {

bool mpi_has_ended() {
  int has_ended = 0;
  MPI_Finalized(&has_ended);
  return has_ended != 0;
}

}  // namespace

MpiSession& MpiSession::of_process() {
  static MpiSession session;
  return session;
}

MpiSession::MpiSession() {
  results::start_hdf5();
  int is_started = 0;
  MPI_Initialized(&is_started);
  if (is_started != 0) return;
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  has_started_mpi_ = true;
}

MpiSession::~MpiSession() {
  // A rank that exits in the middle of its work must not wait here for the others, as they are
  // waiting for it. The launcher then ends them all.
  if (has_started_mpi_ && users_ == 0 && !mpi_has_ended()) MPI_Finalize();
}

void MpiSession::join() {
  if (mpi_has_ended()) throw std::runtime_error("MPI has been finalised, and cannot start again");
  ++users_;
}

}  // namespace guardband::engine
