#include "radio/propagation/p1546/curves.hpp"

#include <array>
#include <cmath>

#include "guardband/core/units.hpp"
#include "guardband/radio/propagation/p452/climate.hpp"
#include "guardband/radio/propagation/p526.hpp"
#include "radio/propagation/between_nodes.hpp"

namespace guardband::radio::p1546 {
namespace {

constexpr std::array nominal_freqs_mhz{100.0, 600.0, 2000.0};
constexpr std::array nominal_times_pct{1.0, 10.0, 50.0};
constexpr std::array nominal_heights_m{10.0, 20.0, 37.5, 75.0, 150.0, 300.0, 600.0, 1200.0};
/// Table 1.
constexpr std::array<double, 78> nominal_distances_km = [] {
  std::array<double, 78> nodes{1.0};
  for (std::size_t i = 1; i < nodes.size(); ++i) {
    const double last_km = nodes[i - 1];
    nodes[i] = last_km + (last_km < 20 ? 1 : last_km < 100 ? 5 : last_km < 200 ? 10 : 25);
  }
  return nodes;
}();

constexpr std::size_t figures_per_freq = 8;
constexpr std::size_t figure_size = nominal_distances_km.size() * nominal_heights_m.size();
const std::array<double, nominal_freqs_mhz.size() * figures_per_freq * figure_size> figures_dbuv_m{
#include "radio/propagation/p1546/figures.inc"
};

/// The curves are straight in the logarithms of distance, height and frequency: eqs. (8), (13),
/// (14).
template <const auto& nodes>
NodePlace log_place(double x) {
  static const auto logs = [] {
    auto values = nodes;
    for (double& value : values) value = log(value);
    return values;
  }();
  return place_among(logs, log(x));
}

/// From one value at `from` to another at `to`, straight in the logarithm.
double log_blend(double x, double from, double at_from, double to, double at_to) {
  return at_from + (at_to - at_from) * log(x / from) / log(to / from);
}

class Figure {
 public:
  Figure(std::size_t freq, std::size_t time, bool is_sea, bool is_warm) : freq_(freq) {
    // Each frequency has land at 50, 10 and 1 %, cold sea at the same, and warm sea at 10 and 1 %.
    const std::size_t rarity = nominal_times_pct.size() - 1 - time;
    const std::size_t first = !is_sea ? 0 : is_warm && rarity > 0 ? 5 : 3;
    fields_dbuv_m_ = &figures_dbuv_m[(freq * figures_per_freq + first + rarity) * figure_size];
  }

  [[nodiscard]] double freq_mhz() const { return nominal_freqs_mhz[freq_]; }

  [[nodiscard]] double at(NodePlace distance, NodePlace height) const {
    return height.between(curve(distance, height.below), curve(distance, height.below + 1));
  }

  /// Over land, for a base below 10 m: eqs. (9) and (12).
  [[nodiscard]] double at_low_height(NodePlace distance, double h1_m) const {
    static const std::array sunk_10_m_db{sunk_db(0, -10.0), sunk_db(1, -10.0), sunk_db(2, -10.0)};
    const double at_10_m = curve(distance, 0);
    const double at_0_m = at_10_m + 0.5 * (at_10_m - curve(distance, 1) + sunk_10_m_db[freq_]);
    return at_0_m + (h1_m < 0.0 ? sunk_db(freq_, h1_m) : 0.1 * h1_m * (at_10_m - at_0_m));
  }

 private:
  [[nodiscard]] double curve(NodePlace distance, std::size_t height) const {
    const double* near = fields_dbuv_m_ + distance.below * nominal_heights_m.size() + height;
    return distance.between(near[0], near[nominal_heights_m.size()]);
  }

  /// A base below the mean ground is taken to look at an edge 9 km away: §4.3 b.
  static double sunk_db(std::size_t freq, double h1_m) {
    constexpr std::array nu_per_deg{1.35, 3.31, 6.0};
    return 6.03 - knife_edge_loss_db(nu_per_deg[freq] * core::to_degrees(atan(-h1_m / 9000.0)));
  }

  std::size_t freq_;
  const double* fields_dbuv_m_;
};

/// The curves of land or of sea, for one path.
class Curves {
 public:
  Curves(const Model& model, const TimeTerms& time, const CurveQuery& query, bool is_sea)
      : model_(model),
        time_(time),
        is_sea_(is_sea),
        h1_m_(is_sea ? max(query.h1_m, least_height_at_sea_m) : query.h1_m),
        height_(log_place<nominal_heights_m>(max(h1_m_, 1.0))),
        most_dbuv_m_(query.most_dbuv_m) {}

  /// Over the sea the field below 100 MHz stays at its greatest while the path is clear: eq. (15).
  [[nodiscard]] double at(double distance_km) const {
    if (!is_sea_ || model_.freq_mhz >= nominal_freqs_mhz.front()) return by_time(distance_km);
    const double far_km = fresnel_clearance_km(600.0, h1_m_, 10.0);
    if (distance_km >= far_km) return by_time(distance_km);
    const double clear_km = fresnel_clearance_km(model_.freq_mhz, h1_m_, 10.0);
    if (distance_km <= clear_km) return most_at_sea(distance_km);
    return log_blend(distance_km, clear_km, most_at_sea(clear_km), far_km, by_time(far_km));
  }

