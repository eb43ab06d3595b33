#include "api/sharc/translation.hpp"

#include <fmt/format.h>

#include <array>
#include <utility>

#include "api/sharc/remarks.hpp"
#include "guardband/core/units.hpp"

namespace guardband::api::sharc {

void Translation::set_toml(const std::string& key, std::string toml, const std::string& source) {
  // A NaN has come from some other parameter with a fault.
  if (in.has_fault(source) || (in.has_faults() && toml.find("nan") != std::string::npos)) return;
  job.settings.push_back({key, std::move(toml), in.location(source)});
}

void Translation::set_number(const std::string& key, double value, const std::string& source) {
  set_toml(key, fmt::format("{:.15g}", value), source);
}

void Translation::set_flag(const std::string& key, bool value, const std::string& source) {
  set_toml(key, value ? "true" : "false", source);
}

void Translation::set_text(const std::string& key, std::string_view value,
                           const std::string& source) {
  set_toml(key, fmt::format("\"{}\"", value), source);
}

void Translation::set_uniform(const std::string& key, double min, double max,
                              const std::string& source) {
  if (min == max) return set_number(key, min, source);
  set_toml(key, fmt::format("{{ min = {:.15g}, max = {:.15g} }}", min, max), source);
}

double Translation::copy(const std::string& key, const std::string& source,
                         std::optional<double> fallback) {
  const double value = in.number(source, fallback);
  set_number(key, value, source);
  return value;
}

void Translation::warn(const std::string& source, std::string_view cause) {
  job.warnings.push_back(
      core::locate(in.location(source), fmt::format("{}: {}", in.spelling(source), cause)));
}

void Translation::warn(const std::vector<Remark>& remarks, std::string_view rest) {
  for (std::string& warning : warnings_of(job.file, remarks, rest))
    job.warnings.push_back(std::move(warning));
}

void check_constants(Translation& t, const std::string& source) {
  constexpr std::array<std::pair<const char*, double>, 3> constants{
      {{"boltzmann_constant", core::boltzmann_j_k},
       {"earth_radius", core::mean_earth_radius_km * 1000.0},
       {"speed_of_light", core::speed_of_light_m_s}}};
  for (const auto& [name, ours] : constants) {
    const std::string key = source + name;
    if (!t.in.has(key)) continue;
    const double error = abs(t.in.number(key) / ours - 1.0);
    const std::string cause = fmt::format("is fixed here at {}", ours);
    if (error > 0.005) t.in.refuse(key, cause);
    if (error > 1e-5) t.warn(key, cause);
    t.in.discard(key);
  }
}

}  // namespace guardband::api::sharc
