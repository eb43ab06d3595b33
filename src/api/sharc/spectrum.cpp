// Which power crosses between the network's channel and the other system's band.

#include <cmath>

#include "api/sharc/translation.hpp"
#include "guardband/radio/spectrum/mask.hpp"

namespace guardband::api::sharc {
namespace {

struct Channels {
  bool counts_co_channel = false;
  bool counts_adjacent = false;
  double overlap_mhz = 0.0;
};

void translate_adjacent_pattern(Translation& t) {
  const std::string source = "imt.adjacent_antenna_model";
  const std::string model =
      t.in.choice(source, {"SINGLE_ELEMENT", "BEAMFORMING"}, "SINGLE_ELEMENT");
  t.set_text("emission.pattern", model == "BEAMFORMING" ? "beamforming" : "element", source);
}

void translate_mask(Translation& t, const Outline& outline) {
  const std::string source = "imt.spectral_mask";
  std::string mask = t.in.choice(source, {"IMT-2020", "3GPP E-UTRA"}, "IMT-2020");
  if (mask != "IMT-2020") {
    mask = "3GPP-E-UTRA";
  } else if (!radio::is_imt_2020_band(outline.freq_mhz)) {
    mask = "spurious";
    t.warn(source,
           "the IMT-2020 mask is not defined at this frequency, so the spurious level is used "
           "at every offset");
  }
  t.set_text("emission.mask", mask, source);
  t.copy("emission.spurious_dbm_mhz", "imt.spurious_emissions", -13);
}

/// SHARC's selectivity, if it takes part.
bool uses_selectivity(Translation& t, const System& system, const Channels& channels) {
  const std::string reception = system.source + "adjacent_ch_reception";
  if (t.in.is_current_yaml() || t.in.has(reception)) {
    const char* usual = system.name == "FSS_SS" ? "ACS" : "OFF";
    return t.in.choice(reception, {"ACS", "OFF", "false"}, usual) == "ACS" &&
           channels.counts_adjacent;
  }
  if (t.in.is_word("imt.adjacent_interf_model", "ACIR")) return channels.counts_adjacent;
  return channels.counts_co_channel && channels.overlap_mhz == 0.0;
}

std::string unwanted_emission_model(Translation& t, bool has_other_path) {
  const std::string source = "imt.adjacent_ch_emissions";
  if (t.in.has(source)) return t.in.choice(source, {"SPECTRAL_MASK", "ACLR", "OFF", "false"});
  if (t.in.has("imt.adjacent_interf_model")) {
    const std::string model = t.in.choice("imt.adjacent_interf_model", {"SPECTRAL_MASK", "ACIR"});
    return model == "ACIR" ? "ACLR" : model;
  }
  if (!t.in.is_current_yaml()) return "SPECTRAL_MASK";
  if (has_other_path) return "OFF";
  t.warn(source, "is not given; the spectral mask is used, as nothing would interfere without it");
  return "SPECTRAL_MASK";
}

void translate_into_victim(Translation& t, const System& system, const Outline& outline,
                           const Channels& channels) {
  const bool has_selectivity = uses_selectivity(t, system, channels);
  if (has_selectivity) {
    const std::string acs = system.source + "acs";
    t.copy("victim.acs_db", t.in.has(acs) ? acs : system.source + "adjacent_ch_selectivity",
           system.name == "FSS_SS" ? std::optional(0.0) : std::nullopt);
  }
  t.set_flag("emission.in_band",
             has_selectivity || (channels.counts_co_channel && channels.overlap_mhz > 0.0),
             "general.enable_cochannel");
  if (channels.overlap_mhz == 0.0 && t.in.is_current_yaml())
    t.in.discard("general.enable_cochannel");
  if (has_selectivity && !channels.counts_co_channel && channels.overlap_mhz > 0.0) {
    t.warn("general.enable_cochannel", "the bands overlap, and that power is counted too");
  }

  const bool has_outside = channels.counts_adjacent && channels.overlap_mhz < system.bandwidth_mhz;
  const std::string model = has_outside ? unwanted_emission_model(t, has_selectivity) : "OFF";
  const bool has_unwanted = model == "SPECTRAL_MASK" || model == "ACLR";
  t.set_flag("emission.unwanted", has_unwanted, "general.enable_adjacent_channel");
  if (!has_unwanted) return;
  translate_adjacent_pattern(t);
  if (model == "SPECTRAL_MASK") return translate_mask(t, outline);
  t.copy("emission.aclr_db",
         outline.is_downlink ? "imt.bs.adjacent_ch_leak_ratio" : "imt.ue.adjacent_ch_leak_ratio",
         45);
}

void translate_into_network(Translation& t, const System& system, const Outline& outline,
                            const Channels& channels) {
  if (t.in.is_flat()) {
    if (channels.overlap_mhz < outline.bandwidth_mhz) {
      t.warn(system.source + "bandwidth",
             "only the true overlap with the network's channel counts; SHARC 2020 spreads the "
             "density over all of it");
    }
    return;
  }
  if (!channels.counts_co_channel && channels.overlap_mhz > 0.0) {
    t.warn("general.enable_cochannel", "the bands overlap, and that power is counted too");
  }
  if (!channels.counts_adjacent || channels.overlap_mhz == outline.bandwidth_mhz) return;
  if (t.in.choice(system.source + "adjacent_ch_emissions", {"ACLR", "OFF", "false"}, "OFF") ==
      "ACLR") {
    t.copy("interferer.aclr_db", system.source + "adjacent_ch_leak_ratio");
  }
  if (t.in.choice("imt.adjacent_ch_reception", {"ACS", "OFF", "false"}, "OFF") != "ACS") return;
  translate_adjacent_pattern(t);
  if (outline.is_downlink) {
    t.copy("ue.acs_db", "imt.ue.adjacent_ch_selectivity", 33);
  } else {
    t.copy("bs.acs_db", "imt.bs.adjacent_ch_selectivity");
  }
}

}  // namespace

void translate_spectrum(Translation& t, const System& system, const Outline& outline) {
  const Channels channels{t.in.flag("general.enable_cochannel", false),
                          t.in.flag("general.enable_adjacent_channel", true),
                          radio::overlap_mhz({outline.freq_mhz, outline.bandwidth_mhz},
                                             {system.freq_mhz, system.bandwidth_mhz})};
  // Which keys are needed depends on both bands.
  if (!system.name.empty() && !std::isnan(outline.freq_mhz + outline.bandwidth_mhz +
                                          system.freq_mhz + system.bandwidth_mhz)) {
    (outline.is_network_victim ? translate_into_network : translate_into_victim)(t, system, outline,
                                                                                 channels);
  }
  for (const std::string& source : {std::string("imt."), system.source}) {
    t.in.ignore(source, {"spectral_mask", "spurious_emissions", "adjacent_ch_emissions",
                         "adjacent_ch_reception"});
  }
  for (const std::string& source :
       {std::string("imt.bs."), std::string("imt.ue."), system.source}) {
    t.in.ignore(source, {"adjacent_ch_selectivity", "adjacent_ch_leak_ratio"});
  }
  t.in.ignore("imt.", {"adjacent_antenna_model", "adjacent_interf_model"});
  t.in.ignore(system.source, {"acs"});
}

}  // namespace guardband::api::sharc
