#include "scene/paths/loss_table.hpp"

#include <array>
#include <cmath>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "guardband/core/memo.hpp"
#include "scene/paths/geometry.hpp"
#include "scene/paths/on_lanes.hpp"

namespace guardband::scene {
namespace {

LossTable tabulate(const PathModel& model, double height_m, double remote_height_m,
                   const TableExtent& extent) {
  constexpr double rows_per_neper = 400.0;
  constexpr std::size_t time_steps = 192;
  const double first = log(max(extent.ground_m.min, 1.0));
  const double last = max(log(extent.ground_m.max), first + 0.1);
  const core::Axis rows(first, last,
                        static_cast<std::size_t>(std::ceil((last - first) * rows_per_neper)));

  // A share of the worst month may lie above the model's range, and its annual share within it.
  const job::Range time_pct = model.traits().time_range_pct.value_or(job::Range{1.0, 100.0});
  const double max_time_pct = extent.is_worst_month ? 100.0 : time_pct.max;
  const core::Axis columns(0.0, sqrt(log(max_time_pct / time_pct.min)),
                           extent.time_pct ? 1 : time_steps);

  std::vector<double> basic_db;
  std::vector<double> scatter_weight;
  std::vector<PathLoss<double>> by_row;
  for (std::size_t row = 0; row < rows.node_count(); ++row) {
    PathQuery<double> query = level_path(exp(rows.node(row)), 90.0, height_m, remote_height_m);
    query.is_worst_month = extent.is_worst_month;
    const AnalysedPath path = model.analyse(query);
    for (std::size_t column = 0; column < columns.node_count(); ++column) {
      query.time_pct = extent.time_pct.value_or(max_time_pct * exp(-square(columns.node(column))));
      const PathLoss<double> loss = path.loss(query);
      basic_db.push_back(loss.basic_db + loss.atmosphere_db);
      scatter_weight.push_back(loss.scatter_weight);
      if (column == 0) by_row.push_back(loss);
    }
  }
  const auto lookup_of = [&](double PathLoss<double>::*term) {
    return core::Lookup(rows, [&](double node) {
      return by_row[static_cast<std::size_t>(
                 std::lround((node - rows.first) * rows.steps_per_unit))].*
             term;
    });
  };
  return {{rows, columns, core::Numbers(std::move(basic_db))},
          {rows, columns, core::Numbers(std::move(scatter_weight))},
          lookup_of(&PathLoss<double>::clutter_db),
          lookup_of(&PathLoss<double>::local_ray_deg),
          lookup_of(&PathLoss<double>::remote_ray_deg),
          max_time_pct};
}

/// The [path] table, the extent, and the losses of nine paths. Those stand in for what the model
/// takes from elsewhere, such as the frequency and the ITU's maps.
using TableKey = std::pair<std::string, std::vector<double>>;

std::shared_ptr<const LossTable> shared_table(const PathModel& model, double height_m,
                                              double remote_height_m, const TableExtent& extent) {
  TableKey key{extent.path_toml,
               {height_m, remote_height_m, extent.ground_m.min, extent.ground_m.max,
                extent.time_pct.value_or(-1.0), extent.is_worst_month ? 1.0 : 0.0}};
  for (const double share : {0.0, 0.5, 1.0}) {
    PathQuery<double> query =
        level_path(max(std::lerp(extent.ground_m.min, extent.ground_m.max, share), 1.0), 90.0,
                   height_m, remote_height_m);
    query.is_worst_month = extent.is_worst_month;
    const AnalysedPath path = model.analyse(query);
    for (const double time_pct : {0.01, 1.0, 50.0}) {
      query.time_pct = extent.time_pct.value_or(time_pct);
      const PathLoss<double> loss = path.loss(query);
      key.second.insert(key.second.end(),
                        {loss.basic_db, loss.atmosphere_db, loss.clutter_db, loss.local_ray_deg,
                         loss.remote_ray_deg, loss.scatter_weight});
    }
  }
  static core::Memo<TableKey, std::shared_ptr<const LossTable>> known(4);
  return known.get(key, [&] {
    return std::make_shared<const LossTable>(tabulate(model, height_m, remote_height_m, extent));
  });
}

class TabulatedPaths final : public PathModel {
 public:
  TabulatedPaths(const PathModel& model, PathModelPointer untabulated, const PathSetting& setting,
                 const TableExtent& extent)
      : PathModel(model.traits()), untabulated_(std::move(untabulated)) {
    for (const bool is_user : {false, true}) {
      const HeightRange& heights = is_user ? setting.user_heights : setting.local_heights;
      if (heights.is_one_height())
        tables_[is_user ? 1 : 0] =
            shared_table(model, heights.lowest_m, setting.remote_height_m, extent);
    }
  }

  [[nodiscard]] PathLoss<double> loss(const PathQuery<double>& query) const override {
    return untabulated_->loss(query);
  }

  void loss_block(const PathBlock<float>& block) const override {
    if (const auto& table = tables_[block.queries.is_user ? 1 : 0]) {
      loss_on_lanes(&*table, block);
    } else {
      untabulated_->loss_block(block);
    }
  }

 private:
  PathModelPointer untabulated_;
  std::array<std::shared_ptr<const LossTable>, 2> tables_;  ///< For stations, and for users.
};

}  // namespace

PathModelPointer tabulated(const PathModel& model, PathModelPointer untabulated,
                           const PathSetting& setting, const TableExtent& extent) {
  return std::make_shared<TabulatedPaths>(model, std::move(untabulated), setting, extent);
}

}  // namespace guardband::scene
