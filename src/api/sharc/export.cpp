#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "api/sharc/cdf_files.hpp"
#include "guardband/api/job.hpp"
#include "guardband/api/sharc.hpp"
#include "guardband/results/result_file.hpp"

namespace guardband::api::sharc {
namespace {

Outcome outcome_of_case(job::Job& job, std::size_t case_index) {
  Outcome outcome;
  job.read_case(case_index, [&](const job::Section& root) {
    const job::Section network = root.table("network");
    if (network.text("link") == "tdd") {
      throw core::InputError(
          "SHARC's files are for the downlink or the uplink, and this result mixes them");
    }
    outcome.is_downlink = network.text("link") == "downlink";
    const double block_mhz = network.number("resource_block_mhz");
    const double usable_mhz =
        (1.0 - network.number("guard_ratio")) * network.number("bandwidth_mhz");
    const auto blocks = static_cast<std::int64_t>(usable_mhz / block_mhz + 1e-9);
    const std::int64_t blocks_per_user = blocks / network.whole_number("users_per_bs");
    outcome.user_bandwidth_mhz = static_cast<double>(blocks_per_user) * block_mhz;
    outcome.is_network_victim = !root.has("victim");
  });
  return outcome;
}

/// The victim's noise is the difference between its distributions of interference and of I/N.
std::vector<double> inr_samples_db(const results::Table& samples, const Outcome& outcome) {
  const auto highest = [&](std::string_view quantity) {
    const auto found =
        std::ranges::find(outcome.distributions, quantity, &results::Distribution::quantity);
    return found == outcome.distributions.end() ? std::nan("") : found->histogram.nth_largest(1);
  };
  const double noise_dbw = highest("interference_dbw") - highest("inr_db");
  if (!std::isfinite(noise_dbw)) return {};
  std::vector<double> levels_db = samples.column("interference_dbw").numbers;
  for (double& level_db : levels_db) level_db -= noise_dbw;
  return levels_db;
}

/// A name from a job must not lead out of the folder.
std::string folder_name(std::size_t number, std::string name) {
  std::ranges::replace_if(
      name, [](unsigned char letter) { return std::isalnum(letter) == 0; }, '-');
  return fmt::format("{}-{:.60}", number, name);
}

}  // namespace

void export_result(const std::filesystem::path& result, const std::filesystem::path& folder) {
  const results::ResultFile file(result);
  const results::RunRecord run = file.run();
  if (run.study != "monte-carlo")
    throw core::InputError({result}, "--sharc needs a Monte Carlo result");
  job::Job job = parse_job(run.job, result);
  const auto distributions = file.distributions();
  const std::vector<double> snapshots = file.table("cases").table.column("items").numbers;
  const bool has_samples = std::ranges::count(file.table_names(), "samples") > 0;

  for (std::size_t index = 0; index < job.case_count(); ++index) {
    Outcome outcome = outcome_of_case(job, index);
    outcome.snapshots = static_cast<std::uint64_t>(snapshots.at(index));
    const auto of_case = job.case_count() == 1 ? folder : folder / fmt::format("case-{}", index);
    std::set<std::string> subjects;
    for (const auto& [case_index, distribution] : distributions) {
      if (case_index == index) subjects.insert(distribution.subject);
    }
    std::size_t number = 0;
    for (const std::string& subject : subjects) {
      outcome.distributions.clear();
      for (const auto& [case_index, distribution] : distributions) {
        if (case_index == index && distribution.subject == subject)
          outcome.distributions.push_back(distribution);
      }
      outcome.is_network_victim =
          subject.empty() ? outcome.is_network_victim : subject == "network";
      if (has_samples && job.case_count() == 1 && subjects.size() == 1) {
        outcome.inr_samples_db = inr_samples_db(file.table("samples").table, outcome);
      }
      write_cdf_files(outcome,
                      subjects.size() == 1 ? of_case : of_case / folder_name(++number, subject));
    }
  }
}

}  // namespace guardband::api::sharc
