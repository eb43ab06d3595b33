#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "api/sharc/import.hpp"
#include "api/sharc/parameters.hpp"

namespace guardband::api::sharc {

/// A job in the making. In each call `key` is the job's, and `source` the parameter that decides
/// it. Nothing is set from a parameter that has a fault.
struct Translation {
  explicit Translation(const std::filesystem::path& file) : in(file) {}

  void set_toml(const std::string& key, std::string toml, const std::string& source);
  void set_number(const std::string& key, double value, const std::string& source);
  void set_flag(const std::string& key, bool value, const std::string& source);
  void set_text(const std::string& key, std::string_view value, const std::string& source);
  /// One number, or a range that is drawn from in each snapshot.
  void set_uniform(const std::string& key, double min, double max, const std::string& source);
  double copy(const std::string& key, const std::string& source,
              std::optional<double> fallback = {});
  void warn(const std::string& source, std::string_view cause);
  /// Of many keys; `rest` names those that do not fit on a screen.
  void warn(const std::vector<Remark>& remarks, std::string_view rest);

  Parameters in;
  ImportedJob job;
};

/// What the parts of a translation need to know of each other.
struct Outline {
  bool is_downlink = true;
  bool is_network_victim = false;
  double freq_mhz = 0.0;
  double bandwidth_mhz = 0.0;
  double network_radius_m = 0.0;  ///< Of a disc with the network's area; 0 for a few stations.
  double bs_height_m = 0.0;
  std::string topology;  ///< Empty if it has a fault.
};

/// The other system: the section that describes it, and the job's table for it. All is empty if
/// `general.system` has a fault.
struct System {
  std::string name;    ///< SHARC's, such as FSS_ES.
  std::string source;  ///< Such as "fss_es."
  std::string key;     ///< "victim." or "interferer."
  double freq_mhz = 0.0;
  double bandwidth_mhz = 0.0;
  /// Set where SHARC's one gas loss for the whole network differs much from that of each station.
  std::optional<double> mean_elevation_deg;
};

/// SHARC's azimuths run anticlockwise from x; a job's run clockwise from y.
[[nodiscard]] constexpr double compass_deg(double sharc_azimuth_deg) {
  return 90.0 - sharc_azimuth_deg;
}

[[nodiscard]] Outline translate_network(Translation& t);
void translate_topology(Translation& t, Outline& outline);
/// `station` is "bs" or "ue".
void translate_array(Translation& t, const std::string& station);

/// Of a system's section with keys such as `antenna_pattern`. The defaults are of SHARC 2025.
struct AntennaDefaults {
  std::string pattern;
  std::optional<double> gain_dbi;
  std::optional<double> diameter_m;
};

void translate_flat_antenna(Translation& t, const System& system, const AntennaDefaults& defaults);
/// Of an `antenna:` block of SHARC 2025. Both prefixes end in "antenna.".
void translate_nested_antenna(Translation& t, const std::string& key, const std::string& source);

/// The name of the section that `general.system` chooses.
[[nodiscard]] std::string system_section(Parameters& in);
[[nodiscard]] System translate_system(Translation& t, const Outline& outline);
void translate_path(Translation& t, const System& system, const Outline& outline,
                    std::string_view usual_model);
/// The keys of a model that serves both within the network and beyond it. `key` is its table in the
/// job, and `source` the section that names it.
void translate_street_law(Translation& t, const std::string& key, const std::string& model,
                          const std::string& source);
void translate_spectrum(Translation& t, const System& system, const Outline& outline);

/// Refuses a physical constant that is not ours, and warns of one that is merely near it.
void check_constants(Translation& t, const std::string& source);

}  // namespace guardband::api::sharc
