#include "studies/separation/study.hpp"

#include <vector>

#include "guardband/radio/antenna/pattern.hpp"
#include "guardband/radio/spectrum/filter.hpp"
#include "studies/separation/analysis.hpp"
#include "studies/separation/path.hpp"

namespace guardband::studies::separation {
namespace {

job::Keys interferer_keys() {
  using namespace job;
  const Keys noise_floor{number("eirp_dbm_mhz", {-200, 100}, "Its density."),
                         number("from_mhz", {1, 100'000}, "The lower edge of the hardware's band."),
                         number("to_mhz", {1, 100'000}, "Its upper edge.")};
  return {
      number("emission_dbm_mhz", {-200, 100},
             "Unwanted emission: its density in the victim's band."),
      number("gain_dbi", {-50, 80}, "Unwanted emission: 0 for an over-the-air limit.")
          .with_default("0"),
      number("eirp_dbm", {-100, 150}, "Blocking: of the carrier, in both polarisations together."),
      number("bandwidth_mhz", {0.001, 5000}, "Blocking: of the carrier."),
      number("guard_mhz", {0, 10'000}, "Blocking: from the carrier's upper edge to the pass band.")
          .with_default("0"),
      table("noise_floor", noise_floor, "Blocking: the noise that fills the transmitter's band."),
      number("margin_db", {-100, 100}, "By which it stays below these levels.").with_default("0"),
      number("height_m", {0.1, 3000}, "Above the ground, for P.452.").with_default("30")};
}

job::Keys victim_keys() {
  using namespace job;
  return {
      number("gain_dbi", {-80, 80}, "Towards the interferer."),
      table("antenna", radio::pattern_keys(), "In place of gain_dbi, such as S.465 or S.580."),
      number("elevation_deg", {0, 90}, "Of the antenna's boresight."),
      number("azimuth_offset_deg", {-180, 180}, "From the boresight to the interferer.")
          .with_default("0"),
      number("height_m", {0.1, 3000}, "Above the ground, for clutter and P.452.").with_default("6"),
      number("noise_temp_k", {1, 100'000}, "Of the receiving system."),
      number("inr_db", {-60, 60}, "The I/N to protect."),
      number("max_input_dbm", {-150, 50}, "Blocking: the most that the LNB can take."),
      radio::filter_key()};
}

job::Keys separation_keys() {
  using namespace job;
  const Keys carrier{
      text("name", "For overrides, such as carrier.NAME.eirp_dbm."),
      number("eirp_dbm", {-100, 150}, "By default the first carrier's."),
      number("bandwidth_mhz", {0.001, 5000}, "By default the first carrier's."),
      number("offset_mhz", {0, 10'000},
             "From the first carrier's upper edge down to its own. By default it adjoins the "
             "carrier before it.")};
  const Keys g_over_t{
      number("noise_figure_db", {0, 30}, "Of the LNB."),
      number("reference_noise_figure_db", {0, 30},
             "Of the LNB to compare with, which has no filter. By default the same one."),
      number("insertion_loss_db", {0, 30}, "By default that of victim.filter."),
      number("antenna_temp_k", {1, 1000}, "The antenna's noise.").with_default("46")};
  const Keys margins{
      numbers("std_db", {0.001, 100}, "The standard deviation of each independent normal term."),
      number("deviations", {0, 10}, "How many of them each term is taken high.").with_default("1")};
  return {
      choice("mechanism", {"unwanted-emission", "blocking"},
             "May be left out by a job that asks for g_over_t or margins alone."),
      number("freq_mhz", {100, 100'000}, "Of the path, and the lower edge of the pass band."),
      table("interferer", interferer_keys(), "The base station."),
      tables("carrier", carrier, "Blocking: further carriers, which add up at the LNB."),
      table("victim", victim_keys(), "The earth station."),
      table("path", Path::keys(), "The loss between them."),
      table("target", {number("distance_km", {0.001, Path::max_p452_km}, "The distance at hand.")},
            "Asks what emission limit, guard band or filter a distance needs."),
      table("g_over_t", g_over_t, "Asks what a filter and an LNB cost in G/T."),
      table("margins", margins, "Asks how many cases stacked margins cover."),
      table("report",
            {flag("residual", "Blocking: the spectrum behind the filter.").with_default("false")},
            "Further results.")};
}

/// A case takes microseconds, so it has one item and does its work as it finishes.
class SeparationStudy final : public engine::Study {
 public:
  explicit SeparationStudy(const job::Section& job) {
    if (job.has("mechanism") || !(job.has("g_over_t") || job.has("margins"))) {
      analyses_.push_back(job.text("mechanism") == "blocking" ? read_blocking(job)
                                                              : read_unwanted_emission(job));
    }
    if (job.has("g_over_t")) analyses_.push_back(read_g_over_t(job));
    if (job.has("margins")) analyses_.push_back(read_stacked_margins(job.table("margins")));
  }

  [[nodiscard]] engine::Workload workload() const override {
    return {.item_count = 1, .item_noun = "link budget"};
  }

  void evaluate(engine::ItemRange /*items*/, engine::Partial& /*partial*/) const override {}

  [[nodiscard]] results::Findings finish(const engine::Partial& /*partial*/,
                                         std::uint64_t /*item_count*/) const override {
    results::Findings findings;
    for (const Analysis& analysis : analyses_) analysis(findings);
    return findings;
  }

 private:
  std::vector<Analysis> analyses_;
};

}  // namespace

StudyKind kind() {
  return {"separation", separation_keys,
          [](const job::Section& job, core::Kernel /*kernel*/) -> std::unique_ptr<engine::Study> {
            return std::make_unique<SeparationStudy>(job);
          }};
}

}  // namespace guardband::studies::separation
