#include <fmt/core.h>

#include "studies/separation/analysis.hpp"
#include "studies/separation/link.hpp"

namespace guardband::studies::separation {

Analysis read_unwanted_emission(const job::Section& job) {
  const Link link(job);
  const job::Section interferer = job.table("interferer");
  const double emission_dbm_mhz = interferer.number("emission_dbm_mhz");
  const double needed_db = emission_dbm_mhz + interferer.number("gain_dbi") - link.margin_db +
                           link.victim_gain_dbi - tolerable_dbm_mhz(job.table("victim"));
  return [=](results::Findings& findings) {
    const double distance_km = link.path.distance_km(needed_db);
    findings.tables
        .emplace_back("distances",
                      std::vector<results::Heading>{{"path_loss_db", "dB"},
                                                    {"distance_km", "km"},
                                                    {"victim_gain_dbi", "dBi"},
                                                    {"note", "", results::ColumnType::text}})
        .add_row(
            {needed_db, distance_km, link.victim_gain_dbi, distance_note(needed_db, distance_km)});
    link.describe(needed_db, distance_km, findings);
    if (!link.target_km) return;

    const double loss_db = link.path.loss_db(*link.target_km);
    const double limit_dbm_mhz = emission_dbm_mhz + loss_db - needed_db;
    findings.tables
        .emplace_back(
            "requirements",
            std::vector<results::Heading>{
                {"distance_km", "km"}, {"path_loss_db", "dB"}, {"max_emission_dbm_mhz", "dBm/MHz"}})
        .add_row({*link.target_km, loss_db, limit_dbm_mhz});
    findings.summary.push_back(fmt::format("At {:g} km the emission may be {:.2f} dBm/MHz.",
                                           *link.target_km, limit_dbm_mhz));
  };
}

}  // namespace guardband::studies::separation
