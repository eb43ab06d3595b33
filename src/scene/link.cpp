#include "scene/link.hpp"

namespace guardband::scene {
namespace {

Budget budget_of(const Link& link, const Aims& aims, Signal signal, double power_mw,
                 double ground_m, const PathLoss<double>& loss) {
  const InterferencePath& path = link.paths.of(signal);
  const bool remote_transmits = path.setting().remote_transmits;
  Budget budget{.signal = signal,
                .freq_mhz = path.setting().freq_mhz,
                .distance_km = ground_m / 1000.0,
                .power_dbm = core::to_db(power_mw),
                .tx_feeder_loss_db = link.transmitter.antenna.feeder_loss_db,
                .tx_elevation_deg = remote_transmits ? loss.remote_ray_deg : loss.local_ray_deg,
                .loss = loss,
                .polarisation_loss_db = path.polarisation_loss_db(),
                .rx_elevation_deg = remote_transmits ? loss.local_ray_deg : loss.remote_ray_deg,
                .rx_feeder_loss_db = link.receiver.antenna.feeder_loss_db};
  budget.rx_gain_dbi = link.receiver.antenna.gain_dbi(aims.receiver, budget.rx_elevation_deg);
  return budget.with_tx_gain(
      link.transmitter.antenna.gain_dbi(aims.transmitter, budget.tx_elevation_deg));
}

}  // namespace

Budget Budget::with_tx_gain(double gain_dbi) const {
  Budget whole = *this;
  whole.tx_gain_dbi = gain_dbi;
  if (loss.scatter_weight > 0.0)
    whole.loss.basic_db += scatter_coupling_db(loss.scatter_weight, gain_dbi + rx_gain_dbi);
  return whole;
}

std::vector<results::Heading> Budget::headings() {
  return {{"signal", "", results::ColumnType::text},
          {"freq_mhz", "MHz"},
          {"distance_km", "km"},
          {"power_dbm", "dBm"},
          {"tx_feeder_loss_db", "dB"},
          {"tx_elevation_deg", "deg"},
          {"tx_gain_dbi", "dBi"},
          {"basic_loss_db", "dB"},
          {"atmosphere_loss_db", "dB"},
          {"clutter_loss_db", "dB"},
          {"building_loss_db", "dB"},
          {"polarisation_loss_db", "dB"},
          {"rx_elevation_deg", "deg"},
          {"rx_gain_dbi", "dBi"},
          {"rx_feeder_loss_db", "dB"},
          {"interference_dbw", "dBW"}};
}

std::vector<results::Cell> Budget::cells() const {
  return {std::string(name_of(signal)),
          freq_mhz,
          distance_km,
          power_dbm,
          tx_feeder_loss_db,
          tx_elevation_deg,
          tx_gain_dbi,
          loss.basic_db,
          loss.atmosphere_db,
          loss.clutter_db,
          loss.building_db,
          polarisation_loss_db,
          rx_elevation_deg,
          rx_gain_dbi,
          rx_feeder_loss_db,
          interference_dbw()};
}

double interference_dbw(const std::vector<Budget>& budgets) {
  double sum_dbw = -std::numeric_limits<double>::infinity();
  for (const Budget& budget : budgets)
    sum_dbw = core::power_sum_db(budget.interference_dbw(), sum_dbw);
  return sum_dbw;
}

results::Table budget_table(const std::string& subject_heading) {
  std::vector<results::Heading> headings = Budget::headings();
  headings.insert(headings.begin(), {subject_heading, "", results::ColumnType::text});
  return {"budget", headings};
}

void add_budgets(const std::string& subject, const std::vector<Budget>& budgets,
                 results::Table& table) {
  for (const Budget& budget : budgets) {
    std::vector<results::Cell> cells = budget.cells();
    cells.insert(cells.begin(), subject);
    table.add_row(cells);
  }
}

std::vector<Budget> Link::budgets(const CoupledPower& power, const PathQuery<double>& geometry,
                                  std::optional<TimeShare> time) const {
  return std::move(
      budgets_by_time(power, geometry, {transmitter.aim, receiver.aim}, {&time, 1}).front());
}

std::vector<std::vector<Budget>> Link::budgets_by_time(
    const CoupledPower& power, const PathQuery<double>& geometry, const Aims& aims,
    std::span<const std::optional<TimeShare>> times) const {
  std::vector<std::vector<Budget>> found(times.size());
  std::vector<PathLoss<double>> losses;
  for (const Signal signal : signals) {
    const double power_mw = power.of(signal);
    if (power_mw == 0.0) continue;
    const InterferencePath& path = paths.of(signal);
    if (losses.empty() || paths.all().size() > 1)
      losses = path.losses(path.completed(geometry), times);
    for (std::size_t time = 0; time < times.size(); ++time)
      found[time].push_back(
          budget_of(*this, aims, signal, power_mw, geometry.ground_m, losses[time]));
  }
  return found;
}

void Link::add_editions(std::string_view transmitter_role, std::string_view receiver_role,
                        std::vector<results::ModelEdition>& editions) const {
  const std::vector<results::ModelEdition>& of_path = paths.first().editions();
  editions.insert(editions.end(), of_path.begin(), of_path.end());
  for (const auto& [role, end] :
       {std::pair{transmitter_role, &transmitter}, {receiver_role, &receiver}}) {
    const std::string edition = end->antenna.pattern->edition();
    if (!edition.empty()) editions.push_back({std::string(role) + " antenna", edition});
  }
}

void warn_that_nothing_passes(const job::Section& path) {
  path.warn("",
            "with these bands no power passes; give the transmitter a mask or aclr_db, or the "
            "receiver a filter or acs_db");
}

SignalPaths read_signal_paths(const job::Section& path, PathSetting setting, double carrier_mhz,
                              double receiver_mhz, const CoupledPower& power) {
  if (power.is_none()) warn_that_nothing_passes(path);
  return {path,
          std::move(setting),
          {carrier_mhz, receiver_mhz, power.carrier_mw != 0.0, power.unwanted_mw != 0.0}};
}

}  // namespace guardband::scene
