#include "guardband/cli/program.hpp"

int main(int argument_count, char** arguments) {
  return guardband::cli::run_program(argument_count, arguments);
}
