#include "studies/monte_carlo/contributors/named_sites.hpp"

#include <fmt/core.h>

#include <map>
#include <numeric>
#include <string_view>
#include <utility>

#include "scene/paths/path_query.hpp"

namespace guardband::studies::monte_carlo {
namespace {

std::vector<std::size_t> read_sites_to_cut(const job::Section& table, const NamedSites& sites) {
  if (!table.has("sites")) return sites.all();
  std::vector<std::size_t> found;
  std::map<std::string_view, std::size_t> by_name;
  for (const std::string& name : sites.names) by_name.emplace(name, by_name.size());
  for (const std::string& name : table.texts("sites")) {
    const auto site = by_name.find(name);
    if (site == by_name.end())
      table.fail("sites", fmt::format("there is no site \"{}\"; the nearest is \"{}\"", name,
                                      job::nearest(name, sites.names)));
    found.push_back(site->second);
  }
  return found;
}

}  // namespace

NamedSites NamedSites::of(const scene::ListedSites& sites) {
  NamedSites named;
  std::map<std::string, std::uint32_t> by_name;
  std::vector<std::uint32_t> of_row;
  for (std::size_t row = 0; row < sites.table.size(); ++row) {
    const auto [site, is_new] = by_name.try_emplace(sites.table.name_or_number(row),
                                                    static_cast<std::uint32_t>(by_name.size()));
    if (is_new) named.names.push_back(site->first);
    of_row.push_back(site->second);
  }
  for (const std::size_t row : sites.rows) named.of_station.push_back(of_row[row]);
  return named;
}

std::vector<std::size_t> NamedSites::all() const {
  std::vector<std::size_t> sites(names.size());
  std::iota(sites.begin(), sites.end(), 0);
  return sites;
}

core::Numbers NamedSites::with_cut(const core::Numbers& cuts_db, std::span<const std::size_t> sites,
                                   double cut_db) const {
  std::vector<double> by_site_db(names.size());
  for (const std::size_t site : sites) by_site_db[site] = cut_db;
  std::vector<double> by_station_db(of_station.size());
  for (std::size_t station = 0; station < of_station.size(); ++station)
    by_station_db[station] =
        by_site_db[of_station[station]] + (cuts_db.size() > 0 ? cuts_db[station] : 0.0);
  return core::Numbers(std::move(by_station_db));
}

job::Key mitigation_key() {
  return job::table(
      "mitigation",
      {job::texts("sites", "The names of the sites; by default all"),
       job::number("cut_db", {0, 200},
                   "How much less they and their users send, unwanted emissions too. Without it "
                   "they are switched off")},
      "Lessens what some listed sites put into the victims. All random draws stay as they were");
}

core::Numbers read_cuts_db(const job::Section& job, const NamedSites& sites) {
  if (!job.has("mitigation")) return {};
  if (sites.names.empty()) job.fail("mitigation", "needs topology.kind = \"sites\"");
  const job::Section table = job.table("mitigation");
  table.require_any({"cut_db", "sites"}, "give its sites, a cut_db, or both");
  const std::vector<std::size_t> cut = read_sites_to_cut(table, sites);
  table.inform(fmt::format(
      "[mitigation] {} {} of {} sites; all figures, and any remedy, come on top of that",
      table.has("cut_db") ? "cuts the power of" : "switches off", cut.size(), sites.names.size()));
  return sites.with_cut({}, cut, table.optional_number("cut_db").value_or(scene::blocked_loss_db));
}

}  // namespace guardband::studies::monte_carlo
