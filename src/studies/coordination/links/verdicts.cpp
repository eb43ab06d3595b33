#include "studies/coordination/links/verdicts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "guardband/core/units.hpp"
#include "guardband/geo/outline.hpp"
#include "studies/coordination/tables.hpp"

namespace guardband::studies::coordination {
namespace {

using Verdicts = std::vector<std::vector<ReceiverVerdict>>;

/// With the terms of the stronger signal.
results::Table receivers_table(const ListedReceivers& receivers, const Verdicts& verdicts) {
  using results::ColumnType;
  results::Table table("receivers", {{"name", "", ColumnType::text},
                                     {"criterion", "", ColumnType::text},
                                     {"margin_db", "dB"},
                                     {"verdict", "", ColumnType::text},
                                     {"position", "", ColumnType::integer},
                                     {"distance_km", "km"},
                                     {"loss_db", "dB"},
                                     {"station_gain_dbi", "dBi"},
                                     {"receiver_gain_dbi", "dBi"},
                                     {"interference_dbw", "dBW"},
                                     {"limit_dbw", "dBW"},
                                     {"margin_error_db", "dB"},
                                     {"lat_deg", "deg"},
                                     {"lon_deg", "deg"},
                                     {"geometry", "", ColumnType::geometry}});
  for (std::size_t i = 0; i < verdicts.size(); ++i) {
    const ListedReceiver& receiver = receivers.all()[i];
    for (std::size_t criterion = 0; criterion < verdicts[i].size(); ++criterion) {
      const ReceiverVerdict& verdict = verdicts[i][criterion];
      std::vector<results::Cell> cells{
          receiver.name, receivers.stations().criteria()[criterion].name, verdict.margin_db(),
          verdict.margin_db() < 0.0 ? "exceeded" : "met"};
      if (verdict.budgets.empty()) {
        cells.insert(cells.end(), 5, std::nan(""));
      } else {
        const scene::Budget main =
            std::ranges::max(verdict.budgets, {}, &scene::Budget::interference_dbw);
        cells.insert(cells.end(), {static_cast<double>(verdict.worst.position), main.distance_km,
                                   total_db(main.loss), main.tx_gain_dbi, main.rx_gain_dbi});
      }
      cells.insert(cells.end(), {scene::interference_dbw(verdict.budgets), verdict.limit_dbw,
                                 verdict.worst.error_db, receiver.point.lat_deg,
                                 receiver.point.lon_deg, geo::wkt(receiver.point)});
      table.add_row(cells);
    }
  }
  return table;
}

results::Table receiver_budgets_table(const ListedReceivers& receivers, const Verdicts& verdicts) {
  std::vector<results::Heading> headings = scene::Budget::headings();
  headings.insert(headings.begin(), {{"name", "", results::ColumnType::text},
                                     {"criterion", "", results::ColumnType::text}});
  results::Table table("receiver_budgets", headings);
  for (std::size_t i = 0; i < verdicts.size(); ++i) {
    for (std::size_t criterion = 0; criterion < verdicts[i].size(); ++criterion) {
      for (const scene::Budget& budget : verdicts[i][criterion].budgets) {
        std::vector<results::Cell> cells = budget.cells();
        cells.insert(cells.begin(),
                     {receivers.all()[i].name, receivers.stations().criteria()[criterion].name});
        table.add_row(cells);
      }
    }
  }
  return table;
}

/// Those receivers whose verdicts pass the test, from the least margin up.
template <class Test>
std::vector<std::size_t> receivers_where(const Verdicts& verdicts, std::size_t criterion,
                                         const Test& test) {
  std::vector<std::size_t> found;
  for (std::size_t i = 0; i < verdicts.size(); ++i) {
    if (test(verdicts[i][criterion])) found.push_back(i);
  }
  std::ranges::stable_sort(found, {},
                           [&](std::size_t i) { return verdicts[i][criterion].margin_db(); });
  return found;
}

std::string some_names(const ListedReceivers& receivers, const std::vector<std::size_t>& indices) {
  std::vector<std::string> names;
  names.reserve(indices.size());
  for (const std::size_t i : indices) names.push_back(receivers.all()[i].name);
  return core::listed(names, 4);
}

void summarise_criterion(const ListedReceivers& receivers, const Verdicts& verdicts,
                         std::size_t index, results::Findings& findings) {
  constexpr std::size_t most_named = 5;
  const scene::Criterion& criterion = receivers.stations().criteria()[index];
  const std::vector<std::size_t> reached = receivers_where(
      verdicts, index, [](const ReceiverVerdict& verdict) { return !verdict.budgets.empty(); });
  const auto count = static_cast<std::size_t>(std::ranges::count_if(
      reached, [&](std::size_t i) { return verdicts[i][index].margin_db() < 0.0; }));
  findings.summary.push_back(fmt::format("{} ({}): exceeded at {} of {} receivers", criterion.name,
                                         scene::describe(criterion), count, verdicts.size()));
  // The first that is met shows how near the others come.
  for (const std::size_t i :
       std::span(reached).first(std::min({count + 1, most_named, reached.size()}))) {
    const ReceiverVerdict& verdict = verdicts[i][index];
    findings.summary.push_back(fmt::format(
        "  {}: margin {:.2f} dB, from position {} at {:.2f} km", receivers.all()[i].name,
        verdict.margin_db(), verdict.worst.position, verdict.budgets.front().distance_km));
  }

  std::vector<std::size_t> doubtful =
      receivers_where(verdicts, index, [](const ReceiverVerdict& verdict) {
        return verdict.margin_db() >= 0.0 && verdict.margin_db() < verdict.worst.error_db;
      });
  const auto inside = std::stable_partition(doubtful.begin(), doubtful.end(), [&](std::size_t i) {
    return receivers.nearest_point(receivers.all()[i]) != receivers.all()[i].point;
  });
  const auto warn = [&](const std::vector<std::size_t>& indices, std::string_view advice) {
    if (indices.empty()) return;
    findings.warnings.push_back(
        fmt::format("{} is met from every position, but may be exceeded from between them at these "
                    "receivers: {}; {}",
                    criterion.name, some_names(receivers, indices), advice));
  };
  warn({doubtful.begin(), inside}, "lower station.spacing_km");
  warn({inside, doubtful.end()},
       "they lie within station.area, so cut a hole round each if the station keeps away");
}

void warn_of_odd_receivers(const ListedReceivers& receivers, const Verdicts& verdicts,
                           results::Findings& findings) {
  const std::vector<std::size_t> unreached = receivers_where(
      verdicts, 0, [](const ReceiverVerdict& verdict) { return verdict.budgets.empty(); });
  if (!unreached.empty())
    findings.warnings.push_back(
        fmt::format("{} of {} receivers lie outside the station's band, and no mask or filter says "
                    "what passes, so their margin is inf: {}",
                    unreached.size(), verdicts.size(), some_names(receivers, unreached)));

  constexpr double near_km = 0.1;
  const std::vector<std::size_t> near =
      receivers_where(verdicts, 0, [](const ReceiverVerdict& verdict) {
        return !verdict.budgets.empty() && verdict.budgets.front().distance_km < near_km;
      });
  if (!near.empty())
    findings.warnings.push_back(
        fmt::format("the station comes within 100 m of {}, where the path model and the antennas' "
                    "patterns hold only roughly",
                    some_names(receivers, near)));
}

}  // namespace

results::Findings gather_findings(const ListedReceivers& receivers, const Verdicts& verdicts) {
  results::Findings findings;
  findings.tables.push_back(receivers_table(receivers, verdicts));
  findings.tables.push_back(receiver_budgets_table(receivers, verdicts));
  findings.tables.push_back(positions_table(receivers.service_area(), receivers.stations()));
  findings.tables.push_back(service_area_table(receivers.service_area().shapes));
  for (std::size_t criterion = 0; criterion < receivers.stations().criteria().size(); ++criterion)
    summarise_criterion(receivers, verdicts, criterion, findings);
  warn_of_odd_receivers(receivers, verdicts, findings);
  receivers.stations().add_editions(findings.models);
  return findings;
}

}  // namespace guardband::studies::coordination
