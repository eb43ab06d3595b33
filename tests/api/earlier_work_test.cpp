// A result names its files by whole paths, so no fixture can hold work that rests on one.

#include <gmock/gmock.h>

#include "engine/identity.hpp"
#include "guardband/api/job.hpp"
#include "guardband/core/provenance.hpp"
#include "guardband/studies/registry.hpp"
#include "support/files.hpp"
#include "support/settings.hpp"

namespace guardband::api {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

TEST(EarlierWork, OnlyAMisreadGainMayChange) {
  testing::ScratchFolder folder;
  const std::filesystem::path file = folder.write(
      "a.msi", "GAIN 17 dBi (14.85 dBd)\nHORIZONTAL 2\n0 0\n180 25\nVERTICAL 2\n0 0\n180 25\n");
  const core::InputScope inputs;
  const auto cases_with = [&](const std::string& keys) {
    const std::string antenna =
        "victim.antenna={pattern='measured', file='" + file.string() + "'" + keys + "}";
    return engine::Cases(
        load_job("tests/system/revision-1/co-channel.toml", testing::settings_of({antenna})),
        studies::read_study, core::Kernel::scalar);
  };
  const auto identity = [](const engine::Cases& cases) {
    return identity_of(engine::Ranks::alone(), cases, core::Kernel::scalar, "");
  };
  engine::RunIdentity saved = identity(cases_with(", gain_dbi=19.15"));
  saved.model_revision = 1;
  const auto compared_with = [&](const std::string& keys) {
    const engine::Cases cases = cases_with(keys);
    return compare(saved, "saved.h5", identity(cases), cases, "snapshots");
  };
  // The job as its author wrote it, and as this revision resolves it.
  for (const char* keys : {"", ", gain_dbi=17"}) {
    const engine::Comparison comparison = compared_with(keys);
    EXPECT_TRUE(comparison.differences.empty());
    EXPECT_THAT(comparison.warnings, ElementsAre(HasSubstr("units of gains")));
  }
  EXPECT_EQ(compared_with(", gain_dbi=10").differences.size(), 1U);
}

}  // namespace
}  // namespace guardband::api
