#include <gtest/gtest.h>

#include <map>

#include "guardband/geo/terrain.hpp"
#include "guardband/radio/propagation/p452.hpp"
#include "support/reference.hpp"

namespace guardband::radio::p452 {
namespace {

using P452Reference = testing::WithSharedData;

Profile itu_profile(const std::string& name) {
  Profile profile;
  for (const testing::ReferenceRow& row : testing::reference_rows(name)) {
    profile.distance_km.push_back(row["d (km)"]);
    profile.height_m.push_back(row["h(m)"]);
    const std::string& zone = row.text("zone: A1=Coastal Land/A2=Inland/B=Sea");
    profile.zones.push_back(zone == "B" ? Zone::sea : zone == "A1" ? Zone::coastal : Zone::inland);
    for (const auto& [heading, text] : row.cells) {
      if (heading.starts_with("Ground")) profile.cover_m.push_back(row[heading]);
    }
  }
  return profile;
}

Link itu_link(const testing::ReferenceRow& row, Edition edition, double length_km) {
  Link link{
      .tx = {.height_m = row["htg (m)"], .gain_dbi = row["Gt (dBi)"], .coast_km = row["dct (km)"]},
      .rx = {.height_m = row["hrg (m)"], .gain_dbi = row["Gr (dBi)"], .coast_km = row["dcr (km)"]}};
  if (edition == Edition::p452_18) {
    link.refractivity = {row["DN"], row["N0"]};
    link.lat_deg = path_centre(edition, {row["phit_n (deg)"], row["phit_e (deg)"]},
                               {row["phir_n (deg)"], row["phir_e (deg)"]}, length_km)
                       .lat_deg;
    return link;
  }
  link.refractivity = {row["DN (N-units/km)"], row["N0 (N-units)"]};
  link.lat_deg = row["phi_path (deg)"];
  link.tx.clutter_height_m = row["ha_t (m)"];
  link.rx.clutter_height_m = row["ha_r (m)"];
  link.tx.clutter_distance_km = row["dk_t (km)"];
  link.rx.clutter_distance_km = row["dk_r (km)"];
  return link;
}

void expect_itu_row(const testing::ReferenceRow& row, Edition edition, const Profile& profile) {
  const Model model({edition, row["f (GHz)"],
                     row["pol (1-h/2-v)"] == 1 ? Polarisation::horizontal : Polarisation::vertical,
                     row["press (hPa)"], row["temp (deg C)"]});
  const Path path = model.path(profile, itu_link(row, edition, profile.distance_km.back()));
  const Losses<double> losses = path.losses({row["p (%)"]});
  const Geometry<double>& shape = path.geometry;
  const std::map<std::string, double> terms{{"dtot", shape.length_km},
                                            {"hts", shape.tx_amsl_m},
                                            {"hrs", shape.rx_amsl_m},
                                            {"theta_t", path.terms.tx_horizon_mrad},
                                            {"theta_r", path.terms.rx_horizon_mrad},
                                            {"theta", path.terms.angular_mrad},
                                            {"hm", shape.roughness_m},
                                            {"hte", shape.tx_effective_m},
                                            {"hre", shape.rx_effective_m},
                                            {"hstd", shape.tx_smooth_m},
                                            {"hsrd", shape.rx_smooth_m},
                                            {"dlt", shape.tx_horizon_km},
                                            {"dlr", shape.rx_horizon_km},
                                            {"dtm", shape.land_run_km},
                                            {"dlm", shape.inland_run_km},
                                            {"b0", ten_to(path.terms.log10_beta0_pct)},
                                            {"omega", shape.sea_fraction},
                                            {"Lb", losses.total_db},
                                            {"Lbfsg", path.terms.free_space_db},
                                            {"Lb0p", losses.sight_db},
                                            {"Lb0b", path.terms.beta_sight_db},
                                            {"Ldsph", model.spherical_diffraction_db(path)},
                                            {"Ld50", path.terms.median_diffraction_db},
                                            {"Ldp", losses.diffraction_db},
                                            {"Lbs", losses.scatter_db},
                                            {"Lba", losses.ducting_db}};
  for (const auto& [name, value] : terms)
    ASSERT_NEAR(value, row[name], 1e-5) << name << ": " << row;
  // Edition 18's files round Delta N to six decimals.
  ASSERT_NEAR(path.setting.radius_km, row["ae"], 1e-4) << row;
  ASSERT_EQ(shape.obstruction_m_km <= 0.0, row.text("path") == "Line of Sight") << row;
}

TEST_F(P452Reference, MatchesEveryTermOfTheItuValidationSets) {
  for (const int edition : {16, 17, 18}) {
    const std::string folder = "p452-" + std::to_string(edition);
    int file_count = 0;
    for (const auto& entry : std::filesystem::directory_iterator(
             testing::shared_path("reference/" + folder + "/results"))) {
      const std::string ending = entry.path().filename().string().substr(sizeof("test_result"));
      const Profile profile = itu_profile(folder + "/profiles/test_profile_" += ending);
      for (const auto& row : testing::reference_rows(folder + "/results/test_result_" += ending)) {
        expect_itu_row(row, static_cast<Edition>(edition), profile);
        if (HasFatalFailure()) break;
      }
      ++file_count;
    }
    EXPECT_GE(file_count, 6);
  }
}

TEST_F(P452Reference, MatchesTheItuSoftwareOverRealTerrain) {
  std::map<std::string, geo::Terrain> terrains;
  int path_count = 0;
  for (const testing::ReferenceRow& row : testing::reference_rows("pycraf/paths.csv")) {
    if (row["step_m"] > 50) continue;  // pycraf smoothed the others.
    const std::string folder = testing::shared_path("terrain/" + row.text("terrain"));
    const auto [known, is_new] = terrains.try_emplace(
        folder + row.text("step_m"),
        job::Section::from_settings(geo::Terrain::keys(),
                                    {{"source", folder, {}}, {"step_m", row.text("step_m"), {}}}));
    const geo::LatLon tx{row["tx_lat_deg"], row["tx_lon_deg"]};
    const geo::LatLon rx{row["rx_lat_deg"], row["rx_lon_deg"]};
    const Profile profile = known->second.profile(tx, rx);
    for (const auto& [edition, column] : {std::pair{Edition::p452_16, "Lb_itu16_db"},
                                          {Edition::p452_17, "Lb_itu17_db"},
                                          {Edition::p452_18, "Lb_itu17_db"}}) {
      const Model model(
          {edition, row["f_ghz"],
           row.text("polarisation") == "h" ? Polarisation::horizontal : Polarisation::vertical,
           row["pressure_hpa"], row["temperature_k"] - 273.15});
      const Link link{{row["tx_height_m"], row["Gt_dbi"]},
                      {row["rx_height_m"], row["Gr_dbi"]},
                      {row["DN"], row["N0"]},
                      path_centre(edition, tx, rx, profile.distance_km.back()).lat_deg};
      EXPECT_NEAR(model.path(profile, link).loss_db({row["p_percent"]}), row[column], 0.2) << row;
    }
    ++path_count;
  }
  EXPECT_GT(path_count, 100);
}

}  // namespace
}  // namespace guardband::radio::p452
