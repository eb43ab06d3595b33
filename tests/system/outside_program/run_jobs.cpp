#include <filesystem>

void run_job(const std::filesystem::path& file);

int main(int argument_count, const char* const* arguments) {
  for (int index = 1; index < argument_count; ++index) run_job(arguments[index]);
}
