#include <malloc.h>

#include "guardband/cli/program.hpp"

int main(int argument_count, char** arguments) {
  // Tiles and profiles come and go by the thousand. By default each would be mapped and faulted in.
  // NOLINTBEGIN(concurrency-mt-unsafe): there are no other threads yet.
  mallopt(M_MMAP_THRESHOLD, 4 << 20);
  mallopt(M_TRIM_THRESHOLD, 128 << 20);
  // NOLINTEND(concurrency-mt-unsafe)
  return guardband::cli::run_program(argument_count, arguments);
}
