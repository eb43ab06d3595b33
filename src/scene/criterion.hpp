#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "scene/paths/path_model.hpp"
#include "scene/receiver.hpp"

namespace guardband::scene {

/// What a criterion puts a limit on.
enum class Measure { interference, inr, pfd, throughput_loss, density, pfd_0dbi };

struct MeasureName {
  std::string_view key;
  std::string_view unit;
  std::string_view help;
};

[[nodiscard]] const MeasureName& name_of(Measure measure);

/// Those that any receiver has.
inline constexpr std::array receiver_measures{Measure::interference, Measure::inr, Measure::pfd,
                                              Measure::density, Measure::pfd_0dbi};

/// What to add to the interference in dBW at a receiver's input to get this measure of it.
[[nodiscard]] double offset_db(Measure measure, const Receiver& receiver);

/// A level that may be exceeded for no more than a share of the time.
struct Criterion {
  std::string name;
  Measure measure = Measure::interference;
  double limit = 0.0;
  std::optional<double> exceeded_pct{};
  bool is_worst_month = false;
  std::optional<job::Section> table{};  ///< With its preset, if it is a [[criterion]].

  [[nodiscard]] double limit_dbw(const Receiver& receiver) const {
    return limit - offset_db(measure, receiver);
  }
  [[nodiscard]] std::optional<TimeShare> time() const {
    return exceeded_pct ? std::optional(TimeShare{*exceeded_pct, is_worst_month}) : std::nullopt;
  }
};

/// Such as "-146 dBW/MHz for 20 % of the year".
[[nodiscard]] std::string describe(const Criterion& criterion);

/// The key `criterion`. `more` are the study's own keys within it.
[[nodiscard]] job::Key criterion_key(std::span<const Measure> measures, const job::Keys& more = {});
/// Has the summary say what `pfd_dbw_m2` is, as a reader may take it for the flux that RA.769
/// limits.
void name_boresight_pfd(const job::Section& table);
/// The one of these that the table limits. It may limit none if the study has a limit of its own.
[[nodiscard]] std::optional<Measure> read_measure(const job::Section& table,
                                                  std::span<const Measure> measures,
                                                  bool has_own_limit = false);
/// All but its limit.
[[nodiscard]] Criterion read_criterion_terms(const job::Section& table, Measure measure);

/// Every [[criterion]] of a job with one receiver, whose noise is read if a criterion needs it.
[[nodiscard]] std::vector<Criterion> read_criteria(
    const job::Section& job, const job::Section& receiver_table, Receiver& receiver,
    std::string_view usual_noise_key = "noise_temp_k");
/// Refuses a criterion whose share of time the model cannot give: at this latitude, or else at
/// the model's own.
void check_shares_of_time(std::span<const Criterion> criteria, const PathModel& model,
                          std::optional<double> lat_deg = {});

/// Whether any [[criterion]] of the job is of the worst month.
[[nodiscard]] bool has_worst_month_criterion(const job::Section& job);

}  // namespace guardband::scene