 private:
  [[nodiscard]] double most_at_sea(double distance_km) const {
    return free_space_field_dbuv_m(distance_km) + sea_enhancement_db(distance_km) * time_.rarity;
  }

  [[nodiscard]] double by_time(double distance_km) const {  // (16)
    const NodePlace distance = log_place<nominal_distances_km>(distance_km);
    const auto by_frequency = [&](std::size_t time) {
      const auto of_figure = [&](std::size_t freq) {
        return by_height({freq, time, is_sea_, model_.is_sea_warm}, distance_km, distance);
      };
      const double field = NodePlace{0, model_.freq_fraction}.between(
          of_figure(model_.lower_curves), of_figure(model_.lower_curves + 1));
      return model_.freq_mhz > nominal_freqs_mhz.back() ? min(field, most_dbuv_m_) : field;
    };
    return NodePlace{0, time_.fraction}.between(by_frequency(time_.lower_curves),
                                                by_frequency(time_.lower_curves + 1));
  }

  [[nodiscard]] double by_height(const Figure& figure, double distance_km,
                                 NodePlace distance) const {
    if (h1_m_ >= nominal_heights_m.front()) return min(figure.at(distance, height_), most_dbuv_m_);
    if (!is_sea_) return figure.at_low_height(distance, h1_m_);

    // Eqs. (10) and (11).
    const double clear_km = fresnel_clearance_km(figure.freq_mhz(), h1_m_, 10.0);
    if (distance_km <= clear_km) return most_dbuv_m_;
    const double far_km = fresnel_clearance_km(figure.freq_mhz(), 20.0, 10.0);
    if (distance_km < far_km) {
      return log_blend(distance_km, clear_km, most_at_sea(clear_km), far_km,
                       figure.at(log_place<nominal_distances_km>(far_km), height_));
    }
    return std::lerp(figure.at_low_height(distance, h1_m_), figure.at(distance, height_),
                     far_km / distance_km);
  }

  const Model& model_;
  const TimeTerms& time_;
  bool is_sea_;
  double h1_m_;
  NodePlace height_;
  double most_dbuv_m_;
};

}  // namespace

double free_space_field_dbuv_m(double distance_km) {
  return 106.9 - 2.0 * core::to_db(distance_km);
}

double sea_enhancement_db(double distance_km) { return 2.38 * (1.0 - exp(-distance_km / 8.94)); }

double fresnel_clearance_km(double freq_mhz, double h1_m, double h2_m) {
  const double base_m = max(h1_m, 0.0);
  const double by_frequency_km = 3.89e-5 * freq_mhz * base_m * h2_m;
  const double horizon_km = 4.1 * (sqrt(base_m) + sqrt(h2_m));
  return max(by_frequency_km * horizon_km / (by_frequency_km + horizon_km), 0.001);
}

double field_of_curves_dbuv_m(const Model& model, const TimeTerms& time, const CurveQuery& query) {
  const auto over = [&](bool is_sea) {
    return Curves(model, time, query, is_sea).at(query.distance_km);
  };
  if (query.sea_fraction <= 0.0) return over(false);
  if (query.sea_fraction >= 1.0) return over(true);

  // Eqs. (17) to (21).
  const double land_dbuv_m = over(false);
  const double excess_db = over(true) - land_dbuv_m;
  const double weight = 1.0 - std::pow(1.0 - query.sea_fraction, 2.0 / 3.0);
  return land_dbuv_m + excess_db * std::pow(weight, max(1.0 + excess_db / 40.0, 1.0));
}

Model::Model(double its_freq_mhz, bool its_sea_is_warm)
    : freq_mhz(its_freq_mhz),
      log10_freq(log10(freq_mhz)),
      is_sea_warm(its_sea_is_warm),
      lower_curves(log_place<nominal_freqs_mhz>(freq_mhz).below),
      freq_fraction(log_place<nominal_freqs_mhz>(freq_mhz).fraction) {}

TimeTerms::TimeTerms(double time_pct) {
  static const std::array deviates{p452::inverse_normal(log10(nominal_times_pct[0])),
                                   p452::inverse_normal(log10(nominal_times_pct[1])),
                                   p452::inverse_normal(log10(nominal_times_pct[2]))};
  const double pct = clamp_to(time_pct, time_range_pct.min, time_range_pct.max);
  const NodePlace place = place_among(deviates, p452::inverse_normal(log10(pct)));
  rarity = log10(50.0 / pct);
  scatter_gain_db = 10.1 * std::pow(rarity, 0.7);
  lower_curves = place.below;
  fraction = place.fraction;
}

}  // namespace guardband::radio::p1546
