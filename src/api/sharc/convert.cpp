#include "api/sharc/import.hpp"
#include "guardband/api/job.hpp"
#include "guardband/api/sharc.hpp"
#include "guardband/core/provenance.hpp"

namespace guardband::api::sharc {

ConvertedJob convert(const std::filesystem::path& parameter_file, StrayKeys strays) {
  if (!is_parameter_file(parameter_file)) {
    throw core::InputError({parameter_file},
                           "a parameter file of SHARC ends in .ini, .yaml or .yml");
  }
  const core::InputScope inputs;
  const ImportedJob imported = import_parameters(parameter_file, strays);
  // A job that would not run is refused here, while its faults can still be traced to their lines.
  const CheckedJob checked = check(to_job(imported, {}));
  return {to_toml(imported), checked.warnings};
}

}  // namespace guardband::api::sharc
