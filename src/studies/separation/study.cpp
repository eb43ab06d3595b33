#include "studies/separation/study.hpp"

#include <algorithm>
#include <vector>

#include "scene/criterion.hpp"
#include "studies/separation/analysis.hpp"
#include "studies/separation/siting.hpp"

namespace guardband::studies::separation {
namespace {

job::Keys interferer_keys() {
  using namespace job;
  const Keys noise_floor{number("eirp_dbm_mhz", {-200, 100}, "The e.i.r.p. density of that noise."),
                         number("from_mhz", {1, 100'000}, "The lower edge of the hardware's band."),
                         number("to_mhz", {1, 100'000}, "Its upper edge.")};
  Keys keys{
      number("emission_dbm_mhz", {-200, 100},
             "Unwanted emission: its density in the victim's band."),
      number("gain_dbi", {-50, 80},
             "Its gain towards the victim, in place of an antenna; 0 for an over-the-air limit.")
          .with_default("0"),
      number("eirp_dbm", {-100, 150},
             "The carrier's e.i.r.p. in both polarisations together, in place of its power."),
      number("bandwidth_mhz", {0.001, 5000}, "The width of the carrier."),
      number("freq_mhz", {100, 100'000},
             "The centre of the carrier, on either side of the pass band, in place of guard_mhz."),
      number("guard_mhz", {0, 10'000}, "From the carrier's upper edge to the pass band.")
          .with_default("0"),
      table("noise_floor", noise_floor, "Blocking: the noise that fills the transmitter's band."),
      number("margin_db", {-100, 100}, "How far the interferer stays below all these levels.")
          .with_default("0"),
      number("height_m", {0.1, 30'000},
             "Above the ground. Without it, free space puts the interferer on the horizon.")
          .with_default("30"),
      scene::height_amsl_key()};
  return joined({keys, scene::power_keys(), scene::optional_unwanted_keys(),
                 scene::antenna_keys("Its antenna."), scene::aim_keys()});
}

job::Keys victim_keys() {
  using namespace job;
  const Keys own{
      number("gain_dbi", {-80, 80}, "Its gain towards the interferer, in place of an antenna."),
      number("freq_mhz", {100, 100'000},
             "The centre of its pass band, in place of the job's freq_mhz."),
      number("bandwidth_mhz", {1e-6, 1e5},
             "The width of its pass band. Masks, the upper skirt and most criteria need it."),
      number("inr_db", {-60, 60}, "The I/N to protect, in place of a [[criterion]]."),
      number("max_input_dbm", {-150, 50},
             "Blocking: the most that the LNB can take, in place of a [[criterion]].")};
  return joined(joined(own, victim_siting_keys()),
                scene::receiver_keys("Its antenna, such as S.465 or S.580."));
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
      number("noise_figure_db", {0, 30}, "The noise figure of the LNB."),
      number("reference_noise_figure_db", {0, 30},
             "Of the LNB to compare with, which has no filter. By default the same one."),
      number("insertion_loss_db", {0, 30}, "By default that of victim.filter."),
      number("antenna_temp_k", {1, 1000}, "The antenna's noise.").with_default("46")};
  const Keys margins{
      numbers("std_db", {0.001, 100}, "The standard deviation of each independent normal term."),
      number("deviations", {0, 10}, "How many of them each term is taken high.").with_default("1")};
  return {
      choice("mechanism", {"unwanted-emission", "blocking", "both"},
             "What reaches the earth station. It is \"both\" by default in a job with a "
             "[[criterion]], and is not needed for g_over_t or margins."),
      number("freq_mhz", {100, 100'000},
             "The lower edge of the pass band, at which the path is taken too."),
      table("interferer", interferer_keys(), "The base station."),
      tables("carrier", carrier, "Blocking: further carriers, which add up at the LNB."),
      table("victim", victim_keys(), "The earth station."),
      scene::SignalPaths::key("The loss between them, by default free space."),
      scene::Ground::terrain_key(),
      number("max_distance_km", {0.01, 2000},
             "Over terrain: how far from the earth station to search.")
          .with_default("200"),
      scene::criterion_key(scene::receiver_measures),
      table("target", {number("distance_km", {0.001, 10'000}, "The distance at hand.")},
            "Asks what emission limit, guard band or filter a distance needs."),
      table("g_over_t", g_over_t, "Asks what a filter and an LNB cost in G/T."),
      table("margins", margins, "Asks how many cases stacked margins cover."),
      table("report",
            {flag("residual", "Blocking: the spectrum behind the filter.").with_default("false")},
            "Further results.")};
}

/// A case takes so little time that it is worked out as it is read, and has one item for form's
/// sake.
class SeparationStudy final : public engine::Study {
 public:
  explicit SeparationStudy(const job::Section& job) {
    if (job.has("mechanism") || job.has("criterion") ||
        !(job.has("g_over_t") || job.has("margins"))) {
      const std::string mechanism =
          job.has("criterion") ? job.text_or("mechanism", "both") : job.text("mechanism");
      if (mechanism == "blocking") answer_blocking(job, findings_);
      if (mechanism == "unwanted-emission") answer_unwanted_emission(job, findings_);
      if (mechanism == "both") answer_both_mechanisms(job, findings_);
    }
    if (job.has("g_over_t")) answer_g_over_t(job, findings_);
    if (job.has("margins")) answer_stacked_margins(job.table("margins"), findings_);
  }

  [[nodiscard]] engine::Workload workload() const override {
    return {.item_count = 1,
            .item_noun = "link budget",
            .criteria = has_target() ? findings_.table("target").column("criterion").texts
                                     : std::vector<std::string>()};
  }

  void evaluate(engine::ItemRange /*items*/, engine::Partial& /*partial*/) const override {}

  [[nodiscard]] results::Findings finish(const engine::Partial& /*partial*/,
                                         std::uint64_t /*item_count*/) const override {
    return findings_;
  }

  [[nodiscard]] std::vector<engine::Margin> margins(
      const engine::Partial& /*partial*/) const override {
    std::vector<engine::Margin> found;
    for (const double margin_db : findings_.table("target").column("margin_db").numbers)
      found.push_back({core::exactly(margin_db)});
    return found;
  }

 private:
  [[nodiscard]] bool has_target() const {
    return std::ranges::count(findings_.tables, "target", &results::Table::name) > 0;
  }

  results::Findings findings_;
};

}  // namespace

StudyKind kind() {
  return {"separation", separation_keys,
          [](const job::Section& job, core::Kernel /*kernel*/) -> std::unique_ptr<engine::Study> {
            return std::make_unique<SeparationStudy>(job);
          }};
}

}  // namespace guardband::studies::separation
