#include "api/sharc/cdf_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <ostream>

#include "guardband/core/error.hpp"
#include "guardband/core/units.hpp"
#include "guardband/results/staged_file.hpp"

namespace guardband::api::sharc {
namespace {

struct CdfFile {
  std::string_view quantity;
  std::string name;
  double offset = 0.0;  ///< From our unit to SHARC's.
};

std::vector<CdfFile> cdf_files_of(const Outcome& outcome) {
  const std::string link = outcome.is_downlink ? "DL" : "UL";
  const std::string of_link = "[IMT] CDF of " + link;
  std::vector<CdfFile> files{
      {"victim_gain_dbi", "[SYS] CDF of system antenna gain towards IMT stations"},
      {"gain_to_victim_dbi", "[IMT] CDF of IMT station antenna gain towards system"},
      {"victim_path_loss_db", "[SYS] CDF of IMT to system path loss"},
      {"bs_gain_dbi", "[IMT] CDF of BS antenna gain towards the UE"},
      {"ue_gain_dbi", "[IMT] CDF of UE antenna gain towards the BS"},
      {"path_loss_db", "[IMT] CDF of path loss"},
      {"coupling_loss_db", "[IMT] CDF of coupling loss"},
      {"sinr_db", of_link + " SINR"},
      {"snr_db", of_link + " SNR"},
      {"throughput_bps_hz", of_link + " throughput"},
      {"interfered_sinr_db", of_link + " SINR with external interference"},
      {"interfered_throughput_bps_hz", of_link + " throughput with external interference"},
      {"tx_power_dbm", (outcome.is_downlink ? of_link : "[IMT] CDF of UE") + " transmit power"},
      {"pfd_dbw_m2", "[SYS] CDF of system PFD", core::dbm_per_dbw}};
  if (!outcome.is_downlink) {
    files.push_back({"tx_power_dbm", "[IMT] CDF of UE transmit power density",
                     -core::to_db(outcome.user_bandwidth_mhz * 1e6)});
  }
  if (outcome.is_network_victim) {
    files.push_back({"inr_db", of_link + " interference-to-noise ratio"});
  } else {
    files.push_back({"inr_db", "[SYS] CDF of system INR"});
    files.push_back({"interference_dbw", "[SYS] CDF of system interference power from IMT " + link,
                     core::dbm_per_dbw});
  }
  return files;
}

/// SHARC's form: 200 equal bins over the samples, each as its lower edge and the share up to its
/// upper.
std::string cdf_lines(const core::Histogram& histogram, double offset) {
  constexpr std::size_t bin_count = 200;
  const std::span<const std::uint64_t> counts = histogram.counts();
  std::array<std::uint64_t, bin_count> merged{};
  double lowest = core::Histogram::bin_centre(histogram.first_bin());
  double width = core::Histogram::bin_centre(static_cast<int>(counts.size()) - 1);
  if (counts.size() == 1) {
    lowest -= 0.5;
    width = 1.0;
    merged[bin_count / 2] = counts[0];
  } else {
    for (std::size_t i = 0; i < counts.size(); ++i) {
      merged[std::min(i * bin_count / (counts.size() - 1), bin_count - 1)] += counts[i];
    }
  }
  std::string lines;
  std::uint64_t so_far = histogram.minus_infinity_count();
  for (std::size_t bin = 0; bin < bin_count; ++bin) {
    so_far += merged[bin];
    lines += fmt::format("{:.5f}\t{:.5f}\n",
                         lowest + offset + width * static_cast<double>(bin) / bin_count,
                         static_cast<double>(so_far) / static_cast<double>(histogram.total()));
  }
  return lines;
}

}  // namespace

void write_cdf_files(const Outcome& outcome, const std::filesystem::path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) throw core::InputError({folder}, error.message());
  const auto write = [&](const std::string& name, const std::string& lines) {
    results::write_whole_file(folder / (name + ".txt"), [&](std::ostream& out) {
      out << fmt::format("# Results collected after {} snapshots.\n", outcome.snapshots) << lines;
    });
  };
  for (const CdfFile& file : cdf_files_of(outcome)) {
    const auto found =
        std::ranges::find(outcome.distributions, file.quantity, &results::Distribution::quantity);
    if (found == outcome.distributions.end() || found->histogram.counts().empty()) continue;
    write(file.name, cdf_lines(found->histogram, file.offset));
  }
  if (outcome.inr_samples_db.empty()) return;
  std::string lines;
  for (std::size_t i = 0; i < outcome.inr_samples_db.size(); ++i) {
    lines += fmt::format("{}.00000\t{:.5f}\n", i, outcome.inr_samples_db[i]);
  }
  write("[SYS] INR samples", lines);
}

}  // namespace guardband::api::sharc
