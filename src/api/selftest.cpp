#include "guardband/api/selftest.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <string_view>
#include <tuple>

#include "geo/bilinear_kernel.hpp"
#include "guardband/api/job.hpp"
#include "guardband/core/instruction_set.hpp"
#include "guardband/core/provenance.hpp"
#include "guardband/core/random.hpp"
#include "guardband/radio/propagation/p452/sweep.hpp"
#include "guardband/studies/registry.hpp"

namespace guardband::api {
namespace {

namespace p452 = radio::p452;

/// Hotspots that clash, both directions, arrays, clutter and the network's own interference.
constexpr std::string_view network_job = R"(
study = "monte-carlo"
keep_samples = true
network = { link = "tdd", freq_mhz = 26000, bandwidth_mhz = 200, load = 0.15, users_per_bs = 2, kpis = true }
topology = { kind = "hotspot", intersite_m = 1500, hotspots_per_cell = 3, hotspot_radius_m = 100 }
path = { model = "free-space", clutter = "P.2108" }
[bs]
height_m = 6
power_dbm = 28
antenna = { pattern = "M.2101", rows = 8, columns = 8, element_gain_dbi = 5, beamwidth_h_deg = 65, beamwidth_v_deg = 65, normalise = false }
[ue]
height_m = 1.5
indoor_pct = 20
antenna = { pattern = "M.2101", rows = 2, columns = 4, element_gain_dbi = 5, beamwidth_h_deg = 90, beamwidth_v_deg = 90, normalise = false }
[victim]
kind = "fixed-service"
freq_mhz = 26000
bandwidth_mhz = 200
noise_temp_k = 290
x_m = 9000
height_m = 30
antenna = { pattern = "F.1245", diameter_m = 0.6 }
)";

/// It is NaN if any difference is.
double largest_difference(std::span<const double> found, std::span<const double> wanted) {
  if (found.size() != wanted.size()) return std::nan("");
  double largest = 0.0;
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    const double difference = std::abs(found[i] - wanted[i]);
    if (std::isnan(difference)) return difference;
    largest = std::max(largest, difference);
  }
  return largest;
}

/// The level in each snapshot, and then the median SINR.
std::vector<double> network_levels_db(job::Job& job, core::Kernel kernel) {
  const auto study = studies::read_study(job, 0, kernel);
  const std::uint64_t count = study->workload().item_count;
  engine::Partial partial;
  study->evaluate({0, count}, partial);
  const results::Findings findings = study->finish(partial, count);
  std::vector<double> levels_db = findings.table("samples").column("interference_dbw").numbers;
  for (const auto& [quantity, unit, subject, histogram] : findings.distributions) {
    if (quantity == "sinr_db") levels_db.push_back(histogram.nth_largest(histogram.total() / 2));
  }
  return levels_db;
}

KernelCheck check_network(std::size_t effort) {
  const core::InputScope inputs;
  job::Job job = parse_job(fmt::format("snapshots = {}{}", 2 * effort, network_job), "selftest");
  const std::vector<double> wanted_db = network_levels_db(job, core::Kernel::scalar);
  std::vector<double> found_db;
  try {
    found_db = network_levels_db(job, core::Kernel::automatic);
  } catch (const std::runtime_error&) {
    // A NaN ends a run. With no levels, the check fails.
  }
  return {.kernel = "Monte Carlo",
          .error = largest_difference(found_db, wanted_db),
          .allowed_error = 0.025,
          .unit = "dB"};
}

/// The losses on lanes, and the scans of whole profiles, against the plain sweep over hills.
KernelCheck check_p452(std::size_t effort) {
  const std::size_t count = 70 + 30 * effort;
  p452::Profile profile = p452::flat_profile(120.0, static_cast<int>(count));
  core::RandomSequence numbers({1, "hills"}, 0);
  for (std::size_t i = 0; i <= count; ++i)
    profile.height_m[i] =
        300.0 + 150.0 * std::sin(0.2 * profile.distance_km[i]) + 20.0 * numbers.uniform();
  const p452::Model model({.freq_ghz = 8.0});
  const std::vector<double> lat_deg(count + 1, 45.0);
  const p452::Radial radial{profile,
                            {{.height_m = 200.0}, {.height_m = 40.0}, {45.0, 325.0}},
                            lat_deg,
                            [](double /*elevation_deg*/) { return 10.0; }};
  const std::array times{p452::TimeShare{0.1}};
  std::array<p452::RadialLosses, 3> losses;
  p452::sweep(model, radial, times, core::Kernel::scalar, losses[0]);
  p452::sweep(model, radial, times, core::Kernel::automatic, losses[1]);
  p452::sweep_path_by_path(model, radial, times, losses[2]);
  std::vector<double> found_db;
  std::vector<double> wanted_db;
  for (std::size_t sample = 1; sample <= count; ++sample) {
    found_db.insert(found_db.end(), {losses[1].loss_db[0][sample], losses[2].loss_db[0][sample]});
    wanted_db.insert(wanted_db.end(), 2, losses[0].loss_db[0][sample]);
  }
  return {.kernel = "P.452",
          .error = largest_difference(found_db, wanted_db),
          .allowed_error = 0.005,
          .unit = "dB"};
}

/// Bilinear sampling gives back a saddle exactly.
KernelCheck check_terrain(std::size_t effort) {
  constexpr int stride = geo::RasterBlock::stride;
  const auto saddle_m = [](double x, double y) { return 3.0 * x - y + x * y / 8.0; };
  const geo::Box all{{0.0, 0.0}, {stride, stride}};
  geo::RasterBlock block{
      .to_samples = {0.0, 1.0, 0.0, 0.0, 0.0, 1.0}, .extent = all, .filled = {all}};
  for (int row = 0; row < stride; ++row) {
    for (int column = 0; column < stride; ++column)
      block.values.push_back(static_cast<float>(saddle_m(column, row)));
  }
  core::RandomSequence numbers({1, "points"}, 0);
  std::vector<geo::Point> points(160 * effort);
  std::vector<double> wanted_m;
  for (geo::Point& point : points) {
    point = {250.0 * numbers.uniform(), 250.0 * numbers.uniform()};
    wanted_m.push_back(saddle_m(point.x, point.y));
  }
  std::vector<double> found_m(points.size(), std::nan(""));  // Any that it leaves out fail.
  std::ignore = geo::sample_plain_heights(block, points, found_m);
  return {.kernel = "terrain",
          .error = largest_difference(found_m, wanted_m),
          .allowed_error = 1e-6,
          .unit = "m"};
}

constexpr std::array kernel_checks{check_network, check_p452, check_terrain};

}  // namespace

std::vector<KernelCheck> selftest() {
  constexpr std::size_t effort = 30;
  std::vector<KernelCheck> all;
  for (std::int64_t sets = core::available_instruction_sets(); sets != 0; sets &= sets - 1) {
    core::use_instruction_sets(sets);
    for (const auto check : kernel_checks)
      all.emplace_back(check(effort)).instruction_set = core::instruction_set_name(sets);
  }
  core::use_instruction_sets(core::available_instruction_sets());
  return all;
}

void check_kernels_in_use() {
  for (const auto check : kernel_checks) {
    if (const KernelCheck found = check(1); !found.has_passed())
      throw std::runtime_error(
          fmt::format("its {} kernel is off by {:.3g} {}", found.kernel, found.error, found.unit));
  }
}

}  // namespace guardband::api
